//! Whatever a CTA-861 block holds, it comes back and can be judged.

use panelscope::{check, dump};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// The tag of each kind of data block, and the bytes that its payload starts with.
#[rustfmt::skip]
const KINDS: &[(u8, &str)] = &[
    (0, ""), (1, ""), (2, ""), (3, ""), (4, ""), (5, ""), (6, ""), (7, ""),
    (3, "030c00"), (3, "030c00 1000 00 00 20"), (3, "030c00 1000 00 00 20 40 06"),
    (3, "030c00 1000 00 00 20 20 04"), (3, "d85dc4"), (3, "1a0000"), (3, "4b0400"), (3, "fa1000"),
    (3, "5c12ca"), (3, "fbbb1a"), (7, "00"), (7, "01"), (7, "01 8b8490"), (7, "01 46d000"),
    (7, "01 46d000 20"), (7, "01 46d000 40"), (7, "02"), (7, "05"), (7, "06"), (7, "07"),
    (7, "07 03"), (7, "08"), (7, "0d"), (7, "0e"), (7, "0f"), (7, "11"), (7, "11 46d000"),
    (7, "12"), (7, "13"), (7, "14"), (7, "20"), (7, "21"), (7, "22"), (7, "23"), (7, "2a"),
    (7, "78"), (7, "79"), (7, "7a"),
];
const MAX_PAYLOAD_BYTES: usize = 31;

fn bytes(length: impl Into<prop::collection::SizeRange>) -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![5 => any::<u8>(), 2 => Just(0), 1 => 0..=8u8, 1 => 0xF7..=0xFFu8];
    prop::collection::vec(byte, length)
}

fn data_block() -> impl Strategy<Value = Vec<u8>> {
    let rest = prop_oneof![bytes(0..10), bytes(0..=MAX_PAYLOAD_BYTES), bytes(MAX_PAYLOAD_BYTES)];
    (prop::sample::select(KINDS), rest).prop_map(|((tag, start), rest)| {
        let mut payload = [unhex(start), rest].concat();
        payload.truncate(MAX_PAYLOAD_BYTES);
        [vec![tag << 5 | payload.len() as u8], payload].concat()
    })
}

fn survives(extension: &[u8]) {
    let bytes = with_extensions(sound_edid(), &[extension]);
    both_ways(&bytes);
    let edid = Edid::parse(&bytes).unwrap();
    assert_eq!(edid.summary().extensions, ["CTA-861 extension"]);
    let findings = check::inspect(&dump::find(&bytes).unwrap()[0], &edid, None);
    assert!(findings.iter().all(|finding| finding.offset.is_some()), "{findings:?}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_bytes_survive(revision in 0..=4u8, offset in 0..=130u8, rest in bytes(124)) {
        survives(&[&[0x02, revision, offset], &rest[..]].concat());
    }

    #[test]
    fn any_payload_survives_under_each_known_tag(flags: u8, blocks in prop::collection::vec(data_block(), 3)) {
        survives(&cta_block(flags, &blocks.concat()));
    }

    #[test]
    fn any_display_descriptor_survives_at_any_offset(offset in 4..110usize, tag in 0xF7..=0xFFu8, rest in bytes(14)) {
        survives(&[cta_block(FLAGS, &vec![0; offset - 4]), vec![0, 0, 0, tag], rest].concat());
    }
}
