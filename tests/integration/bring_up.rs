//! Sources, boards and fitting a timing.

use panelscope::board::{Fit, FitError, Source};
use panelscope::check::TimingCheck;
use panelscope::panel::Panel;
use panelscope::timing::{Axis, Mode};
use proptest::prelude::*;

use crate::support::*;

fn from_source(source: &str, mode: &str, options: &[&str]) -> Run {
    run(&[&["timing-check", "--json", "--source", source, "--mode", mode], options].concat())
}

fn failures(run: &Run) -> Vec<String> {
    let mut checks = run.report()["checks"].take();
    checks.as_array_mut().unwrap().retain(|check| check["verdict"] == "fail");
    column(&checks, "parameter")
}

#[test]
fn a_source_is_judged_in_the_same_table() {
    let cases: [(_, _, &[&str], &[&str]); 11] = [
        ("pi4-hdmi0", "vic:16", &[], &[]),
        ("pi4-hdmi0", "dmt:0x51", &[], &["h_sync%2", "h_back%2"]),
        ("Pi4 HDMI1", "vic:97", &[], &["tmds_clock"]),
        ("pi3-hdmi", "vic:16", &["--bits-per-color", "10"], &["tmds_clock"]),
        ("imx8mp-lvds", "vic:16", &["--link", "lvds:1x150"], &["pixel_clock"]),
        ("imx8mp-lvds", "vic:16", &["--link", "lvds:2"], &[]),
        ("am335x", "dmt:0x51", &[], &["h_active%16"]),
        ("am335x", "cvt-rb:1600x900@60", &[], &["active_rate"]),
        ("am62-dpi", "vic:5", &[], &["interlaced"]),
        ("sn65dsi83", "vic:19", &[], &["h_front"]),
        ("rockchip-dsi", "vic:16", &["--link", "dsi:2,rgb666-packed"], &["lane_rate"]),
    ];
    for (source, mode, options, expected) in cases {
        let run = from_source(source, mode, options).exits(i32::from(!expected.is_empty()));
        let expected: Vec<_> = expected.iter().map(|name| format!("source.{name}")).collect();
        assert_eq!(failures(&run), expected, "{source} {mode}");
    }
    assert_eq!(from_source("pi4-hdmi0", "vic:97", &[]).exits(0).rules(), ["source-doubtful"]);
    from_source("rockchip-dsi", "vic:16", &[]).refuses(&["no limit", "--link"]);
}

#[test]
fn a_link_may_end_at_a_bridge() {
    let options =
        ["timing-check", "panel:B140XW02-V4", "--json", "--source", "sn65dsi83", "--link"];
    run(&[&options[..], &["dsi:4"]].concat()).exits(0);
    let one_lane = run(&[&options[..], &["dsi:1", "--source", "pi5-dsi"]].concat()).exits(1);
    assert_eq!(failures(&one_lane)[..2], ["sn65dsi83.lane_rate", "pi5-dsi.lane_rate"]);
}

#[test]
fn a_source_is_a_file_that_users_can_write() {
    let scratch = Scratch::new();
    let listed = run(&["source", "list", "--format", "jsonl"]).exits(0).stdout;
    assert_eq!(listed.lines().count(), Source::catalogue().count());
    let own = run(&["source", "show", "pi3-hdmi", "--format", "toml"]).exits(0).stdout;
    let check =
        |from, to| from_source(&scratch.file("s.toml", own.replace(from, to)), "vic:16", &[]);
    check("162", "149").exits(0);
    check("\"hdmi\"", "\u{a0}\"HDMI\"").exits(0);
    check("162", "148").exits(1);
    check("162", "'148'").exits(1);
    check("schema = 1", "schema = '1'\nmax_lanes = '4'").exits(0);
    check("162", "'fast'").refuses(&["line 8", "no number"]);
    check("162", "nan").refuses(&["s.toml", "line 8"]);
    check("tmds_clock_mhz", "clock").refuses(&["line 8", "pixel_clock_mhz"]);
    check("max", "multiple_of").refuses(&["line 8", "no length"]);
    let later = "162 }\n[dual_channel]\ntmds_clock_mhz = { multiple_of = 2";
    check("162", later).refuses(&["line 10", "no length"]);
    check("schema = 1", "schema = 2").refuses(&["schema 2"]);
    run(&["source", "show", "am355x"]).refuses(&["did you mean am335x"]);
}

#[test]
fn a_fit_is_the_typical_timing_unless_something_stands_in_the_way() {
    let fit = |options: &[&str]| {
        run(&[&["fit", "--json", "--panel", "examples/panel.toml"], options].concat())
    };
    let figures = |options| {
        let mode = fit(options).exits(0).report();
        ["pixel_clock_khz", "h_total", "v_total"].map(|key| mode[key].as_u64().unwrap())
    };
    assert_eq!(figures(&["--source", "imx8mp-lvds"]), [148_500, 2200, 1125]);
    assert_eq!(figures(&["--refresh", "50"]), [123_750, 2200, 1125]);
    let [khz, width, height] = figures(&["--link", "lvds:2x72"]);
    assert!(khz <= 141_120, "a margin of 2% is kept: {khz}");
    assert!((khz * 1000).abs_diff(60 * width * height) < 20_000, "and so is 60 Hz");

    let conflict = fit(&["--refresh", "75", "--clock", "160"]).exits(1).report();
    let limits = conflict["conflicts"].to_string();
    assert!(
        ["rate asked", "clock asked", "h_total"].iter().all(|it| limits.contains(it)),
        "{limits}"
    );
    assert!(!limits.contains("h_sync") && !limits.contains("170"), "{limits}");
    fit(&["--link", "lvds:1"]).exits(1);
    run_with(&["fit", "--panel", "-"], "name = 'P'").refuses(&["h_active"]);
    let impossible = "name = 'P'\n[timing]\nh_active = 800\nv_active = 480\nv_total.max = -5";
    assert!(
        run_with(&["fit", "--panel", "-"], impossible)
            .exits(1)
            .stdout
            .contains("v_total at most -5")
    );
}

fn passes(fit: &Fit, mode: Mode) -> bool {
    let (modes, mut check) = ([mode], TimingCheck::default());
    (check.panel, check.sources, check.link) = (Some(fit.panel), fit.sources, fit.link);
    check.modes = &modes;
    let is_asked_rate = |hz: f64| (mode.refresh_hz().unwrap() / hz - 1.0).abs() <= 0.00502;
    fit.refresh_hz.is_none_or(is_asked_rate)
        && fit.pixel_clock_khz.is_none_or(|khz| khz == mode.pixel_clock_khz)
        && panelscope::check::passes(&check.run().findings)
}

#[test]
fn every_built_in_source_gives_a_fit() {
    let panel = "name = 'P'\n[timing]\nh_active = 1024\nv_active = 600\nh_total = { min = 1100, typ = 1345 }";
    let panel = Panel::from_toml(panel).unwrap();
    for sources in Source::catalogue().filter(|it| it.name != "rockchip-vendor-dsi").map(|it| [it])
    {
        let mut fit = Fit::new(&panel);
        (fit.sources, fit.link) = (&sources, "dsi:2x0.45".parse().ok());
        let mode = fit.find().unwrap().mode;
        assert!(passes(&fit, mode), "{}", sources[0].name);
        assert!(mode.v.blank() >= 15, "blanking is not given up for speed: {mode:?}");
    }
}

prop_compose! {
    /// A minimum, and a maximum up to `room` above it.
    fn span(min: std::ops::Range<i32>, room: i32)(min in min, room in 0..=room) -> [i32; 2] {
        [min, min + room]
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_fit_passes_and_is_found_whenever_a_full_search_finds_one(
        [front, sync, back, lines] in [span(0..4, 2), span(1..4, 2), span(2..7, 2), span(66..70, 2)],
        (total, clock, refresh) in (span(66..76, 8), span(300..320, 8), span(58..64, 3)),
        (factors, includes_sync) in ([1..3, 1..3, 1..4], any::<bool>()),
        (lane_mbps, margin) in (7..12, 0..30),
        refresh_hz in proptest::option::weighted(0.3, 59.0..64.0),
        pixel_clock_khz in proptest::option::weighted(0.2, 305..315u32),
    ) {
        let row = |[min, max]: [i32; 2]| format!("{{ min = {min}, max = {max} }}");
        let panel = Panel::from_toml(&format!(
            "name = 'P'\n[timing]\nh_active = 64\nv_active = 64\nback_includes_sync = {includes_sync}
            h_front = {}\nh_sync = {}\nh_back = {}\nh_total = {}\nv_total = {}\nrefresh_hz = {}
            pixel_clock_mhz = {{ min = 0.{}, max = 0.{} }}",
            row(front), row(sync), row(back), row(total), row(lines), row(refresh), clock[0], clock[1],
        )).unwrap();
        let sources = [Source::from_toml(&format!(
            "schema = 1\nname = 'S'\nlane_margin_percent = {margin}\n[limits]\nlane_rate_mbps.max = {lane_mbps}
            h_front.multiple_of = {}\nh_sync.multiple_of = {}\nh_back.multiple_of = {}",
            factors[0], factors[1], factors[2],
        )).unwrap()];
        let mut fit = Fit::new(&panel);
        (fit.sources, fit.link) = (&sources, "dsi:1".parse().ok());
        (fit.refresh_hz, fit.pixel_clock_khz) = (refresh_hz, pixel_clock_khz);
        match fit.find() {
            Ok(fitted) => prop_assert!(passes(&fit, fitted.mode), "{fitted:?}"),
            Err(FitError::Conflict { limits, .. }) => {
                prop_assert!(!limits.is_empty());
                let all = |[min, max]: [i32; 2]| min..=max;
                let lengths = all(front).flat_map(|f| all(sync).flat_map(move |s| all(back).map(move |b| {
                    [f, s, if includes_sync { b - s } else { b }]
                })));
                // Only to save time: `passes` would refuse these too.
                let lengths = lengths.filter(|parts| parts.iter().zip(factors).all(|(part, factor)| part % factor == 0));
                for h in lengths.map(|[f, s, b]| Axis::new(64, f, s, b, false)) {
                    for (lines, khz) in all(lines).flat_map(|lines| all(clock).map(move |khz| (lines, khz))) {
                        let mode = Mode::new(khz as u32, h, Axis::new(64, 0, 1, lines - 65, false));
                        let hz = mode.refresh_hz().unwrap();
                        // A verdict forgives a rate that rounds to its limit. A fit does not lean on that.
                        let is_near = all(total).contains(&h.total()) && (refresh[0].into()..=refresh[1].into()).contains(&hz);
                        let is_asked = refresh_hz.is_none_or(|asked| (hz / asked - 1.0).abs() < 0.00498);
                        prop_assert!(!(is_near && is_asked && passes(&fit, mode)), "{mode:?} {limits:?}");
                    }
                }
            }
            Err(other) => prop_assert!(false, "{other}"),
        }
    }
}

const FULL_HD: &str = "panel-timing {
    clock-frequency = <148500000>;
    hactive = <1920>; hsync-len = <44>; hback-porch = <148>;
    hfront-porch = <88>;
    vactive = <1080>; vfront-porch = <4>; vsync-len = <5>; vback-porch = <36>;
};";

fn on_board(panel: &str, board: &str) -> Run {
    let scratch = Scratch::new();
    run(&["timing-check", "--json", "--panel", panel, "--board", &scratch.file("board", board)])
}

/// Each finding's rule and line.
fn places(run: &Run) -> Vec<String> {
    let report = run.report();
    let place = |it: &serde_json::Value| format!("{} {}", it["rule"].as_str().unwrap(), it["line"]);
    report["findings"].as_array().unwrap().iter().map(place).collect()
}

#[test]
fn each_setting_of_a_board_is_judged_at_its_line() {
    let board = format!(
        "/ {{ light: backlight {{ pwms = <&pwm0 0 1000000 PWM_POLARITY_INVERTED>; }};
        panel {{ backlight = <&light>;
        data-mapping = \"vesa-24\";
        width-mm = <477>; height-mm = <268>;
        ports {{ port@0 {{ dual-lvds-odd-pixels; }}; }};
        {FULL_HD} }}; }};"
    );
    let check = |from, to| on_board("examples/panel.toml", &board.replace(from, to));
    assert!(places(&check("panel {", "lcd {").exits(0)).is_empty());
    assert_eq!(places(&check("1000000 ", "10000000 ").exits(1)), ["pwm-outside-limits 1"]);
    assert_eq!(places(&check("vesa", "jeida").exits(1)), ["lvds-mapping-wrong 3"]);
    assert_eq!(places(&check("dual-lvds-odd-pixels;", "").exits(1)), ["link-mismatch 3"]);
    assert_eq!(places(&check("477", "47").exits(0)), ["board-size 4"]);
    assert_eq!(places(&check("<88>", "<8>").exits(1)), ["timing-outside-limits 9"]);
    assert_eq!(places(&check("148500000", "148500").exits(1))[0], "refresh-absurd 7");

    let bare = on_board("examples/panel.toml", FULL_HD).exits(0).report()["not_judged"].to_string();
    assert!(
        bare.contains("the data mapping, the LVDS channels, the size, the backlight's PWM"),
        "{bare}"
    );
    let clockless = on_board("examples/panel.toml", &FULL_HD.replace("148500000", "0")).exits(0);
    assert_eq!(clockless.rules(), ["clock-missing"]);
    from_source("stm32-ltdc-1.2", &FULL_HD.replace("148500000", "0"), &[])
        .refuses(&["pixel clock"]);
    assert!(clockless.report()["not_judged"].to_string().contains("no pixel clock"));
    on_board("examples/panel.toml", "/ { model = <1>; };").refuses(&["no timing"]);
}

#[test]
fn a_6_bit_panel_takes_the_top_bits_of_jeida_and_not_of_vesa() {
    let status = |setting| {
        on_board("B140XW02-V4", &format!("panel {{ width-mm = <309>; {setting}; }};")).status
    };
    let settings = [
        "data-mapping = \"jeida-24\"",
        "data-mapping = \"vesa-24\"",
        "fsl,data-mapping = \"spwg\"; fsl,data-width = <18>",
        "fsl,data-mapping = \"spwg\"; fsl,data-width = <24>",
        "bus-format = <MEDIA_BUS_FMT_RGB888_1X7X4_SPWG>",
        "bus-format = <0x1010>",
    ];
    assert_eq!(settings.map(status), [0, 1, 0, 1, 1, 0]);
}

#[test]
fn an_edp_panel_without_a_timing_has_its_wait_judged() {
    let wait = |keys| {
        let board =
            format!("&dp {{ aux-bus {{ panel {{ compatible = \"edp-panel\";\n{keys} }}; }}; }};");
        let mut found = places(&on_board("B116XTN02.3-3A", &board));
        assert_eq!(found.pop().unwrap(), "not-applied 1", "no timing was judged");
        found
    };
    assert!(wait("hpd-absent-delay-ms = <200>;").is_empty());
    assert_eq!(
        wait("hpd-absent-delay-ms = <100>; hpd-reliable-delay-ms = <200>;"),
        ["power-outside-limits 2"]
    );
    assert!(wait("no-hpd; hpd-absent-delay-ms = <100>; hpd-reliable-delay-ms = <200>;").is_empty());
}

#[test]
fn dsi_is_read_in_each_vendors_words() {
    let scratch = Scratch::new();
    let panel = scratch
        .file("p.toml", "name = 'P'\n[interface]\ntype = 'dsi'\nlanes = 4\nmax_lane_rate_gbps = 1");
    let link = |board: String| on_board(&panel, &board).report()["links"][0]["link"].take();
    let rockchip = |rate, format| {
        format!(
            "&dsi0 {{ rockchip,lane-rate = <{rate}>; panel@0 {{ dsi,lanes = <4>; dsi,format = <{format}>; {FULL_HD} }}; }};"
        )
    };
    assert_eq!(link(rockchip(700, "MIPI_DSI_FMT_RGB666_PACKED")), "dsi:4x0.7,rgb666-packed");
    assert_eq!(link(rockchip(900_000, "3")), "dsi:4x0.9,rgb565");
    assert_eq!(places(&on_board(&panel, &rockchip(700, "0"))), ["link-too-slow 2"]);
    let graph = format!(
        "&dsi {{ port {{ out: endpoint {{ data-lanes = <1 2>; }}; }}; }};
        &camera {{ data-lanes = <1>; }};
        / {{ panel {{ port {{ endpoint {{ remote-endpoint = <&out>; }}; }}; {FULL_HD} }}; }};"
    );
    assert_eq!(places(&on_board(&panel, &graph))[0], "link-mismatch 1");
    assert_eq!(link(graph), "dsi:2x1");
    let pi = "dtoverlay=vc4-kms-dsi-generic,hactive=720";
    assert_eq!(link(pi.into()), "dsi:1x1,rgb888");
    assert_eq!(link(format!("{pi},two-lane\ndtparam=four-lane,rgb666p")), "dsi:4x1,rgb666-packed");
}

const ALLWINNER: &str = "[lcd0_para]\nlcd_x = 1920\nlcd_y = 1080\nlcd_dclk_freq = 148
lcd_ht = 2200\nlcd_hbp = 192\nlcd_hspw = 44\nlcd_vt = 1125\nlcd_vbp = 41\nlcd_vspw = 5
lcd_if = 3\nlcd_lvds_if = 1\nlcd_lvds_colordepth = 0\nlcd_lvds_mode = 0\nlcd_width = 477
lcd_dsi_lane = 2\nlcd_dsi_format = 3\nlcd_pwm_freq = 1000";

fn not_judged(run: &Run) -> String {
    run.report()["not_judged"].to_string()
}

#[test]
fn allwinner_has_its_own_words_for_each_setting() {
    let check = |from, to| on_board("examples/panel.toml", &ALLWINNER.replace(from, to));
    assert!(places(&check("lcd_pwm_freq = 1000", "").exits(0)).is_empty());
    assert_eq!(places(&check("lvds_if = 1", "lvds_ch = 0")), ["link-mismatch 12"]);
    assert_eq!(places(&check("depth = 0", "depth = 1")), ["lvds-mapping-wrong 13"]);
    assert_eq!(places(&check("mode = 0", "mode = 1")), ["lvds-mapping-wrong 14"]);
    assert_eq!(places(&check("477", "52")), ["board-size 15"]);
    assert_eq!(check("lcd_if = 3", "lcd_if = 4").report()["links"][0]["bits_per_pixel"], 16);
    assert!(not_judged(&check("1000", "30").exits(0)).contains("Hz or kHz"));
    assert_eq!(places(&check("1000", "30\nlcd_pwm_used = 1")), ["pwm-outside-limits 18"]);
}

fn from_board(source: &str, board: &str, options: &[&str]) -> Run {
    run(&[&["timing-check", "--json", "--source", source, "--board", board], options].concat())
}

#[test]
fn an_imx_without_dual_channel_drives_one_channel() {
    let board = |flag| {
        format!(
            "&ldb {{ {flag} lvds-channel@0 {{
            fsl,data-mapping = \"spwg\"; fsl,data-width = <24>; {FULL_HD} }}; }};"
        )
    };
    on_board("examples/panel.toml", &board("fsl,dual-channel;")).exits(0);
    assert_eq!(places(&on_board("examples/panel.toml", &board(""))), ["link-mismatch 2"]);
    from_board("imx8mp-lvds", &board("fsl,dual-channel;"), &[]).exits(0);
    assert_eq!(failures(&from_board("imx8mp-lvds", &board(""), &[])), ["source.pixel_clock"]);
}

#[test]
fn an_esp32_has_its_own_format_and_not_its_cameras_rate() {
    let board = "#if CONFIG_IDF_TARGET_ESP32P4
        bus_t bus = { .num_data_lanes = 2, .lane_bit_rate_mbps = 500 };
        dpi_t dpi = { .dpi_clock_freq_mhz = 52, .in_color_format = LCD_COLOR_FMT_RGB565,
        .video_timing = { .h_size = 1024, .v_size = 600,
        .hsync_pulse_width = 10, .hsync_back_porch = 160, .hsync_front_porch = 160,
        .vsync_pulse_width = 1, .vsync_back_porch = 23, .vsync_front_porch = 12 } };
        csi_t camera = { .lane_bit_rate_mbps = 1200 };
        #endif";
    let run = from_board("esp32-p4-dsi", board, &[]).exits(0);
    assert_eq!(run.report()["links"][0]["link"], "dsi:2x0.5,rgb565");
    let deep = from_board("esp32-p4-dsi", &board.replace("RGB565", "RGB888"), &[]).exits(1);
    assert_eq!(deep.rules(), ["link-too-slow"]);
}

#[test]
fn a_host_without_a_maximum_is_held_to_the_rate_that_is_set() {
    let check = |link| from_source("rockchip-vendor-dsi", "vic:16", &["--link", link]);
    assert!(not_judged(&check("dsi:4x1").exits(0)).contains("maximum lane rate"));
    check("dsi:4x0.8").exits(1);
    check("dsi:4").refuses(&["lanes and rate"]);
}

#[test]
fn the_dsi_link_of_a_bridge_is_read_from_its_input() {
    let board = format!(
        "&i2c {{ sn65dsi84@2c {{ ports {{
        port@0 {{ endpoint {{ data-lanes = <1 2>; }}; }};
        port@2 {{ out: endpoint {{ data-lanes = <1 2 3 4>; }}; }}; }}; }}; }};
        / {{ panel {{ port {{ endpoint {{ remote-endpoint = <&out>; }}; }}; {FULL_HD} }}; }};"
    );
    let bridged = from_board("sn65dsi84", &board, &["--panel", "examples/panel.toml"]).exits(1);
    assert_eq!(bridged.report()["links"][0]["lane_mbps"], 1782.0);
    let unnamed = on_board("examples/panel.toml", &board).exits(0);
    assert!(not_judged(&unnamed).contains("its bridge is not among the sources"));
}

#[test]
fn a_fit_for_a_pi_has_its_lanes_and_passes_as_a_board() {
    let scratch = Scratch::new();
    let panel = "name = 'P'\ninterface = { type = 'dsi', lanes = 4 }
        timing = { h_active = 480, v_active = 800, pixel_clock_mhz.typ = 30 }";
    let panel = scratch.file("p.toml", panel);
    let fit = |notation| run(&["fit", "--panel", &panel, "--as", notation]).exits(0);
    on_board(&panel, &fit("dsi-generic").stdout).exits(0);
    assert!(fit("dts").stderr.contains("is left to the controller"));
}

#[test]
fn the_help_of_each_command_says_what_it_does() {
    assert!(run(&["fit", "--help"]).stdout.starts_with("Find the timing"));
    assert!(run(&["timing-check", "--help"]).stdout.starts_with("Say whether timings"));
}

#[test]
fn a_fit_keeps_a_fixed_sum_of_sync_and_back_porch() {
    let panel = "name = 'P'\n[timing]\nh_active = 800\nv_active = 480
        pixel_clock_mhz = { min = 33.3, typ = 34.2, max = 45 }
        h_front = { min = 20, typ = 40, max = 200 }\nh_sync = { min = 1, typ = 48, max = 87 }
        h_back = { min = 1, typ = 40, max = 87 }\nv_front = { min = 5, typ = 13, max = 200 }
        v_sync = { typ = 1 }\nv_back = { typ = 31 }";
    let mode =
        run_with(&["fit", "--json", "--panel", "-", "--refresh", "60"], panel).exits(0).report();
    assert_eq!([&mode["h_sync"], &mode["h_back"]], [48, 40]);
}

#[test]
fn advice_keeps_to_the_panels_clock_and_leaves_an_open_rate_open() {
    let advice = |panel: &str, board: &str| on_board(panel, board).exits(1).stdout;
    let slow = FULL_HD.replace("148500000", "74250000").replace("<148>", "<48>");
    assert!(advice("examples/panel.toml", &slow).contains("takes a clock of 120 MHz"));
    let tall = FULL_HD.replace("<36>", "<600>");
    assert!(advice("examples/panel.toml", &tall).contains("no clock within the limits"));
    let scratch = Scratch::new();
    let panel = scratch.file("p.toml", "name = 'P'\ninterface = { type = 'dsi', lanes = 4 }");
    assert!(advice(&panel, "dtoverlay=vc4-kms-dsi-generic").contains("use dsi:4,rgb888"));
}
