//! Damage inside a block whose checksum may well be right.

use super::survey::data_blocks;
use crate::check::{Findings, rules};
use crate::edid::Edid;
use crate::edid::cta::DataBlock;
use crate::text::counted;

rules! {
    /// A data block of CTA-861 or DisplayID claims more bytes than are left for it. Sources drop
    /// it, and what it offers is lost. Its length is wrong, or that of a block before it, or that
    /// of the list that holds them.
    DATA_BLOCK_OVERRUN: Error = "data-block-overrun";
}

/// Looks for CTA-861 data blocks that overrun, inside DisplayID too.
pub(in crate::check) fn check_structure(edid: &Edid, findings: &mut Findings) {
    for block in edid.model().extensions.iter().flat_map(|extension| data_blocks(extension)) {
        let DataBlock::Overrun(overrun) = &block.content else { continue };
        let message = format!(
            "a CTA-861 data block with tag {} declares {}, and the list ends after {}",
            overrun.tag,
            counted(overrun.declared_payload_bytes.into(), "byte"),
            overrun.data_hex.len()
        );
        findings.report(DATA_BLOCK_OVERRUN, &overrun.declared_payload_bytes, message);
    }
}
