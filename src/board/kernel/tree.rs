//! A Linux source tree: where its includes are, and which file drives each panel.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::Driver;
use crate::document::InputError;
use crate::syntax::Mistake;
use crate::syntax::lexer::words;
use crate::system::{FileError, file};

pub(super) const PANEL_DRIVERS: &str = "drivers/gpu/drm/panel";
/// Where Linux's own build looks for `<dt-bindings/...>` and `<arm/...>`.
const INCLUDE_FOLDERS: [&str; 2] = ["scripts/dtc/include-prefixes", "include"];

/// A Linux source tree, for [`Board::open_in`](crate::board::Board::open_in). Only its panel
/// drivers need be there.
#[derive(Debug, Clone)]
pub struct Kernel {
    root: PathBuf,
    drivers: HashMap<String, PathBuf>,
    /// Each `arch/*/boot/dts`, and the vendors' folders in it.
    board_folders: Vec<PathBuf>,
}

impl Kernel {
    /// Lists the `compatible` strings of the panel drivers under `root`.
    pub fn open(root: &Path) -> Result<Self, InputError> {
        let (folder, mut drivers) = (root.join(PANEL_DRIVERS), HashMap::new());
        if !folder.is_dir() {
            return Err(InputError::new(folder.display(), FileError::NotFound));
        }
        for entry in WalkDir::new(&folder).sort_by_file_name() {
            let unreadable = |error| InputError::new(folder.display(), error);
            let path = entry.map_err(|it| unreadable(FileError::Read(it.into())))?.into_path();
            if path.extension().is_some_and(|it| it == "c") && path.is_file() {
                let text =
                    file::read_text(&path).map_err(|it| InputError::new(path.display(), it))?;
                for compatible in compatibles(&text) {
                    drivers.entry(compatible.into()).or_insert_with(|| path.clone());
                }
            }
        }
        let architectures = fs::read_dir(root.join("arch")).into_iter().flatten().flatten();
        let entries =
            architectures.flat_map(|it| WalkDir::new(it.path().join("boot/dts"))).flatten();
        let board_folders = entries.filter(|it| it.file_type().is_dir()).map(|it| it.into_path());
        Ok(Self { root: root.into(), drivers, board_folders: board_folders.collect() })
    }

    pub(super) fn knows(&self, compatible: &str) -> bool {
        self.drivers.contains_key(compatible)
    }

    pub(super) fn driver_of(&self, compatible: &str) -> Result<Driver, Mistake> {
        let path = self.drivers.get(compatible);
        Driver::open(path.ok_or_else(|| format!("no panel driver has {compatible}"))?)
    }

    /// The file that is included as `name`. A board that is kept outside the tree also finds its
    /// chip's file, if only one vendor's folder has that name.
    pub(super) fn include(&self, name: &str) -> Option<PathBuf> {
        let mut usual = INCLUDE_FOLDERS.iter().map(|folder| self.root.join(folder).join(name));
        let mut others =
            self.board_folders.iter().map(|it| it.join(name)).filter(|it| it.is_file());
        usual.find(|it| it.is_file()).or_else(|| others.next().filter(|_| others.next().is_none()))
    }
}

/// The string of each `.compatible = "..."`. Only the driver that is needed is read in earnest.
fn compatibles(text: &str) -> impl Iterator<Item = &str> {
    text.split(".compatible").skip(1).filter_map(|rest| {
        let mut words = words(rest);
        words.next().filter(|word| *word == "=")?;
        words.next()?.strip_prefix('"')?.strip_suffix('"')
    })
}
