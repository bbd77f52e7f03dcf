//! Fields to and from the description, which is JSON or TOML.

pub(crate) use serde_json::Value as Json;

use super::{EncodeError, FieldRef, Problem, Range, Step};

pub(crate) type JsonMap = serde_json::Map<String, Json>;

/// The key that names a `choice!`'s variant.
pub(crate) const TYPE_KEY: &str = "type";

/// The type of a field.
pub(crate) trait Value: 'static {
    /// `Null` leaves the field out.
    fn to_json(&self) -> Json;

    /// `range` is what the field's codec can store.
    fn from_json(json: &Json, range: Option<Range>) -> Result<Self, EncodeError>
    where
        Self: Sized;

    /// Completes "expected ...".
    fn expected(range: Option<Range>) -> String
    where
        Self: Sized;

    /// Whether `field` is inside an entry of one of this value's lists.
    fn has_in_lists(&self, _field: FieldRef) -> bool {
        false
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
    fn save(&self, map: &mut JsonMap);
    fn load(map: &JsonMap) -> Result<Self, EncodeError>;
    /// As [`Value::has_in_lists`].
    fn lists_hold(&self, field: FieldRef) -> bool;
}

// Hundreds of records call these. Inlined, they would double the time that a build takes.
#[inline(never)]
pub(crate) fn save_field(map: &mut JsonMap, key: &str, value: &dyn Value) {
    let json = value.to_json();
    if !json.is_null() {
        map.insert(key.into(), json);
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
    fn to_json(&self) -> Json {
        saved(&|map| self.save(map))
    }

    fn from_json(json: &Json, _: Option<Range>) -> Result<Self, EncodeError> {
        T::load(with_known_keys(json, T::keys)?)
    }

    fn expected(_: Option<Range>) -> String {
        AN_OBJECT.into()
    }

    fn has_in_lists(&self, field: FieldRef) -> bool {
        self.lists_hold(field)
    }
}

const AN_OBJECT: &str = "an object";

#[inline(never)]
fn saved(save: &dyn Fn(&mut JsonMap)) -> Json {
    let mut map = JsonMap::new();
    save(&mut map);
    map.into()
}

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

macro_rules! whole_number_values {
    ($($number:ty),*) => {$(
        impl Value for $number {
            fn to_json(&self) -> Json {
                (*self).into()
            }

            fn from_json(json: &Json, range: Option<Range>) -> Result<Self, EncodeError> {
                let range = range.unwrap_or(Range { min: Self::MIN as f64, max: Self::MAX as f64, step: 1.0 });
                let whole = json.as_f64().filter(|value| value.fract() == 0.0);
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
    fn to_json(&self) -> Json {
        (*self).into()
    }

    fn from_json(json: &Json, range: Option<Range>) -> Result<Self, EncodeError> {
        json.as_f64().ok_or_else(|| wrong_type(json, Self::expected(range)))
    }

    fn expected(range: Option<Range>) -> String {
        range.map_or("a number".into(), |range| format!("a number, {range}"))
    }
}

impl Value for bool {
    fn to_json(&self) -> Json {
        (*self).into()
    }

    fn from_json(json: &Json, _: Option<Range>) -> Result<Self, EncodeError> {
        json.as_bool().ok_or_else(|| wrong_type(json, Self::expected(None)))
    }

    fn expected(_: Option<Range>) -> String {
        "true or false".into()
    }

    fn absent() -> Option<Self> {
        Some(false)
    }
}

impl Value for String {
    fn to_json(&self) -> Json {
        self.as_str().into()
    }

    fn from_json(json: &Json, _: Option<Range>) -> Result<Self, EncodeError> {
        json.as_str().map(Self::from).ok_or_else(|| wrong_type(json, Self::expected(None)))
    }

    fn expected(_: Option<Range>) -> String {
        "text in quotes".into()
    }
}

impl<T: Value> Value for Option<T> {
    fn to_json(&self) -> Json {
        self.as_ref().map_or(Json::Null, T::to_json)
    }

    fn from_json(json: &Json, range: Option<Range>) -> Result<Self, EncodeError> {
        T::from_json(json, range).map(Some)
    }

    fn expected(range: Option<Range>) -> String {
        T::expected(range)
    }

    fn has_in_lists(&self, field: FieldRef) -> bool {
        self.as_ref().is_some_and(|value| value.has_in_lists(field))
    }

    fn absent() -> Option<Self> {
        Some(None)
    }
}

impl<T: Value> Value for Vec<T> {
    fn to_json(&self) -> Json {
        self.iter().map(T::to_json).collect()
    }

    fn from_json(json: &Json, range: Option<Range>) -> Result<Self, EncodeError> {
        let entries = json.as_array().ok_or_else(|| wrong_type(json, Self::expected(None)))?;
        let load = |(index, entry)| {
            T::from_json(entry, range).map_err(|error| error.within(Step::Index(index)))
        };
        entries.iter().enumerate().map(load).collect()
    }

    fn expected(_: Option<Range>) -> String {
        "a list".into()
    }

    fn has_in_lists(&self, field: FieldRef) -> bool {
        field.is_within(&self[..]) || self.iter().any(|entry| entry.has_in_lists(field))
    }

    fn absent() -> Option<Self> {
        Some(Self::new())
    }
}
