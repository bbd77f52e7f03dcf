//! What a board does to a panel: the times of its power sequence, and its backlight PWM.

use std::str::FromStr;

use super::power_table::Columns;

/// Each unit with its worth in the first. A bare number is in the first.
type Units = &'static [(&'static str, f64)];

const MILLISECONDS: Units = &[
    ("ms", 1.0),
    ("s", 1e3),
    ("us", 1e-3),
    ("µs", 1e-3),
    ("μs", 1e-3),
    ("ns", 1e-6),
    ("msec", 1.0),
    ("sec", 1e3),
    ("usec", 1e-3),
    ("seconds", 1e3),
    ("milliseconds", 1.0),
    ("microseconds", 1e-3),
];
const HERTZ: Units = &[("hz", 1.0), ("khz", 1e3), ("k", 1e3), ("mhz", 1e6)];
const PERCENT: Units = &[("%", 1.0)];
/// Far beyond any time or frequency, and small enough to calculate with.
const LARGEST: f64 = 1e12;
/// The words of a heading that leaves the unit as it is, as in `Step,Time (ms)`.
const HEADINGS: &[&str] =
    &["step", "name", "symbol", "parameter", "time", "value", "unit", "ms", "power"];

/// The lines of Intel's `i915_panel_timings`, each with the eDP step that it sets.
const I915_DELAYS: [(&str, &str); 5] = [
    ("panel power up delay", "T3"),
    ("panel power down delay", "T10"),
    ("panel power cycle delay", "T12"),
    ("backlight on delay", "T8"),
    ("backlight off delay", "T9"),
];

/// Text that is no power time or no PWM setting.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum SettingError {
    #[error("{text:?} is neither STEP=TIME, as in T12=500ms, nor a line of i915_panel_timings")]
    #[non_exhaustive]
    PowerTime { line: usize, text: String },
    #[error(
        "cannot read the row {text:?}; it needs a step, one number, and one unit such as ms or s"
    )]
    #[non_exhaustive]
    PowerRow { line: usize, text: String },
    #[error("an earlier row gives {step} another time; keep one measurement a file")]
    #[non_exhaustive]
    RepeatedStep { line: usize, step: String },
    #[error("it gives no time; write one a line, as in T12=500ms")]
    NoPowerTime,
    #[error(
        "give a frequency or a period, and maybe a duty up to 100%, as in 1kHz,30% or 5000000ns"
    )]
    Pwm,
}

fn excerpt(text: &str) -> String {
    text.chars().take(60).collect()
}

/// Without the spaces, quotes and braces around it, or the empty cells of its row.
fn bare(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || "\"'`“”‘’{}|,;".contains(c))
}

pub(super) fn is_time_unit(text: &str) -> bool {
    MILLISECONDS.iter().any(|(name, _)| name.eq_ignore_ascii_case(text))
}

fn quantity(text: &str, units: Units) -> Option<f64> {
    let text = text.trim().to_lowercase();
    let number = text.trim_end_matches(|c: char| c.is_alphabetic() || c == '%');
    let worth = match &text[number.len()..] {
        "" => 1.0,
        unit => units.iter().find(|(name, _)| *name == unit)?.1,
    };
    Some(number.trim().parse::<f64>().ok()? * worth).filter(|value| (0.0..LARGEST).contains(value))
}

/// How long a board makes one step of the power sequence.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PowerTime {
    /// The step, such as `T12`.
    pub step: String,
    /// Its length.
    pub time_ms: f64,
    /// Whether it is a delay of an eDP driver, which numbers its steps as that standard does.
    pub is_edp_delay: bool,
}

impl PowerTime {
    /// A time for the step that the datasheet calls `step`, such as `T12`.
    pub fn new(step: &str, time_ms: f64) -> Result<Self, SettingError> {
        let is_name = !step.is_empty() && !step.contains(char::is_whitespace);
        if is_name && (0.0..LARGEST).contains(&time_ms) {
            Ok(Self { step: step.into(), time_ms, is_edp_delay: false })
        } else {
            Err(SettingError::PowerTime { line: 1, text: format!("{step}={time_ms}ms") })
        }
    }

    /// Reads `STEP=TIME` entries, apart by lines, commas or semicolons; a table; or the
    /// text of `i915_panel_timings`. Either part may be quoted, and `#` or `//` starts a
    /// comment, so flat JSON, TOML and YAML are read too.
    pub fn read_all(text: &str) -> Result<Vec<Self>, SettingError> {
        let (mut times, mut table) = (Vec::new(), None);
        for (content, line) in text.lines().zip(1..) {
            let content = content.split('#').next().unwrap_or_default();
            let content = content.split("//").next().unwrap_or_default();
            if let Some(columns) = Columns::of_heading(content) {
                table = Some(columns);
                continue;
            }
            let mut words =
                content.split(|c: char| !c.is_alphanumeric()).filter(|it| !it.is_empty());
            let is_heading = words.all(|word| HEADINGS.contains(&&*word.to_lowercase()));
            if is_heading || ["```", "sep="].iter().any(|start| content.starts_with(start)) {
                continue;
            }
            table = table.or_else(|| Columns::of_row(content));
            if let Some(columns) = table.as_ref().filter(|columns| columns.has_row(content)) {
                times.push(Self::read_row(columns, content, line, &times)?);
                continue;
            }
            let separators = if content.contains(['=', ':']) { &[',', ';'][..] } else { &[] };
            for entry in content.split(separators).map(bare).filter(|entry| !entry.is_empty()) {
                let mistake = || SettingError::PowerTime { line, text: excerpt(entry) };
                times.push(Self::read(entry).ok_or_else(mistake)?);
            }
        }
        if times.is_empty() { Err(SettingError::NoPowerTime) } else { Ok(times) }
    }

    /// A second row for a step is a second measurement, which must not hide the first.
    fn read_row(
        columns: &Columns,
        row: &str,
        line: usize,
        earlier: &[Self],
    ) -> Result<Self, SettingError> {
        let time = columns.read(row).and_then(|(step, time)| Self::named(&step, &time));
        let time = time.ok_or_else(|| SettingError::PowerRow { line, text: excerpt(row) })?;
        let is_other =
            |it: &Self| it.step.eq_ignore_ascii_case(&time.step) && it.time_ms != time.time_ms;
        if earlier.iter().any(is_other) {
            return Err(SettingError::RepeatedStep { line, step: time.step });
        }
        Ok(time)
    }

    fn read(entry: &str) -> Option<Self> {
        let entry = entry.trim_start_matches("- ").trim_start_matches("* ");
        let (name, time) = (entry.split_once(['=', ':']))
            .or_else(|| entry.split_once([',', ';', '|']))
            .or_else(|| entry.split_once(char::is_whitespace))?;
        Self::named(name, time)
    }

    fn named(name: &str, time: &str) -> Option<Self> {
        let (name, time_ms) = (bare(name), quantity(bare(time), MILLISECONDS)?);
        let delay = I915_DELAYS.iter().find(|(label, _)| label.eq_ignore_ascii_case(name));
        let time = Self::new(delay.map_or(name, |(_, step)| step), time_ms).ok()?;
        Some(Self { is_edp_delay: delay.is_some(), ..time })
    }
}

impl FromStr for PowerTime {
    type Err = SettingError;

    /// Reads one `STEP=TIME`, such as `T12=500ms`.
    fn from_str(text: &str) -> Result<Self, SettingError> {
        Self::read(text).ok_or_else(|| SettingError::PowerTime { line: 1, text: text.into() })
    }
}

/// How a board dims the backlight, written as in `1kHz,30%`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Pwm {
    /// The frequency.
    pub frequency_hz: f64,
    /// The share of each period that the light is on.
    pub duty_percent: Option<f64>,
}

impl Pwm {
    /// A PWM of this frequency, and perhaps with the lowest duty that the board uses.
    pub fn new(frequency_hz: f64, duty_percent: Option<f64>) -> Result<Self, SettingError> {
        let is_possible = frequency_hz > 0.0
            && frequency_hz < LARGEST
            && duty_percent.is_none_or(|duty| (0.0..=100.0).contains(&duty));
        is_possible.then_some(Self { frequency_hz, duty_percent }).ok_or(SettingError::Pwm)
    }
}

impl FromStr for Pwm {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        let (rate, duty) =
            text.split_once(',').map_or((text, None), |(rate, duty)| (rate, Some(duty)));
        // A device tree gives the period.
        let hz = quantity(rate, HERTZ).or_else(|| Some(1e3 / quantity(rate, MILLISECONDS)?));
        let percent = |duty| quantity(duty, PERCENT).ok_or(SettingError::Pwm);
        Self::new(hz.ok_or(SettingError::Pwm)?, duty.map(percent).transpose()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_come_in_any_unit() {
        let times = PowerTime::read_all("T1=500us, t2 = 0.5 S # slow\r\n\nT3: 7").unwrap();
        assert_eq!(times.iter().map(|time| time.time_ms).collect::<Vec<_>>(), [0.5, 500.0, 7.0]);
    }

    #[test]
    fn times_are_read_as_people_type_them() {
        for text in [
            "T1=\"2ms\"\nT12='0.5 s'",
            "{\n  \"T1\": 2, // rise\n  \"T12\": \"500\u{a0}ms\",\n}",
            "[power]\nT1 = 2; T12 = 500 msec;",
            "Step,Time (ms)\nT1,2\n\"T12\",\"500\",\n,,",
            "| Step | Time |\n|---|---|\n| T1 | 2000 μs |\n| T12 | 500 |",
            "sep=;\nStep;Time;Unit\nT1;2;ms\nT12;0,5;s",
            "T1,2000,µs\nT12,500,ms",
            "Step,Time (s)\nT1,0.002\nT12,5.0E-01",
            "Name\tSymbol\tMin\tMeasured\tUnits\nRise, 10-90%\tT1\t0.5\t2\tms\nOff\tT12\t\t0.5\ts",
            "```yaml\n- T1: 2\n```\nT12\t500 ms",
        ] {
            let times = PowerTime::read_all(text).unwrap();
            let pairs: Vec<_> = times.iter().map(|time| (&*time.step, time.time_ms)).collect();
            assert_eq!(pairs, [("T1", 2.0), ("T12", 500.0)], "{text}");
        }
    }

    #[test]
    fn what_is_no_time_is_refused() {
        for text in [
            "",
            "# nothing",
            "T1",
            "=5",
            "T1=",
            "T1=-1",
            "T1=nan",
            "T1=1e99",
            "T1=5kg",
            "T1=5İ",
            "T1=0,5",
            "T1,0,5",
            "Step,Time (frames)\nT1,2",
            "Step,Time\nT1,0,5",
            "Step;Time;Unit\nT1;2;s\nT2;3;",
            "Step;Time;Unit\nT1;2 ms;s",
            "Step;Min;Max\nT1;2;3",
            "Step;Time;Delay\nT1;2;3",
            "Step;Time\nT1;2\nt1;3",
        ] {
            assert!(PowerTime::read_all(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_pwm_is_a_frequency_or_a_period() {
        let read =
            |text: &str| text.parse::<Pwm>().ok().map(|pwm| (pwm.frequency_hz, pwm.duty_percent));
        assert_eq!(read("1.5kHz, 3%"), Some((1500.0, Some(3.0))));
        assert_eq!(read("5000000ns"), Some((200.0, None)));
        assert_eq!(["0", "0ms", "1kHz,101%", "1kHz,", "fast"].map(read), [None; 5]);
    }
}
