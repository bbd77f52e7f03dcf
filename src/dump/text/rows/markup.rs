//! Blanking out what stands between the bytes of a row: colours, tags, comments and casts.
//!
//! Every replacement is as long as what it replaces, so positions in the text stay true.

use memchr::{memchr, memchr_iter, memmem};

/// What means nothing to a reader of rows.
const NOISE: [&[u8]; 10] =
    [b"&nbsp;", b"&#160;", b"&gt;", b"&lt;", b"&quot;", b"&H", b"(byte)", b"_u8", b"\\t", b"\\r"];
/// What ends a line inside a JSON string or a web page.
const LINE_ENDS: [&[u8]; 7] = [b"\\n", b"<br>", b"<br/>", b"<br />", b"</tr>", b"</p>", b"</div>"];
/// A longer tag may hold the dump in an attribute, and a longer comment may be the dump.
const MAX_MARKUP_BYTES: usize = 200;
/// The key, subkey, value name and flags that come before the data in a Windows .inf file.
const INF_FIELDS: usize = 4;

pub(super) fn blank_out(line: &mut [u8]) {
    if line.trim_ascii_start().starts_with(b"HKR") {
        let data = memchr_iter(b',', line).nth(INF_FIELDS - 1).map_or(0, |comma| comma + 1);
        line[..data].fill(b' ');
    }
    let mut at = 0;
    while let Some(skipped) = line[at..].iter().position(|byte| MARKS[usize::from(*byte)]) {
        at += skipped;
        blank_verilog_marks(line, at);
        let rest = &line[at..];
        let length_among = |table: &[&[u8]]| {
            table.iter().find(|entry| rest.starts_with(entry)).map(|entry| entry.len())
        };
        let line_end = length_among(&LINE_ENDS);
        let length = line_end
            .or_else(|| length_among(&NOISE))
            .or_else(|| enclosed_length(line, at))
            .or_else(|| starts_trailing_comment(line, at).then_some(rest.len()));
        line[at..at + length.unwrap_or(0)].fill(b' ');
        if line_end.is_some() {
            line[at] = b'\n';
        }
        at += length.unwrap_or(1);
    }
}

/// Leaves only the digits of `64'h00ff_ffff_ffff_ff00`, if its apostrophe is at `at`.
fn blank_verilog_marks(line: &mut [u8], at: usize) {
    let (before, rest) = line.split_at_mut(at);
    let [b'\'', b'h', digits @ ..] = rest else { return };
    let width = before.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
    if width > 0 {
        let number =
            digits.iter_mut().take_while(|byte| byte.is_ascii_hexdigit() || **byte == b'_');
        number.filter(|byte| **byte == b'_').for_each(|byte| *byte = b' ');
        line[at - width..at + "'h".len()].fill(b' ');
    }
}

/// Whether markup can start at each character. A table, since every character of a log is looked up.
const MARKS: [bool; 256] = {
    let (mut marks, mut byte) = ([false; 256], 0);
    while byte < marks.len() {
        marks[byte] = matches!(
            byte as u8,
            b'&' | b'(' | b'\'' | b'_' | b'\\' | b'<' | b'/' | b'#' | b';' | 0x1B
        );
        byte += 1;
    }
    marks
};

/// The length of the colour code, tag or comment that starts at `at`.
/// That is `ESC[31m`, `<td>`, or `/* id */` with more on its line.
fn enclosed_length(line: &[u8], at: usize) -> Option<usize> {
    let rest = &line[at..line.len().min(at + MAX_MARKUP_BYTES)];
    match rest {
        [0x1B, b'[', ..] => Some(rest.iter().position(u8::is_ascii_alphabetic)? + 1),
        [b'<', b'/', name @ ..] | [b'<', name @ ..] if is_tag_name(name) => {
            Some(memchr(b'>', rest)? + 1)
        }
        [b'/', b'*', ..] => {
            let length = memmem::find(rest, b"*/")? + 2;
            (length < line.trim_ascii().len()).then_some(length)
        }
        _ => None,
    }
}

/// macOS puts bytes between angle brackets too.
/// `<td>` is a tag, and `<deadbeef>` is data.
fn is_tag_name(text: &[u8]) -> bool {
    let hex_digits = text.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
    text.first().is_some_and(u8::is_ascii_alphabetic) && hex_digits < 4
}

/// Whether a comment starts at `at`, after an item of a list or a row that starts the line.
/// `0x06, 0xaf, // AUO` has one.
fn starts_trailing_comment(line: &[u8], at: usize) -> bool {
    let (before, rest) = line.split_at(at);
    (matches!(rest, [b'/', b'/' | b'*', ..] | [b'#', b' ', ..])
        || is_semicolon_comment(before, rest))
        && match before.trim_ascii_end() {
            [.., b','] => true,
            [.., last] if last.is_ascii_hexdigit() => {
                let is_data = |byte: &u8| byte.is_ascii_hexdigit() || b" \t,x".contains(byte);
                before.iter().rev().all(is_data)
            }
            _ => false,
        }
}

/// A semicolon also parts the fields of a line, and an offset from its row.
/// `06 af ; 1 year` has a comment, and neither `00;ff;ff` nor `0010; 06 af 2c 17 00 00 00 00` has.
fn is_semicolon_comment(before: &[u8], rest: &[u8]) -> bool {
    /// The digits of a row of eight bytes.
    const ROW_DIGITS: usize = 16;
    let [b';', comment @ ..] = rest else { return false };
    if before.len() > MAX_MARKUP_BYTES || before.contains(&b';') {
        return false;
    }
    let is_data =
        |byte: &&u8| !byte.is_ascii_alphabetic() || byte.is_ascii_hexdigit() || **byte == b'x';
    let data = comment.iter().take_while(is_data);
    let is_prose =
        data.clone().count() < comment.len() && !comment.first().is_some_and(u8::is_ascii_digit);
    (is_prose || before.ends_with(b" ") && before.trim_ascii().contains(&b' '))
        && !data.clone().any(|byte| *byte == b';')
        && data.filter(|byte| byte.is_ascii_hexdigit()).count() < ROW_DIGITS
}
