//! The established timings, which an EDID lists with one bit each.

use super::{Mode, NN, NP, PP, row};
use EstablishedMode::{Dmt, Legacy};

/// What the bit of an established timing stands for.
#[derive(Debug, Clone, Copy)]
pub(crate) enum EstablishedMode {
    Dmt(u8),
    /// An IBM or Apple mode that DMT never took in.
    Legacy(Mode),
}

impl EstablishedMode {
    pub fn mode(self) -> Option<Mode> {
        match self {
            Dmt(id) => super::dmt(id),
            Legacy(mode) => Some(mode),
        }
    }
}

/// The number of the bit, the mode's name, and the mode.
pub(crate) type EstablishedTable = [(u8, &'static str, EstablishedMode)];

/// Established timings I and II.
#[rustfmt::skip]
pub(crate) static ESTABLISHED: &EstablishedTable = &[
    (7, "720x400@70", Legacy(row(28320, [720, 18, 108, 54], [400, 21, 2, 26], NP))),
    (6, "720x400@88", Legacy(row(35500, [720, 18, 108, 54], [400, 12, 2, 35], NP))),
    (5, "640x480@60", Dmt(0x04)),
    (4, "640x480@67", Legacy(row(30240, [640, 64, 64, 96], [480, 3, 3, 39], NN))),
    (3, "640x480@72", Dmt(0x05)),
    (2, "640x480@75", Dmt(0x06)),
    (1, "800x600@56", Dmt(0x08)),
    (0, "800x600@60", Dmt(0x09)),
    (15, "800x600@72", Dmt(0x0A)),
    (14, "800x600@75", Dmt(0x0B)),
    (13, "832x624@75", Legacy(row(57284, [832, 32, 64, 224], [624, 1, 3, 39], NN))),
    (12, "1024x768i@87", Dmt(0x0F)),
    (11, "1024x768@60", Dmt(0x10)),
    (10, "1024x768@70", Dmt(0x11)),
    (9, "1024x768@75", Dmt(0x12)),
    (8, "1280x1024@75", Dmt(0x24)),
    (16, "1152x870@75", Legacy(row(100000, [1152, 48, 128, 128], [870, 3, 3, 39], PP))),
];

/// Established timings III.
#[rustfmt::skip]
pub(crate) static ESTABLISHED_III: &EstablishedTable = &[
    (7, "640x350@85", Dmt(0x01)),
    (6, "640x400@85", Dmt(0x02)),
    (5, "720x400@85", Dmt(0x03)),
    (4, "640x480@85", Dmt(0x07)),
    (3, "848x480@60", Dmt(0x0E)),
    (2, "800x600@85", Dmt(0x0C)),
    (1, "1024x768@85", Dmt(0x13)),
    (0, "1152x864@75", Dmt(0x15)),
    (15, "1280x768@60 RB", Dmt(0x16)),
    (14, "1280x768@60", Dmt(0x17)),
    (13, "1280x768@75", Dmt(0x18)),
    (12, "1280x768@85", Dmt(0x19)),
    (11, "1280x960@60", Dmt(0x20)),
    (10, "1280x960@85", Dmt(0x21)),
    (9, "1280x1024@60", Dmt(0x23)),
    (8, "1280x1024@85", Dmt(0x25)),
    (23, "1360x768@60", Dmt(0x27)),
    (22, "1440x900@60 RB", Dmt(0x2E)),
    (21, "1440x900@60", Dmt(0x2F)),
    (20, "1440x900@75", Dmt(0x30)),
    (19, "1440x900@85", Dmt(0x31)),
    (18, "1400x1050@60 RB", Dmt(0x29)),
    (17, "1400x1050@60", Dmt(0x2A)),
    (16, "1400x1050@75", Dmt(0x2B)),
    (31, "1400x1050@85", Dmt(0x2C)),
    (30, "1680x1050@60 RB", Dmt(0x39)),
    (29, "1680x1050@60", Dmt(0x3A)),
    (28, "1680x1050@75", Dmt(0x3B)),
    (27, "1680x1050@85", Dmt(0x3C)),
    (26, "1600x1200@60", Dmt(0x33)),
    (25, "1600x1200@65", Dmt(0x34)),
    (24, "1600x1200@70", Dmt(0x35)),
    (39, "1600x1200@75", Dmt(0x36)),
    (38, "1600x1200@85", Dmt(0x37)),
    (37, "1792x1344@60", Dmt(0x3E)),
    (36, "1792x1344@75", Dmt(0x3F)),
    (35, "1856x1392@60", Dmt(0x41)),
    (34, "1856x1392@75", Dmt(0x42)),
    (33, "1920x1200@60 RB", Dmt(0x44)),
    (32, "1920x1200@60", Dmt(0x45)),
    (43, "1920x1200@75", Dmt(0x46)),
    (42, "1920x1200@85", Dmt(0x47)),
    (41, "1920x1440@60", Dmt(0x49)),
    (40, "1920x1440@75", Dmt(0x4A)),
];
