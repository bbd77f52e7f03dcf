//! What is known of the five built-in panels, and EDIDs checked against them.

use panelscope::edid::Edid;
use panelscope::panel::{InterfaceKind, Panel};

use crate::support::*;

/// "rule path" of each finding against the datasheet.
fn disagreements(edid: &[u8], panel: &str) -> Vec<String> {
    let findings = &run_with(&["check", "--panel", panel, "--json"], edid).report()["findings"];
    let all = column(findings, "rule").into_iter().zip(findings.as_array().unwrap());
    all.filter(|(rule, _)| rule.starts_with("datasheet-"))
        .map(|(rule, finding)| format!("{rule} {}", finding["path"].as_str().unwrap()))
        .collect()
}

#[test]
fn each_panel_has_its_interface_pins_and_timings() {
    use InterfaceKind::{Edp, Lvds};
    let panels: [(_, _, _, &[&str]); 5] = [
        ("B116XTN02.3-296KC", Edp, 30, &["76.3 1592 798 60.059", "76.3 1991 798 48.023"]),
        ("B116XTN02.3-3A", Edp, 30, &["76.3 1592 798 60.059"]),
        ("B140XW02-V4", Lvds, 40, &["69.3 1436 803 60.098"; 2]),
        ("B156XTK01.0", Edp, 40, &["77 1572 816 60.027", "77 1606 998 48.041"]),
        ("B133XW01-V7", Lvds, 40, &["69.3 1456 793 60.020"]),
    ];
    for (name, kind, pins, timings) in panels {
        let panel = Panel::named(name).unwrap();
        assert_eq!((panel.interface.kind, panel.connector.pins.len()), (Some(kind), pins));
        assert_eq!(
            (panel.interface.lanes.map(u8::from), panel.optical.bits_per_color),
            (Some(1), Some(6))
        );
        assert_eq!((panel.timing.h_active, panel.timing.v_active), (Some(1366), Some(768)));
        let modes = Edid::parse(&printed_edid(name)).unwrap().modes();
        let spelt = modes.iter().map(|listed| listed.mode).map(|mode| {
            let hz = mode.refresh_hz().unwrap();
            format!("{} {} {} {hz:.3}", mode.pixel_clock_mhz(), mode.h.total(), mode.v_total())
        });
        assert_eq!(spelt.collect::<Vec<_>>(), timings, "{name}");
        run(&["verify-checksum", &format!("panel:{name}")]).exits(0);
        run(&["timing-check", &format!("panel:{name}")]).exits(name.ends_with("296KC").into());
    }
}

#[test]
fn a_48_hz_timing_is_unspecified_on_refresh_and_meets_the_other_limits() {
    for name in ["B116XTN02.3-296KC", "B156XTK01.0"] {
        let edid = patched(printed_edid(name), &[(0x41, &[0]), (0x53, &[0])]);
        let report = run_with(&["timing-check", "--json"], edid).exits(0).report();
        let checks = report["checks"].as_array().unwrap().iter();
        let open = checks.filter(|check| check["subject"] == "DTD 2" && check["verdict"] != "pass");
        assert_eq!(column(&open.cloned().collect(), "parameter"), ["refresh", "link"], "{name}");
    }
}

#[test]
fn the_printed_edids_disagree_with_their_own_sheets() {
    let colors =
        ["red_x", "blue_y"].map(|name| format!("datasheet-chromaticity base.chromaticity.{name}"));
    let found = |name| disagreements(&printed_edid(name), name);
    assert_eq!(found("B116XTN02.3-296KC"), ["datasheet-interface base.input.interface"]);
    assert_eq!(found("B140XW02-V4"), colors);
    assert_eq!(found("B133XW01-V7"), colors);
    assert!(found("B116XTN02.3-3A").is_empty() && found("B156XTK01.0").is_empty());
}

#[test]
fn each_disagreement_has_its_rule() {
    let edits: [(usize, u8, &str); 7] = [
        (0x38, 0x50, "resolution base.descriptors[0].h_active"),
        (0x15, 30, "size base.screen.width_cm"),
        (0x43, 0x95, "size base.descriptors[0].width_mm"),
        (0x14, 0xA5, "depth base.input.bits_per_color"),
        (0x14, 0x92, "interface base.input.interface"),
        (0x14, 0x00, "interface base.input"),
        (0x21, 0x60, "chromaticity base.chromaticity.white_x"),
    ];
    for (offset, byte, expected) in edits {
        let edid = patched(sound_edid(), &[(offset, &[byte])]);
        assert_eq!(disagreements(&edid, "B116XTN02.3-3A"), [format!("datasheet-{expected}")]);
    }
}

#[test]
fn primaries_that_are_tbd_are_unspecified() {
    let report = run(&["panel", "show", "B116XTN02.3-3A", "--json"]).exits(0).report();
    assert_eq!(
        column(&report["checks"], "verdict"),
        [&["unspecified"; 6][..], &["pass"; 2]].concat()
    );
    assert!(report["optical"]["red_x"]["typ"].is_null());
}

#[test]
fn the_sheets_contradict_themselves() {
    let phrases = [
        ("B140XW02-V4", "1606 x 808 x 60 Hz is 77.86 MHz"),
        ("B140XW02-V4", "blue_y is 0.6, 0.415 above the maximum of 0.185"),
        ("B140XW02-V4", "red_x is 0.62, 0.01 above the maximum of 0.61"),
        ("B133XW01-V7", "min is 780, but active and blanking give 768 + 8 = 776"),
        ("B133XW01-V7", "typ is 794, but active and blanking give 768 + 25 = 793"),
        ("B133XW01-V7", "red_x is 0.59, 0.004 below the minimum of 0.594"),
        ("B133XW01-V7", "blue_y is 0.135, 0.051 above the maximum of 0.084"),
        ("B116XTN02.3-296KC", "back porch is -75 lines: a front porch of 51 and a sync of 54"),
        ("B116XTN02.3-296KC", "1 lane, but the connector has pins for 2"),
    ];
    for (name, phrase) in phrases {
        let shown = run(&["panel", "show", name, "--json"]).exits(0).stdout;
        assert!(shown.contains(phrase), "{name}: {phrase}");
    }
    for name in ["B116XTN02.3-3A", "B156XTK01.0", "examples/panel.toml"] {
        assert!(run(&["panel", "show", name, "--json"]).rules().is_empty(), "{name}");
    }
}

#[test]
fn dells_descriptors_are_spelt_out() {
    let descriptors = |name| description(&printed_edid(name))["base"]["descriptors"].clone();
    let part = &descriptors("B116XTN02.3-296KC")[2];
    assert!(part["part_number"] == "296KC" && part["supplier_part_number"] == "B116XTN");
    let report = run(&["check", "panel:B116XTN02.3-296KC", "--json"]).report();
    assert!(report["findings"].as_array().unwrap().iter().all(|finding| finding["offset"] != 0x64));
    let report = run(&["decode", "panel:B140XW02-V4", "--bytes", "--json"]).report();
    for (offset, ending) in [(0x79, "channels"), (0x79, "rtc"), (0x7A, "self_test")] {
        let is_it = |row: &&serde_json::Value| row["path"].as_str().unwrap().ends_with(ending);
        let row = report["bytes"].as_array().unwrap().iter().find(is_it).unwrap();
        assert_eq!(row["offsets"], serde_json::json!([offset]));
    }
}

#[test]
#[ignore = "needs the reference data"]
fn shipped_units_carry_the_printed_edid_except_the_296kc() {
    for Panel { name, .. } in Panel::catalogue() {
        let path = reference(&format!("field-dumps/{name}.bin"));
        run(&["verify-checksum", &path]).exits(0);
        let (shipped, printed) = (std::fs::read(path).unwrap(), printed_edid(name));
        let differing: Vec<_> = (0..128).filter(|at| shipped[*at] != printed[*at]).collect();
        let expected: &[usize] =
            if name.ends_with("296KC") { &[0x41, 0x4B, 0x53, 0x7F] } else { &[] };
        assert_eq!(differing, expected, "{name}");
    }
}
