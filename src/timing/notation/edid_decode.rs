//! What `edid-decode` prints of a detailed timing:
//!
//! ```text
//! DTD 1:  1920x1080   60.000000 Hz  16:9     67.500 kHz    148.500000 MHz (527 mm x 296 mm)
//!              Hfront   88 Hsync  44 Hback  148 Hpol P
//!              Vfront    4 Vsync   5 Vback   36 Vpol P
//! ```

use super::entry::Entry;
use super::parts::{length, level, number};
use crate::syntax::ModeFile;
use crate::timing::stated::Timing;
use crate::timing::units::MHZ;

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    let lines = Vec::from_iter(file.lines_if("Hfront"));
    let entry = |window: &[(&str, usize)]| {
        let &[(head, line), (h, _), (v, _)] = window else { return None };
        word_after(h, "Hfront").and(word_after(v, "Vfront"))?;
        let name = head.split_once(": ").map_or("", |(name, _)| name.trim());
        Some(Entry::at(line, name, timing(head, h, v)))
    };
    lines.windows(3).filter_map(entry).collect()
}

fn word_after<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    line.split_whitespace().skip_while(|word| *word != name).nth(1)
}

fn timing(head: &str, h: &str, v: &str) -> Result<Timing, String> {
    let words = Vec::from_iter(head.split_whitespace());
    let before = |unit| words.windows(2).find(|it| it[1] == unit).and_then(|it| number(it[0]));
    let size = words.iter().filter_map(|word| word.split_once('x')).find(|it| length(it.0).is_ok());
    let ((width, height), mhz) =
        size.zip(before("MHz")).ok_or("the line above Hfront has no size and clock")?;
    let axis = |line, letter: char, active| -> Result<_, String> {
        let word = |name| word_after(line, &format!("{letter}{name}"));
        // A porch that overruns the blanking is printed as negative.
        let part = |name| word(name).and_then(|it| it.parse::<i16>().ok()).map(i32::from);
        let [front, sync, back] = ["front", "sync", "back"]
            .map(|it| part(it).ok_or(format!("{letter}{it} has no number")));
        let polarity = level(word("pol") == Some("P"), word("pol") == Some("N"));
        Ok(([length(active)?, front?, sync?, back?], polarity, part("border").unwrap_or(0)))
    };
    let (h_lengths, h_positive, h_border) = axis(h, 'H', width)?;
    let (v_lengths, v_positive, v_border) = axis(v, 'V', height.trim_end_matches('i'))?;
    let mut timing =
        Timing::new(mhz * MHZ, h_lengths, v_lengths)?.with_syncs(h_positive, v_positive);
    let mode = &mut timing.mode;
    (mode.h.border, mode.v.border) = (h_border, v_border);
    // The lines are a field's, as a mode holds them.
    (mode.interlaced, mode.half_line) = (height.ends_with('i'), v.contains("+0.5"));
    Ok(timing.said_to_run_at(before("Hz")))
}
