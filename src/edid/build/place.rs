//! Finding room for one more mode.

use serde_json::json;

use super::{EditError, Edited, Remark, changed, identity, insert, range, section, timings};
use crate::edid::base::{Base, Descriptor};
use crate::edid::cta::{Cta, DataBlock};
use crate::edid::extension::Extension;
use crate::edid::field::{Json, Slot, Value};
use crate::edid::{Edid, EncodeError, Encoded};
use crate::timing::Mode;

const BASE_DESCRIPTORS: usize = 4;

/// edid-decode takes a detailed timing with a slower clock for junk.
const LEAST_USUAL_CLOCK_KHZ: u32 = 10_000;

/// The result of putting the mode in one place; `None` where there is no such place.
type Attempt = Option<Result<Encoded, EncodeError>>;

/// Adds `mode` at the first place that holds it, those that most sources read coming first.
pub(super) fn add(edited: &mut Edited, mode: Mode, is_preferred: bool) -> Result<(), EditError> {
    if timings::find(&edited.edid, &mode).is_some() {
        edited.remarks.push(Remark::AlreadyOffered(mode));
        return Ok(());
    }
    let encoded = Placing { edid: &edited.edid, mode, is_preferred }.anywhere();
    let encoded = encoded.map_err(|reason| EditError::Mode { mode, reason })?;
    if encoded.edid.bytes().len() > edited.edid.bytes().len() {
        edited.remarks.push(Remark::BlockAdded(mode));
    }
    if !is_preferred && timings::find(&encoded.edid, &mode).is_some_and(|new| new.preferred) {
        edited.remarks.push(Remark::MadePreferred(mode));
    }
    edited.accept(encoded);
    Ok(settle(edited, &mode)?)
}

/// Does what follows from `mode` having been added.
pub(super) fn settle(edited: &mut Edited, mode: &Mode) -> Result<(), EncodeError> {
    let stored = timings::find(&edited.edid, mode).map_or(*mode, |listed| listed.mode);
    if stored.pixel_clock_khz < LEAST_USUAL_CLOCK_KHZ {
        edited.remarks.push(Remark::SlowClock(stored));
    }
    range::widen(edited, &stored)
}

struct Placing<'a> {
    edid: &'a Edid,
    mode: Mode,
    is_preferred: bool,
}

impl Placing<'_> {
    fn anywhere(&self) -> Result<Encoded, String> {
        let blocks = || 0..self.extensions().count();
        let mut attempts = std::iter::once_with(|| self.in_base())
            .chain(blocks().map(|index| self.in_cta(index)))
            .chain(blocks().map(|index| self.in_displayid(index)));
        if let Some(encoded) = attempts.find_map(|attempt| self.sound(attempt?).ok()) {
            return Ok(encoded);
        }
        self.check_count()?;
        let outcomes = self.new_blocks().into_iter().map(|block| self.sound(self.appended(block)));
        outcomes.reduce(Result::or).unwrap_or_else(|| Err("no kind of block holds it".into()))
    }

    /// Some descriptors are known only by their neighbours, so each result is read back.
    fn sound(&self, attempt: Result<Encoded, EncodeError>) -> Result<Encoded, String> {
        let field = |error: &EncodeError| error.path.rsplit('.').next().map(String::from);
        let encoded = attempt
            .map_err(|error| format!("{}: {}", field(&error).unwrap_or_default(), error.problem))?;
        let now: Vec<_> = encoded.edid.modes().into_iter().map(|listed| listed.mode).collect();
        let keeps_all = self.edid.modes().iter().all(|listed| now.contains(&listed.mode));
        if !keeps_all || timings::find(&encoded.edid, &self.mode).is_none() {
            return Err("no kind of descriptor gives it back as it is".into());
        }
        Ok(encoded)
    }

    fn extensions(&self) -> impl Iterator<Item = &Extension> {
        self.edid.model().extensions.iter().map(|slot| &slot.content)
    }

    fn ctas(&self) -> impl Iterator<Item = &Cta> {
        self.extensions().filter_map(|extension| match extension {
            Extension::Cta(cta) => Some(cta),
            _ => None,
        })
    }

    fn detailed(&self) -> Json {
        timings::detailed(&self.mode, identity::size_mm(self.edid))
    }

    fn in_base(&self) -> Attempt {
        let base = self.edid.base();
        // CTA-861 counts its native timings from the first, so one more here could displace one.
        let natives = self.ctas().next().and_then(|cta| cta.features.as_ref());
        let native_count = natives.map_or(0, |features| features.native_timings.into());
        let free =
            free_descriptor(base).filter(|_| native_count <= base.detailed_timings().count())?;
        let place = after_timings(&base.descriptors[..free]);
        Some(changed(self.edid, |description| {
            replace(&mut description["base"]["descriptors"], free, place, self.detailed());
        }))
    }

    /// Bytes in the padding may mean something to someone, so such a block is left alone.
    fn in_cta(&self, index: usize) -> Attempt {
        let Extension::Cta(cta) = self.extensions().nth(index)? else { return None };
        cta.padding_hex.is_empty().then(|| {
            changed(self.edid, |description| {
                let descriptors = &mut description["extensions"][index]["descriptors"];
                insert(descriptors, Some(after_timings(&cta.descriptors)), self.detailed());
            })
        })
    }

    fn in_displayid(&self, index: usize) -> Attempt {
        let Extension::DisplayId(section) = self.extensions().nth(index)? else { return None };
        (section.padding_hex.is_empty() && section.unparsed_hex.is_empty()).then(|| {
            changed(self.edid, |description| {
                let timing = timings::displayid(&self.mode, self.is_preferred);
                section::add_timing(section, &mut description["extensions"][index], timing);
            })
        })
    }

    /// The blocks that could be added, best first. A CTA block only joins others of its kind,
    /// since it promises more than its timings, such as 640x480.
    fn new_blocks(&self) -> Vec<Json> {
        let cta = self.ctas().next().map(|first| {
            json!({
                "type": "cta", "revision": first.revision, "features": first.features.to_json(),
                "descriptors": [self.detailed()],
            })
        });
        let sections =
            match self.extensions().find(|block| matches!(block, Extension::DisplayId(_))) {
                Some(Extension::DisplayId(first)) => {
                    vec![section::further(first, timings::displayid(&self.mode, self.is_preferred))]
                }
                _ => self.first_sections(),
            };
        cta.into_iter().chain(sections).collect()
    }

    /// DisplayID must prefer a timing: the one that the EDID prefers already, if that fits.
    fn first_sections(&self) -> Vec<Json> {
        let old = self.edid.modes().into_iter().find(|listed| listed.preferred);
        let old = old.map(|listed| listed.mode.without_borders());
        let old = old.filter(|old| !self.is_preferred && old.defect().is_none());
        let preferred = old.into_iter().chain([self.mode]);
        preferred.map(|preferred| section::first(self.edid, &preferred, &self.mode)).collect()
    }

    /// What HDMI's extension override declares, if there is one and whether or not it is right.
    fn overriding_count(&self) -> Option<Option<u8>> {
        self.ctas().flat_map(Cta::data_blocks).find_map(|block| match &block.content {
            DataBlock::ExtensionOverride(count) => Some(count.declared_extensions),
            _ => None,
        })
    }

    /// A new block must not take the place of one that the dump lacks.
    fn check_count(&self) -> Result<(), String> {
        let wrong_count = self.overriding_count().unwrap_or(self.edid.base().declared_extensions);
        wrong_count.map_or(Ok(()), |declared| {
            Err(format!(
                "it needs a new block, but the EDID's count of extensions is {declared} and it holds {}; dump it again in full, or first remove declared_extensions",
                self.extensions().count()
            ))
        })
    }

    /// The EDID with `extension` at its end, and all that counts or lists blocks brought in step.
    fn appended(&self, extension: Json) -> Result<Encoded, EncodeError> {
        let count = self.extensions().count();
        let is_section = extension["type"] == "displayid";
        let first_section =
            self.extensions().position(|block| matches!(block, Extension::DisplayId(_)));
        changed(self.edid, |description| {
            if self.overriding_count().is_some() && count == 1 {
                description["base"]["declared_extensions"] = 1.into();
            }
            for (index, block) in self.extensions().enumerate() {
                let described = &mut description["extensions"][index];
                match block {
                    Extension::BlockMap(map) if index + 1 + map.blocks.len() == count => {
                        let tag = if is_section { "DisplayID" } else { "CTA-861" };
                        insert(&mut described["blocks"], None, tag.into());
                    }
                    Extension::DisplayId(first) if is_section && Some(index) == first_section => {
                        described["extension_sections"] =
                            first.extension_sections.saturating_add(1).into();
                    }
                    _ => {}
                }
            }
            insert(&mut description["extensions"], None, extension);
        })
    }
}

/// The standards put timings before all other descriptors.
fn after_timings(descriptors: &[Slot<Descriptor>]) -> usize {
    let is_timing = |slot: &Slot<Descriptor>| matches!(slot.content, Descriptor::DetailedTiming(_));
    descriptors.iter().rposition(is_timing).map_or(0, |last| last + 1)
}

/// The index of a descriptor that says nothing. It may be one past the end of the list.
pub(super) fn free_descriptor(base: &Base) -> Option<usize> {
    let is_free = |descriptor: &Descriptor| match descriptor {
        Descriptor::Dummy(_) => true,
        Descriptor::Manufacturer(own) => own.tag == 0 && own.data_hex.is_empty(),
        _ => false,
    };
    let past_end = Some(base.descriptors.len()).filter(|index| *index < BASE_DESCRIPTORS);
    base.descriptors().position(is_free).or(past_end)
}

/// Takes out the descriptor at `old`, if there is one, and puts `descriptor` in at `new`.
pub(super) fn replace(descriptors: &mut Json, old: usize, new: usize, descriptor: Json) {
    if let Some(entries) = descriptors.as_array_mut().filter(|entries| old < entries.len()) {
        entries.remove(old);
    }
    insert(descriptors, Some(new), descriptor);
}
