//! What a program does to a variable after its initialiser: `edid[17] = 0x21;`, `mode.clock += 10;`.

use std::collections::HashMap;

use super::aliases::Aliases;
use super::lexer::{first_token, is_name, nesting, statements, tokens, words};
use super::position::{Mistake, Position};
use super::preprocess::Preprocessed;

/// The library functions that write to their first argument.
const WRITERS: [&str; 6] = ["memcpy", "memmove", "memset", "strcpy", "strncpy", "snprintf"];
/// Bounds the work on a file in which everything stands for everything.
const MAX_INDIRECT: usize = 100_000;
const CONTROL_WORDS: [&str; 6] = ["if", "else", "for", "while", "do", "switch"];

/// One statement that changes a part of a variable.
#[derive(Clone)]
pub(crate) struct Assignment<'a> {
    /// The part: `[17]`, `.clock` or `[1].clock`. Empty for a call such as `memcpy`.
    pub part: &'a str,
    /// What follows the `=`. `None` unless the statement is a plain assignment.
    pub value: Option<&'a str>,
    /// Whether it runs whenever its function does.
    pub is_unconditional: bool,
    /// Of the `=` in the preprocessed text. Past its end for a change through another name.
    pub offset: usize,
    pub position: Position,
    /// Whether it is all that an `if`, an `else` or a loop without braces governs.
    pub is_guarded: bool,
    pub variable: &'a str,
    /// The offset of the function that it is in, or 0.
    function: usize,
}

impl Assignment<'_> {
    /// Says that it was left out.
    pub fn not_applied(&self) -> Mistake {
        let (variable, part) = (self.variable, self.part.replace("->", "."));
        self.position.mistake(format!(
            "the program changes {variable}{part} when it runs, in a way that the file does not \
             settle; that change was not applied"
        ))
    }
}

/// Those of a file, by variable and in order.
#[derive(Default)]
pub(crate) struct Assignments<'a> {
    by_variable: HashMap<&'a str, Vec<Assignment<'a>>>,
    /// Where each function's body starts and ends.
    functions: Vec<(usize, usize)>,
}

impl<'a> Assignments<'a> {
    pub fn read(source: &'a Preprocessed) -> Self {
        let (mut all, mut aliases) = (Self::default(), Aliases::default());
        // Whether each open brace is that of a loop or a branch, or lies within one.
        let (mut conditional, mut function) = (Vec::new(), 0);
        for (statement, end, start) in statements(source.code()) {
            let is_conditional = conditional.last() == Some(&true);
            if end == ";" {
                aliases.add_statement(statement, function);
                for mut found in changes(statement) {
                    found.is_unconditional &= !is_conditional;
                    (found.offset, found.function) = (start + found.offset, function);
                    found.position = source.position(found.offset);
                    all.by_variable.entry(found.variable).or_default().push(found);
                }
            } else if end == "{" {
                if function == 0 && statement.ends_with(')') {
                    (function, conditional) = (start + statement.len(), Vec::new());
                    aliases.add_function(statement, function);
                }
                let is_control = words(statement).any(|word| CONTROL_WORDS.contains(&word));
                conditional.push(is_conditional || is_control);
            } else if conditional.pop().is_some() && conditional.is_empty() && function > 0 {
                all.functions.push((std::mem::take(&mut function), start));
            }
        }
        all.add_indirect(&aliases);
        all
    }

    /// A change to a pointer, a copy or a parameter may be one to the variable behind it.
    fn add_indirect(&mut self, aliases: &Aliases<'a>) {
        let mut by_local = HashMap::<_, Vec<_>>::new();
        for it in self.all() {
            by_local.entry((it.function, it.variable)).or_default().push(it);
        }
        let indirect =
            aliases.pairs().filter(|(own, alias)| own != alias).flat_map(|(own, alias)| {
                let (function, variable) = own;
                by_local.get(&alias).into_iter().flatten().map(move |it| Assignment {
                    // A pointer's index need not be the array's.
                    part: if it.part.starts_with('[') { "" } else { it.part },
                    value: None,
                    is_unconditional: false,
                    offset: usize::MAX,
                    variable,
                    function,
                    ..(*it).clone()
                })
            });
        for it in Vec::from_iter(indirect.take(MAX_INDIRECT)) {
            self.by_variable.entry(it.variable).or_default().push(it);
        }
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Assignment<'a>> {
        self.by_variable.values().flatten()
    }

    /// Those to the `variable` that is initialised at `offset`. Where two give one part different
    /// values, which of them runs last is not known, and neither is unconditional.
    pub fn to(&self, variable: &str, offset: usize) -> Vec<(&Assignment<'a>, bool)> {
        let before = self.functions.partition_point(|(start, _)| *start <= offset);
        let own_function = self.functions[..before].last().filter(|(_, end)| offset <= *end);
        let is_in_reach = |it: &&Assignment| {
            it.offset > offset && own_function.is_none_or(|(start, _)| it.function == *start)
        };
        let later: Vec<_> =
            self.by_variable.get(variable).into_iter().flatten().filter(is_in_reach).collect();
        let mut functions = HashMap::new();
        for it in &later {
            let only = functions.entry(it.part).or_insert(Some((it.function, it.value)));
            only.take_if(|(function, value)| *function != it.function && *value != it.value);
        }
        later
            .into_iter()
            .map(|it| (it, it.is_unconditional && functions[it.part].is_some()))
            .collect()
    }
}

/// The changes that one statement makes, with offsets from its start.
fn changes<'a>(statement: &'a str) -> Vec<Assignment<'a>> {
    let mut changes = Vec::new();
    let mut add = |variable, part, value, offset, is_unconditional| {
        let (position, function) = (Position::default(), 0);
        changes.push(Assignment {
            part,
            value,
            is_unconditional,
            offset,
            position,
            is_guarded: CONTROL_WORDS.contains(&first_token(statement)),
            variable,
            function,
        });
    };
    let (mut previous, mut resume) = ("", 0);
    for (start, name) in tokens(statement).filter(|(_, token)| !token.trim().is_empty()) {
        // After a type it is a declaration, and after `.` or `->` a member.
        let is_use =
            !matches!(previous, "." | ">" | "*") && (!is_name(previous) || previous == "else");
        previous = name;
        if start < resume || !is_use || !is_name(name) {
            continue;
        }
        let rest = &statement[start + name.len()..];
        let part = &rest[..part_length(rest)];
        resume = start + name.len() + part.len();
        let after = rest[part.len()..].trim_start();
        let (operator, offset) = (first_token(after), statement.len() - after.len());
        let operand = &after[operator.len()..];
        if WRITERS.contains(&name) && operator == "(" {
            let mut names = words(operand).take_while(|word| *word != ",").filter(|it| is_name(it));
            names.by_ref().for_each(|variable| add(variable, "", None, offset, false));
        } else if !part.is_empty() && operator == "=" {
            add(name, part.trim(), Some(operand.trim()), offset, start == 0);
        } else if !part.is_empty() && modifies(operator, operand) {
            add(name, part.trim(), None, offset, false);
        }
    }
    changes
}

/// Whether the two are `+=`, `++` or their like.
fn modifies(operator: &str, rest: &str) -> bool {
    let is_step = matches!(operator, "+" | "-") && rest.starts_with(operator);
    is_step
        || ["+", "-", "*", "/", "%", "|", "&", "^", "<<", ">>"].contains(&operator)
            && first_token(rest) == "="
}

/// The length of the indexes and members that open `text`.
fn part_length(text: &str) -> usize {
    let (mut depth, mut previous) = (0, "");
    let end = tokens(text).find(|(offset, token)| {
        let is_arrow = text[*offset..].starts_with("->") || previous == "-";
        let belongs = depth > 0 || is_arrow || matches!(*token, "[" | ".");
        let belongs = belongs || matches!(previous, "." | ">");
        (depth, previous) = (depth + nesting(token), token);
        !belongs
    });
    end.map_or(text.len(), |(offset, _)| offset)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_always_runs_is_certain() {
        let code = "u8 e[4] = { 0 };\nvoid f(int a) {\n e[0] = 1;\n if (a) e[1] = 2;\n\
            while (a) { e[2] = 3; }\n e[3] |= 4;\n a = e[0] == 1;\n memcpy(e + 1, s, 2);\n\
            e[5] = 6;\n}\nvoid g(void) { u8 e[1] = { 0 }; }\nvoid h(void) { e[5] = 7; }";
        let source = Preprocessed::alone(code).unwrap();
        let all = Assignments::read(&source);
        let found = all.to("e", 10).into_iter().map(|(it, is_certain)| {
            format!("{}{}:{}", it.position.line.unwrap(), it.part, u8::from(is_certain))
        });
        let expected = ["3[0]:1", "4[1]:0", "5[2]:0", "6[3]:0", "8:0", "9[5]:0", "12[5]:0"];
        assert_eq!(Vec::from_iter(found), expected);
        assert!(all.to("e", source.text.find("e[1] = {").unwrap()).is_empty(), "g has its own");
    }
}
