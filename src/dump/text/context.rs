//! What the text before a dump says about it.

use crate::dump::FindError;

/// How many lines above a dump its label may be, not counting blank ones.
const LABEL_LINES: usize = 5;
/// How many lines above a dump its connector may be named. Xorg decodes the EDID in between.
const CONNECTOR_LINES: usize = 120;
/// No more of a line or a text is searched, which keeps the work linear.
const MAX_CONTEXT_BYTES: usize = 16 << 10;

/// The tools that can be told by what they print above or before the first row. This only names
/// the form: a dump is read the same without an entry here. The first match counts.
const TOOLS: &[(&str, &str)] = &[
    ("edid-decode (hex)", "edid-decode"),
    ("Extracted contents:", "edid-decode"),
    ("EDID (in hex)", "xorg-log"),
    ("NVIDIA(", "xorg-log"),
    ("\tEDID:", "xrandr"),
    ("immutable blob", "modetest"),
    ("] GOOD", "kernel-log"),
    ("] BAD", "kernel-log"),
    ("] ZERO", "kernel-log"),
    ("[drm", "kernel-log"),
    ("kernel:", "kernel-log"),
    ("0123456789abcdef", "i2cdump"),
    ("i2ctransfer", "i2ctransfer"),
    ("EDID hex dump", "ddcutil"),
    ("i2c md", "u-boot"),
    ("=hex:", "registry"),
    ("REG_BINARY", "registry"),
    ("HKR,", "inf"),
    ("<data>", "plist"),
    ("EDID\" = <", "ioreg"),
    ("edid = [", "device-tree"),
    ("] = {", "array"),
];

/// The kinds of connector as Linux, X and their drivers name them, before the number.
const CONNECTOR_KINDS: &[&str] = &[
    "eDP",
    "DP",
    "DisplayPort",
    "HDMI",
    "HDMI-A",
    "HDMI-B",
    "DVI",
    "DVI-D",
    "DVI-I",
    "DVI-A",
    "VGA",
    "LVDS",
    "DSI",
    "DPI",
    "DFP",
    "CRT",
    "USB-C",
    "Virtual",
    "XWAYLAND",
];
/// What marks a line further up as the heading of a connector's section.
const HEADING_WORDS: [&str; 5] = ["connect", "Connect", "output", "Output", "EDID"];

/// What marks bytes as the rest of the memory that the dump above them was read from.
const LATER_BLOCK_WORDS: [&str; 5] = ["block", "extension", "page", "segment", " 0x80 "];

/// What decoders print, and a dump alone does not.
const DECODED_PHRASES: [&str; 12] = [
    "manufacturer",
    "vendorname",
    "edid version",
    "edid structure version",
    "modeline",
    "detailed timing",
    "established timings",
    "monitor name",
    "gamma",
    "serial number",
    "section \"monitor\"",
    "display product name",
];

/// The text that leads up to a dump, from the end of the one before.
pub(super) struct Context<'a>(&'a str);

impl<'a> Context<'a> {
    pub fn new(before: &'a str) -> Self {
        let mut starts = before.len().saturating_sub(MAX_CONTEXT_BYTES)..;
        Self(starts.find_map(|start| before.get(start..)).unwrap_or_default())
    }

    /// The nearest first, which is the prefix of the first row.
    fn lines(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.0.rsplit('\n').filter(|line| !line.trim().is_empty())
    }

    /// Whether it calls what follows an EDID.
    pub fn has_label(&self) -> bool {
        self.lines().take(LABEL_LINES).any(mentions_edid)
    }

    /// Whether what follows is a decoder's listing of a block that it does not understand.
    /// edid-decode heads one with `Unknown EDID Extension Block 0x20:`.
    pub fn introduces_extension(&self) -> bool {
        self.lines().take(2).any(|line| line.contains("Extension Block"))
    }

    /// Whether what follows is said to be a later part of the same memory, and no new read.
    /// `Block 1:` and `i2ctransfer -y 1 w1@0x50 0x80 r128` say so.
    pub fn introduces_later_block(&self) -> bool {
        let mut nearest = self.lines().take(2).map(str::to_lowercase);
        nearest.any(|line| LATER_BLOCK_WORDS.iter().any(|word| line.contains(word)))
    }

    /// The first word of the row's prefix, or else of the line above, less any number at its end.
    /// That is `unit` for both `unit12,PASS,` and `== unit 13 ==`.
    pub fn heading(&self) -> Option<&'a str> {
        let mut lines = self.0.rsplit('\n');
        let (prefix, above) = (lines.next()?, lines.find(|line| !line.trim().is_empty()));
        first_word(prefix).or_else(|| first_word(above?))
    }

    /// Whether `later` has a line that is only the prefix of the rows, and nothing else but that.
    pub fn is_only_repeated_in(&self, later: &str) -> bool {
        fn untimed(line: &str) -> &str {
            line.split_once(']').map_or(line, |(_, rest)| rest).trim()
        }
        let prefix = self.0.rsplit('\n').next().map(untimed).filter(|it| !mentions_edid(it));
        let lines = Context(later).lines();
        later.matches('\n').count() > 1
            && lines.map(untimed).all(|line| Some(line) == prefix)
            && prefix.is_some_and(|prefix| !prefix.is_empty())
    }

    pub fn tool(&self) -> Option<&'static str> {
        let is_shown = |mark| self.lines().take(LABEL_LINES).any(|line| line.contains(mark));
        TOOLS.iter().find(|(mark, _)| is_shown(mark)).map(|(_, tool)| *tool)
    }

    pub fn connector(&self) -> Option<&'a str> {
        let is_heading = |line: &str| HEADING_WORDS.iter().any(|word| line.contains(word));
        let lines = self.lines().take(CONNECTOR_LINES).enumerate();
        lines
            .filter(|(distance, line)| *distance < 2 || is_heading(line))
            .find_map(|(_, line)| connector_in(line).or_else(|| windows_monitor_in(line)))
    }
}

/// Serial numbers, times and offsets do not count: `A7F3K9`, `Dec`, `0x10`.
fn first_word(line: &str) -> Option<&str> {
    let words = line.split(|mark: char| !mark.is_alphanumeric());
    words.map(|word| word.trim_end_matches(|mark: char| mark.is_ascii_digit())).find(|word| {
        word.chars().all(char::is_alphabetic) && !word.chars().all(|mark| mark.is_ascii_hexdigit())
    })
}

pub(super) fn mentions_edid(text: &str) -> bool {
    text.as_bytes().windows(4).any(|word| word.eq_ignore_ascii_case(b"edid"))
}

/// `eDP-1` in `eDP-1 connected primary 1366x768+0+0`.
fn connector_in(line: &str) -> Option<&str> {
    let words = line.rsplit(|mark: char| !mark.is_ascii_alphanumeric() && mark != '-');
    words.map(without_card).find(|word| {
        let kind = word.trim_end_matches(|mark: char| mark.is_ascii_digit() || mark == '-');
        // xrandr leaves the number off a lone panel's name.
        CONNECTOR_KINDS.contains(&kind)
            && (kind.len() < word.len() || line.starts_with(&format!("{kind} connected")))
    })
}

/// `eDP-1` for `card0-eDP-1`, as /sys/class/drm has it.
pub(crate) fn without_card(name: &str) -> &str {
    name.strip_prefix("card").and_then(|rest| rest.split_once('-')).map_or(name, |(_, rest)| rest)
}

/// Windows has no connectors in its registry, and files each monitor under its hardware ID.
/// That is `AUO235C` in `HKLM\SYSTEM\CurrentControlSet\Enum\DISPLAY\AUO235C\4&1a2b`.
fn windows_monitor_in(line: &str) -> Option<&str> {
    let mut keys = line.split('\\').skip_while(|key| !key.ends_with("DISPLAY"));
    keys.find(|key| !key.is_empty() && !key.ends_with("DISPLAY"))
        .filter(|id| id.chars().all(|mark| mark.is_ascii_alphanumeric() || mark == '_'))
}

/// Why a text with no bytes of an EDID in it is of no use.
/// One with `Manufacturer: AUO` and `Gamma: 2.20` is a decoder's output.
pub(super) fn why_no_edid(text: &str) -> FindError {
    const COMPLAINTS: [&str; 4] =
        ["checksum is invalid", "has corrupt header", "EDID invalid", "EDID is invalid"];
    if text
        .lines()
        .any(|line| line.contains("EDID") && COMPLAINTS.iter().any(|it| line.contains(it)))
    {
        return FindError::ChecksumComplaint;
    }
    let start = text.chars().take(4 * MAX_CONTEXT_BYTES).collect::<String>().to_lowercase();
    let is_decoded = DECODED_PHRASES.iter().filter(|phrase| start.contains(*phrase)).count() > 1;
    let lists_outputs = start.contains(" connected ") && start.contains("screen 0:");
    if is_decoded || lists_outputs { FindError::DecodedText } else { FindError::NoEdid }
}
