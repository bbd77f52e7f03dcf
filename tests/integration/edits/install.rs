//! Getting an edited EDID to where it is used.

use std::fs;

use panelscope::dump::Form;

use super::{built, edid_of, edit, television};
use crate::support::*;

const KEY: &str = r"HKEY_LOCAL_MACHINE\SYSTEM\CurrentControlSet\Enum\DISPLAY";
const SERIAL: [&str; 2] = ["--set", "base.serial_number=7"];

fn with_serial() -> Vec<u8> {
    patched(sound_edid(), &[(0x0C, &[7])])
}

#[test]
fn a_registry_file_is_for_one_instance_and_reads_back() {
    let to_reg =
        |flags: &[&str]| run_with(&[&["encode", "--to", "reg"], flags].concat(), television());
    let file = to_reg(&["--instance", r"DISPLAY\LNX0001\4&1a&0&UID1"]).exits(0).stdout;
    assert!(file.starts_with("Windows Registry Editor Version 5.00\r\n"));
    let key = format!(r"[{KEY}\LNX0001\4&1a&0&UID1\Device Parameters\EDID_OVERRIDE]");
    assert!(
        file.contains(&format!("{key}\r\n\"0\"=hex:00,ff,")) && file.contains("\"1\"=hex:02,03,")
    );
    assert_eq!(edid_of(edit(file.as_bytes(), &[])).bytes(), television());
    to_reg(&[]).refuses(&["--instance"]);
    to_reg(&["--instance", "DISPLAY\\A\\1\n[HKEY"]).refuses(&["device instance path"]);
}

#[test]
fn a_registry_dump_gives_the_instance() {
    let scratch = Scratch::new();
    let entry = |path: &str, bytes| {
        let value = hex::encode_upper(bytes);
        format!("\n{KEY}\\{path}\\Device Parameters\n    EDID    REG_BINARY    {value}\n")
    };
    let (first, second) =
        (entry(r"AUO235C\4&1&UID1", sound_edid()), entry(r"LNX0001\5&2&UID2", television()));
    let one = scratch.file("one", &first);
    let both = scratch.file("both", first + &second);
    for (input, instance) in
        [(one, "UID1"), (format!("{both}#1"), "UID1"), (format!("{both}#2"), "UID2")]
    {
        let file = run(&["encode", &input, "--to", "reg"]).exits(0).stdout;
        assert!(file.contains(&format!(r"{instance}\Device Parameters")), "{input}: {file}");
    }
}

#[test]
fn a_plist_bears_the_ids_that_macos_goes_by() {
    let run = run_with(&["encode", "--to", "plist"], sound_edid()).exits(0);
    assert!(run.stdout.contains("<key>DisplayVendorID</key>\n\t<integer>1711<"));
    assert!(run.stdout.contains("<key>DisplayProductID</key>\n\t<integer>9052<"));
    assert!(run.stderr.contains("Overrides/DisplayVendorID-6af/DisplayProductID-235c"));
}

/// The run, and the file that it wrote.
fn in_image(image: &[u8], choice: &str, flags: &[&str]) -> (Run, Option<Vec<u8>>) {
    let scratch = Scratch::new();
    let (input, output) = (scratch.file("image", image) + choice, scratch.path("out"));
    let run = run(&[&["encode", &input, "--in-image", "-o", &output], flags].concat());
    (run, fs::read(output).ok())
}

#[test]
fn only_the_edid_changes_in_its_image() {
    let image =
        |edid: Vec<u8>| [vec![0x5A; 0x1_0005], television(), vec![9; 3], edid, vec![1, 2]].concat();
    assert!(in_image(&image(sound_edid()), "#2", &SERIAL).1 == Some(image(with_serial())));
    for spell in [str::to_uppercase, str::to_lowercase] {
        let records = |edid| {
            let text = String::from_utf8(Form::IntelHex.write(&image(edid))).unwrap();
            spell(&text).replace('\n', "\r\n").into_bytes()
        };
        assert!(in_image(&records(sound_edid()), "#2", &SERIAL).1 == Some(records(with_serial())));
    }
}

#[test]
fn an_edid_grows_only_into_erased_bytes() {
    let image = |after: &[u8]| [&[9; 300], &sound_edid()[..], after, &[4]].concat();
    let longer = edid_of(edit(&sound_edid(), &["--add", "audio"]));
    let written = in_image(&image(&[0xFF; 128]), "", &["--add", "audio"]).1;
    assert_eq!(written, Some([&[9; 300], longer.bytes(), &[4]].concat()));
    for after in [&[0xFF; 127][..], &[0; 128]] {
        let (run, written) = in_image(&image(after), "", &["--add", "audio"]);
        run.refuses(&["has 256 bytes", "room for"]);
        assert_eq!(written, None);
    }
    in_image(&Form::Hex.write(&sound_edid()), "", &SERIAL).0.refuses(&["this is hex"]);
}

/// The steps of docs/override.md. QEMU's driver makes its list of modes only once, at boot.
const LINUX_STEPS: &str = r#"set -e
connector=/sys/class/drm/card0-Virtual-1
override=/sys/kernel/debug/dri/0/Virtual-1/edid_override
shows() { echo detect > $connector/status; cmp -s $connector/edid $1; }
shows edited.bin
echo "Linux prefers $(head -1 $connector/modes)"
cat original.bin > $override
shows original.bin
printf reset > $override
if shows original.bin; then exit 1; fi
"#;

#[test]
#[ignore = "needs the reference data and QEMU"]
fn linux_takes_an_override_and_gives_it_up() {
    let scratch = Scratch::new();
    let original = built(&["--mode", "vic:16", "--mode", "vic:4", "--add", "hdr,audio"]);
    let edited = edid_of(edit(original.bytes(), &["--prefer", "1280x720"]));
    let files = [
        scratch.file("steps", LINUX_STEPS),
        scratch.file("original.bin", original.bytes()),
        scratch.file("edited.bin", edited.bytes()),
    ];
    let output = in_linux(&files, "edid_firmware=Virtual-1:edited.bin");
    assert!(output.status.success(), "{output:?}");
    assert_eq!(String::from_utf8_lossy(&output.stdout).trim(), "Linux prefers 1280x720");
}
