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
fn a_mode_is_checked_against_the_datasheet() {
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
    assert!(run.stdout.contains("no datasheet limits were checked"), "{}", run.stdout);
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

fn messages(run: &Run) -> String {
    column(&run.report()["findings"], "message").join("\n")
}

#[test]
fn a_panel_with_no_limit_for_what_was_asked_is_refused() {
    let check = |panel: &str, options: &[&str]| {
        run_with(&[&["timing-check", "--panel", "-"], options].concat(), panel)
    };
    let typical_only = "name = 'P'\n[timing]\nrefresh_hz.typ = 60";
    check(typical_only, &["--mode", "vic:16"]).refuses(&["P has no limit"]);
    check(typical_only, &["--mode", "vic:16", "--link", "lvds:2"]).refuses(&["P has no limit"]);
    let with_limit = "name = 'P'\n[timing]\nrefresh_hz.max = 60";
    check(with_limit, &["--pwm", "200"]).refuses(&["P has no limit"]);
    check(with_limit, &["--pwm", "200", "--mode", "vic:16"]).exits(0);
}

#[test]
fn every_format_says_what_was_not_judged() {
    for format in ["table", "json", "junit", "github"] {
        let run = run(&["timing-check", "panel:B156XTK01.0", "--format", format]).exits(0);
        assert!(run.stdout.contains("refresh, link, as no limit is stated"), "{}", run.stdout);
    }
}

#[test]
fn strict_fails_an_import_that_is_not_reviewed() {
    let unreviewed = edited_panel("B156XTK01.0", &[("\nname =", "\nneeds_review = true\nname =")]);
    run(&["timing-check", "panel:B156XTK01.0", "--strict"]).exits(0);
    run_with(&["timing-check"], &unreviewed).exits(0);
    let strict = run_with(&["timing-check", "--strict"], &unreviewed).exits(1);
    assert!(strict.stdout.contains("FAIL under --strict"), "{}", strict.stdout);
    let found = run_with(&["check", "--strict", "--json"], &unreviewed).report();
    assert_eq!(entry(&found["findings"], "rule", "panel-not-reviewed")["severity"], "warning");
}

#[test]
fn a_dump_from_another_panel_is_a_warning() {
    let other = ["timing-check", "panel:B133XW01-V7", "--json", "--panel", "B156XTK01.0"];
    assert_eq!(run(&other).exits(0).rules(), ["datasheet-identity"]);
    assert_eq!(run(&[&other[..], &["--strict"]].concat()).exits(1).report()["passed"], false);
    let against = |name: &str| {
        let panel = format!("name = '{name}'\n[timing]\nh_active = 1366");
        run_with(&[&other[..4], &["-"]].concat(), panel).exits(0).rules()
    };
    assert_eq!(against("LP156WH4"), ["datasheet-identity"]);
    assert!(against("auo b133xw01").is_empty() && against("my panel 2").is_empty());
}

#[test]
fn a_clock_in_the_wrong_unit_is_named() {
    let check = |mhz| {
        let mode = format!("{mhz} 1024 1124 1224 1324 600 610 620 630");
        messages(&run(&["timing-check", "--json", "--mode", &mode]).exits(1))
    };
    for (mhz, mistake) in [("50000", "too high"), ("0.05", "too low")] {
        assert!(check(mhz).contains(mistake) && check(mhz).contains("50 MHz gives 59.94"));
    }
}

#[test]
fn a_mode_that_the_edid_lists_is_no_error() {
    let up_to_50_hz = b"\0\0\0\xFD\0\x28\x32\x1E\x50\x10\x01\n      ";
    let base = patched(sound_edid(), &[(0x0A, &[0]), (0x48, up_to_50_hz)]);
    let bytes = with_extensions(base, &[&[2, 3, 6, 0, 0x41, 16]]);
    let check = |mode| run_with(&["timing-check", "-", "--json", "--mode", mode], &bytes);
    assert_eq!(check("vic:16").exits(0).rules(), ["range-excludes-own-mode"]);
    check("148.352 1920 2008 2052 2200 1080 1084 1089 1125").exits(0);
    check("vic:4").exits(1);
}

#[test]
fn linux_drops_a_tiny_timing() {
    let check = |mode| run(&["timing-check", "--json", "--mode", mode]).exits(0).rules();
    assert_eq!(check("1 128 138 148 158 63 70 72 80"), ["timing-too-small"]);
    assert!(check("1 128 138 148 158 64 70 72 80").is_empty());
}

#[test]
fn hdmi_above_340_mhz_needs_a_forum_block() {
    let check = |blocks: &[u8], link: &[&str]| {
        let cta = [&[2, 3, 4 + blocks.len() as u8, 0], blocks].concat();
        let bytes = with_extensions(patched(sound_edid(), &[(0x0A, &[0])]), &[&cta]);
        run_with(&[&["timing-check", "-", "--json", "--mode", "vic:97"], link].concat(), bytes)
    };
    let (hdmi, forum) = ([0x65, 3, 0x0C, 0, 0x10, 0], [0x67, 0xD8, 0x5D, 0xC4, 1, 120, 0x80, 0]);
    assert_eq!(check(&hdmi, &[]).exits(0).rules(), ["hdmi-forum-block-needed"]);
    let too_slow = messages(&check(&hdmi, &["--link", "hdmi:600"]).exits(1));
    assert!(too_slow.contains("Forum block") && !too_slow.contains("hdmi:600 or"), "{too_slow}");
    assert!(
        check(&[&hdmi[..], &forum].concat(), &["--link", "hdmi:600"]).exits(0).rules().is_empty()
    );
}

#[test]
fn a_sheet_without_an_edid_judges_a_mode_by_its_panel() {
    let check = |mode| run(&["timing-check", "examples/panel.toml", "--json", "--mode", mode]);
    assert_eq!(check("vic:16").exits(0).report()["panel"], "EXAMPLE-215");
    check("vic:4").exits(1);
    run(&["timing-check", "examples/panel.toml"]).refuses(&["no EDID"]);
}

#[test]
fn a_clock_far_above_the_typical_one_is_a_warning_where_there_is_no_maximum() {
    let check = |panel, mhz| {
        let mode = format!("{mhz} 1366 1404 1426 1606 768 771 777 808");
        run(&["timing-check", "--panel", panel, "--mode", &mode, "--strict", "--json"])
    };
    assert_eq!(check("B140XW02-V4", 300).exits(1).rules(), ["timing-far-above-typical"]);
    assert!(check("B140XW02-V4", 80).exits(0).rules().is_empty());
    assert_eq!(check("B133XW01-V7", 300).exits(1).rules(), ["timing-outside-limits"]);

    let fit = run(&["fit", "--panel", "B140XW02-V4", "--refresh", "240", "--as", "modeline"]);
    assert!(fit.exits(0).remarks().contains("pixel_clock far above the typical one"));
}

#[test]
fn no_row_says_fail_under_a_pass() {
    let board = r#"/ { panel { compatible = "panel-lvds"; width-mm = <100>; }; };"#;
    let table =
        run_with(&["timing-check", "--panel", "B140XW02-V4", "--board", "-"], board).exits(0);
    assert!(table.stdout.contains("  warn") && !table.stdout.contains("fail"), "{}", table.stdout);
}
