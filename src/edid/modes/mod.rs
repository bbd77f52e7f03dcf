//! Every mode that an EDID offers, from whichever block.

mod references;

use std::fmt;

use serde::{Serialize, Serializer};

use super::Edid;
use super::field::{FieldRef, Value};
use crate::timing::{self, Mode};

/// A mode, and where the EDID offers it.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct ListedMode {
    /// What defines the mode, such as `DTD 1`, `VIC 16` or `GTF`.
    #[cfg_attr(test, schemars(with = "String"))]
    pub(crate) origin: Origin,
    /// The number of the block; 0 is the base block.
    pub block: usize,
    /// Whether the display prefers it. The base block, DisplayID and CTA-861's format preference
    /// block may each prefer another, for the sources that read them.
    pub preferred: bool,
    /// The timing.
    #[serde(flatten)]
    pub mode: Mode,
    /// The entry that offers it.
    #[serde(skip)]
    pub(crate) entry: FieldRef,
    /// The fields of a mode that the EDID spells out in full.
    #[serde(skip)]
    pub(crate) fields: Option<Box<TimingFields>>,
}

/// `entry` and `fields` are addresses in one parsed model, and say nothing about the mode.
impl PartialEq for ListedMode {
    fn eq(&self, other: &Self) -> bool {
        let facts = |it: &Self| (it.origin, it.block, it.preferred, it.mode);
        facts(self) == facts(other)
    }
}

impl ListedMode {
    /// What defines the mode.
    pub fn defined_by(&self) -> Origin {
        self.origin
    }

    /// The same as text, such as `DTD 1`, `VIC 16` or `GTF`.
    pub fn origin(&self) -> impl fmt::Display + use<> {
        self.origin
    }

    /// Whether the EDID spells out the timing, rather than naming a standard one.
    pub fn is_detailed(&self) -> bool {
        self.fields.is_some()
    }
}

/// What defines a mode.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// A detailed timing, numbered from 1 through all blocks.
    Detailed(usize),
    /// An id of VESA's Display Monitor Timings.
    Dmt(u8),
    /// A video identification code of CTA-861.
    Vic(u8),
    /// A VIC that the display takes only as YCbCr 4:2:0.
    Vic420(u8),
    /// One of the four codes of HDMI 1.4 for 4K.
    HdmiVic(u8),
    /// A formula or a list, by name.
    Named(&'static str),
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Detailed(number) => write!(f, "DTD {number}"),
            Self::Dmt(id) => write!(f, "DMT 0x{id:02X}"),
            Self::Vic(code) => write!(f, "VIC {code}"),
            Self::Vic420(code) => write!(f, "VIC {code} 4:2:0"),
            Self::HdmiVic(code) => write!(f, "HDMI VIC {code}"),
            Self::Named(name) => f.write_str(name),
        }
    }
}

impl Serialize for Origin {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// The fields that a finding about a detailed timing can point at.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct TimingFields {
    pub pixel_clock: FieldRef,
    pub h: AxisFields,
    pub v: AxisFields,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct AxisFields {
    pub active: FieldRef,
    pub blank: FieldRef,
    pub front: FieldRef,
    pub sync: FieldRef,
}

impl AxisFields {
    pub fn new<T: Value>(active: &T, blank: &T, front: &T, sync: &T) -> Self {
        let [active, blank, front, sync] = [active, blank, front, sync].map(FieldRef::to);
        Self { active, blank, front, sync }
    }
}

/// Collects modes as the blocks are visited. `entry` is always the model's own field.
pub(crate) struct ModeList {
    modes: Vec<ListedMode>,
    block: usize,
    detailed_count: usize,
}

impl ModeList {
    /// Adds `mode`, unless the code was unknown or the formula had no answer.
    pub fn add(&mut self, origin: Origin, mode: Option<Mode>, entry: &impl Value) {
        self.add_with_preference(origin, mode, false, entry);
    }

    pub fn add_with_preference(
        &mut self,
        origin: Origin,
        mode: Option<Mode>,
        preferred: bool,
        entry: &impl Value,
    ) {
        let Some(mode) = mode else { return };
        let (block, entry) = (self.block, FieldRef::to(entry));
        self.modes.push(ListedMode { origin, block, preferred, mode, entry, fields: None });
    }

    pub fn add_dmt(&mut self, id: u8, entry: &impl Value) {
        self.add(Origin::Dmt(id), timing::dmt(id), entry);
    }

    pub fn add_vic(&mut self, code: u8, entry: &impl Value) {
        self.add(Origin::Vic(code), timing::vic(code), entry);
    }

    pub fn add_hdmi_vic(&mut self, code: u8, entry: &impl Value) {
        self.add(Origin::HdmiVic(code), timing::vic_of_hdmi_vic(code).and_then(timing::vic), entry);
    }

    pub fn add_detailed(
        &mut self,
        mode: Mode,
        preferred: bool,
        entry: &impl Value,
        fields: TimingFields,
    ) {
        self.detailed_count += 1;
        self.modes.push(ListedMode {
            origin: Origin::Detailed(self.detailed_count),
            block: self.block,
            preferred,
            mode,
            entry: FieldRef::to(entry),
            fields: Some(Box::new(fields)),
        });
    }
}

impl Edid {
    /// Every mode, block by block. The base block's detailed timings come first.
    pub fn modes(&self) -> Vec<ListedMode> {
        let mut list = ModeList { modes: Vec::with_capacity(32), block: 0, detailed_count: 0 };
        self.base().list_modes(&mut list);
        for extension in &self.model.extensions {
            list.block += 1;
            extension.list_modes(&mut list);
        }
        if let Some(index) = self.model.first_preference(&list.modes) {
            list.modes[index].preferred = true;
        }
        list.modes
    }
}
