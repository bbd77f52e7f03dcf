//! Source code, read as its language does rather than as rows of numbers.
//!
//! No language is recognised as such. Wherever a header may be, the text is cut into tokens
//! (`token`) and tried as an array literal, as one statement a byte, and as an assembler's data.
//! An *element* is the expression for a byte. One whose value the file does not give is unread.

mod array;
mod assembler;
mod bytes;
mod conditional;
mod element;
mod names;
mod statements;
mod token;

use std::ops::Range;

use memchr::{memchr3_iter, memmem};

use super::passage::{MAX_UNSPELT_BYTES, Passage, Spelling};
use crate::dump::Cell;
use names::Names;

/// How the six FF of a header end, less any suffix, in lower case.
const ALL_ONES: [&[u8]; 8] = [b"xff", b"#ff", b"\"ff", b"'hff", b"$ff", b"0ff", b"255", b"-1"];
const HEADER_ONES: usize = 6;
/// How far apart they may be, each in a statement with a comment.
const MAX_ELEMENT_BYTES: usize = 240;
/// After so many places that were no header, the rest is left to the reader of rows.
const MAX_MISSES: usize = 2000;

/// A reader is given the text and the end of the header's first FF. It gives the part of the text
/// that holds the EDID, and its bytes.
type Reader = fn(&str, usize, &Names) -> Option<(Range<usize>, Vec<Cell>)>;

const READERS: [(Reader, &str); 3] =
    [(array::read, "array"), (statements::read, "statements"), (assembler::read, "assembler")];

/// Every EDID that `text` spells out as code.
pub(super) fn read(text: &str) -> Vec<Passage> {
    let (headers, mut passages) = (headers(text), Vec::<Passage>::new());
    let names = Names::new(text, headers.last().copied().unwrap_or(0));
    let (mut misses, mut bytes) = (0, 0);
    for header in headers {
        if misses > MAX_MISSES || bytes > text.len() + MAX_UNSPELT_BYTES {
            break;
        }
        if passages.last().is_none_or(|passage| header >= passage.span.end) {
            let passage = passage_at(text, header, &names);
            misses += usize::from(passage.is_none());
            bytes += passage.as_ref().map_or(0, |passage| passage.cells.len());
            passages.extend(passage);
        }
    }
    passages
}

fn passage_at(text: &str, header: usize, names: &Names) -> Option<Passage> {
    READERS.iter().find_map(|(read, form)| {
        let (span, cells) = read(text, header, names)?;
        // `[0, 255, 255]` is as likely a read that a script has printed, and is left to `rows`.
        let is_code = text[span.clone()].contains(char::is_alphabetic)
            || text[..span.start].trim_end().ends_with('{');
        is_code.then(|| Passage::new(Spelling::Code, form, span, cells))?
    })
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
    let mut headers: Vec<_> = sixes.map(|(_, six)| six[0].end).collect();
    if let Some(name) = headers.iter().find_map(|header| macro_around(text, *header)) {
        headers.extend(memmem::find_iter(text.as_bytes(), name).map(|start| start + name.len()));
        headers.sort_unstable();
    }
    headers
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

/// `HEADER` in `#define HEADER 0x00, 0xff, 0xff`, whose uses are headers too.
fn macro_around(text: &str, at: usize) -> Option<&str> {
    let line = &text[token::line_start(text, at, 0)..at];
    line.trim_start().strip_prefix("#define")?.split_whitespace().next()
}
