//! The timing table of a datasheet.

use serde::{Deserialize, Serialize};

use super::Limits;

/// The timings that a panel accepts. Horizontal values are in pixels, vertical ones in lines.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names are those of a mode")]
pub struct TimingTable {
    pub h_active: Option<u32>,
    pub v_active: Option<u32>,
    pub pixel_clock_mhz: Limits,
    pub refresh_hz: Limits,
    pub h_total: Limits,
    pub h_blank: Limits,
    pub v_total: Limits,
    pub v_blank: Limits,
}
