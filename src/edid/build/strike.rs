//! Taking the entries of some modes out of whichever list holds them.

use std::mem;

use super::parts;
use crate::edid::base::{CvtCode, Descriptor, Dummy};
use crate::edid::displayid::DataBlock as Block;
use crate::edid::extension::Extension;
use crate::edid::field::{FieldRef, Slot, Value};
use crate::edid::{ListedMode, Model, cta};
use crate::timing::Mode;

/// How far a CVT timing's rate can be from the one that its code names.
const CVT_RATE_TOLERANCE_HZ: f64 = 2.0;

/// Modes that are to go. Entries are known by their addresses, so each list is looked through
/// before anything in it moves.
pub(super) struct Struck<'a> {
    unwanted: &'a [&'a ListedMode],
    /// The entries of the other modes. One entry may offer several, as a CVT code does.
    kept: Vec<FieldRef>,
}

impl<'a> Struck<'a> {
    /// `unwanted` are some of `all`.
    pub fn new(all: &[ListedMode], unwanted: &'a [&'a ListedMode]) -> Self {
        let is_kept = |listed: &&ListedMode| !unwanted.iter().any(|it| std::ptr::eq(*it, *listed));
        Self { unwanted, kept: all.iter().filter(is_kept).map(|listed| listed.entry).collect() }
    }

    /// `model` is the one that listed the modes. A block that is left with no entry goes too.
    pub fn out_of(&self, model: &mut Model) {
        let base = &mut model.base.content;
        for mode in self.modes_of(&base.established_timings) {
            base.established_timings.offer(&mode, false);
        }
        self.list(&mut base.standard_timings);
        let stays = Vec::from_iter(base.descriptors.iter_mut().map(|it| self.descriptor(it)));
        for index in (0..stays.len()).rev().filter(|index| !stays[*index]) {
            // Laptops' descriptors are known by their places, so only timings move up.
            let later = base.descriptors[index + 1..].iter().take_while(|it| parts::is_timing(it));
            let last = index + later.count();
            base.descriptors[index] = Descriptor::Dummy(Dummy::default()).into();
            base.descriptors[index..=last].rotate_left(1);
        }
        for extension in &mut model.extensions {
            match &mut extension.content {
                Extension::Cta(it) => {
                    retain(&mut it.descriptors, |it| self.descriptor(it));
                    it.data_blocks.iter_mut().for_each(|all| _ = retain(all, |it| self.cta(it)));
                }
                Extension::DisplayId(it) => {
                    retain(&mut it.data_blocks, |it| self.displayid(&mut it.content.block));
                }
                Extension::VideoTiming(it) => {
                    retain(&mut it.descriptors, |it| self.descriptor(it));
                    retain(&mut it.cvt_codes, |code| self.cvt_code(code));
                    self.list(&mut it.standard_timings);
                }
                _ => {}
            }
        }
    }

    fn modes_of(&self, entry: &impl Value) -> Vec<Mode> {
        self.unwanted.iter().filter(|it| it.entry.is_within(entry)).map(|it| it.mode).collect()
    }

    // Each of the following says whether what it was given stays.

    fn entry(&self, entry: &impl Value) -> bool {
        self.modes_of(entry).is_empty() || self.kept.iter().any(|kept| kept.is_within(entry))
    }

    fn list(&self, entries: &mut Vec<impl Value>) -> bool {
        retain(entries, |entry| self.entry(entry))
    }

    fn descriptor(&self, descriptor: &mut Slot<Descriptor>) -> bool {
        match &mut descriptor.content {
            Descriptor::StandardTimings(it) => self.list(&mut it.timings),
            Descriptor::CvtCodes(it) => retain(&mut it.codes, |code| self.cvt_code(code)),
            Descriptor::EstablishedIii(it) => {
                self.modes_of(&it.timings).iter().for_each(|mode| it.timings.offer(mode, false));
                self.entry(&it.timings)
            }
            other => self.entry(other),
        }
    }

    fn cvt_code(&self, code: &mut CvtCode) -> bool {
        for hz in self.modes_of(code).iter().filter_map(Mode::refresh_hz) {
            let is_other = |own_hz: u8| (f64::from(own_hz) - hz).abs() > CVT_RATE_TOLERANCE_HZ;
            code.rates = code.rates.iter().filter(|rate| is_other(rate.hz())).collect();
            let left = Vec::from_iter(code.rates.iter().map(|rate| rate.hz()));
            if let Some(first) = left.first().filter(|_| !left.contains(&code.preferred_refresh_hz))
            {
                code.preferred_refresh_hz = *first;
            }
        }
        self.entry(code)
    }

    fn cta(&self, block: &mut Slot<cta::DataBlock>) -> bool {
        use cta::DataBlock::*;
        match &mut block.content {
            Video(it) => self.list(&mut it.formats),
            Ycbcr420Video(it) => self.list(&mut it.formats),
            VideoFormats(it) => self.list(&mut it.formats),
            TypeViii(it) => self.list(&mut it.codes),
            TypeX(it) => self.list(&mut it.timings),
            Hdmi(it) => {
                it.video.iter_mut().for_each(|video| _ = self.list(&mut video.hdmi_vics));
                true
            }
            other => self.entry(other),
        }
    }

    fn displayid(&self, block: &mut Block) -> bool {
        match block {
            Block::TypeI(it) => return self.list(&mut it.timings),
            Block::TypeIi(it) => return self.list(&mut it.timings),
            Block::TypeIii(it) => return self.list(&mut it.timings),
            Block::TypeIv(it) => return self.list(&mut it.codes),
            Block::TypeV(it) => return self.list(&mut it.timings),
            Block::TypeVi(it) => return self.list(&mut it.timings),
            Block::TypeVii(it) => return self.list(&mut it.timings),
            Block::TypeViiRevision2(it) => return self.list(&mut it.timings),
            Block::TypeViii(it) => return self.list(&mut it.codes),
            Block::TypeIx(it) => return self.list(&mut it.timings),
            Block::TypeX(it) => return self.list(&mut it.timings),
            // These stay, even with no mode left.
            Block::Dmts(it) => self.list(&mut it.dmt_ids),
            Block::Vics(it) => self.list(&mut it.vics),
            Block::Cta(it) => retain(&mut it.data_blocks, |block| self.cta(block)),
            Block::Stereo(it) | Block::Stereo2(it) => {
                retain(&mut it.code_lists, |list| self.list(&mut list.codes))
            }
            _ => true,
        };
        true
    }
}

/// Keeps the entries that stay, and says whether the list does: it goes with its last entry.
fn retain<T>(entries: &mut Vec<T>, stays: impl FnMut(&mut T) -> bool) -> bool {
    let stays = Vec::from_iter(entries.iter_mut().map(stays));
    let kept = mem::take(entries).into_iter().zip(&stays).filter(|(_, stays)| **stays);
    entries.extend(kept.map(|(entry, _)| entry));
    stays.is_empty() || !entries.is_empty()
}
