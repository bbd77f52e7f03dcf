//! A mode as Linux prints it in its log and in debugfs: the rate, the clock in kHz, the eight sizes,
//! the type and the flags. `"800x480": 62 30000 800 844 850 920 480 498 501 525 0x48 0xa`.

use super::entry::Entry;
use super::parts::{from_edge_words, number, with_drm_flags};
use crate::syntax::ModeFile;
use crate::timing::units::KHZ;
use crate::timing::{Pruned, Timing};

/// From the name to the flags.
const WORD_COUNT: usize = 13;

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    let words = file.words_if(" 0x");
    let lines = Vec::from_iter(file.text.lines().take_while(|_| !words.is_empty()));
    let hex = |word: &str| {
        u32::from_str_radix(word.strip_prefix("0x")?.trim_end_matches([',', ';', ')']), 16).ok()
    };
    let entry = |window: &[(&str, usize)]| {
        let [(head, line), numbers @ .., (kind, _), (flags, _)] = window else { return None };
        let flags = hex(kind).and(hex(flags))?;
        let (name, _) = head.rsplit_once('"')?;
        let numbers: Vec<_> = numbers.iter().map(|(word, _)| *word).collect();
        let [rate, clock_khz, edges @ ..] = &numbers[..] else { return None };
        let (rate_hz, clock_khz) = (number(rate)?, number(clock_khz)?);
        let timing =
            from_edge_words(clock_khz * KHZ, edges).and_then(|it| with_drm_flags(it, flags));
        let timing = timing.map(|timing| timing.said_to_run_at(Some(rate_hz)));
        let name = name.rsplit('"').next().unwrap_or_default();
        let pruned = Pruned::in_log(lines.get(line - 1..).unwrap_or_default(), name);
        let timing = timing.map(|timing| Timing { pruned, ..timing });
        // A CRTC that is off has a mode of zeros.
        (edges[0] != "0").then(|| Entry::at(*line, name, timing).logged())
    };
    words.windows(WORD_COUNT).filter_map(entry).collect()
}
