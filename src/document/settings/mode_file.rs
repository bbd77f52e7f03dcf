//! Opening a file of timings: text with the files that it includes, a compiled tree, or a folder.

use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::document::error::{InputError, InputProblem};
use crate::system::FileError;
use crate::system::file::{self, STANDARD_INPUT};
use crate::text::decode_text;
use crate::timing::syntax::{DTB_MAGIC, add_compiled_property, read_dtb};
use crate::timing::{ModeFile, ModeFileError, Place, Tree};

/// A board's tree has a few thousand nodes and properties. A larger folder is something else.
const MAX_FOLDER_ENTRIES: usize = 200_000;

/// No property that is of use here is longer.
const MAX_PROPERTY_BYTES: u64 = 4096;

pub(super) fn open(path: &Path) -> Result<ModeFile, InputError> {
    let file = if path.is_dir() { of_folder(path) } else { of_file(path) };
    file.map_err(|problem| InputError::new(path.display(), problem))
}

fn of_file(path: &Path) -> Result<ModeFile, InputProblem> {
    let content = file::read(path)?;
    if content.starts_with(&DTB_MAGIC) {
        return Ok(ModeFile::of_tree(read_dtb(&content).ok_or(ModeFileError::Compiled)?));
    }
    let beside = |including: Option<&str>, name: &str| {
        let including = including.map_or(path, Path::new);
        let is_relative = !Path::new(name).has_root() && including != Path::new(STANDARD_INPUT);
        let steps = including.with_file_name(name);
        let included: PathBuf = steps.components().filter(|it| *it != Component::CurDir).collect();
        // The first file is open already, and a pipe or a device might never end.
        let is_wanted = is_relative && included.is_file() && !included.ends_with(path);
        let text = is_wanted.then(|| file::read_text(&included).ok())??;
        Some((included.display().to_string(), text))
    };
    Ok(ModeFile::of_text(&decode_text(&content), &beside).map_err(ModeFileError::from)?)
}

/// A tree as Linux shows it in /proc/device-tree: a folder a node, and a file a property.
fn of_folder(root: &Path) -> Result<ModeFile, InputProblem> {
    let mut tree = Tree::new(Place::default());
    let mut parents = vec![Tree::ROOT];
    let entries = walkdir::WalkDir::new(root).min_depth(1).sort_by_file_name();
    for (count, entry) in entries.into_iter().enumerate() {
        if count > MAX_FOLDER_ENTRIES {
            return Err(ModeFileError::from(
                Place::default().mistake("the folder is too large for a device tree"),
            )
            .into());
        }
        let entry = entry.map_err(|error| FileError::Read(error.into()))?;
        parents.truncate(entry.depth());
        let (parent, name) = (parents[parents.len() - 1], entry.file_name().to_string_lossy());
        if entry.file_type().is_dir() {
            parents.push(tree.add_node(parent, &name, Place::default()));
        } else if entry.metadata().is_ok_and(|it| it.is_file() && it.len() <= MAX_PROPERTY_BYTES) {
            // Only root may read the properties whose names start with `security-`.
            let bytes = match fs::read(entry.path()) {
                Err(_) if name.starts_with("security-") => continue,
                bytes => bytes.map_err(FileError::Read)?,
            };
            add_compiled_property(&mut tree, parent, &name, &bytes);
        }
    }
    Ok(ModeFile::of_tree(tree))
}
