//! The parameters of a Raspberry Pi's overlays `vc4-kms-dpi-generic` and `vc4-kms-dsi-generic`.

use super::entry::{Entry, TimingResult};
use super::parts::{clock_hz, levels, named};
use crate::syntax::{ConfigLine, Key, Mistake, ModeFile, Position, Record};
use crate::text::{listed, nearest};
use crate::timing::link_keys::{PI_FORMATS, PI_LANES};
use crate::timing::stated::Timing;

const CLOCK: &str = "clock-frequency";
const INTERLACED: &str = "interlaced";
const LENGTHS: [[&str; 4]; 2] =
    [["hactive", "hfp", "hsync", "hbp"], ["vactive", "vfp", "vsync", "vbp"]];

/// The firmware ignores the rest of a longer line.
const MAX_LINE_BYTES: usize = 98;

struct Overlay {
    name: &'static str,
    default_clock_hz: f64,
    default_lengths: [[i32; 4]; 2],
    /// The flags that make each of the `Signals` low.
    inverts: &'static [&'static str],
    has_interlace: bool,
}

/// One `dtoverlay` line, with the `dtparam` lines that belong to it.
struct Loading {
    position: Position,
    keys: Vec<Key>,
    /// The numbers of the lines that the firmware cuts off.
    long_lines: Vec<usize>,
}

const DPI: Overlay = Overlay {
    name: "vc4-kms-dpi-generic",
    default_clock_hz: 29_500_000.0,
    default_lengths: [[800, 24, 72, 96], [480, 3, 10, 7]],
    inverts: &["hsync-invert", "vsync-invert", "de-invert", "pixclk-invert"],
    has_interlace: true,
};

const DSI: Overlay = Overlay {
    name: "vc4-kms-dsi-generic",
    default_clock_hz: 30_000_000.0,
    default_lengths: [[840, 46, 2, 44], [480, 16, 2, 18]],
    inverts: &[],
    has_interlace: false,
};

pub(super) fn read_dpi(file: &ModeFile) -> Vec<Entry> {
    DPI.read(file)
}

pub(super) fn read_dsi(file: &ModeFile) -> Vec<Entry> {
    DSI.read(file)
}

pub(super) fn write_dpi(timing: &Timing) -> Vec<String> {
    DPI.write(timing)
}

pub(super) fn write_dsi(timing: &Timing) -> Vec<String> {
    let names = timing.keys.iter().map(|key| key.name.as_str());
    let link: Vec<_> =
        names.filter(|it| PI_LANES.contains(it) || PI_FORMATS.contains(it)).collect();
    let mut lines = DSI.write(timing);
    lines.extend((!link.is_empty()).then(|| format!("dtparam={}", link.join(","))));
    lines
}

impl Overlay {
    fn read(&self, file: &ModeFile) -> Vec<Entry> {
        let entry = |Loading { position, keys, long_lines }| {
            let names = vec![self.name.into()];
            let record =
                Record { names, position, keys: keys.iter().collect(), not_applied: Vec::new() };
            Entry::of(&record, self.timing(&record, &long_lines))
        };
        Entry::of_config(file, self.name, |lines| {
            self.loadings(lines).into_iter().map(entry).collect()
        })
    }

    /// Parameters follow the overlay's name, or come on `dtparam` lines before the next overlay.
    fn loadings(&self, lines: &[&ConfigLine]) -> Vec<Loading> {
        let (mut loadings, mut is_open) = (Vec::new(), false);
        for ConfigLine { text: line, position, .. } in lines {
            let Some((before, mut parameters)) = line.split_once('=') else { continue };
            if before.trim_end().ends_with("dtoverlay") {
                let (name, rest) = parameters.split_once([',', ':']).unwrap_or((parameters, ""));
                (is_open, parameters) = (name.trim() == self.name, rest);
                if is_open {
                    loadings.push(Loading {
                        position: position.clone(),
                        keys: Vec::new(),
                        long_lines: Vec::new(),
                    });
                }
            } else if !before.trim_end().ends_with("dtparam") {
                continue;
            }
            let Some(loading) = loadings.last_mut().filter(|_| is_open) else { continue };
            loading.long_lines.extend(position.line.filter(|_| line.len() > MAX_LINE_BYTES));
            for parameter in parameters.split(',').filter(|it| !it.trim().is_empty()) {
                let (name, value) = parameter.split_once('=').unwrap_or((parameter, ""));
                loading.keys.push(Key::new(name.trim(), value, position.clone()));
            }
        }
        loadings
    }

    fn timing(&self, record: &Record, long_lines: &[usize]) -> TimingResult {
        let [h, v] = [0, 1].map(|axis| -> Result<_, Mistake> {
            let mut lengths = self.default_lengths[axis];
            for (length, name) in lengths.iter_mut().zip(LENGTHS[axis]) {
                *length = record.get(name)?.map_or(Ok(*length), Key::length)?;
            }
            Ok(lengths)
        });
        let is_on = |key: &Key| !matches!(key.value.as_str(), "0" | "off" | "no" | "false");
        let is_interlaced = self.has_interlace && record.get(INTERLACED)?.is_some_and(is_on);
        let mut levels = [None; 4];
        for (level, flag) in levels.iter_mut().zip(self.inverts) {
            *level = Some(!record.get(flag)?.is_some_and(is_on));
        }
        let clock_hz = record.number(CLOCK)?.unwrap_or(self.default_clock_hz);
        let mut timing =
            Timing::new(clock_hz, h?, v?)?.with_levels(levels).interlaced_if(is_interlaced);
        let cut_off = |line| {
            format!(
                "the firmware reads only {MAX_LINE_BYTES} characters of line {line}; move the rest to a dtparam line"
            )
        };
        timing.not_applied.extend(long_lines.iter().map(cut_off).map(Mistake::from));
        timing.warnings.extend(self.misspelt_or_missing(record));
        Ok(timing.with_keys_of(record))
    }

    fn misspelt_or_missing(&self, record: &Record) -> Vec<String> {
        let numbers = [LENGTHS.as_flattened(), &[CLOCK]].concat();
        let known = [&numbers, self.inverts].concat();
        let mut warnings = Vec::new();
        for key in record.keys.iter().filter(|key| !known.contains(&key.name.as_str())) {
            if let Some(meant) = nearest(&key.name, known.iter().copied()) {
                warnings.push(format!("{} is no parameter; did you mean {meant}?", key.name));
            }
        }
        let unset: Vec<_> = numbers.iter().filter(|name| record.get(name) == Ok(None)).collect();
        if !unset.is_empty() {
            warnings.push(format!(
                "the overlay uses its defaults for what is missing; give {}",
                listed(unset)
            ));
        }
        warnings
    }

    /// The firmware cuts off long lines, so there are several.
    fn write(&self, timing: &Timing) -> Vec<String> {
        let axes = named(&timing.mode, LENGTHS)
            .map(|axis| axis.map(|(name, length)| format!("{name}={length}")));
        let low =
            levels(timing).into_iter().zip(self.inverts).filter(|(level, _)| *level == Some(false));
        let interlaced = timing.mode.interlaced.then_some(INTERLACED);
        let flags: Vec<_> = low.map(|(_, flag)| *flag).chain(interlaced).collect();
        let mut lines = vec![format!("dtoverlay={},{CLOCK}={}", self.name, clock_hz(&timing.mode))];
        lines.extend(axes.map(|axis| format!("dtparam={}", axis.join(","))));
        lines.extend((!flags.is_empty()).then(|| format!("dtparam={}", flags.join(","))));
        lines
    }
}
