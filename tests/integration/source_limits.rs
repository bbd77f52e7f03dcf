//! The limits of DSI hosts and bridges, and the DSI links of phones.

use crate::support::*;

const SVGA: &str = "40 800 840 968 1056 600 601 605 628";

fn status(mode: &str, source: &str, link: &[&str]) -> i32 {
    run(&[&["timing-check", "--strict", "--mode", mode, "--source", source], link].concat()).status
}

#[test]
fn each_source_stops_where_its_driver_or_datasheet_does() {
    let on = |mode, source, link| status(mode, source, &["--link", link]);
    assert_eq!(["dsi:2", "dsi:3"].map(|link| on(SVGA, "stm32-dsi", link)), [0, 1]);
    assert_eq!(["lvds:1", "lvds:2"].map(|link| on(SVGA, "sn65dsi84", link)), [0, 1]);
    assert_eq!(status(SVGA, "sn65dsi84", &[]), 0, "one channel may be meant");
    let fast = SVGA.replacen("40", "90", 1);
    assert_eq!(["dsi:3", "dsi:2,rgb565"].map(|link| on(&fast, "sn65dsi83", link)), [0, 1]);
    assert_eq!(["dsi:2", "dsi:1"].map(|link| on(&fast, "sn65dsi86", link)), [0, 1]);
}

fn lane_mbps(board: &str) -> f64 {
    let run = run_with(&["timing-check", "--board", "-", "--json"], board).exits(0);
    run.report()["links"][0]["lane_mbps"].as_f64().unwrap()
}

#[test]
fn a_qualcomm_panel_may_be_deep_or_compressed() {
    let properties = "panel-width=<900> panel-height=<1950> panel-framerate=<50> h-front-porch=<60> \
        h-pulse-width=<10> h-back-porch=<30> v-front-porch=<20> v-pulse-width=<10> v-back-porch=<20> \
        lane-0-state lane-1-state bpp=<30>";
    let deep = String::from_iter(properties.split(' ').map(|it| format!("qcom,mdss-dsi-{it};")));
    assert_eq!(lane_mbps(&deep), 100.0 * 30.0 / 2.0);
    let compressed =
        deep + "qcom,compression-mode = \"dsc\"; qcom,mdss-dsc-bit-per-component = <10>;";
    // 900 pixels shrink to 240, and the blanking stays.
    assert_eq!(
        lane_mbps(&(compressed.clone() + "qcom,mdss-dsc-bit-per-pixel = <8>;")),
        34.0 * 30.0 / 2.0
    );
    run_with(&["timing-check", "--board", "-"], compressed).refuses(&["bit-per-pixel"]);
}

#[test]
fn a_mediatek_driver_states_its_link() {
    let members = "horizontal_active_pixel=720 horizontal_frontporch=40 horizontal_sync_active=8 \
        horizontal_backporch=40 vertical_active_line=1280 vertical_frontporch=8 \
        vertical_sync_active=2 vertical_backporch=8 LANE_NUM=LCM_TWO_LANE PLL_CLOCK=450";
    let driver = String::from_iter(members.split(' ').map(|it| format!("p->dsi.{it};\n")));
    let rules = |mode| {
        run_with(&["timing-check", "--json", "--board", "-", "--mode", mode], &driver).rules()
    };
    assert_eq!((rules("vic:4"), rules("vic:16")), (vec![], vec!["link-too-slow".into()]));
}
