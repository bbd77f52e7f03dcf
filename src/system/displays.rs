//! The displays that Linux lists under /sys/class/drm.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::file::{self, Stream};
use crate::dump::without_card;

/// Where Linux keeps a folder for each connector.
pub const DRM_FOLDER: &str = "/sys/class/drm";

/// Why no connected display was found.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum DisplaysError {
    #[error("name a dump, since the displays in it cannot be listed: {0}")]
    Unlisted(io::Error),
    #[error("no connector in it has a display with an EDID; name a dump, or pipe one in")]
    NoDisplay,
}

/// The EDID file of each connector in `folder` that has a display, in sorted order.
pub(crate) fn files(folder: &Path) -> Result<Vec<PathBuf>, DisplaysError> {
    let list = || -> io::Result<Vec<_>> {
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path().join("edid"))).collect()
    };
    let mut files = list().map_err(DisplaysError::Unlisted)?;
    files.retain(|edid| connector(edid).is_some() && has_display(edid));
    if files.is_empty() {
        return Err(DisplaysError::NoDisplay);
    }
    files.sort();
    Ok(files)
}

/// `eDP-1`, if `file` is `card0-eDP-1/edid`.
pub(crate) fn connector(file: &Path) -> Option<&str> {
    let folder = file.parent().filter(|_| file.ends_with("edid"))?.file_name()?.to_str()?;
    Some(without_card(folder)).filter(|name| *name != folder)
}

/// The size of these files is always given as zero, so only reading tells. One that cannot be read
/// counts, so that it is reported.
fn has_display(edid: &Path) -> bool {
    let is_empty = || Stream::open(edid).and_then(|mut stream| Ok(stream.peek()?.is_empty()));
    // Some drivers keep the EDID of the last display.
    let status = file::read_text(&edid.with_file_name("status")).unwrap_or_default();
    edid.exists() && status.trim() != "disconnected" && !is_empty().unwrap_or(false)
}
