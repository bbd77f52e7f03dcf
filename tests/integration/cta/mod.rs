//! The CTA-861 extension, in both directions.

mod blocks;
mod frame;
mod properties;
mod reference;
mod stored;

use panelscope::edid::Edid;
use serde_json::Value as Json;

use crate::support::*;

/// Underscan, basic audio, both YCbCr encodings, and one native timing.
pub const FLAGS: u8 = 0xF1;

pub fn unhex(digits: &str) -> Vec<u8> {
    hex::decode(digits.replace(' ', "")).unwrap()
}

/// The start of a CTA-861 block of revision 3 with these data blocks.
pub fn cta_block(flags: u8, data_blocks: &[u8]) -> Vec<u8> {
    [&[0x02, 3, 4 + data_blocks.len() as u8, flags], data_blocks].concat()
}

/// A sound EDID whose one extension has these data blocks, given in hex.
fn edid_with(data_blocks: &str) -> Vec<u8> {
    with_extensions(sound_edid(), &[&cta_block(FLAGS, &unhex(data_blocks))])
}

/// The description of the first extension, which must encode back to `bytes`.
#[track_caller]
fn both_ways(bytes: &[u8]) -> Json {
    let described = description(bytes);
    let encoded = Edid::encode(&serde_json::from_str(&described.to_string()).unwrap()).unwrap();
    assert_eq!(hex::encode(encoded.edid.bytes()), hex::encode(bytes));
    assert_eq!(encoded.roundings, []);
    described["extensions"][0].clone()
}
