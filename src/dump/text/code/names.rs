//! The macros and constants that a file defines.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::token::{self, Tokens};
use crate::timing::syntax::macros::Macros;

/// What makes a name a constant, whatever its letter case.
const CONSTANT_WORDS: [&str; 6] =
    ["const", "constexpr", "constant", "final", "parameter", "localparam"];

/// The file is searched only when an element has a name in it.
pub(super) struct Names<'a> {
    text: &'a str,
    /// The text before the last EDID. A header may undefine its macros at its end.
    preamble: &'a str,
    macros: OnceCell<Macros>,
}

impl<'a> Names<'a> {
    pub fn new(text: &'a str, last_header: usize) -> Self {
        Self { text, preamble: &text[..last_header], macros: OnceCell::new() }
    }

    /// `code` with each known name replaced by what it stands for.
    pub fn expand(&self, code: &str) -> String {
        self.macros().expand(code).unwrap_or_else(|_| code.into())
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.macros().defined.contains_key(name)
    }

    fn macros(&self) -> &Macros {
        self.macros.get_or_init(|| {
            let mut macros = Macros::of(self.preamble);
            // A name that has two meanings in the file gets neither.
            for (name, value) in constants(self.text) {
                match value.filter(|_| !macros.defined.contains_key(name)) {
                    Some(value) => _ = macros.define(&format!("{name} ({value})")),
                    None => _ = macros.defined.remove(name),
                }
            }
            let undefined = self.preamble.lines().filter_map(|line| line.strip_prefix("#undef"));
            for name in undefined.filter_map(|rest| rest.split_whitespace().next()) {
                macros.defined.remove(name);
            }
            macros
        })
    }
}

/// The value of each constant, or `None` if it is not the same all through the file.
fn constants(text: &str) -> HashMap<&str, Option<String>> {
    let (mut constants, mut tokens) = (HashMap::new(), Tokens::new(text, 0));
    while let Some(statement) = tokens.until(|token| matches!(token, "\n" | ";" | "{" | "}")) {
        if let Some((name, value)) = definition(&statement) {
            let known = constants.entry(name).or_insert_with(|| value.clone());
            known.take_if(|known| Some(&*known) != value.as_ref());
        }
    }
    constants
}

/// `const WEEK: u8 = 12`, `WEEK = 12,`, `week equ 12` or `.equ week, 12`. `WEEK += 1` has no value.
fn definition<'a>(statement: &[&'a str]) -> Option<(&'a str, Option<String>)> {
    let is_equ = |word: &str| word.eq_ignore_ascii_case("equ");
    let (name, value) = match statement {
        [".", equ, name, ",", value @ ..] | [name, equ, value @ ..] if is_equ(equ) => {
            (*name, value)
        }
        _ => {
            let equals = statement.iter().position(|token| *token == "=")?;
            let declaration = statement[..equals].split(|token| *token == ":").next()?;
            let name = match declaration {
                [name, "+" | "-" | "|" | "&" | "*" | "^"] => return Some((name, None)),
                _ => *declaration.last().filter(|name| token::is_name(name))?,
            };
            let is_constant = declaration.iter().any(|word| CONSTANT_WORDS.contains(word))
                || !name.contains(char::is_lowercase);
            is_constant.then_some((name, &statement[equals + 1..]))?
        }
    };
    Some((name, Some(value.strip_suffix(&[","]).unwrap_or(value).join(" "))))
}
