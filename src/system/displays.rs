//! The displays that Linux lists under /sys/class/drm.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::file::{self, Stream};
use crate::dump::without_card;

/// Where Linux keeps a folder for each connector.
pub const DRM_FOLDER: &str = "/sys/class/drm";

/// Kinds of connector that have no lines to read an EDID over.
const WITHOUT_DDC: [&str; 7] = ["DSI", "DPI", "SPI", "Composite", "SVIDEO", "TV", "Writeback"];

/// Why no connected display was found.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum DisplaysError {
    #[error("name a dump, since the displays in it cannot be listed: {0}")]
    Unlisted(io::Error),
    #[error("no connector in it has a display with an EDID; name a dump, or pipe one in")]
    NoDisplay,
    #[error(
        "{connector} is connected and has no EDID, as when Linux rejects a damaged one; read the display itself with `panelscope decode i2c:{connector}`"
    )]
    #[non_exhaustive]
    WithoutEdid { connector: String },
}

/// The EDID file of each connector in `folder` that has a display, in sorted order.
pub(crate) fn files(folder: &Path) -> Result<Vec<PathBuf>, DisplaysError> {
    let all = edid_files(folder).map_err(DisplaysError::Unlisted)?;
    let files: Vec<_> = all.iter().filter(|edid| has_display(edid)).cloned().collect();
    if files.is_empty() {
        let hidden = all.iter().find_map(|edid| without_edid(edid));
        return Err(hidden.unwrap_or(DisplaysError::NoDisplay));
    }
    Ok(files)
}

/// The displays that [`files`] passes over for having no EDID, when it finds others.
pub(crate) fn passed_over(folder: &Path) -> Vec<DisplaysError> {
    let all = files(folder).ok().and_then(|_| edid_files(folder).ok());
    all.iter().flatten().filter_map(|edid| without_edid(edid)).collect()
}

/// What to say if `file` is the empty EDID of a connector that has a display.
pub(crate) fn without_edid(file: &Path) -> Option<DisplaysError> {
    let has_ddc = |name: &&str| !WITHOUT_DDC.iter().any(|kind| name.starts_with(kind));
    let connector = connector(file).filter(has_ddc)?.into();
    (status(file) == "connected" && is_empty(file))
        .then_some(DisplaysError::WithoutEdid { connector })
}

/// `eDP-1`, if `file` is `card0-eDP-1/edid`.
pub(crate) fn connector(file: &Path) -> Option<&str> {
    let folder = file.parent().filter(|_| file.ends_with("edid"))?.file_name()?.to_str()?;
    Some(without_card(folder)).filter(|name| *name != folder)
}

fn edid_files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let files = fs::read_dir(folder)?.map(|entry| Ok(entry?.path().join("edid")));
    let mut files = files.collect::<io::Result<Vec<_>>>()?;
    files.retain(|edid| connector(edid).is_some() && edid.exists());
    files.sort();
    Ok(files)
}

/// Some drivers keep the EDID of the last display.
fn has_display(edid: &Path) -> bool {
    status(edid) != "disconnected" && !is_empty(edid)
}

fn status(edid: &Path) -> String {
    file::read_text(&edid.with_file_name("status")).unwrap_or_default().trim().into()
}

/// The size of these files is always given as zero, so only reading tells. One that cannot be read
/// is not empty, so that it is reported.
fn is_empty(edid: &Path) -> bool {
    Stream::open(edid).and_then(|mut stream| Ok(stream.peek()?.is_empty())).unwrap_or(false)
}
