//! `timing-check` of modes.

use crate::support::*;

#[test]
fn the_296kc_as_printed_cannot_be_driven() {
    let report = run(&["timing-check", "panel:B116XTN02.3-296KC", "--json"]).exits(1).report();
    assert_eq!(report["findings"][0]["rule"], "porch-negative");
    assert_eq!(report["findings"][0]["offset"], 0x41);
    insta::assert_snapshot!(run(&["timing-check", "panel:B116XTN02.3-296KC"]).stdout);
}

#[test]
fn a_mode_is_held_against_the_datasheet() {
    let check = |mode| run(&["timing-check", "--panel", "b133xw01 v7", "--mode", mode, "--json"]);
    assert!(check("69.3 1366 1414 1446 1456 768 771 777 793").exits(0).rules().is_empty());
    assert_eq!(
        check("69.3 1366 1414 1446 1456 768 771 774 778").exits(1).rules(),
        ["timing-outside-limits"]
    );
    assert_eq!(
        check("69.3 1366 1366 1446 1456 768 771 777 793").exits(0).rules(),
        ["timing-part-zero"]
    );
    assert_eq!(check("69.3 1366 1414 1414 1456 768 771 777 793").exits(0).rules(), ["sync-zero"]);
    assert_eq!(
        check("69.3 1366 1414 1400 1456 768 771 777 793").exits(1).rules(),
        ["mode-malformed"]
    );
}

#[test]
fn range_limits_warn_of_own_modes_and_fail_given_ones() {
    let up_to_50_hz = b"\0\0\0\xFD\0\x28\x32\x1E\x50\x10\x01\n      ";
    let bytes = patched(sound_edid(), &[(0x0A, &[0]), (0x48, up_to_50_hz)]);
    let own = run_with(&["timing-check", "--json"], &bytes).exits(0);
    assert_eq!(own.rules(), ["range-excludes-own-mode"]);
    let given = run_with(&["timing-check", "-", "--mode", "vic:16", "--json"], &bytes).exits(1);
    assert_eq!(given.rules(), ["mode-outside-range"]);
}

#[test]
fn an_unknown_display_is_said_to_have_no_limits() {
    let run = run_with(&["timing-check"], patched(sound_edid(), &[(0x0A, &[0])])).exits(0);
    assert!(run.stdout.contains("no datasheet limits were applied"), "{}", run.stdout);
}

#[test]
#[ignore = "needs the reference data"]
fn each_shipped_unit_passes_against_its_own_panel() {
    let check = |name: &str| {
        run(&["timing-check", &reference(&format!("field-dumps/{name}.bin")), "--json"])
            .exits(0)
            .report()
    };
    for panel in panelscope::panel::Panel::catalogue() {
        assert_eq!(check(&panel.name)["panel"], panel.name);
    }
    assert!(check("B116XAN02.3")["panel"].is_null());
}

#[test]
fn a_table_for_one_channel_holds_porches_and_refresh_too() {
    let check =
        |mode| run(&["timing-check", "--panel", "examples/panel.toml", "--mode", mode, "--json"]);
    let only_message = |mode| {
        let messages = column(&check(mode).exits(1).report()["findings"], "message");
        assert_eq!(messages.len(), 1, "{messages:?}");
        messages.concat()
    };
    check("vic:16").exits(0);
    assert!(
        only_message("148.5 1920 1930 1974 2200 1080 1084 1089 1125")
            .contains("h_front is 10 px, 6 below")
    );
    assert!(
        only_message("148.5 1920 2008 2052 2200 1080 1084 1089 1090").contains("v_total is 1090")
    );
    assert!(
        only_message("121 1920 2008 2052 2200 1080 1084 1089 1125").contains("clock of 123.75 MHz")
    );
}
