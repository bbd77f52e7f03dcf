//! Logs of many units, from which no read may drop out.

use super::*;

fn noise() -> Vec<u8> {
    (0..128u8).map(|byte| byte.wrapping_mul(37) ^ 0x5B).collect()
}

/// The bytes that the text has of each unit.
fn units(text: &str) -> Vec<Vec<u8>> {
    found(text).iter().map(|dump| dump.image()[..dump.held_length()].to_vec()).collect()
}

#[test]
fn every_line_of_a_lot_is_a_unit() {
    let edid = sound_edid();
    let reads = [
        vec![0xFF; 128],
        edid.clone(),
        vec![0xFF; 40],
        edid[..12].to_vec(),
        vec![0; 256],
        noise(),
        edid[..70].to_vec(),
        vec![0; 128],
        edid.clone(),
    ];
    let lines: [fn(usize, &[u8]) -> String; 4] = [
        |unit, bytes| format!("unit{unit}\t{}\n", hex::encode(bytes)),
        |unit, bytes| format!("2024-03-01 10:0{unit},SN7X{unit}K,\"{}\"\n", hex::encode(bytes)),
        |unit, bytes| format!("unit {unit}: {}\n", pairs(bytes)),
        |_, bytes| format!("{}\n", hex::encode(bytes)),
    ];
    for line in lines {
        let log: String = reads.iter().enumerate().map(|(unit, bytes)| line(unit, bytes)).collect();
        assert_eq!(units(&log), reads, "{log}");
    }
}

#[test]
fn a_dead_unit_is_found_in_any_spelling() {
    let reads = [sound_edid(), vec![0xFF; 128], vec![0; 128], sound_edid()];
    let layouts: [fn(usize, &[u8]) -> String; 5] = [
        |unit, bytes| format!("unit{unit} {bytes:?}\n"),
        |_, bytes| format!("b'{}'\n", bytes.escape_ascii()),
        |unit, bytes| format!("== unit {unit} ==\n{}", rows(bytes, 16, |_, row| pairs(row))),
        |unit, bytes| rows(bytes, 16, |_, row| format!("unit{unit}: {}", pairs(row))),
        |unit, bytes| format!("unit{unit} {}\n", BASE64_STANDARD.encode(bytes)),
    ];
    for layout in layouts {
        let log: String =
            reads.iter().enumerate().map(|(unit, bytes)| layout(unit, bytes)).collect();
        assert_eq!(units(&log), reads, "{log}");
        run_with(&["check"], log).exits(1);
    }
}

#[test]
fn a_unit_that_reads_noise_is_found_in_any_spelling() {
    let reads = [sound_edid(), noise(), sound_edid()];
    let layouts: [fn(usize, &[u8]) -> String; 3] = [
        |unit, bytes| format!("unit{unit} {bytes:?}\n"),
        |unit, bytes| format!("unit {unit}: b'{}'\n", bytes.escape_ascii()),
        |unit, bytes| format!("Q{unit}X7\n{}", rows(bytes, 16, |_, row| pairs(row))),
    ];
    for layout in layouts {
        let log: String =
            reads.iter().enumerate().map(|(unit, bytes)| layout(unit, bytes)).collect();
        assert_eq!(units(&log), reads, "{log}");
    }
}

#[test]
fn a_dead_unit_that_hexdump_squeezes_to_one_row_is_found() {
    let sound = rows(&sound_edid(), 16, |at, row| format!("{at:08x}  {}", pairs(row)));
    let dead = format!("00000000  {}\n*\n", pairs(&[0xFF; 16]));
    let log = format!("slot 1\n{sound}00000080\nslot 2\n{dead}00000080\n");
    assert_eq!(units(&log), [sound_edid(), vec![0xFF; 128]], "{log}");
    let table = run_with(&["verify-checksum"], log).exits(1).stdout;
    assert!(table.contains("Length  128 bytes in the dump"), "{table}");
}

#[test]
fn a_blank_block_after_a_line_of_only_the_prefix_is_padding() {
    let line = |time: usize, text: &str| format!("[ 4.{time}] (--) GPU(0): {text}\n");
    let block = |bytes: &[u8]| String::from_iter(bytes.chunks(16).map(|it| line(1, &pairs(it))));
    let log = line(1, "Raw EDID:") + &block(&sound_edid()) + &line(2, "") + &block(&[0; 128]);
    assert_eq!(units(&log), [[sound_edid(), vec![0; 128]].concat()], "{log}");
}

#[test]
fn other_bytes_in_a_log_are_no_unit() {
    let dump =
        |prefix: &str, bytes: &[u8]| rows(bytes, 16, |_, row| format!("{prefix}{}", pairs(row)));
    for log in [
        dump("[1.5] drm: ", &sound_edid()) + &dump("[1.6] wlan: ", &[0; 128]),
        format!("Block 0:\n{}Block 1:\n{}", dump("", &sound_edid()), dump("", &[0xFF; 128])),
        format!("unit1 {}\nkey {}\n", hex::encode(sound_edid()), hex::encode(noise())),
    ] {
        assert_eq!(units(&log), [sound_edid()], "{log}");
    }
}
