//! Rows with offsets that lost their line ends, as in a comment on a web page.

use super::line::value;
use super::word::words;

/// A shorter line cannot hold a block in rows.
const MIN_LINE_BYTES: usize = 256;
/// Fewer offsets in a row may be chance.
const MIN_ROWS: usize = 4;
const ROW_BYTES: u64 = 16;
/// An offset with fewer digits looks like data, unless a colon follows it.
const MIN_BARE_DIGITS: usize = 6;

/// Turns the space before each offset into a line end.
/// `00000000: 00ff ... .... 00000010: 0112 ...` has one before `00000010`.
pub(super) fn restore_line_ends(line: &mut [u8]) {
    if line.len() < MIN_LINE_BYTES {
        return;
    }
    // od counts in octal.
    let starts = [16, 8].into_iter().map(|radix| row_starts(line, radix)).max_by_key(Vec::len);
    for start in starts.filter(|starts| starts.len() >= MIN_ROWS).unwrap_or_default() {
        line[start - 1] = b'\n';
    }
}

/// Where each offset after the first is, and each `*` that stands for repeated rows.
fn row_starts(line: &[u8], radix: u32) -> Vec<usize> {
    let mut offsets = words(line).map(|word| word.span).filter_map(|word| {
        let has_colon = line.get(word.end) == Some(&b':');
        let digits = line[word.clone()].strip_prefix(b"0x").unwrap_or(&line[word.clone()]);
        let offset =
            value(digits, radix).filter(|_| has_colon || digits.len() >= MIN_BARE_DIGITS)?;
        Some((offset, word.start, (word.len(), has_colon)))
    });
    let is_word_start = |start: usize| start == 0 || line[start - 1] == b' ';
    let Some((mut previous, first, look)) =
        offsets.find(|(offset, start, _)| *offset == 0 && is_word_start(*start))
    else {
        return Vec::new();
    };
    let mut starts = Vec::from_iter((first > 0).then_some(first));
    for (offset, start, _) in
        offsets.filter(|(_, start, other)| *other == look && is_word_start(*start))
    {
        let follows_star = line[..start].ends_with(b" * ") && offset > previous;
        if offset.checked_sub(previous) == Some(ROW_BYTES) {
            starts.push(start);
        } else if follows_star {
            starts.extend([start - "* ".len(), start]);
        } else {
            continue;
        }
        previous = offset;
    }
    starts
}
