//! The lossless model of an EDID, and the summary and mode list that are derived from it.

pub(crate) mod base;
pub(crate) mod build;
pub(crate) mod cta;
mod description;
pub(crate) mod displayid;
pub(crate) mod extension;
pub(crate) mod field;
pub(crate) mod identifiers;
mod model;
mod modes;
mod redact;
mod summary;
mod vendor;

pub use build::{Assignment, AssignmentError, Edit, EditError, Edited, Remark};
pub use description::Encoded;
pub(crate) use field::Field;
pub use field::{EncodeError, Problem, Range, Rounding};
pub(crate) use model::Model;
pub use modes::ListedMode;
pub(crate) use modes::{AxisFields, ModeList, Origin, TimingFields};
pub use summary::{Primaries, Summary};

use crate::dump::BLOCK_BYTES;

/// The base block and 255 extensions.
pub(crate) const MAX_BLOCKS: usize = 256;

/// An EDID. Any run of whole blocks is one, however damaged, and gives back the same bytes.
#[derive(Debug, Clone, PartialEq)]
pub struct Edid {
    /// Boxed so that a `FieldRef` into it survives a move of the `Edid`.
    model: Box<Model>,
    bytes: Vec<u8>,
}

/// Bytes that are not a run of whole blocks.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("an EDID is 1 to {MAX_BLOCKS} blocks of {BLOCK_BYTES} bytes, and this is {length} bytes")]
#[non_exhaustive]
pub struct LengthError {
    /// How many bytes there were.
    pub length: usize,
}

impl Edid {
    /// Reads all of `bytes`. To leave out padding, find the EDID with [`crate::dump::find`] first.
    pub fn parse(bytes: &[u8]) -> Result<Self, LengthError> {
        let model = Model::read(bytes).ok_or(LengthError { length: bytes.len() })?;
        Ok(Self { model: Box::new(model), bytes: bytes.to_vec() })
    }

    /// The bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Every field with its label, value and offsets, under a root that has no path.
    pub(crate) fn fields(&self) -> Field {
        field::tree(self.model(), &self.bytes, field::Detail::Full)
    }

    /// The same without paths and offsets.
    pub(crate) fn field_values(&self) -> Field {
        field::tree(self.model(), &self.bytes, field::Detail::ValuesOnly)
    }

    pub(crate) fn model(&self) -> &Model {
        &self.model
    }

    pub(crate) fn base(&self) -> &base::Base {
        &self.model.base
    }
}
