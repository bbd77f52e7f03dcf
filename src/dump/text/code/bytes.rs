//! The bytes of an EDID as code lays them down, one element after another.

use crate::dump::{Cell, likeness};
use crate::edid::framing::{BLOCK_BYTES, HEADER, MAX_EDID_BYTES, declared_length};
use crate::syntax::{Branch, Preprocessed};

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
    /// The `#if` that the last element was under, if the file does not decide it.
    undecided: Option<Undecided>,
}

struct Undecided {
    branch: Branch,
    /// Where its elements start.
    start: usize,
    /// The bytes of its earlier branches.
    earlier: Vec<Vec<Cell>>,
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

    /// Says which undecided branch the next element is under, in a list that is under `outer`. Of
    /// an `#if` that has ended, only the bytes that all its branches share are left.
    pub fn enter(&mut self, branch: Option<Branch>, outer: Option<Branch>, source: &Preprocessed) {
        if let Some(mut open) = self.undecided.take_if(|open| Some(open.branch) != branch) {
            self.next = open.start.min(self.places.len());
            open.earlier.push(self.places.drain(self.next..).map(Option::flatten).collect());
            let choices = &source.conditions[open.branch.condition];
            match branch.filter(|branch| branch.condition == open.branch.condition) {
                Some(branch) => self.undecided = Some(Undecided { branch, ..open }),
                None => {
                    // An `#if` within another is taken to have one more way to go, and no bytes on it.
                    let count = choices.count + usize::from(choices.outer != outer);
                    open.earlier.resize(count.max(open.earlier.len()), Vec::new());
                    self.put_common(&open.earlier);
                }
            }
        }
        if let Some(branch) = branch.filter(|_| self.undecided.is_none()) {
            self.undecided = Some(Undecided { branch, start: self.next, earlier: Vec::new() });
        }
    }

    fn put_common(&mut self, branches: &[Vec<Cell>]) {
        let first = &branches[0];
        if branches.iter().any(|branch| branch.len() != first.len()) {
            self.lose_count();
        }
        for (index, cell) in first.iter().enumerate() {
            self.put(cell.filter(|_| branches.iter().all(|it| it.get(index) == Some(cell))));
        }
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
