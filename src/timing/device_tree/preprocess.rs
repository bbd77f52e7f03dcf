//! As much of the C preprocessor as can be done with one file: comments, `#define` and `#if`.

use std::collections::{HashMap, HashSet};

/// Source text without comments and directives. Every line keeps its number.
#[derive(Default)]
pub(super) struct Source {
    pub text: String,
    /// What each `#define` stands for.
    pub macros: HashMap<String, String>,
    /// Lines under a condition that this file alone does not decide.
    pub uncertain_lines: HashSet<usize>,
}

/// Whether the lines of a branch count. A nested branch is the least of itself and its parent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Taken {
    No,
    Maybe,
    Yes,
}

/// An open `#if`.
struct Condition {
    /// The branch that is being read.
    current: Taken,
    /// What is left for an `#else`.
    otherwise: Taken,
}

impl Source {
    pub fn new(text: &str) -> Self {
        let mut source = Self::default();
        let mut conditions: Vec<Condition> = Vec::new();
        let mut is_continued = false;
        for (line, number) in without_comments(text).lines().zip(1..) {
            let taken = conditions.last().map_or(Taken::Yes, |condition| condition.current);
            let is_directive = is_continued || source.obey(line, taken, &mut conditions);
            is_continued = is_directive && line.trim_end().ends_with('\\');
            if !is_directive && taken != Taken::No {
                source.text += line;
            }
            if taken == Taken::Maybe {
                source.uncertain_lines.insert(number);
            }
            source.text.push('\n');
        }
        source
    }

    /// Follows `line` if it is a directive. `#address-cells` and its like are properties.
    fn obey(&mut self, line: &str, taken: Taken, conditions: &mut Vec<Condition>) -> bool {
        let Some(directive) = line.trim_start().strip_prefix('#') else { return false };
        let (keyword, argument) = first_word(directive);
        match keyword {
            "if" | "ifdef" | "ifndef" => conditions.push(self.condition(keyword, argument, taken)),
            "elif" | "else" => {
                let test = if keyword == "else" { "1" } else { argument };
                let left = conditions.pop().map_or(taken, |condition| condition.otherwise);
                conditions.push(self.condition("if", test, left));
            }
            "endif" => drop(conditions.pop()),
            "define" | "undef" if taken != Taken::No => {
                let (name, body) = first_word(argument);
                self.macros.remove(name);
                if keyword == "define" && taken == Taken::Yes {
                    self.macros.insert(name.into(), body.into());
                }
            }
            "define" | "undef" | "pragma" | "error" | "warning" => {}
            // `cpp` leaves lines such as `# 12 "board.dts"` behind.
            _ => return keyword.starts_with("include") || keyword.parse::<u32>().is_ok(),
        }
        true
    }

    fn condition(&self, keyword: &str, test: &str, outer: Taken) -> Condition {
        let definition = self.macros.get(test).map(String::as_str);
        let (current, otherwise) = match (keyword, definition.unwrap_or(test)) {
            ("if", "0") => (Taken::No, Taken::Yes),
            ("if", "1") => (Taken::Yes, Taken::No),
            ("ifdef", _) if definition.is_some() => (Taken::Yes, Taken::No),
            ("ifndef", _) if definition.is_some() => (Taken::No, Taken::Yes),
            _ => (Taken::Maybe, Taken::Maybe),
        };
        Condition { current: current.min(outer), otherwise: otherwise.min(outer) }
    }
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim()))
}

/// Also empties every string but `"disabled"`, so that no brace or semicolon hides in one.
fn without_comments(mut rest: &str) -> String {
    let mut kept = String::with_capacity(rest.len());
    while let Some(start) = rest.find(['/', '"']) {
        kept += &rest[..start];
        rest = &rest[start..];
        let (length, replacement) = if let Some(comment) = rest.strip_prefix("/*") {
            (comment.find("*/").map_or(rest.len(), |end| end + "/**/".len()), " ")
        } else if rest.starts_with("//") {
            (rest.find('\n').unwrap_or(rest.len()), "")
        } else if rest.starts_with(DISABLED) {
            (DISABLED.len(), DISABLED)
        } else if rest.starts_with('"') {
            (string_length(rest), "\"\"")
        } else {
            (1, "/")
        };
        kept += replacement;
        kept.extend(rest[..length].matches('\n'));
        rest = &rest[length..];
    }
    kept + rest
}

/// The `status` of a node that is switched off.
pub(super) const DISABLED: &str = "\"disabled\"";

/// The length of the string that opens `text`, with its quotes.
fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    for (index, byte) in text.bytes().enumerate().skip(1) {
        if byte == b'"' && !is_escaped {
            return index + 1;
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    text.len()
}
