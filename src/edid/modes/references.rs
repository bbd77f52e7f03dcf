//! From a CTA-861 format reference to the mode that it names.

use crate::edid::cta::{Cta, DataBlock, FormatReference, Referent};
use crate::edid::field::FieldRef;
use crate::edid::{ListedMode, Model, Origin};

impl Model {
    /// The place in `modes` of the best format of the format preference block that is on offer.
    pub fn first_preference(&self, modes: &[ListedMode]) -> Option<usize> {
        self.cta_blocks().find_map(|block| match block {
            DataBlock::FormatPreference(preference) => {
                preference.formats.iter().find_map(|format| self.position_of(*format, modes))
            }
            _ => None,
        })
    }

    /// The place in `modes`, which are this model's, of the one that `reference` names.
    pub fn position_of(&self, reference: FormatReference, modes: &[ListedMode]) -> Option<usize> {
        let first_from = |entry| modes.iter().position(|listed| listed.entry == entry);
        match reference.referent() {
            Referent::Vic(vic) => modes.iter().position(|listed| {
                listed.origin == Origin::Vic(vic) || listed.origin == Origin::Vic420(vic)
            }),
            Referent::Detailed(number) => {
                let later = self.ctas().flat_map(Cta::detailed_timings);
                let mut timings = self.base.detailed_timings().chain(later);
                first_from(FieldRef::to(timings.nth(usize::from(number) - 1)?))
            }
            Referent::DisplayIdTiming(number) => {
                let mut timings = self.cta_blocks().flat_map(displayid_timings);
                first_from(timings.nth(usize::from(number) - 1)?)
            }
            Referent::FirstResolution(hz) => {
                let format = self.cta_blocks().find_map(|block| match block {
                    DataBlock::VideoFormats(block) => block.formats.first(),
                    _ => None,
                })?;
                let has_rate = |listed: &ListedMode| {
                    listed.mode.refresh_hz().is_some_and(|rate| rate.round() == f64::from(hz))
                };
                modes.iter().position(|listed| listed.entry.is_within(format) && has_rate(listed))
            }
            Referent::FirstCode => first_from(self.cta_blocks().find_map(|block| match block {
                DataBlock::TypeViii(block) => block.codes.first().map(FieldRef::to),
                _ => None,
            })?),
            Referent::Reserved(_) => None,
        }
    }
}

/// The entries that "VTDB 1" and on count.
fn displayid_timings(block: &DataBlock) -> Vec<FieldRef> {
    match block {
        DataBlock::TypeVii(block) => vec![FieldRef::to(&block.timing)],
        DataBlock::TypeX(block) => {
            block.timings.iter().map(|it| FieldRef::to(&it.content)).collect()
        }
        _ => Vec::new(),
    }
}
