//! Opening a file of timings: text with the files that it includes, a compiled tree, or a folder.

use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::document::error::{InputError, InputProblem};
use crate::syntax::{
    DTB_MAGIC, MAX_PROPERTY_BYTES, ModeFile, Position, Tree, add_compiled_property, read_dtb,
};
use crate::system::FileError;
use crate::system::file::{self, STANDARD_INPUT};
use crate::text::decode_text;
use crate::timing::ModeFileError;

/// A board's tree has a few thousand nodes and properties. A larger folder is something else.
const MAX_FOLDER_ENTRIES: usize = 200_000;

/// Gives the path of an included file from its name.
pub(super) type Elsewhere<'a> = &'a dyn Fn(&str) -> Option<PathBuf>;

pub(super) fn open(path: &Path, elsewhere: Elsewhere) -> Result<ModeFile, InputError> {
    let file = if path.is_dir() { of_folder(path) } else { of_file(path, elsewhere) };
    file.map_err(|problem| InputError::new(path.display(), problem))
}

fn of_file(path: &Path, elsewhere: Elsewhere) -> Result<ModeFile, InputProblem> {
    of_content(path, &file::read(path)?, elsewhere)
}

pub(super) fn of_content(
    path: &Path,
    content: &[u8],
    elsewhere: Elsewhere,
) -> Result<ModeFile, InputProblem> {
    if content.starts_with(&DTB_MAGIC) {
        return Ok(ModeFile::of_tree(read_dtb(content).ok_or(ModeFileError::Compiled)?));
    }
    let beside = |including: Option<&str>, name: &str| {
        included(path, including.map_or(path, Path::new), name, elsewhere)
    };
    Ok(ModeFile::of_text(&decode_text(content), &beside).map_err(ModeFileError::from)?)
}

/// The path and the text of the file that `including` calls `name`. `first` is the file that was named.
fn included(
    first: &Path,
    including: &Path,
    name: &str,
    elsewhere: Elsewhere,
) -> Option<(String, String)> {
    if Path::new(name).has_root() || including == Path::new(STANDARD_INPUT) {
        return None;
    }
    let steps = Some(including.with_file_name(name))
        .filter(|it| it.exists())
        .or_else(|| elsewhere(name))?;
    let path: PathBuf = steps.components().filter(|it| *it != Component::CurDir).collect();
    // A pipe or a device might never end, and the first file is open already.
    if !path.is_file() || is_same_file(&path, first) {
        return None;
    }
    Some((path.display().to_string(), file::read_text(&path).ok()?))
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    matches!([one, other].map(fs::canonicalize), [Ok(one), Ok(other)] if one == other)
}

/// A tree as Linux shows it in /proc/device-tree: a folder a node, and a file a property.
fn of_folder(root: &Path) -> Result<ModeFile, InputProblem> {
    let mut tree = Tree::new(Position::default());
    let mut parents = vec![Tree::ROOT];
    let entries = walkdir::WalkDir::new(root).min_depth(1).sort_by_file_name();
    for (count, entry) in entries.into_iter().enumerate() {
        if count > MAX_FOLDER_ENTRIES {
            let mistake = Position::default().mistake("the folder is too large for a device tree");
            return Err(ModeFileError::from(mistake).into());
        }
        let entry = entry.map_err(|error| FileError::Read(error.into()))?;
        parents.truncate(entry.depth());
        let (parent, name) = (parents[parents.len() - 1], entry.file_name().to_string_lossy());
        if entry.file_type().is_dir() {
            parents.push(tree.add_node(parent, &name, Position::default()));
        } else if entry
            .metadata()
            .is_ok_and(|it| it.is_file() && it.len() <= MAX_PROPERTY_BYTES as u64)
        {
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
