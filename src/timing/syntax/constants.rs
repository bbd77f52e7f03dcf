//! The names that `const`, `constexpr` and `enum` give to numbers.

use std::collections::HashMap;

use super::expression::evaluate;
use super::preprocess::Source;
use super::tokens::{is_name, split_at_commas, statements, tokens, words};

#[derive(Default)]
pub(super) struct Constants<'a>(HashMap<&'a str, Constant>);

struct Constant {
    /// The number as C writes it.
    text: String,
    /// The undecided `#if` branch that it stands under.
    branch: Option<usize>,
}

/// `const int A = 1, B = 2`, or the members of an `enum`.
struct Declaration<'a> {
    /// Each name, and what follows its `=`.
    declarators: Vec<(&'a str, Option<&'a str>)>,
    is_enum: bool,
    is_float: bool,
    branch: Option<usize>,
}

impl<'a> Constants<'a> {
    /// Scopes are not followed, so a name that is declared twice stays unknown.
    pub fn read(source: &'a Source) -> Self {
        let (code, mut constants) = (source.code(), Self::default());
        if !code.contains("const") && !code.contains("enum") {
            return constants;
        }
        let (mut declarations, mut counts) = (Vec::new(), HashMap::<&str, usize>::new());
        let mut count = |name| *counts.entry(name).or_default() += 1;
        let mut is_enum = false;
        for (statement, end, offset) in statements(code) {
            let head = statement.split('=').next().unwrap_or_default();
            let has = |wanted: &[&str]| words(head).any(|word| wanted.contains(&word));
            let is_constant =
                end == ";" && has(&["const", "constexpr"]) && words(head).all(is_name);
            if is_constant || (is_enum && end == "}") {
                let declarators: Vec<_> =
                    split_at_commas(statement).into_iter().map(declarator).collect();
                declarators.iter().for_each(|(name, _)| count(*name));
                let (is_float, branch) = (has(&["float", "double"]), source.place(offset).branch);
                declarations.push(Declaration { declarators, is_enum, is_float, branch });
            } else {
                variables(statement).for_each(&mut count);
            }
            is_enum = end == "{" && has(&["enum"]) && !statement.contains(['(', '=']);
        }
        for declaration in declarations {
            constants.add(declaration, &counts);
        }
        constants
    }

    /// `counts` says how often each name is declared in the whole file.
    fn add(&mut self, declaration: Declaration<'a>, counts: &HashMap<&str, usize>) {
        let Declaration { declarators, is_enum, is_float, branch } = declaration;
        let mut implied = is_enum.then_some(0.0);
        for (name, text) in declarators {
            let value = text.map_or(implied, |text| evaluate(&self.replaced(text, branch)).ok());
            implied = value.filter(|_| is_enum).map(|value| value + 1.0);
            let value = value.filter(|value| is_float || value.fract() == 0.0);
            if let Some(value) = value.filter(|_| is_name(name) && counts[name] == 1) {
                let text = if is_float { format!("{value:?}") } else { value.to_string() };
                self.0.insert(name, Constant { text, branch });
            }
        }
    }

    /// `text`, which stands in `branch`, with a number for each constant.
    pub fn replaced(&self, text: &str, branch: Option<usize>) -> String {
        let spelt = |(_, token)| match self.0.get(token) {
            Some(known) if known.branch.is_none() || known.branch == branch => known.text.as_str(),
            _ => token,
        };
        tokens(text).map(spelt).collect()
    }
}

/// A name after a type is a variable or a parameter, which may hide a constant.
fn variables(statement: &str) -> impl Iterator<Item = &str> {
    let is_type = |word| is_name(word) && !["return", "case", "else"].contains(&word);
    let pairs = words(statement).zip(words(statement).skip(1));
    pairs.filter(move |(before, _)| is_type(before)).map(|(_, name)| name)
}

/// `NAME`, `NAME = 1` or `static const int NAME = 1`, as the name and what follows the `=`.
fn declarator(text: &str) -> (&str, Option<&str>) {
    let (head, value) = text.split_once('=').map_or((text, None), |(head, it)| (head, Some(it)));
    (words(head).last().unwrap_or_default(), value)
}
