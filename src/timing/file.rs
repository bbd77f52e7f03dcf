//! The timings in a file or an argument, in whatever notation, and the choice among them.

use std::collections::HashSet;
use std::str::FromStr;

use super::notation::{self, Entry, Notation, Rank, bus_flags, dts, formula, in_use, modeline};
use super::stated::Timing;
use super::{DeviceTreeError, Mode, Pruned};
use crate::syntax::{Mistake, ModeFile};
use crate::text::{listed, nearest};

/// How many of a file's names a message offers.
const MAX_CHOICES: usize = 12;

/// Text that does not spell a mode.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{text:?} is not a mode: {reason}")]
#[non_exhaustive]
pub struct ModeError {
    /// What was given.
    pub text: String,
    /// Why it is no mode.
    pub reason: String,
}

/// Why a file gave no mode.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum ModeFileError {
    #[error(
        "it holds no timing in a notation that is read: {}. Give its numbers as a modeline",
        notation::names()
    )]
    NoMode,
    #[error(
        "it is a compiled device tree that is cut short or damaged; see what `dtc -I dtb` says"
    )]
    Compiled,
    #[error("no timing is called {wanted:?}{}", choices(wanted, known))]
    #[non_exhaustive]
    UnknownName { wanted: String, known: Vec<String> },
    #[error("line {line}: {mistake}")]
    #[non_exhaustive]
    Modeline { line: usize, mistake: ModeError },
    #[error(transparent)]
    DeviceTree(#[from] DeviceTreeError),
    #[error("it holds no timing itself, and what it includes is not beside it: {}", listed(files))]
    #[non_exhaustive]
    MissingIncludes { files: Vec<String> },
    #[error(
        "{}. The log gives no timings; keep the Modeline line before each `Not using` to see them",
        reasons.join(". ")
    )]
    #[non_exhaustive]
    OnlyDropped { reasons: Vec<String> },
    #[error("{message}")]
    #[non_exhaustive]
    Mistake { line: Option<usize>, message: String },
}

impl From<Mistake> for ModeFileError {
    fn from(mistake: Mistake) -> Self {
        Self::Mistake { line: mistake.position.line, message: mistake.to_string() }
    }
}

fn choices(wanted: &str, known: &[String]) -> String {
    if known.is_empty() {
        return "; they have no names, so give a number such as #1".into();
    }
    if known.len() <= MAX_CHOICES {
        return format!("; there are: {}", listed(known));
    }
    let nearest = nearest(wanted, known.iter().map(String::as_str));
    let hint = nearest.map(|name| format!(" (did you mean {name}?)")).unwrap_or_default();
    format!("{hint}; there are {}", known.len())
}

impl ModeFile {
    /// All the timings, the native one first, or only those that `name` stands for. Never empty.
    pub(crate) fn timings(&self, name: Option<&str>) -> Result<Vec<Timing>, ModeFileError> {
        self.timings_of(self.entries(name)?)
    }

    fn timings_of(&self, mut entries: Vec<Entry>) -> Result<Vec<Timing>, ModeFileError> {
        entries.sort_by_key(|entry| entry.rank != Rank::Native);
        let timing = |entry: Entry| entry.timing.map_err(|why| self.error(entry.notation, why));
        entries.into_iter().map(timing).collect()
    }

    /// Like [`Self::timings`], but in the file's order and going on past one that cannot be read.
    pub(crate) fn entries(&self, name: Option<&str>) -> Result<Vec<Entry>, ModeFileError> {
        let mut entries = notation::read(self);
        if entries.iter().all(|entry| entry.timing.is_err())
            && let Ok((notation, timing)) = bare(&self.text)
        {
            entries = vec![Entry::bare(notation, timing)];
        }
        if entries.is_empty() {
            return Err(self.why_empty());
        }
        bus_flags::apply(self, name, &mut entries);
        match name {
            Some(name) => self.chosen(entries, name),
            None => Ok(in_use(entries)),
        }
    }

    fn why_empty(&self) -> ModeFileError {
        let trees = self.missing_includes().filter(|(file, _)| file.contains(".dts"));
        let files: Vec<_> = trees.take(MAX_CHOICES).map(|(file, _)| file.into()).collect();
        if !files.is_empty() {
            return ModeFileError::MissingIncludes { files };
        }
        let dropped = Pruned::all_in(&self.text).into_iter();
        let sentence = |(why, names): (Pruned, Vec<&str>)| {
            format!("Linux dropped {} for {why}", listed(names))
        };
        let reasons = Vec::from_iter(dropped.map(sentence));
        if reasons.is_empty() {
            ModeFileError::NoMode
        } else {
            ModeFileError::OnlyDropped { reasons }
        }
    }

    /// Those that have the name themselves, else those that it leads to, else the one of that number.
    fn chosen(&self, entries: Vec<Entry>, wanted: &str) -> Result<Vec<Entry>, ModeFileError> {
        let symbols = self.keys().symbols_behind(wanted);
        let within = self.tree().ok().flatten().map(|tree| tree.within(wanted)).unwrap_or_default();
        let is_named = |entry: &Entry| entry.names.iter().any(|name| name == wanted);
        let is_behind = |entry: &Entry| match entry.node {
            Some(node) => within.get(node) == Some(&true),
            None => entry.names.iter().any(|name| symbols.contains(name.as_str())),
        };
        for is_chosen in [&is_named as &dyn Fn(&Entry) -> bool, &is_behind] {
            if entries.iter().any(is_chosen) {
                return Ok(in_use(entries.into_iter().filter(is_chosen).collect()));
            }
        }
        let mut seen = HashSet::new();
        let names = entries.iter().flat_map(|entry| entry.names.iter().rev());
        let known = names.filter(|name| seen.insert(*name)).cloned().collect();
        match entries.into_iter().find(|entry| wanted.parse() == Ok(entry.number)) {
            Some(entry) => Ok(vec![entry]),
            // What was looked for may be the very thing that could not be read.
            None => Err(match self.tree_with(dts::MARKS) {
                Err(mistake) => self.error(Notation::DeviceTree.name(), mistake),
                Ok(_) => ModeFileError::UnknownName { wanted: wanted.into(), known },
            }),
        }
    }

    /// Mistakes in a modeline and in a device tree have variants of their own.
    fn error(&self, notation: &str, mistake: Mistake) -> ModeFileError {
        match mistake.position.line.filter(|_| mistake.position.file.is_none()) {
            Some(line) if notation == Notation::Modeline.name() => {
                let text = self.text.lines().nth(line - 1).unwrap_or_default().trim().into();
                ModeFileError::Modeline {
                    line,
                    mistake: ModeError { text, reason: mistake.reason },
                }
            }
            Some(_) if notation == Notation::DeviceTree.name() => {
                DeviceTreeError::from(mistake).into()
            }
            _ => mistake.into(),
        }
    }
}

/// The spellings that nothing marks, so they must be the whole text: `vic:16`, or nine numbers.
fn bare(text: &str) -> Result<(&'static str, Timing), String> {
    match formula::read(text) {
        Some(mode) => Ok(("", mode?.into())),
        None => Ok((Notation::Modeline.name(), modeline::parse(text)?)),
    }
}

/// The text of an argument as a file, if it holds a timing in any notation.
pub(crate) fn typed(text: &str) -> Result<ModeFile, ModeError> {
    typed_entries(text).map(|(file, _)| file)
}

fn typed_entries(text: &str) -> Result<(ModeFile, Vec<Entry>), ModeError> {
    let error = |reason| ModeError { text: text.into(), reason };
    let file = ModeFile::alone(text).map_err(|mistake| error(mistake.reason))?;
    let entries = file.entries(None).map_err(|_| error(why_no_mode(text)))?;
    match &entries[..] {
        [Entry { timing: Err(mistake), .. }] => Err(error(mistake.reason.clone())),
        _ => Ok((file, entries)),
    }
}

/// What is wrong with a formula, or with numbers that may be meant as a modeline.
fn why_no_mode(text: &str) -> String {
    if let Some(Err(reason)) = formula::read(text) {
        return reason;
    }
    let numbers = text.split_whitespace().filter(|word| word.parse::<f64>().is_ok());
    match (numbers.count() > 2).then(|| modeline::parse(text)) {
        Some(Err(reason)) => format!("{reason}; {}", spellings()),
        _ => spellings(),
    }
}

fn spellings() -> String {
    format!(
        "give a modeline (the clock in MHz, four horizontal and four vertical numbers), {}, or text \
         or a file in one of these notations: {}",
        formula::SPELLINGS,
        notation::names()
    )
}

impl FromStr for Mode {
    type Err = ModeError;

    /// Reads `cvt:1920x1080@60` (likewise `cvt-rb:`, `cvt-rb2:`, `cvt-rb3:`, `gtf:` and `ovt:`),
    /// `vic:16`, `hdmi-vic:1`, `dmt:0x52`, or text that holds one mode in any notation. The clock
    /// is 0 if the text states none.
    fn from_str(text: &str) -> Result<Self, ModeError> {
        let error = |reason| ModeError { text: text.into(), reason };
        let (file, entries) = typed_entries(text)?;
        match &file.timings_of(entries).map_err(|why| error(why.to_string()))?[..] {
            [timing] => Ok(timing.mode),
            several => Err(error(format!("it holds {} modes", several.len()))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::timing::vic;

    #[test]
    fn every_spelling_of_full_hd_is_the_same_mode() {
        let numbers = "148.5 1920 2008 2052 2200 1080 1084 1089 1125 +HSync +VSync";
        let named = format!("Modeline \"1080p 60\" {numbers}");
        let commented = format!("# 1920x1080 60.00 Hz\n{named} # native");
        let wrapped = named.replace("2200 ", "2200\n");
        let bare_name = format!("1920x1080 {numbers}");
        for text in
            [numbers, &named, &commented, &wrapped, &bare_name, "VIC:16", "dmt:0x52", "dmt:82"]
        {
            assert_eq!(text.parse().ok(), vic(16), "{text}");
        }
    }

    #[test]
    fn an_interlaced_modeline_is_halved() {
        let text = "74.25 1920 2008 2052 2200 1080 1084 1094 1125 +hsync +vsync Interlace";
        assert_eq!(text.parse().ok(), vic(5));
    }

    #[test]
    fn a_mistake_is_named() {
        let reason = |text: &str| text.parse::<Mode>().unwrap_err().reason;
        assert!(reason("148.5 1920 2008").contains("9 numbers, not 3"));
        assert!(reason("vic:130").contains("193 to 219"));
        assert!(reason("cvt:1920x1080").contains("WIDTHxHEIGHT@HZ"));
        assert!(reason("25 640 656 752 800 480 490 492 525 doublescan").contains("doublescan"));
    }
}
