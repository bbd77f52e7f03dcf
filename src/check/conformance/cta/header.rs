//! The frame of a CTA-861 block: its revision, flags, offset and padding.

use super::survey::Survey;
use crate::check::conformance::padding;
use crate::check::{Findings, rules};
use crate::edid::cta::{Cta, DATA_BLOCKS_START, MAX_DESCRIPTORS_START};
use crate::text::counted;

rules! {
    /// The revision of a CTA-861 block is not 1, 2 or 3. Use 3.
    REVISION_UNKNOWN: Warning = "cta-revision-unknown";
    /// Revision 2 of the CTA-861 block is deprecated. Use 3, which has the same header.
    REVISION_OBSOLETE: Note = "cta-revision-obsolete";
    /// Byte 2 of a CTA-861 block points into the header or past the end, so sources find neither
    /// its data blocks nor its timings. Give the offset at which the data blocks end.
    OFFSET_INVALID: Warning = "cta-offset-invalid";
    /// Byte 3 of a CTA-861 block holds flags, but in revision 1 it is reserved. Sources differ on
    /// whether they read it. Raise the revision to 3.
    FLAGS_NEED_REVISION_2: Warning = "cta-flags-need-revision-2";
    /// A CTA-861 block before revision 3 has bytes between its header and its timings. If they are
    /// data blocks, sources skip them. Raise the revision to 3.
    DATA_NEEDS_REVISION_3: Warning = "cta-data-needs-revision-3";
    /// Every CTA-861 block of an EDID must have the same flags and count in byte 3. Copy the first.
    FLAGS_DIFFER: Warning = "cta-flags-differ";
}

pub(super) fn check(survey: &Survey, findings: &mut Findings) {
    for extension in survey.extensions {
        let Some(cta) = extension.as_cta() else { continue };
        check_revision(cta, findings);
        check_extent(cta, findings);
        // Byte 3 is the only one that no field may have claimed.
        if let (1, Some(flags)) = (cta.revision, extension.reserved.last()) {
            let message = format!("byte 3 is 0x{flags:02X}, and in revision 1 it should be zero");
            findings.report(FLAGS_NEED_REVISION_2, &extension.reserved, message);
        }
        if cta.features.is_some() && cta.features.as_ref() != survey.features() {
            let message = "byte 3 differs from that of the first CTA-861 block";
            findings.report(FLAGS_DIFFER, &cta.features, message);
        }
    }
}

fn check_revision(cta: &Cta, findings: &mut Findings) {
    let rule = match cta.revision {
        1 | 3 => None,
        2 => Some(REVISION_OBSOLETE),
        _ => Some(REVISION_UNKNOWN),
    };
    if let Some(rule) = rule {
        let message = format!("the CTA-861 block has revision {}; expected 3", cta.revision);
        findings.report(rule, &cta.revision, message);
    }
    if let Some(data) = cta.reserved_data_hex.as_ref().filter(|data| !data.is_empty()) {
        let length = counted(data.len(), "byte");
        let message = format!("revision {} has no data blocks, yet {length} of data", cta.revision);
        findings.report(DATA_NEEDS_REVISION_3, data, message);
    }
}

fn check_extent(cta: &Cta, findings: &mut Findings) {
    if let Some(offset @ 1..) = cta.declared_offset {
        let message = format!(
            "the timings are said to start at byte {offset}; expected {DATA_BLOCKS_START} to {MAX_DESCRIPTORS_START}, or 0 for none"
        );
        findings.report(OFFSET_INVALID, &cta.declared_offset, message);
    } else {
        padding::check(&cta.padding_hex, findings);
    }
}
