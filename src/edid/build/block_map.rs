//! The block map, which lists the extensions after it.

use super::parts::has;
use super::{EditError, Edited, Remark};
use crate::edid::Model;
use crate::edid::extension::{BlockMap, Extension, ExtensionTag};
use crate::edid::field::Named;

/// EDID 1.3 demands a map before two extensions or more, unless HDMI overrides their count.
pub(super) fn add_if_demanded(edited: &mut Edited) -> Result<(), EditError> {
    let model = edited.edid.model();
    let blocks: Vec<_> = model.extensions.iter().map(|extension| tag(extension)).collect();
    let has_map = matches!(blocks.first(), Some(ExtensionTag::BlockMap));
    if model.base.revision != 3 || blocks.len() < 2 || has_map || has!(model, ExtensionOverride) {
        return Ok(());
    }
    for remark in &mut edited.remarks {
        if let Remark::Rounded(rounding) = remark
            && let Some(path) = in_next_block(&rounding.path)
        {
            rounding.path = path;
        }
    }
    edited.remarks.push(Remark::BlockMapAdded);
    edited.change(|model| {
        model
            .extensions
            .insert(0, Extension::BlockMap(BlockMap { blocks, wrong_checksum: None }).into());
    })
}

/// `extensions[1].revision` for `extensions[0].revision`.
fn in_next_block(path: &str) -> Option<String> {
    let (index, rest) = path.strip_prefix("extensions[")?.split_once(']')?;
    Some(format!("extensions[{}]{rest}", index.parse::<usize>().ok()? + 1))
}

fn tag(extension: &Extension) -> ExtensionTag {
    match extension {
        Extension::Cta(_) => ExtensionTag::Cta,
        Extension::DisplayId(_) => ExtensionTag::DisplayId,
        Extension::VideoTiming(_) => ExtensionTag::VideoTiming,
        Extension::DisplayInformation(_) => ExtensionTag::DisplayInformation,
        Extension::LocalizedStrings(_) => ExtensionTag::LocalizedStrings,
        Extension::BlockMap(_) => ExtensionTag::BlockMap,
        Extension::Unknown(unknown) => ExtensionTag::from_code(unknown.tag),
    }
}

/// Lists the blocks of `new` in its map, unless the map was edited or was incomplete before.
pub(super) fn follow(old: &Model, new: &mut Model) {
    let (Some((before, old_rest)), Some((first, rest))) =
        (old.extensions.split_first(), new.extensions.split_first_mut())
    else {
        return;
    };
    if before == first
        && let Extension::BlockMap(map) = &mut first.content
        && map.blocks.len() == old_rest.len()
    {
        map.blocks = rest.iter().map(|extension| tag(extension)).collect();
    }
}
