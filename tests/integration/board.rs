//! `timing-check` of the link, the power sequence and the backlight.

use panelscope::board::Source;
use panelscope::check::TimingCheck;
use panelscope::panel::Panel;
use panelscope::timing::Mode;
use serde_json::Value as Json;

use crate::support::*;

const EDP: &str = "B116XTN02.3-3A";
const LVDS: &str = "B140XW02-V4";

fn with_edid(panel: &str, options: &[&str]) -> Run {
    run(&[&["timing-check", &format!("panel:{panel}"), "--json"], options].concat())
}

fn alone(panel: &str, options: &[&str]) -> Run {
    run(&[&["timing-check", "--panel", panel, "--json"], options].concat())
}

#[track_caller]
fn assert_says(run: &Run, phrases: &[&str]) {
    let message = column(&run.report()["findings"], "message").join("\n");
    assert!(phrases.iter().all(|phrase| message.contains(phrase)), "{message}");
}

fn check(run: &Run, parameter: &str) -> Json {
    entry(&run.report()["checks"], "parameter", parameter)
}

#[test]
fn the_table_shows_each_value_in_its_range() {
    let options = ["--link", "edp:1x1.62", "--power", "T1=2ms,T12=400ms", "--pwm", "2kHz,3%"];
    let run = run(&[&["timing-check", "panel:B116XTN02.3-3A"], &options[..]].concat()).exits(1);
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn one_lane_carries_the_panel_at_2_7_and_not_at_1_62() {
    let slow = with_edid(EDP, &["--link", "edp:1x1.62"]).exits(1);
    let link = check(&slow, "link");
    assert_eq!((link["value"].as_f64(), link["max"].as_f64()), (Some(1373.4), Some(1296.0)));
    assert_says(&slow, &["77.4 more", "edp:1x2.7", "at most 72 MHz"]);
    let fast = check(&with_edid(EDP, &["--link", "edp:1x2.7"]).exits(0), "link");
    assert!(fast["max"] == 2160 && fast["verdict"] == "pass");
}

#[test]
fn without_a_link_the_slowest_rate_is_shown_and_not_judged() {
    let run = with_edid(EDP, &[]).exits(0);
    assert_eq!(check(&run, "link")["verdict"], "unspecified");
    assert_eq!(run.report()["links"][0]["slowest"], "edp:1x2.7");
}

#[test]
fn the_link_must_suit_the_panel() {
    let rules = |panel, link| with_edid(panel, &["--link", link]).rules();
    assert_eq!(rules(EDP, "edp:2x1.62"), ["link-too-slow", "link-limited-by-panel"]);
    assert_eq!(rules(EDP, "lvds:1"), ["link-mismatch"]);
    assert_eq!(rules(LVDS, "lvds:2"), ["link-mismatch"]);
    assert!(rules(LVDS, "lvds:1").is_empty());
    let slow = edited_panel(EDP, &[("lanes = 1", "lanes = 1\nmax_lane_rate_gbps = 1.62")]);
    let run = run_with(&["timing-check", "--json"], slow).exits(1);
    assert_eq!(run.rules(), ["link-too-slow"]);
}

#[test]
fn a_link_is_judged_without_a_panel() {
    let full_hd = |options: &[&str]| {
        run(&[&["timing-check", "--mode", "vic:16", "--json", "--link"], options].concat())
    };
    assert_says(&full_hd(&["lvds:1"]).exits(1), &["lvds:2x112"]);
    full_hd(&["lvds:2"]).exits(0);
    full_hd(&["hdmi:165"]).exits(0);
    assert_says(&full_hd(&["hdmi:165", "--bits-per-color", "12"]).exits(1), &["8 bits per colour"]);
    full_hd(&["edp:3x2.7"]).refuses(&["1, 2 or 4 lanes"]);
}

#[test]
fn a_power_step_is_checked_against_its_limits() {
    let short = alone(EDP, &["--power", "T12=400ms", "--power", "t8=1s"]).exits(1);
    assert_says(&short, &["100 below the minimum of 500 ms"]);
    assert_eq!(check(&short, "power.T12")["verdict"], "fail");
    assert_eq!(check(&short, "power.T8")["verdict"], "unspecified");
    alone(EDP, &["--power", "T12=400ms", "--power", "T12=0.5s"]).exits(0);
}

#[test]
fn short_steps_pass_if_their_sum_is_above_200_ms() {
    let power = |times| alone(LVDS, &["--power", times]);
    let waived = power("T3=150,T5=46,T6=5").exits(0);
    assert_eq!(waived.rules(), ["power-sum-rule-used"; 2]);
    assert_eq!(check(&waived, "power.T3")["verdict"], "pass");
    let at_the_limit = power("T3=150,T5=40,T6=10").exits(1);
    assert_says(&at_the_limit, &["T3+T5+T6 above 200 ms"]);
    assert_eq!(check(&at_the_limit, "power.T3+T5+T6")["verdict"], "fail");
    power("T3=150").exits(1);
    power("T3=300,T5=5,T10=100").exits(1);
}

#[test]
fn intels_delays_are_read_and_the_first_is_a_wait() {
    let scratch = Scratch::new();
    let delays = |panel, up_ms: u32| {
        let text = format!(
            "Panel power up delay: {up_ms}\nPanel power down delay: 50\nPanel power cycle delay: 610\n\
             Backlight on delay: 1\nBacklight off delay: 200\n"
        );
        alone(panel, &["--power", &scratch.file("i915_panel_timings", text)])
    };
    assert_eq!(check(&delays(EDP, 210).exits(0), "power.T12")["value"], 610);
    assert_says(&delays(EDP, 80).exits(1), &["the wait for T3", "120 below"]);
    delays(LVDS, 210).refuses(&["no eDP panel"]);
}

#[test]
fn a_time_that_cannot_be_judged_refuses() {
    let scratch = Scratch::new();
    alone(EDP, &["--power", "T21=5"]).refuses(&["no step T21", "T20"]);
    alone(EDP, &["--power", "T12=soon"]).refuses(&["T12=soon"]);
    alone(EDP, &["--power", &scratch.file("times", "T1=1\nT12\n")]).refuses(&["times", "line 2"]);
    alone(EDP, &["--power", &scratch.file("empty", "")]).refuses(&["no time"]);
    run(&["timing-check", "--mode", "vic:16", "--pwm", "200"]).refuses(&["--panel"]);
}

#[test]
fn a_duty_under_5_percent_needs_less_than_1_khz() {
    let status = |panel, pwm| alone(panel, &["--pwm", pwm]).status;
    let settings = ["999Hz,3%", "1kHz,3%", "10kHz,5%", "11kHz", "500,0.5%"];
    assert_eq!(settings.map(|pwm| status(EDP, pwm)), [0, 1, 0, 1, 1]);
    assert_eq!(
        ["2kHz,5%", "10kHz", "500,3%"].map(|pwm| status("B116XTN02.3-296KC", pwm)),
        [0, 1, 1]
    );
    assert_says(&alone(EDP, &["--pwm", "2kHz,3%"]), &["below 1000 Hz"]);
}

#[test]
fn whatever_is_advised_passes() {
    let interfaces = [
        "",
        "type = 'edp'\nlanes = 1\nmax_lane_rate_gbps = 2.7",
        "type = 'edp'\nlanes = 2",
        "type = 'lvds'\nlanes = 1",
        "type = 'lvds'\nlanes = 2",
        "type = 'dsi'\nlanes = 4\nmax_lane_rate_gbps = 1",
    ];
    let links = [
        "edp:1x1.62",
        "edp:1x5.4",
        "edp:4x1.62",
        "lvds:1",
        "lvds:2x60",
        "hdmi:100",
        "dsi:2x1",
        "dsi:4x0.5",
        "dsi:4x2",
    ];
    let sources = ["sn65dsi83", "pi5-dsi"].map(|name| Source::open(name.as_ref()).unwrap());
    let (mode, mut followed) = ("vic:16".parse::<Mode>().unwrap(), 0);
    for (interface, min_mhz) in interfaces.into_iter().flat_map(|it| [(it, 10), (it, 140)]) {
        let file = format!(
            "name = 'P'\n[timing]\npixel_clock_mhz.min = {min_mhz}\n[interface]\n{interface}"
        );
        let panel = Panel::from_toml(&file).unwrap();
        for (link, sources) in links
            .into_iter()
            .flat_map(|it| [(it, &[][..]), (it, &sources[..1]), (it, &sources[1..])])
        {
            let judge = |link: &str, bits, mode| {
                let (modes, mut check) = ([mode], TimingCheck::default());
                (check.panel, check.modes, check.sources) = (Some(&panel), &modes, sources);
                (check.link, check.bits_per_color) = (Some(link.parse().unwrap()), bits);
                check.run().findings
            };
            let before = judge(link, None, mode);
            for finding in before.iter().filter(|finding| finding.rule.starts_with("link")) {
                let advice = finding.message.rsplit("; ").next().unwrap();
                let Some(advice) =
                    advice.strip_suffix(" would pass").or(advice.strip_prefix("use "))
                else {
                    continue;
                };
                for remedy in advice.split(" or ") {
                    let after = match remedy.split(' ').collect::<Vec<_>>()[..] {
                        [link] => judge(link, None, mode),
                        [bits, "bits", ..] => judge(link, bits.parse().ok(), mode),
                        [.., mhz, "MHz"] => {
                            let mut slower = mode;
                            slower.pixel_clock_khz =
                                (mhz.parse::<f64>().unwrap() * 1e3).round() as u32;
                            judge(link, None, slower)
                        }
                        _ => panic!("{remedy}"),
                    };
                    assert!(
                        panelscope::check::passes(&after),
                        "{file}\n{link}: {remedy}: {after:?}"
                    );
                    followed += 1;
                }
            }
        }
    }
    assert!(followed > 100, "{followed}");
}

#[test]
fn dsi_says_what_a_lane_needs() {
    let full_hd = |link| run(&["timing-check", "--mode", "vic:16", "--json", "--link", link]);
    let open = full_hd("dsi:4").exits(0);
    let budget = &open.report()["links"][0];
    assert!(budget["lane_mbps"] == 891.0 && budget["dsi_clock_mhz"] == 445.5, "{budget}");
    assert_eq!(check(&open, "link")["verdict"], "unspecified");
    let formats = ["dsi:4x0.7", "dsi:4x0.7,rgb666", "dsi:4x0.7,rgb666-packed", "DSI:4x0.6,RGB565"];
    assert_eq!(formats.map(|link| full_hd(link).status), [1, 1, 0, 0]);
}

#[test]
fn a_dsi_panel_is_judged_on_its_own_lanes() {
    let panel = "name = 'P'\n[timing]\nh_active = 1280\n[interface]\ntype = 'dsi'\nlanes = 2\nmax_lane_rate_gbps = 1";
    let rules = |options: &[&str]| {
        run_with(&[&["timing-check", "--json", "--panel", "-", "--mode"], options].concat(), panel)
            .rules()
    };
    assert!(rules(&["vic:4"]).is_empty());
    assert_eq!(rules(&["vic:47"]), ["link-too-slow"]);
    assert_eq!(rules(&["vic:47", "--link", "dsi:2"]), ["link-too-slow"]);
    assert_eq!(rules(&["vic:4", "--link", "dsi:4"]), ["link-mismatch"]);
    assert_eq!(rules(&["vic:4", "--link", "dsi:2x1.5"]), ["link-mismatch"]);
    // 891 Mbit/s and a quarter more.
    assert_eq!(rules(&["vic:4", "--source", "rockchip-dsi"]), ["source-outside-limits"]);
}
