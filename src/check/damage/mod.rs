//! Whether a dump is sound, and if not, what happened to it.
//!
//! | Word | Meaning |
//! |---|---|
//! | held | The bytes that the file had, which may end inside a block |
//! | adds up | The checksum of the block is right |
//! | slip | Bytes were added or lost, so that all which follow have moved |
//! | landmark | Bytes that look alike in most sound blocks, and so show where they have moved to |
//! | garbled | Bytes that no longer mean what they say, so that no other rule should judge them |

mod advice;
mod diagnosis;
mod erased;
mod failed;
mod landmarks;
mod repair;
mod slip;
mod structure;
mod twins;

use std::ops::Range;

use serde::Serialize;

pub use repair::{ByteChange, Repair, repair};
pub(crate) use slip::MAX_SLIP;
pub use twins::{NoSoundUnit, repair_like};

use super::finding::gravest_first;
use super::{Finding, Findings, Rule, Severity, rules};
use crate::document::{Document, InputError};
use crate::dump::{Dump, LaterWrites, Surplus};
use crate::edid::framing::{BLOCK_BYTES, HEADER, checksum};
use crate::edid::{Edid, EncodeError};
use crate::text::{and_more, counted};

pub(crate) static RULE_SETS: super::RuleSets = &[RULES, structure::RULES];

rules! {
    /// The bytes of a block do not sum to zero, and nothing else looks wrong. After an edit,
    /// `verify-checksum --fix` repairs it. In a dump from a display, a byte is wrong: run `i2c test`.
    /// Linux ignores the whole EDID if this is the base block, keeps a CTA-861 block, and drops
    /// any other. It refuses an override file unless only CTA-861 blocks are affected.
    CHECKSUM_WRONG: Error = "checksum-wrong";
    /// The first eight bytes are not 00 FF FF FF FF FF FF 00. Stray writes to an EEPROM without
    /// write protection usually land there. Linux repairs up to two wrong bytes in what it reads
    /// from a display, and none in an override file. `verify-checksum --fix` restores the header
    /// if the stored checksum then fits.
    HEADER_DAMAGED: Error = "header-damaged";
    /// A block has a run of FF or 00 where data belongs. Either the display stopped answering
    /// during the read, or that part of its EEPROM is wiped. Read it again with `i2c test`; if the
    /// run stays, program the EEPROM from a sound unit or from the datasheet with `i2c write`.
    BYTES_ERASED: Error = "bytes-erased";
    /// Bytes were added or lost, so all that follow are out of place. A noisy bus does this, and
    /// so does a slip in copying. Read it again with `i2c test`, and try a shorter cable or a
    /// slower clock.
    BYTES_SHIFTED: Error = "bytes-shifted";
    /// The file does not give some bytes: the tool marked them as failed, rows were left out of a
    /// copy, or an element in source code has no known value. They are never guessed, and the
    /// fields that rest on them are shown as not read. The message says how to get them.
    BYTE_UNREAD: Error = "byte-unread";
    /// The dump is shorter than the EDID says that it is. Some tools and adapters read only the
    /// first block. Linux refuses such a file as an override. Dump it again in full, as the
    /// input `i2c:BUS` does, or write it as one block with `encode --set base.declared_extensions=0`.
    BLOCK_MISSING: Error = "block-missing";
    /// An earlier block stands where an extension belongs, because the read wrapped around: the
    /// EEPROM is smaller than the EDID declares, or an adapter ignores the address. Read it again
    /// without the adapter.
    BLOCK_REPEATED: Error = "block-repeated";
    /// A block holds no EDID data: it is all 00, all FF, one pattern over and over, noise, or an
    /// extension where the base block belongs. Check the supply, the cable and the bus number, and
    /// read it again.
    READ_FAILED: Error = "read-failed";
    /// A datasheet prints a byte in hex, binary and decimal that disagree, or prints two EDIDs that
    /// differ. The message says what was taken. Ask the maker, or read a real unit.
    PRINTED_TWO_WAYS: Warning = "datasheet-bytes-disagree";
    /// Something in the file bears on the answer and could not be followed, such as a value that a
    /// program works out when it runs. The verdict is on the rest. Check that line yourself.
    NOT_APPLIED: Warning = "not-applied";
    /// A program assigns to some bytes of its EDID after the initialiser. The statements are taken
    /// to have run.
    BYTES_ASSIGNED_LATER: Note = "bytes-assigned-later";
    /// The dump goes on after the EDID. Those bytes are not described or compared. Linux refuses
    /// such a file as an override; `encode` writes the EDID alone.
    BYTES_AFTER_EDID: Note = "bytes-after-edid";
    /// Damage to the base block, or an unread byte, has made other rules fire, and their findings are
    /// left out. Check the EDID again once you have a sound dump.
    FINDINGS_WITHHELD: Note = "findings-withheld";
}

/// Whether a dump is sound.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Verification {
    /// Whether the EDID starts as it must.
    pub header_ok: bool,
    /// The length that the EDID declares.
    pub declared_bytes: usize,
    /// The length of the dump, with padding and repeats.
    pub dump_bytes: usize,
    /// The checksum of each block.
    pub blocks: Vec<BlockChecksum>,
    /// The damage.
    pub findings: Vec<Finding>,
}

impl Verification {
    /// Whether the dump is free of damage.
    pub fn is_sound(&self) -> bool {
        super::passes(&self.findings)
    }

    /// The findings that say that the dump is not sound.
    pub(crate) fn into_errors(self) -> Vec<Finding> {
        self.findings.into_iter().filter(Finding::is_error).collect()
    }

    /// Whether the base block is a failed read, and so describes no display.
    pub(crate) fn holds_no_edid(&self) -> bool {
        self.findings.iter().any(|found| found.rule == READ_FAILED.name && found.block == Some(0))
    }

    /// `edid` with its serial numbers blanked, unless the damage has moved them out of reach.
    pub(crate) fn hide_serials(&self, edid: &Edid) -> Result<Edid, HideError> {
        let moves_fields = |rule: &&str| [BYTES_SHIFTED.name, READ_FAILED.name].contains(rule);
        match self.findings.iter().map(|finding| finding.rule).find(moves_fields) {
            Some(rule) => Err(HideError::OutOfPlace(rule)),
            None => Ok(edid.without_serials()?),
        }
    }
}

/// Why serial numbers cannot be hidden.
#[derive(Debug, thiserror::Error)]
pub(crate) enum HideError {
    #[error(
        "the fields are not in their places ({0}), so the serial numbers cannot be found to hide"
    )]
    OutOfPlace(&'static str),
    #[error(transparent)]
    Field(#[from] EncodeError),
}

/// The checksum of one block.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct BlockChecksum {
    /// The number of the block; 0 is the base block.
    pub block: usize,
    /// What kind of block it is.
    pub kind: &'static str,
    /// Its last byte, unless that could not be read.
    pub stored: Option<u8>,
    /// What its other bytes call for, unless one could not be read.
    pub expected: Option<u8>,
}

/// One thing that happened to a dump.
struct Damage {
    finding: Finding,
    /// The bytes that no longer mean what they say.
    garbled: Range<usize>,
    /// The likely cause and what to do, if the bytes were read from a display.
    advice: String,
}

impl Damage {
    fn new(rule: &Rule, offset: usize, message: String) -> Self {
        let finding = Finding::new(rule, message).at(offset);
        Self { finding, garbled: offset..offset, advice: String::new() }
    }

    fn advising(self, advice: impl Into<String>) -> Self {
        Self { advice: advice.into(), ..self }
    }

    fn garbling(self, garbled: Range<usize>) -> Self {
        let block_end = self.finding.block.map_or(0, |block| (block + 1) * BLOCK_BYTES);
        let end = garbled.end.min(block_end);
        Self { garbled, ..self }.ending_at(end)
    }

    /// Says where the bytes that are themselves wrong end.
    fn ending_at(mut self, end: usize) -> Self {
        self.finding.length_bytes = end.saturating_sub(self.finding.offset.unwrap_or(end));
        self
    }

    fn is(&self, rule: &Rule) -> bool {
        self.finding.rule == rule.name
    }
}

/// The parts of an EDID that are not worth judging by any other rule.
pub(super) struct Garbled(Vec<Range<usize>>);

impl Garbled {
    /// Keeps the findings that may merely follow from the damage from counting as further faults.
    pub fn withhold(&self, mut findings: Vec<Finding>) -> Vec<Finding> {
        if self.0.is_empty() {
            return findings;
        }
        let is_damage = |finding: &Finding| RULES.iter().any(|rule| rule.name == finding.rule);
        let before = findings.len();
        // Every other block is read by the light of the base block, and rules look across blocks.
        let has_unread = findings.iter().any(|finding| finding.rule == BYTE_UNREAD.name);
        if has_unread || self.0.iter().any(|garbled| garbled.start < BLOCK_BYTES) {
            findings.retain(is_damage);
        }
        if findings.len() < before {
            let count = counted(before - findings.len(), "finding");
            let message = format!("left out {count} that may only follow from the damage");
            findings.push(Finding::new(FINDINGS_WITHHELD, message));
        }
        // Sources do act on a damaged extension, so what it now says is worth knowing.
        for finding in
            findings.iter_mut().filter(|finding| self.holds(finding) && !is_damage(finding))
        {
            finding.severity = Severity::Note;
            finding.message += "; this may only follow from the damage";
        }
        gravest_first(&mut findings);
        findings
    }

    fn holds(&self, finding: &Finding) -> bool {
        finding.offset.is_some_and(|offset| self.0.iter().any(|bytes| bytes.contains(&offset)))
    }
}

/// Looks for damage in `dump`, which `edid` was parsed from.
///
/// ```
/// use panelscope::{check, document};
///
/// let found = document::single("examples/dumps/B140XW02-V4.hex".as_ref())?;
/// let (dump, edid) = found.require_edid()?;
/// assert!(check::passes(&check::verify(dump, edid).findings));
/// # Ok::<(), document::InputError>(())
/// ```
pub fn verify(dump: &Dump, edid: &Edid) -> Verification {
    let mut findings = Findings::default();
    let garbled = check(dump, edid, &mut findings);
    Verification {
        header_ok: edid.bytes().starts_with(&HEADER),
        declared_bytes: dump.declared_length(),
        dump_bytes: dump.held_length(),
        blocks: block_checksums(dump, edid).collect(),
        findings: garbled.withhold(findings.finish(Some(edid))),
    }
}

impl Document {
    /// Looks for damage in the EDID.
    pub fn verify(&self) -> Result<Verification, InputError> {
        let mut verification = self.require_edid().map(|(dump, edid)| verify(dump, edid))?;
        self.add_lines(&mut verification.findings);
        Ok(verification)
    }
}

fn block_checksums(dump: &Dump, edid: &Edid) -> impl Iterator<Item = BlockChecksum> {
    let kinds = std::iter::once("Base block")
        .chain(edid.model().extensions.iter().map(|extension| extension.label()));
    let blocks = edid.bytes().as_chunks::<BLOCK_BYTES>().0.iter().zip(kinds).enumerate();
    blocks.map(|(block, ([summed @ .., stored], kind))| {
        let last = block * BLOCK_BYTES + summed.len();
        BlockChecksum {
            block,
            kind,
            stored: (!dump.has_unread(last..last + 1)).then_some(*stored),
            expected: (!dump.has_unread(last - summed.len()..last)).then(|| checksum(summed)),
        }
    })
}

pub(super) fn check(dump: &Dump, edid: &Edid, findings: &mut Findings) -> Garbled {
    let mut garbled = Vec::new();
    for damage in diagnosis::diagnose(dump) {
        garbled.extend(Some(damage.garbled).filter(|bytes| !bytes.is_empty()));
        findings.push(damage.finding);
    }
    for (offset, how) in &dump.disputed {
        findings
            .push(offset.iter().copied().fold(Finding::new(PRINTED_TWO_WAYS, how), Finding::at));
    }
    let LaterWrites { applied, .. } = &dump.later_writes;
    dump.later_writes.mistakes().for_each(|it| findings.push(Finding::not_applied(it)));
    if let Some(line) = applied.first() {
        let message = format!("line {line} assigns to the array, and is taken to have run");
        let message = and_more(message, applied.len() - 1, "line");
        findings.push(Finding { line: Some(*line), ..Finding::new(BYTES_ASSIGNED_LATER, message) });
    }
    // Where a garbled EDID ends is anybody's guess.
    if garbled.is_empty() {
        check_surplus(dump, edid, findings);
    }
    structure::check(edid, findings);
    Garbled(garbled)
}

/// The numbers of the blocks that damage has garbled. Every block is read by the light of the base
/// block, so all are if that one is.
pub(crate) fn garbled_blocks(dump: &Dump) -> Vec<usize> {
    let damage = diagnosis::diagnose(dump);
    let is_garbled = |block: usize| {
        let mut garbled = damage.iter().map(|it| &it.garbled).filter(|bytes| !bytes.is_empty());
        garbled
            .any(|bytes| bytes.start < (block + 1) * BLOCK_BYTES && block * BLOCK_BYTES < bytes.end)
    };
    let blocks = 0..dump.edid_bytes().len() / BLOCK_BYTES;
    blocks.filter(|block| is_garbled(0) || is_garbled(*block)).collect()
}

/// The bytes of the EDID that are unread or not those that belong there, in ascending order, and
/// the damage that accounts for the latter.
pub(crate) fn unknown_bytes(dump: &Dump) -> (Vec<usize>, Option<Finding>) {
    let mut damage = diagnosis::diagnose(dump);
    damage.retain(|it| [BYTES_SHIFTED, READ_FAILED, BLOCK_REPEATED].iter().any(|rule| it.is(rule)));
    let is_unknown = |offset: &usize| {
        dump.has_unread(*offset..offset + 1) || damage.iter().any(|it| it.garbled.contains(offset))
    };
    let unknown = (0..dump.edid_bytes().len()).filter(is_unknown).collect();
    (unknown, damage.into_iter().next().map(|damage| damage.finding))
}

fn check_surplus(dump: &Dump, edid: &Edid, findings: &mut Findings) {
    let length = edid.bytes().len();
    let count = dump.image().len() - length;
    let verb = if count == 1 { "is" } else { "are" };
    let what = match dump.surplus() {
        None => return,
        Some(Surplus::Padding(byte)) => format!("{verb} padding (0x{byte:02X})"),
        Some(Surplus::Repeats) => "repeat it".into(),
        Some(Surplus::Other) => format!("{verb} no part of it"),
    };
    // Only a binary file can be an override as it is.
    let advice = if dump.form == "binary" {
        "; Linux refuses such a file as an override, so write the EDID alone with `encode -o`"
    } else {
        ""
    };
    let message = format!("the {} after the EDID {what}{advice}", counted(count, "byte"));
    findings.push(Finding::new(BYTES_AFTER_EDID, message).at(length));
}
