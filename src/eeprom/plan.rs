//! Whether a chip may be written, and what that would change.

use std::io;
use std::ops::Range;

use serde::Serialize;

use crate::check::{self, Finding};
use crate::diff::{self, Difference};
use crate::dump::{Dump, is_base_block};
use crate::edid::Edid;
use crate::edid::framing::{BLOCK_BYTES, HEADER, declared_length};
use crate::system::i2c::{Ddc, I2cError, Reading, SEGMENT_BYTES};
use crate::text::{listed, offset_runs, spaced_hex};

/// What an EEPROM holds before it is first written.
const BLANKS: [u8; 2] = [0xFF, 0x00];

/// The manufacturer and the product code.
const PRODUCT: Range<usize> = 8..12;

/// Two blocks that share fewer bytes than this may do so by chance.
const MIN_SHARED_BYTES: usize = 16;

/// Why nothing was written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum WriteError {
    #[error(
        "the EDID to write is damaged ({}); `panelscope verify-checksum` says how",
        listed(rules)
    )]
    #[non_exhaustive]
    Damaged { rules: Vec<&'static str> },
    #[error("the EDID has {bytes} bytes, and only the first {reach} of this chip can be written")]
    #[non_exhaustive]
    TooLong { bytes: usize, reach: usize },
    #[error(
        "the file is no backup of this chip, which is {bytes} bytes of binary, blank or like an EDID"
    )]
    #[non_exhaustive]
    NoBackup { bytes: usize },
    #[error(
        "the chip is neither blank nor like an EDID (it starts {}), so it may be no display's; check the bus with `panelscope i2c list`",
        spaced_hex(start)
    )]
    #[non_exhaustive]
    Foreign { start: Vec<u8> },
    #[error(
        "bytes {} of the chip could not be read, or differ between two reads; repair the bus until `panelscope i2c test` finds no fault in it",
        offset_runs(offsets)
    )]
    #[non_exhaustive]
    Unsteady { offsets: Vec<usize> },
    #[error(
        "{file} exists, and may be the only copy of what the chip held; keep it, and name a new file for the backup"
    )]
    #[non_exhaustive]
    BackupExists { file: String },
    #[error("cannot write the backup {file}: {cause}")]
    #[non_exhaustive]
    BackupFailed { file: String, cause: io::Error },
    #[error(
        "this bus's adapter can only read; use another adapter or a programmer, or override the EDID in the system"
    )]
    ReadOnlyAdapter,
    #[error(transparent)]
    Bus(#[from] I2cError),
}

/// A write that has passed every check, and has not begun. Making one only reads the chip.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Plan {
    offsets: Vec<usize>,
    /// Whether the chip holds a sound EDID of another product, as it does on the wrong bus.
    pub replaces_another_display: bool,
    /// From the chip's EDID to the new one. Its findings are the errors that `check` finds in the
    /// new one, which are no damage and so do not stop the write.
    #[serde(flatten)]
    pub difference: Difference,
    /// All of the chip that a write can reach.
    #[serde(skip)]
    pub(super) held: Vec<u8>,
    /// What the chip is to start with. It is no longer than `held`.
    #[serde(skip)]
    pub(super) wanted: Vec<u8>,
}

impl Plan {
    /// Plans to write `edid`, which was parsed from `dump`, without the dump's padding.
    pub fn new(ddc: &mut dyn Ddc, dump: &Dump, edid: &Edid) -> Result<Self, WriteError> {
        let rules =
            Vec::from_iter(check::verify(dump, edid).into_errors().iter().map(|it| it.rule));
        if !rules.is_empty() {
            return Err(WriteError::Damaged { rules });
        }
        let mut plan = Self::between(read_twice(ddc)?, edid.bytes())?;
        plan.difference.findings = check::inspect(dump, edid, None);
        plan.difference.findings.retain(Finding::is_error);
        Ok(plan)
    }

    /// Plans to put back the content of a backup file, with whatever damage it has.
    pub fn restore(ddc: &mut dyn Ddc, backup: &[u8]) -> Result<Self, WriteError> {
        let held = read_twice(ddc)?;
        if backup.len() != held.len() || !is_of_a_display(backup, &held) {
            return Err(WriteError::NoBackup { bytes: held.len() });
        }
        Self::between(held, backup)
    }

    /// The bytes that differ, which are all that will be written.
    pub fn offsets(&self) -> &[usize] {
        &self.offsets
    }

    fn between(held: Vec<u8>, wanted: &[u8]) -> Result<Self, WriteError> {
        if wanted.len() > held.len() {
            return Err(WriteError::TooLong { bytes: wanted.len(), reach: held.len() });
        }
        if !is_of_a_display(&held, wanted) {
            return Err(WriteError::Foreign { start: held[..HEADER.len()].into() });
        }
        let offsets = (0..wanted.len()).filter(|at| held[*at] != wanted[*at]).collect();
        let edids = edid_in(&held).zip(edid_in(wanted));
        let difference =
            edids.and_then(|(old, new)| diff::edids(&old, &new, &[]).ok()).unwrap_or_default();
        let replaces_another_display = is_sound(&held) && held[PRODUCT] != wanted[PRODUCT];
        Ok(Self { offsets, replaces_another_display, difference, held, wanted: wanted.into() })
    }
}

fn is_sound(content: &[u8]) -> bool {
    edid_in(content).is_some_and(|edid| {
        check::passes(&check::verify(&Dump::exact(edid.bytes().into(), "i2c"), &edid).findings)
    })
}

fn edid_in(content: &[u8]) -> Option<Edid> {
    let length = if is_base_block(content) { declared_length(content) } else { BLOCK_BYTES };
    Edid::parse(&content[..length.min(content.len())]).ok()
}

/// What the chip holds, if it is behind an adapter that could change it.
fn read_twice(ddc: &mut dyn Ddc) -> Result<Vec<u8>, WriteError> {
    if !ddc.can_write() {
        return Err(WriteError::ReadOnlyAdapter);
    }
    let first = Reading::of_first_segment(ddc)?;
    confirm(ddc, &first.cells)?;
    Ok(first.bytes())
}

/// Reads the chip, which must give every byte, and the same as `earlier`.
pub(super) fn confirm(ddc: &mut dyn Ddc, earlier: &[Option<u8>]) -> Result<(), WriteError> {
    let now = Reading::of_first_segment(ddc)?.cells;
    let is_doubtful = |at: &usize| now.get(*at) != earlier.get(*at) || now.get(*at) == Some(&None);
    let offsets: Vec<_> = (0..SEGMENT_BYTES).filter(is_doubtful).collect();
    if offsets.is_empty() { Ok(()) } else { Err(WriteError::Unsteady { offsets }) }
}

/// Whether `content` is blank or like an EDID, however damaged. `other` is what takes its place,
/// or what it takes the place of.
fn is_of_a_display(content: &[u8], other: &[u8]) -> bool {
    let mut blocks = content.chunks(BLOCK_BYTES).zip(other.chunks(BLOCK_BYTES));
    is_blank(content)
        || content.starts_with(&HEADER)
        || has_edid_body(content)
        || blocks.any(|(own, other)| shares_most(own, other))
}

/// Most of a header proves nothing, since any half-empty chip may start `01 FF FF FF FF FF FF FF`.
/// So the header is blanked, and the rest has to look like an EDID by itself.
fn has_edid_body(content: &[u8]) -> bool {
    is_base_block(&[&[0xFF; HEADER.len()], &content[HEADER.len()..]].concat())
}

/// A write that was interrupted in the header counts: `00 FF FF 00 00 00 ...`.
fn is_blank(content: &[u8]) -> bool {
    let is_header = |at: usize| HEADER.get(at % BLOCK_BYTES) == Some(&content[at]);
    BLANKS.iter().any(|blank| (0..content.len()).all(|at| content[at] == *blank || is_header(at)))
}

/// A stray write can wipe the header and the version, and leave the rest to know the EDID by.
fn shares_most(block: &[u8], other: &[u8]) -> bool {
    let telling = block.iter().zip(other).filter(|(_, other)| !BLANKS.contains(other));
    let shared = telling.clone().filter(|(own, other)| own == other).count();
    shared >= MIN_SHARED_BYTES && shared * 2 > telling.count()
}
