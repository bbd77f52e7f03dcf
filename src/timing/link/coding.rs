//! What each kind of link spends on a pixel and on itself. The figures are those of Linux's
//! drm_dp_helper.c, drm_hdmi_helper.c, intel_hdmi.c and dc_dsc.c.

use super::{FIRST_128B_132B_RATE, Link};

/// The arrays go by [`super::ColorFormat`]: RGB, 4:4:4, 4:2:2 and 4:2:0.
pub(super) struct Coding {
    /// The share of the raw rate that the line code leaves.
    pub efficiency: f64,
    /// A shallower colour is padded to this.
    pub min_bits_per_color: u8,
    /// `None` for a format that the link does not carry.
    pub packing: [Option<Packing>; 4],
    /// The least that DSC compresses a pixel to; `None` where there is no DSC.
    pub dsc_bits_per_pixel: [Option<u8>; 4],
    /// What error correction adds where DSC requires it.
    pub dsc_fec_percent: f64,
    pub margin: Option<OpenMargin>,
}

/// The room that a pixel takes.
#[derive(Clone, Copy)]
pub(super) enum Packing {
    /// So many samples for every two pixels, each of the colour's depth.
    SamplesInTwo(u8),
    /// So many bits at any depth.
    Bits(u8),
}

/// How far the true need may be from ours, since drivers differ or the standard is not public.
#[derive(Debug, Clone, Copy)]
pub(crate) struct OpenMargin {
    pub less_percent: f64,
    pub more_percent: f64,
    pub reason: &'static str,
}

const FULL: Option<Packing> = Some(Packing::SamplesInTwo(6));
const QUARTER_CHROMA: Option<Packing> = Some(Packing::SamplesInTwo(3));

const LVDS: Coding = Coding {
    efficiency: 1.0,
    min_bits_per_color: 0,
    packing: [FULL, None, None, None],
    dsc_bits_per_pixel: [None; 4],
    dsc_fec_percent: 0.0,
    margin: None,
};

const DSI: Coding =
    Coding { min_bits_per_color: 8, dsc_bits_per_pixel: [Some(8), None, None, None], ..LVDS };

const TMDS: Coding = Coding {
    min_bits_per_color: 8,
    packing: [FULL, FULL, Some(Packing::Bits(24)), QUARTER_CHROMA],
    ..LVDS
};

const FRL: Coding = Coding {
    efficiency: 16.0 / 18.0,
    dsc_bits_per_pixel: [Some(8), Some(8), Some(7), Some(6)],
    margin: Some(OpenMargin {
        less_percent: 3.0,
        more_percent: 3.0,
        reason: "FRL's overhead and tolerances are known only from one driver, and audio takes a share",
    }),
    ..TMDS
};

const EDP: Coding = Coding {
    efficiency: 0.8,
    packing: [FULL, FULL, Some(Packing::SamplesInTwo(4)), QUARTER_CHROMA],
    dsc_bits_per_pixel: [Some(8), Some(8), Some(8), Some(6)],
    margin: Some(OpenMargin {
        less_percent: 0.0,
        more_percent: 0.6,
        reason: "some drivers keep 0.6% for spread-spectrum clocking",
    }),
    ..LVDS
};

const DP: Coding = Coding {
    dsc_fec_percent: 2.4016,
    margin: Some(OpenMargin {
        less_percent: 0.0,
        more_percent: 3.1,
        reason: "drivers keep up to 3% for error correction (FEC) and spread-spectrum clocking",
    }),
    ..EDP
};

/// Less than 128/132, because error correction and control symbols take their share.
const DP_128B_132B: Coding = Coding { efficiency: 0.9671, ..EDP };

impl Link {
    pub(super) fn coding(&self) -> &'static Coding {
        match self {
            Self::DisplayPort { lane_mbps: FIRST_128B_132B_RATE.., .. } => &DP_128B_132B,
            Self::DisplayPort { embedded: true, .. } => &EDP,
            Self::DisplayPort { .. } => &DP,
            Self::Lvds { .. } => &LVDS,
            Self::Tmds { .. } => &TMDS,
            Self::Frl { .. } => &FRL,
            Self::Dsi { .. } => &DSI,
        }
    }
}
