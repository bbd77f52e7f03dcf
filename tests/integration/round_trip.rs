//! Properties that hold for any bytes at all.

use panelscope::diff;
use panelscope::edid::Edid;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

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

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_block_survives_decode_json_and_encode(bytes in base_block()) {
        let edid = Edid::parse(&bytes).unwrap();
        let _ = edid.summary();
        let encoded = Edid::encode(&serde_json::from_str(&edid.description().to_string()).unwrap()).unwrap();
        prop_assert_eq!(encoded.edid.bytes(), bytes);
        prop_assert_eq!(encoded.roundings, []);
    }

    #[test]
    fn one_flipped_bit_is_never_the_same(bytes in base_block(), offset in 0..127usize, bit in 0..8u8) {
        let flipped = bytes[offset] ^ (1u8 << bit);
        let [old, new] = [bytes[offset], flipped].map(|byte| Edid::parse(&patched(bytes.clone(), &[(offset, &[byte])])).unwrap());
        prop_assert!(!diff::edids(&old, &new, &[]).unwrap().same);
    }
}
