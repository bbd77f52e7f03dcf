//! A value as the description has it, borrowed from the model so that it serialises without a copy.

use std::borrow::Cow;

use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use super::{Json, Value};

/// What one value is described as.
pub(crate) enum Described<'a> {
    /// It is left out.
    Absent,
    Flag(bool),
    WholeNumber(i64),
    Number(f64),
    Text(Cow<'a, str>),
    /// Its entries are the value's [parts](Value::parts).
    List(&'a dyn Value),
    /// Its keys are the value's [parts](Value::parts).
    Object(&'a dyn Value),
}

/// Takes each part of a value in order, with its key. That of a list's entry is empty.
pub(crate) type Visit<'a> = dyn FnMut(&'static str, Described) + 'a;

impl Described<'_> {
    pub fn to_json(&self) -> Json {
        // This fails only for a key that is no text.
        serde_json::to_value(self).unwrap_or_default()
    }
}

impl Serialize for Described<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Absent => serializer.serialize_none(),
            Self::Flag(flag) => serializer.serialize_bool(*flag),
            Self::WholeNumber(number) => serializer.serialize_i64(*number),
            Self::Number(number) => serializer.serialize_f64(*number),
            Self::Text(text) => serializer.serialize_str(text),
            Self::List(list) => {
                let mut entries = serializer.serialize_seq(None)?;
                try_each_part(*list, |_, entry| entries.serialize_element(entry))?;
                entries.end()
            }
            Self::Object(object) => {
                let mut keys = serializer.serialize_map(None)?;
                try_each_part(*object, |key, value| keys.serialize_entry(key, value))?;
                keys.end()
            }
        }
    }
}

fn try_each_part<E>(
    value: &dyn Value,
    mut take: impl FnMut(&'static str, &Described) -> Result<(), E>,
) -> Result<(), E> {
    let mut outcome = Ok(());
    value.parts(&mut |key, part| {
        if outcome.is_ok() {
            outcome = take(key, &part);
        }
    });
    outcome
}
