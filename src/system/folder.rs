//! The files under a folder.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::FileError;

/// What Windows puts in a folder and hides by an attribute, which a copy loses.
const HIDDEN_BY_WINDOWS: [&str; 2] = ["desktop.ini", "Thumbs.db"];

/// Whether a file or folder of this name is hidden.
pub(super) fn is_hidden(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".") && name != ".."
        || HIDDEN_BY_WINDOWS.iter().any(|hidden| name.eq_ignore_ascii_case(hidden))
}

/// First what cannot be walked, each with its path, and then every file, both in sorted order.
/// What is hidden is left out, unless it is `folder` itself.
pub(crate) fn files(
    folder: PathBuf,
) -> impl Iterator<Item = Result<PathBuf, (PathBuf, FileError)>> {
    // Only the names are kept for sorting, which is a quarter of what whole entries take.
    let (mut names, mut troubles) = (Vec::<Box<OsStr>>::new(), Vec::new());
    let entries = WalkDir::new(&folder).follow_links(true).into_iter();
    for entry in entries.filter_entry(|it| it.depth() == 0 || !is_hidden(it.file_name())) {
        match entry {
            Ok(entry) if entry.file_type().is_file() => {
                let (path, is_in_top) = (entry.path(), entry.depth() == 1);
                let below = || path.strip_prefix(&folder).unwrap_or(path).as_os_str();
                names.push(if is_in_top { entry.file_name() } else { below() }.into());
            }
            Ok(entry) if entry.file_type().is_dir() => {}
            // Opening a pipe would wait for ever, and leaving it out could pass a lot with a gap.
            Ok(entry) => troubles.push((entry.into_path(), FileError::NotRegular)),
            // An editor's lock is a hidden link that leads nowhere.
            Err(error)
                if error.depth() > 0
                    && error.path().and_then(Path::file_name).is_some_and(is_hidden) => {}
            Err(error) => {
                let path = error.path().unwrap_or(&folder).to_owned();
                troubles.push((
                    path,
                    error.into_io_error().map_or(FileError::LinkLoop, FileError::Open),
                ));
            }
        }
    }
    names.sort_unstable();
    troubles.sort_by(|a, b| a.0.cmp(&b.0));
    troubles.into_iter().map(Err).chain(names.into_iter().map(move |name| Ok(folder.join(&*name))))
}
