//! Video modes: the standard tables and formulas, and the ways people write a mode.

mod cvt;
mod device_tree;
mod file;
mod gtf;
pub(crate) mod link;
mod mode;
mod notation;
mod ovt;
mod tables;
mod write;

pub use cvt::{Blanking, cvt};
pub(crate) use cvt::{Reduced3Options, cvt_interlaced, cvt_reduced_3};
pub use device_tree::{DeviceTreeError, TimingNode, from_device_tree};
pub use file::ModeFileError;
pub(crate) use file::modes_in;
pub use gtf::gtf;
pub use link::{Link, LinkError};
pub use mode::{Axis, Mode};
pub use notation::ModeError;
pub(crate) use ovt::ovt;
pub(crate) use tables::{
    ESTABLISHED, ESTABLISHED_III, EstablishedMode, EstablishedTable, VGA_DMT, dmt_of_standard_code,
    dmts, vic_of_hdmi_vic, vics,
};
pub use tables::{dmt, vic};
pub use write::{Notation, NotationError};
