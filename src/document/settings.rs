//! A board's settings, each given as text or as the name of a file that holds it.

use std::ffi::OsStr;
use std::path::Path;

use super::input::{is_readable, split_choice};
use super::{InputError, InputProblem};
use crate::panel::{PowerTime, SettingError};
use crate::system::{FileError, file};
use crate::timing::{self, Mode};

/// The modes of a MODE: its text, a file, `-`, or `FILE#NAME` for one of several. A file gives all
/// of its modes, the native one first. The list is never empty.
///
/// ```
/// use panelscope::{document, timing};
///
/// assert_eq!(document::modes("vic:16".as_ref())?, [timing::vic(16).unwrap()]);
/// assert_eq!(document::modes("examples/board.dts".as_ref())?[0].h.active, 1366);
/// # Ok::<(), document::InputError>(())
/// ```
pub fn modes(argument: &OsStr) -> Result<Vec<Mode>, InputError> {
    let (text, whole) = (argument.to_string_lossy(), Path::new(argument));
    let mistake = match text.parse::<Mode>() {
        Ok(mode) => return Ok(vec![mode]),
        Err(mistake) => mistake,
    };
    let (path, name) = match split_choice(whole) {
        _ if is_readable(whole) => (whole, None),
        Some((path, name)) if is_readable(path) => (path, Some(name)),
        _ if text.contains(['/', '\\']) || text.contains(".dts") => {
            return Err(InputError::new(text, FileError::NotFound));
        }
        _ => return Err(InputError::new(text, mistake)),
    };
    let read = || Ok(timing::modes_in(&file::read(path)?, name)?);
    read().map_err(|problem: InputProblem| InputError::new(path.display(), problem))
}

/// The times in text such as `T12=500ms`, or in the file of that name.
pub fn power_times(argument: &OsStr) -> Result<Vec<PowerTime>, InputError> {
    let (text, path) = (argument.to_string_lossy(), Path::new(argument));
    if text.contains(['=', ':']) && !path.exists() {
        return PowerTime::read_all(&text).map_err(|mistake| InputError::new(&text, mistake));
    }
    let content = file::read_text(path).map_err(|error| InputError::new(&text, error))?;
    PowerTime::read_all(&content).map_err(|mistake| {
        let line = match mistake {
            SettingError::PowerTime { line, .. } => Some(line),
            _ => None,
        };
        InputError { line, ..InputError::new(&text, mistake) }
    })
}
