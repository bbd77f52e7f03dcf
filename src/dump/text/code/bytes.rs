//! The bytes of an EDID as code lays them down, one element after another.

use crate::dump::{Cell, likeness};
use crate::edid::framing::{BLOCK_BYTES, HEADER, MAX_EDID_BYTES, declared_length};

#[derive(Default)]
pub(super) struct Bytes {
    /// `None` where no element is.
    places: Vec<Option<Cell>>,
    /// Where the next element goes.
    pub next: usize,
    /// Where the first element is that may stand for any number of bytes.
    first_unsized: Option<usize>,
    /// How many bytes were laid down, with those that were overwritten.
    count: usize,
}

impl Bytes {
    pub fn put(&mut self, cell: Cell) {
        if self.next < MAX_EDID_BYTES {
            self.places.resize(self.places.len().max(self.next + 1), None);
            self.places[self.next] = Some(cell);
            self.next += 1;
            self.count += 1;
        }
    }

    /// Whether more was laid down than any EDID has.
    pub fn is_full(&self) -> bool {
        self.count >= MAX_EDID_BYTES
    }

    /// How many bytes have a known value.
    pub fn known(&self) -> usize {
        self.places.iter().flatten().flatten().count()
    }

    /// Takes back what was laid down from `start` on.
    pub fn take_from(&mut self, start: usize) -> Vec<Cell> {
        self.next = start.min(self.places.len());
        self.places.drain(self.next..).map(Option::flatten).collect()
    }

    /// Notes that the place of what follows is in doubt, as after a macro of another file.
    pub fn lose_count(&mut self) {
        self.first_unsized.get_or_insert(self.next);
    }

    fn start(&self, length: usize) -> Vec<u8> {
        self.places.iter().take(length).map(|place| place.flatten().unwrap_or(0)).collect()
    }

    /// Whether there are enough bytes to tell that they are no EDID.
    pub fn lacks_header(&self) -> bool {
        self.next >= HEADER.len() && !likeness::is_base_block(&self.start(HEADER.len()))
    }

    /// How many bytes the EDID declares, as far as that is known yet.
    pub fn declared_length(&self) -> usize {
        declared_length(&self.start(2 * BLOCK_BYTES))
    }

    /// At least `size` cells, with `gap` where no element is. After the count was lost, the
    /// elements are in their places only if they come to whole blocks by themselves.
    pub fn finish(mut self, size: usize, mut gap: Cell) -> Vec<Cell> {
        let mut size = size.clamp(self.places.len(), MAX_EDID_BYTES);
        if let Some(first) =
            self.first_unsized.filter(|_| !self.places.len().is_multiple_of(BLOCK_BYTES))
        {
            self.places.truncate(first);
            (size, gap) =
                (self.declared_length().max((first + 1).next_multiple_of(BLOCK_BYTES)), None);
        }
        self.places.resize(size, None);
        self.places.into_iter().map(|place| place.unwrap_or(gap)).collect()
    }
}
