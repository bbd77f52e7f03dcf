//! Linux's `struct v4l2_dv_timings`. An interlaced mode has the porches of each field.

use super::entry::{Entry, TimingResult};
use super::parts::{c_flags, c_structure, clock_hz, lengths};
use crate::syntax::{ModeFile, Record};
use crate::timing::stated::Timing;

const H: [&str; 4] = ["width", "hfrontporch", "hsync", "hbackporch"];
const V: [&str; 4] = ["height", "vfrontporch", "vsync", "vbackporch"];
const SECOND_FIELD: [&str; 3] = ["il_vfrontporch", "il_vsync", "il_vbackporch"];

/// From the lowest bit.
const POLARITIES: [&str; 2] = ["V4L2_DV_VSYNC_POS_POL", "V4L2_DV_HSYNC_POS_POL"];

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    // The first name marks the notation, and any structure may have a `width`.
    Entry::of_keys(file, &[&H[1..], &V, &[H[0], "pixelclock"]].concat(), timing)
}

fn timing(record: &Record) -> TimingResult {
    let is_interlaced = match record.get("interlaced")?.map(|key| key.value.as_str()) {
        Some("V4L2_DV_INTERLACED") => true,
        Some("V4L2_DV_PROGRESSIVE") => false,
        _ => record.is_set("interlaced")?,
    };
    let mut v = record.lengths(V)?;
    for (length, name) in v[1..].iter_mut().zip(SECOND_FIELD).filter(|_| is_interlaced) {
        *length += record.required(name)?.length()?;
    }
    let clock_hz = record.number("pixelclock")?.unwrap_or_default();
    let mut timing = Timing::new(clock_hz, record.lengths(H)?, v)?;
    let (bits, warning) = c_flags(record, "polarities", "", &POLARITIES)?;
    timing.not_applied.extend(warning);
    let [v_positive, h_positive] = [0, 1].map(|bit| Some(bits >> bit & 1 == 1));
    Ok(timing.with_syncs(h_positive, v_positive).interlaced_if(is_interlaced))
}

pub(super) fn write(Timing { mode, .. }: &Timing) -> Vec<String> {
    let ([h, frame], field) = (lengths(mode), mode.without_borders().v);
    let first = [field.active, field.front, field.sync, field.back];
    let mut values: Vec<_> = H.into_iter().zip(h).chain(V.into_iter().zip(first)).collect();
    if mode.interlaced {
        values.extend(SECOND_FIELD.into_iter().zip((1..4).map(|part| frame[part] - first[part])));
        values.push(("interlaced", 1));
    }
    let positive =
        [mode.v, mode.h].into_iter().zip(POLARITIES).filter(|(axis, _)| axis.sync_positive);
    let positive: Vec<_> = positive.map(|(_, flag)| flag).collect();
    let mut members = vec![".type = V4L2_DV_BT_656_1120,".into(), ".bt = {".into()];
    members.push(format!("\t.pixelclock = {},", clock_hz(mode)));
    members.extend(values.iter().map(|(name, value)| format!("\t.{name} = {value},")));
    members.extend(
        (!positive.is_empty()).then(|| format!("\t.polarities = {},", positive.join(" | "))),
    );
    members.extend(mode.half_line.then(|| "\t.flags = V4L2_DV_FL_HALF_LINE,".into()));
    members.push("},".into());
    c_structure(mode, "static const struct v4l2_dv_timings panel_timings", members)
}
