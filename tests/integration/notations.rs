//! Each notation of a timing, read and written.

use panelscope::timing::{self, Mode, Notation};
use proptest::prelude::*;
use serde_json::Value as Json;

use crate::support::*;

/// The timing that every sample states.
const WVGA: &str = "33 800 840 868 928 480 493 496 525";

/// Each notation as it is met, with its traps. The syncs are positive and negative where stated.
const SAMPLES: [(&str, &str); 23] = [
    (
        "modeline",
        "[ 9.1] (II) vc4(0): Modeline \"800x480\"x67.7  33.00  800 840 868 928  480 493 496 525 +hsync -vsync (35.6 kHz e)",
    ),
    (
        "modeline",
        "Try this modeline first:\n$ xrandr --newmode wvga 33 800 840 868 928 480 493 496 525 +hsync -vsync",
    ),
    (
        "drm",
        "#define HT(front) (800 + front + 28 + 60)\nstatic const struct drm_display_mode m[] = { {\n.clock = 33 * 1000, // kHz\n\
        .hdisplay = 800, .hsync_start = 800 + 40, .hsync_end = 800 +\n40 + 28, .htotal = HT(40), .vdisplay = 480,\n\
        .vsync_start = 493, .vsync_end = 496, .vtotal = 525, .flags = (DRM_MODE_FLAG_PHSYNC\n| DRM_MODE_FLAG_NVSYNC) } };",
    ),
    (
        "drm",
        "{ DRM_MODE(\"wvga\", DRM_MODE_TYPE_DRIVER, 33000, 800, 840,\n868, 928, 0, 480, 493, 496, 525, 0, 0x9) },",
    ),
    (
        "fbmodes",
        "mode \"a b\"\n # D: 33 MHz\n geometry 800 480 800 960 16\n timings 30303 60 40 29 13 28 3\n hsync high\nendmode",
    ),
    (
        "display-timing",
        "@@ -1,3 +1,9 @@\n+ .pixelclock.typ = 33000000,\n- .hactive.typ = 640,\n+ .hactive.typ = 800, .hfront_porch.typ = 40,\n\
        + .hsync_len.typ = 28, .hback_porch.typ = 60, .vactive.typ = 480, .vfront_porch.typ = 13, .vsync_len.typ = 3,\n\
        + .vback_porch.typ = 29, .flags = DISPLAY_FLAGS_HSYNC_HIGH,",
    ),
    (
        "hdmi-timings",
        "#hdmi_timings=1\nvcgencmd hdmi_timings 800 0 40 28 60 480 1 13 3 29 0 0 0 67.7 0 33000000 6 # new",
    ),
    ("hdmi-timings", "800 0 40 28 60 480 1 13 3 29 0 0 0 68 0 33000000 6"),
    (
        "dpi-timings",
        "dpi_group=2\ndpi_mode=87\ndpi_timings = 800 0 40 28 60 480 1 13 3 29 0 0 0 68 0 33000000 6",
    ),
    (
        "dpi-generic",
        "dtoverlay=vc4-kms-dpi-generic,hactive=800,hfp=40,hsync=28,hbp=60,vsync-invert\n\
        dtparam=vactive=480,vfp=13,vsync=3,vbp=29\ndtparam=clock-frequency=33000000,rgb565\ndtoverlay=other\ndtparam=hfp=1",
    ),
    (
        "u-boot",
        "setenv videomode video=ctfb:y:480,x:800,depth:18,pclk:30303,le:60,ri:40,up:29,lo:13,hs:28,vs:3,sync:1",
    ),
    (
        "allwinner",
        "[lcd0_para]\nlcd_x = 800\n;lcd_x = 640\nlcd_y = 480 ; 7\"\nlcd_hv_hspw =\nlcd_hspw = 28\nlcd_ht = 928\nlcd_hbp = 88\n\
        lcd_vt = 525\nlcd_vbp = 32\nlcd_vspw = 3\nlcd_dclk_freq = 33\nlcd_hv_sync_polarity = 2\n\
        [lcd1_para]\nlcd_used = 0\nlcd_x = 1\nlcd_y = 1\nlcd_ht = 1\nlcd_vt = 1",
    ),
    (
        "allwinner-a20",
        "lcd_x=800 lcd_y=480 lcd_ht=928 lcd_hbp=88 lcd_hv_hspw=28 lcd_vt=1050 lcd_vbp=32 lcd_hv_vspw=3 \
        lcd_dclk_freq=33 lcd_io_cfg0=0x12000000",
    ),
    (
        "esp-rgb",
        "#if SOC_LCD_RGB\n#define W 800\n#define PANEL_TIMING() \\\n { .pclk_hz = 16.5 * 2000000, .h_res = W, .v_res = 480, \\\n\
        .hsync_pulse_width = 28, .hsync_back_porch = 60, .hsync_front_porch = 40, .vsync_pulse_width = 3, \\\n\
        .vsync_back_porch = 29, .vsync_front_porch = 13, .flags = { .hsync_idle_low = true }, }\n#endif",
    ),
    (
        "v4l2",
        "{ V4L2_INIT_BT_TIMINGS(800, 480, 0, V4L2_DV_HSYNC_POS_POL, 33000000, 40, 28, 60, 13, 3, 29, 0, 0, 0, 0, 0) }",
    ),
    (
        "zephyr",
        "&lcdif { width = <800>; height = <480>; display-timings { compatible = \"zephyr,panel-timing\";\n\
        clock-frequency = <DT_FREQ_M(33)>; hfront-porch = <40>; hsync-len = <28>; hback-porch = <60>;\n\
        vfront-porch = <13>; vsync-len = <3>; vback-porch = <29>; hsync-active = <1>; }; };",
    ),
    (
        "drm-log",
        "[drm] Modeline 12:\"800x480\" 0 33000 800 840 868 928 480 493 496 525 0x48 0x9\nmode: \"\": 0 0 0 0 0 0 0 0 0 0 0x0 0x0",
    ),
    ("drm-log", "> mode: \"800x480\": 68 33000 800 840 868\n> 928 480 493 496 525 0x48 0x9"),
    (
        "xrandr",
        "  800x480 (0x4a) 33.0MHz +HSync -VSync +preferred\n h: width 800 start 840 end 868 total 928 skew 0 clock 35.6KHz\n\
        v: height 480 start 493 end 496 total 525 clock 67.7Hz",
    ),
    (
        "modetest",
        "  #0 800x480 67.73 800 840 868 928 480 493 496 525 33000 flags: phsync,\nnvsync; type: preferred",
    ),
    (
        "modetest",
        "  800x480 68 800 840 868 928 480 493 496 525 33000 flags: phsync, nvsync; type: driver",
    ),
    ("kmsprint", "Crtc 0 (70) 800x480@67.73 33.000 800/40/28/60/+ 480/13/3/29/- 68 (67.73) P|D"),
    ("kmsprint", "kmstest -c dpi -r 33000000,800/40/28/60/+,480/13/3/29/-"),
];

const DRIVER: &str = "
static const struct display_timing wide_timing = {
    .pixelclock = { 30000000, 33000000, 36000000 }, .hactive = { 800, 800, 800 },
    .hfront_porch = { 20, 40, 90 }, .hback_porch = { 87, 60, 1 }, .hsync_len = { 1, 28, 87 },
    .vactive = { 480, 480, 480 }, .vfront_porch = { 5, 13, 20 }, .vback_porch = { 29, 29, 29 },
    .vsync_len = { 1, 3, 3 }, .flags = DISPLAY_FLAGS_DE_LOW | DISPLAY_FLAGS_PIXDATA_NEGEDGE,
};
static const struct panel_desc wide = { .timings = &wide_timing, .num_timings = 1 };
static const struct drm_display_mode small_mode = {
    .clock = 9000, .hdisplay = 480, .hsync_start = 482, .hsync_end = 523, .htotal = 525,
    .vdisplay = 272, .vsync_start = 274, .vsync_end = 284, .vtotal = 286,
};
static const struct panel_desc small = { .modes = &small_mode };
static void fix(struct drm_display_mode *mode) { mode->hdisplay = width(); }
static const struct of_device_id ids[] = {
    { .compatible = \"acme,wide\", .data = &wide }, { .compatible = \"acme,small\", .data = &small },
};";

fn shown(text: &str) -> Run {
    run_with(&["mode", "-", "--json"], text).exits(0)
}

#[test]
fn every_sample_gives_the_same_mode_as_an_argument_and_through_a_pipe() {
    let expected: Mode = format!("{WVGA} +hsync -vsync").parse().unwrap();
    for (notation, text) in SAMPLES {
        assert_eq!(text.parse(), Ok(expected), "{text}");
        let run = shown(&text.replace('\n', "\r\n"));
        assert_eq!(
            (run.report()["notation"].as_str(), &*run.stderr),
            (Some(notation), ""),
            "{text}"
        );
    }
}

#[test]
fn whatever_is_written_is_read_back() {
    let modes =
        [1, 5, 16, 39, 97].map(timing::vic).into_iter().chain([0x17, 0x44].map(timing::dmt));
    let modes: Vec<_> = modes.flatten().collect();
    for (notation, mode) in
        Notation::ALL.iter().flat_map(|it| modes.iter().map(move |mode| (it, mode)))
    {
        let text = match notation.write(mode) {
            Ok(text) => text,
            Err(refusal) => {
                assert!(mode.interlaced && refusal.reason.contains("no interlace"), "{refusal}");
                continue;
            }
        };
        let mut read: Mode = text.parse().unwrap();
        let rounding_khz = match notation {
            Notation::Ltdc => mode.pixel_clock_khz,
            Notation::Allwinner | Notation::AllwinnerA20 | Notation::EspDsi => 500,
            Notation::FbModes => mode.pixel_clock_khz / 2000,
            _ => 0,
        };
        assert!(read.pixel_clock_khz.abs_diff(mode.pixel_clock_khz) <= rounding_khz, "{text}");
        read.pixel_clock_khz = mode.pixel_clock_khz;
        if matches!(notation, Notation::DsiGeneric | Notation::EspDsi) {
            (read.h.sync_positive, read.v.sync_positive) =
                (mode.h.sync_positive, mode.v.sync_positive);
        }
        assert_eq!(read, *mode, "{text}");
    }
}

#[test]
fn data_enable_and_the_clock_edge_are_kept_or_missed_aloud() {
    for notation in Notation::ALL {
        let written = run_with(&["mode", "--as", notation.name(), "--", "-#wide"], DRIVER).exits(0);
        let read = shown(&written.stdout).report();
        let is_kept = read["de_positive"] == false && read["drives_on_rising_edge"] == false;
        let is_said =
            written.stderr.contains("enable is active low, or that data is driven on the falling");
        assert_ne!(is_kept, is_said, "{}: {}", notation.name(), written.stderr);
    }
}

#[test]
fn a_clock_that_is_rounded_or_left_out_is_named() {
    let note = |notation| run(&["mode", "vic:1", "--as", notation]).exits(0).stderr;
    assert!(note("allwinner").contains("from 25.175 to 25 MHz"));
    assert!(note("ltdc").contains("does not hold the pixel clock"));
    assert!(note("esp-rgb").contains("not stated, so check"));
    assert_eq!(note("dts"), "");
}

#[test]
fn qualcomm_has_a_rate_and_no_clock() {
    let properties =
        |list: &str| list.split(' ').map(|it| format!("qcom,mdss-dsi-{it};\n")).collect::<String>();
    let panel =
        properties("panel-width=<800> panel-height=<480> h-left-border=<4> h-sync-pulse=<1>");
    let porches = properties(
        "h-front-porch=<40> h-pulse-width=<28> h-back-porch=<56> v-front-porch=<13> v-pulse-width=<3> v-back-porch=<29>",
    );
    let [slow, fast] =
        ["panel-framerate=<60>", "panel-framerate=<90> timing-default"].map(properties);
    let tree = format!(
        "p {{ {panel} qcom,mdss-dsi-display-timings {{ a {{ {porches}{slow} }}; b {{ {porches}{fast} }}; }}; }};"
    );
    let mode = shown(&tree).report();
    assert_eq!([&mode["pixel_clock_khz"], &mode["h_back"]], [928 * 525 * 90 / 1000, 60]);
}

#[test]
fn hdmi_cvt_is_cvt() {
    assert_eq!("hdmi_cvt 1024 600 60".parse::<Mode>(), "cvt:1024x600@60".parse());
    assert_eq!("hdmi_cvt=1024 600 60 6 0 0 1".parse::<Mode>(), "cvt-rb:1024x600@60".parse());
    run(&["mode", "hdmi_cvt=1024 600 60 6 1"]).refuses(&["margins"]);
}

#[test]
fn what_stands_in_or_is_left_out_is_a_warning() {
    let doublescan =
        "(II) Modeline \"320x240\"x60.1 12.59 320 328 376 400 240 245 246 262 doublescan";
    for (text, phrase) in [
        ("dtoverlay=vc4-kms-dpi-generic,hsync_invert", "did you mean hsync-invert?"),
        ("dtoverlay=vc4-kms-dsi-generic,hactive=720", "is missing; give hfp,"),
        ("dtoverlay=vc4-kms-v3d\nhdmi_cvt=1024 600 60", "does not use hdmi_cvt"),
        (
            "`dtoverlay=vc4-kms-dpi-generic,hactive=800,hfp=40,hsync=28,hbp=60,vactive=480,vfp=13,vsync=3,vbp=29,rgb888`",
            "only 98 characters of line 1",
        ),
        ("x:800,y:480,pclk_khz:33000,le:60,ri:40,up:29,lo:13", "mode; give hs, vs"),
        (&format!("{doublescan}\n{}", SAMPLES[0].1), "left out: line 1: the flag \"doublescan\""),
    ] {
        let said = shown(text).stderr;
        assert!(said.contains(phrase), "{text}: {said}");
    }
}

#[test]
fn a_rate_that_the_numbers_do_not_give_is_a_warning_in_every_command() {
    let text = "dpi_timings=800 0 40 28 60 480 1 13 3 29 0 0 0 50 0 33000000 6";
    for command in [&["mode"][..], &["encode", "--mode"], &["timing-check", "--mode"]] {
        let said = run(&[command, &[text]].concat()).stderr;
        assert!(
            said.contains("it says 50 Hz, but its numbers give 67.7 Hz"),
            "{command:?}: {said}"
        );
    }
    assert!(shown(&format!("Modeline \"800x480_60.00\" {WVGA}")).stderr.contains("says 60 Hz"));
}

#[test]
fn a_mistake_is_named_with_its_line() {
    let undecided = DRIVER
        .replace(".clock = 9000,", "\n#ifdef FAST\n.clock = 1,\n#else\n.clock = 2,\n#endif\n");
    for (text, phrase) in [
        ("\nhdmi_timings=800 0 40", "line 2: the timings are 17 numbers, not 3"),
        (&DRIVER.replace("9000", "CLOCK"), "line 10: clock: CLOCK is not defined"),
        (&DRIVER.replace(".vtotal = 286,", ""), "line 9: small_mode has no vtotal"),
        (&undecided, "clock depends on an #if"),
        ("x:800,y:600,depth:16,mode:1", "U-Boot's mode 1"),
        ("Dear all,\nmy panel stays dark.", "no timing in a notation that is read: modeline, dts,"),
    ] {
        run_with(&["mode", "-"], text).refuses(&[phrase]);
    }
    run(&["mode", "1920x1080@59.94"]).refuses(&["cvt:1920x1080@60", "hdmi-timings"]);
}

#[test]
fn a_drivers_mode_is_chosen_by_symbol_or_compatible() {
    let scratch = Scratch::new();
    let driver = scratch.file("panel.c", DRIVER);
    for (name, width) in
        [("small_mode", 480), ("small", 480), ("acme,small", 480), ("acme,wide", 800)]
    {
        let run = run(&["mode", &format!("{driver}#{name}"), "--json"]).exits(0);
        assert_eq!((&run.report()["h_active"], &*run.stderr), (&width.into(), ""), "{name}");
    }
    run(&["mode", &format!("{driver}#tall")]).refuses(&["wide_timing, small_mode"]);
}

#[test]
fn the_ranges_of_a_display_timing_are_a_panels_limits() {
    let scratch = Scratch::new();
    let driver = scratch.file("panel.c", DRIVER);
    let check = |name: &str, mode: &str| {
        run(&["timing-check", "--panel", &format!("{driver}#{name}"), "--mode", mode, "--json"])
    };
    let back = entry(&check("acme,wide", WVGA).exits(0).report()["checks"], "parameter", "h_back");
    assert_eq!([&back["min"], &back["typ"], &back["max"]], [1, 60, 87]);
    let short = check("wide_timing", &WVGA.replace("840 868", "819 868")).exits(1).report();
    assert_eq!(entry(&short["checks"], "parameter", "h_front")["verdict"], "fail");
    check("acme,small", WVGA).refuses(&["a fixed mode states no limits"]);
    check("tall", WVGA).refuses(&["no timing is called"]);
}

#[test]
fn a_drivers_panel_has_its_mapping() {
    let described = ".num_timings = 1, .bpc = 8, .bus_format = MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA";
    let scratch = Scratch::new();
    let driver = scratch.file("panel.c", DRIVER.replace(".num_timings = 1", described));
    let check = |mapping| {
        let board =
            scratch.file("b.dts", format!("panel {{ reg = <0>; data-mapping = {mapping:?}; }};"));
        run(&[
            "timing-check",
            "--json",
            "--panel",
            &format!("{driver}#acme,wide"),
            "--board",
            &board,
        ])
    };
    check("jeida-24").exits(0);
    assert_eq!(check("vesa-24").exits(1).rules(), ["lvds-mapping-wrong", "not-applied"]);
}

#[test]
fn constants_and_enums_name_numbers_unless_they_may_be_hidden() {
    let source = "static constexpr int W = 800, H = W * 3 / 5; const float MHZ_X2 = 66;
        enum { VS = 3, HS = 28, VB };
        void f() { const uint16_t front = 40; t.pclk_hz = MHZ_X2 / 4 * 2e6; t.h_res = W; t.v_res = H;
        t.hsync_front_porch = front; t.hsync_pulse_width = HS; t.hsync_back_porch = 60;
        t.vsync_front_porch = 13; t.vsync_pulse_width = VS; t.vsync_back_porch = VB; }";
    assert_eq!(source.parse::<Mode>(), format!("{WVGA} -hsync -vsync").parse());
    for (from, to, name) in [("f()", "f(int W)", "W"), ("const uint16_t", "uint16_t", "front")] {
        run_with(&["mode", "-"], source.replace(from, to)).refuses(&[name, "not defined"]);
    }
}

#[test]
fn a_patch_in_a_raw_mail_is_read() {
    let node = Notation::DeviceTree.write(&WVGA.parse().unwrap()).unwrap();
    let mail: String = node.lines().map(|line| format!("> +{line}\n")).collect();
    let mail = mail.replace('=', "=3D").replace("33000", "33=\n000");
    assert_eq!(mail.parse::<Mode>(), WVGA.parse());
}

#[test]
fn the_porches_give_way_to_long_names_in_a_list() {
    let name = "a_very_long_name_of_a_maker_and_its_mode";
    let listed = run_with(&["mode", "-", "--all"], DRIVER.replace("small_mode", &name.repeat(2)));
    assert!(listed.stdout.contains(&name.repeat(2)) && !listed.stdout.contains("porches"));
}

#[test]
#[ignore = "needs the reference data"]
fn the_reference_files_give_their_modes() {
    let expected = std::fs::read_to_string(reference("notations/expected.json")).unwrap();
    for (name, case) in serde_json::from_str::<Json>(&expected).unwrap().as_object().unwrap() {
        let run =
            run(&["mode", &reference(&format!("notations/{name}")), "--all", "--json"]).exits(0);
        let (ours, wanted): (Vec<Json>, _) =
            (serde_json::from_str(&run.stdout).unwrap(), case["modes"].as_array().unwrap());
        assert_eq!(ours.len(), wanted.len(), "{name}");
        for (ours, wanted) in ours.iter().zip(wanted) {
            wanted
                .as_object()
                .unwrap()
                .iter()
                .for_each(|(key, value)| assert_eq!(&ours[key], value, "{name}: {key}"));
        }
    }
}

proptest! {
    #[test]
    fn a_mangled_sample_gives_a_mode_that_can_be_shown_or_an_error(
        sample in 0..SAMPLES.len(),
        cut in 0..600usize,
        length in 0..8usize,
        junk in r##"([{};,<>()\[\]/*"'#=:\\é\n -]|#if |#define A\(|A|0x|99999|1e99){0,6}"##,
    ) {
        let mut text = SAMPLES[sample].1.to_owned();
        let start = cut % text.len();
        text.replace_range(start..text.len().min(start + length), &junk);
        match text.parse::<Mode>() {
            Ok(mode) => prop_assert!(mode.to_string().starts_with(&mode.h.active.to_string())),
            Err(error) => prop_assert!(!error.reason.is_empty()),
        }
    }
}

#[test]
fn the_dpi_overlay_has_interlace() {
    let overlay = "dtoverlay=vc4-kms-dpi-generic,clock-frequency=13500000\n\
        dtparam=hactive=720,hfp=12,hsync=64,hbp=68\n\
        dtparam=vactive=576,vfp=4,vsync=6,vbp=39\n\
        dtparam=interlaced\n";
    let mode = run_with(&["mode", "-", "--json"], overlay).exits(0).report();
    assert_eq!((&mode["interlaced"], mode["refresh_hz"].as_f64()), (&true.into(), Some(50.0)));
    assert_eq!(run_with(&["mode", "-", "--as", "dpi-generic"], overlay).exits(0).stdout, overlay);
}

#[test]
fn a_later_assignment_to_a_mode_is_applied_or_named() {
    let mode = run(&["mode", "vic:4", "--as", "drm"]).exits(0).stdout;
    let name = mode.split(" = {").next().unwrap().rsplit(' ').next().unwrap();
    let changed = |statement: &str| {
        let code = format!("{mode}void probe(int a) {{ {} }}", statement.replace('M', name));
        let report = run_with(&["mode", "-", "--json"], code).exits(0).report();
        (report["h_total"].as_u64().unwrap(), report["findings"].as_array().unwrap().len())
    };
    assert_eq!(changed("M.htotal = 1700;"), (1700, 0));
    assert_eq!(changed("if (a) { M.htotal = 1700; }"), (1650, 1));
    assert_eq!(changed("M.htotal += a;"), (1650, 1));
    assert_eq!(changed("M.width_mm = a;"), (1650, 0));
}
