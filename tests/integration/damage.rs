//! Sound EDIDs, damaged in each way at any offset, get the name of that damage.

use std::fs;
use std::ops::Range;

use panelscope::check::{self, Finding};
use panelscope::edid::Edid;
use panelscope::{diff, dump};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::*;

const PANELS: [&str; 4] = ["B116XTN02.3-3A", "B133XW01-V7", "B140XW02-V4", "B156XTK01.0"];
/// A CTA-861 block with a video data block, an HDMI data block and two timings.
const CTA: &[u8] = b"\x02\x03\x0E\x81\x43\x90\x04\x03\x65\x03\x0C\0\x10\0\
    \x02\x3A\x80\x18\x71\x38\x2D\x40\x58\x2C\x45\0\x12\x2C\x21\0\0\x1E\
    \x01\x1D\0\x72\x51\xD0\x1E\x20\x6E\x28\x55\0\x12\x2C\x21\0\0\x1E";
/// From the end of the header to the last descriptor.
const BASE_BODY: Range<usize> = 0x08..0x68;
/// From the data blocks to the last timing.
const CTA_BODY: Range<usize> = 0x84..0xA0;

fn base_only() -> impl Strategy<Value = Vec<u8>> {
    (prop::sample::select(&PANELS[..]), 1..255u8)
        .prop_map(|(panel, serial)| patched(printed_edid(panel), &[(0x0C, &[serial, 0x12])]))
}

fn with_cta() -> impl Strategy<Value = Vec<u8>> {
    base_only().prop_map(|base| with_extensions(base, &[CTA]))
}

/// A sound EDID, and an offset in it with data behind.
fn edid_and_offset() -> impl Strategy<Value = (Vec<u8>, usize)> {
    prop_oneof![(base_only(), BASE_BODY), (with_cta(), BASE_BODY), (with_cta(), CTA_BODY)]
}

/// The errors in the first EDID of `bytes`, and the image if `--fix` would write one.
fn examine(bytes: &[u8]) -> (Vec<Finding>, Option<Vec<u8>>) {
    let dump = &dump::find(bytes).unwrap()[0];
    let mut findings = check::verify(dump, &Edid::parse(dump.edid_bytes()).unwrap()).findings;
    findings.retain(Finding::is_error);
    let repair = check::repair(dump);
    (findings, repair.unmended.is_empty().then_some(repair.image))
}

/// Asserts that `rule` alone fires and that a repair is refused, and gives the offset.
#[track_caller]
fn refused_as(rule: &str, bytes: &[u8]) -> usize {
    let (errors, repaired) = examine(bytes);
    assert!(errors.iter().map(|error| error.rule).eq([rule]), "{errors:#?}");
    assert_eq!(repaired, None);
    errors[0].offset.unwrap()
}

fn adds_up(bytes: &[u8]) -> bool {
    patched(bytes.to_vec(), &[]) == bytes
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_stale_checksum_is_rewritten((sound, offset) in edid_and_offset(), flip in 1..=255u8) {
        let (mut bytes, checksum) = (sound.clone(), offset | 127);
        bytes[checksum] ^= flip;
        let (errors, repaired) = examine(&bytes);
        let found: Vec<_> = errors.iter().map(|error| (error.rule, error.offset)).collect();
        prop_assert_eq!(found, [("checksum-wrong", Some(checksum))]);
        prop_assert_eq!(repaired, Some(sound));
    }

    #[test]
    fn an_edit_keeps_its_bytes(mut bytes in base_only(), offset in 0x0A..0x7Eusize, flip in 1..=255u8) {
        bytes[offset] ^= flip;
        prop_assert_eq!(examine(&bytes).1, Some(patched(bytes.clone(), &[])));
    }

    #[test]
    fn a_header_is_restored((sound, _) in edid_and_offset(), junk in prop::collection::vec(1..255u8, 1..=8)) {
        let bytes = [&junk, &sound[junk.len()..]].concat();
        let (errors, repaired) = examine(&bytes);
        prop_assert!(errors.iter().map(|error| error.rule).eq(["header-damaged"]), "{errors:?}");
        prop_assert_eq!(repaired, Some(sound));
    }

    #[test]
    fn added_bytes_are_a_slip(
        (sound, offset) in edid_and_offset(),
        junk in prop::collection::vec(0x80..255u8, 1..=4),
        keeps_length: bool,
    ) {
        let mut bytes = [&sound[..offset], &junk, &sound[offset..]].concat();
        bytes.truncate(if keeps_length { sound.len() } else { usize::MAX });
        prop_assert!(refused_as("bytes-shifted", &bytes) <= offset + 10);
    }

    #[test]
    fn lost_bytes_are_a_slip(
        (sound, offset) in edid_and_offset(),
        count in 1..=4usize,
        fill in prop::option::of(prop::sample::select(&[0x00, 0xFF][..])),
    ) {
        let mut bytes = [&sound[..offset], &sound[offset + count..]].concat();
        bytes.extend(fill.iter().flat_map(|fill| vec![*fill; count]));
        prop_assume!(fill.is_none() || !adds_up(&bytes));
        prop_assert!(refused_as("bytes-shifted", &bytes) <= offset + 10);
    }

    #[test]
    fn diff_shows_a_slip_as_one_change((sound, offset) in edid_and_offset(), extra: u8) {
        let slipped = [&sound[..offset], &[extra], &sound[offset..sound.len() - 1]].concat();
        let [sound, slipped] = [sound, slipped].map(|bytes| Edid::parse(&bytes).unwrap());
        let added = diff::edids(&sound, &slipped, &[]).unwrap().changes;
        let removed = diff::edids(&slipped, &sound, &[]).unwrap().changes;
        prop_assert_eq!((added.len(), removed.len()), (1, 1));
        prop_assert_eq!(&added[0].new, &format!("{extra:02x}"));
        prop_assert_eq!(&removed[0].old, &added[0].new);
    }

    #[test]
    fn a_run_of_ff_is_erased((mut bytes, offset) in edid_and_offset(), length in 7..160usize) {
        let end = (offset + length).min((offset | 127) + 1);
        bytes[offset..end].fill(0xFF);
        prop_assume!(!adds_up(&bytes));
        prop_assert!(offset - refused_as("bytes-erased", &bytes) <= 1);
    }

    #[test]
    fn a_read_that_ends_in_zeros_is_erased((mut bytes, offset) in edid_and_offset()) {
        bytes[offset..=offset | 127].fill(0);
        // Zeros from the last data block or the end of a timing on look like a block with less in it.
        prop_assume!(!adds_up(&bytes) && matches!(offset, 0..=0x88 | 0x91..0x9A));
        prop_assert!(refused_as("bytes-erased", &bytes) <= offset);
    }

    #[test]
    fn a_short_dump_lacks_a_block(bytes in with_cta(), length in 32..256usize) {
        let offset = if length == 128 { 126 } else { length };
        prop_assert_eq!(refused_as("block-missing", &bytes[..length]), offset);
    }

    #[test]
    fn a_pattern_is_a_failed_read(mut bytes in with_cta(), period in 1..=32usize, block in 0..2usize) {
        let start = block * 128;
        for offset in period..128 {
            bytes[start + offset] = bytes[start + offset % period];
        }
        prop_assert_eq!(refused_as("read-failed", &bytes[..start + 128]), start);
    }
}

#[test]
fn blocks_in_the_wrong_place_are_named() {
    let sound = with_extensions(sound_edid(), &[CTA, &[0x99], &[0x98]]);
    let blocks: Vec<_> = sound.chunks(128).collect();
    let read = |order: &[usize]| {
        order.iter().flat_map(|block| blocks[*block].to_vec()).collect::<Vec<_>>()
    };
    assert_eq!(refused_as("block-repeated", &read(&[0, 0, 0, 0])), 128);
    assert_eq!(refused_as("block-repeated", &read(&[0, 1, 0, 1])), 256);
    assert_eq!(refused_as("block-repeated", &read(&[0, 1, 1, 3])), 256);
    assert_eq!(refused_as("read-failed", &read(&[1])), 0);
    let with_another = [blocks[0], &printed_edid("B133XW01-V7")].concat();
    assert_eq!(refused_as("block-missing", &with_another), 128);
}

#[test]
fn erased_bytes_are_found_even_if_the_checksum_still_fits() {
    assert_eq!(refused_as("bytes-erased", &patched(sound_edid(), &[(8, &[0xFF; 8])])), 8);
}

#[test]
fn an_erased_tail_is_found_even_if_it_sums_to_zero() {
    for (mut bytes, tail, blank) in
        [(with_extensions(sound_edid(), &[CTA]), 0xD0, 0xFF), (sound_edid(), 0x60, 0)]
    {
        bytes[tail..].fill(blank);
        let block = tail / 128 * 128;
        bytes[block + 0x0C] =
            bytes[block..].iter().fold(bytes[block + 0x0C], |sum, byte| sum.wrapping_sub(*byte));
        assert!(adds_up(&bytes));
        assert_eq!(refused_as("bytes-erased", &bytes), tail);
    }
}

#[test]
fn a_slip_inside_the_header_is_never_repaired() {
    // One serial number in 256 makes the slipped block add up.
    for serial in 0..=255 {
        let sound = with_extensions(patched(sound_edid(), &[(0x0C, &[serial])]), &[CTA]);
        refused_as("bytes-shifted", &[&sound[..2], &[3], &sound[2..]].concat());
    }
}

#[test]
fn a_byte_added_anywhere_in_a_cta_block_is_a_slip() {
    let sound = with_extensions(sound_edid(), &[CTA]);
    for offset in 0x82..0xFF {
        refused_as("bytes-shifted", &[&sound[..offset], &[0xEA], &sound[offset..0xFF]].concat());
    }
}

#[test]
fn a_checksum_left_at_zero_or_an_edit_in_the_padding_is_no_slip() {
    for (offset, value) in [(0xFF, 0), (0xFC, 0x55), (0xC0, 0x55)] {
        let mut bytes = with_extensions(sound_edid(), &[CTA]);
        bytes[offset] = value;
        assert_eq!(examine(&bytes).1, Some(patched(bytes, &[])));
    }
}

#[test]
fn a_binary_that_was_copied_as_text_is_told_so() {
    let with_returns = |byte: u8| if byte == b'\n' { b"\r\n".to_vec() } else { vec![byte] };
    let bytes: Vec<_> = sound_edid().into_iter().flat_map(with_returns).collect();
    refused_as("bytes-shifted", &bytes);
    assert!(examine(&bytes).0[0].message.contains("copied as text"));
}

#[test]
fn check_gives_the_cause_and_not_what_follows_from_it() {
    let run = run(&["check", "examples/damaged/slipped.hex", "--json"]).exits(1);
    assert_eq!(run.rules(), ["bytes-shifted", "findings-withheld"]);
}

#[test]
fn what_an_erased_extension_now_says_is_only_noted() {
    let mut bytes = with_extensions(sound_edid(), &[CTA]);
    bytes[0x86..].fill(0xFF);
    let findings = run_with(&["check", "--json"], bytes).exits(1).report()["findings"].take();
    assert_eq!(column(&findings, "severity").iter().filter(|it| *it == "error").count(), 1);
    assert_eq!(entry(&findings, "rule", "vic-unknown")["severity"], "note");
}

#[test]
fn an_edit_that_moves_text_along_is_no_slip() {
    let named = |name: &[u8]| {
        Edid::parse(&patched(sound_edid(), &[(0x71, &[0; 13]), (0x71, name)])).unwrap()
    };
    let changes = diff::edids(&named(b"ABCDEFGH"), &named(b"XABCDEFGH"), &[]).unwrap().changes;
    assert_eq!(changes[0].path, "base.descriptors[3].text");
}

/// Whether the header, the length and every checksum are right, and no block is one byte throughout.
fn is_sound(bytes: &[u8]) -> bool {
    let dump = &dump::find(bytes).unwrap()[0];
    let is_blank = |block: &[u8]| block.iter().all(|byte| *byte == block[0]);
    let (declared, edid) = (dump.declared_length(), dump.edid_bytes());
    declared <= bytes.len() && adds_up(edid) && !edid.chunks(128).any(is_blank)
}

fn sound_corpus() -> Vec<Vec<u8>> {
    let corpus = fs::File::open(reference("corpus/dumps.tsv.gz")).unwrap();
    let table = std::process::Command::new("gzip").arg("-d").stdin(corpus).output().unwrap().stdout;
    let mut rows = str::from_utf8(&table).unwrap().lines().map(|line| line.split('\t'));
    let column = rows.next().unwrap().position(|name| name == "hex").unwrap();
    let dumps = rows.map(|mut row| hex::decode(row.nth(column).unwrap()).unwrap());
    dumps.filter(|bytes| is_sound(bytes)).collect()
}

#[test]
#[ignore = "needs the reference data, and gzip"]
fn few_slips_in_a_cta_block_are_repaired_and_few_edits_are_called_slips() {
    let with_cta = sound_corpus().into_iter().filter(|it| it[126] == 1 && it[128] == 2);
    let (mut count, mut repaired_slips, mut accused_edits) = (0, 0, 0);
    for (index, sound) in with_cta.step_by(20).enumerate() {
        let (offset, junk) = (128 + index % 127, (index * 89 % 255 + 1) as u8);
        let slipped = [&sound[..offset], &[junk], &sound[offset..255]].concat();
        let mut edited = sound[..256].to_vec();
        edited[offset] ^= junk;
        count += 1;
        repaired_slips += usize::from(examine(&slipped).1.is_some());
        accused_edits +=
            usize::from(examine(&edited).0.iter().any(|it| it.rule == "bytes-shifted"));
    }
    println!("of {count}: {repaired_slips} slips repaired, {accused_edits} edits called slips");
    assert!(count > 1000 && repaired_slips * 30 < count && accused_edits * 70 < count);
}

#[test]
#[ignore = "needs the reference data, and gzip"]
fn no_sound_edid_of_the_corpus_is_called_damaged() {
    let sound = sound_corpus();
    assert!(sound.len() > 69_000);
    // A DisplayID section has a checksum of its own, which `is_sound` does not test.
    let accused = sound.iter().flat_map(|bytes| examine(bytes).0);
    let accused: Vec<_> = accused.filter(|error| error.path.is_none()).collect();
    assert_eq!(accused, []);
}

#[test]
fn noise_after_a_sound_header_is_not_repaired() {
    let mut bytes = sound_edid();
    let noise = (0..).map(|index: u8| [0xA1, 0xFF, 0xA0, index][usize::from(index % 4)]);
    bytes[0x34..].iter_mut().zip(noise).for_each(|(byte, noise)| *byte = noise);
    refused_as("read-failed", &bytes);
}
