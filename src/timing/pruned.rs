//! Why Linux dropped a mode, as its log says when `drm.debug=0x4` is set.

use std::fmt;

use serde::Serialize;

/// How many lines of other messages may stand between a mode and the verdict on it.
const MAX_LINES_BETWEEN: usize = 3;

const BAD_H: &str = "the source cannot make this horizontal timing";
const BAD_V: &str = "the source cannot make this vertical timing";
const TOO_LARGE: &str = "it is larger than the source's largest frame";
const NO_MEMORY: &str = "the source has too little memory or memory bandwidth for it";
const ONE_SIZE: &str = "the output takes only one size, and this is another";

/// Linux's `enum drm_mode_status`, in the order of its numbers.
const STATUSES: [(&str, &str); 37] = [
    ("OK", "it was accepted"),
    ("HSYNC", "the line rate is out of range"),
    ("VSYNC", "the refresh rate is out of range"),
    ("H_ILLEGAL", BAD_H),
    ("V_ILLEGAL", BAD_V),
    ("BAD_WIDTH", "the source cannot send lines of this width"),
    ("NOMODE", "the driver takes only the modes on a list of its own"),
    ("NO_INTERLACE", "this output cannot send interlaced modes"),
    ("NO_DBLESCAN", "this output cannot send each line twice"),
    ("NO_VSCAN", "this output cannot repeat lines"),
    ("MEM", NO_MEMORY),
    ("VIRTUAL_X", TOO_LARGE),
    ("VIRTUAL_Y", TOO_LARGE),
    ("MEM_VIRT", NO_MEMORY),
    ("NOCLOCK", "the source cannot make this pixel clock"),
    (
        "CLOCK_HIGH",
        "the pixel clock is too high for the source, the link, an adapter or the display; `panelscope timing-check` with the EDID and the link tells whether it is the link or the display",
    ),
    ("CLOCK_LOW", "the pixel clock is too low for the source or the link"),
    ("CLOCK_RANGE", "the source cannot make this pixel clock"),
    ("BAD_HVALUE", BAD_H),
    ("BAD_VVALUE", BAD_V),
    ("BAD_VSCAN", "the source cannot repeat lines this often"),
    ("HSYNC_NARROW", "the horizontal sync is too short for the source"),
    ("HSYNC_WIDE", "the horizontal sync is too long for the source"),
    ("HBLANK_NARROW", "the horizontal blanking is too short for the source"),
    ("HBLANK_WIDE", "the horizontal blanking is too long for the source"),
    ("VSYNC_NARROW", "the vertical sync is too short for the source"),
    ("VSYNC_WIDE", "the vertical sync is too long for the source"),
    ("VBLANK_NARROW", "the vertical blanking is too short for the source"),
    ("VBLANK_WIDE", "the vertical blanking is too long for the source"),
    ("PANEL", "its size or rate is not that of the built-in panel"),
    ("INTERLACE_WIDTH", "it is too wide to be sent interlaced"),
    ("ONE_WIDTH", ONE_SIZE),
    ("ONE_HEIGHT", ONE_SIZE),
    ("ONE_SIZE", ONE_SIZE),
    ("NO_REDUCED", "the display does not take reduced blanking"),
    ("NO_STEREO", "this output cannot send stereo modes"),
    ("NO_420", "the display takes it only as YCbCr 4:2:0, which this output cannot send"),
];

/// Those with negative numbers.
const GENERAL_STATUSES: [(&str, &str); 3] = [
    ("STALE", "the display no longer lists it"),
    ("BAD", "the driver refused it, and gives no reason"),
    ("ERROR", "the driver's check failed, often for want of bandwidth"),
];

/// The kernel's reason for dropping a mode.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(crate) struct Pruned {
    /// As the kernel names it, such as `CLOCK_HIGH`.
    pub reason: String,
    pub meaning: &'static str,
}

impl Pruned {
    /// The verdict on the mode called `name`, which the first of `lines` prints.
    pub fn in_log(lines: &[&str], name: &str) -> Option<Self> {
        let (own, later) = lines.split_first()?;
        if let Some((_, rest)) = own.split_once("Rejected mode:") {
            return Self::named(rest.rsplit_once('(')?.1.split(')').next()?);
        }
        let verdict = format!("Not using {name} mode");
        let mut before_next_mode =
            later.iter().take(1 + MAX_LINES_BETWEEN).take_while(|line| !line.contains("Modeline"));
        let (_, rest) = before_next_mode.find_map(|line| line.split_once(&verdict))?;
        Self::named(rest.trim_start_matches(':').split_whitespace().next()?)
    }

    /// Each reason in a log, with the names of the modes that were dropped for it.
    pub fn all_in(log: &str) -> Vec<(Self, Vec<&str>)> {
        let mut all: Vec<(Self, Vec<&str>)> = Vec::new();
        for (name, why) in log.lines().filter_map(Self::in_line) {
            match all.iter().position(|(known, _)| *known == why) {
                Some(index) if all[index].1.contains(&name) => {}
                Some(index) => all[index].1.push(name),
                None => all.push((why, vec![name])),
            }
        }
        all
    }

    fn in_line(line: &str) -> Option<(&str, Self)> {
        let (name, rest) = line.split_once("Not using ")?.1.split_once(" mode")?;
        let why = Self::named(rest.trim_start_matches(':').split_whitespace().next()?)?;
        // Xorg has lines such as `Not using default mode "800x600"`.
        name.starts_with(|first: char| first.is_ascii_digit()).then_some((name, why))
    }

    /// Old kernels print the number.
    fn named(word: &str) -> Option<Self> {
        let by_number = word.parse().ok().and_then(|number: usize| STATUSES.get(number));
        let by_name = || STATUSES.iter().chain(&GENERAL_STATUSES).find(|(name, _)| *name == word);
        let unknown = (word, "panelscope does not know this reason");
        let (reason, meaning) = by_number.or_else(by_name).copied().unwrap_or(unknown);
        (!reason.is_empty()).then(|| Self { reason: reason.into(), meaning })
    }
}

impl fmt::Display for Pruned {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.reason, self.meaning)
    }
}
