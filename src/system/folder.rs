//! The files under a folder.

use std::ffi::OsStr;
use std::path::PathBuf;

use walkdir::WalkDir;

use super::FileError;

/// First what cannot be walked, each with its path, and then every file, both in sorted order.
pub(crate) fn files(
    folder: PathBuf,
) -> impl Iterator<Item = Result<PathBuf, (PathBuf, FileError)>> {
    // Only the names are kept for sorting, which is a quarter of what whole entries take.
    let (mut names, mut troubles) = (Vec::<Box<OsStr>>::new(), Vec::new());
    for entry in WalkDir::new(&folder).follow_links(true) {
        match entry {
            Ok(entry) if entry.file_type().is_file() => {
                let (path, is_in_top) = (entry.path(), entry.depth() == 1);
                let below = || path.strip_prefix(&folder).unwrap_or(path).as_os_str();
                names.push(if is_in_top { entry.file_name() } else { below() }.into());
            }
            Ok(entry) if entry.file_type().is_dir() => {}
            // Opening a pipe would wait for ever, and leaving it out could pass a lot with a gap.
            Ok(entry) => troubles.push((entry.into_path(), FileError::NotRegular)),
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
