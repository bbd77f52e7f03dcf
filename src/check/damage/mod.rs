//! Whether a dump is sound: its header, its checksums and its length.

use serde::Serialize;

use super::conformance::{cta::structure, displayid};
use super::{Finding, Findings, rules};
use crate::dump::{BLOCK_BYTES, Dump, HEADER, Surplus, checksum};
use crate::edid::Edid;
use crate::text::{counted, offset_runs, spaced_hex};

pub(super) static RULE_SETS: super::RuleSets = &[RULES, structure::RULES];

rules! {
    /// The bytes of a block do not sum to zero, so at least one of them is wrong. Linux ignores
    /// an EDID whose base block fails this test.
    CHECKSUM_WRONG: Error = "checksum-wrong";
    /// The first eight bytes are not 00 FF FF FF FF FF FF 00.
    HEADER_DAMAGED: Error = "header-damaged";
    /// The EDID declares more extension blocks than the dump holds.
    BLOCK_MISSING: Error = "block-missing";
    /// The dump marks bytes that could not be read.
    BYTE_UNREAD: Error = "byte-unread";
    /// The dump goes on after the EDID. Those bytes are not described or compared.
    BYTES_AFTER_EDID: Note = "bytes-after-edid";
}

/// Whether a dump is sound.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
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

/// The checksum of one block.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct BlockChecksum {
    /// The number of the block; 0 is the base block.
    pub block: usize,
    /// What kind of block it is.
    pub kind: &'static str,
    /// Its last byte.
    pub stored: u8,
    /// What its other bytes call for.
    pub expected: u8,
}

/// Looks for damage in `dump`, which `edid` was parsed from.
pub fn verify(dump: &Dump, edid: &Edid) -> Verification {
    let mut findings = Findings::default();
    check(dump, edid, &mut findings);
    Verification {
        header_ok: edid.bytes().starts_with(&HEADER),
        declared_bytes: dump.declared_length(),
        dump_bytes: dump.image().len(),
        blocks: block_checksums(edid).collect(),
        findings: findings.finish(Some(edid)),
    }
}

fn block_checksums(edid: &Edid) -> impl Iterator<Item = BlockChecksum> {
    let kinds = std::iter::once("Base block")
        .chain(edid.model().extensions.iter().map(|extension| extension.label()));
    let blocks = edid.bytes().as_chunks::<BLOCK_BYTES>().0.iter().zip(kinds).enumerate();
    blocks.map(|(block, ([summed @ .., stored], kind))| BlockChecksum {
        block,
        kind,
        stored: *stored,
        expected: checksum(summed),
    })
}

pub(super) fn check(dump: &Dump, edid: &Edid, findings: &mut Findings) {
    let base = edid.base();
    if let Some(first) = dump.unread.first() {
        let message = format!(
            "{} could not be read, and count as zero: {}",
            counted(dump.unread.len(), "byte"),
            offset_runs(&dump.unread)
        );
        findings.push(Finding::new(BYTE_UNREAD, message).at(*first));
    }
    if !base.header_hex.is_empty() {
        let message = format!(
            "the header is {}, and should be {}",
            spaced_hex(&base.header_hex),
            spaced_hex(&HEADER)
        );
        findings.report(HEADER_DAMAGED, &base.header_hex, message);
    }
    for BlockChecksum { block, stored, expected, .. } in
        block_checksums(edid).filter(|sum| sum.stored != sum.expected)
    {
        let message = format!(
            "block {block} has checksum 0x{stored:02X}, and its bytes call for 0x{expected:02X}"
        );
        findings.push(Finding::new(CHECKSUM_WRONG, message).at((block + 1) * BLOCK_BYTES - 1));
    }
    structure::check_structure(edid, findings);
    displayid::check_structure(edid, findings);
    let (declared, held) = (dump.declared_length(), dump.image().len());
    if declared > held {
        let message = format!(
            "the EDID declares {declared} bytes and the dump holds {held}; dump it again in full"
        );
        findings.report(BLOCK_MISSING, &base.declared_extensions, message);
    } else if let Some(surplus) = dump.surplus() {
        let what = match surplus {
            Surplus::Padding(byte) => format!("are padding (0x{byte:02X})"),
            Surplus::Repeats => "repeat it".into(),
            Surplus::Other => "are no part of it".into(),
        };
        let length = edid.bytes().len();
        findings.push(
            Finding::new(
                BYTES_AFTER_EDID,
                format!("the {} after the EDID {what}", counted(held - length, "byte")),
            )
            .at(length),
        );
    }
}
