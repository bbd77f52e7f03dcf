//! String literals with escapes, as C, Python, Rust and the shell have them.

use memchr::memmem;

use super::passage::{Passage, Spelling};

/// How the header starts, in each spelling.
const STARTS: [&str; 6] = [r"\x00\xff", r"\x00\xFF", r"\0\xff", r"\0\xFF", r"\000\377", r"\0\377"];

/// Every literal in `text` that starts like an EDID.
/// One is `b"\x00\xff\xff\xff\xff\xff\xff\x00\x06\xaf"`.
pub(super) fn read(text: &str) -> Vec<Passage> {
    let text = text.as_bytes();
    let mut starts: Vec<_> =
        STARTS.iter().flat_map(|start| memmem::find_iter(text, start)).collect();
    starts.sort_unstable();
    let (mut passages, mut end) = (Vec::new(), 0);
    for start in starts {
        if start < end {
            continue;
        }
        let quote = text[..start].last().copied().filter(|mark| matches!(mark, b'"' | b'\''));
        let (bytes, length) = unescape(&text[start..], quote);
        end = start + length;
        passages.extend(Passage::of_bytes(Spelling::StringLiteral, "string", start..end, &bytes));
    }
    passages
}

/// The bytes of a literal and of those that go on from it, and the length of their text.
fn unescape(text: &[u8], mut quote: Option<u8>) -> (Vec<u8>, usize) {
    let (mut bytes, mut rest) = (Vec::new(), text);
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
            [mark, after @ ..] if Some(*mark) == quote => {
                let Some([next_quote, next @ ..]) = next_literal(after) else { break };
                quote = Some(*next_quote);
                next
            }
            [byte @ b' '..=b'~', after @ ..] => {
                bytes.push(*byte);
                after
            }
            _ => break,
        };
    }
    (bytes, text.len() - rest.len())
}

/// The text from the opening quote of a literal that is joined to the one before.
/// In `"\x00\xff" "\xff"` that is the third quote.
fn next_literal(mut text: &[u8]) -> Option<&[u8]> {
    loop {
        text = match text {
            [b'"' | b'\'', ..] => return Some(text),
            [b' ' | b'\t' | b'\n' | b'+' | b'\\' | b'b', rest @ ..] => rest,
            [b'/', b'*', rest @ ..] => &rest[memmem::find(rest, b"*/")? + 2..],
            [b'/', b'/', rest @ ..] | [b'#', rest @ ..] => &rest[memchr::memchr(b'\n', rest)?..],
            _ => return None,
        };
    }
}

/// The byte that `text` stands for after a backslash, and how much of `text` that takes.
pub(super) fn escape(text: &[u8]) -> Option<(u8, usize)> {
    let number = |digits, radix| u8::from_str_radix(str::from_utf8(digits).ok()?, radix).ok();
    let byte = match *text.first()? {
        b'x' => return Some((number(text.get(1..3)?, 16)?, 3)),
        b'0'..=b'7' => {
            let length =
                text.iter().take(3).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
            return Some((number(&text[..length], 8)?, length));
        }
        b'a' => 0x07,
        b'b' => 0x08,
        b't' => b'\t',
        b'n' => b'\n',
        b'v' => 0x0B,
        b'f' => 0x0C,
        b'r' => b'\r',
        b'e' => 0x1B,
        mark @ (b'\\' | b'\'' | b'"' | b'?') => mark,
        _ => return None,
    };
    Some((byte, 1))
}
