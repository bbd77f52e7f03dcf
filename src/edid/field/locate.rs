//! From a reference to a field, to its path and offset.
//!
//! A rule points at what it judges with a plain `&timing.h_sync`. The place is then found by
//! watching for that address while the model is written. So the model carries no positions, a
//! path cannot be misspelt, and an EDID without findings pays nothing. Parts that hold none of the
//! addresses are passed over.

use super::{Extent, Observer, Step, Value, Whole, Writer, path_text};

/// The identity of a field in a parsed model. A copy of the field has another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct FieldRef {
    start: usize,
    end: usize,
    at_high_bits: bool,
}

impl FieldRef {
    pub fn to<T: Value + ?Sized>(field: &T) -> Self {
        let start = std::ptr::from_ref(field).addr();
        Self { start, end: start + size_of_val(field), at_high_bits: false }
    }

    /// Asks for the byte with the field's most significant bits, rather than its first byte.
    pub fn at_high_bits(self) -> Self {
        Self { at_high_bits: true, ..self }
    }

    fn holds(self, inner: Self) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    /// Whether the field lies in the memory of `outer`.
    #[inline]
    pub fn is_within<T: ?Sized>(self, outer: &T) -> bool {
        let start = std::ptr::from_ref(outer).addr();
        start <= self.start && self.end <= start + size_of_val(outer)
    }
}

/// Where a field is.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Location {
    pub path: String,
    pub offset: usize,
}

struct Locator {
    /// The fields that are not found yet, each with its index in `found`.
    wanted: Vec<(usize, FieldRef)>,
    /// The wanted fields, and each list on the way to one: entries lie apart from their owner.
    waymarks: Vec<FieldRef>,
    found: Vec<Option<Location>>,
    /// The lowest offset so far of each open field, outermost first.
    lowest_offsets: Vec<usize>,
    latest_offset: usize,
}

const NO_OFFSET: usize = usize::MAX;

impl Observer for Locator {
    fn passes_over(&mut self, field: FieldRef, offsets: Extent) -> bool {
        if self.wanted.is_empty() {
            return true;
        }
        let holds_none = || !self.waymarks.iter().any(|mark| field.holds(*mark));
        let Some(offsets) = offsets.filter(|_| holds_none()) else { return false };
        if !offsets.is_empty() {
            self.touch(offsets.start);
            self.latest_offset = offsets.end - 1;
        }
        true
    }

    fn enter(&mut self, _: &'static str) {
        self.lowest_offsets.push(NO_OFFSET);
    }

    fn touch(&mut self, offset: usize) {
        self.latest_offset = offset;
        if let Some(lowest) = self.lowest_offsets.last_mut() {
            *lowest = offset.min(*lowest);
        }
    }

    // Inner fields are left first, so the smallest field that holds a reference takes it.
    fn leave(&mut self, path: &[Step], value: &dyn Value) {
        let Some(lowest) = self.lowest_offsets.pop() else { return };
        let field = FieldRef::to(value);
        while let Some(place) = self.wanted.iter().position(|(_, wanted)| field.holds(*wanted)) {
            let (index, wanted) = self.wanted.swap_remove(place);
            let has_start = lowest != NO_OFFSET && !wanted.at_high_bits;
            let offset = if has_start { lowest } else { self.latest_offset };
            self.found[index] = Some(Location { path: path_text(path), offset });
        }
        if let Some(outer) = self.lowest_offsets.last_mut() {
            *outer = lowest.min(*outer);
        }
    }
}

/// The location of each of `fields` in `model`, which was parsed from `bytes`.
pub(crate) fn locate<'a>(
    model: &impl Whole,
    bytes: &[u8],
    fields: impl IntoIterator<Item = &'a FieldRef>,
) -> Vec<Option<Location>> {
    let wanted: Vec<_> = fields.into_iter().copied().enumerate().collect();
    let owner =
        |field: &FieldRef| if field.is_within(model) { None } else { model.list_holding(*field) };
    let mut waymarks = Vec::with_capacity(4 * wanted.len());
    for (_, field) in &wanted {
        waymarks.extend(std::iter::successors(Some(*field), owner));
    }
    let (found, lowest_offsets) = (vec![None; wanted.len()], Vec::with_capacity(8));
    let mut locator = Locator { wanted, waymarks, found, lowest_offsets, latest_offset: 0 };
    // Once all is found the rest goes unwritten, and lengths may then be refused.
    let written = model.write(&mut Writer::observed(&mut locator, bytes));
    debug_assert!(written.is_ok() || locator.wanted.is_empty(), "what was read can be written");
    locator.found
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::edid::Edid;

    /// Lists the innermost fields that have bytes, passing over nothing.
    #[derive(Default)]
    struct Leaves {
        lowest_offset: Option<usize>,
        all: Vec<(FieldRef, Location)>,
    }

    impl Observer for Leaves {
        fn enter(&mut self, _: &'static str) {
            self.lowest_offset = Some(NO_OFFSET);
        }

        fn touch(&mut self, offset: usize) {
            self.lowest_offset = self.lowest_offset.map(|lowest| lowest.min(offset));
        }

        fn leave(&mut self, path: &[Step], value: &dyn Value) {
            let offset = self.lowest_offset.take().filter(|offset| *offset != NO_OFFSET);
            let location = offset.map(|offset| Location { path: path_text(path), offset });
            self.all.extend(location.map(|it| (FieldRef::to(value), it)));
        }
    }

    /// Small numbers are the tags and lengths that give a block its structure.
    fn block(start: &[u8]) -> impl Strategy<Value = Vec<u8>> {
        let byte = prop_oneof![2 => any::<u8>(), 2 => 0..6u8, 1 => 0xF7..=0xFFu8];
        prop::collection::vec(byte, 128 - start.len()).prop_map(move |rest| [start, &rest].concat())
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(64))]

        #[test]
        fn passing_over_other_fields_moves_none(
            blocks in [block(&[]), block(&[0x02, 3, 0x40]), block(&[0x02]), block(&[0x70, 0x12, 0x60])]
        ) {
            let (edid, mut leaves) = (Edid::parse(&blocks.concat()).unwrap(), Leaves::default());
            edid.model().write(&mut Writer::observed(&mut leaves, edid.bytes())).unwrap();
            prop_assert!(leaves.all.len() > 30);
            for (field, location) in leaves.all {
                prop_assert_eq!(locate(edid.model(), edid.bytes(), [&field]), [Some(location)]);
            }
        }
    }
}
