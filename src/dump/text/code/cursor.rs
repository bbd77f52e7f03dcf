//! Walking through preprocessed code from any point, past the comments that C does not have.

use memchr::memrchr_iter;

use crate::syntax::lexer::{first_token, is_space};

/// No statement is longer, and no search goes back further. This keeps the work linear.
const MAX_REACH: usize = 2048;

/// The tokens from a point on. A line end is a token, and other white space is not.
#[derive(Clone)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    /// Where the last token ended.
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Self { text, at }
    }

    /// The tokens up to the next that `is_end`, which is dropped. `None` at the end of the text.
    pub fn until(&mut self, is_end: fn(&str) -> bool) -> Option<Vec<&'a str>> {
        let mut tokens = self.take(MAX_REACH).peekable();
        tokens.peek()?;
        Some(tokens.take_while(|token| !is_end(token)).collect())
    }
}

impl<'a> Iterator for Cursor<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        loop {
            let rest = &self.text[self.at..];
            let token = Some(first_token(rest)).filter(|token| !token.is_empty())?;
            self.at += match rest.as_bytes() {
                // A comment of Python or VHDL.
                [b'#', ..] | [b'-', b'-', ..] => rest.find('\n').unwrap_or(rest.len()),
                // A terminal's colour code.
                [0x1B, b'[', ..] => rest.find(|it: char| it.is_ascii_alphabetic())? + 1,
                _ if token == "\\" || is_space(token) && !token.contains('\n') => token.len(),
                _ => {
                    let line_end = token.find('\n').filter(|_| is_space(token));
                    self.at += line_end.map_or(token.len(), |end| end + 1);
                    return Some(if line_end.is_some() { "\n" } else { token });
                }
            };
        }
    }
}

/// Where the line starts that is `above` lines above position `at`, or as far back as is searched.
pub(super) fn line_start(text: &str, at: usize, above: usize) -> usize {
    let reach = (at.saturating_sub(MAX_REACH)..at).find(|start| text.is_char_boundary(*start));
    let reach = reach.unwrap_or(at);
    memrchr_iter(b'\n', &text.as_bytes()[reach..at]).nth(above).map_or(reach, |end| reach + end + 1)
}
