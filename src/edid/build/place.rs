//! Finding room for one more mode.

use std::ops::Range;

use super::commit::changed;
use super::parts::{self, only};
use super::room::{self, after_timings, free_descriptor};
use super::{EditError, Edited, Remark, identity, range, section, timings};
use crate::edid::base::{DESCRIPTOR_BYTES, Descriptor};
use crate::edid::cta::{DataBlock, MAX_DESCRIPTORS_START, Video, VideoCode};
use crate::edid::displayid::MAX_PAYLOAD_BYTES;
use crate::edid::displayid::timing::DETAILED_BYTES;
use crate::edid::extension::Extension;
use crate::edid::field::Slot;
use crate::edid::{Edid, EncodeError, Encoded, ListedMode, Origin};
use crate::timing::{self, Mode};

const MAX_VICS_IN_BLOCK: usize = 31;

/// edid-decode takes a detailed timing with a slower clock for junk.
const MIN_USUAL_CLOCK_KHZ: u32 = 10_000;

/// The result of putting the mode in one place; `None` where there is no such place.
type Attempt = Option<Result<Encoded, EncodeError>>;

/// Adds `mode`, unless the EDID lists it. `vic` chooses among the VICs that have its timing.
pub(super) fn add(
    edited: &mut Edited,
    mode: Mode,
    vic: Option<u8>,
    is_preferred: bool,
) -> Result<(), EditError> {
    let is_it = |listed: &ListedMode| match (listed.origin, vic) {
        (Origin::Vic(code) | Origin::Vic420(code), Some(vic)) => code == vic,
        _ => timings::is_same(&listed.mode, &mode),
    };
    let listed: Vec<_> = edited.edid.modes().into_iter().filter(is_it).collect();
    if !listed.is_empty() {
        let is_420 = listed.iter().all(parts::is_only_420);
        edited.remarks.push(if is_420 {
            Remark::OfferedAs420(mode)
        } else {
            Remark::AlreadyOffered(mode)
        });
        return Ok(());
    }
    if !add_as_vic(edited, &mode, vic)? {
        add_detailed(edited, mode, is_preferred)?;
    }
    Ok(settle(edited, &mode)?)
}

/// Lists `mode` by its VIC, if it has one and a CTA-861 block can take it; says whether it did.
pub(super) fn add_as_vic(
    edited: &mut Edited,
    mode: &Mode,
    vic: Option<u8>,
) -> Result<bool, EditError> {
    let vic = vic.or_else(|| timing::vics().find(|(_, it)| *it == mode).map(|(code, _)| code));
    let has_list = edited.edid.model().ctas().any(|cta| cta.data_blocks.is_some());
    let Some(vic) = vic.filter(|_| has_list) else { return Ok(false) };
    let added = edited.change(|model| {
        let code = VideoCode { vic, native: false };
        let last = only!(parts::blocks_mut(model), Video).last();
        match last.filter(|video| video.formats.len() < MAX_VICS_IN_BLOCK) {
            Some(video) => video.formats.push(code),
            None => room::add_block(model, DataBlock::Video(Video { formats: vec![code] })),
        }
    });
    match added {
        Err(EditError::NoRoom { .. }) => Ok(false),
        added => added.map(|()| true),
    }
}

/// Spells `mode` out at the first place that holds it, those that most sources read coming first.
pub(super) fn add_detailed(
    edited: &mut Edited,
    mode: Mode,
    is_preferred: bool,
) -> Result<(), EditError> {
    let placed = Placing { edid: &edited.edid, mode, is_preferred }.anywhere();
    accept(edited, mode, placed)?;
    let is_marked = |new: ListedMode| new.preferred && new.block > 0;
    if !is_preferred && timings::find(&edited.edid, &mode).is_some_and(is_marked) {
        edited.remarks.push(Remark::MadePreferred(mode));
    }
    Ok(())
}

/// Spells `mode` out in DisplayID, as its preferred timing.
pub(super) fn add_to_displayid(edited: &mut Edited, mode: Mode) -> Result<(), EditError> {
    let placed = Placing { edid: &edited.edid, mode, is_preferred: true }.in_any_displayid();
    accept(edited, mode, placed)
}

fn accept(
    edited: &mut Edited,
    mode: Mode,
    placed: Result<Encoded, String>,
) -> Result<(), EditError> {
    let encoded = placed.map_err(|reason| EditError::Mode { mode, reason })?;
    if encoded.edid.bytes().len() > edited.edid.bytes().len() {
        edited.remarks.push(Remark::BlockAdded(mode));
    }
    edited.accept(encoded);
    Ok(())
}

/// Does what follows from `mode` having been added.
pub(super) fn settle(edited: &mut Edited, mode: &Mode) -> Result<(), EncodeError> {
    let stored = timings::find(&edited.edid, mode).map_or(*mode, |listed| listed.mode);
    if stored.pixel_clock_khz < MIN_USUAL_CLOCK_KHZ {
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
        let mut attempts = std::iter::once_with(|| self.in_base())
            .chain(self.indexes().map(|index| self.in_cta(index)))
            .chain(self.indexes().map(|index| self.in_displayid(index)));
        match attempts.find_map(|attempt| self.sound(attempt?).ok()) {
            Some(encoded) => Ok(encoded),
            None => self.in_new_block(self.new_cta().into_iter().chain(self.new_sections())),
        }
    }

    fn in_any_displayid(&self) -> Result<Encoded, String> {
        match self.indexes().find_map(|index| self.sound(self.in_displayid(index)?).ok()) {
            Some(encoded) => Ok(encoded),
            None => self.in_new_block(self.new_sections()),
        }
    }

    /// Appends the first of `blocks` that holds the mode.
    fn in_new_block(
        &self,
        blocks: impl IntoIterator<Item = Slot<Extension>>,
    ) -> Result<Encoded, String> {
        room::wrong_count(self.edid.model()).map_or(Ok(()), Err)?;
        let outcomes = blocks.into_iter().map(|block| self.sound(self.appended(block)));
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

    /// The places of the extensions in their list.
    fn indexes(&self) -> Range<usize> {
        0..self.edid.model().extensions.len()
    }

    fn detailed(&self) -> Slot<Descriptor> {
        timings::detailed(&self.mode, identity::size_mm(self.edid))
    }

    fn in_base(&self) -> Attempt {
        let base = self.edid.base();
        // CTA-861 counts its native timings from the first, so one more here could displace one.
        let natives = self.edid.model().ctas().next().and_then(|cta| cta.features.as_ref());
        let native_count = natives.map_or(0, |features| features.native_timings.into());
        let free =
            free_descriptor(base).filter(|_| native_count <= base.detailed_timings().count())?;
        Some(changed(self.edid, |model| {
            let descriptors = &mut model.base.content.descriptors;
            descriptors.drain(free..descriptors.len().min(free + 1));
            descriptors.insert(after_timings(&descriptors[..free]), self.detailed());
        }))
    }

    /// Bytes in the padding may mean something to someone, so such a block is left alone.
    fn in_cta(&self, index: usize) -> Attempt {
        let Extension::Cta(cta) = &*self.edid.model().extensions[index] else { return None };
        let has_room = room::used_bytes(cta) + DESCRIPTOR_BYTES <= MAX_DESCRIPTORS_START;
        (has_room && cta.padding_hex.is_empty()).then(|| {
            changed(self.edid, |model| {
                if let Extension::Cta(cta) = &mut model.extensions[index].content {
                    cta.descriptors.insert(after_timings(&cta.descriptors), self.detailed());
                }
            })
        })
    }

    fn in_displayid(&self, index: usize) -> Attempt {
        let (_, extension, bytes) = self.edid.extensions().nth(index)?;
        let Extension::DisplayId(section) = &extension.content else { return None };
        let used_bytes: usize = section.entries_with_bytes(bytes).map(|(_, it)| it.len()).sum();
        let has_room = used_bytes + DETAILED_BYTES <= MAX_PAYLOAD_BYTES;
        (has_room && section.padding_hex.is_empty() && section.unparsed_hex.is_empty()).then(|| {
            changed(self.edid, |model| {
                if let Extension::DisplayId(section) = &mut model.extensions[index].content {
                    section::add_timing(section, &self.mode, self.is_preferred);
                }
            })
        })
    }

    /// A CTA block only joins others of its kind, since it promises more than its timings, such
    /// as 640x480.
    fn new_cta(&self) -> Option<Slot<Extension>> {
        Some(room::further_cta(self.edid.model().ctas().next()?, vec![self.detailed()]))
    }

    /// The DisplayID sections that could be added, best first.
    fn new_sections(&self) -> Vec<Slot<Extension>> {
        if let Some(first) = self.edid.model().displayids().next() {
            return vec![section::further(first, &self.mode, self.is_preferred)];
        }
        // The first must prefer a timing: the one that the EDID prefers already, if that fits.
        let old = self.edid.modes().into_iter().find(|listed| listed.preferred);
        let old = old.map(|listed| listed.mode.without_borders());
        let old = old.filter(|old| !self.is_preferred && old.defect().is_none());
        let preferred = old.into_iter().chain([self.mode]);
        preferred.map(|preferred| section::first(self.edid, &preferred, &self.mode)).collect()
    }

    fn appended(&self, extension: Slot<Extension>) -> Result<Encoded, EncodeError> {
        changed(self.edid, |model| model.extensions.push(extension))
    }
}
