//! U-Boot's video mode: `x:800,y:480,pclk_khz:30000,le:70,ri:44,up:24,lo:18,hs:6,vs:3,sync:0`.

use super::entry::{Entry, TimingResult};
use super::form::{U_BOOT, U_BOOT_CTFB};
use super::parts::{lengths, levels, period_ps};
use crate::syntax::{Key, ModeFile, Position, Record};
use crate::timing::stated::Timing;

/// The depth of a panel of 8 bits per colour.
const USUAL_DEPTH: u32 = 24;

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
        let position = Position::line(number);
        let keys =
            Vec::from_iter(pairs.iter().map(|(name, it)| Key::new(name, it, position.clone())));
        let record = Record::of("", position, &keys);
        entries
            .extend(is_mode.then(|| Entry::of(&record, timing(&record, text.contains("ctfb:")))));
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

fn timing(record: &Record, is_ctfb: bool) -> TimingResult {
    let timing = if is_ctfb { U_BOOT_CTFB } else { U_BOOT }.timing(record)?;
    let has = |name: &str| record.keys.iter().any(|key| key.name == name);
    let is_whole = U_BOOT.lengths.as_flattened().iter().all(|name| has(name))
        && U_BOOT.clocks.iter().any(|(name, _)| has(name));
    if let Some(mode) = record.number("mode")?.filter(|mode| *mode != 0.0 && !is_whole) {
        return Err(
            format!("what is missing would come from U-Boot's mode {mode}; state it").into()
        );
    }
    Ok(Timing { bits_per_pixel: record.number("depth")?.map(|bits| bits as u32), ..timing })
}

/// Some drivers read the clock in kHz and some as a period, so both are written. The depth is the
/// panel's: 18 turns dithering on.
pub(super) fn write(timing @ Timing { mode, .. }: &Timing) -> Vec<String> {
    let [[x, ri, hs, le], [y, lo, vs, up]] = lengths(mode);
    let (period_ps, khz) = (period_ps(mode), mode.pixel_clock_khz);
    let depth = timing.bits_per_pixel.unwrap_or(USUAL_DEPTH).min(USUAL_DEPTH);
    let [sync, vmode] = [0, 1].map(|it| U_BOOT.flags[it].bits(&U_BOOT.set(timing, levels(timing))));
    vec![format!(
        "x:{x},y:{y},depth:{depth},pclk:{period_ps},pclk_khz:{khz},\
         le:{le},ri:{ri},up:{up},lo:{lo},hs:{hs},vs:{vs},sync:{sync},vmode:{vmode}"
    )]
}
