//! Repairing a dump from sound units of the same model.
//!
//! Those units may be other revisions, and one checksum byte vouches for little. So few repairs are
//! tried, and one is taken only if no other would do.

use std::collections::{BTreeMap, BTreeSet};

use super::diagnosis::diagnose;
use super::landmarks::MANUFACTURER;
use super::repair::{Repair, byte_changes, remaining_damage, repair};
use super::{BLOCK_MISSING, BYTES_ERASED, BYTES_SHIFTED, READ_FAILED, verify};
use crate::document::Document;
use crate::dump::Dump;
use crate::edid::field::{Block, Field};
use crate::edid::framing::{BLOCK_BYTES, CHECKSUM, HEADER, checksum, declared_length};
use crate::edid::{Edid, Impact};

/// A twin that differs in more bytes than this is too far off to say which of them are wrong.
const MAX_SUSPECT_BYTES: usize = 8;
/// The manufacturer and the product code.
const PRODUCT: std::ops::Range<usize> = MANUFACTURER..MANUFACTURER + 4;

/// None of the units to repair from has a sound EDID.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("none of the units to repair from has a sound EDID; give a dump of one, or panel:NAME")]
#[non_exhaustive]
pub struct NoSoundUnit;

/// Why a block is left as it is. Each completes "block N ...".
#[derive(Debug, Clone, thiserror::Error)]
enum Refusal {
    #[error("has lost its checksum, so nothing could confirm a repair")]
    NoChecksum,
    #[error("is erased or was not read, checksum and all, so nothing could confirm a repair")]
    BlockLost,
    #[error("has bytes out of place, which a repair does not move; read it again")]
    Shifted,
    #[error("has lost bytes of its {}, which no other unit can give", .0.join(" and "))]
    OwnBytesLost(Vec<&'static str>),
    #[error("may be wrong in its own {} or checksum, which no other unit can give", .0.join(", "))]
    OwnBytes(Vec<&'static str>),
    #[error("may be wrong in its checksum alone, so nothing could confirm a repair")]
    ChecksumAlone,
    #[error(
        "does not fit its checksum with the bytes of any sound unit; either the checksum or bytes \
         that only this unit has are wrong too, or it is another revision"
    )]
    NoneFits,
    #[error("fits its checksum after more than one repair; give only units of its own revision")]
    Ambiguous,
}

/// The bytes that tell one unit from the next, and what each is part of.
type OwnBytes = BTreeMap<usize, &'static str>;

/// A block of a sound unit.
struct Twin<'a> {
    block: &'a Block,
    own: OwnBytes,
}

/// Repairs `dump` with the bytes of the sound ones among `units`. It keeps its own serial number
/// and date, and its stored checksums must confirm the result.
pub fn repair_like(dump: &Dump, units: &[Document]) -> Result<Repair, NoSoundUnit> {
    let twins = twins(dump, units)?;
    let lost = lost_bytes(dump);
    let (mut image, mut refusal) = (dump.image().to_vec(), None);
    let mut start = 0;
    // The count of extensions may itself be among the bytes that are repaired.
    while start < declared_length(&image)
        && let Some(&damaged) = image.get(start..).and_then(<[u8]>::first_chunk)
    {
        let blocks: Vec<_> = twins.iter().filter_map(|twin| Twin::at(twin, start)).collect();
        let lost = lost.range(start..start + BLOCK_BYTES).map(|offset| offset - start);
        match mended(with_header(damaged, start), &Vec::from_iter(lost), &blocks) {
            // A repeat after the EDID is repaired like its original.
            Ok(block) => (image[start..].as_chunks_mut().0.iter_mut())
                .filter(|copy| **copy == damaged)
                .for_each(|copy| *copy = block),
            Err(why) => {
                let why = misread(dump, start).unwrap_or(why);
                refusal = Some(format!("block {} {why}", start / BLOCK_BYTES));
                break;
            }
        }
        start += BLOCK_BYTES;
    }
    let unmended = match refusal {
        None => remaining_damage(&image[..start], dump.medium),
        Some(_) => diagnose(dump).into_iter().map(|damage| damage.finding).collect(),
    };
    if refusal.is_some() || !unmended.is_empty() {
        return Ok(Repair { unmended, refusal, ..repair(dump) });
    }
    let changes = byte_changes(dump, &image);
    Ok(Repair { image, changes, unmended, refusal, warnings: Vec::new() })
}

/// The reason, if the block at `start` as a whole is not what the unit should hold. Then its
/// differences from other units show nothing.
fn misread(dump: &Dump, start: usize) -> Option<Refusal> {
    diagnose(dump).into_iter().find_map(|damage| {
        let offset = damage.finding.offset?;
        let is_lost = [READ_FAILED, BLOCK_MISSING].into_iter().any(|it| damage.is(it));
        if is_lost && offset == start {
            return Some(Refusal::BlockLost);
        }
        let is_here = (start..start + BLOCK_BYTES).contains(&offset);
        (is_here && damage.is(BYTES_SHIFTED)).then_some(Refusal::Shifted)
    })
}

/// What a refusal calls a field that is the unit's own.
fn own_name(field: &Field) -> &'static str {
    match field.key {
        "week" | "year" => "date",
        "wrong_section_checksum" => "DisplayID checksum",
        _ if field.path.contains("physical_address") => "HDMI port's address",
        _ if field.path.contains("container") || field.variant == Some("container_id") => {
            "container id"
        }
        _ => "serial number",
    }
}

/// The sound units, each with the offsets of its own bytes. Where any is of the dump's product, the
/// others have no say; if none is, the product code may be what is damaged.
fn twins<'a>(dump: &Dump, units: &'a [Document]) -> Result<Vec<(&'a Edid, OwnBytes)>, NoSoundUnit> {
    let edids = units.iter().filter_map(|unit| unit.require_edid().ok());
    let mut sound: Vec<_> =
        edids.filter(|(dump, edid)| verify(dump, edid).is_sound()).map(|(_, edid)| edid).collect();
    let is_its_product = |edid: &&Edid| edid.bytes()[PRODUCT] == dump.edid_bytes()[PRODUCT];
    if sound.iter().any(is_its_product) {
        sound.retain(is_its_product);
    }
    let own_bytes = |edid: &Edid| {
        let fields = edid.fields();
        // DisplayID's inner checksum covers a serial number.
        let own = fields
            .walk()
            .filter(|field| field.children.is_empty())
            .filter(|field| field.impact == Impact::Unit || field.key == "wrong_section_checksum");
        own.flat_map(|field| field.offsets.iter().map(|at| (*at, own_name(field)))).collect()
    };
    let twins: Vec<_> = sound.into_iter().map(|edid| (edid, own_bytes(edid))).collect();
    if twins.is_empty() { Err(NoSoundUnit) } else { Ok(twins) }
}

/// The bytes that are unread or erased.
fn lost_bytes(dump: &Dump) -> BTreeSet<usize> {
    let (image, mut lost) = (dump.image(), BTreeSet::from_iter(dump.unread.iter().copied()));
    for erased in diagnose(dump).into_iter().filter(|damage| damage.is(BYTES_ERASED)) {
        let start = erased.finding.offset.unwrap_or_default();
        let stretch = start..start + erased.finding.length_bytes;
        lost.extend(stretch.filter(|offset| image[*offset] == image[start]));
    }
    lost
}

fn with_header(mut block: Block, start: usize) -> Block {
    if start == 0 {
        block[..HEADER.len()].copy_from_slice(&HEADER);
    }
    block
}

/// `damaged` after the one repair that its checksum confirms.
fn mended(damaged: Block, lost: &[usize], twins: &[Twin]) -> Result<Block, Refusal> {
    if lost.is_empty() && checksum(&damaged) == 0 {
        return Ok(damaged);
    } else if lost.contains(&CHECKSUM) {
        return Err(Refusal::NoChecksum);
    }
    // A value that some sound unit has too is no sign of damage.
    let is_odd = |at: &usize| twins.iter().all(|twin| twin.block[*at] != damaged[*at]);
    let odd: Vec<_> = (0..CHECKSUM).filter(|at| is_odd(at) && !lost.contains(at)).collect();
    let mut repairs = BTreeSet::new();
    for twin in twins {
        let (own, suspects): (Vec<_>, Vec<_>) =
            odd.iter().partition(|at| twin.own.contains_key(*at));
        let own_lost = twin.own_names(|at| lost.contains(&at) && twin.block[at] != damaged[at]);
        if !own_lost.is_empty() {
            return Err(Refusal::OwnBytesLost(own_lost));
        } else if lost.is_empty() && (suspects.is_empty() || twin.explains(&damaged, &own)) {
            let names = twin.own_names(|_| true);
            return Err(if names.is_empty() {
                Refusal::ChecksumAlone
            } else {
                Refusal::OwnBytes(names)
            });
        }
        let tried = twin.choices(&damaged, &suspects).into_iter();
        let tried = tried.map(|offsets| twin.lend(&damaged, &[&offsets, lost].concat()));
        repairs.extend(tried.filter(|block| checksum(block) == 0));
    }
    match (repairs.pop_first(), repairs.is_empty()) {
        (Some(block), true) => Ok(block),
        (Some(_), false) => Err(Refusal::Ambiguous),
        (None, _) => Err(Refusal::NoneFits),
    }
}

impl<'a> Twin<'a> {
    fn at((edid, own): &(&'a Edid, OwnBytes), start: usize) -> Option<Self> {
        let block = edid.bytes().get(start..)?.first_chunk()?;
        let own = own.range(start..start + BLOCK_BYTES).map(|(at, name)| (at - start, *name));
        Some(Self { block, own: own.collect() })
    }

    /// What those of its own bytes that `is_meant` are part of, each once.
    fn own_names(&self, is_meant: impl Fn(usize) -> bool) -> Vec<&'static str> {
        let mut seen = BTreeSet::new();
        let meant = self.own.iter().filter(|(at, _)| is_meant(**at));
        meant.map(|(_, name)| *name).filter(|name| seen.insert(*name)).collect()
    }

    /// `damaged` with this twin's bytes at `offsets`.
    fn lend(&self, damaged: &Block, offsets: &[usize]) -> Block {
        let mut block = *damaged;
        offsets.iter().for_each(|at| block[*at] = self.block[*at]);
        block
    }

    /// Whether the one byte of the serial number that differs would do as a repair too. Many models
    /// give every unit the same number. Dates differ all the time, and so show nothing.
    fn explains(&self, damaged: &Block, own: &[usize]) -> bool {
        let is_serial = |at: &&usize| (PRODUCT.end..PRODUCT.end + 4).contains(at);
        let serial: Vec<_> = own.iter().filter(is_serial).copied().collect();
        serial.len() == 1 && checksum(&self.lend(damaged, &serial)) == 0
    }

    /// Which of the `suspects` may be the wrong ones: all, or, if this is a near revision, one or
    /// two that are off by a single bit.
    fn choices(&self, damaged: &Block, suspects: &[usize]) -> Vec<Vec<usize>> {
        if suspects.len() > MAX_SUSPECT_BYTES {
            return Vec::new();
        }
        let is_flipped = |at: &usize| (damaged[*at] ^ self.block[*at]).is_power_of_two();
        let flipped: Vec<_> = suspects.iter().copied().filter(is_flipped).collect();
        let mut choices = vec![suspects.to_vec()];
        for (index, first) in flipped.iter().enumerate() {
            choices.extend(flipped[index..].iter().map(|second| vec![*first, *second]));
        }
        choices
    }
}
