//! The mechanism on a made-up block that has every kind of variable length.

use serde_json::json;

use super::*;

choice! {
    pub enum Entry {
        /// Flags
        Flags(Flags) = "flags" if tag_bits(0, 7, 5, 1),
        /// Raw
        Raw(Unread) = "raw" if UNTAGGED,
    }
}

record! {
    pub struct Entries {
        /// Entries
        entries: Vec<Slot<Entry>> = sized_next(byte(0), list(sized(bits(0, 4, 0).plus(1), slot()))),
    }

    pub struct Flags {
        /// Flag
        flag: bool = bit(1, 7),
        /// Delay
        delay_ms: Option<u8> = flagged(bit(1, 6), next(byte(0))),
        /// Codes
        codes: Vec<u8> = counted(bits(1, 1, 0), byte(0)),
        /// Later addition
        addition: Option<u8> = next(optional(byte(0))),
    }

    pub struct Unread {
        /// Tag
        tag: u8 = bits(0, 7, 5),
        /// Data
        data_hex: Bytes = Rest,
    }
}

#[track_caller]
fn assert_both_ways(bytes: &[u8], entries: Json) {
    let mut block = [0; BLOCK_BYTES];
    block[..bytes.len()].copy_from_slice(bytes);
    let described = Entries::read(&mut Reader::new(&block, 0)).unwrap().to_json();
    assert_eq!(described["entries"], entries);

    let mut writer = Writer::new();
    Entries::from_json(&described, None).unwrap().write(&mut writer).unwrap();
    assert_eq!(writer.block(), &block);
}

#[test]
fn lengths_counts_and_presence_flags_are_computed() {
    assert_both_ways(
        &[6, 0x25, 0xC2, 9, 1, 2, 3],
        json!([{"type": "flags", "flag": true, "delay_ms": 9, "codes": [1, 2], "addition": 3}]),
    );
}

#[test]
fn what_no_field_explains_is_kept() {
    let entry = json!({"type": "flags", "flag": false, "codes": [], "addition": 3, "trailing_hex": "00", "reserved_hex": "0010"});
    assert_both_ways(&[4, 0x23, 0x10, 3, 0], json!([entry]));
}

#[test]
fn an_entry_that_is_too_short_stays_raw_and_the_list_goes_on() {
    assert_both_ways(
        &[3, 0x21, 0x03, 0x40],
        json!([{"type": "raw", "tag": 1, "data_hex": "03"}, {"type": "raw", "tag": 2}]),
    );
}
