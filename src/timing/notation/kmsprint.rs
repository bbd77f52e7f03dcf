//! What `kmsprint` prints, `800x480@62.11 30.000 800/44/6/70/- 480/18/3/24/-`, with the clock in
//! MHz; and what `kmstest` takes, `30000000,800/44/6/70/-,480/18/3/24/-`, with the clock in Hz.

use super::entry::Entry;
use super::parts::{four_lengths, level, number};
use crate::syntax::ModeFile;
use crate::timing::stated::Timing;
use crate::timing::units::MHZ;

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    let mut entries = Vec::new();
    for (line, line_number) in file.text.lines().zip(1..).filter(|(line, _)| line.contains('/')) {
        let words = line.split([' ', '\t', ',', '"', '\'']).filter(|word| !word.is_empty());
        // A mode may have no word before it, or none after it.
        let words: Vec<_> = [""].into_iter().chain(words).chain([""]).collect();
        entries.extend(words.windows(5).filter_map(|window| entry(window, line_number)));
    }
    entries
}

fn entry(words: &[&str], line: usize) -> Option<Entry> {
    let &[head, clock, h, v, after] = words else { return None };
    let ((h, h_positive), (v, v_positive)) = (axis(h)?, axis(v)?);
    let (name, rate) = head.split_once('@').unwrap_or_default();
    let clock_hz = number(clock)? * if clock.contains('.') { MHZ } else { 1.0 };
    let timing = Timing::new(clock_hz, h, v).map(|timing| {
        let timing = timing.with_syncs(h_positive, v_positive);
        timing.interlaced_if(name.ends_with('i') || after == "i").said_to_run_at(number(rate))
    });
    // A CRTC that is off has a mode of zeros.
    (h[0] > 0).then(|| Entry::at(line, name, timing))
}

/// `800/44/6/70/-`. Old versions have no polarity.
fn axis(word: &str) -> Option<([i32; 4], Option<bool>)> {
    let parts: Vec<_> = word.split('/').collect();
    let (lengths, sign @ ([] | ["+" | "-" | "?"])) = parts.split_first_chunk()? else {
        return None;
    };
    Some((four_lengths(*lengths).ok()?, level(sign == ["+"], sign == ["-"])))
}
