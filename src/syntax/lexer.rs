//! The tokens of C and its kin, device trees, Python, Rust, VHDL, Verilog and assemblers, all by
//! one set of rules. White space is a token too, so that the tokens add up to the text.

use std::iter;

/// No string is longer, which keeps the search for its end short.
const MAX_STRING_BYTES: usize = 4096;

const PAIRS: [&[u8; 2]; 11] =
    [b"=>", b"<<", b">>", b"<=", b">=", b"==", b"!=", b"&&", b"||", b"::", b"##"];

pub(crate) fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

pub(crate) fn is_name(token: &str) -> bool {
    token.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && token.ends_with(is_word_character)
}

pub(crate) fn is_space(token: &str) -> bool {
    token.starts_with(char::is_whitespace)
}

/// The token that opens `text`. Empty only if the text is.
pub(crate) fn first_token(text: &str) -> &str {
    let bytes = text.as_bytes();
    let length = match bytes {
        // Python's `b"\xff"` and VHDL's `x"FF"`.
        [b'b' | b'x' | b'X', rest @ ..] if matches!(rest, [b'"' | b'\'', ..]) => {
            1 + string_length(rest).unwrap_or(0)
        }
        // Verilog's `'hFF` and `'{`.
        [b'\'', b'h' | b'd' | b'b', digit, ..] if digit.is_ascii_hexdigit() => word_end(bytes, 1),
        [b'\'', b'{', next, ..] if *next != b'\'' => 1,
        [b'"' | b'\'', ..] => string_length(bytes).unwrap_or(1),
        [b'0'..=b'9', ..] => number_length(bytes),
        [first, ..] if *first == b'$' || is_word_character(char::from(*first)) => {
            word_end(bytes, 1)
        }
        [b'.', b'.', b'.', ..] => 3,
        [first, second, ..] if PAIRS.contains(&&[*first, *second]) => 2,
        _ if is_space(text) => text.len() - text.trim_start().len(),
        _ => text.chars().next().map_or(0, char::len_utf8),
    };
    &text[..length]
}

fn word_end(text: &[u8], start: usize) -> usize {
    start + text[start..].iter().take_while(|byte| is_word_character(char::from(**byte))).count()
}

/// `8'hFF`, `2.2` and `16#FF#` are one token each. Kotlin's `255.toByte` and `8...15` are not.
fn number_length(text: &[u8]) -> usize {
    let end = word_end(text, 0);
    match &text[end..] {
        [b'.', b't', b'o', ..] | [b'.', b'.', ..] => end,
        [b'.', ..] => word_end(text, end + 1),
        [b'\'', next, ..] if next.is_ascii_alphanumeric() => word_end(text, end + 1),
        [b'#', ..] if text.starts_with(b"16#") => {
            let digits_end = word_end(text, end + 1);
            if text.get(digits_end) == Some(&b'#') { digits_end + 1 } else { end }
        }
        _ => end,
    }
}

/// The length of the string that opens `text`. `None` for the quotes of prose: `7" panel`, `it's`.
fn string_length(text: &[u8]) -> Option<usize> {
    let quote = *text.first().filter(|quote| matches!(quote, b'"' | b'\''))?;
    let (mut at, mut is_one_line) = (1, true);
    while *text.get(at).filter(|_| at < MAX_STRING_BYTES)? != quote {
        is_one_line &= text[at] != b'\n';
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    let is_string = match (quote, text.get(at + 1)) {
        // A device tree's string may run over lines, and then ends its value.
        (b'"', next) => is_one_line || matches!(next, Some(b';' | b',')),
        (_, next) => is_one_line && !next.is_some_and(u8::is_ascii_alphabetic),
    };
    is_string.then_some(at + 1)
}

/// Each token, with its offset.
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut end = 0;
    iter::from_fn(move || {
        let (start, token) = (end, first_token(&text[end..]));
        end += token.len();
        (!token.is_empty()).then_some((start, token))
    })
}

/// Each token but white space.
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    tokens(text).map(|(_, token)| token).filter(|token| !is_space(token))
}

/// How a token changes the depth of brackets.
pub(crate) fn nesting(token: &str) -> isize {
    match token {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

/// The parts between the commas that stand outside all brackets.
pub(crate) fn split_at_commas(text: &str) -> Vec<&str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    for (offset, token) in tokens(text) {
        depth += nesting(token);
        if token == "," && depth == 0 {
            parts.push(text[start..offset].trim());
            start = offset + 1;
        }
    }
    parts.push(text[start..].trim());
    parts
}

/// Whether the white space at `offset` ends a value. A line of Python or of a configuration file
/// has no mark at its end, and a line of C may be wrapped at an operator.
pub(super) fn ends_value(text: &str, offset: usize, token: &str) -> bool {
    const OPERATORS: [char; 12] = ['+', '-', '*', '/', '%', '|', '&', '^', '?', ':', '(', '='];
    let (before, after) = (&text[..offset], &text[offset + token.len()..]);
    is_space(token)
        && token.contains('\n')
        && !(before.is_empty() || before.ends_with(OPERATORS) || after.starts_with(OPERATORS))
}

/// The text with spaces for C's comments, so that all else keeps its line and its column.
pub(super) fn without_comments(mut rest: &str) -> String {
    let (mut kept, mut may_close) = (String::with_capacity(rest.len()), true);
    while !rest.is_empty() {
        // In prose, `/sys/class/drm/*/edid` opens no comment.
        let is_glob = rest.starts_with("/*/") && kept.ends_with(is_word_character);
        let comment_length = match rest.as_bytes() {
            [b'/', b'/', ..] => Some(rest.find('\n').unwrap_or(rest.len())),
            [b'/', b'*', ..] if may_close && !is_glob => {
                let end = rest[2..].find("*/");
                may_close = end.is_some();
                end.map(|end| end + "/**/".len())
            }
            _ => None,
        };
        let (token, after) = rest.split_at(comment_length.unwrap_or(first_token(rest).len()));
        match comment_length {
            Some(_) => kept.extend(token.bytes().map(|it| if it == b'\n' { '\n' } else { ' ' })),
            None => kept += token,
        }
        rest = after;
    }
    kept
}

/// Each piece of text before a `{`, `}` or `;`, with that character and the offset where it starts.
/// The braces of a device tree's `&{/path}` end nothing.
pub(super) fn statements(text: &str) -> impl Iterator<Item = (&str, &str, usize)> {
    let (mut start, mut is_in_path) = (0, false);
    tokens(text).filter_map(move |(offset, token)| {
        let was_in_path = is_in_path;
        match token {
            "{" => is_in_path = text[..offset].ends_with('&'),
            "}" | ";" => is_in_path = false,
            _ => return None,
        }
        if was_in_path || is_in_path {
            return None;
        }
        let piece = text[start..offset].trim_start();
        start = offset + 1;
        Some((piece.trim_end(), token, offset - piece.len()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_language_is_cut_as_it_cuts_itself() {
        for cut in [
            &["a", "<<", "0x1Fu", "=>", "2.5f", "::", "$ff"][..],
            &["8'hFF", ",", "x\"0a\"", ",", "16#FF#", ",", "','", ",", "b'\\''"],
            &["255", ".", "toByte", "[", "8", "...", "15", "]", "'", "{", "1"],
            &["\"two\nlines; // }\"", ";", "7", "\"", "\n", "a", "=", "\"b\""],
            &["it", "'", "s", " ", "don", "'", "t"],
        ] {
            assert_eq!(Vec::from_iter(tokens(&cut.concat()).map(|(_, token)| token)), cut);
        }
    }

    #[test]
    fn only_comments_are_blanked() {
        assert_eq!(without_comments("a /* é\n*/ \"//\" // b\nc"), "a      \n   \"//\"     \nc");
        for prose in ["cat drm/*/edid drm/*/modes", "ls /* \n a"] {
            assert_eq!(without_comments(prose), prose);
        }
    }
}
