//! Damage inside a block whose checksum may well be right.

use super::survey::{as_cta, blocks_in_displayid};
use crate::check::{Findings, rules};
use crate::edid::Edid;
use crate::edid::cta::{Cta, DataBlock, Overrun};
use crate::text::counted;

rules! {
    /// A data block of CTA-861 or DisplayID claims more bytes than are left for it. Sources drop
    /// it, and what it offers is lost. Its length is wrong, or that of a block before it, or that
    /// of the list that holds them.
    DATA_BLOCK_OVERRUN: Error = "data-block-overrun";
}

/// Looks for CTA-861 data blocks that overrun, inside DisplayID too.
pub(in crate::check) fn check_structure(edid: &Edid, findings: &mut Findings) {
    for extension in &edid.model().extensions {
        let own = as_cta(extension).map(Cta::data_blocks).unwrap_or_default();
        for block in own.iter().chain(blocks_in_displayid(extension)) {
            if let DataBlock::Overrun(overrun) = &block.content {
                report(overrun, findings);
            }
        }
    }
}

fn report(overrun: &Overrun, findings: &mut Findings) {
    let message = format!(
        "a CTA-861 data block with tag {} declares {}, and the list ends after {}",
        overrun.tag,
        counted(overrun.declared_payload_bytes.into(), "byte"),
        overrun.data_hex.len()
    );
    findings.report(DATA_BLOCK_OVERRUN, &overrun.declared_payload_bytes, message);
}
