//! As much of the C preprocessor as the files at hand decide: comments, macros, `#if`, includes.

use std::sync::Arc;

use super::expression::evaluate;
use super::macros::Macros;
use super::place::{Mistake, Place};
use super::tokens::{first_token, is_name, is_space, tokens, without_comments};

const MAX_INCLUDE_DEPTH: usize = 32;
const MAX_INCLUDES: usize = 1000;
const MAX_INCLUDED_BYTES: usize = 64 << 20;

/// Gives the path and the text of a file that is included, from the path of the one that includes
/// it (`None` for the first) and the name that it uses.
pub(super) type Includes<'a> = &'a dyn Fn(Option<&str>, &str) -> Option<(String, String)>;

/// Text without comments, directives and macros.
#[derive(Default)]
pub(super) struct Source {
    /// The code, and then `NAME = { ... };` for each unused macro that holds keys. That is how
    /// a header offers a timing.
    pub text: String,
    code_length: usize,
    /// The includes in quotes that were not found.
    pub missing: Vec<String>,
    /// The offset and the place of each line that is not blank.
    lines: Vec<(usize, Place)>,
}

impl Source {
    pub fn new(text: &str, includes: Includes) -> Result<Self, Mistake> {
        let mut reader = Reader::new(includes);
        reader.read(text)?;
        let Reader { mut source, macros, templates, .. } = reader;
        source.code_length = source.text.len();
        for Template { name, body, place } in templates {
            if !macros.defined.get(&name).is_some_and(|found| found.is_used.get()) {
                // It may name macros that are defined further down.
                let body = macros.expand(&body).map_err(|why| place.mistake(why))?;
                source.push(&format!("{name} = {{{body}}};"), &place);
            }
        }
        Ok(source)
    }

    /// The text without the unused macros at its end.
    pub fn code(&self) -> &str {
        &self.text[..self.code_length]
    }

    /// Where the byte at `offset` was written.
    pub fn place(&self, offset: usize) -> Place {
        let after = self.lines.partition_point(|(start, _)| *start <= offset);
        self.lines[..after].last().map(|(_, place)| place.clone()).unwrap_or_default()
    }

    fn push(&mut self, text: &str, first: &Place) {
        for (line, index) in text.lines().zip(0..).filter(|(line, _)| !line.trim().is_empty()) {
            let place = Place { line: first.line.map(|first| first + index), ..first.clone() };
            self.lines.push((self.text.len(), place));
            self.text.extend([line, "\n"]);
        }
    }
}

impl Macros {
    /// Those that `text` alone defines for certain, as far as it can be read.
    pub(crate) fn of(text: &str) -> Self {
        let mut reader = Reader::new(&|_, _| None);
        let _ = reader.read(text);
        reader.macros
    }
}

/// Whether the lines of a branch count. A nested branch counts no more than its parent.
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
    branch: Option<usize>,
    /// What an undecided branch defines is unknown after it.
    macros: Vec<String>,
}

/// A macro that holds keys, such as `#define PANEL_TIMING { .h_res = 800, ... }`.
struct Template {
    name: String,
    body: String,
    place: Place,
}

struct Reader<'a> {
    source: Source,
    includes: Includes<'a>,
    macros: Macros,
    conditions: Vec<Condition>,
    open_files: Vec<Arc<str>>,
    templates: Vec<Template>,
    branch_count: usize,
    include_count: usize,
    included_bytes: usize,
}

impl<'a> Reader<'a> {
    fn new(includes: Includes<'a>) -> Self {
        Self {
            source: Source::default(),
            includes,
            macros: Macros::new(),
            conditions: Vec::new(),
            open_files: Vec::new(),
            templates: Vec::new(),
            branch_count: 0,
            include_count: 0,
            included_bytes: 0,
        }
    }

    fn read(&mut self, text: &str) -> Result<(), Mistake> {
        let text = without_comments(text);
        let (mut code, mut code_start) = (String::new(), 1);
        let mut lines = text.lines().zip(1..).peekable();
        while let Some((line, number)) = lines.next() {
            let Some((keyword, argument)) = directive(line) else {
                code.extend([line.trim_end().trim_end_matches('\\'), "\n"]);
                continue;
            };
            self.add_code(&std::mem::take(&mut code), code_start)?;
            let mut argument = argument.to_owned();
            code_start = number + 1;
            while argument.ends_with('\\') {
                argument.pop();
                argument.extend(["\n", lines.next().map_or("", |(line, _)| line.trim_end())]);
                code_start += 1;
            }
            while lines.next_if(|(line, _)| line.trim().is_empty()).is_some() {
                code_start += 1;
            }
            let next = lines.peek().and_then(|(line, _)| directive(line));
            let defines_it = |(next, rest)| next == "define" && first_token(rest) == argument;
            if keyword == "ifndef" && next.is_some_and(defines_it) {
                // An include guard or a default, which is taken not to be defined elsewhere.
                self.open(Some(!self.macros.defined.contains_key(&argument)), self.taken());
            } else {
                self.obey(keyword, &argument, &self.place(number))?;
            }
        }
        self.add_code(&code, code_start)
    }

    fn taken(&self) -> Taken {
        self.conditions.last().map_or(Taken::Yes, |condition| condition.current)
    }

    fn place(&self, line: usize) -> Place {
        let branch = self.conditions.last().and_then(|condition| condition.branch);
        Place { file: self.open_files.last().cloned(), line: Some(line), branch }
    }

    fn add_code(&mut self, code: &str, line: usize) -> Result<(), Mistake> {
        if self.taken() != Taken::No {
            let place = self.place(line);
            self.source.push(&self.macros.expand(code).map_err(|why| place.mistake(why))?, &place);
        }
        Ok(())
    }

    fn obey(&mut self, keyword: &str, argument: &str, place: &Place) -> Result<(), Mistake> {
        let is_defined = self.macros.defined.contains_key(argument);
        match keyword {
            "if" => self.open(self.test(argument), self.taken()),
            "ifdef" => self.open(is_defined.then_some(true), self.taken()),
            "ifndef" => self.open(is_defined.then_some(false), self.taken()),
            "elif" | "else" => {
                let left = self.close();
                self.open(if keyword == "else" { Some(true) } else { self.test(argument) }, left);
            }
            "endif" => _ = self.close(),
            _ if self.taken() == Taken::No => {}
            "undef" => _ = self.macros.defined.remove(argument),
            "define" => self.define(argument, place)?,
            "include" => self.include(argument, place)?,
            _ => {}
        }
        Ok(())
    }

    /// `None` if it depends on a macro from elsewhere, which may or may not be defined.
    fn test(&self, expression: &str) -> Option<bool> {
        let (mut resolved, mut is_asked) = (String::new(), false);
        for (_, token) in tokens(expression) {
            if token == "defined" {
                is_asked = true;
            } else if is_asked && is_name(token) {
                resolved += self.macros.defined.contains_key(token).then_some("1")?;
                is_asked = false;
            } else {
                resolved += token;
            }
        }
        evaluate(&self.macros.expand(&resolved).ok()?).ok().map(|value| value != 0.0)
    }

    fn open(&mut self, holds: Option<bool>, outer: Taken) {
        let (current, otherwise) = match holds {
            Some(true) => (Taken::Yes, Taken::No),
            Some(false) => (Taken::No, Taken::Yes),
            None => (Taken::Maybe, Taken::Maybe),
        };
        let (current, otherwise) = (current.min(outer), otherwise.min(outer));
        self.branch_count += 1;
        let branch = (current == Taken::Maybe).then_some(self.branch_count);
        self.conditions.push(Condition { current, otherwise, branch, macros: Vec::new() });
    }

    /// Ends a branch, and gives what is left for the next.
    fn close(&mut self) -> Taken {
        let Some(condition) = self.conditions.pop() else { return Taken::Yes };
        for name in &condition.macros {
            self.macros.defined.remove(name);
        }
        condition.otherwise
    }

    fn define(&mut self, definition: &str, place: &Place) -> Result<(), Mistake> {
        let (name, body) = self.macros.define(definition);
        if place.file.is_none() && body.contains('=') {
            let body = self.macros.expand(body).map_err(|why| place.mistake(why))?;
            self.templates.push(Template { name: name.into(), body, place: place.clone() });
        }
        if let Some(condition) = self.conditions.last_mut().filter(|it| it.branch.is_some()) {
            condition.macros.push(name.into());
        }
        Ok(())
    }

    fn include(&mut self, argument: &str, place: &Place) -> Result<(), Mistake> {
        let name = argument.split(['"', '<', '>']).nth(1).unwrap_or_default();
        let Some((path, text)) = (self.includes)(place.file.as_deref(), name) else {
            self.source.missing.extend(argument.starts_with('"').then(|| name.into()));
            return Ok(());
        };
        if self.open_files.iter().any(|open| **open == path) {
            return Ok(());
        }
        self.include_count += 1;
        self.included_bytes += text.len();
        if self.open_files.len() >= MAX_INCLUDE_DEPTH
            || self.include_count > MAX_INCLUDES
            || self.included_bytes > MAX_INCLUDED_BYTES
        {
            return Err(place.mistake(format!("too much is included; does {name} include itself?")));
        }
        self.open_files.push(path.into());
        self.read(&text)?;
        self.open_files.pop();
        Ok(())
    }
}

/// The keyword and the rest of a directive. `#address-cells` and its like are properties.
fn directive(line: &str) -> Option<(&str, &str)> {
    const KEYWORDS: &str =
        "if ifdef ifndef elif else endif define undef include pragma error warning";
    if let Some(name) = line.trim().strip_prefix("/include/") {
        return Some(("include", name.trim_start()));
    }
    let text = line.trim().strip_prefix('#')?.trim_start();
    let (keyword, rest) = text.split_at(first_token(text).len());
    // `cpp` leaves lines such as `# 12 "board.dts"` behind.
    let is_line_mark = keyword.parse::<u32>().is_ok() && is_space(rest);
    let is_known = KEYWORDS.split(' ').any(|known| known == keyword) && !rest.starts_with('-');
    (is_known || is_line_mark).then(|| (keyword, rest.trim_start()))
}
