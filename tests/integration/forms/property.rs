//! Arbitrary EDIDs, laid out in arbitrary ways, read back.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;

const PREFIXES: [&str; 9] = [
    "",
    "\t\t",
    "> > ",
    "// ",
    "+",
    "[   22.580318] <3>",
    "[ 6.614] (II) modeset(0): \t",
    "Dec 22 21:33:35 face kernel: [00] BAD  ",
    "12-22 10:11:12.123  512  530 D hwc : ",
];
const SEPARATORS: [&str; 8] = [" ", "  ", "\t", ",", ", ", ";", ":", "-"];
const SPELLINGS: [fn(u8) -> String; 4] = [
    |byte| format!("{byte:02x}"),
    |byte| format!("{byte:02X}"),
    |byte| format!("{byte:#04x}"),
    |byte| byte.to_string(),
];
const OFFSETS: [fn(usize) -> String; 4] = [
    |_| String::new(),
    |at| format!("{at:08x}  "),
    |at| format!("{at:07o} "),
    |at| format!("+{at:04X} | "),
];

#[derive(Debug)]
struct Layout {
    prefix: &'static str,
    offset: fn(usize) -> String,
    spelling: fn(u8) -> String,
    separator: &'static str,
    width: usize,
    has_text_column: bool,
    line_end: &'static str,
}

prop_compose! {
    fn layouts()(
        prefix in select(&PREFIXES[..]),
        offset in select(&OFFSETS[..]),
        spelling in select(&SPELLINGS[..]),
        separator in select(&SEPARATORS[..]),
        width in 8..=64usize,
        has_text_column: bool,
        line_end in select(&["\n", "\r\n", "\r"][..]),
    ) -> Layout {
        Layout { prefix, offset, spelling, separator, width, has_text_column, line_end }
    }
}

prop_compose! {
    fn edids()(base in vec(any::<u8>(), 128), extensions in vec(vec(any::<u8>(), 127), 0..3)) -> Vec<u8> {
        let base = patched(base, &[(0, &sound_edid()[..8]), (18, &[1, 4])]);
        // Revision 1 of CTA-861 cannot override the number of blocks.
        let blocks: Vec<_> = extensions.iter().map(|rest| [&[0x02, 1], &rest[..]].concat()).collect();
        with_extensions(base, &blocks.iter().map(Vec::as_slice).collect::<Vec<_>>())
    }
}

impl Layout {
    fn write(&self, edid: &[u8]) -> String {
        let table = rows(edid, self.width, |at, row| {
            let text = if self.has_text_column { format!("  |{}|", shown(row)) } else { "".into() };
            let data = spelt(row, self.separator, self.spelling);
            format!("{}{}{data}{text}", self.prefix, (self.offset)(at))
        });
        format!("On 02 Feb, 10 panels gave:\n{table}Thanks, 42\n").replace('\n', self.line_end)
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(0xED1D),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_layout_reads_back(edid in edids(), layout in layouts()) {
        assert_each_reads_as(&edid, &[layout.write(&edid)]);
    }

    #[test]
    fn mangled_text_gives_whole_blocks_or_an_error(
        edid in edids(),
        layout in layouts(),
        edits in vec((any::<prop::sample::Index>(), select(&b"0fX?*\n\\<>/ :,\"\xC3\0"[..])), 1..40),
    ) {
        let mut text = layout.write(&edid).into_bytes();
        edits.iter().for_each(|(at, byte)| *at.get_mut(&mut text) = *byte);
        for dump in dump::find(&text).unwrap_or_default() {
            prop_assert!(dump.edid_bytes().len().is_multiple_of(128));
            prop_assert!(dump.unread.iter().all(|offset| dump.edid_bytes()[*offset] == 0));
        }
    }
}
