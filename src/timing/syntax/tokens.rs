//! C's tokens. White space is one too, so that they add up to the text.

use std::iter;

const PAIRS: [&[u8; 2]; 9] = [b"<<", b">>", b"<=", b">=", b"==", b"!=", b"&&", b"||", b"##"];

pub(super) fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

pub(super) fn is_name(token: &str) -> bool {
    token.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
}

pub(super) fn is_space(token: &str) -> bool {
    token.starts_with(char::is_whitespace)
}

/// The token that opens `text`. Empty only if the text is.
pub(super) fn first_token(text: &str) -> &str {
    let run = |belongs: fn(char) -> bool| text.find(|next| !belongs(next)).unwrap_or(text.len());
    let length = match text.chars().next() {
        None => 0,
        Some('0'..='9') => run(|next| is_word_character(next) || next == '.'),
        Some(first) if is_word_character(first) => run(is_word_character),
        Some(first) if first.is_whitespace() => run(char::is_whitespace),
        Some('"') => string_length(text),
        Some('\'') if matches!(text.as_bytes(), [_, _, b'\'', ..]) => "'x'".len(),
        Some(_) if text.as_bytes().first_chunk().is_some_and(|pair| PAIRS.contains(&pair)) => 2,
        Some(first) => first.len_utf8(),
    };
    &text[..length]
}

/// Each token, with its offset.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut end = 0;
    iter::from_fn(move || {
        let (start, token) = (end, first_token(&text[end..]));
        end += token.len();
        (!token.is_empty()).then_some((start, token))
    })
}

/// Each token but white space.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    tokens(text).map(|(_, token)| token).filter(|token| !is_space(token))
}

/// A string ends with its line at the latest, so the quote in `7" panel` hides little.
fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    for (index, byte) in text.bytes().enumerate().skip(1) {
        match byte {
            b'"' if !is_escaped => return index + 1,
            b'\n' if !is_escaped => return index,
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    text.len()
}

/// How a token changes the depth of brackets.
pub(super) fn nesting(token: &str) -> isize {
    match token {
        "(" | "{" => 1,
        ")" | "}" => -1,
        _ => 0,
    }
}

/// The parts between the commas that stand outside all brackets.
pub(super) fn split_at_commas(text: &str) -> Vec<&str> {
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

/// The text without C's comments. Every line keeps its number.
pub(super) fn without_comments(mut rest: &str) -> String {
    let mut kept = String::with_capacity(rest.len());
    while !rest.is_empty() {
        let length = if let Some(comment) = rest.strip_prefix("/*") {
            let length = comment.find("*/").map_or(rest.len(), |end| end + "/**/".len());
            kept.push(' ');
            kept.extend(rest[..length].matches('\n'));
            length
        } else if rest.starts_with("//") {
            rest.find('\n').unwrap_or(rest.len())
        } else {
            // A string or a character is kept whole, since no comment starts within one.
            let plain =
                rest.bytes().take_while(|byte| !matches!(byte, b'/' | b'"' | b'\'')).count();
            let length = if plain > 0 { plain } else { first_token(rest).len() };
            kept += &rest[..length];
            length
        };
        rest = &rest[length..];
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
