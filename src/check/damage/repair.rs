//! Restoring a header and rewriting checksums, and knowing when that would only hide damage.

use serde::Serialize;

use super::diagnosis::{diagnose, is_sound_but_for_header};
use super::{CHECKSUM_WRONG, Damage, HEADER_DAMAGED, failed, landmarks};
use crate::check::Finding;
use crate::dump::{Dump, Medium};
use crate::edid::field::Block;
use crate::edid::framing::{BLOCK_BYTES, HEADER, checksum};
use crate::edid::{Edid, displayid};

/// A dump with its header restored and its checksums made right.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// The whole image, with padding and repeats.
    pub image: Vec<u8>,
    /// The bytes that differ from the dump's.
    pub changes: Vec<ByteChange>,
    /// The damage that this does not repair. Unless it is empty, `image` only looks sound.
    pub unmended: Vec<Finding>,
}

impl Repair {
    /// Whether `image` is sound, rather than only looking so.
    pub fn is_complete(&self) -> bool {
        self.unmended.is_empty()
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
    let changes = (dump.image().iter().zip(&image).enumerate())
        .filter(|(_, (old, new))| old != new)
        .map(|(offset, (&old, &new))| ByteChange { offset, old, new })
        .collect();
    let unmended = diagnose(dump).into_iter().filter(|damage| !is_repairable(damage, blocks));
    let mut unmended: Vec<_> = unmended.map(|damage| damage.finding).collect();
    if unmended.is_empty() {
        unmended = remaining_damage(&image[..dump.edid_bytes().len()], dump.medium);
    }
    Repair { image, changes, unmended }
}

/// What `verify` finds in the result. A length that no longer fits is often the only trace that a
/// slip leaves in an extension.
fn remaining_damage(repaired: &[u8], medium: Medium) -> Vec<Finding> {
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
