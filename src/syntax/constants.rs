//! The names that a file gives to numbers: `const`, `enum`, `equ`, and Python's capitals.

use std::collections::HashMap;

use super::expression::evaluate;
use super::lexer::{ends_value, is_name, split_at_commas, tokens, words};
use super::position::Branch;
use super::preprocess::Preprocessed;

/// What makes a name a constant, whatever its letter case.
const CONSTANT_WORDS: [&str; 6] =
    ["const", "constexpr", "constant", "final", "parameter", "localparam"];

/// Scopes are not followed, so a name with two meanings in the file maps to `None`.
#[derive(Default)]
pub(crate) struct Constants<'a>(HashMap<&'a str, Option<Constant>>);

#[derive(PartialEq)]
struct Constant {
    /// The number as C writes it.
    text: String,
    /// The undecided `#if` branch that it stands under.
    branch: Option<Branch>,
}

impl<'a> Constants<'a> {
    pub fn read(source: &'a Preprocessed) -> Self {
        let (code, mut constants) = (source.code(), Self::default());
        let (mut start, mut is_in_enum) = (0, false);
        for (offset, end) in tokens(code) {
            let statement = code[start..offset].trim();
            let goes_on =
                || statement.ends_with(',') || code[offset + end.len()..].starts_with('{');
            if !(matches!(end, ";" | "{" | "}") || ends_value(code, offset, end) && !goes_on()) {
                continue;
            }
            start = offset + end.len();
            if !statement.is_empty() {
                constants.add(statement, end, is_in_enum, source.position(offset - 1).branch);
            }
            let opens_enum =
                || words(statement).any(|word| word == "enum") && !statement.contains(['(', '=']);
            is_in_enum = if end == "{" { opens_enum() } else { is_in_enum && end != "}" };
        }
        constants
    }

    fn add(&mut self, statement: &'a str, end: &str, is_enum: bool, branch: Option<Branch>) {
        let head = Vec::from_iter(words(statement).take_while(|word| !["=", ":"].contains(word)));
        let has = |wanted: &[&str]| head.iter().any(|word| wanted.contains(word));
        let is_float = has(&["float", "double"]);
        let is_capitals = |name: &str| !name.contains(char::is_lowercase);
        let declarators = match head[..] {
            [".", equ, name, ",", ..] | [name, equ, ..] if equ.eq_ignore_ascii_case("equ") => {
                let skipped = if head[0] == "." { 4 } else { 2 };
                let value = tokens(statement).filter(|(_, it)| !it.trim().is_empty()).nth(skipped);
                vec![(name, value.map(|(at, _)| &statement[at..]))]
            }
            [name, "+" | "-" | "|" | "&" | "*" | "^"] => vec![(name, None)],
            [name] if is_capitals(name) && statement.contains('=') => declarators(statement),
            _ if is_enum || end != "{" && has(&CONSTANT_WORDS) && !has(&["(", "*"]) => {
                declarators(statement)
            }
            // In C a name after a type is a variable or a parameter, which may hide a constant.
            [first, ..] if matches!(end, ";" | "{") && !is_data_directive(first) => {
                variables(statement).map(|name| (name, None)).collect()
            }
            _ => Vec::new(),
        };
        let mut implied = is_enum.then_some(0.0);
        for (name, text) in declarators.into_iter().filter(|(name, _)| is_name(name)) {
            let value = text.map_or(implied, |text| evaluate(&self.replaced(text, branch)).ok());
            implied = value.filter(|_| is_enum).map(|value| value + 1.0);
            let constant = value.filter(|value| is_float || value.fract() == 0.0).map(|value| {
                let text = if is_float { format!("{value:?}") } else { value.to_string() };
                Constant { text, branch }
            });
            let is_same = self.0.get(name).is_none_or(|known| *known == constant);
            self.0.insert(name, constant.filter(|_| is_same));
        }
    }

    /// `text`, which is under `branch`, with a number for each constant.
    pub fn replaced(&self, text: &str, branch: Option<Branch>) -> String {
        let replaced = |(_, token)| match self.0.get(token) {
            Some(Some(known)) if known.branch.is_none() || known.branch == branch => &*known.text,
            _ => token,
        };
        tokens(text).map(replaced).collect()
    }
}

/// An assembler's `db WEEK ; comment` looks like a declaration in C.
fn is_data_directive(word: &str) -> bool {
    [".", "db", "dw", "defb", "dcb", "fcb", "retlw"].iter().any(|it| it.eq_ignore_ascii_case(word))
}

fn variables(statement: &str) -> impl Iterator<Item = &str> {
    let is_type = |word| is_name(word) && !["return", "case", "else"].contains(&word);
    let pairs = words(statement).zip(words(statement).skip(1));
    pairs.filter(move |(before, _)| is_type(before)).map(|(_, name)| name)
}

/// Each name in `const int A = 1, B` or `const A: u8 = 1`, with what follows its `=`.
fn declarators(statement: &str) -> Vec<(&str, Option<&str>)> {
    let declarator = |text| {
        let (head, value) =
            str::split_once(text, '=').map_or((text, None), |it| (it.0, Some(it.1)));
        (words(head).take_while(|word| *word != ":").last().unwrap_or_default(), value)
    };
    split_at_commas(statement).into_iter().map(declarator).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_known_only_where_it_has_one_value() {
        for (code, value) in [
            ("static const int A = 2, N = A\n * 3;", "6"),
            ("enum\n{\n A = 5,\n N\n};", "6"),
            ("const N: u8 = 6;", "6"),
            ("N equ 6 ; six\n db N ; used", "6"),
            ("A = 4\nN = A + 2\n", "6"),
            ("N = 6\nN += 1\n", "N"),
            ("const int N = 6;\nvoid f(int N) {}", "N"),
            ("#ifdef X\nconst int N = 6;\n#endif", "N"),
        ] {
            let source = Preprocessed::alone(code).unwrap();
            assert_eq!(Constants::read(&source).replaced("N", None), value, "{code}");
        }
    }
}
