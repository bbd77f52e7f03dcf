//! A notation that is names and numbers, as data: which name is which parameter, and how it counts.

mod c_writers;
mod firmware;
mod linux;
mod read;

pub(super) use c_writers::*;
pub(super) use firmware::*;
pub(super) use linux::*;

use crate::timing::Mode;
use crate::timing::stated::Timing;

/// The name of a key, or of one of a form's [`Flags`]. Empty if there is none, and `a|b` for either.
type Name = &'static str;

pub(super) struct Form {
    /// The keys that tell it from all others.
    pub marks: &'static [Name],
    /// What the name of each key starts with.
    pub prefix: &'static str,
    /// Of each axis, in the order of `counting`.
    pub lengths: [[Name; 4]; 2],
    pub counting: Counting,
    /// Whether each value may be a minimum, a typical value and a maximum.
    pub has_ranges: bool,
    /// Whether the width and the height may stand in another block of the file.
    pub has_size_apart: bool,
    /// What is added to the front porch, the sync and the back porch of each axis.
    pub added: [[Name; 3]; 2],
    /// The first that is there holds.
    pub clocks: &'static [(Name, Unit)],
    /// A refresh rate that is only a label.
    pub rate: Name,
    pub flags: &'static [Flags],
    /// In the order of `Signals`.
    pub levels: [Level; 4],
    /// The clock edge of the syncs, where it may differ from that of the data.
    pub sync_edge: Level,
    /// Whether `levels` follow from reading a driver, and were never confirmed on a wire.
    pub is_derived: bool,
    pub interlace: Name,
    /// What makes it no mode that can be held.
    pub refused: &'static [Name],
    /// What bears on the timing, and is not applied.
    pub left_out: &'static [Name],
    pub defaults: Option<Defaults>,
}

/// What the four numbers of an axis are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Counting {
    /// Active, front porch, sync and back porch.
    Lengths,
    /// Where the picture ends, the sync starts, the sync ends and the blanking ends.
    Edges,
    /// The last pixel of the sync, the back porch, the picture and the front porch, from 0.
    Ends,
    /// The same in registers, with pixels in the upper half and lines in the lower.
    PackedEnds,
    /// Active, total, sync, and the back porch with the sync.
    Totals { v_total_factor: i32 },
}

#[derive(Clone, Copy)]
pub(super) enum Unit {
    Hz,
    Khz,
    Mhz,
    Picoseconds,
    FramesPerSecond,
}

/// A key that holds bits.
pub(super) struct Flags {
    pub key: Name,
    pub prefix: &'static str,
    /// From the lowest bit.
    pub names: &'static [Name],
}

/// What makes a signal high, what makes it low, and what it is if neither is stated.
#[derive(Clone, Copy)]
pub(super) struct Level {
    pub high: Name,
    pub low: Name,
    pub otherwise: Option<bool>,
}

/// What stands in for a missing key. A length of 0 has no default.
#[derive(Clone, Copy)]
pub(super) struct Defaults {
    pub lengths: [[i32; 4]; 2],
    pub clock_hz: f64,
    /// Empty if they deserve no warning.
    pub warning: &'static str,
}

const fn pair(high: Name, low: Name) -> Level {
    Level { high, low, otherwise: None }
}

const fn high(name: Name) -> Level {
    pair(name, "")
}

const fn low(name: Name) -> Level {
    pair("", name)
}

const NONE: Level = pair("", "");

#[rustfmt::skip]
const PLAIN: Form = Form {
    marks: &[], prefix: "", lengths: [[""; 4]; 2], counting: Counting::Lengths,
    has_ranges: false, has_size_apart: false, added: [[""; 3]; 2], clocks: &[], rate: "", flags: &[],
    levels: [NONE; 4], sync_edge: NONE, is_derived: false, interlace: "", refused: &[],
    left_out: &[], defaults: None,
};

impl Level {
    const fn or(self, otherwise: bool) -> Self {
        Self { otherwise: Some(otherwise), ..self }
    }

    /// The name that states `is_high`, and whether it is to be set.
    pub fn spelling(self, is_high: bool) -> (Name, bool) {
        let by_high = self.low.is_empty() || (is_high && !self.high.is_empty());
        if by_high { (self.high, is_high) } else { (self.low, !is_high) }
    }
}

impl Form {
    /// Each name with its number, as `counting` has them. The lines are those of both fields.
    pub fn numbers(&self, mode: &Mode) -> [[(Name, i32); 4]; 2] {
        let lengths = super::parts::lengths(mode);
        [0, 1].map(|axis| {
            let [active, front, sync, back] = lengths[axis];
            let total = active + front + sync + back;
            let numbers = match self.counting {
                Counting::Lengths => lengths[axis],
                Counting::Edges => [active, active + front, total - back, total],
                Counting::Ends | Counting::PackedEnds => {
                    [sync, sync + back, total - front, total].map(|end| end - 1)
                }
                Counting::Totals { v_total_factor } => {
                    [active, total * [1, v_total_factor][axis], sync, sync + back]
                }
            };
            let name = |part: usize| self.lengths[axis][part].split('|').next().unwrap_or("");
            [0, 1, 2, 3].map(|part| (name(part), numbers[part]))
        })
    }

    /// The spelling of each of `levels` that is stated, and that the form has a name for.
    pub fn switches(&self, levels: [Option<bool>; 4]) -> impl Iterator<Item = (Name, bool)> {
        let stated = self.levels.into_iter().zip(levels);
        let spelt = stated.filter_map(|(own, level)| Some(own.spelling(level?)));
        spelt.filter(|(name, _)| !name.is_empty())
    }

    /// The names that are to be set for `levels`, and for the scan of `timing`.
    pub fn set(&self, timing: &Timing, levels: [Option<bool>; 4]) -> Vec<Name> {
        let set = self.switches(levels).filter(|(_, is_set)| *is_set).map(|(name, _)| name);
        set.chain(Some(self.interlace).filter(|it| timing.mode.interlaced && !it.is_empty()))
            .collect()
    }
}

impl Flags {
    /// The value in which those of `names` that are its own are set.
    pub fn bits(&self, names: &[Name]) -> u32 {
        (0..).zip(self.names).filter(|(_, it)| names.contains(it)).map(|(bit, _)| 1 << bit).sum()
    }
}
