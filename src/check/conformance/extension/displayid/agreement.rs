//! Whether DisplayID describes the same display as the other blocks do.

use super::data_blocks;
use crate::check::{Findings, rules};
use crate::edid::displayid::{DataBlock, Picture};
use crate::edid::extension::Extension;
use crate::edid::{Edid, ListedMode};

rules! {
    /// The image size in the display parameters is a centimetre or more away from the base block's
    /// screen size. Desktops work out their scaling from either. Store the true size in both.
    SIZE_MISMATCH: Warning = "displayid-size-mismatch";
    /// The native resolution in the display parameters is not the one that the display device block
    /// gives, or that of the timing that CTA-861 calls native. Make them agree.
    NATIVE_MISMATCH: Warning = "displayid-native-size-mismatch";
}

/// The base block's size is in centimetres, so a smaller difference may be rounding.
const TOLERANCE_MM: f64 = 10.0;

pub(super) fn check(edid: &Edid, modes: &[ListedMode], findings: &mut Findings) {
    if let Some(picture) = data_blocks(edid).find_map(DataBlock::picture) {
        check_size(edid, &picture, findings);
        check_native(edid, modes, &picture, findings);
    }
}

fn check_size(edid: &Edid, picture: &Picture, findings: &mut Findings) {
    let Picture { width_mm, height_mm, .. } = *picture;
    let Some((screen_width, screen_height)) = edid.base().screen.size_mm() else { return };
    let differs = |(own, screen): (f64, u32)| {
        // The base block cannot hold more, so there it says as much as it can.
        let most_mm = f64::from(u8::MAX) * 10.0;
        own > 0.0 && (own.min(most_mm) - f64::from(screen)).abs() >= TOLERANCE_MM
    };
    if differs((*width_mm, screen_width)) || differs((height_mm, screen_height)) {
        let message = format!(
            "DisplayID gives an image of {width_mm}x{height_mm} mm, and the base block a screen of \
             {screen_width}x{screen_height} mm"
        );
        findings.report(SIZE_MISMATCH, width_mm, message);
    }
}

fn check_native(edid: &Edid, modes: &[ListedMode], picture: &Picture, findings: &mut Findings) {
    let own @ (width @ 1.., height @ 1..) = (u32::from(*picture.h_active), picture.v_active.into())
    else {
        return;
    };
    let device = data_blocks(edid).find_map(|block| match block {
        DataBlock::Device(device) => device.h_active.zip(device.v_active),
        _ => None,
    });
    let others = [("its device block", device), ("CTA-861", cta_native_size(edid, modes))];
    let mut stated = others.into_iter().filter_map(|(source, size)| Some((source, size?)));
    if let Some((source, (across, down))) = stated.find(|(_, size)| *size != own) {
        let message = format!(
            "DisplayID's native resolution is {width}x{height}, and {source} says {across}x{down}"
        );
        findings.report(NATIVE_MISMATCH, picture.h_active, message);
    }
}

/// The size of the first detailed timing, if CTA-861 calls it native and the display is not tiled.
fn cta_native_size(edid: &Edid, modes: &[ListedMode]) -> Option<(u32, u32)> {
    let features =
        edid.model().extensions.iter().find_map(|extension| match &extension.content {
            Extension::Cta(cta) => cta.features.as_ref(),
            _ => None,
        })?;
    let is_tiled =
        data_blocks(edid).any(|block| matches!(block, DataBlock::Tiles(_) | DataBlock::Tiles2(_)));
    let first = modes.first().filter(|first| first.is_detailed())?.mode;
    let size = u32::try_from(first.h.active).ok().zip(u32::try_from(first.v.active).ok());
    size.filter(|_| features.native_timings > 0 && !is_tiled)
}
