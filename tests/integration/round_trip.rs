//! Properties that hold for any bytes at all.

use panelscope::edid::Edid;
use panelscope::{check, diff, dump};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::displayid::{data_block, section};
use crate::support::*;

/// Random bytes seldom spell a tag, so half are drawn from the values that mean something.
fn telling_byte() -> impl Strategy<Value = u8> {
    prop_oneof![4 => any::<u8>(), 2 => Just(0), 1 => 0..=0x10u8, 1 => 0xF7..=0xFFu8]
}

fn base_block() -> impl Strategy<Value = Vec<u8>> {
    (prop::collection::vec(telling_byte(), 128), any::<[bool; 4]>()).prop_map(
        |(mut block, is_display)| {
            for (descriptor, _) in
                block[0x36..].chunks_mut(18).zip(is_display).filter(|(_, is)| *is)
            {
                descriptor[..2].fill(0);
            }
            block
        },
    )
}

fn bytes(length: impl Into<prop::collection::SizeRange>) -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(telling_byte(), length)
}

/// Any 128 bytes, mostly under the tags that are decoded.
fn extension_block() -> impl Strategy<Value = Vec<u8>> {
    let decoded = prop::sample::select(&[0x02, 0x10, 0x40, 0x50, 0x70, 0xF0][..]);
    (prop_oneof![4 => decoded, 1 => any::<u8>()], bytes(127))
        .prop_map(|(tag, rest)| [vec![tag], rest].concat())
}

/// A sound DisplayID section whose data blocks have any payload under each known tag.
fn displayid_block() -> impl Strategy<Value = Vec<u8>> {
    let tag = prop_oneof![5 => 0..=0x14u8, 4 => 0x20..=0x2Fu8, 1 => 0x7E..=0x81u8];
    let block = (tag, telling_byte(), bytes(0..38))
        .prop_map(|(tag, options, payload)| data_block(tag, options, &payload));
    (prop::sample::select(&[0x12, 0x20][..]), prop::collection::vec(block, 1..4))
        .prop_map(|(version, blocks)| section(version, 3, &blocks.concat()))
}

fn round_trips(edid: &Edid) -> Result<(), TestCaseError> {
    let _ = edid.summary();
    let description = serde_json::from_str(&edid.description().to_string()).unwrap();
    let encoded = Edid::encode(&description).unwrap();
    prop_assert_eq!(encoded.edid.bytes(), edid.bytes());
    prop_assert_eq!(encoded.roundings, []);
    Ok(())
}

/// Also runs the rules and the hiding of serial numbers, neither of which may fail.
fn survives(bytes: &[u8]) -> Result<(), TestCaseError> {
    for dump in dump::find(bytes).unwrap() {
        check::inspect(&dump, &Edid::parse(dump.edid_bytes()).unwrap(), None);
    }
    let edid = Edid::parse(bytes).unwrap();
    edid.without_serials().unwrap();
    round_trips(&edid)
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn any_block_survives_decode_json_and_encode(bytes in base_block()) {
        round_trips(&Edid::parse(&bytes).unwrap())?;
    }

    #[test]
    fn one_flipped_bit_is_never_the_same(bytes in base_block(), offset in 0..127usize, bit in 0..8u8) {
        let flipped = bytes[offset] ^ (1u8 << bit);
        let [old, new] = [bytes[offset], flipped].map(|byte| Edid::parse(&patched(bytes.clone(), &[(offset, &[byte])])).unwrap());
        prop_assert!(!diff::edids(&old, &new, &[]).unwrap().same);
    }
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn any_extension_survives(block in extension_block()) {
        survives(&[patched(sound_edid(), &[(126, &[1])]), block].concat())?;
    }

    #[test]
    fn any_displayid_payload_survives(block in displayid_block()) {
        survives(&with_extensions(sound_edid(), &[&block]))?;
    }
}

#[test]
fn every_tag_survives_in_256_blocks() {
    let block = |tag: u8| (0..128u8).map(|index| tag ^ index.wrapping_mul(37)).collect::<Vec<_>>();
    let blocks: Vec<_> = (1..=255).map(block).collect();
    let blocks: Vec<_> = blocks.iter().map(Vec::as_slice).collect();
    survives(&with_extensions(sound_edid(), &blocks)).unwrap();
}
