//! Finding every `name = value` in C or in a configuration file, whatever stands around it.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::assignments::Assignments;
use super::constants::Constants;
use super::key::{Key, Record};
use super::lexer::{
    ends_value, first_token, is_name, is_space, is_word_character, nesting, tokens,
};
use super::position::{Mistake, Position};
use super::preprocess::Preprocessed;

/// Fewer of a notation's keys are code that handles modes, such as `mode->clock = khz;`.
const MIN_KEYS: usize = 4;

/// Members whose keys belong to the structure around them.
const INNER_MEMBERS: [&str; 4] = ["flags", "timings", "video_timing", "bt"];

/// What is between a pair of braces, or under a `[section]`.
#[derive(Default)]
struct Group {
    /// The variable, macro or section that it is, or is in.
    symbol: Option<String>,
    position: Position,
    /// Indices into [`Keys::all`].
    keys: Vec<usize>,
    /// Where the variable is initialised, if the group is one or is in one.
    offset: usize,
    /// Each key that the program changes in a way that could not be followed.
    not_applied: Vec<(String, Mistake)>,
}

#[derive(Default)]
pub(crate) struct Keys {
    /// In the file's order.
    pub all: Vec<Key>,
    groups: Vec<Group>,
    /// The variable that each key is assigned to, if a statement sets it.
    variables: HashMap<usize, String>,
    /// The statements that change each variable.
    changes: HashMap<String, Vec<Change>>,
}

/// A statement that changes a member of a variable.
struct Change {
    member: String,
    /// Its key, if it is a plain assignment.
    key: Option<usize>,
    mistake: Mistake,
}

impl Keys {
    pub(super) fn read(source: &Preprocessed) -> Self {
        let (text, constants) = (source.text.as_str(), Constants::read(source));
        let mut keys = Self { groups: vec![Group::default()], ..Self::default() };
        let (mut open, mut section, mut next) = (Vec::new(), 0, 0);
        // The name before the `=` that the next brace follows.
        let mut assigned = None;
        // The group and the index of each key, by the offset of its `=`.
        let mut by_offset = HashMap::new();
        while next < text.len() {
            let (start, rest) = (next, &text[next..]);
            let group = open.last().copied().unwrap_or(section);
            if start == 0 || text[..start].ends_with('\n') {
                let line = rest.lines().next().unwrap_or_default();
                let heading = section_name(line).filter(|_| open.is_empty());
                if heading.is_some() {
                    section = keys.open(heading, source, start);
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
                        let position = source.position(start);
                        let value = constants.replaced(value, position.branch);
                        by_offset.insert(start, (group, keys.all.len()));
                        keys.add(group, Key::new(name, &value, position));
                    }
                }
                "{" => open.push(match assigned.take() {
                    Some(name) if INNER_MEMBERS.contains(&name) => group,
                    name => {
                        let outer = keys.groups[group].symbol.clone().filter(|_| !open.is_empty());
                        keys.open(outer.as_deref().or(name), source, start)
                    }
                }),
                "}" => _ = open.pop(),
                _ => {}
            }
        }
        let assignments = Assignments::read(source);
        keys.follow(&assignments, &by_offset);
        keys.index(&assignments, &by_offset);
        keys
    }

    /// Notes the changes to variables that have no initialiser, and are filled statement by statement.
    fn index(&mut self, assignments: &Assignments, by_offset: &HashMap<usize, (usize, usize)>) {
        let mut guarded = HashSet::new();
        for assignment in assignments.all() {
            let key = by_offset.get(&assignment.offset).map(|(_, key)| *key);
            guarded.extend(key.filter(|_| assignment.is_guarded));
            self.variables.extend(key.map(|key| (key, assignment.variable.into())));
            let (member, mistake) = (last_name(assignment.part).into(), assignment.not_applied());
            let changes = self.changes.entry(assignment.variable.into()).or_default();
            changes.push(Change { member, key, mistake });
        }
        self.groups.iter_mut().for_each(|group| group.keys.retain(|key| !guarded.contains(key)));
    }

    /// Moves the key of each `mode.clock = 52000;` to the structure that it changes.
    fn follow(&mut self, assignments: &Assignments, by_offset: &HashMap<usize, (usize, usize)>) {
        let mut counts = HashMap::<_, usize>::new();
        self.groups.iter().for_each(|it| *counts.entry(it.symbol.clone()).or_default() += 1);
        for group in 0..self.groups.len() {
            let Group { symbol: Some(symbol), offset, position, .. } = &self.groups[group] else {
                continue;
            };
            let branch = position.branch;
            for (assignment, is_certain) in assignments.to(&symbol.clone(), *offset) {
                let name = last_name(assignment.part);
                let is_own = |key: &usize| self.all[*key].name == name;
                let old = self.groups[group].keys.iter().position(is_own);
                // Of an array, or of structures within one, it is not known which is meant.
                let is_plain = !assignment.part.contains('[')
                    && (old.is_some() || counts[&self.groups[group].symbol] == 1);
                let new = by_offset.get(&assignment.offset).filter(|(_, key)| {
                    let key = &self.all[*key];
                    let is_known = key.numbers().is_ok() || !key.value.contains(char::is_lowercase);
                    is_certain
                        && is_plain
                        && key.position.branch == branch
                        && (is_known || old.is_none())
                });
                let Some(&(from, key)) = new else {
                    self.groups[group].not_applied.push((name.into(), assignment.not_applied()));
                    continue;
                };
                self.groups[from].keys.retain(|other| *other != key);
                match old {
                    Some(old) if from != group => self.groups[group].keys[old] = key,
                    _ => self.groups[group].keys.push(key),
                }
            }
        }
    }

    fn add(&mut self, group: usize, key: Key) {
        self.groups[group].keys.push(self.all.len());
        self.all.push(key);
    }

    /// Starts a group, and gives its index.
    fn open(&mut self, symbol: Option<&str>, source: &Preprocessed, offset: usize) -> usize {
        /// Each group holds a copy.
        const MAX_SYMBOL_BYTES: usize = 200;
        let symbol = symbol.filter(|symbol| (1..=MAX_SYMBOL_BYTES).contains(&symbol.len()));
        self.groups.push(Group {
            symbol: symbol.map(String::from),
            position: source.position(offset),
            offset,
            ..Group::default()
        });
        self.groups.len() - 1
    }

    /// Each key, with the number of its group. That of the file itself is 0.
    pub(super) fn by_group(&self) -> impl Iterator<Item = (usize, &Key)> {
        let groups = self.groups.iter().enumerate();
        groups
            .flat_map(move |(number, it)| it.keys.iter().map(move |key| (number, &self.all[*key])))
    }

    /// Each group of keys that has several of `names`.
    pub fn records(&self, names: &[&str]) -> Vec<Record<'_>> {
        let (mut records, mut in_records) = (BTreeMap::new(), HashSet::new());
        for group in &self.groups {
            let mut rest = &group.keys[..];
            while !rest.is_empty() {
                let (length, own) = self.first_record(rest, names);
                if let Some(&first) = own.first().filter(|_| own.len() >= MIN_KEYS) {
                    let mut position = self.all[first].position.clone();
                    // An `#if` around only some of the keys is not the record's.
                    if own.iter().any(|key| self.all[*key].position.branch != position.branch) {
                        position.branch = group.position.branch;
                    }
                    // A record that fills its group starts at the brace or the heading.
                    if length == group.keys.len() && group.position.file == position.file {
                        position.line = group.position.line.or(position.line);
                    }
                    let keys = rest[..length].iter().map(|key| &self.all[*key]).collect();
                    let changed = group.not_applied.iter().filter(|(name, _)| {
                        let member = name.split('.').next().unwrap_or(name);
                        ["", "flags"].iter().chain(names).any(|it| it == name || *it == member)
                    });
                    let not_applied = changed.map(|(_, mistake)| mistake.clone()).collect();
                    let names = group.symbol.iter().cloned().collect();
                    in_records.extend(own);
                    records.insert(first, Record { names, position, keys, not_applied });
                }
                rest = &rest[length..];
            }
        }
        for (first, record) in &mut records {
            let changes = self.variables.get(first).and_then(|variable| self.changes.get(variable));
            let stray = changes.into_iter().flatten().filter(|change| {
                names.contains(&&*change.member)
                    && change.key.is_none_or(|key| !in_records.contains(&key))
            });
            record.not_applied.extend(stray.map(|change| change.mistake.clone()));
        }
        records.into_values().collect()
    }

    /// How many of `keys` make one record, and which of those are among `names`. Assignments have
    /// no braces around them, so a record also ends where its first key starts another.
    fn first_record(&self, keys: &[usize], names: &[&str]) -> (usize, Vec<usize>) {
        let mut own: Vec<usize> = Vec::new();
        for (position, &key) in keys.iter().enumerate() {
            let name = self.all[key].name.as_str();
            let rest = keys[position..].iter().map(|key| self.all[*key].name.as_str());
            if own.len() >= MIN_KEYS
                && name == self.all[own[0]].name
                && rest.filter(|name| names.contains(name)).nth(MIN_KEYS - 1).is_some()
            {
                return (position, own);
            }
            own.extend(names.contains(&name).then_some(key));
        }
        (keys.len(), own)
    }

    /// The keys of a variable and of the structures within it. With `None`, those of no variable.
    pub fn of_symbol(&self, symbol: Option<&str>) -> impl Iterator<Item = &Key> {
        let groups = self.groups.iter().filter(move |group| group.symbol.as_deref() == symbol);
        groups.flat_map(|group| &group.keys).map(|key| &self.all[*key])
    }

    /// The symbols that `wanted`, a symbol or a `compatible`, leads to. A driver goes from
    /// `.compatible = "a,b", .data = &desc` to the `.modes = &mode` of `desc`.
    pub fn symbols_behind<'a>(&'a self, wanted: &'a str) -> HashSet<&'a str> {
        let mut references: HashMap<&str, Vec<&str>> = HashMap::new();
        let mut pending = vec![wanted];
        for group in &self.groups {
            let keys = || group.keys.iter().map(|key| &self.all[*key]);
            let targets = keys().map(|key| key.value.trim_start_matches(['&', ' ']));
            let targets = targets.map(first_token).filter(|target| is_name(target));
            if keys().any(|key| key.name == "compatible" && key.strings() == [wanted]) {
                pending.extend(targets);
            } else if let Some(symbol) = &group.symbol {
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
    if let Some(list) = text.trim_start().strip_prefix('{') {
        let end = list.find(['{', '}', '=']).filter(|end| list[*end..].starts_with('}'))?;
        return Some(&text.trim_start()[..end + "{}".len()]);
    }
    let mut depth = 0;
    let end = tokens(text).find(|&(offset, token)| {
        depth += nesting(token);
        depth < 0
            || matches!(token, ";" | "=" | "#")
            || (depth == 0 && (token == "," || ends_value(text, offset, token)))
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
