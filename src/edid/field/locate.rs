//! From a reference to a field, to its path and offset.
//!
//! A rule points at what it judges with a plain `&timing.h_sync`. The place is then found by
//! watching for that address while the model is written. So the model carries no positions, a
//! path cannot be misspelt, and an EDID without findings pays nothing.

use super::{Observer, Step, Value, Whole, Writer, path_text};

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

    fn contains(self, inner: Self) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }
}

/// Where a field is.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Location {
    pub path: String,
    pub offset: usize,
}

struct OpenField {
    field: FieldRef,
    lowest_offset: Option<usize>,
}

struct Locator<'a> {
    wanted: &'a [FieldRef],
    found: Vec<Option<Location>>,
    open: Vec<OpenField>,
    latest_offset: usize,
}

impl Observer for Locator<'_> {
    fn enter(&mut self, _: &[Step], _: &'static str, value: &dyn Value) {
        self.open.push(OpenField { field: FieldRef::to(value), lowest_offset: None });
    }

    fn touch(&mut self, offset: usize) {
        self.latest_offset = offset;
        if let Some(open) = self.open.last_mut() {
            open.lowest_offset =
                Some(open.lowest_offset.map_or(offset, |lowest| lowest.min(offset)));
        }
    }

    // Inner fields are left first, so the smallest field that holds a reference takes it.
    fn leave(&mut self, path: &[Step]) {
        let Some(left) = self.open.pop() else { return };
        let latest = self.latest_offset;
        for (wanted, found) in self.wanted.iter().zip(&mut self.found) {
            if found.is_none() && left.field.contains(*wanted) {
                let offset = left.lowest_offset.filter(|_| !wanted.at_high_bits).unwrap_or(latest);
                *found = Some(Location { path: path_text(path), offset });
            }
        }
        if let Some(lowest) = left.lowest_offset {
            self.touch(lowest);
            self.latest_offset = latest;
        }
    }
}

/// The location of each of `wanted` in `model`.
pub(crate) fn locate(model: &impl Whole, wanted: &[FieldRef]) -> Vec<Option<Location>> {
    let mut locator = Locator {
        wanted,
        found: vec![None; wanted.len()],
        open: Vec::with_capacity(8),
        latest_offset: 0,
    };
    let written = model.write(&mut Writer::observed(&mut locator));
    debug_assert_eq!(written, Ok(()), "what was read can be written");
    locator.found
}
