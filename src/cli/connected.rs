//! The displays that Linux lists under /sys/class/drm.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::file::{self, Reader};
use crate::dump::without_card;

/// Where Linux keeps a folder for each connector.
pub(super) const DRM_FOLDER: &str = "/sys/class/drm";

/// The EDID file of each connector in `folder` that has a display, in sorted order.
pub(super) fn files(folder: &Path) -> Result<Vec<PathBuf>> {
    let list = || -> std::io::Result<Vec<_>> {
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path().join("edid"))).collect()
    };
    let mut files = list().with_context(|| {
        format!("name a dump, since the displays in {} cannot be listed", folder.display())
    })?;
    files.retain(|edid| connector(edid).is_some() && has_display(edid));
    ensure!(
        !files.is_empty(),
        "no connector in {} has a display with an EDID; name a dump, or pipe one in",
        folder.display()
    );
    files.sort();
    Ok(files)
}

/// `eDP-1`, if `file` is `card0-eDP-1/edid`.
pub(super) fn connector(file: &Path) -> Option<&str> {
    let folder = file.parent().filter(|_| file.ends_with("edid"))?.file_name()?.to_str()?;
    Some(without_card(folder)).filter(|name| *name != folder)
}

/// The size of these files is always given as zero, so only reading tells. One that cannot be read
/// counts, so that it is reported.
fn has_display(edid: &Path) -> bool {
    let is_empty = || Reader::open(edid).and_then(|mut reader| Ok(reader.peek()?.is_empty()));
    // Some drivers keep the EDID of the last display.
    let status = file::read_text(&edid.with_file_name("status")).unwrap_or_default();
    edid.exists() && status.trim() != "disconnected" && !is_empty().unwrap_or(false)
}
