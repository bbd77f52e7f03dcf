//! The product name and the size of the picture.

use serde_json::json;

use super::commit::changed;
use super::outcome::MAX_SIZE_MM;
use super::{EditError, Edited, parts, room};
use crate::edid::Edid;
use crate::edid::base::{Descriptor, Screen};
use crate::edid::field::Json;

pub(super) fn set_name(edited: &mut Edited, name: &str) -> Result<(), EditError> {
    let refusal = |reason: String| EditError::Name { reason };
    if name.is_empty() || name.ends_with(' ') || !name.bytes().all(|c| matches!(c, b' '..=b'~')) {
        return Err(refusal("give printable ASCII that does not end in a space".into()));
    }
    let base = edited.edid.base();
    let old = base.descriptors().position(|descriptor| matches!(descriptor, Descriptor::Name(_)));
    let index = old.or_else(|| room::free_descriptor(base)).ok_or_else(|| {
        refusal(
            "all four descriptors are in use, and none is a name; to give one up, set it as in \
             --set 'base.descriptors[3]={\"type\":\"name\",\"text\":\"Bench\"}'"
                .into(),
        )
    })?;
    let renamed = changed(&edited.edid, |description| {
        let descriptors = &mut description["base"]["descriptors"];
        parts::replace(descriptors, index, index, json!({ "type": "name", "text": name }));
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
    let cm = |mm: u16| ((mm + 5) / 10).max(1);
    edited.accept(changed(&edited.edid, |description| {
        description["base"]["screen"] =
            json!({ "type": "size", "width_cm": cm(width_mm), "height_cm": cm(height_mm) });
        resize(description, size_mm);
    })?);
    Ok(())
}

/// Sets every size in millimetres, in whichever block.
fn resize(part: &mut Json, size_mm: (u16, u16)) {
    match part {
        Json::Object(_) if part.get("width_mm").and(part.get("height_mm")).is_some() => {
            (part["width_mm"], part["height_mm"]) = (size_mm.0.into(), size_mm.1.into());
        }
        Json::Object(fields) => fields.values_mut().for_each(|inner| resize(inner, size_mm)),
        Json::Array(entries) => entries.iter_mut().for_each(|inner| resize(inner, size_mm)),
        _ => {}
    }
}

/// The size for a new timing: the first timing's, unless that is not the screen's.
pub(super) fn size_mm(edid: &Edid) -> (u32, u32) {
    let Screen::Size(screen) = &edid.base().screen else { return (0, 0) };
    let coarse = (u32::from(screen.width_cm) * 10, u32::from(screen.height_cm) * 10);
    let fine = edid.base().detailed_timings().next().map(|first| (first.width_mm, first.height_mm));
    fine.filter(|fine| fine.0.abs_diff(coarse.0) < 10 && fine.1.abs_diff(coarse.1) < 10)
        .unwrap_or(coarse)
}
