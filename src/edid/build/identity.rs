//! The product name and the size of the picture.

use super::commit::changed;
use super::outcome::{MAX_SIZE_MM, NO_FREE_DESCRIPTOR};
use super::parts::{self, only};
use super::{EditError, Edited, room, section};
use crate::edid::base::{Descriptor, Screen, ScreenSize, TextLine};
use crate::edid::cta::NativeSize;
use crate::edid::field::Bytes;
use crate::edid::{Edid, Model, displayid};

pub(super) fn set_name(edited: &mut Edited, name: &str) -> Result<(), EditError> {
    let refusal = |reason: String| EditError::Name { reason };
    if name.is_empty() || name.ends_with(' ') || !name.bytes().all(|c| matches!(c, b' '..=b'~')) {
        return Err(refusal("give printable ASCII that does not end in a space".into()));
    }
    let base = edited.edid.base();
    let old = base.descriptors().position(|descriptor| matches!(descriptor, Descriptor::Name(_)));
    let index = old
        .or_else(|| room::free_descriptor(base))
        .ok_or_else(|| refusal(NO_FREE_DESCRIPTOR.into()))?;
    let renamed = changed(&edited.edid, |model| {
        let line = TextLine { text: name.into(), padding_hex: Bytes::default() };
        let descriptors = &mut model.base.content.descriptors;
        descriptors
            .splice(index..descriptors.len().min(index + 1), [Descriptor::Name(line).into()]);
    });
    edited.accept(renamed.map_err(|error| refusal(error.problem.to_string()))?);
    Ok(())
}

pub(super) fn set_size(edited: &mut Edited, size_mm: (u16, u16)) -> Result<(), EditError> {
    let (width_mm, height_mm) = size_mm;
    if ![width_mm, height_mm].iter().all(|mm| (1..=MAX_SIZE_MM).contains(mm)) {
        return Err(EditError::Size { width_mm, height_mm });
    }
    // Zero would turn the other number into an aspect ratio.
    let cm = |mm: u16| ((mm + 5) / 10).max(1) as u8;
    edited.accept(changed(&edited.edid, |model| {
        model.base.content.screen =
            Screen::Size(ScreenSize { width_cm: cm(width_mm), height_cm: cm(height_mm) });
        resize(model, size_mm);
    })?);
    Ok(())
}

/// Stores `size_mm` again after the timing that held it has gone: in the first timing, or with no
/// timing left in DisplayID.
pub(super) fn keep_size(edited: &mut Edited, size_mm: (u32, u32)) -> Result<(), EditError> {
    if size_mm == first_size_mm(&edited.edid) {
        return Ok(());
    }
    let edid = edited.edid.clone();
    edited.change(|model| {
        if let Some(Descriptor::DetailedTiming(first)) = parts::descriptors_mut(model).next() {
            (first.width_mm, first.height_mm) = size_mm;
        }
    })?;
    let has_size =
        edid.model().displayids().flat_map(|it| it.blocks()).any(|it| it.picture().is_some());
    if edid.base().detailed_timings().count() == 0 && !has_size {
        let stated = changed(&edid, |model| {
            parts::sections_mut(model)
                .take(1)
                .for_each(|it| section::add_parameters(it, &edid, size_mm));
        });
        // A full section leaves only the centimetres, and the list of changes shows that.
        stated.into_iter().for_each(|encoded| edited.accept(encoded));
    }
    Ok(())
}

/// Sets every size in millimetres, in whichever block.
fn resize(model: &mut Model, (width_mm, height_mm): (u16, u16)) {
    let fine_mm = (width_mm.into(), height_mm.into());
    for descriptor in parts::descriptors_mut(model) {
        if let Descriptor::DetailedTiming(it) = descriptor {
            (it.width_mm, it.height_mm) = (width_mm.into(), height_mm.into());
        }
    }
    for size in only!(parts::blocks_mut(model), NativeResolution).flat_map(|it| &mut it.size) {
        match size {
            NativeSize::Coarse(it) => (it.width_mm, it.height_mm) = (width_mm, height_mm),
            NativeSize::Fine(it) => (it.width_mm, it.height_mm) = fine_mm,
        }
    }
    for block in parts::displayid_blocks_mut(model) {
        match block {
            displayid::DataBlock::Parameters(it) => (it.width_mm, it.height_mm) = fine_mm,
            displayid::DataBlock::Parameters2(it) => (it.width_mm, it.height_mm) = fine_mm,
            _ => {}
        }
    }
}

/// The size for whichever timing comes first, since sources take the picture's from there: that of
/// the present one, unless it is so far below the screen's as to be blank or an aspect ratio.
pub(super) fn first_size_mm(edid: &Edid) -> (u32, u32) {
    const MAX_SHORTFALL: u32 = 3;
    let screen = size_mm(edid);
    let own = edid.base().detailed_timings().next().map(|first| (first.width_mm, first.height_mm));
    own.filter(|own| {
        own.0.min(own.1) > 0 && own.0.max(own.1) * MAX_SHORTFALL >= screen.0.max(screen.1)
    })
    .unwrap_or(screen)
}

/// The size for a new timing: the first timing's, unless that is not the screen's.
pub(super) fn size_mm(edid: &Edid) -> (u32, u32) {
    let Screen::Size(screen) = &edid.base().screen else { return (0, 0) };
    let coarse = (u32::from(screen.width_cm) * 10, u32::from(screen.height_cm) * 10);
    let fine = edid.base().detailed_timings().next().map(|first| (first.width_mm, first.height_mm));
    fine.filter(|fine| fine.0.abs_diff(coarse.0) < 10 && fine.1.abs_diff(coarse.1) < 10)
        .unwrap_or(coarse)
}
