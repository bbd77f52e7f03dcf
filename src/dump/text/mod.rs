//! Finding EDIDs in text.
//!
//! `rows` reads whatever lists bytes as numbers, and `code` what a program spells out. The other
//! readers are for the few forms that have framing of their own. All give passages, of which the most believable are kept.
//!
//! A *passage* is a stretch of the text with the bytes that one reader takes it to spell. Several
//! readers may claim one stretch: `10 20 30` is hex as well as decimal. Its *context* is the text
//! above it, which may hold a *label* such as `EDID:` and the name of a connector.

mod base64;
mod changes;
mod characters;
mod code;
mod context;
mod literal;
mod lot;
mod passage;
mod records;
mod reflowed;
mod rows;

pub(crate) use context::without_card;
pub(super) use records::intel_data_records;

use memchr::memchr_iter;

use super::{Dump, FindError, Medium, image, likeness, zero_filled};
use crate::edid::framing::{BLOCK_BYTES, declared_length};
use crate::text::{line_at, unquoted};
use context::Context;
use lot::Lot;
use passage::{Passage, Spelling};

const READERS: [fn(&str) -> Vec<Passage>; 4] =
    [rows::read, base64::read, literal::read, reflowed::read];

/// Every EDID in `text`, in order. The list is never empty.
pub(super) fn find(text: &str) -> Result<Vec<Dump>, FindError> {
    let text = &*unquoted(text);
    let as_hex = characters::as_hex(text);
    let program = code::read(as_hex.as_deref().unwrap_or(text));
    let text = &*program.text;
    let passages = records::read(text)?.into_iter().chain(program.passages);
    let passages = passages.chain(READERS.iter().flat_map(|read| read(text)));
    let mut passages = passage::settle(passages.collect(), text);
    changes::add(&mut passages, text);
    let mut dumps = dumps_of(&passages, text).map_err(|error| {
        program.switched_off_line.map_or(error, |line| FindError::SwitchedOff { line })
    })?;
    if let [only] = &mut dumps[..] {
        only.line = None;
    }
    Ok(dumps)
}

fn dumps_of(passages: &[Passage], text: &str) -> Result<Vec<Dump>, FindError> {
    let lot = Lot::of(passages, text);
    let (mut dumps, mut refusal) = (Vec::new(), None);
    let (mut previous, mut line) = (0..0, 1);
    for (index, passage) in passages.iter().enumerate() {
        let context = Context::new(text.get(previous.end..passage.span.start).unwrap_or_default());
        let is_unit = lot.has_unit(passage, &context, text);
        let Some(start) = edid_start(passage, &context, &lot).or(is_unit.then_some(0)) else {
            continue;
        };
        line += memchr_iter(b'\n', &text.as_bytes()[previous.start..passage.span.start]).count();
        previous = passage.span.clone();
        let next_start = passages.get(index + 1).map_or(text.len(), |next| next.span.start);
        check_countable(passage, text, next_start)?;
        let length = passage.cells.len() - start;
        // Programs and their comments quote the start of an EDID.
        let is_quotation =
            passage.medium == Medium::SourceCode && length < BLOCK_BYTES / 2 && !lot.is_empty();
        if is_quotation || length < image::MIN_BYTES && !is_unit {
            refusal = Some(FindError::TooShort { length });
            continue;
        }
        let form = match passage.spelling {
            Spelling::Records => passage.form,
            _ => context.tool().unwrap_or(passage.form),
        };
        let mut found = image::split_cells(&passage.cells, start, form, passage.medium);
        found.iter_mut().for_each(|dump| dump.later_writes = passage.later_writes.clone());
        dumps.extend(placed(found, line, context.connector()));
    }
    if dumps.is_empty() {
        let odd_word = reflowed::odd_word(text, 0..text.len());
        return Err(odd_word.or(refusal).unwrap_or_else(|| context::why_no_edid(text)));
    }
    Ok(dumps)
}

/// Where in `passage` an EDID starts. Bytes that look like none need a label, and a failed read
/// with no label is only believed in a text that has nothing better.
/// So 128 times `ff` counts under the line `EDID:`, or alone in a file, but not amid a log.
fn edid_start(passage: &Passage, context: &Context, lot: &Lot) -> Option<usize> {
    if context.introduces_extension() {
        return None;
    }
    let is_believed = passage.likeness.holds_edid || lot.is_empty() && passage.is_whole_blocks();
    let start = is_believed.then(|| likeness::start(&zero_filled(&passage.cells))).flatten();
    start.or_else(|| (passage.is_whole_blocks() && context.has_label()).then_some(0))
}

/// Refuses a passage in which it cannot be told where the bytes belong.
/// That is a `*` between rows that have no offsets, or a row such as `00ffffffffffff0006a`.
fn check_countable(passage: &Passage, text: &str, next_start: usize) -> Result<(), FindError> {
    let declared_blocks = declared_length(&zero_filled(&passage.cells)) / BLOCK_BYTES;
    if passage.likeness.sound_blocks >= declared_blocks
        || matches!(passage.spelling, Spelling::Code | Spelling::Records)
    {
        return Ok(());
    }
    if let Some(row) = passage.uncounted_star {
        return Err(FindError::UncountedRows { line: line_at(text, row) - 1 });
    }
    let end = next_start.max(passage.span.end);
    reflowed::odd_word(text, passage.span.start..end).map_or(Ok(()), Err)
}

/// The dumps of one passage, of which only the first is at its line and under its heading.
fn placed(mut dumps: Vec<Dump>, line: usize, connector: Option<&str>) -> Vec<Dump> {
    if let Some(first) = dumps.first_mut() {
        (first.line, first.connector) = (Some(line), connector.map(Into::into));
    }
    dumps
}
