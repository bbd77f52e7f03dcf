//! Source code, read as its language does rather than as rows of numbers.
//!
//! No language is recognised as such. Wherever the preprocessed text may have a header, it is tried
//! as an array literal, as one statement a byte, and as an assembler's data. An *element* is the
//! expression for a byte. One whose value the file does not give is unread.

mod array;
mod assembler;
mod bytes;
mod cursor;
mod element;
mod statements;

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use memchr::{memchr_iter, memchr3_iter, memmem};

use super::passage::{MAX_IMPLIED_BYTES, Passage, Spelling};
use crate::dump::{Cell, LaterWrites};
use crate::syntax::{Assignments, Constants, Preprocessed};
use crate::text::line_at;

/// How the six FF of a header end, less any suffix, in lower case.
const ALL_ONES: [&[u8]; 8] = [b"xff", b"#ff", b"\"ff", b"'hff", b"$ff", b"0ff", b"255", b"-1"];
const HEADER_ONES: usize = 6;
/// How far apart they may be, each in a statement with a comment.
const MAX_ELEMENT_BYTES: usize = 240;
/// After so many places that were no header, the rest is left to the reader of rows.
const MAX_MISSES: usize = 2000;

/// A reader is given the code and the end of the header's first FF. It gives the part of the code
/// that holds the EDID, and its bytes.
type Reader = fn(&Code, usize) -> Option<(Range<usize>, Vec<Cell>)>;

const READERS: [(Reader, &str); 3] =
    [(array::read, "array"), (statements::read, "statements"), (assembler::read, "assembler")];

/// A preprocessed file. It is searched for names and assignments only once they matter.
struct Code<'a> {
    source: &'a Preprocessed,
    text: &'a str,
    constants: OnceCell<Constants<'a>>,
    assignments: OnceCell<Assignments<'a>>,
}

/// What a text holds as code.
pub(super) struct Program<'a> {
    /// The text without the lines that the other readers must not take for an EDID.
    pub text: Cow<'a, str>,
    /// The EDIDs, with spans in `text`.
    pub passages: Vec<Passage>,
    /// The line of an EDID that an `#if` switches off.
    pub switched_off_line: Option<usize>,
}

pub(super) fn read(text: &str) -> Program<'_> {
    let own_headers = headers(text);
    let may_be_code = !own_headers.is_empty() || memmem::find(text.as_bytes(), b"#if").is_some();
    let Some(source) = may_be_code.then(|| Preprocessed::alone(text).ok()).flatten() else {
        return Program { text: text.into(), passages: Vec::new(), switched_off_line: None };
    };
    let mut passages = passages(&source);
    let expanded = source.expanded_lists.iter().filter(|_| !passages.is_empty());
    let mut lines = Vec::from_iter(text.split('\n'));
    for hidden in source.switched_off.iter().chain(expanded).filter(|it| it.start > 0) {
        lines.iter_mut().take(hidden.end - 1).skip(hidden.start - 1).for_each(|line| *line = "");
    }
    let visible = lines.join("\n");
    let line_ends = Vec::from_iter(memchr_iter(b'\n', visible.as_bytes()));
    let in_visible = |offset: usize| {
        let line = source.position(offset).line.unwrap_or(1).min(lines.len()) - 1;
        let start = line.checked_sub(1).map_or(0, |above| line_ends[above] + 1);
        let columns = 0..=source.column(offset).min(lines[line].len());
        start + columns.rev().find(|it| lines[line].is_char_boundary(*it)).unwrap_or(0)
    };
    for Passage { span, .. } in &mut passages {
        *span = in_visible(span.start)..in_visible(span.end - 1).max(in_visible(span.start));
        span.end += visible[span.end..].chars().next().map_or(0, char::len_utf8);
    }
    let first_line = own_headers.first().map(|header| line_at(text, *header));
    let switched_off_line =
        first_line.filter(|line| source.switched_off.iter().any(|lines| lines.contains(line)));
    Program { text: visible.into(), passages, switched_off_line }
}

/// Every EDID in `source`, with spans in its text.
fn passages(source: &Preprocessed) -> Vec<Passage> {
    let (text, mut passages) = (&*source.text, Vec::<Passage>::new());
    let code = Code { source, text, constants: OnceCell::new(), assignments: OnceCell::new() };
    let (mut misses, mut bytes) = (0, 0);
    for header in headers(text) {
        if misses > MAX_MISSES || bytes > text.len() + MAX_IMPLIED_BYTES {
            break;
        }
        if passages.last().is_none_or(|passage| header >= passage.span.end) {
            let passage = passage_at(&code, header);
            misses += usize::from(passage.is_none());
            bytes += passage.as_ref().map_or(0, |passage| passage.cells.len());
            passages.extend(passage);
        }
    }
    passages
}

fn passage_at(code: &Code, header: usize) -> Option<Passage> {
    READERS.iter().find_map(|(read, form)| {
        let (span, mut cells) = read(code, header)?;
        // `[0, 255, 255]` is as likely a read that a script has printed, and is left to `rows`.
        let is_code = code.text[span.clone()].contains(char::is_alphabetic)
            || code.text[..span.start].trim_end().ends_with('{');
        let later_writes = is_code.then(|| later_writes(code, span.start, &mut cells))?;
        Some(Passage { later_writes, ..Passage::new(Spelling::Code, form, span, cells)? })
    })
}

/// Applies to `cells`, which are initialised at `offset`, what the program assigns to them.
fn later_writes(code: &Code, offset: usize, cells: &mut [Cell]) -> LaterWrites {
    let mut writes = LaterWrites::default();
    let Some(variable) = array::variable(code.text, offset) else { return writes };
    writes.is_followed = true;
    let branch = code.source.position(offset).branch;
    let assignments = code.assignments.get_or_init(|| Assignments::read(code.source));
    for (assignment, is_certain) in assignments.to(variable, offset) {
        let value_of = |text| code.value(&[text], assignment.offset);
        let index =
            assignment.part.strip_prefix('[').and_then(|it| value_of(it.strip_suffix(']')?));
        let index = index.and_then(|index| usize::try_from(index).ok());
        let is_certain = is_certain && assignment.position.branch == branch;
        let value = assignment.value.filter(|_| is_certain).and_then(value_of);
        match index.and_then(|index| cells.get_mut(index)).zip(value) {
            Some((cell, value)) => {
                *cell = Some(value as u8);
                writes.applied.extend(assignment.position.line);
            }
            None => writes.not_applied.push((index, assignment.not_applied())),
        }
    }
    writes
}

/// Where a header may be, in order. This is all the work that a text with no such code costs.
fn headers(text: &str) -> Vec<usize> {
    let all_ones = elements_of_ones(text);
    // A run of neighbours that is longer than a header's is a bitmap.
    let runs = all_ones.chunk_by(|one, next| one.number + 1 == next.number);
    let ones: Vec<_> = runs.filter(|run| run.len() <= HEADER_ONES + 1).flatten().collect();
    // Of neighbours in a list only the first can start a header.
    let starts_run = |at: usize| at == 0 || ones[at - 1].number + 1 != ones[at].number;
    let is_close = |pair: &[&Ones]| pair[1].end - pair[0].end <= MAX_ELEMENT_BYTES;
    let sixes = ones.windows(HEADER_ONES).enumerate();
    let sixes = sixes.filter(|(at, six)| starts_run(*at) && six.windows(2).all(is_close));
    sixes.map(|(_, six)| six[0].end).collect()
}

/// An element that is FF.
struct Ones {
    /// Its place among all the elements of the text, which a `,`, `;` or `)` ends.
    number: usize,
    end: usize,
}

fn elements_of_ones(text: &str) -> Vec<Ones> {
    let separators = memchr3_iter(b',', b';', b')', text.as_bytes()).enumerate();
    let ones = |(number, at)| Some(Ones { number, end: end_of_ones(&text.as_bytes()[..at])? });
    separators.filter_map(ones).collect()
}

/// Where the number is over, if `before` ends in an FF: `0xFFu`, `x"ff"`, `0FFh `.
fn end_of_ones(before: &[u8]) -> Option<usize> {
    let before = before.trim_ascii_end();
    let before = before.strip_suffix(b".toByte()").unwrap_or(before);
    let number = match before {
        [number @ .., b'_', b'u', b'8'] | [number @ .., b'u', b'8'] => number,
        [number @ .., b'u' | b'U' | b'h' | b'H' | b'"' | b'#'] | number => number,
    };
    let ends_in =
        |ones: &&[u8]| number[number.len().saturating_sub(ones.len())..].eq_ignore_ascii_case(ones);
    (matches!(number.last()?, b'f' | b'F' | b'5' | b'1') && ALL_ONES.iter().any(ends_in))
        .then_some(before.len())
}
