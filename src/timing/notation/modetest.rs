//! What libdrm's `modetest` prints. The clock is last, in kHz:
//! `#0 800x480 62.11 800 844 850 920 480 498 501 525 30000 flags: nhsync, nvsync; type: driver`.

use super::entry::Entry;
use super::form::DRM;
use super::parts::{from_edge_words, number, with_drm_flags};
use crate::syntax::ModeFile;
use crate::timing::units::KHZ;

/// The rate, the eight sizes and the clock.
const MAX_NUMBERS: usize = 10;

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    let words = file.words_if("flags:");
    let entry = |at: usize| {
        let before = words[..at].iter().rev().take(MAX_NUMBERS);
        let start = at - before.take_while(|(word, _)| number(word).is_some()).count();
        let numbers: Vec<_> = words[start..at].iter().map(|(word, _)| *word).collect();
        // Old versions print no clock.
        let (&[rate, ref edges @ ..], clock_khz) =
            numbers.split_first_chunk::<{ MAX_NUMBERS - 1 }>()?;
        let clock_khz = clock_khz.first().and_then(|word| number(word)).unwrap_or_default();
        let bit = |(word, _): &(&str, usize)| {
            DRM.flags[0]
                .names
                .iter()
                .position(|flag| flag.eq_ignore_ascii_case(word.trim_end_matches([',', ';'])))
        };
        let bits = words[at + 1..].iter().map_while(bit).fold(0, |bits, bit| bits | 1 << bit);
        let timing =
            from_edge_words(clock_khz * KHZ, edges).and_then(|it| with_drm_flags(it, bits));
        let (name, line) = words[start.checked_sub(1)?];
        // A CRTC that is off has a mode of zeros.
        let is_mode = !edges[..2].contains(&"0");
        is_mode.then(|| {
            Entry::at(line, name, timing.map(|it| it.said_to_run_at(number(rate)))).logged()
        })
    };
    (0..words.len()).filter(|at| words[*at].0 == "flags:").filter_map(entry).collect()
}
