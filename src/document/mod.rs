//! What an input is: dumps, a description, a panel file or a datasheet.
//!
//! This is decided once, from the bytes alone, and every command and program comes this way. So a
//! file means the same on disk, in a folder, through a pipe and in memory.
//!
//! ```
//! use panelscope::document::{self, Kind};
//!
//! let sheet = document::single("examples/datasheet.txt".as_ref())?;
//! assert_eq!(sheet.kind, Kind::Datasheet);
//! assert!(sheet.require_panel()?.needs_review);
//!
//! for found in document::open("examples/dumps".as_ref()) {
//!     assert_eq!(found?.require_edid()?.1.summary().manufacturer, "AUO");
//! }
//! # Ok::<(), document::InputError>(())
//! ```

mod content;
mod description;
mod error;
#[cfg(feature = "cli")]
mod evidence;
mod foreign;
mod input;
mod recognition;
mod settings;
mod sheet;
mod stored;
mod unit_log;

pub use content::parse;
pub use description::DescriptionError;
pub use error::{InputError, InputProblem};
#[cfg(feature = "cli")]
pub(crate) use evidence::Evidence;
pub use input::{connected, open, pair, panel, single};
pub(crate) use input::{connector_files, datasheet, file_of, files, in_file};
pub use recognition::recognise;
pub use settings::*;

use std::path::Path;

use crate::dump::Dump;
use crate::edid::{Edid, Edit, Edited};
use crate::panel::{Doubt, Panel, Place};
use crate::syntax::{Mistake, Position};
use crate::text::listed;

/// The documents of an input, read as they are needed. One that is bad does not stop the rest.
pub type Documents = Box<dyn Iterator<Item = Result<Document, InputError>>>;

/// What a [`Document`] was read from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// The bytes of an EDID, in any form.
    Dump,
    /// An EDID as JSON or TOML.
    Description,
    /// A panel as TOML, or a built-in one.
    PanelFile,
    /// A maker's datasheet, as PDF or text.
    Datasheet,
}

/// One thing that an input holds: an EDID, a panel, or a panel with its EDID.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Document {
    /// The input as it was given.
    pub source: String,
    /// Which of the input's documents it is, from 1, if there are several.
    pub number: Option<usize>,
    /// What it was read from.
    pub kind: Kind,
    /// What the user should know about how it was read.
    pub remarks: Vec<String>,
    /// What is doubtful in a datasheet.
    pub doubts: Vec<Doubt>,
    /// Where each value of a datasheet stands, by its key in a panel file.
    pub places: Vec<(String, Place)>,
    /// What stands in the file, bears on the answer and was not followed.
    pub(crate) not_applied: Vec<Mistake>,
    listing: Option<stored::Listing>,
    /// An EDID, and the dump that it was parsed from.
    edid: Option<(Dump, Edid)>,
    panel: Option<Box<Panel>>,
}

/// What one of the documents in `source` is called.
pub(crate) fn name_in_file(source: &str, line: Option<usize>, number: Option<usize>) -> String {
    match (line, number) {
        (Some(line), _) => format!("{source}:{line}"),
        (None, Some(number)) => format!("{source}#{number}"),
        (None, None) => source.into(),
    }
}

impl Document {
    /// Opens an input that holds one document. See [`open`] for what it may be.
    pub fn open(input: impl AsRef<Path>) -> Result<Self, InputError> {
        single(input.as_ref())
    }

    fn new(source: &str, kind: Kind, dump: Option<Dump>) -> Result<Self, InputProblem> {
        let parsed = |dump: Dump| Edid::parse(dump.edid_bytes()).map(|edid| (dump, edid));
        Ok(Self {
            source: source.into(),
            number: None,
            kind,
            remarks: Vec::new(),
            doubts: Vec::new(),
            places: Vec::new(),
            not_applied: Vec::new(),
            listing: None,
            edid: dump.map(parsed).transpose()?,
            panel: None,
        })
    }

    /// The EDID alone of a document that was read earlier.
    pub(crate) fn of_edid(
        source: &str,
        number: Option<usize>,
        edid: Edid,
    ) -> Result<Self, InputError> {
        let bare =
            Self::new(source, Kind::Dump, None).map_err(|why| InputError::new(source, why))?;
        Ok(Self { number, edid: Some((Dump::exact(edid.bytes().into(), "binary"), edid)), ..bare })
    }

    fn of_panel(source: &str, kind: Kind, panel: Panel) -> Result<Self, InputProblem> {
        let printed = panel.edid.as_ref().map(|printed| printed.dump());
        Ok(Self { panel: Some(panel.into()), ..Self::new(source, kind, printed)? })
    }

    /// Records what is not applied: a finding where there is a verdict, and else a remark.
    fn leave_out(&mut self, line: Option<usize>, reason: String) {
        let mistake = Position { line, ..Position::default() }.mistake(reason);
        self.remarks.push(mistake.to_string());
        self.not_applied.push(mistake);
    }

    /// Where each key stands, in a description or a panel file.
    pub(crate) fn lines(&self) -> Option<stored::Lines> {
        self.listing.as_ref().map(stored::Listing::lines)
    }

    /// The bytes of the EDID as the input held them. A panel need not have any.
    pub fn dump(&self) -> Option<&Dump> {
        self.edid.as_ref().map(|(dump, _)| dump)
    }

    fn dump_mut(&mut self) -> Option<&mut Dump> {
        self.edid.as_mut().map(|(dump, _)| dump)
    }

    /// The EDID. A panel need not have one.
    pub fn edid(&self) -> Option<&Edid> {
        self.edid.as_ref().map(|(_, edid)| edid)
    }

    /// The panel of a panel file or a datasheet.
    pub fn panel(&self) -> Option<&Panel> {
        self.panel.as_deref()
    }

    /// The dump and its EDID, for a job that cannot be done without.
    pub fn require_edid(&self) -> Result<(&Dump, &Edid), InputError> {
        match (&self.edid, self.panel()) {
            (Some((dump, edid)), _) => Ok((dump, edid)),
            (_, Some(panel)) if self.kind == Kind::PanelFile => {
                Err(self.error(InputProblem::PanelWithoutEdid { name: panel.name.clone() }))
            }
            _ => Err(self.error(InputProblem::DatasheetWithoutEdid)),
        }
    }

    /// The panel, for a job that cannot be done without.
    pub fn require_panel(&self) -> Result<&Panel, InputError> {
        self.panel().ok_or_else(|| self.error(InputProblem::EdidForPanel))
    }

    /// The document's own panel, unless it is a datasheet that gave nothing to judge by.
    pub(crate) fn own_limits(&self) -> Option<&Panel> {
        let has_limit = |panel: &Panel| {
            panel.timing.h_active.is_some() || panel.facts().iter().any(|it| it.limits().is_some())
        };
        self.panel().filter(|panel| self.kind == Kind::PanelFile || has_limit(panel))
    }

    /// The panel to check the EDID against: the `named` one, else the document's own, else the
    /// built-in one that the EDID comes from.
    pub fn panel_to_judge_by<'a>(&'a self, named: Option<&'a Panel>) -> Option<&'a Panel> {
        named.or_else(|| self.own_limits()).or_else(|| Panel::matching(self.edid()?))
    }

    /// The EDID with `edit` made to it. For a panel file that has none, one is built.
    pub fn edit(&self, edit: &Edit) -> Result<Edited, InputError> {
        let edited = match self.panel() {
            Some(panel) if self.edid.is_none() && self.kind == Kind::PanelFile => {
                panel.build_edid(edit)
            }
            _ => match self.require_edid()? {
                (dump, edid) if dump.unread.is_empty() => edit.apply(edid),
                (dump, _) => {
                    return Err(self.error(InputProblem::Unread { offsets: dump.unread.clone() }));
                }
            },
        };
        edited.map_err(|error| self.error(error.into()))
    }

    /// The source, and what tells this document from others in it: `dmesg.log:212 eDP-1`.
    pub fn name(&self) -> String {
        let mut name = name_in_file(&self.source, self.line(), self.number);
        name.extend(self.connector().into_iter().flat_map(|connector| [" ", connector]));
        name
    }

    /// A panel with no EDID has no dump to name the form.
    pub(crate) fn form(&self) -> &'static str {
        self.dump().map_or("datasheet", |dump| dump.form)
    }

    pub(crate) fn line(&self) -> Option<usize> {
        self.dump()?.line
    }

    fn connector(&self) -> Option<&str> {
        self.dump()?.connector.as_deref()
    }

    /// The input that stands for this document alone, and what a person knows it by.
    fn choice(&self) -> String {
        let number = self.number.map(|number| format!("#{number}")).unwrap_or_default();
        let product = self.edid().map(Edid::summary);
        let product = product.map(|it| format!("{} {:04X}", it.manufacturer, it.product_code));
        let marks = [
            self.connector().map(String::from),
            product.or_else(|| Some(self.panel()?.name.clone())),
            self.line().map(|line| format!("line {line}")),
        ];
        format!("{}{number} ({})", self.source, listed(marks.into_iter().flatten()))
    }

    /// Whether the two hold the same, wherever they were found.
    fn is_repeat_of(&self, other: &Self) -> bool {
        let [own, others] = [self, other]
            .map(|it| (it.dump().map(|dump| (dump.edid_bytes(), &dump.unread)), &it.panel));
        own == others
    }

    pub(crate) fn error(&self, problem: InputProblem) -> InputError {
        InputError::new(self.name(), problem)
    }
}
