//! The lossless model of an EDID, and the summary and mode list that are derived from it.

pub(crate) mod base;
pub(crate) mod build;
mod capabilities;
pub(crate) mod cta;
mod description;
pub(crate) mod displayid;
pub(crate) mod extension;
pub(crate) mod field;
pub(crate) mod framing;
mod hdmi_input;
pub(crate) mod identifiers;
mod makers;
mod model;
mod modes;
mod offers;
mod redact;
mod summary;
mod unread;
pub(crate) mod value_text;
mod vendor;

pub use build::{
    Assignment, AssignmentError, Edit, EditError, Edited, Feature, ModeChoice, PictureSize,
    RefreshRange, Remark, UnknownFeature,
};
pub use capabilities::{
    AudioCoding, AudioSupport, Capabilities, ColorFormat, ColorSupport, DynamicHdr, Luminance,
    Tile, VrrRange,
};
pub use cta::{AudioFormat, ColorSpace, DynamicMetadata, ExtendedAudioFormat, TransferFunction};
pub use description::Encoded;
pub use field::{EncodeError, Field, Impact, Problem, Range, Rounding};
pub(crate) use hdmi_input::HdmiInput;
pub(crate) use model::Model;
pub(crate) use modes::{AxisFields, ModeList, TimingFields};
pub use modes::{ListedMode, Origin};
pub(crate) use offers::{Offers, Refusal};
pub(crate) use summary::gamut::SRGB_PRIMARIES;
pub use summary::{Primaries, Summary};
pub(crate) use unread::AsRead;

use framing::{BLOCK_BYTES, MAX_BLOCKS};

/// An EDID. Any run of whole blocks is one, however damaged, and gives back the same bytes.
///
/// ```
/// use panelscope::edid::{Edid, Origin};
///
/// let file = std::fs::read("examples/dumps/B140XW02-V4.hex")?;
/// let edid = Edid::parse(panelscope::dump::find(&file)?[0].edid_bytes())?;
/// assert_eq!(edid.summary().manufacturer, "AUO");
/// assert_eq!(edid.modes()[0].defined_by(), Origin::Detailed(1));
/// assert_eq!(Edid::encode(&edid.description())?.edid, edid);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Edid {
    /// Boxed so that a `FieldRef` into it survives a move of the `Edid`.
    model: Box<Model>,
    bytes: Vec<u8>,
}

/// The model follows from the bytes, and holds no NaN.
impl Eq for Edid {}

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
    pub fn fields(&self) -> Field {
        field::tree(self.model(), &self.bytes)
    }

    pub(crate) fn model(&self) -> &Model {
        &self.model
    }

    /// Each extension with the number of its block and its bytes.
    pub(crate) fn extensions(
        &self,
    ) -> impl Iterator<Item = (usize, &field::Slot<extension::Extension>, &field::Block)> {
        let blocks = self.bytes.as_chunks().0.iter().enumerate().skip(1);
        blocks.zip(&self.model.extensions).map(|((number, bytes), slot)| (number, slot, bytes))
    }

    pub(crate) fn base(&self) -> &base::Base {
        &self.model.base
    }
}
