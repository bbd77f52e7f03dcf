//! Logs of many units, in which a failed read must not pass for just another run of numbers.
//!
//! Bytes that look nothing like an EDID are a unit's all the same if they are set out as the EDIDs
//! around them are.

use std::collections::{HashMap, HashSet};

use super::context::Context;
use super::passage::{Passage, Spelling};
use crate::dump::{likeness, zero_filled};
use crate::edid::framing::{BLOCK_BYTES, MAX_EDID_BYTES};

/// How a text sets out its EDIDs.
pub(super) struct Lot<'a> {
    styles: HashSet<Style>,
    /// How many EDIDs have each first word before them, or `None` where there is none.
    headings: HashMap<(Style, Option<&'a str>), usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Style {
    spelling: Spelling,
    is_one_line: bool,
}

impl Style {
    fn of(passage: &Passage, text: &str) -> Self {
        let spelt = text.as_bytes().get(passage.span.clone()).unwrap_or_default();
        let spelling = match passage.spelling {
            // `0, 0, 0` is as good in hex as in decimal.
            Spelling::Rows { is_unmistakable: false, .. } => {
                Spelling::Rows { rank: 0, is_unmistakable: false }
            }
            other => other,
        };
        Self { spelling, is_one_line: !spelt.contains(&b'\n') }
    }
}

impl<'a> Lot<'a> {
    pub fn of(passages: &[Passage], text: &'a str) -> Self {
        let (mut headings, mut previous_end) = (HashMap::new(), 0);
        for passage in passages {
            // The header alone, as a constant or in a sentence, sets no example.
            if passage.likeness.holds_edid && passage.cells.len() >= BLOCK_BYTES / 2 {
                let before = text.get(previous_end..passage.span.start).unwrap_or_default();
                let heading = (Style::of(passage, text), Context::new(before).heading());
                *headings.entry(heading).or_default() += 1;
            }
            previous_end = passage.span.end;
        }
        Self { styles: headings.keys().map(|(style, _)| *style).collect(), headings }
    }

    /// Whether the text has no EDID.
    pub fn is_empty(&self) -> bool {
        self.styles.is_empty()
    }

    /// Whether `passage` is the read of one more unit, whatever it holds.
    /// Under `unit1 00ffffffffffff0006af...`, both `unit2 ffffffff...` and `unit3 00ffff` are.
    pub fn has_unit(&self, passage: &Passage, context: &Context, text: &str) -> bool {
        let style = Style::of(passage, text);
        if !self.styles.contains(&style)
            || context.introduces_later_block()
            || passage.cells.len() > MAX_EDID_BYTES
        {
            return false;
        }
        let alike = self.headings.get(&(style, context.heading())).copied().unwrap_or(0);
        let has_same_heading = alike > 0;
        let is_blank = || likeness::is_pattern(&zero_filled(&passage.cells));
        match style.spelling {
            Spelling::Code => false,
            // Keys, hashes and pictures are spelt so too.
            Spelling::Base64 | Spelling::StringLiteral => {
                passage.is_whole_blocks() && (has_same_heading || is_blank())
            }
            _ if style.is_one_line => has_same_heading || passage.is_whole_blocks() && is_blank(),
            _ => {
                // Next to a lone EDID, an i2cdump with no heading is as likely another chip's.
                let is_lot = alike > 1 || context.heading().is_some();
                has_same_heading && (is_blank() || passage.is_whole_blocks() && is_lot)
            }
        }
    }
}
