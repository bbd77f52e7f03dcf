//! `hdmi_timings` and `dpi_timings` in a Raspberry Pi's config.txt: 17 numbers.

use super::entry::Entry;
use super::parts::{clock_hz, four_lengths, lengths, number};
use crate::syntax::{ConfigLine, Mistake, ModeFile, evaluate};
use crate::timing::Mode;
use crate::timing::stated::Timing;

const COUNT: usize = 17;
const KMS: &str = "dtoverlay=vc4-kms-v3d";

/// What selects a timing of one's own.
const SELECTORS: [(&str, f64); 2] = [("group", 2.0), ("mode", 87.0)];
/// The bits of `dpi_output_format` that invert each of the `Signals`.
const INVERTING_BITS: [u32; 4] = [16, 17, 18, 9];

/// The aspect ratios, from code 1.
const ASPECTS: [(i32, i32); 8] =
    [(4, 3), (14, 9), (16, 9), (5, 4), (16, 10), (15, 9), (21, 9), (64, 27)];

pub(super) fn read_hdmi(file: &ModeFile) -> Vec<Entry> {
    let mut entries = settings(file, "hdmi_timings", timing);
    // People pass the numbers around without the key.
    let words: Vec<_> = file.text.split_whitespace().take(COUNT + 1).collect();
    if words.len() == COUNT && words.iter().all(|word| number(word).is_some()) {
        entries.push(Entry::at(1, "", timing(&words)));
    }
    entries
}

pub(super) fn read_dpi(file: &ModeFile) -> Vec<Entry> {
    settings(file, "dpi_timings", timing)
}

/// Reads the numbers of each `key=1 2`, `key:1=1 2` (for the second port) or `vcgencmd key 1 2`.
pub(super) fn settings(
    file: &ModeFile,
    key: &str,
    read: fn(&[&str]) -> Result<Timing, String>,
) -> Vec<Entry> {
    Entry::of_config(file, key, |lines| {
        let in_force = ["", ":1"].map(|port| last(lines, &format!("{key}{port}")));
        let entry = |line: &&ConfigLine| {
            let (before, rest) = line.text.rsplit_once(key)?;
            let is_config = before.is_empty();
            if is_config && in_force.iter().flatten().all(|it| it.position != line.position) {
                return None;
            }
            let port = rest.get(..2).filter(|port| matches!(*port, ":0" | ":1")).unwrap_or("");
            let is_gap = |it: char| it.is_whitespace() || "=,\"'`".contains(it);
            let words = rest[port.len()..].split(is_gap).filter(|word| !word.is_empty());
            let numbers: Vec<_> = words.take_while(|word| number(word).is_some()).collect();
            // The firmware prints a setting that is not made as zeros.
            let is_set = numbers.iter().any(|word| *word != "0");
            // A sentence may name the key too.
            let is_setting = numbers.len() > 2 || rest.trim_start().starts_with('=');
            (is_set && is_setting).then(|| {
                let timing = read(&numbers).map_err(Mistake::from);
                let timing =
                    timing.map(|it| if is_config { in_context(it, key, port, lines) } else { it });
                Entry::new(vec![format!("{key}{port}")], line.position.clone(), timing)
            })
        };
        lines.iter().filter_map(entry).collect()
    })
}

/// The last of a repeated setting holds. The first port is `:0`, or has no number.
fn last<'a>(lines: &[&'a ConfigLine], name: &str) -> Option<&'a ConfigLine> {
    let is_it =
        |line: &&ConfigLine| line.setting().0.trim_end_matches(":0") == name.trim_end_matches(":0");
    lines.iter().copied().rfind(is_it)
}

/// Follows the other settings that bear on the timing of `key`.
fn in_context(mut timing: Timing, key: &str, port: &str, lines: &[&ConfigLine]) -> Timing {
    let value = |name: &str| evaluate(last(lines, name)?.setting().1).ok();
    let wrong_selector = |output: &str| {
        let names = SELECTORS.map(|(name, wanted)| (format!("{output}_{name}{port}"), wanted));
        let mut wrong = names.into_iter().filter(|(name, wanted)| value(name) != Some(*wanted));
        wrong.next().map(|(name, _)| last(lines, &name))
    };
    // DPI falls back on the settings of HDMI.
    let (output, is_dpi) = (key.split('_').next().unwrap_or(key), wrong_selector("dpi").is_none());
    // A line that is given alone is meant to be used.
    let is_alone = lines.iter().all(|line| line.text.contains(key));
    if let Some(line) = lines.iter().find(|line| line.text.contains(KMS)) {
        let reason = format!("this file loads vc4-kms-v3d, which does not use {key}");
        timing.not_applied.push(line.position.mistake(reason));
    } else if let Some(line) = last(lines, "hdmi_safe").filter(|it| it.setting().1 != "0") {
        timing.not_applied.push(line.position.mistake(format!("hdmi_safe overrides {key}")));
    } else if let Some(line) = wrong_selector(output).filter(|_| !is_dpi && !is_alone) {
        timing.not_applied.push(line.map(|it| it.position.clone()).unwrap_or_default().mistake(
            format!("{key} is not what is sent; it takes {output}_group=2 and {output}_mode=87"),
        ));
    }
    let Some(format) = value("dpi_output_format").filter(|_| is_dpi || output == "dpi") else {
        return timing;
    };
    let mut levels = timing.signals.levels();
    for (level, bit) in levels.iter_mut().zip(INVERTING_BITS) {
        *level = Some(level.unwrap_or(true) != (format as u32 >> bit & 1 == 1));
    }
    // The manual says that a bit inverts a level, and not what that level is without it.
    timing.are_signals_derived = true;
    timing.with_levels(levels)
}

fn timing(words: &[&str]) -> Result<Timing, String> {
    #[rustfmt::skip]
    let &[
        width, h_invert, h_front, h_sync, h_back, height, v_invert, v_front, v_sync, v_back,
        _, _, repeat, rate, interlaced, clock_hz, _,
    ] = words else {
        return Err(format!("the timings are {COUNT} numbers, not {}", words.len()));
    };
    let is_set = |word| number(word) != Some(0.0);
    let h = four_lengths([width, h_front, h_sync, h_back])?;
    let v = four_lengths([height, v_front, v_sync, v_back])?;
    let mut timing = Timing::new(number(clock_hz).unwrap_or_default(), h, v)?
        .with_syncs(Some(!is_set(h_invert)), Some(!is_set(v_invert)))
        .interlaced_if(is_set(interlaced));
    timing.are_signals_derived = true;
    if is_set(repeat) {
        timing.leave_out(format!("a pixel repeat of {repeat}"));
    }
    Ok(timing.said_to_run_at(number(rate)))
}

pub(super) fn write_hdmi(timing: &Timing) -> Vec<String> {
    write("hdmi", &timing.mode)
}

pub(super) fn write_dpi(timing: &Timing) -> Vec<String> {
    write("dpi", &timing.mode)
}

/// Group 2, mode 87 selects the timings.
fn write(port: &str, mode: &Mode) -> Vec<String> {
    let axis = |[active, front, sync, back]: [i32; 4], is_positive: bool| {
        format!("{active} {} {front} {sync} {back}", u8::from(!is_positive))
    };
    let [h, v] = lengths(mode);
    let (h, v) = (axis(h, mode.h.sync_positive), axis(v, mode.v.sync_positive));
    let aspect = nearest_aspect_code(mode);
    let (rate, interlaced) =
        (mode.refresh_hz().unwrap_or_default().round(), u8::from(mode.interlaced));
    vec![
        format!("{port}_group=2"),
        format!("{port}_mode=87"),
        format!("{port}_timings={h} {v} 0 0 0 {rate} {interlaced} {} {aspect}", clock_hz(mode)),
    ]
}

fn nearest_aspect_code(mode: &Mode) -> u8 {
    let distance = |(wide, high): (i32, i32)| {
        (mode.h.active * high * 1000 / mode.v.active - wide * 1000).abs() / high
    };
    (1..).zip(ASPECTS).min_by_key(|(_, aspect)| distance(*aspect)).map_or(1, |(code, _)| code)
}
