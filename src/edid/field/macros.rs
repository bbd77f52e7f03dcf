//! The kinds of declaration. They expect `field::*` to be imported.

/// Declares structs whose fields are read and written in the order given.
///
/// The first line of a field's doc comment is its label in tables, and the end of its name
/// gives its unit. `=> Picture` after the codec gives its `Impact`; without one it has that of the
/// field or the variant that holds it.
macro_rules! record {
    ($(
        $(#[$meta:meta])*
        pub struct $name:ident {$(
            #[doc = $label:literal]
            $(#[doc = $more:literal])*
            $field:ident: $type:ty = $codec:expr $(=> $impact:ident)?,
        )*}
    )+) => {$(
        $(#[$meta])*
        #[derive(Debug, Clone, PartialEq)]
        pub(crate) struct $name {$(
            #[doc = $label]
            $(#[doc = $more])*
            pub $field: $type,
        )*}

        #[allow(unused_variables, reason = "a record may have no fields")]
        impl Layout for $name {
            fn read(reader: &mut Reader) -> Option<Self> {
                Some(Self { $($field: Codec::<$type>::read(&const { $codec }, reader)?,)* })
            }

            fn write(&self, writer: &mut Writer) -> Written {
                $(
                    $(writer.announce_impact(Impact::$impact);)?
                    write_field(writer, stringify!($field), $label, &self.$field, &const { $codec })?;
                )*
                Ok(())
            }
        }

        #[allow(unused_variables, reason = "a record may have no fields")]
        impl Object for $name {
            fn keys(_: &JsonMap) -> Result<Vec<&'static str>, EncodeError> {
                Ok(vec![$(stringify!($field)),*])
            }

            fn save(&self, visit: &mut Visit) {
                $(save_field(visit, stringify!($field), &self.$field);)*
            }

            fn load(map: &JsonMap) -> Result<Self, EncodeError> {
                Ok(Self { $($field: load_field(map, stringify!($field), Codec::<$type>::range(&const { $codec }))?,)* })
            }

            fn search_lists(&self, field: FieldRef) -> Option<FieldRef> {
                $(if let Some(list) = self.$field.list_holding(field) {
                    return Some(list);
                })*
                None
            }
        }

        #[cfg(test)]
        impl shape::Shaped for $name {
            fn shape(_: Option<Range>) -> shape::Shape {
                shape::Shape::record(stringify!($name), vec![$(
                    shape::Key::of::<$type>(stringify!($field), &[$label $(, $more)*], Codec::<$type>::range(&const { $codec })),
                )*])
            }
        }
    )+};
}

/// Declares an enum of records. The first variant whose `Tag` matches and whose record can be
/// read is taken, so one that keeps raw bytes goes last. The description names it under `type`.
/// `=> Picture` after the tag gives the `Impact` of its fields.
macro_rules! choice {
    (
        $(#[$meta:meta])*
        pub enum $name:ident {$(
            #[doc = $label:literal]
            $(#[doc = $more:literal])*
            $variant:ident($record:ty) = $key:literal if $tag:expr $(=> $impact:ident)?,
        )+}
    ) => {
        $(#[$meta])*
        #[derive(Debug, Clone, PartialEq)]
        pub(crate) enum $name {$(
            #[doc = $label]
            $(#[doc = $more])*
            $variant($record),
        )+}

        impl $name {
            const VARIANTS: &[&str] = &[$($key),+];

            fn key(&self) -> &'static str {
                match self {
                    $(Self::$variant(_) => $key,)+
                }
            }

            /// What people call this variant.
            pub fn label(&self) -> &'static str {
                match self {
                    $(Self::$variant(_) => const { $label.trim_ascii() },)+
                }
            }
        }

        #[cfg(test)]
        impl shape::Shaped for $name {
            fn shape(_: Option<Range>) -> shape::Shape {
                shape::Shape::Object(stringify!($name), vec![$(shape::Variant::of::<$record>($key, $label)),+])
            }
        }

        impl Choice for $name {
            fn label_by_tag(reader: &Reader) -> Option<&'static str> {
                $(if (const { $tag }).matches(reader) {
                    return Some(const { $label.trim_ascii() });
                })+
                None
            }
        }

        impl Layout for $name {
            fn read(reader: &mut Reader) -> Option<Self> {
                $(
                    let tag = &const { $tag };
                    if tag.matches(reader)
                        && let Some(record) = reader.attempt(|reader| tag.claim(reader).and_then(|()| Layout::read(reader)))
                    {
                        return Some(Self::$variant(record));
                    }
                )+
                None
            }

            fn write(&self, writer: &mut Writer) -> Written {
                match self {
                    $(Self::$variant(record) => {
                        $(writer.announce_impact(Impact::$impact);)?
                        writer.name_variant($key, self.label());
                        const { $tag }.write(writer).and_then(|()| record.write(writer))
                    })+
                }
            }
        }

        impl Object for $name {
            fn keys(map: &JsonMap) -> Result<Vec<&'static str>, EncodeError> {
                let own = match variant_of(map, Self::VARIANTS)? {
                    $($key => <$record>::keys(map)?,)+
                    _ => unreachable!("variant_of returns one of VARIANTS"),
                };
                Ok([vec![TYPE_KEY], own].concat())
            }

            fn save(&self, visit: &mut Visit) {
                visit(TYPE_KEY, Described::Text(self.key().into()));
                match self {
                    $(Self::$variant(record) => record.save(visit),)+
                }
            }

            fn load(map: &JsonMap) -> Result<Self, EncodeError> {
                match variant_of(map, Self::VARIANTS)? {
                    $($key => Object::load(map).map(Self::$variant),)+
                    _ => unreachable!("variant_of returns one of VARIANTS"),
                }
            }

            fn search_lists(&self, field: FieldRef) -> Option<FieldRef> {
                match self {
                    $(Self::$variant(record) => record.search_lists(field),)+
                }
            }
        }
    };
}

/// Declares enums of named codes. Each gains `Other(u8)`, which carries an unknown code both ways.
///
/// Descriptions store the names. So a name that proves wrong stays readable, under `formerly`.
macro_rules! named {
    ($(
        $(#[$meta:meta])*
        pub enum $name:ident { $($(#[$own:meta])* $variant:ident = $code:literal $text:literal $(formerly $former:literal)?,)+ }
    )+) => {$(
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        // Only those that `edid/mod.rs` names are seen outside the crate.
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = $text] $(#[$own])* $variant,)+
            /// A code that has no name.
            Other(u8),
        }

        impl Named for $name {
            const NAMES: Names = &[$(($code, $text)),+];
            const FORMER_NAMES: Names = &[$($(($code, $former),)?)+];

            fn from_code(code: u8) -> Self {
                match code {
                    $($code => Self::$variant,)+
                    other => Self::Other(other),
                }
            }

            fn code(self) -> u8 {
                match self {
                    $(Self::$variant => $code,)+
                    Self::Other(code) => code,
                }
            }
        }

        named!(impl $name);
    )+};
    // For a type that implements `Named` from a table of its own.
    (impl $name:ident) => {
        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match self.name() {
                    Some(name) => f.write_str(name),
                    None => write!(f, "code {}", self.code()),
                }
            }
        }

        impl Value for $name {
            fn described(&self) -> Described<'_> {
                name_or_number(self.code(), Self::NAMES)
            }

            fn from_json(json: &Json, _: Option<Range>) -> Result<Self, EncodeError> {
                code_in(json, Self::NAMES, Self::FORMER_NAMES).map(Self::from_code)
            }

            fn expected(_: Option<Range>) -> String {
                choices(Self::NAMES)
            }
        }

        #[cfg(test)]
        impl shape::Shaped for $name {
            fn shape(_: Option<Range>) -> shape::Shape {
                shape::Shape::Name(Self::NAMES.iter().map(|(_, name)| *name).collect())
            }
        }
    };
}

/// Describes a type as text, through its `Display` and `FromStr`. Empty text is left out.
macro_rules! spelled {
    ($name:ty, $expected:literal) => {
        const _: () = {
            use $crate::edid::field::{Described, EncodeError, Json, Range, Value, wrong_type};

            impl Value for $name {
                fn described(&self) -> Described<'_> {
                    let text = self.to_string();
                    if text.is_empty() { Described::Absent } else { Described::Text(text.into()) }
                }

                fn from_json(json: &Json, _: Option<Range>) -> Result<Self, EncodeError> {
                    let parsed = json.as_str().and_then(|text| text.parse().ok());
                    parsed.ok_or_else(|| wrong_type(json, $expected.into()))
                }

                fn expected(_: Option<Range>) -> String {
                    $expected.into()
                }

                fn absent() -> Option<Self> {
                    "".parse().ok()
                }
            }

            #[cfg(test)]
            impl $crate::edid::field::shape::Shaped for $name {
                fn shape(_: Option<Range>) -> $crate::edid::field::shape::Shape {
                    $crate::edid::field::shape::Shape::Text(Some($expected))
                }
            }
        };
    };
}

/// Gives a type that wraps a number the codec of that number.
macro_rules! stored_as_number {
    ($name:ident) => {
        impl Codec<$name> for Bits {
            fn read(&self, reader: &mut Reader) -> Option<$name> {
                self.read(reader).map($name)
            }

            fn write(&self, value: &$name, writer: &mut Writer) -> Written {
                self.write(&value.0, writer)
            }

            fn extent(&self, _: &$name, _: &Block, start: usize) -> Extent {
                self.bytes_at(start)
            }
        }
    };
}

pub(crate) use choice;
pub(crate) use named;
pub(crate) use record;
pub(crate) use spelled;
pub(crate) use stored_as_number;
