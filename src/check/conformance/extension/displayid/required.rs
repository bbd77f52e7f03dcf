//! The data blocks that a DisplayID structure must have, given what else it says.

use super::data_blocks;
use crate::check::{Findings, Rule, rules};
use crate::edid::displayid::timing::StereoUse;
use crate::edid::displayid::{DataBlock, DisplayId, PrimaryUse, ProductType};
use crate::edid::extension::Extension;
use crate::edid::{Edid, ListedMode};

rules! {
    /// A tiled display must identify its product in DisplayID as well. Sources match tiles by the
    /// tile block's own identity, so it works without. Add a product identification block.
    PRODUCT_MISSING: Note = "displayid-product-missing";
    /// The structure says that it describes a display, and has no display parameters. Sources
    /// take the size from the base block instead. Add the block.
    PARAMETERS_MISSING: Note = "displayid-parameters-missing";
    /// The structure says that it describes a display, and has no detailed timing of type I, or of
    /// type VII in version 2. Add the native timing.
    DETAILED_TIMING_MISSING: Note = "displayid-detailed-timing-missing";
    /// No DisplayID timing is flagged as preferred, so sources take the base block's first timing.
    /// If a DisplayID timing is the native one, flag it.
    PREFERRED_MISSING: Note = "displayid-preferred-timing-missing";
    /// A timing is flagged for YCbCr 4:2:0, and no interface features block gives the depths at
    /// which the display takes it. Add the block.
    INTERFACE_MISSING: Warning = "displayid-interface-missing";
    /// A timing is flagged as stereo, and no stereo interface block says how the two views are
    /// sent. Add the block, or clear the flag.
    STEREO_MISSING: Warning = "displayid-stereo-interface-missing";
    /// There is a second block of display parameters. Sources differ on which they take. Keep one.
    PARAMETERS_REPEATED: Warning = "displayid-parameters-repeated";
    /// A colour block and its transfer block must name each other by the same identifier, and one
    /// of the pair is missing. Add it, or set the identifier to zero.
    TRANSFER_UNPAIRED: Warning = "displayid-transfer-unpaired";
}

pub(super) fn check(edid: &Edid, first: &DisplayId, modes: &[ListedMode], findings: &mut Findings) {
    use DataBlock::*;
    let has = |test: fn(&DataBlock) -> bool| data_blocks(edid).any(test);
    let mut report =
        |rule: &Rule, message: &str| findings.report(rule, &first.data_blocks, message);
    let is_display = describes_display(first);

    if has(|it| matches!(it, Tiles(_) | Tiles2(_)))
        && !has(|it| matches!(it, Product(_) | Product2(_)))
    {
        report(PRODUCT_MISSING, "the display is tiled, and has no product identification block");
    }
    if is_display && !has(|it| it.picture().is_some()) {
        report(PARAMETERS_MISSING, "DisplayID describes a display, and has no parameters block");
    }
    if is_display && !has(|it| matches!(it, TypeI(_) | TypeVii(_) | TypeViiRevision2(_))) {
        let kind = if first.version.is_2() { "VII" } else { "I" };
        let message = format!("DisplayID describes a display, and has no type {kind} timing");
        report(DETAILED_TIMING_MISSING, &message);
    }
    if !has_preferred_mode(edid, modes) {
        report(PREFERRED_MISSING, "no DisplayID timing is flagged as preferred");
    }
    if has(DataBlock::offers_ycbcr_420)
        && !has(|it| matches!(it, InterfaceFeatures(_) | Interface(_)))
    {
        report(INTERFACE_MISSING, "a timing takes YCbCr 4:2:0, and no block gives its depths");
    }
    if has(offers_stereo) && !has(|it| matches!(it, Stereo(_) | Stereo2(_))) {
        report(STEREO_MISSING, "a timing is stereo, and there is no stereo interface block");
    }
    if let Some(second) = data_blocks(edid).filter(|block| block.picture().is_some()).nth(1) {
        findings.report(PARAMETERS_REPEATED, second, "the display parameters are given again");
    }
    check_transfer_pairs(edid, findings);
}

fn describes_display(first: &DisplayId) -> bool {
    use ProductType::{DirectDrive, Monitor, Panel, Television};
    let is_no_display =
        |kind| matches!(kind, PrimaryUse::Extension | PrimaryUse::Test | PrimaryUse::Other(_));
    matches!(first.product_type, Some(Panel | Monitor | Television | DirectDrive))
        || first.primary_use.is_some_and(|kind| !is_no_display(kind))
}

fn has_preferred_mode(edid: &Edid, modes: &[ListedMode]) -> bool {
    let mut sections =
        edid.extensions().filter(|(_, slot, _)| matches!(slot.content, Extension::DisplayId(_)));
    sections.any(|(number, ..)| modes.iter().any(|mode| mode.preferred && mode.block == number))
}

fn offers_stereo(block: &DataBlock) -> bool {
    block.stereo_codes().any(|code| !matches!(code, StereoUse::Other(_)))
}

fn check_transfer_pairs(edid: &Edid, findings: &mut Findings) {
    let ids = data_blocks(edid).filter_map(|block| match block {
        DataBlock::Color(color) => Some((color.transfer_id.as_ref()?, "transfer")),
        DataBlock::TransferCurves(it) => Some((it.transfer_id.as_ref()?, "colour")),
        DataBlock::TransferParameters(it) => Some((it.transfer_id.as_ref()?, "colour")),
        _ => None,
    });
    for (id, partner) in ids.clone() {
        if !ids.clone().any(|(other, its_partner)| other == id && its_partner != partner) {
            let message = format!("no {partner} block has the identifier {id}");
            findings.report(TRANSFER_UNPAIRED, id, message);
        }
    }
}
