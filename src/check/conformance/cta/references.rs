//! The blocks that name formats offered elsewhere, and those that carry DisplayID's timings.

use super::survey::{Survey, blocks_of};
use crate::check::{Findings, rules};
use crate::edid::ListedMode;
use crate::edid::cta::{DataBlock, FormatReference, NativeSize, Referent};
use crate::edid::displayid::timing::CodeType;
use crate::timing;

rules! {
    /// The format preference or the native resolution names a format that the EDID does not
    /// offer, or a reserved code. Sources skip the entry.
    DANGLING: Warning = "format-reference-dangling";
    /// The native resolution block gives an image size with a side of zero. Leave the size out.
    SIZE_ZERO: Warning = "native-size-zero";
    /// CTA-861 carries one revision of each DisplayID timing block: 2 of type VII, 1 of type VIII
    /// and 0 of type X. Sources may skip any other.
    REVISION_WRONG: Warning = "cta-timing-revision-wrong";
    /// Inside CTA-861, a type VIII block may list only DMT codes. Put VICs in a video block.
    CODES_NOT_DMT: Warning = "cta-timing-codes-not-dmt";
}

pub(super) fn check(survey: &Survey, modes: &[ListedMode], findings: &mut Findings) {
    let preferred = blocks_of!(survey, FormatPreference).flat_map(|block| &block.formats);
    let native = blocks_of!(survey, NativeResolution).map(|block| &block.format);
    let is_dangling = |reference: &&FormatReference| match reference.referent() {
        Referent::Vic(vic) => timing::vic(vic).is_none(),
        _ => survey.model.position_of(**reference, modes).is_none(),
    };
    for reference in preferred.chain(native).filter(is_dangling) {
        let message = format!("{reference} is named, and the EDID has no such format");
        findings.report(DANGLING, reference, message);
    }
    for block in blocks_of!(survey, NativeResolution) {
        if let Some((width, height)) = block.size.as_ref().map(NativeSize::size_mm)
            && width * height == 0.0
        {
            let message = format!("the image size is {width} x {height} mm");
            findings.report(SIZE_ZERO, &block.size, message);
        }
    }
    survey.blocks.iter().for_each(|block| check_timing_block(block, findings));
}

fn check_timing_block(block: &DataBlock, findings: &mut Findings) {
    let (revision, expected) = match block {
        DataBlock::TypeVii(timing) => (&timing.revision, 2),
        DataBlock::TypeViii(timings) => (&timings.revision, 1),
        DataBlock::TypeX(timings) => (&timings.revision, 0),
        _ => return,
    };
    if *revision != expected {
        let kind = block.label();
        let message =
            format!("the data block \"{kind}\" has revision {revision}; expected {expected}");
        findings.report(REVISION_WRONG, revision, message);
    }
    if let DataBlock::TypeViii(timings) = block
        && timings.code_type != CodeType::Dmt
    {
        let message = format!("the kind of code is {}; expected DMT", timings.code_type);
        findings.report(CODES_NOT_DMT, &timings.code_type, message);
    }
}
