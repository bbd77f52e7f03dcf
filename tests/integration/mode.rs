//! `mode`, and device trees as a MODE.

use std::process::Command;

use panelscope::timing::{self, Mode, Notation, from_device_tree};
use proptest::prelude::*;

use crate::support::*;

/// The properties of a timing that is `width` pixels wide.
fn timing(width: &str) -> String {
    format!(
        "clock-frequency = <33300000>; hactive = <{width}>; vactive = <480>;
        hfront-porch = <210>; hsync-len = <1 20 40>; hback-porch = <0x1a>;
        vfront-porch = <22>; vsync-len = <10>; vback-porch = <13>; vsync-active = <1>;"
    )
}

/// The width of each timing in `source`, in which `T(width)` stands for a timing's properties.
fn widths(source: &str) -> Result<Vec<i32>, String> {
    let mut parts = source.split("T(");
    let mut text = parts.next().unwrap().to_owned();
    for (width, rest) in parts.map(|part| part.split_once(')').unwrap()) {
        text += &(timing(width) + rest);
    }
    let nodes = from_device_tree(&text).map_err(|error| error.to_string())?;
    Ok(nodes.iter().map(|node| node.mode.h.active).collect())
}

fn standard_modes() -> impl Iterator<Item = Mode> {
    (1..=255).flat_map(|code| [timing::vic(code), timing::dmt(code)]).flatten()
}

#[test]
fn the_table_gives_porches_totals_and_rates() {
    insta::assert_snapshot!(run(&["mode", "vic:5"]).exits(0).stdout);
}

#[test]
fn json_is_one_object() {
    let mode = run(&["mode", "cvt-rb:1920x1200@60", "--json"]).exits(0).report();
    assert_eq!([&mode["schema"], &mode["pixel_clock_khz"], &mode["h_total"]], [1, 154_000, 2080]);
}

#[test]
fn every_notation_spells_the_mode() {
    let written = |notation: &Notation| run(&["mode", "dmt:0x44", "--as", notation.name()]).stdout;
    insta::assert_snapshot!(Notation::ALL.iter().map(written).collect::<Vec<_>>().join("\n"));
}

#[test]
fn modelines_and_nodes_read_back() {
    for mode in standard_modes() {
        let line = Notation::Modeline.write(&mode).unwrap();
        let read: Mode = line.parse().unwrap();
        assert_eq!((read.h.total(), read.v_total()), (mode.h.total(), mode.v_total()), "{line}");
        assert!(read == mode || mode.h.border > 0, "{line}");
        match Notation::DeviceTree.write(&mode) {
            Ok(node) => assert_eq!(from_device_tree(&node).unwrap()[0].mode, read),
            Err(error) => assert!(mode.pixel_clock_mhz() > 4294.0, "{error}"),
        }
    }
}

#[test]
fn a_mode_that_cannot_be_sent_is_shown_but_not_written() {
    let line = "69.3 1366 1404 1682 1436 768 771 777 803";
    assert!(run(&["mode", line]).exits(0).stdout.contains("back porch is -246"));
    run(&["mode", line, "--as", "dts"]).refuses(&["horizontal back porch is -246"]);
}

#[test]
fn a_triplet_gives_its_typical_value() {
    let node =
        &from_device_tree(&format!("\nt: panel-timing {{ {} }};", timing("800"))).unwrap()[0];
    assert_eq!(Ok(node.mode), "33.3 800 1010 1030 1056 480 502 512 525 +vsync".parse());
    assert_eq!((&*node.name, &*node.labels[0], node.line), ("panel-timing", "t", 2));
}

#[test]
fn timings_are_found_as_dtc_would_merge_them() {
    let list = |native| {
        format!(
            "display-timings {{ {native} a: timing0 {{ T(1) }}; b: c:t@1 {{ T(2) phandle = <0x9>; }}; }};"
        )
    };
    for (source, expected) in [
        ("T(800)", &[800][..]),
        ("/* p { T(1) }; */ // }\n p { s = \"}; /* \\\" \"; T(800) };", &[800]),
        (&list(""), &[1, 2]),
        (&list("native-mode = <&c>;"), &[2, 1]),
        (&list("native-mode = <0x9>;"), &[2, 1]),
        (&list("native-mode = <&{/display-timings/t@1}>;"), &[2, 1]),
        (&(list("") + "&a { hactive = <3>; };"), &[3, 2]),
        (&(list("") + "/delete-node/ &a;"), &[2]),
        ("/ { p { T(1) }; }; / { p { hactive = <2>; }; }; &{/p} { vactive = <9>; };", &[2]),
        ("p { T(1) doublescan; }; p { /delete-property/ doublescan; };", &[1]),
        ("a { status = \"disabled\"; p { T(1) }; }; &lcd { p { T(2) }; };", &[2]),
        ("a { status = \"disabled\"; p { T(1) }; };", &[1]),
        ("#include <a/b.h>\n#define W (2 * 400)\n/ {\n#size-cells = <0>;\np { T(W) }; };", &[800]),
        ("#if 0\np { T(1) };\n#else\nq { T(2) };\n#endif", &[2]),
        ("#define WIDE\n#ifdef WIDE\np { T(1) };\n#else\nq { T(2) };\n#endif", &[1]),
    ] {
        assert_eq!(widths(source).as_deref(), Ok(expected), "{source}");
    }
}

#[test]
fn a_mistake_in_a_device_tree_is_named_with_its_line() {
    for (source, phrase) in [
        ("/ { model = \"x\"; };", "no panel-timing or display-timings node"),
        ("\npanel-timing { hactive = <1>; };", "line 2: panel-timing has no hfront-porch"),
        ("/*\n*/ p { T(1 2) };", "line 2: hactive: has 2 cells"),
        ("p { T(70000) };", "70000 does not fit"),
        ("p { T(WIDTH) };", "WIDTH is not defined"),
        ("p { T(1)\ndoublescan; };", "line 4: doublescan is not supported"),
        ("p { T(1) };\n};", "line 4: this } closes no node"),
        ("p { T(1)\nhsync-active = <1>\nde-active = <1>; };", "line 4"),
        ("p { T(1) de-active = <1>\nhsync-active = <1>; };", "line 3: the property has no ;"),
        ("#ifdef BIG\np { T(1) };\n#endif", "line 2: hactive depends on an #if"),
    ] {
        let message = widths(source).unwrap_err();
        assert!(message.contains(phrase), "{source}: {message}");
    }
}

#[test]
fn a_file_is_a_mode_and_a_node_can_be_chosen() {
    let scratch = Scratch::new();
    let nodes = format!("a {{ {} }}; wide: b {{ {} }};", timing("800"), timing("1024"));
    let board = scratch.file("board", nodes);
    let first = run(&["mode", &board, "--json"]).exits(0);
    assert_eq!(first.report()["h_active"], 800);
    assert!(first.stderr.contains("also holds 1024x480"), "{}", first.stderr);
    assert_eq!(run(&["mode", &format!("{board}#wide"), "--json"]).report()["h_active"], 1024);
    run(&["mode", &format!("{board}#tall")]).refuses(&["there are: a, wide, b"]);
    run(&["mode", "boards/none.dts"]).refuses(&["no such file"]);
    run(&["mode", &scratch.file("blob", b"\xD0\x0D\xFE\xED")]).refuses(&["dtc -I dtb"]);
}

#[test]
fn a_file_of_modelines_is_a_mode() {
    let conf = "Section \"Monitor\"\n  ModeLine \"a\" 25.175 640 656 752 800 480 490 492 525\n";
    assert_eq!(run_with(&["mode", "-", "--json"], conf).exits(0).report()["h_total"], 800);
    run_with(&["mode", "-"], "\nModeline \"a\" 25 640").refuses(&["line 2", "9 numbers"]);
}

#[test]
fn includes_beside_the_file_are_read_and_a_loop_ends() {
    let scratch = Scratch::new();
    scratch.file("size.h", "#ifndef SIZE_H\n#define SIZE_H\n#define W(n) (n * 400)\n#endif\n");
    let panel = format!(
        "#include \"../size.h\"\n#include \"lcd.dtsi\"\n/ {{ t: panel-timing {{ {} }}; }};",
        timing("W(2)")
    );
    scratch.file("parts/lcd.dtsi", panel);
    let text =
        "#include <dt-bindings/gpio.h>\n/include/ \"parts/lcd.dtsi\"\n&t { vactive = <600>; };";
    let mode = run(&["mode", &scratch.file("board.dts", text), "--json"]).exits(0).report();
    assert_eq!([&mode["h_active"], &mode["v_active"], &mode["line"]], [800, 600, 3]);
    assert!(mode["included_file"].as_str().unwrap().ends_with("lcd.dtsi"));

    run(&["mode", &scratch.file("lone.dts", "#include \"gone.dtsi\"")]).refuses(&["gone.dtsi"]);
    scratch.file("parts/loop.h", "#include \"../parts/loop.h\"");
    run(&["mode", &scratch.file("loop.dts", "#include \"parts/loop.h\"")]).refuses(&["itself"]);
}

#[test]
fn an_include_may_have_the_name_of_the_file_that_was_given() {
    let scratch = Scratch::new();
    scratch.file("common/lcd.dtsi", format!("/ {{ panel-timing {{ {} }}; }};", timing("800")));
    scratch.file("lcd.dtsi", "#include \"lcd.dtsi\"\n#include \"common/lcd.dtsi\"");
    command().current_dir(scratch.path("")).args(["mode", "lcd.dtsi"]).assert().success();
}

#[test]
fn a_compiled_tree_and_a_folder_give_what_source_gives() {
    let cells = [
        ("clock-frequency", 33_300_000u32),
        ("hactive", 800),
        ("hfront-porch", 210),
        ("hsync-len", 20),
        ("hback-porch", 26),
        ("vactive", 480),
        ("vfront-porch", 22),
        ("vsync-len", 10),
        ("vback-porch", 13),
        ("vsync-active", 1),
    ];
    let scratch = Scratch::new();
    let (mut structure, mut strings) =
        (vec![1, 0, 1, u32::from_be_bytes(*b"lcd\0")], String::new());
    for (name, value) in cells {
        scratch.file(&format!("tree/lcd/{name}"), value.to_be_bytes());
        structure.extend([3, 4, strings.len() as u32, value]);
        strings += &format!("{name}\0");
    }
    structure.extend([2, 2, 9]);
    let header = [0xD00D_FEED, 0, 16, 16 + 4 * structure.len() as u32];
    let words = header.iter().chain(&structure).flat_map(|word| word.to_be_bytes());
    let blob: Vec<_> = words.chain(strings.bytes()).collect();
    scratch.file("tree/lcd/compatible", "acme,lcd\0simple-panel\0");

    let written = |input: &str| run(&["mode", input, "--as", "modeline"]).exits(0).stdout;
    assert_eq!(written(&scratch.file("blob", &blob)), written(&timing("800")));
    assert_eq!(written(&scratch.path("tree#simple-panel")), written(&timing("800")));
    for length in [7, 40, blob.len() - 1] {
        run_with(&["mode", "-"], &blob[..length]).refuses(&["cut short"]);
    }
}

#[test]
fn an_overlays_overrides_are_no_timing() {
    let overlay = "t: panel-timing { T(800) }; __overrides__ { hactive = <&t>, \"hactive:0\"; };";
    assert_eq!(widths(overlay), Ok(vec![800]));
}

#[test]
fn a_node_without_a_clock_or_with_an_odd_polarity_is_read_with_a_warning() {
    let node = timing("800").replace("33300000", "0").replace("active = <1>", "active = <3>");
    let shown = run(&["mode", &node, "--json"]).exits(0);
    assert!(shown.stderr.contains("no pixel clock") && shown.stderr.contains("vsync-active is 3"));
    let mode = shown.report();
    assert!(mode["pixel_clock_khz"].is_null() && mode["v_sync_positive"] == true);
    run(&["mode", &node, "--as", "drm"]).refuses(&["--clock"]);
    assert!(run(&["mode", &node, "--as", "drm", "--clock", "33.3"]).stdout.contains("= 33300,"));
    assert!(run(&["timing-check", "--mode", &node]).stderr.contains("no pixel clock"));
    run(&["mode", &timing("800").replace("33300000", "33")]).refuses(&["33 Hz", "its unit"]);
    run(&["encode", "--mode", &node]).refuses(&["pixel clock"]);
}

#[test]
fn all_lists_the_modes_in_the_files_order_and_goes_on_past_a_bad_one() {
    let [a, b, c] = ["1", "WIDTH", "3"].map(timing);
    let tree = format!(
        "display-timings {{ native-mode = <&c>; a {{ {a} }}; b {{ {b} }}; c: c {{ {c} }}; }};"
    );
    let listed = run_with(&["mode", "-", "--all", "--json"], &tree).exits(2);
    assert_eq!(column(&serde_json::from_str(&listed.stdout).unwrap(), "name"), ["a", "c"]);
    assert!(listed.stderr.contains("line 3: hactive: WIDTH"), "{}", listed.stderr);
    insta::assert_snapshot!(run_with(&["mode", "-", "--all"], &tree).stdout);
    assert_eq!(run_with(&["mode", "--json", "--", "-#3"], &tree).exits(0).report()["name"], "c");
}

#[test]
fn ovt_and_hdmi_vics_are_modes() {
    assert_eq!("hdmi-vic:1".parse().ok(), timing::vic(95));
    assert_eq!("OVT:3840x1080@60".parse::<Mode>().unwrap().pixel_clock_khz, 268_800);
    run(&["mode", "hdmi-vic:5"]).refuses(&["1 to 4"]);
    run(&["mode", "ovt:3840x1080@59.94"]).refuses(&["whole rates"]);
}

#[test]
#[ignore = "needs dtc"]
fn dtc_takes_the_node_and_gives_it_back() {
    let scratch = Scratch::new();
    let node = run(&["mode", "vic:5", "--as", "dts"]).exits(0).stdout;
    let board = scratch.file("board.dts", format!("/dts-v1/;\n/ {{ panel {{ {node} }}; }};"));
    let blob = scratch.path("board.dtb");
    assert!(Command::new("dtc").args([&board, "-o", &blob]).status().unwrap().success());
    let source = Command::new("dtc").args(["-I", "dtb", "-O", "dts", &blob]).output().unwrap();
    let read = from_device_tree(&String::from_utf8(source.stdout).unwrap()).unwrap();
    assert_eq!(panelscope::document::modes(blob.as_ref()).unwrap(), [read[0].mode]);
    assert_eq!(Some(read[0].mode), timing::vic(5));
}

proptest! {
    #[test]
    fn a_mangled_device_tree_gives_timings_or_an_error(
        cut in 0..400usize,
        junk in r##"([{};<>()&/*"#=:\\é\n ]|#if |#define A |A|0x|99999){0,12}"##,
    ) {
        let mut source = format!("/ {{ display-timings {{ a: t {{ {} }}; }}; }};", timing("800"));
        source.insert_str(cut % source.len(), &junk);
        match from_device_tree(&source) {
            Ok(nodes) => prop_assert!(!nodes.is_empty()),
            Err(error) => prop_assert!(!error.to_string().is_empty()),
        }
    }
}
