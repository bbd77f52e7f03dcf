//! What `fit` and `panel export` write and assume, and the signals and delays that are judged.

use panelscope::timing::Notation;

use crate::support::*;

pub const PARALLEL: &str = "name = 'TX43'\nmanufacturer = 'Tianma Micro'
    interface.type = 'rgb'\noptical.bits_per_color = 8
    mechanical = { active_width_mm = 95.04, active_height_mm = 53.86 }
    [signal]\nsample_edge = 'falling'\nde_active = 'high'\nsync_mode = 'sync'
    hsync_active = 'high'\nvsync_active = 'low'
    [timing]\nh_active = 480\nv_active = 272\npixel_clock_mhz = { min = 8, typ = 9, max = 12 }
    h_front = { min = 2, typ = 8, max = 75 }\nh_sync = { min = 2, typ = 4, max = 43 }
    h_back = { min = 3, typ = 39, max = 43 }\nv_front = { min = 2, typ = 8, max = 37 }
    v_sync = { min = 2, typ = 4, max = 12 }\nv_back = { min = 2, typ = 8, max = 12 }
    [power_sequence]\nsteps = [
        { name = 'T2', time_ms.min = 10, role = 'video_on' },
        { name = 'T3', time_ms.min = 250, role = 'backlight_on' },
        { name = 'T4', time_ms.min = 5, role = 'backlight_off' },
        { name = 'T7', time_ms.min = 400, role = 'power_off' }]";

/// Its steps are not numbered as VESA's.
const EDP: &str = "name = 'E'\ninterface.type = 'edp'\n[power_sequence]\nsteps = [
    { name = 'T2', time_ms.max = 150, role = 'hpd' }, { name = 'T3', time_ms.max = 20 },
    { name = 'T5', time_ms.min = 90, role = 'backlight_on' },
    { name = 'T7', time_ms.min = 1000, role = 'power_off' }, { name = 'T12', time_ms.min = 1 }]";

const TOTALS: &str = "name = 'P'\n[timing]\nh_active = 1024\nv_active = 600
    h_total.typ = 1344\nv_total.typ = 635";

fn fit(panel: &str, options: &[&str]) -> Run {
    run_with(&[&["fit", "--panel", "-"], options].concat(), panel)
}

pub fn export(panel: &str, form: &str) -> Run {
    run_with(&["panel", "export", "-", "--as", form], panel)
}

fn check(panel: &str, option: &str, content: &str) -> Run {
    let scratch = Scratch::new();
    let file = scratch.file("file", content);
    run_with(&["timing-check", "--json", "--panel", "-", option, &file], panel)
}

#[track_caller]
pub fn assert_has(text: &str, phrases: &[&str]) {
    phrases.iter().for_each(|phrase| assert!(text.contains(phrase), "{phrase:?} is not in {text}"));
}

#[test]
fn a_resolution_and_a_rate_are_too_little_to_fit() {
    let panel = "name = 'P'\ntiming = { h_active = 720, v_active = 720, refresh_hz.typ = 60 }
        unread.timing = 'page 9 is a picture'";
    fit(panel, &["--clock", "35"]).refuses(&["no pixel clock", "page 9"]);
}

#[test]
fn every_notation_names_what_was_assumed_and_still_reads_back() {
    let assumed = fit(TOTALS, &["--json"]).exits(0).report()["assumed"].to_string();
    assert_has(&assumed, &["refresh 60", "h_sync 32 px", "v_back", "hsync", "clock edge"]);
    assert_eq!(fit(PARALLEL, &["--json"]).exits(0).report()["assumed"].to_string(), "[]");
    for notation in Notation::ALL {
        let text = fit(TOTALS, &["--as", notation.name()]).exits(0).stdout;
        assert_has(&text, &["Assumed"]);
        let modes = run_with(&["mode", "-", "--all", "--format", "jsonl"], &text).exits(0);
        assert_eq!(modes.report()["h_back"], 240, "{text}");
    }
}

#[test]
fn only_the_doubts_that_a_fit_rests_on_reach_it() {
    let panel =
        format!("{TOTALS}\n[unread]\n'timing.h_total' = 'a */ blot'\n'supply.voltage_v' = 'torn'");
    assert_eq!(
        fit(&panel, &["--json"]).report()["doubts"].to_string(),
        r#"["timing.h_total: a */ blot"]"#
    );
    assert_has(&export(&panel, "dts").exits(0).stdout, &["In doubt: timing.h_total: a __ blot"]);
}

#[test]
fn the_front_porch_takes_the_slack_and_a_shift_is_named() {
    let mode = fit(PARALLEL, &["--json", "--clock", "10"]).exits(0).report();
    assert_eq!(["h_sync", "h_back", "v_sync", "v_back"].map(|key| &mode[key]), [4, 39, 4, 8]);
    assert_eq!(mode["not_judged"].to_string(), "[]");
    let tight = fit(PARALLEL, &["--json", "--clock", "8.4", "--refresh", "60"]).exits(0).report();
    assert_has(&tight["not_judged"].to_string(), &["picture's place", "h_back"]);
}

#[test]
fn signals_are_judged_as_far_as_the_panel_follows_them() {
    let node = export(PARALLEL, "panel-node").exits(0).stdout;
    let rules = |panel: &str, from, to| check(panel, "--board", &node.replace(from, to)).rules();
    assert!(rules(PARALLEL, "TX43", "").is_empty());
    let (edge, hsync, de) = ("pixelclk-active = <1>", "hsync-active = <1>", "de-active = <1>");
    assert_eq!(rules(PARALLEL, edge, "pixelclk-active = <0>"), ["signal-wrong"]);
    assert_eq!(rules(PARALLEL, hsync, "hsync-active = <0>"), ["signal-wrong"]);
    assert!(rules(PARALLEL, de, "de-active = <0>").is_empty());
    let either = PARALLEL.replace("'sync'", "'de_or_sync'");
    assert_eq!(rules(&either, hsync, "hsync-active = <0>"), ["signal-doubtful"]);
    assert_eq!(rules(&either, de, "de-active = <0>"), ["signal-wrong"]);
    assert!(rules(&PARALLEL.replace("'rgb'", "'lvds'"), edge, "pixelclk-active = <0>").is_empty());
    let silent = check(PARALLEL, "--board", &node.replace(edge, "label = <1>")).exits(0).report();
    assert_has(&silent["not_judged"].to_string(), &["the clock edge"]);
}

#[test]
fn a_drivers_delays_go_by_role() {
    let cycle =
        |panel: &str, ms| check(panel, "--power", &format!("Panel power cycle delay: {ms}"));
    assert_has(&cycle(EDP, 600).exits(1).stdout, &["T7 (time off) is 600 ms"]);
    assert!(cycle(EDP, 1000).exits(0).rules().is_empty());
    assert_has(&export(EDP, "edp-delays").exits(0).stdout, &["delay_150_1000_e90"]);

    let plain = EDP.replace(", role = 'hpd'", "").replace(", role = 'backlight_on'", "");
    let plain = plain.replace(", role = 'power_off'", "");
    cycle(&plain, 600).refuses(&["T7", "role"]);
    export(&plain, "edp-entry").refuses(&["T7", "role"]);
    let vesa = plain.replace("'T12'", "'T13'").replace("'T7'", "'T12'");
    assert_eq!(cycle(&vesa, 1000).exits(0).rules(), ["power-numbers-assumed"]);
    let entry = export(&vesa, "edp-entry").exits(0).stdout;
    assert_has(&entry, &["VESA's numbers", "FILL IN: .enable", "FILL IN: EDP_PANEL_ENTRY(..."]);
}

#[test]
fn a_description_has_what_the_panel_gives_and_marks_the_rest() {
    let whole = export(PARALLEL, "panel-desc").exits(0).stdout;
    assert!(!whole.contains("FILL IN") && !whole.contains("Assumed"), "{whole}");
    assert_has(&whole, &["{ 3, 39, 43 }", "RGB888_1X24", "SAMPLE_NEGEDGE", ".enable = 250,"]);
    assert_has(&whole, &["\"tianma,tx43\"", ".data = &tianma_tx43,", ".height = 54,"]);

    let bare = format!("{TOTALS}\n[interface]\ntype = 'lvds'");
    let open = export(&bare, "panel-desc").exits(0).stdout;
    assert_has(&open, &[".modes =", "FILL IN: .bpc", "FILL IN: .bus_format", "FILL IN: .width"]);
    assert_has(
        &export(&bare, "panel-node").stdout,
        &["FILL IN: data-mapping", "FILL IN: vsync-active", "one LVDS channel"],
    );
    export(TOTALS, "panel-node").refuses(&["which interface"]);
    export(&bare.replace("lvds", "edp"), "panel-desc").refuses(&["not for eDP"]);
}

#[test]
fn an_override_goes_by_the_id_that_the_display_reports() {
    let written = |form| {
        let edits = ["--set", "base.manufacturer=BOE", "--set", "base.product_code=1"];
        run(&[&["encode", "panel:B116XTN02.3-3A", "--to", form], &edits[..]].concat())
            .exits(0)
            .stdout
    };
    assert_has(&written("inf"), &["AUO235C", "0x09,0xe5,0x01,0x00"]);
    assert_has(&written("plist"), &["<integer>9052<", "<integer>1711<"]);
}
