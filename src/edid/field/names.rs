//! Codes that have names, alone or as a set of flags.

use std::marker::PhantomData;

use super::{
    Bits, Block, Codec, Described, EncodeError, Extent, Json, Problem, Range, Reader, Step, Value,
    Visit, Writer, Written, number_in, refuse, wrong_type,
};
use crate::text::listed;

/// Names that descriptions store, each with the words that tables show for it. Both are read.
const REWORDED: [(&str, &str); 4] = [
    ("10 bits a colour", "10 bits per colour"),
    ("12 bits a colour", "12 bits per colour"),
    ("16 bits a colour", "16 bits per colour"),
    ("the greatest variable rate", "the maximum VRR rate"),
];

/// The words that people see for the stored `name` of a code.
pub(crate) fn shown_name(name: &str) -> &str {
    REWORDED.iter().find(|(stored, _)| *stored == name).map_or(name, |(_, shown)| shown)
}

/// Codes, each with its name.
pub(crate) type Names = &'static [(u8, &'static str)];

/// A code with a name. One that has none travels as its number. See `named!`.
pub(crate) trait Named: Copy + 'static {
    /// Each code that has a name, in the order of the standard.
    const NAMES: Names;
    /// Names that earlier releases wrote, and that are still read.
    const FORMER_NAMES: Names = &[];

    fn from_code(code: u8) -> Self;
    fn code(self) -> u8;

    fn name(self) -> Option<&'static str> {
        name_of(self.code(), Self::NAMES)
    }
}

// These take the table rather than the type, so that they are compiled once and not for each enum.

fn name_of(code: u8, names: Names) -> Option<&'static str> {
    names.iter().find(|(known, _)| *known == code).map(|(_, name)| *name)
}

pub(crate) fn name_or_number(code: u8, names: Names) -> Described<'static> {
    name_of(code, names)
        .map_or(Described::WholeNumber(code.into()), |name| Described::Text(name.into()))
}

/// The code that `json` gives, by name or by number.
pub(crate) fn code_in(json: &Json, names: Names, former: Names) -> Result<u8, EncodeError> {
    // Text that was pasted from a web page may have no-break spaces.
    let typed = json.as_str().map(|typed| typed.trim().replace(char::is_whitespace, " "));
    let is_typed =
        |name: &str| typed.as_ref().is_some_and(|typed| name.eq_ignore_ascii_case(typed));
    let named =
        names.iter().chain(former).find(|(_, name)| is_typed(name) || is_typed(shown_name(name)));
    match (named, json) {
        (Some((code, _)), _) => Ok(*code),
        _ if number_in(json).is_some() => u8::from_json(json, None),
        (None, Json::String(typed)) => {
            let known = names.iter().map(|(_, name)| *name).collect();
            Err(Problem::UnknownName { name: typed.clone(), known }.into())
        }
        _ => Err(wrong_type(json, choices(names))),
    }
}

/// Completes "expected ...".
pub(crate) fn choices(names: Names) -> String {
    if names.is_empty() {
        return u8::expected(None);
    }
    format!("one of: {}", listed(names.iter().map(|(_, name)| name)))
}

/// The bits that are set: those with a name in the order of the standard, then the others.
fn codes_of(bits: u64, names: Names) -> impl Iterator<Item = u8> {
    let is_set = |bits: u64| move |code: &u8| bits >> code & 1 == 1;
    let named = names.iter().map(|(code, _)| *code);
    let unnamed_bits = named.clone().fold(bits, |bits, code| bits & !(1 << code));
    let unnamed = 0..(64 - unnamed_bits.leading_zeros()) as u8;
    named.filter(is_set(bits)).chain(unnamed.filter(is_set(unnamed_bits)))
}

fn visit_flags(bits: u64, names: Names, visit: &mut Visit) {
    codes_of(bits, names).for_each(|code| visit("", name_or_number(code, names)));
}

/// The bits that a list of flags sets.
fn flags_in(json: &Json, names: Names, former: Names) -> Result<u64, EncodeError> {
    let flags = json.as_array().ok_or_else(|| wrong_type(json, "a list".into()))?;
    flags.iter().enumerate().try_fold(0, |bits, (index, flag)| {
        match code_in(flag, names, former).map_err(|error| error.within(Step::Index(index)))? {
            code @ 63.. => refuse(format!("has no flag number {code}")),
            code => Ok(bits | 1 << code),
        }
    })
}

impl<T: Named> Codec<T> for Bits {
    #[inline(always)]
    fn read(&self, reader: &mut Reader) -> Option<T> {
        self.read_code(reader)?.try_into().ok().map(T::from_code)
    }

    fn write(&self, value: &T, writer: &mut Writer) -> Written {
        self.write_code(value.code().into(), writer)
    }

    #[inline]
    fn extent(&self, _: &T, _: &Block, start: usize) -> Extent {
        self.bytes_at(start)
    }
}

/// Flags, described as a list of names. A name's code is the number of its bit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Set<T>(u64, PhantomData<T>);

impl<T: Named> Set<T> {
    pub fn from_bits(bits: u64) -> Self {
        Self(bits, PhantomData)
    }

    pub fn bits(self) -> u64 {
        self.0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn contains(self, flag: T) -> bool {
        self.0.checked_shr(flag.code().into()).is_some_and(|bits| bits & 1 == 1)
    }

    /// Sets or clears `flags`, and leaves the others.
    pub fn switch(&mut self, flags: &[T], is_on: bool) {
        let Self(bits, _) = flags.iter().copied().collect();
        self.0 = if is_on { self.0 | bits } else { self.0 & !bits };
    }

    /// The entries of `by_code` whose flags are set.
    pub fn picks<V: Copy>(self, by_code: &[V]) -> impl Iterator<Item = V> {
        by_code
            .iter()
            .zip(0..)
            .filter(move |(_, bit)| self.0 >> bit & 1 == 1)
            .map(|(value, _)| *value)
    }

    /// The named flags in the order of the standard, then those without a name.
    pub fn iter(self) -> impl Iterator<Item = T> {
        codes_of(self.0, T::NAMES).map(T::from_code)
    }
}

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self(0, PhantomData)
    }
}

impl<T: Named> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(flags: I) -> Self {
        Self(flags.into_iter().fold(0, |bits, flag| bits | 1 << flag.code()), PhantomData)
    }
}

impl<T: Named> Codec<Set<T>> for Bits {
    #[inline(always)]
    fn read(&self, reader: &mut Reader) -> Option<Set<T>> {
        Some(Set(self.read_code(reader)? as u64, PhantomData))
    }

    fn write(&self, flags: &Set<T>, writer: &mut Writer) -> Written {
        if flags.0 as f64 > self.span().max {
            return refuse(format!("has no flag number {}", flags.0.ilog2()));
        }
        self.write_code(flags.0 as i64, writer)
    }

    #[inline]
    fn extent(&self, _: &Set<T>, _: &Block, start: usize) -> Extent {
        self.bytes_at(start)
    }
}

impl<T: Named + Value> Value for Set<T> {
    fn described(&self) -> Described<'_> {
        Described::List(self)
    }

    fn parts(&self, visit: &mut Visit) {
        visit_flags(self.0, T::NAMES, visit);
    }

    fn from_json(json: &Json, _: Option<Range>) -> Result<Self, EncodeError> {
        flags_in(json, T::NAMES, T::FORMER_NAMES).map(Self::from_bits)
    }

    fn expected(_: Option<Range>) -> String {
        "a list".into()
    }

    fn absent() -> Option<Self> {
        Some(Self::default())
    }
}
