//! From a reference to a field, to its path and offset.
//!
//! A rule points at what it judges with a plain `&timing.h_sync`. The place is then found by
//! watching for that address while the model is written. So the model carries no positions, a
//! path cannot be misspelt, and an EDID without findings pays nothing. Parts that hold none of the
//! addresses are passed over.

use super::{Interest, Observer, Step, Value, Whole, Writer, path_text};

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

struct Locator<'a> {
    wanted: &'a [FieldRef],
    /// The wanted fields, and each list on the way to one: entries lie apart from their owner.
    waymarks: Vec<FieldRef>,
    found: Vec<Option<Location>>,
    left_to_find: usize,
    /// The lowest offset so far of each open field, outermost first.
    lowest_offsets: Vec<usize>,
    latest_offset: usize,
}

const NO_OFFSET: usize = usize::MAX;

impl Observer for Locator<'_> {
    fn enter(&mut self, _: &'static str, value: &dyn Value) -> Interest {
        if self.left_to_find == 0 {
            Interest::Over
        } else if self.waymarks.iter().any(|mark| mark.is_within(value)) {
            self.lowest_offsets.push(NO_OFFSET);
            Interest::Fields
        } else {
            Interest::Extent
        }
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
        for (wanted, found) in self.wanted.iter().zip(&mut self.found) {
            if found.is_none() && wanted.is_within(value) {
                let has_start = lowest != NO_OFFSET && !wanted.at_high_bits;
                let offset = if has_start { lowest } else { self.latest_offset };
                *found = Some(Location { path: path_text(path), offset });
                self.left_to_find -= 1;
            }
        }
        if let Some(outer) = self.lowest_offsets.last_mut() {
            *outer = lowest.min(*outer);
        }
    }
}

/// The location of each of `wanted` in `model`, which was parsed from `bytes`.
pub(crate) fn locate(
    model: &impl Whole,
    bytes: &[u8],
    wanted: &[FieldRef],
) -> Vec<Option<Location>> {
    let owner =
        |field: &FieldRef| if field.is_within(model) { None } else { model.list_holding(*field) };
    let mut waymarks = Vec::with_capacity(4 * wanted.len());
    for field in wanted {
        waymarks.extend(std::iter::successors(Some(*field), owner));
    }
    let mut locator = Locator {
        wanted,
        waymarks,
        found: vec![None; wanted.len()],
        left_to_find: wanted.len(),
        lowest_offsets: Vec::with_capacity(8),
        latest_offset: 0,
    };
    // Once all is found the rest goes unwritten, and lengths may then be refused.
    let written = model.write(&mut Writer::observed(&mut locator, bytes));
    debug_assert!(written.is_ok() || locator.left_to_find == 0, "what was read can be written");
    locator.found
}
