//! The modes that public standards list.

mod dmt;
mod established;
mod vic;

pub use dmt::dmt;
pub(crate) use dmt::{dmt_of_standard_code, dmts};
pub(crate) use established::{ESTABLISHED, ESTABLISHED_III, EstablishedMode, EstablishedTable};
pub use vic::vic;
pub(crate) use vic::{vic_of_hdmi_vic, vics};

use super::{Axis, Mode};

/// The DMT id of 640x480 at 60 Hz, which every source can send.
pub(crate) const VGA_DMT: u8 = 0x04;

/// Whether the horizontal and the vertical sync are positive.
type Polarities = (bool, bool);
const PP: Polarities = (true, true);
const PN: Polarities = (true, false);
const NP: Polarities = (false, true);
const NN: Polarities = (false, false);

/// Each axis is active, front porch, sync, back porch.
const fn row(pixel_clock_khz: u32, h: [i32; 4], v: [i32; 4], positive: Polarities) -> Mode {
    Mode::new(
        pixel_clock_khz,
        Axis::new(h[0], h[1], h[2], h[3], positive.0),
        Axis::new(v[0], v[1], v[2], v[3], positive.1),
    )
}
