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
