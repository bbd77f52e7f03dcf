//! The size of the screen, against the image sizes of the timings in every block.

use super::descriptor_lists;
use crate::check::{Findings, Rule, rules};
use crate::edid::Edid;
use crate::edid::base::{Descriptor, DetailedTiming};
use crate::text::and_more;

rules! {
    /// A timing's image is larger than the screen, or smaller in both directions, by a centimetre
    /// or more. Desktops work out their scaling from either size. Store the true size in both.
    IMAGE_SIZE_MISMATCH: Warning = "image-size-mismatch";
    /// The screen has a size, and a timing gives none for its image. Store it in millimetres.
    IMAGE_SIZE_MISSING: Warning = "image-size-missing";
    /// A timing gives an image size, and the screen has none. Only a projector should leave the
    /// screen's size out, and then its timings have none either.
    SCREEN_SIZE_MISSING: Warning = "screen-size-missing";
    /// The screen's size is an aspect ratio, such as 16 by 9 or 160 by 90 cm, which displays of
    /// every size state. Desktops that believe it scale wrongly. Store the true size.
    SCREEN_SIZE_IS_RATIO: Note = "screen-size-is-ratio";
}

/// The screen's size is stored in centimetres, so a smaller difference may be rounding.
const TOLERANCE_MM: u32 = 10;

pub(super) fn check(edid: &Edid, findings: &mut Findings) {
    let screen = &edid.base().screen;
    let Some((width, height)) = screen.size_mm() else {
        if let Some(timing) = timings(edid).find(|timing| timing.width_mm + timing.height_mm > 0) {
            let message = format!("the screen has no size, and a timing gives {}", image(timing));
            findings.report(SCREEN_SIZE_MISSING, screen, message);
        }
        return;
    };
    let mut report_first = |rule: &Rule, is_wrong: &dyn Fn(u32, u32) -> bool| {
        let mut wrong = timings(edid).filter(|timing| is_wrong(timing.width_mm, timing.height_mm));
        if let Some(first) = wrong.next() {
            let message =
                format!("the image is {}, on a screen of {width}x{height} mm", image(first));
            findings.report(rule, &first.width_mm, and_more(message, wrong.count(), "timing"));
        }
    };
    report_first(IMAGE_SIZE_MISSING, &|across, down| across == 0 || down == 0);
    report_first(IMAGE_SIZE_MISMATCH, &|across, down| {
        let is_larger = across >= width + TOLERANCE_MM || down >= height + TOLERANCE_MM;
        let is_smaller = across + TOLERANCE_MM <= width && down + TOLERANCE_MM <= height;
        is_larger || is_smaller && across + down > 0
    });
    // With no extension it may be a small monitor, so it is not called a fault.
    if edid.model().is_placeholder([width, height]) && !edid.model().extensions.is_empty() {
        let message = format!("a screen of {width}x{height} mm looks like an aspect ratio");
        findings.report(SCREEN_SIZE_IS_RATIO, screen, message);
    }
}

fn timings(edid: &Edid) -> impl Iterator<Item = &DetailedTiming> {
    descriptor_lists(edid).flatten().filter_map(|slot| match &slot.content {
        Descriptor::DetailedTiming(timing) if !timing.is_filler() => Some(timing),
        _ => None,
    })
}

fn image(timing: &DetailedTiming) -> String {
    format!("{}x{} mm", timing.width_mm, timing.height_mm)
}
