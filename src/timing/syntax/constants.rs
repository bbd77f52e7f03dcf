//! The names that `const`, `constexpr` and `enum` give to numbers.

use std::collections::HashMap;

use super::expression::evaluate;
use super::preprocess::Source;
use super::tokens::{is_name, is_space, split_at_commas, statements, tokens};

/// Each value as C writes it, with the undecided `#if` branch that it stands under.
#[derive(Default)]
pub(super) struct Constants<'a>(HashMap<&'a str, (String, Option<usize>)>);

/// `NAME`, `NAME = 1` or `static const int NAME = 1`, as the name and what follows the `=`.
type Declarator<'a> = (&'a str, Option<&'a str>);

impl<'a> Constants<'a> {
    /// Scopes are not followed, so a name that is declared twice stays unknown.
    pub fn read(source: &'a Source) -> Self {
        let (code, mut constants) = (&source.text[..source.code_length], Self::default());
        if !code.contains("const") && !code.contains("enum") {
            return constants;
        }
        let (mut lists, mut counts) = (Vec::new(), HashMap::<&str, usize>::new());
        let mut is_enum = false;
        for (statement, end, offset) in statements(code) {
            let head = statement.split('=').next().unwrap_or_default();
            let has = |wanted: &[&str]| words(head).any(|word| wanted.contains(&word));
            let is_constant =
                end == ";" && has(&["const", "constexpr"]) && words(head).all(is_name);
            let names: Vec<_> = if is_constant || (is_enum && end == "}") {
                let list: Vec<_> = split_at_commas(statement).into_iter().map(declarator).collect();
                let names = list.iter().map(|(name, _)| *name).collect();
                lists.push((list, is_enum, has(&["float", "double"]), source.place(offset).branch));
                names
            } else {
                // A name after a type is a variable or a parameter, which may hide a constant.
                let is_type = |word| is_name(word) && !["return", "case", "else"].contains(&word);
                let pairs = words(statement).zip(words(statement).skip(1));
                pairs.filter(|(before, _)| is_type(before)).map(|(_, name)| name).collect()
            };
            names.into_iter().for_each(|name| *counts.entry(name).or_default() += 1);
            is_enum = end == "{" && has(&["enum"]) && !statement.contains(['(', '=']);
        }
        for (list, is_enum, is_float, branch) in lists {
            let mut implied = is_enum.then_some(0.0);
            for (name, text) in list {
                let value =
                    text.map_or(implied, |text| evaluate(&constants.replaced(text, branch)).ok());
                implied = value.filter(|_| is_enum).map(|value| value + 1.0);
                let value = value.filter(|value| is_float || value.fract() == 0.0);
                if let Some(value) = value.filter(|_| is_name(name) && counts[name] == 1) {
                    let text = if is_float { format!("{value:?}") } else { value.to_string() };
                    constants.0.insert(name, (text, branch));
                }
            }
        }
        constants
    }

    /// `text`, which stands in `branch`, with a number for each constant.
    pub fn replaced(&self, text: &str, branch: Option<usize>) -> String {
        let spelt = |(_, token)| match self.0.get(token) {
            Some((value, own)) if own.is_none() || *own == branch => value.as_str(),
            _ => token,
        };
        tokens(text).map(spelt).collect()
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    tokens(text).map(|(_, token)| token).filter(|token| !is_space(token))
}

fn declarator(text: &str) -> Declarator<'_> {
    let (head, value) = text.split_once('=').map_or((text, None), |(head, it)| (head, Some(it)));
    (words(head).last().unwrap_or_default(), value)
}
