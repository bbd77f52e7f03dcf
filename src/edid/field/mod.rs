//! Declaring a field once.
//!
//! A line in [`record!`] gives a field's label, name, type and [`Codec`]. Parsing, writing, JSON,
//! the table, the byte map, `diff` and the place of a finding all follow from that line.
//!
//! Nothing is lost because reading a field *claims* its bits, and the enclosing [`Slot`] keeps
//! whatever is left unclaimed. A codec that cannot give its bits back must refuse to read them.

mod bits;
mod bounds;
mod bytes;
mod curve;
mod described;
mod error;
mod impact;
mod layout;
mod lists;
mod locate;
mod macros;
mod mask;
mod names;
mod reader;
#[cfg(test)]
#[path = "../../../tests/generated/shape.rs"]
pub(crate) mod shape;
mod slot;
mod strided;
mod tag;
#[cfg(test)]
mod tests;
mod text;
mod tree;
mod value;
mod writer;

pub(crate) use bits::*;
pub(crate) use bounds::*;
pub(crate) use bytes::*;
pub(crate) use curve::*;
pub(crate) use described::*;
pub(crate) use error::refuse;
pub use error::{EncodeError, Problem, Range, Rounding};
pub use impact::Impact;
pub(crate) use layout::*;
pub(crate) use lists::*;
pub(crate) use locate::{FieldRef, locate};
pub(crate) use macros::*;
pub(crate) use mask::masked;
pub(crate) use names::*;
pub(crate) use reader::*;
pub(crate) use slot::*;
pub(crate) use strided::*;
pub(crate) use tag::*;
pub(crate) use text::*;
pub use tree::Field;
pub(crate) use tree::{split_unit, tree};
pub(crate) use value::*;
pub(crate) use writer::*;

use crate::edid::framing::BLOCK_BYTES;

/// How a value of type `T` sits in bytes. Indexes count from the start of the enclosing record.
pub(crate) trait Codec<T> {
    /// Claims the field's bits. `None` means that the bytes do not hold such a field.
    fn read(&self, reader: &mut Reader) -> Option<T>;

    /// Writes exactly the bits that `read` claims.
    fn write(&self, value: &T, writer: &mut Writer) -> Written;

    /// The bytes of `block` that the field takes in a record at `start`, if that is quicker to tell
    /// than to write them.
    fn extent(&self, _value: &T, _block: &Block, _start: usize) -> Extent {
        None
    }

    /// The numbers that fit, for error messages and the schema.
    fn range(&self) -> Option<Range> {
        None
    }
}

/// A type that knows its own bytes: a [`record!`] or a [`choice!`].
pub(crate) trait Layout: Sized {
    fn read(reader: &mut Reader) -> Option<Self>;
    fn write(&self, writer: &mut Writer) -> Written;
}

/// A [`choice!`].
pub(crate) trait Choice {
    /// The label of the first variant whose tag matches, whether or not its fields can be read.
    fn label_by_tag(reader: &Reader) -> Option<&'static str>;
}

/// The model of a whole EDID, which writes itself block by block.
pub(crate) trait Whole: Value {
    fn write(&self, writer: &mut Writer) -> Written;
}

/// One block of an EDID.
pub(crate) type Block = [u8; BLOCK_BYTES];

/// See [`Codec::extent`].
pub(crate) type Extent = Option<std::ops::Range<usize>>;

/// The outcome of writing a field.
pub(crate) type Written = Result<(), EncodeError>;
