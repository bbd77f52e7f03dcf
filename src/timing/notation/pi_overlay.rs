//! The parameters of a Raspberry Pi's overlays `vc4-kms-dpi-generic` and `vc4-kms-dsi-generic`.

use super::entry::{Entry, TimingResult};
use super::form::{Form, PI_DPI, PI_DSI};
use super::parts::{clock_hz, levels};
use crate::syntax::{ConfigLine, Key, Mistake, ModeFile, Position, Record};
use crate::text::nearest;
use crate::timing::link_keys::{PI_FORMATS, PI_LANES};
use crate::timing::stated::Timing;

const CLOCK: &str = "clock-frequency";

/// The firmware ignores the rest of a longer line.
const MAX_LINE_BYTES: usize = 98;

struct Overlay {
    name: &'static str,
    form: Form,
}

/// One `dtoverlay` line, with the `dtparam` lines that belong to it.
struct Loading {
    position: Position,
    keys: Vec<Key>,
    /// The numbers of the lines that the firmware cuts off.
    long_lines: Vec<usize>,
}

const DPI: Overlay = Overlay { name: "vc4-kms-dpi-generic", form: PI_DPI };
const DSI: Overlay = Overlay { name: "vc4-kms-dsi-generic", form: PI_DSI };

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
            let record = Record::of(self.name, position, &keys);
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
        let mut timing = self.form.timing(record)?;
        let cut_off = |line| {
            format!(
                "the firmware reads only {MAX_LINE_BYTES} characters of line {line}; move the rest to a dtparam line"
            )
        };
        timing.not_applied.extend(long_lines.iter().map(cut_off).map(Mistake::from));
        let inverts = self.form.levels.map(|level| level.low);
        let known = [self.form.lengths.as_flattened(), &[CLOCK], &inverts].concat();
        for key in record.keys.iter().filter(|key| !known.contains(&key.name.as_str())) {
            if let Some(meant) =
                nearest(&key.name, known.iter().copied().filter(|it| !it.is_empty()))
            {
                timing
                    .warnings
                    .push(format!("{} is no parameter; did you mean {meant}?", key.name));
            }
        }
        Ok(timing)
    }

    /// The firmware cuts off long lines, so there are several.
    fn write(&self, timing: &Timing) -> Vec<String> {
        let axes = self
            .form
            .numbers(&timing.mode)
            .map(|axis| axis.map(|(name, length)| format!("{name}={length}")));
        let flags = self.form.set(timing, levels(timing));
        let mut lines = vec![format!("dtoverlay={},{CLOCK}={}", self.name, clock_hz(&timing.mode))];
        lines.extend(axes.map(|axis| format!("dtparam={}", axis.join(","))));
        lines.extend((!flags.is_empty()).then(|| format!("dtparam={}", flags.join(","))));
        lines
    }
}
