//! The tokens of C and its kin, Python, Rust, VHDL, Verilog and assemblers, all by one set of rules.

use memchr::{memchr, memmem, memrchr_iter};

use crate::dump::text::literal::escape;

/// No token or comment is longer, and no search goes back further. This keeps the work linear.
pub(super) const MAX_REACH_BYTES: usize = 2048;

const PAIRS: [&[u8; 2]; 10] =
    [b"=>", b"<<", b">>", b"<=", b">=", b"==", b"!=", b"&&", b"||", b"::"];
const DIRECTIVES: [&str; 8] =
    ["if", "ifdef", "ifndef", "elif", "else", "endif", "include", "define"];

/// The tokens of a text, less its comments. A line end is a token, and so is a whole directive.
#[derive(Clone)]
pub(super) struct Tokens<'a> {
    text: &'a str,
    /// Where the last token ended.
    pub at: usize,
    /// What starts every line of code that is quoted or commented out, such as `>` or `//`.
    margin: &'a str,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        let line = text[line_start(text, at, 0)..at].trim_start();
        let code = line.trim_start_matches(['/', '*', '>', '+', '-', '#', ' ']);
        let margin = &line[..line.len() - code.len()];
        let is_code = margin.starts_with("/*") || line.starts_with("#define");
        Self { text, at, margin: if is_code { "" } else { margin.trim_end() } }
    }

    /// The tokens up to the next that `is_end`, which is dropped. `None` at the end of the text.
    pub fn until(&mut self, is_end: fn(&str) -> bool) -> Option<Vec<&'a str>> {
        let mut tokens = self.take(MAX_REACH_BYTES).peekable();
        tokens.peek()?;
        Some(tokens.take_while(|token| !is_end(token)).collect())
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        loop {
            let is_blank = |mark: char| mark != '\n' && mark.is_whitespace() || mark == '\\';
            let starts_line = self.text[..self.at].ends_with('\n');
            let mut rest = self.text[self.at..].trim_start_matches(is_blank);
            if starts_line {
                rest = rest.strip_prefix(self.margin).unwrap_or(rest).trim_start_matches(is_blank);
            }
            let comment = comment_length(rest);
            let length = comment.or_else(|| token_length(rest))?;
            self.at = self.text.len() - rest.len() + length;
            if comment.is_none() {
                return Some(&rest[..length]);
            }
        }
    }
}

/// As much of the start of `text` as one token or comment may take.
fn within_reach(text: &str) -> &str {
    let end = (0..=MAX_REACH_BYTES.min(text.len())).rfind(|end| text.is_char_boundary(*end));
    &text[..end.unwrap_or(0)]
}

fn first_line(text: &str) -> &str {
    &text[..memchr(b'\n', text.as_bytes()).unwrap_or(text.len())]
}

/// The length of the comment that `text` starts with, if it does.
fn comment_length(text: &str) -> Option<usize> {
    let near = within_reach(text);
    match near.as_bytes() {
        [b'/', b'*', rest @ ..] => {
            Some(memmem::find(rest, b"*/").map_or(near.len(), |end| end + "/**/".len()))
        }
        [b'/', b'/', ..] | [b'-', b'-', ..] => Some(first_line(near).len()),
        [b'#', ..] => Some(first_line(near)).filter(|line| directive(line).is_none()).map(str::len),
        // A terminal's colour code.
        [0x1B, b'[', ..] => Some(near.find(|mark: char| mark.is_ascii_alphabetic())? + 1),
        _ => None,
    }
}

/// The length of the token that `text` starts with; `None` at its end.
fn token_length(text: &str) -> Option<usize> {
    let text = within_reach(text);
    Some(match text.as_bytes() {
        [b'#', ..] => first_line(text).len(),
        [b'b' | b'x' | b'X', rest @ ..] if quoted(rest).is_some() => 1 + quoted(rest)?,
        // Verilog's `'hFF` and `'{`.
        near @ [b'\'', b'h' | b'd' | b'b', digit, ..] if digit.is_ascii_hexdigit() => {
            word_end(near, 1)
        }
        [b'\'', b'{', next, ..] if *next != b'\'' => 1,
        near @ [b'"' | b'\'', ..] => quoted(near).unwrap_or(1),
        near @ [b'0'..=b'9', ..] => number_length(near),
        near @ [first, ..] if is_in_word(*first) => word_end(near, 0),
        [b'.', b'.', b'.', ..] => 3,
        [first, second, ..] if PAIRS.contains(&&[*first, *second]) => 2,
        _ => text.chars().next()?.len_utf8(),
    })
}

/// `8'hFF`, `2.2` and `16#FF#` are one token each, and Kotlin's `255.toByte` is not.
fn number_length(text: &[u8]) -> usize {
    let end = word_end(text, 0);
    match &text[end..] {
        [b'.', b't', b'o', ..] => end,
        [b'\'' | b'.', next, ..] if next.is_ascii_alphanumeric() => word_end(text, end + 1),
        [b'#', ..] if text.starts_with(b"16#") => {
            let digits_end = word_end(text, end + 1);
            if text.get(digits_end) == Some(&b'#') { digits_end + 1 } else { end }
        }
        _ => end,
    }
}

fn word_end(text: &[u8], start: usize) -> usize {
    start + text[start..].iter().take_while(|byte| is_in_word(**byte)).count()
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$'
}

/// The length of the string that `text` starts with, if it ends on its line.
fn quoted(text: &[u8]) -> Option<usize> {
    let quote = *text.first().filter(|quote| matches!(quote, b'"' | b'\''))?;
    let mut at = 1;
    loop {
        match *text.get(at)? {
            b'\n' => return None,
            b'\\' => at += 2,
            byte if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// The keyword and the rest of a line such as `#ifdef HDMI`.
pub(super) fn directive(token: &str) -> Option<(&str, &str)> {
    let line = token.strip_prefix('#')?;
    let end = line.find(|mark: char| !mark.is_ascii_alphabetic()).unwrap_or(line.len());
    Some(line.split_at(end)).filter(|(keyword, _)| DIRECTIVES.contains(keyword))
}

pub(super) fn is_name(token: &str) -> bool {
    token.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && token.bytes().all(is_in_word)
}

/// Where the line starts that is `above` lines above position `at`, or as far back as is searched.
pub(super) fn line_start(text: &str, at: usize, above: usize) -> usize {
    let reach = (at.saturating_sub(MAX_REACH_BYTES)..at)
        .find(|start| text.is_char_boundary(*start))
        .unwrap_or(at);
    memrchr_iter(b'\n', &text.as_bytes()[reach..at]).nth(above).map_or(reach, |end| reach + end + 1)
}

/// The value of `0xFFu`, `0FFh`, `$FF`, `8'hFF`, `x"FF"`, `16#FF#`, `0377`, `0b1`, `"00000001"` or `'A'`.
pub(super) fn number(token: &str) -> Option<i64> {
    if let Some([character]) = string(token).filter(|_| token.ends_with('\'')).as_deref() {
        return Some((*character).into());
    }
    if is_name(token) {
        return None;
    }
    let token = token.to_ascii_lowercase().replace('_', "");
    let token = ["u8", "i8"]
        .iter()
        .find_map(|suffix| token.strip_suffix(suffix))
        .unwrap_or(token.trim_end_matches(['u', 'l']));
    let token = token.find('\'').map_or(token, |base| &token[base..]);
    let (digits, radix) = match token.as_bytes() {
        [b'0', b'x', digits @ ..]
        | [b'\'', b'h', digits @ ..]
        | [b'$', digits @ ..]
        | [b'x', b'"', digits @ .., b'"']
        | [b'1', b'6', b'#', digits @ .., b'#']
        | [digits @ .., b'h'] => (digits, 16),
        [b'0' | b'\'', b'b', digits @ ..] | [digits @ .., b'b'] => (digits, 2),
        [b'"', digits @ .., b'"'] if digits.len() == 8 => (digits, 2),
        [b'\'', b'd', digits @ ..] => (digits, 10),
        [b'0', b'o', digits @ ..] | digits @ [b'0', ..] => (digits, 8),
        digits => (digits, 10),
    };
    i64::from_str_radix(str::from_utf8(digits).ok()?, radix).ok()
}

/// The bytes of `"AUO\n"` or `'A'`.
pub(super) fn string(token: &str) -> Option<Vec<u8>> {
    let token = token.strip_prefix('b').unwrap_or(token);
    let [b'"' | b'\'', content @ .., b'"' | b'\''] = token.as_bytes() else { return None };
    let (mut bytes, mut rest) = (Vec::new(), content);
    while let [first, after @ ..] = rest {
        let (byte, length) = if *first == b'\\' { escape(after)? } else { (*first, 0) };
        bytes.push(byte);
        rest = &after[length..];
    }
    Some(bytes)
}
