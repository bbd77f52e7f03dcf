//! `panel list`, `panel show`, and panel files.

use crate::support::*;

#[test]
fn the_catalogue_is_listed_and_shown() {
    insta::assert_snapshot!(run(&["panel", "list"]).exits(0).stdout);
    insta::assert_snapshot!(run(&["panel", "show", "B133XW01-V7"]).exits(0).stdout);
}

#[test]
fn a_panel_file_works_wherever_a_name_does() {
    let scratch = Scratch::new();
    let shown = run(&["panel", "show", "B156XTK01.0", "--format", "toml"]).stdout;
    let file = scratch.file("mine", shown.replace("B156XTK01.0", "Mine"));
    assert_eq!(run(&["timing-check", &file, "--json"]).exits(0).report()["panel"], "Mine");
    assert_eq!(
        run_with(&["timing-check", "--panel", &file, "--json"], sound_edid()).report()["panel"],
        "Mine"
    );
}

#[test]
fn a_mistake_in_a_panel_file_is_named_with_its_line() {
    let scratch = Scratch::new();
    let file = scratch.file("mine", "name = \"Mine\"\n[timing]\nh_totl = { min = 1 }\n");
    run(&["panel", "show", &file]).refuses(&["mine", "line 3", "h_totl"]);
}

#[test]
fn what_could_hide_a_fault_refuses() {
    let mistakes = [
        ("[supply]\nvoltage_v = { max = nan }", "give a number"),
        ("[optical]\nsurface = 'matt'", "anti_glare"),
        ("[interface]\nlanes = 0", "nonzero"),
        ("[connector]\npins = [{ number = 2, name = 'A', role = 'ground' }]", "where pin 1 should"),
        ("[power_sequence]\nsteps = [{ name = 'T1' }, { name = 't1' }]", "listed twice"),
    ];
    let scratch = Scratch::new();
    for (text, phrase) in mistakes {
        let file = scratch.file("mine", format!("name = 'Mine'\n{text}"));
        run(&["panel", "show", &file]).refuses(&["line 3", phrase]);
    }
}

#[test]
fn each_contradiction_is_found_at_its_key() {
    let edits = [
        ("max = 85", "max = 70", "timing.pixel_clock_mhz"),
        ("typ = 74 }", "typ = 70 }", "timing.h_back"),
        ("max = 400", "max = 300", "timing.v_total"),
        ("476.64", "460", "mechanical.active_width_mm"),
        ("min = 291.7, typ = 292.2,", "typ = 229.2,", "mechanical.active_height_mm"),
        ("max = 6 }", "max = 5 }", "supply.voltage_v"),
        (
            "steps = [",
            "sum_rule = { steps = ['T9'], above_ms = 1 }\nsteps = [",
            "power_sequence.sum_rule",
        ),
    ];
    let (scratch, example) = (Scratch::new(), include_str!("../../examples/panel.toml"));
    for (from, to, path) in edits {
        let file = scratch.file("mine", example.replace(from, to));
        let report = run(&["panel", "show", &file, "--json"]).exits(0).report();
        assert_eq!(column(&report["findings"], "path"), [path]);
    }
}

const EXPORTED: [&str; 6] = [
    "B116XTN02.3-296KC",
    "B116XTN02.3-3A",
    "B133XW01-V7",
    "B140XW02-V4",
    "B156XTK01.0",
    "examples/panel.toml",
];

fn export(panel: &str, form: &str) -> Run {
    run(&["panel", "export", panel, "--as", form])
}

#[test]
fn an_exported_node_passes_against_its_own_panel() {
    let scratch = Scratch::new();
    for panel in EXPORTED {
        let node = export(panel, "dts").exits(0).stdout;
        assert_eq!(node.contains("unsound"), panel.ends_with("296KC"), "{node}");
        let file = scratch.file("node", node);
        let run = run(&["timing-check", "--panel", panel, "--mode", &file, "--json"]).exits(0);
        assert!(run.rules().is_empty(), "{panel}");
    }
    export(&scratch.file("bare", "name = 'P'"), "dts").refuses(&["says too little"]);
}

#[test]
#[ignore = "needs dtc"]
fn an_exported_node_compiles_whatever_the_panel_is_called() {
    let scratch = Scratch::new();
    let odd = scratch.file("odd", edited_panel("B140XW02-V4", &[("B140XW02-V4", "*/ }\\n")]));
    for panel in EXPORTED.into_iter().chain([&*odd]) {
        let source = format!("/dts-v1/;\n/ {{\n{}}};\n", export(panel, "dts").exits(0).stdout);
        assert_cmd::Command::new("dtc")
            .args(["-I", "dts", "-O", "dtb"])
            .write_stdin(source)
            .assert()
            .success();
    }
}

#[test]
fn the_edp_delays_are_those_that_linux_has() {
    let source = export("B116XTN02.3-3A", "edp-delays").exits(0).stdout;
    let entry = r#"('A', 'U', 'O', 0x235c, &delay_200_500_e50, "B116XTN02.3")"#;
    for line in [".hpd_absent = 200,", ".enable = 50,", ".unprepare = 500,", entry] {
        assert!(source.contains(line), "{source}");
    }
    export("B140XW02-V4", "edp-delays").refuses(&["not eDP"]);
    let open = Scratch::new();
    let file = open.file("mine", edited_panel("B116XTN02.3-3A", &[("{ min = 500 }", "{}")]));
    export(&file, "edp-delays").refuses(&["minimum for T12"]);
}
