//! Finding every `name = value` in C or in a configuration file, whatever stands around it.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::constants::Constants;
use super::key::{Key, Record};
use super::place::Place;
use super::preprocess::Source;
use super::tokens::{first_token, is_name, is_space, is_word_character, nesting, tokens};

/// Fewer of a notation's keys are code that handles modes, such as `mode->clock = khz;`.
const MIN_KEYS: usize = 4;

/// Members whose keys belong to the structure around them.
const INNER_MEMBERS: [&str; 4] = ["flags", "timings", "video_timing", "bt"];

/// What is between a pair of braces, or under a `[section]`.
#[derive(Default)]
struct Scope {
    /// The variable, macro or section that it is, or is in.
    symbol: Option<String>,
    place: Place,
    /// Indices into [`Keys::all`].
    keys: Vec<usize>,
}

pub(crate) struct Keys {
    /// In the file's order.
    pub all: Vec<Key>,
    scopes: Vec<Scope>,
}

impl Keys {
    pub(super) fn read(source: &Source) -> Self {
        let (text, constants) = (source.text.as_str(), Constants::read(source));
        let mut keys = Self { all: Vec::new(), scopes: vec![Scope::default()] };
        let (mut open, mut section, mut next) = (Vec::new(), 0, 0);
        // The name before the `=` that the next brace follows.
        let mut assigned = None;
        while next < text.len() {
            let (start, rest) = (next, &text[next..]);
            let scope = open.last().copied().unwrap_or(section);
            if start == 0 || text[..start].ends_with('\n') {
                let line = rest.lines().next().unwrap_or_default();
                let heading = section_name(line).filter(|_| open.is_empty());
                if heading.is_some() {
                    section = keys.open(heading, source.place(start));
                }
                if heading.is_some() || line.trim_start().starts_with([';', '#']) {
                    next += line.len() + 1;
                    continue;
                }
            }
            let token = first_token(rest);
            // White space is left at each line's end, so that the next line is looked at.
            next += token.find('\n').filter(|_| is_space(token)).map_or(token.len(), |end| end + 1);
            match token {
                "=" => {
                    let (name, value) = (last_name(&text[..start]), value(&text[next..]));
                    assigned = value.is_none().then_some(name);
                    if let Some(value) =
                        value.filter(|it| !name.is_empty() && !it.trim().is_empty())
                    {
                        let place = source.place(start);
                        let value = constants.replaced(value, place.branch);
                        keys.add(scope, Key::new(name, &value, place));
                    }
                }
                "{" => open.push(match assigned.take() {
                    Some(name) if INNER_MEMBERS.contains(&name) => scope,
                    name => {
                        let outer = keys.scopes[scope].symbol.clone().filter(|_| !open.is_empty());
                        keys.open(outer.as_deref().or(name), source.place(start))
                    }
                }),
                "}" => _ = open.pop(),
                _ => {}
            }
        }
        keys
    }

    fn add(&mut self, scope: usize, key: Key) {
        self.scopes[scope].keys.push(self.all.len());
        self.all.push(key);
    }

    /// Starts a scope, and gives its index.
    fn open(&mut self, symbol: Option<&str>, place: Place) -> usize {
        /// Each scope holds a copy.
        const MAX_SYMBOL_BYTES: usize = 200;
        let symbol = symbol.filter(|symbol| (1..=MAX_SYMBOL_BYTES).contains(&symbol.len()));
        self.scopes.push(Scope { symbol: symbol.map(String::from), place, keys: Vec::new() });
        self.scopes.len() - 1
    }

    /// Each group of keys that has several of `names`.
    pub fn records(&self, names: &[&str]) -> Vec<Record<'_>> {
        let mut records = BTreeMap::new();
        for scope in &self.scopes {
            let mut rest = &scope.keys[..];
            while !rest.is_empty() {
                let (length, own) = self.first_record(rest, names);
                if let Some(&first) = own.first().filter(|_| own.len() >= MIN_KEYS) {
                    let mut place = self.all[first].place.clone();
                    // An `#if` around only some of the keys is not the record's.
                    if own.iter().any(|key| self.all[*key].place.branch != place.branch) {
                        place.branch = scope.place.branch;
                    }
                    // A record that fills its scope starts at the brace or the heading.
                    if length == scope.keys.len() && scope.place.file == place.file {
                        place.line = scope.place.line.or(place.line);
                    }
                    let keys = rest[..length].iter().map(|key| &self.all[*key]).collect();
                    let names = scope.symbol.iter().cloned().collect();
                    records.insert(first, Record { names, place, keys });
                }
                rest = &rest[length..];
            }
        }
        records.into_values().collect()
    }

    /// How many of `keys` make one record, and which of those are among `names`. Assignments have
    /// no braces around them, so a record also ends where its first key comes again.
    fn first_record(&self, keys: &[usize], names: &[&str]) -> (usize, Vec<usize>) {
        let mut own: Vec<usize> = Vec::new();
        for (position, &key) in keys.iter().enumerate() {
            let name = self.all[key].name.as_str();
            if own.len() >= MIN_KEYS && name == self.all[own[0]].name {
                return (position, own);
            }
            own.extend(names.contains(&name).then_some(key));
        }
        (keys.len(), own)
    }

    /// The symbols that `wanted`, a symbol or a `compatible`, leads to. A driver goes from
    /// `.compatible = "a,b", .data = &desc` to the `.modes = &mode` of `desc`.
    pub fn symbols_behind<'a>(&'a self, wanted: &'a str) -> HashSet<&'a str> {
        let mut references: HashMap<&str, Vec<&str>> = HashMap::new();
        let mut pending = vec![wanted];
        for scope in &self.scopes {
            let keys = || scope.keys.iter().map(|key| &self.all[*key]);
            let targets = keys().map(|key| key.value.trim_start_matches(['&', ' ']));
            let targets = targets.map(first_token).filter(|target| is_name(target));
            if keys().any(|key| key.name == "compatible" && key.strings() == [wanted]) {
                pending.extend(targets);
            } else if let Some(symbol) = &scope.symbol {
                references.entry(symbol).or_default().extend(targets);
            }
        }
        let mut found = HashSet::new();
        while let Some(symbol) = pending.pop() {
            pending.extend(references.remove(symbol).unwrap_or_default());
            found.insert(symbol);
        }
        found
    }
}

/// `[lcd0_para]`.
fn section_name(line: &str) -> Option<&str> {
    let (name, rest) = line.trim().strip_prefix('[')?.split_once(']')?;
    (name.chars().all(is_word_character) && !rest.contains('=')).then_some(name)
}

/// The name that ends `hltdc.Init.TotalWidth` or `modes[2]`. Of `.hactive.typ` it is both parts.
fn last_name(text: &str) -> &str {
    let mut text = text.trim_end();
    if let Some(size) = text.strip_suffix(']') {
        let before = size.trim_end_matches(is_word_character);
        text = before.strip_suffix('[').unwrap_or(text).trim_end();
    }
    let owner = [".min", ".typ", ".max"].iter().find_map(|column| text.strip_suffix(column));
    &text[owner.unwrap_or(text).trim_end_matches(is_word_character).len()..]
}

/// The value that opens `text`. `None` if it is a structure, whose members are keys themselves.
fn value(text: &str) -> Option<&str> {
    const OPERATORS: [char; 11] = ['+', '-', '*', '/', '%', '|', '&', '^', '?', ':', '('];
    if let Some(list) = text.trim_start().strip_prefix('{') {
        let end = list.find(['{', '}', '=']).filter(|end| list[*end..].starts_with('}'))?;
        return Some(&text.trim_start()[..end + "{}".len()]);
    }
    let mut depth = 0;
    let end = tokens(text).find(|&(offset, token)| {
        depth += nesting(token);
        // A line of a configuration file has no mark at its end, and a line of C may be wrapped.
        let is_last_line = || {
            let (before, after) = (&text[..offset], &text[offset + token.len()..]);
            !(before.is_empty() || before.ends_with(OPERATORS) || after.starts_with(OPERATORS))
        };
        let ends_line = is_space(token) && token.contains('\n');
        depth < 0
            || matches!(token, ";" | "=" | "#")
            || (depth == 0 && (token == "," || (ends_line && is_last_line())))
    });
    Some(match end {
        // The next key's name, in `lcd_x = 800 lcd_y = 480` or after a key without a value.
        Some((offset, "=")) => {
            text[..offset].trim_end().trim_end_matches(|it: char| !it.is_whitespace())
        }
        Some((offset, _)) => &text[..offset],
        None => text,
    })
}
