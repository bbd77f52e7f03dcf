//! Runs of bytes that were read from a text, and which of them make up an EDID.

use std::cmp::Reverse;
use std::ops::Range;

use super::context::{self, Context};
use crate::dump::likeness::{self, Likeness};
use crate::dump::{Cell, LaterWrites, Medium, zero_filled};
use crate::edid::framing::{BLOCK_BYTES, declared_length};

/// How much text may stand between a block and the next, if the next has a wrong checksum.
const MAX_GAP_BYTES: usize = 400;
/// How many bytes the stars, gaps, sizes and repetitions of one text may stand for, beyond a share
/// of those that it spells out. Without a limit, a few short lines could ask for any amount of memory.
pub(super) const MAX_IMPLIED_BYTES: usize = 1 << 20;
/// The length of SHA-512. Logs are full of hashes.
const MAX_HASH_BYTES: usize = 64;

/// How a passage spells its bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Spelling {
    /// As numbers in rows. Of two notations that read a text equally well, the lower `rank` wins.
    Rows {
        rank: usize,
        is_unmistakable: bool,
    },
    /// As a literal or as statements, read as their language does.
    Code,
    Records,
    Base64,
    StringLiteral,
    Reflowed,
}

/// A run of bytes that a text spells.
pub(super) struct Passage {
    pub spelling: Spelling,
    pub form: &'static str,
    /// Where it is in the text.
    pub span: Range<usize>,
    pub cells: Vec<Cell>,
    pub likeness: Likeness,
    pub medium: Medium,
    /// Where a row is that follows a `*`, if no offset says how much the star stands for.
    pub uncounted_star: Option<usize>,
    pub later_writes: LaterWrites,
}

impl Passage {
    /// A passage, unless the bytes can be no part of an EDID.
    pub fn new(
        spelling: Spelling,
        form: &'static str,
        span: Range<usize>,
        cells: Vec<Cell>,
    ) -> Option<Self> {
        let likeness = Likeness::of(&zero_filled(&cells));
        let medium = if spelling == Spelling::Code { Medium::SourceCode } else { Medium::Listing };
        let passage = Self {
            spelling,
            form,
            span,
            cells,
            likeness,
            medium,
            uncounted_star: None,
            later_writes: LaterWrites::default(),
        };
        (likeness.holds_edid
            || likeness.is_extension
            || passage.is_whole_blocks()
            || passage.is_partial_read())
        .then_some(passage)
    }

    pub fn of_bytes(
        spelling: Spelling,
        form: &'static str,
        span: Range<usize>,
        bytes: &[u8],
    ) -> Option<Self> {
        Self::new(spelling, form, span, bytes.iter().copied().map(Some).collect())
    }

    /// Whether it is beyond doubt a dump of whole blocks, whatever they hold.
    pub fn is_whole_blocks(&self) -> bool {
        let is_bytes = !matches!(self.spelling, Spelling::Rows { is_unmistakable: false, .. });
        is_bytes && !self.cells.is_empty() && self.cells.len().is_multiple_of(BLOCK_BYTES)
    }

    /// Whether it could be what is left of a read: blank, or longer than any hash. Numbers that
    /// need not be bytes, as in `[17, 203, 4]`, must come to one block or two.
    fn is_partial_read(&self) -> bool {
        let is_blank =
            [0x00, 0xFF].iter().any(|blank| self.cells.iter().all(|cell| *cell == Some(*blank)));
        let Spelling::Rows { is_unmistakable, .. } = self.spelling else { return false };
        let length = self.cells.len();
        let is_long = is_unmistakable && length > MAX_HASH_BYTES;
        length > 0 && (is_blank || is_long || [BLOCK_BYTES, 2 * BLOCK_BYTES].contains(&length))
    }

    /// Whether its base block declares more blocks than it has.
    fn lacks_blocks(&self) -> bool {
        let start = &self.cells[..self.cells.len().min(2 * BLOCK_BYTES)];
        self.likeness.holds_edid
            && self.cells.len().is_multiple_of(BLOCK_BYTES)
            && self.cells.len() < declared_length(&zero_filled(start))
    }

    /// Whether `next` is the extension that this passage lacks, as where a tool prints `Block 1:`
    /// and then `02 03 ...` under the base block.
    fn is_continued_by(&self, next: &Self, text: &str) -> bool {
        let Some(between) = text.get(self.span.end..next.span.start) else { return false };
        let is_near = between.len() <= MAX_GAP_BYTES;
        let is_next_block = if next.likeness.is_extension {
            is_near || likeness::is_sound_extension(&zero_filled(&next.cells))
        } else {
            // The very next line goes on with the EDID, even if every line has the label.
            let is_new_dump = between.matches('\n').count() > 1 && context::mentions_edid(between);
            is_near && next.is_whole_blocks() && !is_new_dump
        };
        self.lacks_blocks() && !next.likeness.holds_edid && is_next_block
    }

    /// Whether `next` is the blank rest of the memory, under one label with this EDID. NVIDIA's
    /// driver sets it off with a line that has only the log's prefix: `[ 11.6] (--) NVIDIA(GPU-0):`.
    fn is_padded_by(&self, next: &Self, text: &str) -> bool {
        let between = text.get(self.span.end..next.span.start).unwrap_or_default();
        let before = Context::new(text.get(..self.span.start).unwrap_or_default());
        self.likeness.holds_edid
            && self.is_whole_blocks()
            && next.is_whole_blocks()
            && between.len() <= MAX_GAP_BYTES
            && likeness::is_pattern(&zero_filled(&next.cells))
            && before.has_label()
            && before.is_only_repeated_in(between)
    }
}

/// Joins blocks that were listed apart, and keeps the best reading of each stretch of `text`.
pub(super) fn settle(passages: Vec<Passage>, text: &str) -> Vec<Passage> {
    let mut kept: Vec<Passage> = Vec::new();
    for passage in in_order(join_blocks(passages, text)) {
        let rivals = kept.iter().rev().take_while(|before| {
            before.span.end > passage.span.start && before.spelling != passage.spelling
        });
        if rivals.clone().all(|rival| merit(&passage) > merit(rival)) {
            kept.truncate(kept.len() - rivals.count());
            kept.push(passage);
        }
    }
    kept
}

/// Orders rival readings of one stretch. Records have checksums of their own, and come first. Then
/// an array that its program changes, then right checksums, else the rules of a language, else signs of an EDID, else how usual the
/// spelling is.
fn merit(passage: &Passage) -> impl Ord + use<> {
    let rank = match passage.spelling {
        Spelling::Rows { rank, .. } => rank,
        _ => usize::MAX,
    };
    let Likeness { sound_blocks, holds_edid, has_header, has_body, .. } = passage.likeness;
    let signs = (sound_blocks == 0).then_some((holds_edid, has_header, has_body));
    let is = |spelling| passage.spelling == spelling;
    let is_code = holds_edid
        && (is(Spelling::Code)
            || is(Spelling::StringLiteral) && passage.medium == Medium::SourceCode);
    let is_more_than_scrap =
        holds_edid || passage.likeness.is_extension || passage.is_whole_blocks();
    let is_rewritten = passage.later_writes != LaterWrites::default();
    (
        is(Spelling::Records),
        is_rewritten,
        sound_blocks,
        is_code,
        signs,
        is_more_than_scrap,
        Reverse(rank),
    )
}

fn in_order(mut passages: Vec<Passage>) -> Vec<Passage> {
    passages.sort_by_key(|passage| passage.span.start);
    passages
}

/// Appends each extension that was listed apart to the base block above it.
fn join_blocks(passages: Vec<Passage>, text: &str) -> Vec<Passage> {
    let mut joined = Vec::new();
    // The last passage of each spelling.
    let mut latest: Vec<Passage> = Vec::new();
    for passage in in_order(passages) {
        match latest.iter_mut().find(|before| before.spelling == passage.spelling) {
            Some(before)
                if before.is_continued_by(&passage, text)
                    || before.is_padded_by(&passage, text) =>
            {
                before.span.end = passage.span.end;
                if passage.medium == Medium::Bus {
                    before.medium = Medium::Bus;
                }
                before.cells.extend(passage.cells);
                before.uncounted_star = before.uncounted_star.or(passage.uncounted_star);
                before.likeness = Likeness::of(&zero_filled(&before.cells));
            }
            Some(before) if before.lacks_blocks() && !passage.likeness.holds_edid => {
                joined.push(passage)
            }
            Some(before) => joined.push(std::mem::replace(before, passage)),
            None => latest.push(passage),
        }
    }
    joined.extend(latest);
    joined
}
