//! What a description may hold, as the declarations give it. The generated docs are made from this.

use super::slot::{RESERVED, TRAILING};
use super::{Bytes, Named, Object, Range, Set, Slot, Value};

/// The values that a field can have.
pub(crate) enum Shape {
    Flag,
    WholeNumber(Option<Range>),
    Number(Option<Range>),
    /// With what the text must look like, if not any text will do.
    Text(Option<&'static str>),
    /// One of these names, or a code that has none.
    Name(Vec<&'static str>),
    List(Box<Shape>),
    /// Keys, under the name of their Rust type.
    Object(&'static str, Vec<Variant>),
}

/// One variant of a `choice!`, or the only form of a `record!`.
pub(crate) struct Variant {
    /// Its `type`, and its label.
    pub kind: Option<(&'static str, &'static str)>,
    pub keys: Vec<Key>,
}

pub(crate) struct Key {
    pub name: &'static str,
    /// The label, and then any further lines of the doc comment.
    pub doc: &'static [&'static str],
    pub shape: Shape,
    pub required: bool,
}

/// The type of a field.
pub(crate) trait Shaped: Value + Sized {
    fn shape(range: Option<Range>) -> Shape;
}

impl Key {
    pub fn of<T: Shaped>(
        name: &'static str,
        doc: &'static [&'static str],
        range: Option<Range>,
    ) -> Self {
        Self { name, doc, shape: T::shape(range), required: T::absent().is_none() }
    }
}

impl Shape {
    pub fn record(name: &'static str, keys: Vec<Key>) -> Self {
        Self::Object(name, vec![Variant { kind: None, keys }])
    }

    /// The same object with more keys in each variant.
    pub fn with_keys<const COUNT: usize>(mut self, more: impl Fn() -> [Key; COUNT]) -> Self {
        if let Self::Object(_, variants) = &mut self {
            variants.iter_mut().for_each(|variant| variant.keys.extend(more()));
        }
        self
    }
}

impl Variant {
    pub fn of<T: Shaped>(kind: &'static str, label: &'static str) -> Self {
        let Shape::Object(_, mut only) = T::shape(None) else { panic!("{kind} is no record") };
        Self { kind: Some((kind, label.trim())), keys: only.remove(0).keys }
    }
}

macro_rules! shapes {
    ($($($type:ty),+ => $shape:expr;)+) => {$($(
        impl Shaped for $type {
            fn shape(range: Option<Range>) -> Shape {
                $shape(range)
            }
        }
    )+)+};
}

shapes! {
    u8, u16, u32, u64, i32 => Shape::WholeNumber;
    f64 => Shape::Number;
    bool => |_| Shape::Flag;
    String => |_| Shape::Text(None);
}

impl<T: Shaped> Shaped for Option<T> {
    fn shape(range: Option<Range>) -> Shape {
        T::shape(range)
    }
}

impl<T: Shaped> Shaped for Vec<T> {
    fn shape(range: Option<Range>) -> Shape {
        Shape::List(Box::new(T::shape(range)))
    }
}

impl<T: Named + Shaped> Shaped for Set<T> {
    fn shape(_: Option<Range>) -> Shape {
        Vec::<T>::shape(None)
    }
}

impl<T: Shaped + Object> Shaped for Slot<T> {
    fn shape(_: Option<Range>) -> Shape {
        T::shape(None).with_keys(|| {
            [
                Key::of::<Bytes>(TRAILING, &["Bytes after the last field"], None),
                Key::of::<Bytes>(RESERVED, &["Reserved bits"], None),
            ]
        })
    }
}
