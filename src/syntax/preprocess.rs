//! As much of the C preprocessor as the files at hand decide: comments, macros, `#if`, includes.

use std::ops::Range;
use std::sync::Arc;

use super::expression::evaluate;
use super::key::Key;
use super::lexer::{first_token, is_name, is_space, tokens, without_comments};
use super::macros::Macros;
use super::position::{Branch, Mistake, Position};

const MAX_INCLUDE_DEPTH: usize = 32;
/// As many as the header of an EDID has.
const MIN_LIST_COMMAS: usize = 7;
const MAX_INCLUDES: usize = 1000;
const MAX_INCLUDED_BYTES: usize = 64 << 20;

/// Gives the path and the text of a file that is included, from the path of the one that includes
/// it (`None` for the first) and the name that it uses.
pub(crate) type Includes<'a> = &'a dyn Fn(Option<&str>, &str) -> Option<(String, String)>;

/// Text without comments, directives and macros.
#[derive(Default)]
pub(crate) struct Preprocessed {
    /// The code, and then `NAME = { ... };` for each unused macro that holds keys or a list.
    /// That is how a header offers a timing or an EDID.
    pub text: String,
    code_length: usize,
    pub missing: Vec<MissingInclude>,
    /// The lines of the first file that an `#if` switches off.
    pub switched_off: Vec<Range<usize>>,
    /// The lines of each macro that holds a list and is used, so that the list stands elsewhere.
    pub expanded_lists: Vec<Range<usize>>,
    /// Each macro that has a value and no parameters, as it is written.
    pub definitions: Vec<Key>,
    /// Each `#if`, by its number.
    pub conditions: Vec<Choices>,
    /// The offset and the position of each line that is not blank.
    lines: Vec<(usize, Position)>,
}

/// An `#include` whose file was not found.
pub(crate) struct MissingInclude {
    pub name: String,
    pub position: Position,
    /// Where its text would be.
    pub offset: usize,
}

/// What an `#if` leaves open.
pub(crate) struct Choices {
    /// The undecided branch that the whole of it is under.
    pub outer: Option<Branch>,
    /// How many ways it may go. To compile none of its branches is one.
    pub count: usize,
}

impl Preprocessed {
    /// Text that has no files beside it.
    pub fn alone(text: &str) -> Result<Self, Mistake> {
        Self::new(text, &|_, _| None)
    }

    pub fn new(text: &str, includes: Includes) -> Result<Self, Mistake> {
        let mut reader = Reader::new(includes);
        reader.read(text)?;
        let Reader { mut source, macros, templates, .. } = reader;
        source.code_length = source.text.len();
        for Template { name, body, position, lines } in templates {
            if !macros.defined.get(&name).is_some_and(|found| found.is_used.get()) {
                // It may name macros that are defined further down.
                let body = macros.expand(&body).map_err(|why| position.mistake(why))?;
                source.push(&format!("{name} = {{{body}}};"), &position);
            } else if !body.contains('"') {
                source.expanded_lists.push(lines);
            }
        }
        Ok(source)
    }

    /// The text without the unused macros at its end.
    pub fn code(&self) -> &str {
        &self.text[..self.code_length]
    }

    /// Where the byte at `offset` was written.
    pub fn position(&self, offset: usize) -> Position {
        let after = self.lines.partition_point(|(start, _)| *start <= offset);
        self.lines[..after].last().map(|(_, position)| position.clone()).unwrap_or_default()
    }

    /// Where the line of `position` starts, if it holds code.
    pub fn offset(&self, position: &Position) -> Option<usize> {
        let is_it = |own: &Position| own.line == position.line && own.file == position.file;
        self.lines.iter().find(|(_, own)| is_it(own)).map(|(offset, _)| *offset)
    }

    /// The column of the byte at `offset`, which is exact unless a macro comes before it.
    pub fn column(&self, offset: usize) -> usize {
        let after = self.lines.partition_point(|(start, _)| *start <= offset);
        offset - self.lines[..after].last().map_or(0, |(start, _)| *start)
    }

    fn push(&mut self, text: &str, first: &Position) {
        for (line, index) in text.lines().zip(0..).filter(|(line, _)| !line.trim().is_empty()) {
            let position =
                Position { line: first.line.map(|first| first + index), ..first.clone() };
            self.lines.push((self.text.len(), position));
            self.text.extend([line, "\n"]);
        }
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
    number: usize,
    branch: Option<Branch>,
    /// What an undecided branch defines is unknown after it.
    macros: Vec<String>,
}

/// A macro that holds keys or a list, such as `#define PANEL_TIMING { .h_res = 800, ... }`.
struct Template {
    name: String,
    body: String,
    position: Position,
    lines: Range<usize>,
}

struct Reader<'a> {
    source: Preprocessed,
    includes: Includes<'a>,
    macros: Macros,
    conditions: Vec<Condition>,
    open_files: Vec<Arc<str>>,
    templates: Vec<Template>,
    include_count: usize,
    included_bytes: usize,
}

impl<'a> Reader<'a> {
    fn new(includes: Includes<'a>) -> Self {
        Self {
            source: Preprocessed::default(),
            includes,
            macros: Macros::new(),
            conditions: Vec::new(),
            open_files: Vec::new(),
            templates: Vec::new(),
            include_count: 0,
            included_bytes: 0,
        }
    }

    fn read(&mut self, text: &str) -> Result<(), Mistake> {
        let text = without_comments(text);
        // `# if the picture is wrong` is a comment, unless the file shows itself to be C.
        let allows_space = text.contains("endif");
        let directive = |line| directive(line, allows_space);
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
                self.open(Some(!self.macros.defined.contains_key(&argument)));
            } else {
                self.apply(keyword, &argument, &self.position(number))?;
            }
        }
        self.add_code(&code, code_start)
    }

    fn taken(&self) -> Taken {
        self.conditions.last().map_or(Taken::Yes, |condition| condition.current)
    }

    fn position(&self, line: usize) -> Position {
        let branch = self.conditions.last().and_then(|condition| condition.branch);
        Position { file: self.open_files.last().cloned(), line: Some(line), branch }
    }

    fn add_code(&mut self, code: &str, line: usize) -> Result<(), Mistake> {
        if self.taken() == Taken::No {
            let lines = line..line + code.lines().count();
            self.source.switched_off.extend(self.open_files.is_empty().then_some(lines));
        } else {
            let position = self.position(line);
            self.source
                .push(&self.macros.expand(code).map_err(|why| position.mistake(why))?, &position);
        }
        Ok(())
    }

    fn apply(&mut self, keyword: &str, argument: &str, position: &Position) -> Result<(), Mistake> {
        let is_defined = self.macros.defined.contains_key(argument);
        match keyword {
            "if" => self.open(self.test(argument)),
            "ifdef" => self.open(is_defined.then_some(true)),
            "ifndef" => self.open(is_defined.then_some(false)),
            "elif" => self.next_branch(self.test(argument)),
            "elsif" => self.next_branch(is_defined.then_some(true)),
            "else" => self.next_branch(Some(true)),
            "endif" => {
                // Compiling none of the branches is one more way to go.
                self.next_branch(Some(true));
                self.conditions.pop();
            }
            _ if self.taken() == Taken::No => {
                let line = position.line.filter(|_| position.file.is_none()).unwrap_or(0);
                self.source.switched_off.push(line..line + argument.lines().count());
            }
            "undef" => _ = self.macros.defined.remove(argument),
            "define" => self.define(argument, position)?,
            "include" => self.include(argument, position)?,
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

    fn open(&mut self, holds: Option<bool>) {
        let (number, otherwise) = (self.source.conditions.len(), self.taken());
        self.source.conditions.push(Choices { outer: self.position(0).branch, count: 0 });
        let (current, macros) = (Taken::No, Vec::new());
        self.conditions.push(Condition { current, otherwise, number, branch: None, macros });
        self.next_branch(holds);
    }

    fn next_branch(&mut self, holds: Option<bool>) {
        let Some(open) = self.conditions.last_mut() else { return };
        open.macros.drain(..).for_each(|name| _ = self.macros.defined.remove(&name));
        let (current, otherwise) = match holds {
            Some(true) => (Taken::Yes, Taken::No),
            Some(false) => (Taken::No, Taken::Yes),
            None => (Taken::Maybe, Taken::Maybe),
        };
        (open.current, open.otherwise) =
            (current.min(open.otherwise), otherwise.min(open.otherwise));
        let count = &mut self.source.conditions[open.number].count;
        let branch = Branch { condition: open.number, number: *count };
        open.branch = (open.current == Taken::Maybe).then_some(branch);
        *count += usize::from(open.current != Taken::No);
    }

    fn define(&mut self, definition: &str, position: &Position) -> Result<(), Mistake> {
        let (name, body) = self.macros.define(definition);
        if is_space(&definition[name.len()..]) && !body.trim().is_empty() {
            self.source.definitions.push(Key::new(name, body, position.clone()));
        }
        if position.file.is_none()
            && (body.contains('=') || body.matches(',').count() >= MIN_LIST_COMMAS)
        {
            let first = position.line.unwrap_or(0);
            let lines = first..first + definition.lines().count();
            let body = self.macros.expand(body).map_err(|why| position.mistake(why))?;
            self.templates.push(Template {
                name: name.into(),
                body,
                position: position.clone(),
                lines,
            });
        }
        if let Some(condition) = self.conditions.last_mut().filter(|it| it.branch.is_some()) {
            condition.macros.push(name.into());
        }
        Ok(())
    }

    fn include(&mut self, argument: &str, position: &Position) -> Result<(), Mistake> {
        let name = argument.split(['"', '<', '>']).nth(1).unwrap_or_default();
        let Some((path, text)) = (self.includes)(position.file.as_deref(), name) else {
            let (position, offset) = (position.clone(), self.source.text.len());
            self.source.missing.push(MissingInclude { name: name.into(), position, offset });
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
            return Err(
                position.mistake(format!("too much is included; does {name} include itself?"))
            );
        }
        self.open_files.push(path.into());
        self.read(&text)?;
        self.open_files.pop();
        Ok(())
    }
}

/// The keyword and the rest of a directive. `#address-cells` and its like are properties.
fn directive(line: &str, allows_space: bool) -> Option<(&str, &str)> {
    const KEYWORDS: &str =
        "if ifdef ifndef elif else endif define undef include pragma error warning";
    if let Some(name) = line.trim().strip_prefix("/include/") {
        return Some(("include", name.trim_start()));
    }
    if let Some(text) = line.trim().strip_prefix('`').filter(|it| !it.ends_with('`')) {
        let (keyword, rest) = text.split_at(first_token(text).len());
        let is_verilog = ["ifdef", "ifndef", "elsif", "else", "endif", "define"].contains(&keyword);
        return is_verilog.then(|| (keyword, rest.trim_start()));
    }
    let after_mark = line.trim().strip_prefix('#')?;
    let text = after_mark.trim_start();
    let (keyword, rest) = text.split_at(first_token(text).len());
    // `cpp` leaves lines such as `# 12 "board.dts"` behind.
    let is_line_mark = keyword.parse::<u32>().is_ok() && is_space(rest);
    let is_known = KEYWORDS.split(' ').any(|known| known == keyword)
        && !rest.starts_with('-')
        && (allows_space || !is_space(after_mark));
    (is_known || is_line_mark).then(|| (keyword, rest.trim_start()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_not_compiled_is_handed_back_with_its_lines() {
        let text = "#if 0\nold\n#elif defined(X)\nmaybe\n#endif\n#include \"a.h\"\n#define N 2\nN";
        let source = Preprocessed::alone(text).unwrap();
        assert_eq!(source.text, "maybe\n2\n");
        assert_eq!((&source.switched_off[0], source.conditions[0].count), (&(2..3), 2));
        assert!(source.position(0).branch.is_some() && source.position(6).branch.is_none());
        assert_eq!((&*source.missing[0].name, source.missing[0].position.line), ("a.h", Some(6)));
    }
}
