//! Linux's `struct drm_display_mode`.

use super::entry::{Entry, TimingResult};
use super::parts::{NO_DOUBLESCAN, c_flags, c_structure, lengths, level};
use crate::syntax::{ModeFile, Record};
use crate::timing::stated::Timing;
use crate::timing::units::KHZ;

const EDGES: [[&str; 4]; 2] = [
    ["hdisplay", "hsync_start", "hsync_end", "htotal"],
    ["vdisplay", "vsync_start", "vsync_end", "vtotal"],
];

const PREFIX: &str = "DRM_MODE_FLAG_";

/// From the lowest bit.
#[rustfmt::skip]
pub(super) const FLAGS: [&str; 14] = [
    "PHSYNC", "NHSYNC", "PVSYNC", "NVSYNC", "INTERLACE", "DBLSCAN", "CSYNC", "PCSYNC", "NCSYNC",
    "HSKEW", "BCAST", "PIXMUX", "DBLCLK", "CLKDIV2",
];

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    Entry::of_keys(file, &[EDGES.as_flattened(), &["clock"]].concat(), timing)
}

fn timing(record: &Record) -> TimingResult {
    let clock_hz = record.number("clock")?.unwrap_or_default().trunc() * KHZ;
    let mut timing =
        Timing::from_edges(clock_hz, record.lengths(EDGES[0])?, record.lengths(EDGES[1])?)?;
    let (bits, warning) = c_flags(record, "flags", PREFIX, &FLAGS)?;
    timing.not_applied.extend(warning);
    let timing = with_flags(timing, bits)?.with_keys_of(record);
    // Linux had this member until 5.8.
    Ok(timing.said_to_run_at(record.number("vrefresh").ok().flatten()))
}

/// Follows the bits of [`FLAGS`].
pub(super) fn with_flags(mut timing: Timing, bits: u32) -> Result<Timing, String> {
    let has = |flag| FLAGS.iter().zip(0..).any(|(name, bit)| *name == flag && bits >> bit & 1 == 1);
    if has("DBLSCAN") {
        return Err(NO_DOUBLESCAN.into());
    }
    for flag in
        ["CSYNC", "PCSYNC", "NCSYNC", "DBLCLK", "CLKDIV2"].into_iter().filter(|flag| has(flag))
    {
        timing.leave_out(format!("the flag {flag}"));
    }
    let timing =
        timing.with_syncs(level(has("PHSYNC"), has("NHSYNC")), level(has("PVSYNC"), has("NVSYNC")));
    Ok(timing.interlaced_if(has("INTERLACE")))
}

/// The edges are sums, as the kernel's panel drivers write them.
pub(super) fn write(Timing { mode, .. }: &Timing) -> Vec<String> {
    let mut members = vec![format!(".clock = {},", mode.pixel_clock_khz)];
    for (edges, lengths) in EDGES.iter().zip(lengths(mode)) {
        let parts = lengths.map(|part| part.to_string());
        let sums = edges.iter().enumerate().map(|(last, edge)| (edge, parts[..=last].join(" + ")));
        members.extend(sums.map(|(edge, sum)| format!(".{edge} = {sum},")));
    }
    let [h, v] = [mode.h, mode.v].map(|axis| if axis.sync_positive { 'P' } else { 'N' });
    let interlace = if mode.interlaced { format!(" | {PREFIX}INTERLACE") } else { String::new() };
    members.push(format!(".flags = {PREFIX}{h}HSYNC | {PREFIX}{v}VSYNC{interlace},"));
    c_structure(mode, "static const struct drm_display_mode panel_mode", members)
}
