//! What `mode` reads: a MODE, or an INPUT whose EDID lists modes.

use std::ffi::OsStr;
use std::path::Path;
use std::slice;

use super::{mode_file, mode_source};
use crate::document::input::{single_among, split_choice};
use crate::document::{self, Document, InputError, InputProblem};
use crate::dump::FindError;
use crate::edid::build::chosen;
use crate::edid::{ListedMode, ModeChoice};
use crate::syntax::ModeFile;
use crate::system::file::{self, STANDARD_INPUT};
use crate::timing::ModeFileError;

pub(crate) enum ShownModes {
    /// A notation, and the NAME of `FILE#NAME`.
    Written(ModeFile, Option<String>),
    /// An EDID, and the WHICH of `FILE#WHICH`.
    Listed(Document, Option<ModeChoice>),
}

impl ShownModes {
    /// A file that has both, as the output of `xrandr --verbose` does, is read as a notation.
    pub fn open(argument: &OsStr) -> Result<Self, InputError> {
        let whole = Path::new(argument);
        let (path, name) = split_choice(whole).map_or((whole, None), |(file, it)| (file, Some(it)));
        let error = |problem: InputProblem| InputError::new(path.display(), problem);
        // A pipe can be read only once.
        let is_piped = path == Path::new(STANDARD_INPUT);
        let piped =
            is_piped.then(|| file::read(path)).transpose().map_err(|it| error(it.into()))?;
        let written = match &piped {
            Some(content) => mode_file::of_content(path, content, &|_| None)
                .map(|it| (it, name.map(Into::into)))
                .map_err(error),
            None => super::mode_file(argument),
        };
        let written = written.and_then(|(file, name)| match file.entries(None) {
            Err(none @ (ModeFileError::NoMode | ModeFileError::OnlyDropped { .. })) => {
                Err(InputError::new(mode_source(argument), none))
            }
            _ => Ok(Self::Written(file, name)),
        });
        written.or_else(|refusal| {
            let choice = name.and_then(|name| name.parse::<ModeChoice>().ok());
            let is_named =
                ["panel:", "i2c:"].iter().any(|it| path.to_string_lossy().starts_with(it));
            let found = match piped {
                Some(content) => single_among(path, document::parse(STANDARD_INPUT, content)),
                None if !path.is_file() && !is_named => return Err(refusal),
                None => document::single(if choice.is_some() { path } else { whole }),
            };
            match found {
                Ok(document) if document.edid().is_some() => Ok(Self::Listed(document, choice)),
                Err(other) if is_named || holds_edids(&other.problem) => Err(other),
                _ => Err(refusal),
            }
        })
    }
}

fn holds_edids(problem: &InputProblem) -> bool {
    matches!(
        problem,
        InputProblem::Several { .. }
            | InputProblem::NoSuchChoice { .. }
            | InputProblem::Dump(FindError::ChecksumComplaint)
    )
}

impl Document {
    /// The modes of the EDID, or those that `choice` means; at least one. An EDID with bytes that
    /// were not read has none that can be trusted.
    pub(crate) fn chosen_modes(
        &self,
        choice: Option<&ModeChoice>,
    ) -> Result<Vec<ListedMode>, InputError> {
        let (dump, edid) = self.require_edid()?;
        if !dump.unread.is_empty() {
            return Err(self.error(InputProblem::Unread { offsets: dump.unread.clone() }));
        }
        let modes = edid.modes();
        match choice {
            Some(choice) => match chosen(
                choice,
                &ModeChoice::with_other_clocks(slice::from_ref(choice), &modes),
            ) {
                Ok(found) => Ok(found.into_iter().cloned().collect()),
                Err(none) => Err(self.error(none.into())),
            },
            None if modes.is_empty() => Err(self.error(InputProblem::NoListedMode)),
            None => Ok(modes),
        }
    }
}
