//! `hdmi_timings` and `dpi_timings` in a Raspberry Pi's config.txt: 17 numbers.

use super::entry::Entry;
use super::parts::{clock_hz, four_lengths, lengths, number};
use crate::syntax::ModeFile;
use crate::timing::Mode;
use crate::timing::stated::Timing;

const COUNT: usize = 17;
const KMS: &str = "dtoverlay=vc4-kms-v3d";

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
    let has_kms = file.lines_if(key).any(|(line, _)| line.contains(KMS));
    let read = |numbers: &[&str]| {
        let mut timing = read(numbers)?;
        let unused = || format!("this file loads vc4-kms-v3d, which does not use {key}");
        timing.warnings.extend(has_kms.then(unused));
        Ok(timing)
    };
    let entry = |(line, line_number): (&str, usize)| {
        let (_, rest) = line.rsplit_once(key)?;
        let port = rest.get(..2).filter(|port| matches!(*port, ":0" | ":1")).unwrap_or_default();
        let is_gap = |character: char| character.is_whitespace() || "=,\"'`".contains(character);
        let words = rest[port.len()..].split(is_gap).filter(|word| !word.is_empty());
        let numbers: Vec<_> = words.take_while(|word| number(word).is_some()).collect();
        // The firmware prints a setting that is not made as zeros.
        let is_set = numbers.iter().any(|word| *word != "0");
        // A sentence may name the key too.
        let is_setting = numbers.len() > 2 || rest.trim_start().starts_with('=');
        (is_set && is_setting)
            .then(|| Entry::at(line_number, &format!("{key}{port}"), read(&numbers)))
    };
    file.lines_if(key).filter_map(entry).collect()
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
    timing
        .warnings
        .extend(is_set(repeat).then(|| format!("a pixel repeat of {repeat} is left out")));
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
