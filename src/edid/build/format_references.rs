//! Keeping names such as "VIC 16" and "DTD 2" on the formats that they meant before an edit.

use super::moves::Moves;
use super::parts::{self, has, only, timing_modes};
use crate::edid::Model;
use crate::edid::cta::{DataBlock, FormatReference, Referent};
use crate::edid::field::{Json, Value};
use crate::timing::{self, Mode};

/// Corrects the format preference and the native resolution of `new`, unless they were edited.
pub(super) fn follow(old: &Model, new: &mut Model, vics: &Moves, timings: &Moves) {
    if !has!(old, FormatPreference | NativeResolution) {
        return;
    }
    let in_blocks = &Moves::between(&block_timings(old), &block_timings(new));
    let formats =
        FormatMoves { old: Formats::of(old), new: Formats::of(new), vics, timings, in_blocks };
    let moved = |reference| formats.of(reference);
    parts::retain_blocks(new, |block| {
        let is_untouched = old.cta_blocks().any(|before| before == block);
        match block {
            DataBlock::FormatPreference(it) if is_untouched && !it.formats.is_empty() => {
                it.formats = it.formats.iter().copied().filter_map(moved).collect();
                !it.formats.is_empty()
            }
            DataBlock::NativeResolution(native) if is_untouched => {
                moved(native.format).inspect(|format| native.format = *format).is_some()
            }
            _ => true,
        }
    });
}

/// What a format reference can name in one model.
struct Formats {
    vics: Vec<u8>,
    vics_420: Vec<u8>,
    timings: Vec<Mode>,
}

impl Formats {
    fn of(model: &Model) -> Self {
        let codes = only!(model.cta_blocks(), Ycbcr420Video).flat_map(|video| &video.formats);
        let vics_420 = codes.map(|code| code.vic).collect();
        Self { vics: parts::vics(model), vics_420, timings: timing_modes(model) }
    }
}

/// Where each format went.
struct FormatMoves<'a> {
    old: Formats,
    new: Formats,
    vics: &'a Moves,
    timings: &'a Moves,
    in_blocks: &'a Moves,
}

impl FormatMoves<'_> {
    /// The new name of a format; `None` if it is gone. A reference that named nothing stays.
    fn of(&self, reference: FormatReference) -> Option<FormatReference> {
        let Self { old, new, .. } = self;
        let referent = match reference.referent() {
            Referent::Vic(vic) if !new.vics.contains(&vic) && !new.vics_420.contains(&vic) => {
                match old.vics.iter().position(|listed| *listed == vic) {
                    Some(index) => Referent::Vic(new.vics[self.vics.places[index]?]),
                    None => return (!old.vics_420.contains(&vic)).then_some(reference),
                }
            }
            Referent::Detailed(number) => match self.timings.of_number(number) {
                Some(number) => Referent::Detailed(number.try_into().ok()?),
                // The timing is gone, but a VIC may still list its mode.
                None => {
                    let mode = old.timings.get(usize::from(number) - 1).copied();
                    Referent::Vic(*new.vics.iter().find(|vic| timing::vic(**vic) == mode)?)
                }
            },
            Referent::DisplayIdTiming(number) => {
                Referent::DisplayIdTiming(self.in_blocks.of_number(number)?.try_into().ok()?)
            }
            _ => return Some(reference),
        };
        referent.reference()
    }
}

/// The timings that a reference of the kind "VTDB 1" counts.
fn block_timings(model: &Model) -> Vec<Json> {
    let of_block = |block: &DataBlock| match block {
        DataBlock::TypeVii(block) => vec![block.timing.to_json()],
        DataBlock::TypeX(block) => block.timings.iter().map(Value::to_json).collect(),
        _ => Vec::new(),
    };
    model.cta_blocks().flat_map(of_block).collect()
}
