//! What people type in the place of a command.

use std::ffi::{OsStr, OsString};

use anyhow::{Result, bail};

use crate::document::file_of;

/// Other tools' words, and the command line that does the same here. They are not aliases, so that
/// each job has one name in scripts and in the manual.
const INSTEAD: [(&str, &str); 7] = [
    ("checksum", "verify-checksum FILE"),
    ("compare", "diff OLD NEW"),
    ("edit", "encode FILE --set PATH=VALUE -o NEW"),
    ("fix", "verify-checksum FILE --fix -o NEW"),
    ("import", "panel import DATASHEET"),
    ("info", "decode FILE"),
    ("repair", "verify-checksum FILE --fix -o NEW"),
];

/// The arguments, with `decode` put before an input that stands first.
pub(super) fn understood(
    mut arguments: Vec<OsString>,
    is_command: impl Fn(&OsStr) -> bool,
) -> Result<Vec<OsString>> {
    let Some(first) = arguments.get(1).filter(|first| !is_command(first)) else {
        return Ok(arguments);
    };
    let word = first.to_string_lossy();
    if let Some((_, command)) = INSTEAD.iter().find(|(other, _)| *other == word) {
        bail!("there is no command {word}; use `panelscope {command}`");
    }
    // A bare word that names no file is more likely a mistyped command, which clap corrects.
    let is_input = word.contains(['.', '/', '\\', ':']) || file_of(first.as_ref()).exists();
    if word == "-" || is_input && !word.starts_with('-') {
        arguments.insert(1, "decode".into());
    }
    Ok(arguments)
}
