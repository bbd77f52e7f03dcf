//! Video modes: the standard tables and formulas, and the ways people write a mode.

mod cvt;
mod display_flags;
mod file;
mod gtf;
pub(crate) mod link;
pub(crate) mod link_keys;
mod mode;
pub(crate) mod notation;
mod ovt;
mod parameter;
mod pruned;
mod stated;
mod tables;
pub(crate) mod units;

pub use cvt::{Blanking, cvt};
pub(crate) use cvt::{Reduced3Options, cvt_interlaced, cvt_reduced_3};
pub(crate) use display_flags::DisplayFlags;
pub(crate) use file::typed;
pub use file::{ModeError, ModeFileError};
pub use gtf::gtf;
pub(crate) use link::HDMI_1_MAX_KHZ;
pub use link::{ColorFormat, DsiFormat, Encoding, Link, LinkError};
pub(crate) use mode::FlatMode;
pub use mode::{Axis, Mode};
pub use notation::dts::{DeviceTreeError, TimingNode, from_device_tree};
pub use notation::{Notation, NotationError};
pub(crate) use ovt::ovt;
pub(crate) use parameter::{Direction, Parameter, Part};
pub(crate) use pruned::Pruned;
pub(crate) use stated::{NO_CLOCK, Ranges, Signals, Timing};
pub(crate) use tables::{
    ESTABLISHED, ESTABLISHED_III, EstablishedMode, EstablishedTable, VGA_DMT, dmt_of_standard_code,
    dmts, vic_of_hdmi_vic, vics,
};
pub use tables::{dmt, vic};
