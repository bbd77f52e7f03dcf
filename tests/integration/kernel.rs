//! A board as Linux drives it, in a small tree whose drivers `panel export` wrote.

mod linux;

use crate::export::{PARALLEL, assert_has, export};
use crate::support::*;

const SIMPLE: &str = "linux/drivers/gpu/drm/panel/panel-simple.c";

/// Within the ranges of [`PARALLEL`], and with its flags.
const OVERRIDE: &str = "panel-timing { clock-frequency = <9500000>;
    hactive = <480>; hfront-porch = <30>; hsync-len = <4>; hback-porch = <39>;
    vactive = <272>; vfront-porch = <8>; vsync-len = <4>; vback-porch = <8>;
    hsync-active = <1>; vsync-active = <0>; de-active = <1>; pixelclk-active = <1>; };";

fn driver() -> String {
    export(PARALLEL, "panel-desc").exits(0).stdout
}

/// Judges a board whose panel node holds `content`, in a tree of `files`.
fn judge(files: &[(&str, &str)], content: &str, options: &[&str]) -> Run {
    let scratch = Scratch::new();
    files.iter().for_each(|(name, text)| drop(scratch.file(name, text)));
    let board =
        format!("/ {{ light: light {{ post-pwm-on-delay-ms = <60>; }};\nlcd {{ {content} }}; }};");
    let (board, kernel) = (scratch.file("board.dts", board), scratch.path("linux"));
    let arguments = ["timing-check", "--json", "--board", &board, "--kernel", &kernel];
    run_with(&[&arguments, options].concat(), PARALLEL)
}

fn parallel(driver: &str, more: &str) -> Run {
    judge(&[(SIMPLE, driver)], &format!("compatible = \"tianma,tx43\"; {more}"), &["--panel", "-"])
}

#[track_caller]
fn value(run: &Run, parameter: &str) -> f64 {
    entry(&run.report()["checks"], "parameter", parameter)["value"].as_f64().unwrap()
}

#[test]
fn the_drivers_mode_flags_format_and_delays_are_judged_at_its_lines() {
    let driver = driver();
    let sound = parallel(&driver, "").exits(0);
    assert_eq!(sound.rules(), ["driver-entry"]);
    assert_eq!(
        ["pixel_clock", "power.T7", "width"].map(|it| value(&sound, it)),
        [9.0, 400.0, 95.0]
    );
    for (from, to, rule) in [
        ("SAMPLE_NEGEDGE", "DRIVE_NEGEDGE", "signal-wrong"),
        (".enable = 250", ".enable = 200", "power-outside-limits"),
        (".bpc = 8", ".bpc = 6", "driver-format"),
        (".height = 54", ".height = HEIGHT", "not-applied"),
    ] {
        let finding = parallel(&driver.replace(from, to), "").report()["findings"][0].take();
        assert_eq!(finding["rule"], rule);
        assert!(finding["file"].as_str().unwrap().ends_with("panel-simple.c"));
        let line = driver.lines().position(|line| line.contains(from)).unwrap() as u64 + 1;
        assert!((line - 1..=line).contains(&finding["line"].as_u64().unwrap()), "{finding}");
    }
    parallel(&driver.replace(".enable = 250", ".enable = 200"), "backlight = <&light>;").exits(0);
    assert_eq!(
        parallel(&driver.replace(".disable = 5,", ""), "").exits(0).rules()[0],
        "driver-delay-missing"
    );
}

#[test]
fn an_override_is_sent_only_where_linux_takes_it() {
    let driver = driver();
    let accepted = parallel(&driver, OVERRIDE).exits(0);
    assert_eq!(value(&accepted, "pixel_clock"), 9.5, "{}", accepted.stdout);
    for (from, to, reason) in [
        ("<30>", "<76>", "h_front is 76, and the driver takes 2 to 75"),
        ("de-active = <1>;", "", "flags must be exactly"),
        ("de-active", "syncclk-active = <0>; de-active", "syncclk-active = <0>"),
        ("clock-frequency = <9500000>;", "", "no clock-frequency"),
        ("panel-timing", "display-timings", "reads no such node"),
    ] {
        let run = parallel(&driver, &OVERRIDE.replace(from, to)).exits(0);
        assert_eq!((value(&run, "pixel_clock"), &*run.rules()[0]), (9.0, "override-ignored"));
        assert_has(&run.stdout, &[reason]);
    }
}

#[test]
fn includes_are_followed_into_the_tree_and_what_is_not_there_is_named() {
    let driver = driver();
    let files = [
        (SIMPLE, &*driver),
        ("linux/arch/arm/boot/dts/nxp/kit.dtsi", "#include <dt-bindings/kit.h>\ncompatible = KIT;"),
        ("linux/include/dt-bindings/kit.h", "#define KIT \"kit,lcd\", \"tianma,tx43\""),
    ];
    let with = |content: &str| judge(&files, content, &["--panel", "-"]);
    assert_eq!(with("\n#include \"kit.dtsi\"\n").exits(0).rules(), ["driver-entry"]);
    let unknown = with(&format!("compatible = \"simple-panel\"; {OVERRIDE}")).exits(0);
    assert_eq!(unknown.rules(), ["not-applied"]);
    with("compatible = \"kit,panel\";").refuses(&["no panel driver", "kit,panel"]);
    with("compatible = \"tianma,tx43\"; status = \"disabled\";").refuses(&["switched off"]);
    let listed = format!("display-timings {{ {} }};", OVERRIDE.replace("panel-timing", "timing0"));
    let untimed = with(&format!("compatible = \"kit,lcd\", \"panel-dpi\"; {listed}"));
    assert_eq!(untimed.rules(), ["override-ignored"]);
    let stray = format!("{driver}{{ .compatible = \"kit,other\", .data = &elsewhere }},");
    judge(&[(SIMPLE, &stray)], "compatible = \"kit,other\";", &["--panel", "-"])
        .refuses(&["kit,other"]);
    judge(&[], "", &[]).refuses(&["--kernel", "drivers/gpu/drm/panel"]);
}

#[test]
fn a_driver_of_one_panel_has_its_mode_and_lanes() {
    let driver = "static const struct drm_display_mode mode = { .clock = 9000, .hdisplay = 480,
        .hsync_start = 488, .hsync_end = 492, .htotal = 531, .vdisplay = 272, .vsync_start = 280,
        .vsync_end = 284, .vtotal = 292 };
        static int probe(struct mipi_dsi_device *dsi) {\ndsi->lanes = 2;\ndsi->format = MIPI_DSI_FMT_RGB565;\n}
        static const struct of_device_id ids[] = { { .compatible = \"a,b\" }, { } };";
    let files = [("linux/drivers/gpu/drm/panel/panel-a-b.c", driver)];
    let report = judge(&files, "compatible = \"a,b\";", &["--source", "pi5-dsi"]).exits(0).report();
    assert_eq!(report["links"][0]["lane_mbps"], 72.0);
    assert_has(&report["not_judged"].to_string(), &["delays"]);
}

#[test]
fn an_edp_panel_is_found_by_its_id_and_then_by_its_name() {
    let own = run(&["panel", "export", "B116XTN02.3-3A", "--as", "edp-entry"]).exits(0).stdout;
    let twin =
        "static const struct panel_desc twin = { .delay = { .unprepare = 100, .enable = 50 } };
        EDP_PANEL_ENTRY('A', 'U', 'O', 0x235c, &twin.delay, \"B116XAN02.3\"),\n";
    let with = |driver: &str| {
        let driver = format!("{driver}\nids[] = {{ {{ .compatible = \"edp-panel\" }} }};");
        let files = [("linux/drivers/gpu/drm/panel/panel-edp.c", &*driver)];
        judge(&files, "compatible = \"edp-panel\";", &["panel:B116XTN02.3-3A"])
    };
    assert_eq!(value(&with(&format!("{twin}{own}")).exits(0), "power.T12"), 500.0);
    assert_eq!(value(&with(twin).exits(1), "power.T12"), 100.0);
    let unknown = with(&own.replace("0x235c", "0x235d")).exits(0);
    assert_eq!(
        (value(&unknown, "power.T12"), &*unknown.rules()[0]),
        (2000.0, "driver-lacks-panel")
    );
}

#[test]
fn a_panel_on_edp_is_of_no_other_interface() {
    let files = [("linux/drivers/gpu/drm/panel/panel-edp.c", &*driver())];
    let in_driver = judge(&files, "compatible = \"tianma,tx43\";", &["--panel", "-"]);
    assert_has(&in_driver.exits(1).stdout, &["link-mismatch", "the board sends eDP"]);
    let on_bus = format!("aux-bus {{ panel {{ compatible = \"a,b\"; {OVERRIDE} }}; }};");
    assert_has(
        &judge(&[(SIMPLE, "int x;")], &on_bus, &["--panel", "-"]).exits(1).stdout,
        &["sends eDP"],
    );
}

#[test]
fn a_kernel_that_was_given_is_not_asked_for() {
    let driver = "ids[] = { { .compatible = \"edp-panel\" } };";
    let files = [("linux/drivers/gpu/drm/panel/panel-edp.c", driver)];
    let run = judge(&files, "compatible = \"edp-panel\";", &["--panel", "B116XTN02.3-3A"]);
    assert_has(&run.stdout, &["give a mode or its EDID"]);
}

#[test]
fn the_delays_in_a_vendors_node_are_judged_or_named() {
    let delays = "prepare-delay-ms = <4>; reset-delay-ms = <6>; enable-delay-ms = <190>;
        disable-delay-ms = <5>; unprepare-delay-ms = <400>; backlight = <&light>;";
    let driver = driver();
    let with = |compatible: &str, delays: &str| {
        let node = format!("compatible = {compatible}; {delays} {OVERRIDE}");
        judge(&[(SIMPLE, &driver)], &node, &["--panel", "-"])
    };
    let sound = with("\"simple-panel\"", delays).exits(0);
    assert_eq!(["power.T2", "power.T3"].map(|it| value(&sound, it)), [10.0, 250.0]);
    let short = with("\"simple-panel\"", &delays.replace("400", "120")).exits(1);
    assert_eq!(short.rules()[0], "power-outside-limits");
    assert_has(&with("\"panel-dpi\"", delays).stdout, &["not-applied", "unprepare-delay-ms"]);
    assert_has(&with("\"tianma,tx43\", \"simple-panel\"", delays).stdout, &["has its own"]);
}

#[test]
fn steps_without_roles_are_not_called_unlimited() {
    let run =
        judge(&[(SIMPLE, &driver())], "compatible = \"tianma,tx43\";", &["--panel", "B140XW02-V4"]);
    let gaps = run.report()["not_judged"].take();
    let mut gaps = gaps.as_array().unwrap().iter().map(|it| it.as_str().unwrap());
    assert_has(
        gaps.find(|it| it.contains("power.")).unwrap(),
        &["time_off", "no role to 13 steps"],
    );
}
