//! Reading a panel from the text of its datasheet.
//!
//! A wrong number is worse than a missing one, so every number needs a second witness: another
//! column, a neighbouring address, the checksum or a sum. What has none is left out, and listed.

mod edid;
mod lines;
mod name;
mod timing;

use std::fmt;

use crate::dump::{self};
use crate::edid::Edid;
use crate::edid::framing::{BLOCK_BYTES, checksum};
use crate::panel::{Panel, PrintedEdid};
use crate::timing::Mode;

/// A datasheet of a hundred pages has a tenth of this.
const MAX_TEXT_BYTES: usize = 4 << 20;

/// What could be read from a datasheet.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Import {
    /// The name, the EDID and the timing table. The name is empty if none was found.
    pub panel: Panel,
    /// What a person should hold against the datasheet.
    pub doubts: Vec<Doubt>,
}

/// Something that could not be read, or that the datasheet gives in two ways.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Doubt {
    /// What it is about.
    pub kind: DoubtKind,
    /// The line of the text.
    pub line: Option<usize>,
    /// The byte of the EDID.
    pub offset: Option<usize>,
    /// What was found, and what was made of it.
    pub message: String,
}

/// What a [`Doubt`] is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DoubtKind {
    /// The name, the EDID or the timing table was not found.
    Missing,
    /// The datasheet prints a byte, or the whole EDID, in ways that disagree.
    Disagreement,
    /// The EDID has unread bytes, a wrong checksum or too few blocks.
    Damage,
    /// A row of the timing table is left out, or is at odds with another.
    Timing,
}

/// The text is not a datasheet, or not one that can be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("it has neither an EDID table nor a timing table that can be read")]
#[non_exhaustive]
pub struct ImportError;

impl Doubt {
    fn new(kind: DoubtKind, message: impl Into<String>) -> Self {
        Self { kind, line: None, offset: None, message: message.into() }
    }

    fn on(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl Panel {
    /// Reads the text of a datasheet: plain, Markdown, CSV, or the output of `pdftotext -layout`.
    ///
    /// ```
    /// use panelscope::panel::Panel;
    ///
    /// let import = Panel::from_datasheet(
    ///     "Model: XY070AB01
    ///      Item               Min.   Typ.   Max.   Unit
    ///      Clock frequency    26.4   33.3   46.8   MHz
    ///      Horizontal total   862    1056   1200   clocks",
    /// )?;
    /// assert_eq!(import.panel.name, "XY070AB01");
    /// assert_eq!(import.panel.timing.h_total.max, Some(1200.0));
    /// # Ok::<(), panelscope::panel::ImportError>(())
    /// ```
    pub fn from_datasheet(text: &str) -> Result<Import, ImportError> {
        if !may_be_datasheet(text) {
            return Err(ImportError);
        }
        let (lines, mut doubts) = (lines::split(text), Vec::new());
        let table = edid::may_be_in(text).then(|| edid::read(lines.clone(), &mut doubts)).flatten();
        let has_table = table.is_some();
        let bytes = table.or_else(|| sound_dump(text));
        let timing =
            timing::read(&lines, bytes.as_deref().and_then(preferred).as_ref(), &mut doubts);
        if !has_table && timing.is_none() {
            return Err(ImportError);
        }
        let name = name::read(&lines);
        let parts = [
            ("model name", name.is_some()),
            ("EDID", bytes.is_some()),
            ("timing table", timing.is_some()),
        ];
        let missing = parts.into_iter().filter(|(_, is_found)| !is_found);
        doubts.extend(
            missing.map(|(part, _)| Doubt::new(DoubtKind::Missing, format!("no {part} was found"))),
        );
        let mut panel = Self::new(name.unwrap_or_default());
        panel.needs_review = true;
        panel.edid = bytes.map(PrintedEdid::new);
        panel.timing = timing.unwrap_or_default();
        Ok(Import { panel, doubts })
    }
}

/// A quick test that spares logs and dumps the work of being read as a datasheet.
fn may_be_datasheet(text: &str) -> bool {
    text.len() <= MAX_TEXT_BYTES && (edid::may_be_in(text) || timing::may_be_in(text))
}

/// An EDID that is printed as a hex dump. Only its checksums can vouch for it.
fn sound_dump(text: &str) -> Option<edid::Bytes> {
    let dump = dump::find(text.as_bytes()).ok()?.into_iter().next()?;
    let is_sound = dump.edid_bytes().chunks(BLOCK_BYTES).all(|block| checksum(block) == 0);
    (is_sound && dump.unread.is_empty())
        .then(|| dump.edid_bytes().iter().copied().map(Some).collect())
}

/// The first detailed timing of an EDID whose base block is whole.
fn preferred(bytes: &[Option<u8>]) -> Option<Mode> {
    let base: Vec<_> = bytes.iter().take(BLOCK_BYTES).copied().collect::<Option<_>>()?;
    let modes = Edid::parse(&base).ok()?.modes();
    modes.into_iter().find(|listed| listed.is_detailed()).map(|listed| listed.mode)
}
