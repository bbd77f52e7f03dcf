//! Descriptions and panel files mean all that they say, and files are written with care.

use crate::support::*;

fn toml_description(bytes: &[u8]) -> String {
    run_with(&["decode", "--format", "toml"], bytes).exits(0).stdout
}

#[test]
fn a_mistake_does_not_fall_back_on_the_hex_beside_it() {
    let old = hex::encode(sound_edid());
    let toml = format!("# was {old}\n{}", toml_description(&sound_edid()));
    let json = format!("// was {old}\n{:#}", description(&sound_edid()));
    let panel = format!("name = 'P'\nedid_hex = '{old}'\n[backlight]\nkind = 'led'");
    for (text, from, to) in [
        (&toml, "gamma =", "gama ="),
        (&toml, "[base]", "[bsae]"),
        (&toml, "gamma =", "gamma"),
        (&json, "product_code", "product"),
        (&panel, "name", "model_name"),
        (&panel, "edid_hex", "edid"),
    ] {
        run_with(&["check"], text.replacen(from, to, 1)).exits(2);
    }
    run_with(&["check"], format!("naem = 'P'\nedid_hex = '{old}'")).refuses(&["naem"]);
    run_with(&["check"], format!("edid_hex = '{old}'\nprint(edid_hex)")).exits(0);
}

#[test]
fn what_json_says_in_vain_is_reported() {
    let twice = format!("{:#}", description(&sound_edid())).replacen(
        "\"base\": {\n",
        "\"base\": {\n\"gamma\": 1.8,\n",
        1,
    );
    let finding =
        entry(&run_with(&["check", "--json"], twice).report()["findings"], "rule", "not-applied");
    assert_eq!(finding["line"], 3);
    assert!(finding["message"].as_str().unwrap().starts_with("base.gamma"));

    let shown = run(&["panel", "show", "B116XTN02.3-3A", "--json"]).stdout;
    assert!(run_with(&["check", "--json"], shown).rules().contains(&"not-applied".into()));
}

#[test]
fn a_finding_has_the_line_of_its_key() {
    let bytes = printed_edid("B116XTN02.3-296KC");
    let damaged = [&sound_edid()[..127], &[0]].concat();
    let scratch = Scratch::new();
    for (command, text, key) in [
        ("check", toml_description(&bytes), "v_sync ="),
        ("timing-check", toml_description(&bytes), "v_sync ="),
        ("check", format!("\n[\n{:#}]", description(&bytes)), "\"v_sync\":"),
        ("check", edited_panel("B116XTN02.3-296KC", &[]), "edid_hex ="),
        ("verify-checksum", toml_description(&damaged), "wrong_checksum ="),
    ] {
        let line = 1 + text.lines().position(|line| line.trim().starts_with(key)).unwrap();
        let printed = run(&[command, &scratch.file("unit", &text), "--format", "github"]).stdout;
        assert!(printed.lines().next().unwrap().contains(&format!(",line={line},")), "{printed}");
    }
}

#[test]
fn control_codes_are_escaped_and_read_back() {
    let bytes = patched(sound_edid(), &[(0x71, b"\x9B\\\"\x7F\x85")]);
    let is_inert = |text: &str| !text.contains(|it: char| it.is_control() && it != '\n');
    for format in ["toml", "json", "jsonl"] {
        let text = run_with(&["decode", "--format", format], &bytes).exits(0).stdout;
        assert!(is_inert(&text), "{text}");
        assert_eq!(
            run_with(&["encode", "--to", "hex-line"], text).stdout.trim(),
            hex::encode(&bytes)
        );
    }
    let scratch = Scratch::new();
    let file =
        scratch.file("file", "schema = 1 # \u{9b}\nname = 'a\u{9b}\\'\nnotes = ['\u{202e}']");
    for (command, format) in [("panel", "toml"), ("panel", "json"), ("source", "toml")] {
        let text = run(&[command, "show", &file, "--format", format]).exits(0).stdout;
        assert!(text.is_ascii() && text.contains("a\\u009b\\\\"), "{text}");
    }
}

#[test]
fn a_second_copy_in_an_image_is_named_or_replaced() {
    let scratch = Scratch::new();
    let banks = |first: &[u8], second: &[u8]| [&[9; 64], first, &[5; 320], second].concat();
    let (old, new) = (sound_edid(), patched(sound_edid(), &[(0x0C, &[7])]));
    let (image, out) = (scratch.file("image", banks(&old, &old)), scratch.path("out"));
    let edit = ["encode", &image, "--in-image", "--set", "base.serial_number=7", "-o", &out];
    assert!(run(&edit).exits(0).remarks().contains("old EDID at 0x200"));
    assert_eq!(std::fs::read(&out).unwrap(), banks(&new, &old));
    run(&[&edit[..], &["--all-copies"]].concat()).exits(0);
    assert_eq!(std::fs::read(&out).unwrap(), banks(&new, &new));
}

#[test]
#[cfg(target_os = "linux")]
fn a_rewritten_file_keeps_owner_and_mode_and_a_failed_write_leaves_nothing() {
    use std::fs;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};

    let scratch = Scratch::new();
    let page = scratch.file("page", "old");
    let limited = format!(
        "ulimit -f 1; exec '{}' report panel:B140XW02-V4 -o '{page}'",
        env!("CARGO_BIN_EXE_panelscope")
    );
    assert_cmd::Command::new("sh").args(["-c", &limited]).assert().code(2);
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 1);
    assert_eq!(fs::read(&page).unwrap(), b"old");

    fs::set_permissions(&page, fs::Permissions::from_mode(0o640)).unwrap();
    // Only root can give the file to someone else.
    let _ = chown(&page, Some(1234), Some(5678));
    let state = || fs::metadata(&page).map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
    let before = state();
    run(&["encode", "panel:B140XW02-V4", "-o", &page]).exits(0);
    assert_eq!((state(), fs::read(&page).unwrap().len()), (before, 128));
}

#[test]
fn a_limit_after_a_markdown_fence_counts() {
    let scratch = Scratch::new();
    for (flag, table) in [("--source", "limits"), ("--panel", "timing")] {
        let text = format!(
            "Here, x = y:\n```\nschema = 1\nname = 'x'\n[{table}]\n```\npixel_clock_mhz.max = 99"
        );
        run(&["timing-check", "--mode", "vic:16", flag, &scratch.file("file", text)]).exits(1);
    }
}
