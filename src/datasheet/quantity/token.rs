//! Text as numbers, words and signs.

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Token<'a> {
    Number(f64),
    Word(&'a str),
    /// Any other character. A tab stands between two cells.
    Sign(char),
}
use Token::{Number, Sign, Word};

impl Token<'_> {
    /// Whether it is the cross in `1366 x 768`.
    pub fn is_times(&self) -> bool {
        matches!(self, Sign('×') | Word("x" | "X"))
    }
}

pub(crate) fn tokens(text: &str) -> Vec<Token<'_>> {
    let is_letter =
        |c: char| c.is_alphabetic() || matches!(c, '°' | '%' | '℃' | '²' | '/' | '㎀'..='㏟');
    // A sign that is attached to what stands before it, as in `VDD-0.3`, is not the number's.
    let (mut tokens, mut rest, mut is_attached) = (Vec::new(), text, false);
    while let Some(first) = rest.chars().next() {
        let unsigned = rest.strip_prefix(['-', '+']).filter(|_| !is_attached).unwrap_or(rest);
        let mut length = first.len_utf8();
        if unsigned.starts_with(|c: char| c.is_ascii_digit()) {
            let (value, digits) = number(unsigned);
            length = rest.len() - unsigned.len() + digits;
            tokens.push(value.map_or(Sign('?'), |it| Number(if first == '-' { -it } else { it })));
        } else if rest.starts_with("+/-") {
            length = "+/-".len();
            tokens.push(Sign('±'));
        } else if is_letter(first) && first != '/' {
            length = rest.find(|c| !is_letter(c)).unwrap_or(rest.len());
            // The 2 of `cd/m2` is no number.
            length +=
                usize::from(rest[..length].ends_with("/m") && rest[length..].starts_with('2'));
            tokens.push(Word(&rest[..length]));
        } else if first != ' ' {
            tokens.push(Sign(match first {
                '[' => '(',
                ']' => ')',
                _ => first,
            }));
        }
        is_attached =
            first.is_alphanumeric() || first == ')' || unsigned.len() < rest.len() && length > 1;
        rest = &rest[length..];
    }
    tokens
}

/// The number at the start of `text`, and its length. `65,000` is grouped, `72,5` has a comma
/// for its point, and `3..2` is none.
fn number(text: &str) -> (Option<f64>, usize) {
    let end = text.find(|c: char| !matches!(c, '0'..='9' | '.' | ',')).unwrap_or(text.len());
    let digits = text[..end].trim_end_matches(['.', ',']);
    let mut groups = digits.split('.').next().unwrap_or_default().split(',');
    let is_grouped = groups.next().is_some_and(|high| high.len() <= 3 && !high.starts_with('0'))
        && groups.all(|group| group.len() == 3);
    let exponent = exponent(digits, &text[digits.len()..]);
    let value = (digits.replace(',', if is_grouped { "" } else { "." }) + exponent).parse::<f64>();
    (value.ok().filter(|value| value.is_finite()), digits.len() + exponent.len())
}

/// The `E+01` at the start of `rest`. It takes a point or a plus, since `030E-12` is a part number.
fn exponent<'a>(digits: &str, rest: &'a str) -> &'a str {
    let Some(signed) = rest.strip_prefix(['e', 'E']) else { return "" };
    let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let count = unsigned.bytes().take_while(u8::is_ascii_digit).count();
    let is_exponent = (1..=2).contains(&count) && (digits.contains('.') || signed.starts_with('+'));
    if is_exponent { &rest[..rest.len() - unsigned.len() + count] } else { "" }
}
