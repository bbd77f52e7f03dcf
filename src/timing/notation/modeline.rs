//! X's modeline: `Modeline "name" 76.3 1366 1404 1426 1592 768 771 777 798 -hsync -vsync`.

use super::entry::Entry;
use super::parts::{from_edge_words, lengths, name, number, rate_in_name};
use crate::syntax::ModeFile;
use crate::timing::stated::Timing;
use crate::timing::units::{KHZ, times_1000};

const KEYWORD: &str = "modeline";
const XRANDR_OPTION: &str = "--newmode";

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    file.lines().filter_map(|(line, number)| entry(line, number)).collect()
}

fn entry(line: &str, line_number: usize) -> Option<Entry> {
    let lowercase = line.to_ascii_lowercase();
    if lowercase.trim_start().starts_with("htimings ") {
        let reason = "a Mode block is not read; write it as a Modeline".into();
        return Some(Entry::at(line_number, "", Err(reason)).logged());
    }
    let (start, keyword) =
        [KEYWORD, XRANDR_OPTION].into_iter().find_map(|it| Some((lowercase.rfind(it)?, it)))?;
    let rest = line[start + keyword.len()..].strip_prefix(char::is_whitespace)?.trim_start();
    let (name, after_name) = match rest.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"').unwrap_or_default(),
        None => rest.split_once(char::is_whitespace).unwrap_or_default(),
    };
    // The kernel says Modeline too: `Modeline "name": 60 148500` or `Modeline 31:"name" 0 148500`.
    if after_name.starts_with(':') || name.contains(":\"") {
        return None;
    }
    let is_alone = line[..start].trim().is_empty();
    let numbers = after_name.split_whitespace().filter_map(number).count();
    // A sentence about modelines has few numbers.
    if !is_alone && numbers < 8 {
        return None;
    }
    let entry = Entry::at(line_number, name, parse(rest));
    // Xorg's log has the time and the driver before each modeline.
    Some(if is_alone || keyword == XRANDR_OPTION { entry } else { entry.logged() })
}

/// One modeline, with or without its keyword and its name.
pub(in crate::timing) fn parse(text: &str) -> Result<Timing, String> {
    // `cvt` and `gtf` print a comment above their modeline.
    let uncommented: Vec<_> = text.lines().filter_map(|line| line.split('#').next()).collect();
    let text = uncommented.join(" ").to_lowercase();
    let (name, after_name) = match text.splitn(3, '"').collect::<Vec<_>>()[..] {
        [_, name, rest] => (name, rest),
        _ => ("", text.as_str()),
    };
    // Xorg's log has `"name"x60.0` before the numbers, and `(67.5 kHz eP)` after the flags.
    let logged_hz = after_name.strip_prefix('x').and_then(|it| number(it.split(' ').next()?));
    let words = after_name.split_whitespace().skip_while(|word| number(word).is_none());
    let words: Vec<_> = words.take_while(|word| !word.starts_with(['(', '&', ';'])).collect();
    let count = words.iter().map_while(|word| number(word)).count();
    let (&[clock_mhz, ref edges @ ..], flags, 9) = (&words[..count], &words[count..], count) else {
        return Err(format!("a modeline has 9 numbers, not {count}"));
    };
    let clock_khz = number(clock_mhz).and_then(times_1000);
    let clock_khz = clock_khz.ok_or_else(|| format!("{clock_mhz} MHz is not a pixel clock"))?;
    let timing = with_flags(from_edge_words(f64::from(clock_khz) * KHZ, edges)?, flags)?;
    Ok(timing.said_to_run_at(logged_hz.or(rate_in_name(name))))
}

/// Follows X's flags, which are in lower case.
pub(super) fn with_flags(timing: Timing, flags: &[&str]) -> Result<Timing, String> {
    let (mut h_positive, mut v_positive, mut is_interlaced) = (None, None, false);
    for flag in flags {
        match *flag {
            "+hsync" | "-hsync" => h_positive = Some(flag.starts_with('+')),
            "+vsync" | "-vsync" => v_positive = Some(flag.starts_with('+')),
            "interlace" | "interlaced" => is_interlaced = true,
            _ => {
                return Err(format!(
                    "the flag {flag:?} is not supported; allowed: +hsync, -hsync, +vsync, -vsync, interlace"
                ));
            }
        }
    }
    Ok(timing.with_syncs(h_positive, v_positive).interlaced_if(is_interlaced))
}

pub(super) fn write(Timing { mode, .. }: &Timing) -> Vec<String> {
    let [h, v] = lengths(mode).map(|[active, front, sync, back]| {
        let (start, end) = (active + front, active + front + sync);
        format!("{active} {start} {end} {}", end + back)
    });
    let [h_sign, v_sign] = [mode.h, mode.v].map(|axis| if axis.sync_positive { '+' } else { '-' });
    let (name, mhz) = (name(mode, '_'), mode.pixel_clock_mhz());
    let interlace = if mode.interlaced { " Interlace" } else { "" };
    vec![format!("Modeline \"{name}\" {mhz:.3} {h} {v} {h_sign}HSync {v_sign}VSync{interlace}")]
}
