//! A name with a value, in C, a configuration file or a device tree; and the keys of one timing.

use super::expression::evaluate;
use super::lexer::{is_space, nesting, split_at_commas, tokens};
use super::position::{Mistake, Position};

/// `.hdisplay = 720`, `lcd_x = 800` or `hactive = <800>`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Key {
    pub name: String,
    /// What follows the `=`, with macros expanded. Empty for a flag.
    pub value: String,
    pub position: Position,
}

/// What `<min typ max>` or `{ min, typ, max }` states.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct MinTypMax {
    pub min: u32,
    pub typ: u32,
    pub max: u32,
}

impl MinTypMax {
    pub const fn exactly(value: u32) -> Self {
        Self { min: value, typ: value, max: value }
    }
}

type Result<T> = std::result::Result<T, Mistake>;

impl Key {
    pub fn new(name: &str, value: &str, position: Position) -> Self {
        Self { name: name.into(), value: value.trim().into(), position }
    }

    pub fn mistake(&self, reason: impl std::fmt::Display) -> Mistake {
        self.position.mistake(format!("{}: {reason}", self.name))
    }

    /// The key, unless it stands under an `#if` that the file does not decide.
    pub fn certain(&self) -> Result<&Self> {
        if self.position.branch.is_none() {
            return Ok(self);
        }
        let reason = "depends on an #if that this file does not decide; run it through cpp";
        Err(self.position.mistake(format!("{} {reason}", self.name)))
    }

    /// Each cell of `<&pwm0 0 (2 * 25000)>, <1>`, as it is written.
    pub fn cell_texts(&self) -> Vec<&str> {
        let (mut cells, mut start, mut depth, mut is_in_list) = (Vec::new(), 0, 0, false);
        for (offset, token) in tokens(&self.value) {
            let is_gap = depth == 0 && (matches!(token, "<" | ">") || is_space(token));
            if is_gap || (depth == 0 && token == "(" && self.value[..offset].ends_with(')')) {
                cells.extend((is_in_list && start < offset).then(|| &self.value[start..offset]));
                start = offset + if is_gap { token.len() } else { 0 };
                is_in_list = token == "<" || (is_in_list && token != ">");
            }
            depth += nesting(token);
        }
        cells
    }

    /// Each string of `"a", "b"`, without its quotes.
    pub fn strings(&self) -> Vec<&str> {
        let strings = tokens(&self.value).filter_map(|(_, token)| token.strip_prefix('"'));
        strings.map(|string| string.strip_suffix('"').unwrap_or(string)).collect()
    }

    /// The values of `<1 2 3>`, `{ 1, 2, 3 }` or `1 + 2`.
    pub fn numbers(&self) -> Result<Vec<f64>> {
        let texts = match self.value.strip_prefix('{') {
            Some(list) => split_at_commas(list.trim_end_matches(['}', ',', ' ', '\t', '\n'])),
            None if !self.value.starts_with('<') => vec![self.value.as_str()],
            None if self.value.ends_with('>') => self.cell_texts(),
            None => return Err(self.mistake("\">\" is missing")),
        };
        texts.into_iter().map(|text| evaluate(text).map_err(|why| self.mistake(why))).collect()
    }

    pub fn number(&self) -> Result<f64> {
        match self.numbers()?[..] {
            [number] => Ok(number),
            ref numbers => Err(self.mistake(format!("has {} values; give one", numbers.len()))),
        }
    }

    /// One cell, whatever the others are.
    pub fn cell(&self, index: usize) -> Result<u32> {
        let text = self.cell_texts().get(index).copied();
        let text = text.ok_or_else(|| self.mistake(format!("has no cell {}", index + 1)))?;
        self.whole(evaluate(text).map_err(|why| self.mistake(why))?, u32::MAX)
    }

    pub fn cells(&self) -> Result<Vec<u32>> {
        self.numbers()?.into_iter().map(|number| self.whole(number, u32::MAX)).collect()
    }

    /// Three values, or one for all three. The typical one must not exceed `limit`.
    pub fn range(&self, limit: u32) -> Result<MinTypMax> {
        let range = match self.cells()?[..] {
            [value] => MinTypMax::exactly(value),
            [min, typ, max] => MinTypMax { min, typ, max },
            ref cells => {
                let count = cells.len();
                return Err(self.mistake(format!("has {count} cells; give typ, or min typ max")));
            }
        };
        self.whole(range.typ.into(), limit).map(|_| range)
    }

    /// A number of pixels or lines.
    pub fn length(&self) -> Result<i32> {
        self.whole(self.number()?, u16::MAX.into()).map(u32::cast_signed)
    }

    /// The bits of `A | B | 0x10`, and the parts that could not be read. `names` lists the bits
    /// from the lowest.
    pub fn flags(&self, prefix: &str, names: &[&str]) -> (u32, Vec<&str>) {
        let (mut bits, mut unknown) = (0, Vec::new());
        for part in self.value.split('|') {
            let word = part.trim_matches(|it: char| it.is_whitespace() || "()".contains(it));
            let bit = names.iter().position(|name| word.strip_prefix(prefix) == Some(name));
            match (bit, evaluate(part).or_else(|_| evaluate(word))) {
                (Some(bit), _) => bits |= 1 << bit,
                (None, Ok(number)) => bits |= number as u32,
                (None, Err(_)) => unknown.push(word),
            }
        }
        (bits, unknown)
    }

    fn whole(&self, number: f64, max: u32) -> Result<u32> {
        if number.fract() == 0.0 && (0.0..=max.into()).contains(&number) {
            return Ok(number as u32);
        }
        Err(self.mistake(format!("{number} does not fit; allowed: whole numbers from 0 to {max}")))
    }
}

/// The keys of one structure, section or node.
pub(crate) struct Record<'a> {
    pub names: Vec<String>,
    pub position: Position,
    pub keys: Vec<&'a Key>,
    /// What changes them in ways that could not be followed.
    pub not_applied: Vec<Mistake>,
}

impl<'a> Record<'a> {
    pub fn of(name: &str, position: Position, keys: &'a [Key]) -> Self {
        Self {
            names: vec![name.into()],
            position,
            keys: keys.iter().collect(),
            not_applied: Vec::new(),
        }
    }

    /// Takes the nearest of `others` that is called `name`, unless it has such a key itself.
    pub fn borrow_key(&mut self, name: &str, others: &'a [Key]) {
        let Position { line, branch, .. } = self.position;
        // Another branch of its own `#if` is not compiled with it.
        let is_rival = |key: &Key| {
            key.position
                .branch
                .zip(branch)
                .is_some_and(|(a, b)| a != b && a.condition == b.condition)
        };
        let mut found = others.iter().filter(|key| key.name == name && !is_rival(key));
        let distance = |key: &&Key| key.position.line.zip(line).map(|(a, b)| a.abs_diff(b));
        let nearest = found.clone().min_by_key(distance);
        let Some(nearest) = nearest.filter(|_| self.get(name) == Ok(None)) else { return };
        let other = found.find(|key| key.value != nearest.value);
        let reason = "it has two values in this file, and the one nearest to the timing was taken";
        self.not_applied.extend(other.map(|key| key.mistake(reason)));
        self.keys.push(nearest);
    }

    /// The last key of that name. It may stand under the same `#if` as the whole record.
    pub fn get(&self, name: &str) -> Result<Option<&'a Key>> {
        match self.keys.iter().rfind(|key| key.name == name).copied() {
            Some(key) if key.position.branch != self.position.branch => key.certain().map(Some),
            key => Ok(key),
        }
    }

    pub fn lacks(&self, name: &str) -> Mistake {
        let own = self.names.iter().find(|it| !it.is_empty()).map_or("the timing", String::as_str);
        self.position.mistake(format!("{own} has no {name}"))
    }

    pub fn number(&self, name: &str) -> Result<Option<f64>> {
        self.get(name)?.map(Key::number).transpose()
    }

    /// Whether a key is there, and not 0.
    pub fn is_set(&self, name: &str) -> Result<bool> {
        Ok(self.number(name)?.is_some_and(|number| number != 0.0))
    }
}
