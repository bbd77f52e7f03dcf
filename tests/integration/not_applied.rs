//! What stands in a board's file, changes the answer, and is applied or said not to be.

use std::process::Command;

use serde_json::Value as Json;

use crate::support::*;

const PANEL: &str = "name = 'P'\n[timing]\npixel_clock_mhz = { min = 30, max = 60 }";
const SELECTED: &str = "hdmi_group=2\nhdmi_mode=87\n";

fn pi(mhz: u32) -> String {
    format!("hdmi_timings=1024 0 40 28 60 600 0 13 3 29 0 0 0 0 0 {mhz}000000 6\n")
}

fn node(mhz: u32) -> String {
    format!(
        "panel-timing {{ clock-frequency = <{mhz}000000>; hactive = <1024>; hfront-porch = <40>;
        hsync-len = <28>; hback-porch = <60>; vactive = <600>; vfront-porch = <13>;
        vsync-len = <3>; vback-porch = <29>; }};"
    )
}

fn drm(name: &str, mhz: u32) -> String {
    format!(
        "struct drm_display_mode {name} = {{ .clock = {mhz}000, .hdisplay = 1024,
        .hsync_start = 1064, .hsync_end = 1092, .htotal = 1152, .vdisplay = 600,
        .vsync_start = 613, .vsync_end = 616, .vtotal = 645,\n}};\n"
    )
}

/// The clocks in MHz that were judged, and what was not applied.
fn verdict(flag: &str, file: &str) -> (Vec<u64>, String) {
    let run = run_with(&["timing-check", "--panel", "-", "--strict", "--json", flag, file], PANEL);
    assert!(run.status < 2, "{}", run.stderr);
    let report = run.report();
    let of = |list: &str, key: &str, wanted: &str| -> Vec<Json> {
        report[list].as_array().unwrap().iter().filter(|it| it[key] == wanted).cloned().collect()
    };
    let said = column(&of("findings", "rule", "not-applied").into(), "message").join("\n");
    assert_eq!(run.status == 0, said.is_empty(), "{}", run.stdout);
    let clocks = of("checks", "parameter", "pixel_clock");
    (clocks.iter().map(|it| it["value"].as_f64().unwrap() as u64).collect(), said)
}

/// As `--mode` and as `--board`, each text has that clock, and says the phrase or nothing.
#[track_caller]
fn assert_all(scratch: &Scratch, cases: &[(String, u64, &str)]) {
    for (text, mhz, phrase) in cases {
        for flag in ["--mode", "--board"] {
            let (clocks, said) = verdict(flag, &scratch.file("main", text));
            assert_eq!(clocks, [*mhz], "{flag} {text}");
            assert!(
                said.contains(phrase) && said.is_empty() == phrase.is_empty(),
                "{text}: {said}"
            );
        }
    }
}

#[test]
fn config_txt_is_read_as_the_firmware_reads_it() {
    let scratch = Scratch::new();
    scratch.file("site.txt", format!("{}[none]\n", pi(45)));
    let (slow, fast) = (pi(40), pi(50));
    assert_all(
        &scratch,
        &[
            (slow.clone(), 40, ""),
            (format!("{SELECTED}{slow}{}", fast.replace("s=", "s:0=")), 50, ""),
            (format!("{SELECTED}{slow}[none]\n[pi4]\n{fast}include gone.txt"), 40, ""),
            (format!("{SELECTED}[pi4]\n{slow}[all]\n{fast}[cm4]\ndtparam=audio=on"), 50, ""),
            (format!("{SELECTED}{slow}include site.txt\n{fast}"), 45, ""),
            (format!("dpi_group=2\ndpi_mode=87\n{slow}"), 40, ""),
            (format!("{SELECTED}{slow}include gone.txt"), 40, "gone.txt is not beside"),
            (format!("{SELECTED}{slow}hdmi_group=1"), 40, "hdmi_mode=87"),
            (format!("hdmi_drive=2\n{slow}"), 40, "hdmi_mode=87"),
            (format!("{SELECTED}{slow}hdmi_safe=1"), 40, "hdmi_safe"),
            (format!("{SELECTED}[pi4]\n{slow}dtoverlay=vc4-kms-v3d-pi4"), 40, "vc4-kms-v3d"),
            (format!("{SELECTED}[none]\n{slow}"), 40, "switched off"),
        ],
    );
}

#[test]
fn each_filter_has_its_own_timing() {
    let scratch = Scratch::new();
    let text = "dtoverlay=vc4-kms-dpi-generic,hactive=1024,hfp=40,hsync=28,hbp=60\n\
        dtparam=vactive=600,vfp=13,vsync=3,vbp=29,clock-frequency=40000000\n\
        [pi4]\ndtparam=clock-frequency=50000000\n[cm4]\ndtparam=hfp=44";
    let file = scratch.file("config.txt", text);
    assert_eq!(verdict("--mode", &file), (vec![40, 50, 50], String::new()));
    assert!(verdict("--board", &file).1.contains("pi4, cm4"));
    assert_eq!(verdict("--board", &format!("{file}#cm4")), (vec![50], String::new()));
    scratch.file("loop.txt", "include loop.txt\ninclude loop.txt");
    let looped = scratch.file("config.txt", format!("{SELECTED}{}include loop.txt", pi(40)));
    assert!(verdict("--mode", &looped).1.contains("include itself"));
}

#[test]
fn dpi_output_format_inverts_signals() {
    let text = format!("dpi_group=2\ndpi_mode=87\ndpi_output_format=0x50205\n{}", pi(40));
    let mode = run(&["mode", &text, "--json"]).exits(0).report();
    let keys = ["h_sync_positive", "v_sync_positive", "de_positive", "drives_on_rising_edge"];
    assert_eq!(keys.map(|key| mode[key].as_bool().unwrap()), [false, true, false, false]);
}

#[test]
fn what_a_tree_leaves_to_other_files_is_named() {
    let tree = format!("/ {{ p: lcd {{ t: {} }}; }};\n", node(40));
    let with = |rest: &str, phrase| (format!("{tree}{rest}"), 40, phrase);
    assert_all(
        &Scratch::new(),
        &[
            (format!("#include \"soc.dtsi\"\n{tree}#include <dt-bindings/a.h>"), 40, ""),
            (format!("#include \"som-lcd.dtsi\"\n{tree}"), 40, "som-lcd.dtsi"),
            with("/include/ \"rev2.dtsi\"", "rev2.dtsi"),
            with(
                "&i2c1 { clock-frequency = <400000>; }; &osc { clock-frequency = <24000000>; };",
                "",
            ),
            with("&wsvga { clock-frequency = <50000000>; };", "&wsvga is a label"),
            with("&other { hback-porch = <2>; };", "hback-porch was not applied"),
            with("/delete-node/ &panel0;", "deleting it"),
            with("#ifdef HEADLESS\n&p { status = \"disabled\"; };\n#endif", "status depends on"),
            with("#ifdef HEADLESS\n/delete-node/ &t;\n#endif", "depends on an #if"),
        ],
    );
}

#[test]
fn a_board_must_state_one_timing_for_one_panel() {
    let scratch = Scratch::new();
    let said = |text: String| verdict("--board", &scratch.file("board", text)).1;
    assert!(said(drm("left", 40) + &drm("right", 50)).contains("right"));
    assert_eq!(said(drm("left", 40) + &drm("twin", 40)), "");
    let [a, b] = [40, 50].map(|mhz| node(mhz).replace("panel-timing", &format!("m{mhz}: t{mhz}")));
    assert_eq!(said(format!("display-timings {{ native-mode = <&m50>; {a} {b} }};")), "");
    let second = "panel-b { compatible = \"acme,b\"; backlight = <&light>; };";
    assert!(said(format!("/ {{ panel-a {{ {} }}; {second} }};", node(40))).contains("panel-b"));

    let bare = scratch.file("bare", "panel { data-mapping = \"jeida-18\"; reg = <0>; };");
    let args = ["timing-check", "--panel", "B140XW02-V4", "--board", &bare, "--strict", "--json"];
    assert_eq!(run(&args).exits(1).rules(), ["not-applied"]);
    run(&[&args[..], &["panel:B140XW02-V4"]].concat()).exits(0);
}

#[test]
fn what_a_program_does_to_its_mode_is_applied_or_named() {
    let mode = drm("m", 40);
    let probe =
        |body: &str, mhz, phrase| (format!("{mode}void f(int a) {{ {body} }}"), mhz, phrase);
    let filled = |rest: &str, mhz, phrase| {
        let code = "void f(int a) { t.pclk_hz = 40e6; t.h_res = 1024; t.v_res = 600;
            t.hsync_front_porch = 40; t.hsync_pulse_width = 28; t.hsync_back_porch = 60;
            t.vsync_front_porch = 13; t.vsync_pulse_width = 3; t.vsync_back_porch = 29;";
        (format!("{code} {rest} }}"), mhz, phrase)
    };
    let helper = "void faster(int n, struct drm_display_mode *it) { it->clock *= n; }\n";
    assert_all(
        &Scratch::new(),
        &[
            probe("p = drm_mode_duplicate(dev, &m); p->type = 8;", 40, ""),
            probe("p = drm_mode_duplicate(dev, &m); p->clock = 50000;", 40, "m.clock"),
            probe("struct drm_display_mode *p = &m; p->htotal++;", 40, "m.htotal"),
            (format!("{mode}{helper}void f(void) {{ faster(2, &m); }}"), 40, "m.clock"),
            (mode.replace("\n};", "\n#include \"more.h\"\n};"), 40, "more.h"),
            (format!("#include \"a.h\"\n{mode}#include \"b.h\"\nint a = 1;"), 40, ""),
            filled("t.pclk_hz = 50e6;", 50, ""),
            filled("if (a) t.pclk_hz = 50e6;", 40, "t.pclk_hz"),
            filled("if (a) { t.h_res = 800; }", 40, "t.h_res"),
            filled("t.pclk_hz /= 2;", 40, "t.pclk_hz"),
        ],
    );
}

#[test]
fn a_u_boot_mode_is_found_in_c() {
    let mode = |mhz| format!("x:1024,y:600,pclk_khz:{mhz}000,le:60,ri:40,up:29,lo:13,hs:28,vs:3");
    let (slow, fast) = (mode(40), mode(50));
    assert_all(
        &Scratch::new(),
        &[
            (format!("#define CONFIG_VIDEO_LCD_MODE \"{slow}\" // \"{fast}\""), 40, ""),
            (format!("#define M \\\n\t\"{}\"", slow.replace("up:", "\" \\\n\t\"up:")), 40, ""),
            (format!("#if 0\n#define M \"{slow}\"\n#else\n#define M \"{fast}\"\n#endif"), 50, ""),
            (format!("/*\n{slow}\n*/\nchar *mode = \"{fast}\";"), 50, ""),
        ],
    );
}

#[test]
fn a_driver_that_changes_its_ranges_is_no_certain_panel() {
    let scratch = Scratch::new();
    let ranges = run(&["mode", "vic:4", "--as", "display-timing"]).exits(0).stdout;
    let driver = scratch.file("d.c", ranges + "void f(int a) { panel_timing.pixelclock.max = a; }");
    let check = run(&["timing-check", "--panel", &driver, "--mode", "vic:4", "--strict", "--json"]);
    assert_eq!(check.exits(1).rules(), ["not-applied"]);
}

#[test]
fn an_edid_that_is_changed_through_another_name_does_not_pass_strict() {
    let array = run(&["encode", "panel:B156XTK01.0", "--to", "c"]).exits(0).stdout;
    let name = array.split('[').next().unwrap().rsplit(' ').next().unwrap();
    for code in [
        "void f(void) { u8 *block = NAME + 54; block[0] = 1; }",
        "void set(u8 e[], int a) { e[17] = a; }\nvoid f(void) { set(NAME, 2); }",
    ] {
        let checked = run_with(&["check", "--json"], array.clone() + &code.replace("NAME", name));
        assert!(checked.rules().contains(&"not-applied".into()), "{code}");
    }
}

#[test]
fn a_change_to_an_edid_is_named_in_any_language() {
    let bytes = sound_edid();
    let list = Vec::from_iter(bytes.iter().map(|byte| format!("{byte:#04x}"))).join(", ");
    let statements = bytes.iter().zip(0..).map(|(byte, at)| format!("rom[{at}] = {byte:#04x};\n"));
    let python = format!("data = bytearray([{list}])\n");
    for (program, harmless, change) in [
        (
            python.clone(),
            "print(data[8] == 6)\n# data[9] = 1\nmetadata[0] = 1",
            "data[12:14] = serial",
        ),
        (python, "data = other()\ndata[0] = 1", "data.extend(block)"),
        (
            format!("e = bytearray.fromhex('{}')\n", hex::encode(&bytes)),
            "x = e[1]",
            "if a: e[17] += 1",
        ),
        (
            format!("let mut e: [u8; 128] = [\n{list}];\n"),
            "f(&e[..]);",
            "e[8..10].copy_from_slice(id);",
        ),
        (format!("u8 e[] = {{{list}}};\n"), "int a = *(e + 1);", "void f() { *(e + 9) = 1; }"),
        (String::from_iter(statements), "send(rom);", "if (a) rom[17] |= 1;"),
    ] {
        let rules = |rest| run_with(&["verify-checksum", "--json"], program.clone() + rest).rules();
        assert_eq!(
            (rules(harmless), rules(change)),
            (vec![], vec!["not-applied".into()]),
            "{change}"
        );
    }
}

#[test]
fn a_record_that_patches_another_is_refused() {
    let records = run(&["encode", "panel:B156XTK01.0", "--to", "ihex"]).exits(0).stdout;
    run_with(&["decode"], records.clone() + ":01000100FFFF\n").exits(0);
    run_with(&["decode"], records + ":0100010000FE\n").refuses(&["line"]);
}

#[test]
#[ignore = "needs dtc"]
fn an_overlay_means_the_same_compiled() {
    let fragment = |number, target: &str, kind, content: &str| {
        format!("fragment@{number} {{ {target}; __{kind}__ {{ {content} }}; }};")
    };
    let first = fragment(2, "target = <&panel>", "overlay", &format!("t: {}", node(40)));
    let (clock, scratch) = ("clock-frequency = <50000000>;", Scratch::new());
    let nested = format!("panel-timing {{ {clock} }};");
    for (later, mhz, phrase) in [
        (fragment(10, "target = <&panel>", "overlay", &nested), 50, ""),
        (fragment(10, "target = <&t>", "overlay", clock), 50, ""),
        (fragment(10, "target = <&panel>", "dormant", &node(50)), 40, ""),
        (fragment(10, "target = <&t>", "dormant", clock), 40, ""),
        (fragment(10, "target = <&timing0>", "overlay", clock), 40, "&timing0"),
        (fragment(10, "target-path = \"/p/panel-timing\"", "overlay", clock), 40, "/p/panel"),
    ] {
        let source = scratch.file("o.dts", format!("/dts-v1/; /plugin/; / {{ {first} {later} }};"));
        let blob = scratch.path("o.dtbo");
        assert!(
            Command::new("dtc").args(["-q@", &source, "-o", &blob]).status().unwrap().success()
        );
        for (clocks, said) in [source, blob].map(|file| verdict("--board", &file)) {
            assert_eq!(clocks, [mhz], "{later}");
            assert!(
                said.contains(phrase) && said.is_empty() == phrase.is_empty(),
                "{later}: {said}"
            );
        }
    }
}
