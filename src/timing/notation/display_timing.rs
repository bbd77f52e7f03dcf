//! `struct display_timing`, in which each value is `{ min, typ, max }`, and `struct videomode`.

use super::entry::{Entry, TimingResult};
use super::parts::{c_flags, c_structure, clock_hz, level, levels, named};
use crate::syntax::{MinTypMax, Mistake, ModeFile, Record};
use crate::timing::stated::{Ranges, Timing};

const CLOCK: &str = "pixelclock";
const LENGTHS: [[&str; 4]; 2] = [
    ["hactive", "hfront_porch", "hsync_len", "hback_porch"],
    ["vactive", "vfront_porch", "vsync_len", "vback_porch"],
];

const PREFIX: &str = "DISPLAY_FLAGS_";

/// From the lowest bit.
#[rustfmt::skip]
const FLAGS: [&str; 13] = [
    "HSYNC_LOW", "HSYNC_HIGH", "VSYNC_LOW", "VSYNC_HIGH", "DE_LOW", "DE_HIGH", "PIXDATA_POSEDGE",
    "PIXDATA_NEGEDGE", "INTERLACED", "DOUBLESCAN", "DOUBLECLK", "SYNC_POSEDGE", "SYNC_NEGEDGE",
];

/// The bits that say low and high, in the order of `Signals`.
const LEVEL_BITS: [[usize; 2]; 4] = [[0, 1], [2, 3], [4, 5], [7, 6]];
const INTERLACED: usize = 8;
const UNSUPPORTED: [usize; 2] = [9, 10];

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    // The first name marks the notation. That is the front porch, as other structures have an `hactive` too.
    let mut names = [LENGTHS.as_flattened(), &[CLOCK]].concat();
    names.swap(0, 1);
    // U-Boot's drivers write `.hactive.typ = 800`.
    let typical: Vec<_> = names.iter().map(|name| format!("{name}.typ")).collect();
    let typical: Vec<_> = typical.iter().map(String::as_str).collect();
    [names, typical].iter().flat_map(|names| Entry::of_keys(file, names, timing)).collect()
}

fn range(record: &Record, name: &str, limit: u32) -> Result<MinTypMax, Mistake> {
    let column = |column| record.get(&format!("{name}.{column}"));
    let Some(typical) = column("typ")? else {
        let lacks_clock = name == CLOCK && record.get(name)?.is_none();
        return if lacks_clock {
            Ok(MinTypMax::default())
        } else {
            record.required(name)?.range(limit)
        };
    };
    let [min, typ, max] =
        ["min", "typ", "max"].map(|name| column(name)?.unwrap_or(typical).range(limit));
    Ok(MinTypMax { min: min?.typ, typ: typ?.typ, max: max?.typ })
}

fn timing(record: &Record) -> TimingResult {
    let [h, v] = LENGTHS.map(|names| -> Result<_, Mistake> {
        let [active, front, sync, back] = names.map(|name| range(record, name, u16::MAX.into()));
        Ok([active?, front?, sync?, back?])
    });
    let pixel_clock_hz = range(record, CLOCK, u32::MAX)?;
    let mut timing = Timing::from_ranges(Ranges { pixel_clock_hz, h: h?, v: v? })?;
    let (bits, warning) = c_flags(record, "flags", PREFIX, &FLAGS)?;
    timing.not_applied.extend(warning);
    let has = |bit: usize| bits >> bit & 1 == 1;
    if let Some(bit) = UNSUPPORTED.into_iter().find(|bit| has(*bit)) {
        return Err(format!("{PREFIX}{} is not supported", FLAGS[bit]).into());
    }
    let levels = LEVEL_BITS.map(|[low, high]| level(has(high), has(low)));
    Ok(timing.with_levels(levels).interlaced_if(has(INTERLACED)))
}

pub(super) fn write(timing: &Timing) -> Vec<String> {
    let mode = &timing.mode;
    let lengths =
        named(mode, LENGTHS).into_iter().flatten().map(|(name, length)| (name, length as u64));
    let mut ranges = timing.ranges.iter().flat_map(|ranges| ranges.all());
    let mut members = Vec::new();
    for (name, value) in [(CLOCK, clock_hz(mode))].into_iter().chain(lengths) {
        let [min, typ, max] =
            ranges.next().map_or([value; 3], |it| [it.min, it.typ, it.max].map(u64::from));
        members.push(format!(".{name} = {{ {min}, {typ}, {max} }},"));
    }
    let stated = levels(timing).into_iter().zip(LEVEL_BITS);
    let bits = stated.filter_map(|(level, bits)| Some(bits[usize::from(level?)]));
    // A node's `pixelclk-active` sets both edges, and Linux compares them all.
    let sync_edge = timing.signals.drives_on_rising_edge.map(|it| [12, 11][usize::from(it)]);
    let bits = bits.chain(sync_edge).chain(mode.interlaced.then_some(INTERLACED));
    let flags: Vec<_> = bits.map(|bit| format!("{PREFIX}{}", FLAGS[bit])).collect();
    let lines: Vec<_> = flags.chunks(2).map(|pair| pair.join(" | ")).collect();
    members.push(format!(".flags = {},", lines.join(" |\n\t\t ")));
    c_structure(mode, "static const struct display_timing panel_timing", members)
}
