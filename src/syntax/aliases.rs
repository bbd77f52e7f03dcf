//! The other names that a program has for a variable: pointers, copies and parameters.

use std::collections::{BTreeSet, HashMap};

use super::lexer::{is_name, split_at_commas, words};

/// Linux's way to hand a mode on.
const DUPLICATE: &str = "drm_mode_duplicate";
const COPY: &str = "drm_mode_copy";

/// A name within the function whose body starts at that offset.
pub(super) type Local<'a> = (usize, &'a str);

#[derive(Default)]
pub(super) struct Aliases<'a> {
    /// Each variable, with another name for it.
    direct: BTreeSet<(Local<'a>, Local<'a>)>,
    /// Each variable that is passed on, with the function and the number of the argument.
    passed: BTreeSet<(Local<'a>, &'a str, usize)>,
    /// The parameters of each function that the file defines.
    parameters: HashMap<&'a str, Vec<Local<'a>>>,
}

impl<'a> Aliases<'a> {
    pub fn add_function(&mut self, head: &'a str, function: usize) {
        let Some((name, parameters)) = call(head) else { return };
        let name_of = |parameter: &'a str| {
            let before_size = words(parameter).take_while(|word| *word != "[");
            (function, before_size.last().unwrap_or_default())
        };
        self.parameters.insert(name, parameters.into_iter().map(name_of).collect());
    }

    pub fn add_statement(&mut self, statement: &'a str, function: usize) {
        let (name, arguments) = call(statement).unwrap_or_default();
        let argument = |index: usize| variable(arguments.get(index)?);
        let assigned = statement.split_once('=').and_then(|(left, right)| {
            let source = if name == DUPLICATE { argument(1) } else { variable(right) };
            source.zip(words(left).last().filter(|it| is_name(it)))
        });
        let pair = if name == COPY { argument(1).zip(argument(0)) } else { assigned };
        self.direct.extend(pair.map(|(own, alias)| ((function, own), (function, alias))));
        let passed = |index| Some(((function, argument(index)?), name, index));
        self.passed.extend((0..arguments.len()).filter_map(passed));
    }

    /// Each variable, with another name for it.
    pub fn pairs(&self) -> impl Iterator<Item = (Local<'a>, Local<'a>)> {
        let parameter = |(own, function, index): &(Local<'a>, &str, usize)| {
            Some((*own, *self.parameters.get(*function)?.get(*index)?))
        };
        self.direct.iter().copied().chain(self.passed.iter().filter_map(parameter))
    }
}

/// The name and the arguments of the call that ends `text`.
fn call(text: &str) -> Option<(&str, Vec<&str>)> {
    let (before, arguments) = text.strip_suffix(')')?.split_once('(')?;
    Some((words(before).last()?, split_at_commas(arguments)))
}

/// The variable of `mode`, `&mode`, `&modes[1]`, `(u8 *)edid` or `edid + 128`.
fn variable(text: &str) -> Option<&str> {
    let text = text.split_once("*)").map_or(text, |(_, after_cast)| after_cast);
    match Vec::from_iter(words(text).take(3))[..] {
        ["&", name] | ["&", name, "["] | [name] | [name, "+", _] => is_name(name).then_some(name),
        _ => None,
    }
}
