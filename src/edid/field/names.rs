//! Codes that have names, alone or as a set of flags.

use std::marker::PhantomData;

use super::{
    Bits, Codec, EncodeError, Json, Problem, Range, Reader, Value, Writer, Written, refuse,
    wrong_type,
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

/// A code with a name. One that has none travels as its number. See `named!`.
pub(crate) trait Named: Copy + 'static {
    /// Names that earlier releases wrote, and that are still read.
    const FORMER_NAMES: &[(u8, &str)] = &[];

    /// Each code that has a name, in the order of the standard.
    fn names() -> impl Iterator<Item = (u8, &'static str)>;
    fn from_code(code: u8) -> Self;
    fn code(self) -> u8;

    fn name(self) -> Option<&'static str> {
        Self::names().find(|(code, _)| *code == self.code()).map(|(_, name)| name)
    }

    fn name_or_number(self) -> Json {
        self.name().map_or(self.code().into(), Json::from)
    }

    fn from_name_or_number(json: &Json) -> Result<Self, EncodeError> {
        let known = || Self::names().map(|(_, name)| name).collect();
        match json {
            Json::String(typed) => Self::names()
                .chain(Self::FORMER_NAMES.iter().copied())
                .find(|(_, name)| {
                    [name, shown_name(name)].iter().any(|it| it.eq_ignore_ascii_case(typed))
                })
                .map(|(code, _)| Self::from_code(code))
                .ok_or_else(|| Problem::UnknownName { name: typed.clone(), known: known() }.into()),
            Json::Number(_) => u8::from_json(json, None).map(Self::from_code),
            _ => Err(wrong_type(json, Self::choices())),
        }
    }

    fn choices() -> String {
        format!("one of: {}", listed(Self::names().map(|(_, name)| name)))
    }
}

impl<T: Named> Codec<T> for Bits {
    #[inline(always)]
    fn read(&self, reader: &mut Reader) -> Option<T> {
        self.read_code(reader)?.try_into().ok().map(T::from_code)
    }

    fn write(&self, value: &T, writer: &mut Writer) -> Written {
        self.write_code(value.code().into(), writer)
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
        let named = T::names().map(|(code, _)| T::from_code(code));
        let unnamed_bits = T::names().fold(self.0, |bits, (code, _)| bits & !(1 << code));
        let unnamed = (0..(64 - unnamed_bits.leading_zeros()) as u8)
            .filter(move |bit| unnamed_bits >> bit & 1 == 1);
        named.filter(move |flag| self.contains(*flag)).chain(unnamed.map(T::from_code))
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
}

impl<T: Named + Value> Value for Set<T> {
    fn to_json(&self) -> Json {
        self.iter().map(T::name_or_number).collect()
    }

    fn from_json(json: &Json, _: Option<Range>) -> Result<Self, EncodeError> {
        let flags = Vec::<T>::from_json(json, None)?;
        match flags.iter().find(|flag| flag.code() >= 63) {
            Some(flag) => refuse(format!("has no flag number {}", flag.code())),
            None => Ok(flags.into_iter().collect()),
        }
    }

    fn expected(_: Option<Range>) -> String {
        "a list".into()
    }

    fn absent() -> Option<Self> {
        Some(Self(0, PhantomData))
    }
}
