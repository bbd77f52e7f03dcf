//! Why an input could not be used.

use std::fmt;

use super::description::DescriptionError;
use crate::dump::FindError;
use crate::edid::{EditError, LengthError};
use crate::panel::{ImportError, PanelError, SettingError};
use crate::system::i2c::I2cError;
use crate::system::{DisplaysError, FileError, PdfError};
use crate::text::{listed, offset_runs};
use crate::timing::{ModeError, ModeFileError};

/// An input that could not be used. It prints as the input, the place and the cause.
#[derive(Debug)]
#[non_exhaustive]
pub struct InputError {
    /// The input as it was given.
    pub input: String,
    /// The line, where the problem does not name it itself.
    pub line: Option<usize>,
    /// The cause.
    pub problem: Box<InputProblem>,
}

impl InputError {
    pub(crate) fn new(input: impl fmt::Display, problem: impl Into<InputProblem>) -> Self {
        Self { input: input.to_string(), line: None, problem: Box::new(problem.into()) }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A mistyped mode quotes itself.
        if !matches!(*self.problem, InputProblem::Mode(_)) {
            write!(f, "{}: ", self.input)?;
        }
        self.line.iter().try_for_each(|line| write!(f, "line {line}: "))?;
        self.problem.fmt(f)
    }
}

impl std::error::Error for InputError {}

/// The cause of an [`InputError`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum InputProblem {
    #[error("standard input is empty")]
    EmptyPipe,
    #[error("found no file to read; check the folder")]
    EmptyFolder,
    #[error("this unit has no EDID that can be read; read it again")]
    UnitWithoutEdid,
    #[error("no such file; for the built-in panel write panel:{name}")]
    #[non_exhaustive]
    BarePanelName { name: String },
    #[error("{0}, and no file is; `panelscope panel list` shows the names")]
    UnknownPanel(PanelError),
    #[error("it holds several EDIDs; choose {}", listed(choices))]
    #[non_exhaustive]
    Several { choices: Vec<String> },
    #[error("it has no EDID {wanted}; choose {}", listed(choices))]
    #[non_exhaustive]
    NoSuchChoice { wanted: String, choices: Vec<String> },
    #[error("the datasheet of {name} has no EDID")]
    #[non_exhaustive]
    PanelWithoutEdid { name: String },
    #[error(
        "the datasheet has no EDID that can be read; `panelscope panel import` reads its other tables"
    )]
    DatasheetWithoutEdid,
    #[error("the EDID lists no mode")]
    NoListedMode,
    #[error("it is not a display panel's datasheet; give that of the panel or the module itself")]
    NotAPanel,
    #[error(
        "neither an EDID nor a timing was read from the datasheet, so there is nothing to check"
    )]
    NothingToCheck,
    #[error("{name} gives no limit to check the EDID against")]
    #[non_exhaustive]
    PanelWithoutLimits { name: String },
    #[error("it is no panel file, and no datasheet that can be read")]
    NoPanel,
    #[error(
        "it is an EDID, which holds no pins or ratings; give the panel's datasheet or panel file"
    )]
    EdidForPanel,
    #[error(
        "bytes {} could not be read, and are never guessed; `verify-checksum` says how to get them",
        offset_runs(offsets)
    )]
    #[non_exhaustive]
    Unread { offsets: Vec<usize> },
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Displays(#[from] DisplaysError),
    #[error(transparent)]
    Pdf(#[from] PdfError),
    #[error(transparent)]
    Dump(#[from] FindError),
    #[error(transparent)]
    Length(#[from] LengthError),
    #[error(transparent)]
    Description(#[from] DescriptionError),
    #[error(transparent)]
    PanelFile(#[from] PanelError),
    #[error(transparent)]
    Datasheet(#[from] ImportError),
    #[error(transparent)]
    Edit(#[from] EditError),
    #[error(transparent)]
    Mode(#[from] ModeError),
    #[error(transparent)]
    ModeFile(#[from] ModeFileError),
    #[error(transparent)]
    Setting(#[from] SettingError),
    #[error(transparent)]
    I2c(#[from] I2cError),
}
