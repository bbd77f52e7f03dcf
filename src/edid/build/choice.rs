//! Naming some of an EDID's modes.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use crate::edid::{ListedMode, Origin};
use crate::timing::{Mode, ModeError};

/// How far a mode's rate may be from the one given, in steps of its last digit. The nearest rate is
/// tried first, and then the one cut short: 640x480@72 runs at 72.8 Hz.
const RATE_TOLERANCES: [f64; 2] = [0.5, 0.99];

/// Clocks of one format differ by one part in 1001, and by the rounding of each.
const SAME_FORMAT_CLOCK_PARTS: u32 = 700;

/// Some of an EDID's modes: those of a size, of a size and rate, or of one timing.
///
/// It is read from `4096x2160`, `3840x2160@120`, `1920x1080i@50`, `vic:97` or any other [`Mode`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ModeChoice {
    text: String,
    kind: Kind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Size { width: i32, height: i32, interlaced: Option<bool>, rate: Option<Rate> },
    Timing { mode: Mode, vic: Option<u8> },
}

/// A refresh rate, as exact as it was typed: 59.94 is 5994 steps of 1/100 Hz.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Rate {
    steps: u32,
    steps_per_hz: u32,
}

impl Rate {
    fn read(text: &str) -> Option<Self> {
        let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
        let steps_per_hz = 10u32.checked_pow(decimals.len().try_into().ok()?)?;
        Some(Self { steps: [whole, decimals].concat().parse().ok()?, steps_per_hz })
    }

    fn steps_from(self, mode: &Mode) -> f64 {
        let hz = mode.refresh_hz().unwrap_or_default();
        (hz * f64::from(self.steps_per_hz) - f64::from(self.steps)).abs()
    }
}

/// `4096x2160` or `1920x1080i@50`, in lower case.
fn read_size(text: &str) -> Option<Kind> {
    let (size, rate) = match text.split_once('@') {
        Some((size, rate)) => (size, Some(Rate::read(rate.trim_end_matches("hz").trim())?)),
        None => (text, None),
    };
    let size = size.trim();
    // 1080i at 60 Hz is not what people mean by 1920x1080@60.
    let interlaced = (size.ends_with(['i', 'p']) || rate.is_some()).then(|| size.ends_with('i'));
    let (width, height) = size.trim_end_matches(['i', 'p']).split_once(['x', '×'])?;
    Some(Kind::Size { width: width.parse().ok()?, height: height.parse().ok()?, interlaced, rate })
}

impl FromStr for ModeChoice {
    type Err = ModeError;

    fn from_str(text: &str) -> Result<Self, ModeError> {
        if let Some(choice) = Self::of_size(text) {
            return Ok(choice);
        }
        let mode = text.parse().map_err(|mut error: ModeError| {
            if !text.contains([':', ' ']) {
                error.reason = "give 4096x2160, 3840x2160@120, vic:97 or any mode".into();
            }
            error
        })?;
        let plain = text.trim().to_lowercase();
        let vic = plain.strip_prefix("vic:").and_then(|code| code.trim().parse().ok());
        Ok(Self { text: text.into(), kind: Kind::Timing { mode, vic } })
    }
}

impl From<Mode> for ModeChoice {
    fn from(mode: Mode) -> Self {
        Self { text: mode.to_string(), kind: Kind::Timing { mode, vic: None } }
    }
}

impl fmt::Display for ModeChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl ModeChoice {
    /// The choice that `text` makes, if it names a size or a size and a rate rather than a timing.
    pub(crate) fn of_size(text: &str) -> Option<Self> {
        Some(Self { text: text.into(), kind: read_size(&text.trim().to_lowercase())? })
    }

    /// The timing, if the choice spells one out.
    pub(super) fn mode(&self) -> Option<Mode> {
        match self.kind {
            Kind::Timing { mode, .. } => Some(mode),
            Kind::Size { .. } => None,
        }
    }

    /// The VIC, if the choice was made by one.
    pub(crate) fn vic(&self) -> Option<u8> {
        match self.kind {
            Kind::Timing { vic, .. } => vic,
            Kind::Size { .. } => None,
        }
    }

    /// The rate, if the choice is a size and a rate.
    pub(super) fn rate_hz(&self) -> Option<f64> {
        let Kind::Size { rate: Some(rate), .. } = self.kind else { return None };
        Some(f64::from(rate.steps) / f64::from(rate.steps_per_hz))
    }

    /// Those of `modes` that have the very rate.
    pub(super) fn exactly_among<'a>(
        &self,
        modes: &'a [ListedMode],
    ) -> impl Iterator<Item = &'a ListedMode> {
        modes.iter().filter(|listed| self.matches(listed, RATE_TOLERANCES[0]))
    }

    /// Whether the choice could mean `mode`, under whatever code.
    pub(super) fn may_mean(&self, mode: &Mode) -> bool {
        self.matches_timing(mode, RATE_TOLERANCES[1])
    }

    /// Those of `modes` that are meant.
    pub(crate) fn among<'a>(&self, modes: &'a [ListedMode]) -> Vec<&'a ListedMode> {
        let within = |steps| modes.iter().filter(|listed| self.matches(listed, steps)).collect();
        let found = RATE_TOLERANCES.into_iter().map(within).find(|it: &Vec<_>| !it.is_empty());
        found.unwrap_or_default()
    }

    /// `modes`, and those of their VICs at the other clock that a choice finds in no other way.
    pub(crate) fn with_other_clocks<'a>(
        choices: &[Self],
        modes: &'a [ListedMode],
    ) -> Cow<'a, [ListedMode]> {
        let mut all = Cow::Borrowed(modes);
        for choice in choices.iter().filter(|choice| choice.among(modes).is_empty()) {
            let others = Vec::from_iter(modes.iter().filter_map(at_other_clock));
            all.to_mut().extend(choice.among(&others).into_iter().cloned());
        }
        all
    }

    fn matches(&self, listed: &ListedMode, rate_steps: f64) -> bool {
        match (self.vic(), listed.origin) {
            // VICs 2 and 3 have one timing, and differ in the shape of the picture.
            (Some(vic), Origin::Vic(code) | Origin::Vic420(code)) => vic == code,
            _ => self.matches_timing(&listed.mode, rate_steps),
        }
    }

    fn matches_timing(&self, found: &Mode, rate_steps: f64) -> bool {
        match self.kind {
            Kind::Size { rate, .. } => {
                self.has_shape(found)
                    && rate.is_none_or(|rate| rate.steps_from(found) <= rate_steps)
            }
            Kind::Timing { mode, .. } => {
                is_same_format(&mode.without_borders(), &found.without_borders())
            }
        }
    }

    /// Whether `other` has the size, and is interlaced or not as the choice says.
    pub(super) fn has_shape(&self, other: &Mode) -> bool {
        let is_other_scan =
            matches!(self.kind, Kind::Size { interlaced: Some(it), .. } if it != other.interlaced);
        self.has_size(other) && !is_other_scan
    }

    fn has_size(&self, other: &Mode) -> bool {
        (other.h.active, other.v.active)
            == match self.kind {
                Kind::Size { width, height, .. } => (width, height),
                Kind::Timing { mode, .. } => (mode.h.active, mode.v.active),
            }
    }

    /// What the user may have meant: the modes of that size, or else every size.
    pub(crate) fn near(&self, modes: &[ListedMode]) -> Vec<String> {
        let mut near: Vec<_> = modes.iter().map(|listed| listed.mode).collect();
        near.sort_by_key(|mode| {
            (mode.h.active, mode.v.active, mode.interlaced, mode.refresh_hz().map(f64::to_bits))
        });
        let of_size = near.iter().filter(|mode| self.has_size(mode));
        let mut names: Vec<_> = of_size.map(Mode::to_string).collect();
        if names.is_empty() {
            names.extend(near.iter().map(Mode::resolution));
        }
        names.dedup();
        names
    }
}

/// A VIC whose rate is a multiple of 6 Hz stands for both that rate and 1000/1001 of it.
fn at_other_clock(listed: &ListedMode) -> Option<ListedMode> {
    const RATIO: f64 = 1.001;
    let is_vic = matches!(listed.origin, Origin::Vic(_) | Origin::Vic420(_) | Origin::HdmiVic(_));
    let hz = listed.mode.refresh_hz().filter(|hz| is_vic && hz.round() % 6.0 == 0.0)?;
    let is_the_slower = hz * RATIO.sqrt() < hz.round();
    let khz = f64::from(listed.mode.pixel_clock_khz);
    let pixel_clock_khz = if is_the_slower { khz * RATIO } else { khz / RATIO }.round() as u32;
    Some(ListedMode { mode: Mode { pixel_clock_khz, ..listed.mode }, ..listed.clone() })
}

/// The same totals and pulses, at the same rate or 1000/1001 of it, as CTA-861 counts formats.
pub(in crate::edid) fn is_same_format(one: &Mode, other: &Mode) -> bool {
    let shape = |mode: &Mode| {
        ([mode.h, mode.v].map(|it| (it.active, it.front, it.sync, it.back)), mode.interlaced)
    };
    shape(one) == shape(other)
        && one.pixel_clock_khz.abs_diff(other.pixel_clock_khz)
            <= one.pixel_clock_khz / SAME_FORMAT_CLOCK_PARTS
}
