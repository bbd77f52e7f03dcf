//! Carrying out a plan: the backup, the bytes, and reading them back.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use serde::Serialize;

use super::plan::{Plan, WriteError, confirm};
use crate::edid::framing::{BLOCK_BYTES, HEADER};
use crate::system::i2c::{Ddc, Reading, read_byte, write_byte};

/// How a write ended.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Outcome {
    /// The backup file, unless there was nothing to write.
    pub backup: Option<String>,
    /// Why the write stopped early, if it did.
    pub stop: Option<Stop>,
    /// What the chip holds now, by reading it all back.
    pub holds: Holds,
    /// The bytes that are no longer as in the backup.
    pub changed: Vec<usize>,
    /// The bytes that are not as wanted, or could not be read back.
    pub wrong: Vec<usize>,
}

/// Why a write stopped early.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "cause", rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant documents its fields")]
pub enum Stop {
    /// The first byte kept its old value.
    WriteProtected,
    /// The byte at `offset` reads as `found` after `wanted` was written.
    #[non_exhaustive]
    ByteNotHeld { offset: usize, wanted: u8, found: u8 },
    /// The chip stopped answering at `offset`.
    #[non_exhaustive]
    NoAnswer { offset: usize },
    /// The chip has 128 bytes and shows them twice, so a second block would overwrite the first.
    ChipTooSmall,
}

/// What a chip holds after a write.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Holds {
    /// What was to be written.
    New,
    /// What it held before.
    Old,
    /// Some of each, or bytes of neither.
    Mixture,
    /// It could not all be read back.
    Unknown,
}

impl Outcome {
    /// Whether the chip holds what was to be written.
    pub fn passed(&self) -> bool {
        self.holds == Holds::New
    }
}

impl Plan {
    /// Saves what the chip holds as the new file `backup`, writes the bytes that differ, and reads
    /// everything back. `progress` is told how many are done. After an error the chip is untouched.
    pub fn write(
        &self,
        ddc: &mut dyn Ddc,
        backup: &Path,
        progress: &mut dyn FnMut(usize),
    ) -> Result<Outcome, WriteError> {
        // The plan may be old, and the panel another by now.
        confirm(ddc, &Vec::from_iter(self.held.iter().copied().map(Some)))?;
        let mut offsets = self.offsets().to_vec();
        if offsets.is_empty() {
            return Ok(self.read_back(ddc));
        }
        let file = backup.display().to_string();
        if let Err(cause) = save(backup, &self.held) {
            return Err(match cause.kind() {
                ErrorKind::AlreadyExists => WriteError::BackupExists { file },
                _ => WriteError::BackupFailed { file, cause },
            });
        }
        // A header is the first to come and the last to go, so that after an interruption the
        // chip is still known for a display's.
        if !self.wanted.starts_with(&HEADER) {
            offsets.reverse();
        }
        let stop = offsets.into_iter().enumerate().find_map(|(done, offset)| {
            progress(done);
            self.store(ddc, offset, done == 0).err()
        });
        Ok(Outcome { backup: Some(file), stop, ..self.read_back(ddc) })
    }

    fn store(&self, ddc: &mut dyn Ddc, offset: usize, is_first: bool) -> Result<(), Stop> {
        let (old, wanted, silence) =
            (self.held[offset], self.wanted[offset], Stop::NoAnswer { offset });
        match write_byte(ddc, offset as u8, wanted).ok_or(silence)? {
            found if found == wanted => {}
            found if found == old && is_first => return Err(Stop::WriteProtected),
            found => return Err(Stop::ByteNotHeld { offset, wanted, found }),
        }
        // Only a write tells a chip of 128 bytes from a larger one with two equal halves.
        let twin = (offset ^ BLOCK_BYTES) as u8;
        if is_first && self.may_not_fit() && read_byte(ddc, twin).ok_or(silence)? == wanted {
            write_byte(ddc, offset as u8, old);
            return Err(Stop::ChipTooSmall);
        }
        Ok(())
    }

    /// Whether the chip may have only 128 bytes, shown twice, while the new content needs 256.
    fn may_not_fit(&self) -> bool {
        repeats(&self.held) && !repeats(&self.wanted)
    }

    fn read_back(&self, ddc: &mut dyn Ddc) -> Outcome {
        let cells = Reading::of_first_segment(ddc).map(|it| it.cells).unwrap_or_default();
        let found = |at: usize| cells.get(at).copied().flatten();
        // The rest of the chip counts too, since a garbled address may send a byte there. A chip of
        // 128 bytes shows the new ones there as well.
        let is_mirror = |at: usize| {
            at >= self.wanted.len() && repeats(&self.held) && found(at) == found(at % BLOCK_BYTES)
        };
        let offsets = || (0..self.held.len()).filter(|at| !is_mirror(*at));
        let due = |at: usize| *self.wanted.get(at).unwrap_or(&self.held[at]);
        let wrong: Vec<_> = offsets().filter(|at| found(*at) != Some(due(*at))).collect();
        let changed: Vec<_> =
            offsets().filter(|at| found(*at).is_some_and(|it| it != self.held[*at])).collect();
        let holds = if wrong.is_empty() {
            Holds::New
        } else if offsets().any(|at| found(at).is_none()) {
            Holds::Unknown
        } else if changed.is_empty() {
            Holds::Old
        } else {
            Holds::Mixture
        };
        Outcome { backup: None, stop: None, holds, changed, wrong }
    }
}

/// Whether the last block is the same as the first.
fn repeats(bytes: &[u8]) -> bool {
    bytes.ends_with(&bytes[..BLOCK_BYTES])
}

/// Makes a new file that will outlast a loss of power, or leaves none.
fn save(path: &Path, content: &[u8]) -> io::Result<()> {
    let mut file = File::create_new(path)?;
    let mut fill = || {
        file.write_all(content)?;
        file.sync_all()?;
        // The name is part of the folder, which only Unix lets a program flush.
        match fs::canonicalize(path)?.parent().filter(|_| cfg!(unix)) {
            Some(folder) => File::open(folder)?.sync_all(),
            None => Ok(()),
        }
    };
    fill().inspect_err(|_| drop(fs::remove_file(path)))
}
