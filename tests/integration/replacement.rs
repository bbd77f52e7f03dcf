//! `diff` of two panels.

use serde_json::json;

use crate::support::*;

const EDP: &str = "B116XTN02.3-3A";

fn diff(old: &str, new: &str, options: &[&str]) -> Run {
    run(&[&["diff", &format!("panel:{old}"), &format!("panel:{new}")], options].concat())
}

#[test]
fn an_lvds_cable_is_a_hazard_to_the_touch_panel() {
    let report = diff("B140XW02-V4", "B156XTK01.0", &["--json"]).exits(1).report();
    let hazard = |pin| {
        let finding = entry(&report["findings"], "path", &format!("connector.pins.{pin}"));
        assert!(finding["rule"] == "pin-hazard" && finding["severity"] == "error");
        finding["message"].as_str().unwrap().to_owned()
    };
    assert_eq!(
        hazard(38),
        "pins 38 to 40: the old cable carries backlight supply (7 to 21 V) where the new panel has \
         touch signal (rated 3.6 V)"
    );
    assert!(hazard(2).ends_with("logic supply (3.3 V) where the new panel has ground"));
    for (old, new) in [("B133XW01-V7", "B156XTK01.0"), ("B156XTK01.0", "B140XW02-V4")] {
        let table = diff(old, new, &["--ignore", "connector"]).exits(1).stdout;
        assert!(table.trim_start().starts_with("Verdict  HAZARD"), "{table}");
    }
}

#[test]
fn there_is_no_hazard_where_the_plug_does_not_fit_or_the_pins_agree() {
    let verdict = |old, new| diff(old, new, &["--json"]).report()["replacement"].clone();
    assert_eq!(verdict("B140XW02-V4", EDP), "no");
    assert_eq!(verdict("B140XW02-V4", "B133XW01-V7"), "maybe");
    assert_eq!(diff(EDP, EDP, &["--json"]).exits(0).report()["replacement"], "yes");
}

#[test]
fn two_revisions_of_one_model_differ() {
    let report = diff("B116XTN02.3-296KC", EDP, &["--json"]).exits(1).report();
    let sides = |path, key: &str| {
        let change = entry(&report["changes"], "path", path);
        json!([change["old"].pointer(key), change["new"].pointer(key)])
    };
    assert_eq!(sides("mechanical.outline_width_mm", "/typ"), json!([278, 268]));
    assert_eq!(sides("backlight.pwm_frequency_hz", "/max"), json!([2000, 10000]));
    assert_eq!(sides("optical.surface", ""), json!(["anti_glare", "glare"]));
    assert_eq!(sides("connector.part", ""), json!(["SMT MSK24036P8", "I-PEX 20455-030E-12"]));
    for pin in ["connector.pins.3", "connector.pins.4"] {
        assert_eq!(sides(pin, "")[1], "NC (not connected)");
    }
    let paths = column(&report["changes"], "path");
    assert!(paths.iter().all(|path| path != "model" && path != "base.product_code"));
    assert!(paths.iter().any(|path| path == "base.input.interface"));
}

#[test]
fn each_obstacle_has_its_rule_and_verdict() {
    let logic =
        "voltage_v = { min = 3, typ = 3.3, max = 3.6 }\nabsolute_v = { min = -0.3, max = 4 }";
    let edits = [
        ("weight_g = { max = 210 }", "", None, "yes"),
        ("\"glare\"", "\"anti_glare\"", Some("replacement-look"), "yes"),
        ("\"self_test\"", "\"not_connected\"", Some("pin-unused"), "yes"),
        ("\"not_connected\"", "\"signal\"", Some("pin-uncertain"), "maybe"),
        ("\"Lane0_N\"", "\"Lane0_P\"", Some("pin-uncertain"), "maybe"),
        ("\"hot_plug\"", "\"backlight_pwm\"", Some("pin-mismatch"), "no"),
        ("\"logic_supply\"", "\"backlight_supply\"", Some("pin-hazard"), "hazard"),
        (logic, "voltage_v.typ = 1.8\nabsolute_v.max = 2.5", Some("pin-hazard"), "hazard"),
        (logic, "voltage_v.typ = 5", Some("replacement-limits-disjoint"), "no"),
        (
            "030T-11\"\nplug_family = \"I-PEX",
            "\"\nplug_family = \"JAE",
            Some("plug-mismatch"),
            "no",
        ),
        ("lanes = 1", "lanes = 2", Some("replacement-interface"), "no"),
        ("max = 10000", "max = 2000", Some("replacement-limits-narrower"), "maybe"),
        ("{ min = 500 }", "{ min = 900 }", Some("replacement-limits-narrower"), "maybe"),
        ("max = 200 }", "max = 300 }", Some("replacement-limits-narrower"), "maybe"),
        ("below_percent = 5", "below_percent = 9", Some("replacement-limits-narrower"), "maybe"),
        ("max = 242", "max = 400", Some("replacement-power-draw"), "maybe"),
        ("max = 80", "max = 75", Some("replacement-timing"), "maybe"),
        ("h_active = 1366", "h_active = 1400", Some("replacement-resolution"), "maybe"),
        ("{ max = 3 }", "{ max = 3.2 }", Some("replacement-size"), "maybe"),
        ("thickness_mm = { max = 3 }", "", Some("not-compared"), "maybe"),
    ];
    for (from, to, rule, verdict) in edits {
        let new = edited_panel(EDP, &[(from, to)]);
        let run = run_with(&["diff", "panel:B116XTN02.3-3A", "-", "--json"], new).exits(1);
        assert_eq!(run.rules().first().map(String::as_str), rule, "{to}");
        assert_eq!(run.report()["replacement"], verdict, "{to}");
    }
}

#[test]
fn a_bit_order_is_the_same_under_another_name() {
    let panel = |mapping: &str| {
        let file =
            format!("name = 'P'\ninterface = {{ type = 'lvds', data_mapping = '{mapping}' }}");
        panelscope::panel::Panel::from_toml(&file).unwrap()
    };
    for (old, new, differs) in [
        ("vesa-24", "SPWG 24", false),
        ("jeida-18", "vesa-18", false),
        ("jeida-24", "vesa-24", true),
    ] {
        let findings = panelscope::diff::panels(&panel(old), &panel(new), &[]).unwrap().findings;
        assert_eq!(findings.iter().any(|it| it.rule == "replacement-interface"), differs, "{new}");
    }
}

#[test]
fn a_panel_that_states_nothing_is_no_proven_replacement() {
    let scratch = Scratch::new();
    let run = run(&["diff", "panel:B116XTN02.3-3A", &scratch.file("bare", "name = 'P'"), "--json"]);
    assert_eq!(run.rules(), ["not-compared"]);
    assert_eq!(entry(&run.exits(1).report()["changes"], "path", "edid_hex")["new"], json!(null));
}

/// A module with bare LEDs, whose pins are these names and roles.
fn module(pins: &[(&str, &str)], led_ma: u32) -> String {
    let pin = |((name, role), number)| {
        format!("{{ number = {number}, name = '{name}', role = '{role}' }},")
    };
    let pins: String = pins.iter().copied().zip(1..).map(pin).collect();
    format!("name = 'M'\nbacklight.led_current_ma.typ = {led_ma}\nconnector.pins = [{pins}]\n")
}

#[test]
fn bare_leds_and_bias_supplies_have_their_hazards() {
    let [anode, cathode, gate_on] =
        [("A", "led_anode"), ("K", "led_cathode"), ("VGH", "bias_supply")];
    let scratch = Scratch::new();
    let old = scratch.file("old", module(&[anode, cathode, gate_on], 40));
    for (pins, led_ma, rule, verdict) in [
        ([cathode, anode, gate_on], 40, "pin-hazard", "hazard"),
        ([anode, ("GND", "ground"), gate_on], 40, "pin-hazard", "hazard"),
        ([anode, cathode, ("VGL", "bias_supply")], 40, "pin-hazard", "hazard"),
        ([anode, cathode, ("VON", "bias_supply")], 40, "not-compared", "maybe"),
        ([anode, cathode, ("X", "unknown")], 40, "pin-unknown", "maybe"),
        ([anode, cathode, gate_on], 20, "replacement-backlight", "no"),
        ([anode, cathode, gate_on], 60, "replacement-led-drive", "maybe"),
    ] {
        let run = run_with(&["diff", &old, "-", "--json"], module(&pins, led_ma)).exits(1);
        assert_eq!(
            (&*run.rules()[0], &run.report()["replacement"]),
            (rule, &json!(verdict)),
            "{pins:?}"
        );
    }
}

#[test]
fn nothing_unreviewed_or_unknown_is_a_yes_even_beside_itself() {
    let scratch = Scratch::new();
    for edit in [("\"self_test\"", "\"unknown\""), ("name =", "needs_review = true\nname =")] {
        let file = scratch.file("panel", edited_panel(EDP, &[edit]));
        assert_eq!(
            run(&["diff", &file, &file, "--json"]).exits(0).report()["replacement"],
            "maybe"
        );
    }
}

#[test]
fn datasheets_are_compared_as_panels_on_request_or_for_want_of_an_edid() {
    let sheet = "examples/datasheet.txt";
    let by_edid = run(&["diff", sheet, sheet, "--json"]).exits(0);
    assert!(by_edid.report()["replacement"].is_null() && by_edid.stdout.contains("--panels"));
    assert_eq!(run(&["diff", "--panels", sheet, sheet, "--json"]).report()["replacement"], "maybe");
    let without_edid = run_with(&["diff", sheet, "-", "--json"], module(&[], 20)).exits(1);
    assert!(without_edid.report()["replacement"].is_string());
}

#[test]
#[ignore = "needs the reference data"]
fn the_sheets_alone_show_the_hazard_and_the_wrong_blue() {
    let [old, new] =
        ["B140XW02-V4", "B156XTK01.0"].map(|name| reference(&format!("datasheets/{name}.txt")));
    let report = run(&["diff", "--panels", &old, &new, "--json"]).exits(1).report();
    assert_eq!(entry(&report["findings"], "path", "connector.pins.38")["rule"], "pin-hazard");
    let findings = &run(&["check", &old, "--json"]).report()["findings"];
    assert_eq!(
        entry(findings, "path", "base.chromaticity.blue_y")["rule"],
        "datasheet-chromaticity"
    );
}

#[test]
fn one_side_of_the_resolution_is_enough_to_differ() {
    let scratch = Scratch::new();
    let old = scratch.file("old", "name = 'A'\n[timing]\nv_active = 272");
    let new = scratch.file("new", "name = 'B'\n[timing]\nh_active = 320\nv_active = 240");
    let table = run(&["diff", "--panels", &old, &new]).exits(1).stdout;
    assert!(table.contains("320x240 pixels against ?x272"), "{table}");
}
