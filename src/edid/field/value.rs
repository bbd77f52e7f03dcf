//! Fields to and from the description, which is JSON or TOML.

pub(crate) use serde_json::Value as Json;

use super::{Described, EncodeError, FieldRef, Problem, Range, Step, Visit};

pub(crate) type JsonMap = serde_json::Map<String, Json>;

/// The key that names a `choice!`'s variant.
pub(crate) const TYPE_KEY: &str = "type";

/// The type of a field.
pub(crate) trait Value: 'static {
    fn described(&self) -> Described<'_>;

    /// Gives `visit` the entries of a list, or the keys of an object.
    fn parts(&self, _visit: &mut Visit) {}

    /// `Null` leaves the field out.
    fn to_json(&self) -> Json
    where
        Self: Sized,
    {
        self.described().to_json()
    }

    /// `range` is what the field's codec can store.
    fn from_json(json: &Json, range: Option<Range>) -> Result<Self, EncodeError>
    where
        Self: Sized;

    /// Completes "expected ...".
    fn expected(range: Option<Range>) -> String
    where
        Self: Sized;

    /// The list, at any depth in this value, whose own entries hold `field`.
    fn list_holding(&self, _field: FieldRef) -> Option<FieldRef>
    where
        Self: Sized,
    {
        None
    }

    /// What leaving the field out means, if it may be left out.
    fn absent() -> Option<Self>
    where
        Self: Sized,
    {
        None
    }
}

/// A type that is described by keys.
pub(crate) trait Object: Sized + 'static {
    /// The keys that `map` may have.
    fn keys(map: &JsonMap) -> Result<Vec<&'static str>, EncodeError>;
    fn save(&self, visit: &mut Visit);
    fn load(map: &JsonMap) -> Result<Self, EncodeError>;
    /// As [`Value::list_holding`].
    fn search_lists(&self, field: FieldRef) -> Option<FieldRef>;
}

// Hundreds of records call these. Inlined, they would double the time that a build takes.
#[inline(never)]
pub(crate) fn save_field(visit: &mut Visit, key: &'static str, value: &dyn Value) {
    match value.described() {
        Described::Absent => {}
        described => visit(key, described),
    }
}

#[inline(never)]
pub(crate) fn load_field<T: Value>(
    map: &JsonMap,
    key: &'static str,
    range: Option<Range>,
) -> Result<T, EncodeError> {
    let loaded = match map.get(key) {
        None | Some(Json::Null) => {
            T::absent().ok_or_else(|| Problem::Missing { expected: T::expected(range) }.into())
        }
        Some(json) => T::from_json(json, range),
    };
    loaded.map_err(|error| error.within(Step::Key(key)))
}

/// Which of the `known` variants `map` says that it is.
pub(crate) fn variant_of(
    map: &JsonMap,
    known: &[&'static str],
) -> Result<&'static str, EncodeError> {
    let problem = match map.get(TYPE_KEY).and_then(Json::as_str) {
        Some(name) => match known.iter().find(|known| **known == name) {
            Some(variant) => return Ok(variant),
            None => Problem::UnknownName { name: name.into(), known: known.to_vec() },
        },
        None => Problem::Missing { expected: format!("one of: {}", known.join(", ")) },
    };
    Err(EncodeError::from(problem).within(Step::Key(TYPE_KEY)))
}

pub(crate) fn wrong_type(json: &Json, expected: String) -> EncodeError {
    let found = match json {
        Json::Array(_) => "a list".into(),
        Json::Object(_) => "an object".into(),
        scalar => scalar.to_string(),
    };
    Problem::WrongType { found, expected }.into()
}

impl<T: Object> Value for T {
    fn described(&self) -> Described<'_> {
        Described::Object(self)
    }

    fn parts(&self, visit: &mut Visit) {
        self.save(visit);
    }

    fn from_json(json: &Json, _: Option<Range>) -> Result<Self, EncodeError> {
        T::load(with_known_keys(json, T::keys)?)
    }

    fn expected(_: Option<Range>) -> String {
        AN_OBJECT.into()
    }

    fn list_holding(&self, field: FieldRef) -> Option<FieldRef> {
        self.search_lists(field)
    }
}

const AN_OBJECT: &str = "an object";

#[inline(never)]
fn with_known_keys(
    json: &Json,
    keys: fn(&JsonMap) -> Result<Vec<&'static str>, EncodeError>,
) -> Result<&JsonMap, EncodeError> {
    let map = json.as_object().ok_or_else(|| wrong_type(json, AN_OBJECT.into()))?;
    let known = keys(map)?;
    match map.keys().find(|key| !known.contains(&key.as_str())) {
        Some(key) => Err(Problem::UnknownKey { key: key.clone(), known }.into()),
        None => Ok(map),
    }
}

/// A number, which people also type in quotes: `2014`, `"2014"` or `"0x235C"`.
pub(crate) fn number_in(json: &Json) -> Option<f64> {
    let Some(text) = json.as_str().map(str::trim) else { return json.as_f64() };
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16).ok().map(f64::from),
        None => text.parse().ok().filter(|number: &f64| number.is_finite()),
    }
}

macro_rules! whole_number_values {
    ($($number:ty),*) => {$(
        impl Value for $number {
            fn described(&self) -> Described<'_> {
                Described::WholeNumber(*self as i64)
            }

            fn from_json(json: &Json, range: Option<Range>) -> Result<Self, EncodeError> {
                let range = range.unwrap_or(Range { min: Self::MIN as f64, max: Self::MAX as f64, step: 1.0 });
                let whole = number_in(json).filter(|value| value.fract() == 0.0);
                let value = whole.ok_or_else(|| wrong_type(json, Self::expected(Some(range))))?;
                Self::try_from(value as i128).map_err(|_| Problem::OutOfRange { value, range }.into())
            }

            fn expected(range: Option<Range>) -> String {
                range.map_or("a whole number".into(), |range| format!("a whole number, {range}"))
            }
        }
    )*};
}
whole_number_values!(u8, u16, u32, u64, i32);

impl Value for f64 {
    fn described(&self) -> Described<'_> {
        Described::Number(*self)
    }

    fn from_json(json: &Json, range: Option<Range>) -> Result<Self, EncodeError> {
        number_in(json).ok_or_else(|| wrong_type(json, Self::expected(range)))
    }

    fn expected(range: Option<Range>) -> String {
        range.map_or("a number".into(), |range| format!("a number, {range}"))
    }
}

impl Value for bool {
    fn described(&self) -> Described<'_> {
        Described::Flag(*self)
    }

    fn from_json(json: &Json, _: Option<Range>) -> Result<Self, EncodeError> {
        let quoted = || json.as_str()?.trim().to_ascii_lowercase().parse().ok();
        json.as_bool().or_else(quoted).ok_or_else(|| wrong_type(json, Self::expected(None)))
    }

    fn expected(_: Option<Range>) -> String {
        "true or false".into()
    }

    fn absent() -> Option<Self> {
        Some(false)
    }
}

impl Value for String {
    fn described(&self) -> Described<'_> {
        Described::Text(self.into())
    }

    fn from_json(json: &Json, _: Option<Range>) -> Result<Self, EncodeError> {
        json.as_str().map(Self::from).ok_or_else(|| wrong_type(json, Self::expected(None)))
    }

    fn expected(_: Option<Range>) -> String {
        "text in quotes".into()
    }
}

impl<T: Value> Value for Option<T> {
    fn described(&self) -> Described<'_> {
        self.as_ref().map_or(Described::Absent, T::described)
    }

    fn from_json(json: &Json, range: Option<Range>) -> Result<Self, EncodeError> {
        T::from_json(json, range).map(Some)
    }

    fn expected(range: Option<Range>) -> String {
        T::expected(range)
    }

    fn list_holding(&self, field: FieldRef) -> Option<FieldRef> {
        self.as_ref()?.list_holding(field)
    }

    fn absent() -> Option<Self> {
        Some(None)
    }
}

impl<T: Value> Value for Vec<T> {
    fn described(&self) -> Described<'_> {
        Described::List(self)
    }

    fn parts(&self, visit: &mut Visit) {
        for entry in self {
            visit("", entry.described());
        }
    }

    fn from_json(json: &Json, range: Option<Range>) -> Result<Self, EncodeError> {
        let entries = json.as_array().ok_or_else(|| wrong_type(json, Self::expected(None)))?;
        // A loop, since `collect` into a `Result` is much code to compile for each type of entry.
        let mut loaded = Self::with_capacity(entries.len());
        for (index, entry) in entries.iter().enumerate() {
            loaded.push(
                T::from_json(entry, range).map_err(|error| error.within(Step::Index(index)))?,
            );
        }
        Ok(loaded)
    }

    fn expected(_: Option<Range>) -> String {
        "a list".into()
    }

    fn list_holding(&self, field: FieldRef) -> Option<FieldRef> {
        if field.is_within(&self[..]) {
            return Some(FieldRef::to(self));
        }
        self.iter().find_map(|entry| entry.list_holding(field))
    }

    fn absent() -> Option<Self> {
        Some(Self::new())
    }
}
