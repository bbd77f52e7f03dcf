//! Keeping what refers to an entry by its place in step with that entry.

use super::moves::Moves;
use super::parts::{self, has, only, timing_modes};
use super::{block_map, format_references};
use crate::edid::Model;
use crate::edid::cta::{DataBlock, Formats3d, Listed3d, Masked3d, VideoIndex, Ycbcr420Map};
use crate::edid::field::Named;
use crate::timing::{self, Mode};

/// How many entries of the video blocks the 3D formats can refer to.
const ENTRIES_WITH_3D: usize = 16;

/// Corrects the references in `new` for the entries that have moved or gone since `old`.
/// A reference that was itself changed is taken as meant.
pub(super) fn follow(old: &Model, new: &mut Model) {
    let vics = Moves::between(&parts::vics(old), &parts::vics(new));
    let timings = Moves::between(&timing_modes(old), &timing_modes(new));
    if !vics.is_same_list() {
        follow_video_indexes(old, new, &vics);
    }
    if timings.has_moved() {
        follow_native_count(old, new, &timings);
    }
    if vics.has_moved() || timings.has_moved() {
        follow_native_interlaced(old, new);
    }
    format_references::follow(old, new, &vics, &timings);
    follow_uhd_flag(old, new);
    if old.extensions.len() != new.extensions.len() {
        block_map::follow(old, new);
        follow_section_count(old, new);
    }
    follow_override(old, new);
}

/// The 4:2:0 map and HDMI's 3D formats, which name VICs by their places in the video blocks.
fn follow_video_indexes(old: &Model, new: &mut Model, vics: &Moves) {
    let old_hdmis = || only!(old.cta_blocks(), Hdmi).filter_map(|hdmi| hdmi.video.as_ref());
    parts::retain_blocks(new, |block| {
        let is_untouched = old.cta_blocks().any(|before| before == block);
        let marked = match block {
            DataBlock::Ycbcr420Map(map) if is_untouched => {
                Some(vics.of_all(map.video_indexes.clone())).filter(|it| *it != map.video_indexes)
            }
            DataBlock::Ycbcr420All(_) if is_untouched => vics.of_first(usize::MAX),
            DataBlock::Hdmi(hdmi) => {
                if let Some(video) = &mut hdmi.video
                    && old_hdmis().any(|before| before.formats_3d == video.formats_3d)
                {
                    video.formats_3d = video.formats_3d.take().and_then(|it| moved_3d(it, vics));
                }
                None
            }
            _ => None,
        };
        let Some(video_indexes) = marked else { return true };
        let is_of_use = !video_indexes.is_empty();
        *block = DataBlock::Ycbcr420Map(Ycbcr420Map { video_indexes });
        is_of_use
    });
}

fn moved_3d(formats: Formats3d, vics: &Moves) -> Option<Formats3d> {
    let is_in_reach = |index: &u8| usize::from(*index) < ENTRIES_WITH_3D;
    let mut entries = formats.entries().to_vec();
    entries.retain_mut(|entry| {
        let place = vics.of(entry.video_index).filter(is_in_reach);
        place.inspect(|place| entry.video_index = *place).is_some()
    });
    let (structures, marked) = match formats {
        Formats3d::Listed(_) => {
            return (!entries.is_empty()).then_some(Formats3d::Listed(Listed3d { entries }));
        }
        Formats3d::All(mut all) => match vics.of_first(ENTRIES_WITH_3D) {
            Some(marked) => (all.structures, marked),
            None => {
                all.entries = entries;
                return Some(Formats3d::All(all));
            }
        },
        Formats3d::Masked(some) => {
            (some.structures, vics.of_all(some.video_indexes.iter().map(Named::code)))
        }
    };
    let video_indexes = marked.into_iter().filter(is_in_reach).map(VideoIndex::from_code).collect();
    Some(Formats3d::Masked(Masked3d { structures, video_indexes, entries }))
}

/// The count says that the first so many timings are native, so it ends at the first that is not.
fn follow_native_count(old: &Model, new: &mut Model, timings: &Moves) {
    let Some(before) = old.ctas().find_map(|cta| cta.features.as_ref()) else { return };
    let natives = timings.of_all(0..before.native_timings);
    let count = (0..before.native_timings).take_while(|place| natives.contains(place)).count();
    for features in parts::features_mut(new) {
        if features.native_timings == before.native_timings {
            features.native_timings = count as u8;
        }
    }
}

/// The formats that CTA-861 calls native, by its count and by the flags of VICs.
fn native_modes(model: &Model) -> Vec<Mode> {
    let features = model.ctas().find_map(|cta| cta.features.as_ref());
    let count = features.map_or(0, |features| features.native_timings.into());
    let codes = parts::video_codes(model).filter(|code| code.native);
    let flagged = codes.filter_map(|code| timing::vic(code.vic));
    timing_modes(model).into_iter().take(count).chain(flagged).collect()
}

/// An interlaced format may be native only beside a progressive one.
fn follow_native_interlaced(old: &Model, new: &mut Model) {
    let has_progressive = |model: &Model| native_modes(model).iter().any(|mode| !mode.interlaced);
    let has_interlaced = native_modes(new).iter().any(|mode| mode.interlaced);
    if has_interlaced && has_progressive(old) && !has_progressive(new) {
        parts::features_mut(new).for_each(|it| it.native_timings = 0);
        parts::video_codes_mut(new).for_each(|code| code.native = false);
    }
}

/// The flag says that a 4K format is listed both as an HDMI VIC and as a VIC.
fn follow_uhd_flag(old: &Model, new: &mut Model) {
    let [was_paired, is_paired] = [old, new].map(|model| {
        let vics = parts::vics(model);
        parts::vics_of_hdmi_codes(model).any(|vic| vics.contains(&vic))
    });
    if was_paired && !is_paired {
        parts::forums_mut(new).for_each(|forum| forum.uhd_vic = false);
    }
}

/// The first DisplayID section counts those that follow it.
fn follow_section_count(old: &Model, new: &mut Model) {
    let [before, now] = [old, new].map(|model| model.displayids().count());
    let declared = old.displayids().next().map(|first| first.extension_sections);
    if let Some(first) = parts::sections_mut(new).next()
        && Some(first.extension_sections) == declared
    {
        let count = (usize::from(first.extension_sections) + now).saturating_sub(before);
        first.extension_sections = count.try_into().unwrap_or(u8::MAX);
    }
}

/// Beside HDMI's override of the extension count, the base block declares one extension.
fn follow_override(old: &Model, new: &mut Model) {
    let [had, has] = [old, new].map(|model| has!(model, ExtensionOverride));
    let declared = &mut new.base.content.declared_extensions;
    if had && *declared == old.base.declared_extensions {
        if !has {
            *declared = None;
        } else if old.extensions.len() == 1 && new.extensions.len() > 1 {
            *declared = Some(1);
        }
    }
}
