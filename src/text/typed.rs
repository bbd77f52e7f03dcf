//! JSON and TOML as people type and paste them. Every line stays where it was, for the messages.

use std::borrow::Cow;

use memchr::memmem;

/// Web pages and word processors put these where a space was typed.
const NO_BREAK_SPACES: [char; 2] = ['\u{A0}', '\u{202F}'];
const FENCE: &str = "```";

/// `text` with its comments, trailing commas and no-break spaces blanked. Strings are left alone.
pub(crate) fn strict_json(text: &str) -> Cow<'_, str> {
    let (mut bytes, mut at, mut comma) = (Cow::from(text.as_bytes()), 0, None);
    while let rest @ [first, ..] = &text.as_bytes()[at..] {
        let loose_bytes = match rest {
            [b'/', b'/', ..] => memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
            [b'/', b'*', inside @ ..] => {
                memmem::find(inside, b"*/").map_or(rest.len(), |end| end + 4)
            }
            [0x80..=0xFF, ..] => text.get(at..).map_or(0, no_break_space_bytes),
            _ => 0,
        };
        if loose_bytes > 0 {
            let loose = bytes.to_mut()[at..at + loose_bytes].iter_mut();
            loose.filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
        } else if !first.is_ascii_whitespace() {
            if let (Some(comma), b'}' | b']') = (comma, first) {
                bytes.to_mut()[comma] = b' ';
            }
            comma = (*first == b',').then_some(at);
        }
        at += if *first == b'"' { string_bytes(rest) } else { loose_bytes.max(1) };
    }
    match bytes {
        Cow::Borrowed(_) => text.into(),
        Cow::Owned(bytes) => String::from_utf8_lossy(&bytes).into_owned().into(),
    }
}

/// The length of the no-break space that `text` starts with, or else 0.
fn no_break_space_bytes(text: &str) -> usize {
    text.strip_prefix(NO_BREAK_SPACES).map_or(0, |rest| text.len() - rest.len())
}

/// The length of the string that `text` starts with, quotes and all. It ends with its line.
pub(super) fn string_bytes(text: &[u8]) -> usize {
    let mut at = 1;
    while let Some(byte) = text.get(at) {
        at += if *byte == b'\\' && text[0] == b'"' { 2 } else { 1 };
        if *byte == text[0] || *byte == b'\n' {
            break;
        }
    }
    at.min(text.len())
}

/// `text` with plain spaces for the no-break ones outside its strings.
pub(crate) fn strict_toml(text: &str) -> Cow<'_, str> {
    if !NO_BREAK_SPACES.iter().any(|space| text.contains(*space)) {
        return text.into();
    }
    let (mut plain, mut rest) = (String::new(), text);
    while let Some(start) = rest.find(['"', '\'']) {
        let end = start + string_bytes(&rest.as_bytes()[start..]);
        plain += &rest[..start].replace(NO_BREAK_SPACES, " ");
        plain += &rest[start..end];
        rest = &rest[end..];
    }
    (plain + &rest.replace(NO_BREAK_SPACES, " ")).into()
}

/// Only what stands between Markdown's fences, if `text` has any. A key of TOML that was added
/// outside them is no prose, and stays.
pub(crate) fn fenced<'a>(text: &'a str) -> Option<String> {
    memmem::find(text.as_bytes(), FENCE.as_bytes())?;
    let mut is_inside = false;
    let keep = |line: &'a str| {
        let is_fence = line.trim_start().starts_with(FENCE);
        is_inside ^= is_fence;
        let is_key = || line.contains('=') && line.parse::<toml::Table>().is_ok();
        if !is_fence && (is_inside || is_key()) { line } else { "\n" }
    };
    Some(text.split_inclusive('\n').map(keep).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_outside_strings_is_blanked() {
        let typed = "{ // a\n\"b\\\"//\u{A0},]\":\u{A0}\u{202F}[1, /* é\n*/ ],\n}";
        let strict = strict_json(typed);
        assert_eq!(strict.lines().count(), typed.lines().count());
        let read: serde_json::Value = serde_json::from_str(&strict).unwrap();
        assert_eq!(read, serde_json::json!({ "b\"//\u{A0},]": [1] }));
        assert_eq!(strict_toml("a\u{A0}= '\u{A0}'\u{202F}"), "a = '\u{A0}' ");
        assert_eq!(strict_toml("\u{A0}\"\\é"), " \"\\é");
    }
}
