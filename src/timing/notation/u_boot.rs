//! U-Boot's video mode: `x:800,y:480,pclk_khz:30000,le:70,ri:44,up:24,lo:18,hs:6,vs:3,sync:0`.

use super::entry::Entry;
use super::parts::{
    NO_DOUBLESCAN, clock_hz_of_period, four_lengths, length, lengths, number, period_ps,
};
use crate::syntax::ModeFile;
use crate::text::listed;
use crate::timing::stated::Timing;
use crate::timing::units::KHZ;

const LENGTHS: [[&str; 4]; 2] = [["x", "ri", "hs", "le"], ["y", "lo", "vs", "up"]];

/// U-Boot's built-in mode 0, which gives what the text leaves out.
const DEFAULTS: [[&str; 4]; 2] = [["640", "24", "96", "40"], ["480", "11", "2", "32"]];
const DEFAULT_CLOCK_KHZ: f64 = 25_180.0;

const SYNC_H_HIGH: i32 = 1;
const SYNC_V_HIGH: i32 = 2;
const VMODE_INTERLACED: i32 = 1;
const VMODE_DOUBLE: i32 = 2;

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    if !file.text.contains("x:") {
        return Vec::new();
    }
    // A mode in a comment counts only on a line of its own, where it is switched off.
    let lines = file.text.lines().zip(file.live_lines()).map(|(whole, live)| {
        let line = if live.trim().is_empty() { whole } else { live }.trim_start();
        let line = line.strip_prefix("#define").unwrap_or(line);
        line.split('#').next().unwrap_or_default().trim_end_matches([' ', '\t', '\\'])
    });
    let (mut lines, mut entries) = (lines.zip(1..).peekable(), Vec::new());
    while let Some((line, number)) = lines.next() {
        let mut text = line.to_owned();
        while let Some((next, _)) = lines.next_if(|(next, _)| continues(&text, next)) {
            text += next;
        }
        let pairs: Vec<_> = text.split(',').filter_map(pair).collect();
        let has = |key: &&str| pairs.iter().any(|(name, _)| name == key);
        // `x:10,y:20` alone is any point.
        let is_mode =
            ["x", "y"].iter().all(has) && ["pclk", "pclk_khz", "le", "hs", "depth"].iter().any(has);
        entries.extend(is_mode.then(|| Entry::at(number, "", timing(&pairs))));
    }
    entries
}

/// Whether a mail or a C string has broken the list at a comma.
fn continues(text: &str, next: &str) -> bool {
    let (end, start) = (text.trim_end_matches('"'), next.trim_start_matches('"'));
    let is_one_string = text.ends_with('"') == next.starts_with('"');
    let last = end.trim_end_matches(',').rsplit(',').next().and_then(pair);
    is_one_string
        && (end.ends_with(',') || start.starts_with(','))
        && last.and(start.split(',').find_map(pair)).is_some()
}

/// The key and the value in `video=ctfb:x:800` or `vmode:0"`.
fn pair(text: &str) -> Option<(&str, &str)> {
    let is_word = |character: char| character.is_alphanumeric() || "_.".contains(character);
    let mut colons =
        text.match_indices(':').map(|(at, _)| (&text[..at], text[at + 1..].trim_start()));
    let (before, after) =
        colons.rfind(|(_, after)| after.starts_with(|it: char| it.is_ascii_digit()))?;
    Some((before.rsplit(|it| !is_word(it)).next()?, after.split(|it| !is_word(it)).next()?))
}

fn timing(pairs: &[(&str, &str)]) -> Result<Timing, String> {
    let get = |key: &str| pairs.iter().rfind(|(name, _)| *name == key).map(|(_, value)| *value);
    let value = |key| {
        get(key).map(|word| number(word).ok_or(format!("{key}:{word} is not a number"))).transpose()
    };
    let mut missing: Vec<_> =
        LENGTHS.into_iter().flatten().filter(|key| get(key).is_none()).collect();
    let clock_hz =
        value("pclk_khz")?.map(|khz| khz * KHZ).or(value("pclk")?.map(clock_hz_of_period));
    missing.extend(clock_hz.is_none().then_some("pclk_khz"));
    if let Some(mode) = get("mode").filter(|mode| *mode != "0" && !missing.is_empty()) {
        return Err(format!(
            "{} would come from U-Boot's mode {mode}; state them",
            listed(&missing)
        ));
    }
    let [h, v] = [0, 1].map(|axis| {
        four_lengths(
            [0, 1, 2, 3].map(|part| get(LENGTHS[axis][part]).unwrap_or(DEFAULTS[axis][part])),
        )
    });
    let [sync, vmode] = ["sync", "vmode"].map(|key| get(key).map_or(Ok(0), length));
    let (sync, vmode) = (sync?, vmode?);
    if vmode & VMODE_DOUBLE != 0 {
        return Err(NO_DOUBLESCAN.into());
    }
    let mut timing = Timing::new(clock_hz.unwrap_or(DEFAULT_CLOCK_KHZ * KHZ), h?, v?)?
        .with_syncs(Some(sync & SYNC_H_HIGH != 0), Some(sync & SYNC_V_HIGH != 0))
        .interlaced_if(vmode & VMODE_INTERLACED != 0);
    timing.are_signals_derived = true;
    if !missing.is_empty() {
        timing.warnings.push(format!(
            "U-Boot takes what is missing from its built-in 640x480 mode; give {}",
            listed(&missing)
        ));
    }
    Ok(timing.said_to_run_at(value("refresh")?))
}

/// Some drivers read the clock in kHz and some as a period, so both are written.
pub(super) fn write(Timing { mode, .. }: &Timing) -> Vec<String> {
    let [[x, ri, hs, le], [y, lo, vs, up]] = lengths(mode);
    let (period_ps, khz) = (period_ps(mode), mode.pixel_clock_khz);
    let vmode = i32::from(mode.interlaced) * VMODE_INTERLACED;
    let sync = i32::from(mode.h.sync_positive) * SYNC_H_HIGH
        + i32::from(mode.v.sync_positive) * SYNC_V_HIGH;
    vec![format!(
        "x:{x},y:{y},depth:24,pclk:{period_ps},pclk_khz:{khz},\
         le:{le},ri:{ri},up:{up},lo:{lo},hs:{hs},vs:{vs},sync:{sync},vmode:{vmode}"
    )]
}
