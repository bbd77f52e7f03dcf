//! A board's settings, each given as text or as the name of a file that holds it.

pub(super) mod driver;
mod mode_file;
mod shown_modes;
mod stated_modes;

use std::ffi::OsStr;
use std::path::Path;

pub use stated_modes::{NotApplied, StatedModes};

pub(crate) use shown_modes::ShownModes;

use super::InputError;
use super::input::{is_readable, split_choice};
use crate::panel::{PowerTime, SettingError};
use crate::syntax::ModeFile;
use crate::system::{FileError, file};
use crate::timing::{self, Mode, Timing};

/// The modes of a MODE: its text, a file, `-`, a device tree's folder, or `FILE#NAME` for one of
/// several. A file gives all of its modes, the native one first. The list is never empty. A mode
/// whose notation states no clock has a clock of 0. To judge them, use [`StatedModes`].
///
/// ```
/// use panelscope::{document, timing};
///
/// assert_eq!(document::modes("vic:16".as_ref())?, [timing::vic(16).unwrap()]);
/// assert_eq!(document::modes("examples/board.dts".as_ref())?[0].h.active, 1366);
/// # Ok::<(), document::InputError>(())
/// ```
pub fn modes(argument: &OsStr) -> Result<Vec<Mode>, InputError> {
    Ok(timings(argument)?.iter().map(|timing| timing.mode).collect())
}

/// Like [`modes`], with all else that is stated about each.
pub(crate) fn timings(argument: &OsStr) -> Result<Vec<Timing>, InputError> {
    let (file, name) = mode_file(argument)?;
    file.timings(name.as_deref()).map_err(|problem| InputError::new(mode_source(argument), problem))
}

/// The text or the file of a MODE, and the NAME of `FILE#NAME`.
pub(crate) fn mode_file(argument: &OsStr) -> Result<(ModeFile, Option<String>), InputError> {
    mode_file_with(argument, &|_| None)
}

/// The same, where `elsewhere` finds an included file that is not beside the one that names it.
pub(crate) fn mode_file_with(
    argument: &OsStr,
    elsewhere: mode_file::Elsewhere,
) -> Result<(ModeFile, Option<String>), InputError> {
    let (text, whole) = (argument.to_string_lossy(), Path::new(argument));
    let mistake = match timing::typed(&text) {
        Ok(file) => return Ok((file, None)),
        Err(mistake) => mistake,
    };
    match split_choice(whole) {
        _ if is_readable(whole) => Ok((mode_file::open(whole, elsewhere)?, None)),
        Some((path, name)) if is_readable(path) => {
            Ok((mode_file::open(path, elsewhere)?, Some(name.into())))
        }
        _ if looks_like_path(&text) => Err(InputError::new(text, FileError::NotFound)),
        _ => Err(InputError::new(text, mistake)),
    }
}

/// `board.dts` and `C:\boards` do, and `cvt:800x480@60.x` and `clock=50/2` do not.
fn looks_like_path(text: &str) -> bool {
    let has_extension = text.split('.').skip(1).any(|end| end.starts_with(char::is_alphabetic));
    !text.contains(['\n', '='])
        && (text.contains(['/', '\\']) || (has_extension && !text.contains(':')))
}

/// What messages call a MODE: its file, or `MODE` if it is text.
pub(crate) fn mode_source(argument: &OsStr) -> String {
    let whole = Path::new(argument);
    let file = split_choice(whole).map_or(whole, |(file, _)| file);
    if is_readable(file) { file.display().to_string() } else { "MODE".into() }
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
            SettingError::PowerTime { line, .. }
            | SettingError::PowerRow { line, .. }
            | SettingError::RepeatedStep { line, .. } => Some(line),
            _ => None,
        };
        InputError { line, ..InputError::new(&text, mistake) }
    })
}
