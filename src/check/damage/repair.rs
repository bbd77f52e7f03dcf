//! Restoring a header and rewriting checksums, and knowing when that would only hide damage.

use serde::Serialize;

use super::diagnosis::{diagnose, is_sound_but_for_header};
use super::{CHECKSUM_WRONG, Damage, HEADER_DAMAGED, failed, landmarks};
use crate::check::Finding;
use crate::dump::{Dump, Medium};
use crate::edid::field::Block;
use crate::edid::framing::{BLOCK_BYTES, HEADER, checksum, declared_length};
use crate::edid::{Edid, displayid};

const NEW_CHECKSUM: &str = "A new checksum can hide a wrong byte. Unless you edited this EDID \
    yourself, compare it with a sound unit or the datasheet (`diff`) before you program it.";

/// A dump with its header restored, and its checksums or its wrong bytes made right.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// The whole image, with padding and repeats.
    pub image: Vec<u8>,
    /// The bytes that differ from the dump's.
    pub changes: Vec<ByteChange>,
    /// The damage that this does not repair. Unless it is empty, `image` only looks sound.
    pub unmended: Vec<Finding>,
    /// Why the bytes of sound units could not mend it, if they were tried.
    pub refusal: Option<String>,
    /// What to know before `image` is used.
    pub warnings: Vec<String>,
}

impl Repair {
    /// The EDID in `image`, without padding and repeats.
    pub fn edid_bytes(&self) -> &[u8] {
        let whole_blocks = self.image.len() - self.image.len() % BLOCK_BYTES;
        &self.image[..declared_length(&self.image).min(whole_blocks)]
    }

    /// Whether `image` is sound, rather than only looking so.
    pub fn is_complete(&self) -> bool {
        self.unmended.is_empty() && self.refusal.is_none()
    }
}

/// One byte that a [`Repair`] changes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct ByteChange {
    /// Where it is.
    pub offset: usize,
    /// What the dump has.
    pub old: u8,
    /// What the repaired image has.
    pub new: u8,
}

/// Restores the header of `dump` and makes its checksums right. No other byte is touched.
pub fn repair(dump: &Dump) -> Repair {
    let (blocks, _) = dump.edid_bytes().as_chunks();
    let mut image = dump.image().to_vec();
    for (place, block) in image.as_chunks_mut::<BLOCK_BYTES>().0.iter_mut().enumerate() {
        // A repeat after the EDID is repaired like its original, or it would become another EDID.
        let original = || blocks.iter().position(|own| own == block);
        if let Some(number) = if place < blocks.len() { Some(place) } else { original() } {
            repair_block(number, block);
        }
    }
    let changes = byte_changes(dump, &image);
    let unmended = diagnose(dump).into_iter().filter(|damage| !is_repairable(damage, blocks));
    let mut unmended: Vec<_> = unmended.map(|damage| damage.finding).collect();
    if unmended.is_empty() {
        unmended = remaining_damage(&image[..dump.edid_bytes().len()], dump.medium);
    }
    let has_new_checksum = changes.iter().any(|change| change.offset >= HEADER.len());
    let warnings = Vec::from_iter(has_new_checksum.then(|| NEW_CHECKSUM.into()));
    Repair { image, changes, unmended, refusal: None, warnings }
}

pub(super) fn byte_changes(dump: &Dump, image: &[u8]) -> Vec<ByteChange> {
    (dump.image().iter().zip(image).enumerate())
        .filter(|(_, (old, new))| old != new)
        .map(|(offset, (&old, &new))| ByteChange { offset, old, new })
        .collect()
}

/// What `verify` finds in the result. A length that no longer fits is often the only trace that a
/// slip leaves in an extension.
pub(super) fn remaining_damage(repaired: &[u8], medium: Medium) -> Vec<Finding> {
    let Ok(edid) = Edid::parse(repaired) else { return Vec::new() };
    let mut dump = Dump::exact(repaired.into(), "binary");
    dump.medium = medium;
    super::verify(&dump, &edid).into_errors()
}

fn repair_block(number: usize, block: &mut Block) {
    if number == 0 {
        block[..HEADER.len()].copy_from_slice(&HEADER);
    }
    if let Some(offset) = landmarks::section_checksum(block) {
        block[offset] = displayid::section_checksum(block);
    }
    let [summed @ .., stored] = block;
    *stored = checksum(summed);
}

fn is_repairable(damage: &Damage, blocks: &[Block]) -> bool {
    let Some((number, block)) = damage.finding.block.and_then(|at| Some((at, blocks.get(at)?)))
    else {
        return false;
    };
    damage.is(HEADER_DAMAGED) && is_sound_but_for_header(block)
        || damage.is(CHECKSUM_WRONG) && failed::is_recognisable(number, block)
}
