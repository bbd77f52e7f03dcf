//! String literals, with escapes or of hex digits, and in as many pieces as a program joins.

use memchr::memmem;

use super::passage::{MAX_IMPLIED_BYTES, Passage, Spelling};
use crate::dump::{Cell, Medium};
use crate::edid::framing::{BLOCK_BYTES, HEADER, MAX_EDID_BYTES, declared_length};
use crate::syntax::literal::escape;

/// How the header starts with escapes, after its backslash and in lower case.
const ESCAPED_STARTS: [&[u8]; 5] = [br"x00\xff", br"x0\xff", br"0\xff", br"000\377", br"0\377"];
/// How a failed read starts, after its quote.
const BLANK_STARTS: [&[u8]; 2] = [br"\xff\xff\xff\xff", br"\x00\x00\x00\x00"];
/// How the header starts in hex, after its quote.
const HEX_STARTS: [&[u8]; 2] = [b"00ffffff", b"00 ff ff"];
/// Bounds the search for the end of a comment that has none.
const MAX_COMMENT_BYTES: usize = 2048;

/// Every literal in `text` that starts like an EDID or a failed read.
/// One is `b"\x00\xff\xff\xff\xff\xff\xff\x00\x06\xaf"`, and another `"00ffffffffffff00" + "06af"`.
pub(super) fn read(text: &str) -> Vec<Passage> {
    let (text, mut passages, mut end) = (text.as_bytes(), Vec::new(), 0);
    let mut bytes_left = text.len() + MAX_IMPLIED_BYTES;
    for mark in memchr::memchr3_iter(b'\\', b'"', b'\'', text) {
        let (is_quote, rest) = (text[mark] != b'\\', &text[mark + 1..]);
        let starts_as = |starts: &[&[u8]]| {
            starts.iter().any(|start| {
                rest.get(..start.len()).is_some_and(|it| it.eq_ignore_ascii_case(start))
            })
        };
        let is_hex = is_quote && starts_as(&HEX_STARTS);
        let is_start = || match is_quote {
            true => is_hex || starts_as(&BLANK_STARTS) || is_printed_read(text, mark),
            false => starts_as(&ESCAPED_STARTS),
        };
        if mark < end || !is_start() {
            continue;
        }
        let start = mark + usize::from(is_quote);
        let quote = text[..start].last().copied().filter(|mark| matches!(mark, b'"' | b'\''));
        let Joined { cells, is_code, length } = joined(&text[start..], quote, is_hex);
        end = start + length;
        let Some(left) = bytes_left.checked_sub(cells.len()) else { break };
        bytes_left = left;
        // Hex in one piece is a row like any other, and a blank in pieces is no read.
        let is_own = if is_code { cells.starts_with(&[Some(0), Some(0xFF)]) } else { !is_hex };
        if is_own {
            let form = if is_hex { "hex" } else { "string" };
            let medium = if is_code { Medium::SourceCode } else { Medium::Listing };
            let passage = Passage::new(Spelling::StringLiteral, form, start..end, cells);
            passages.extend(passage.map(|passage| Passage { medium, ..passage }));
        }
    }
    passages
}

/// Whether the quote at `mark` opens whole blocks as Python prints them, whatever they hold:
/// `b'\x91K\x07...'`.
fn is_printed_read(text: &[u8], mark: usize) -> bool {
    let length = || unescape(&text[mark + 1..], Some(text[mark])).0.len();
    text[..mark].ends_with(b"b") && [BLOCK_BYTES, 2 * BLOCK_BYTES].contains(&length())
}

/// A literal with those that go on from it.
struct Joined {
    cells: Vec<Cell>,
    /// Whether it is more than one piece.
    is_code: bool,
    /// The length of its text.
    length: usize,
}

fn joined(text: &[u8], mut quote: Option<u8>, is_hex: bool) -> Joined {
    let (mut bytes, mut is_code, mut next, mut length) = (Vec::new(), false, text, 0);
    loop {
        let (mut piece, rest) = unescape(next, quote);
        if is_hex {
            piece.retain(|byte| !byte.is_ascii_whitespace());
            let Ok(decoded) = hex::decode(&piece) else { break };
            piece = decoded;
        }
        if length > 0 && piece.starts_with(&HEADER) {
            break;
        }
        let closed = rest.split_first().filter(|(mark, _)| Some(**mark) == quote);
        let (count, rest) = closed.map_or((1, rest), |(_, after)| repetition(after));
        bytes.extend(
            piece.iter().cycle().take(count.saturating_mul(piece.len()).min(MAX_EDID_BYTES)),
        );
        is_code |= length > 0 || count != 1;
        length = text.len() - rest.len();
        // In a log, the string after a whole read is the next unit's.
        let is_whole = bytes.len() >= declared_length(&bytes) || !bytes.starts_with(&HEADER[..2]);
        let following = next_literal(rest).filter(|_| closed.is_some() && !is_whole);
        let Some([next_quote, after @ ..]) = following else { break };
        (quote, next) = (Some(*next_quote), after);
    }
    let mut cells: Vec<_> = bytes.into_iter().map(Some).collect();
    // What `+ serial` adds cannot be known, nor where the pieces after it belong.
    if text[length..].trim_ascii_start().starts_with(b"+") && is_code {
        cells.resize(cells.len().next_multiple_of(BLOCK_BYTES), None);
    }
    Joined { cells, is_code, length }
}

/// The bytes of one piece, and the text from where it ends.
fn unescape(mut rest: &[u8], quote: Option<u8>) -> (Vec<u8>, &[u8]) {
    let mut bytes = Vec::new();
    loop {
        rest = match rest {
            [b'\\', b'\n', after @ ..] => after.trim_ascii_start(),
            [b'\\', after @ ..] => {
                let Some((byte, length)) = escape(after) else { break };
                bytes.push(byte);
                &after[length..]
            }
            [b'\n', after @ ..] if after.trim_ascii_start().starts_with(b"\\") => {
                after.trim_ascii_start()
            }
            [byte @ b' '..=b'~', after @ ..] if Some(*byte) != quote => {
                bytes.push(*byte);
                after
            }
            _ => break,
        };
    }
    (bytes, rest)
}

/// How often a piece counts, by the ` * 120` or `.repeat(120)` after it, and the text after that.
fn repetition(text: &[u8]) -> (usize, &[u8]) {
    let repeated = || {
        let factor = text.trim_ascii_start();
        let factor =
            factor.strip_prefix(b"*").or(factor.strip_prefix(b".repeat("))?.trim_ascii_start();
        let (digits, rest) =
            factor.split_at(factor.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count());
        Some((str::from_utf8(digits).ok()?.parse().ok()?, rest.strip_prefix(b")").unwrap_or(rest)))
    };
    repeated().unwrap_or((1, text))
}

/// The text from the opening quote of a literal that is joined to the one before.
/// In `"\x00\xff" "\xff"` that is the third quote.
fn next_literal(mut text: &[u8]) -> Option<&[u8]> {
    loop {
        text = match text {
            [b'"' | b'\'', ..] => return Some(text),
            [b' ' | b'\t' | b'\n' | b'+' | b'.' | b'&' | b'\\' | b'b', rest @ ..] => rest,
            [b'/', b'*', rest @ ..] => {
                &rest[memmem::find(&rest[..rest.len().min(MAX_COMMENT_BYTES)], b"*/")? + 2..]
            }
            [b'/', b'/', rest @ ..] | [b'#', rest @ ..] => &rest[memchr::memchr(b'\n', rest)?..],
            _ => return None,
        };
    }
}
