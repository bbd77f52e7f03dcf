//! Writing fields into blocks, with an observer that learns where each one went.

use std::fmt;

use super::{Bits, Block, Codec, Problem, Reader, Rounding, Scope, Value, Written};
use crate::edid::framing::{BLOCK_BYTES, checksum};

/// One step of a field's path.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Step {
    Key(&'static str),
    Index(usize),
}

impl Step {
    pub(super) fn key(&self) -> Option<&'static str> {
        match self {
            Self::Key(key) => Some(key),
            Self::Index(_) => None,
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Key(key) => f.write_str(key),
            Self::Index(index) => write!(f, "[{index}]"),
        }
    }
}

/// Spells a path: `base.descriptors[0].h_sync`.
pub(super) fn path_text(steps: &[Step]) -> String {
    let room = |step: &Step| match step {
        Step::Key(key) => ".".len() + key.len(),
        Step::Index(_) => "[255]".len(),
    };
    let mut text = String::with_capacity(steps.iter().map(room).sum());
    for step in steps {
        match *step {
            Step::Key(key) if text.is_empty() => text += key,
            Step::Key(key) => text.extend([".", key]),
            Step::Index(index) => text.extend(["[", itoa::Buffer::new().format(index), "]"]),
        }
    }
    text
}

/// How much of a field an [`Observer`] wants to see.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Interest {
    /// The field and those inside it.
    Fields,
    /// Only where its bytes start and end.
    Extent,
    /// Nothing, of this field or any later one.
    Over,
}

/// Watches a parsed model being written.
pub(super) trait Observer {
    /// `leave` follows only if the answer is [`Interest::Fields`].
    fn enter(&mut self, label: &'static str, value: &dyn Value) -> Interest;
    fn name_variant(&mut self, _key: &'static str, _label: &'static str) {}
    fn show_in_hex(&mut self) {}
    fn touch(&mut self, offset: usize);
    fn leave(&mut self, path: &[Step], value: &dyn Value);
}

/// Builds an EDID block by block.
pub(crate) struct Writer<'a> {
    finished: Vec<u8>,
    block: Block,
    claimed: Block,
    scope: Scope,
    /// Byte ranges to sum once the block is complete, inner ones first.
    checksums: Vec<std::ops::Range<usize>>,
    extension_count: usize,
    path: Vec<Step>,
    roundings: Vec<Rounding>,
    observer: Option<&'a mut dyn Observer>,
    interest: Interest,
    /// What an observed model was parsed from.
    source: &'a [u8],
}

impl<'a> Writer<'a> {
    pub fn new() -> Self {
        Self {
            finished: Vec::new(),
            block: [0; BLOCK_BYTES],
            claimed: [0; BLOCK_BYTES],
            scope: Scope::BLOCK,
            checksums: Vec::new(),
            extension_count: 0,
            path: Vec::with_capacity(8),
            roundings: Vec::new(),
            observer: None,
            interest: Interest::Fields,
            source: &[],
        }
    }

    pub(super) fn observed(observer: &'a mut dyn Observer, source: &'a [u8]) -> Self {
        let finished = Vec::with_capacity(source.len());
        Self { observer: Some(observer), source, finished, ..Self::new() }
    }

    /// The current block as far as it is written.
    pub fn block(&self) -> &Block {
        &self.block
    }

    /// How many extension blocks the EDID will have.
    pub fn extension_count(&self) -> usize {
        self.extension_count
    }

    pub fn set_extension_count(&mut self, count: usize) {
        self.extension_count = count;
    }

    /// Where in the block the record starts.
    pub fn start(&self) -> usize {
        self.scope.start
    }

    /// How many of the record's bytes lie before the cursor.
    pub fn used(&self) -> usize {
        self.scope.cursor - self.scope.start
    }

    /// How many bytes the record can still grow by.
    pub fn remaining(&self) -> usize {
        self.scope.end - self.scope.cursor
    }

    /// Sets the bits of byte `index` that are in `mask`.
    pub fn put(&mut self, index: usize, mask: u8, bits: u8) -> Written {
        let Some(at) = self.scope.touch(index) else { return no_room() };
        let offset = self.finished.len() + at;
        if (self.block[at] ^ bits) & mask & self.claimed[at] != 0 {
            return Err(Problem::Conflict { offset }.into());
        }
        self.block[at] |= bits & mask;
        self.claimed[at] |= mask;
        if let Some(observer) = &mut self.observer {
            observer.touch(offset);
        }
        Ok(())
    }

    pub fn put_bytes(&mut self, index: usize, bytes: &[u8]) -> Written {
        self.window(index, Some(bytes.len()), |writer| {
            bytes.iter().enumerate().try_for_each(|(index, byte)| writer.put(index, 0xFF, *byte))
        })
    }

    /// Makes byte `index` the checksum of the bytes from `first` up to it.
    pub fn put_checksum(&mut self, first: usize, index: usize) -> Written {
        self.checksums.push(self.scope.start + first..self.scope.start + index);
        self.put(index, 0xFF, 0)
    }

    /// Writes a part that starts at `index` and has `length` bytes, or at most all that remain.
    pub fn window(
        &mut self,
        index: usize,
        length: Option<usize>,
        write: impl FnOnce(&mut Self) -> Written,
    ) -> Written {
        let outer = self.scope;
        let Some(inner) = outer.narrowed(index, length) else { return no_room() };
        self.scope = inner;
        let is_skipped = self.interest == Interest::Extent && length.is_some();
        let written = if is_skipped { self.copy_scope() } else { write(self) };
        self.scope = outer.resumed(self.scope, length.is_some());
        written
    }

    /// Moves the cursor to `index`, leaving the bytes before it to be written later.
    pub fn skip_to(&mut self, index: usize) -> Written {
        self.window(index, None, |_| Ok(()))
    }

    /// What `bits` of the record hold in the source, if only the record's extent is of interest.
    pub(super) fn skimmed(&self, bits: &Bits) -> Option<usize> {
        let source = self.source.get(self.finished.len()..)?.first_chunk();
        let mut reader = Reader::new(source.filter(|_| self.interest == Interest::Extent)?, 0);
        reader.window(self.scope.start, None, |reader| bits.read(reader))
    }

    /// Fills the scope from the source, which is far quicker than writing its fields.
    fn copy_scope(&mut self) -> Written {
        let (Scope { start, end, .. }, before) = (self.scope, self.finished.len());
        let Some(bytes) = self.source.get(before + start..before + end) else { return no_room() };
        self.block[start..end].copy_from_slice(bytes);
        if let Some(observer) = self.observer.as_mut().filter(|_| start < end) {
            observer.touch(before + start);
            observer.touch(before + end - 1);
        }
        Ok(())
    }

    /// Writes `value` as one step of the path. It must be the model's own value, not a copy.
    pub fn field(
        &mut self,
        step: Step,
        label: &'static str,
        value: &dyn Value,
        write: impl Fn(&mut Self) -> Written,
    ) -> Written {
        self.field_through(step, label, value, &write)
    }

    // One copy of this serves every field.
    #[inline(never)]
    fn field_through(
        &mut self,
        step: Step,
        label: &'static str,
        value: &dyn Value,
        write: &dyn Fn(&mut Self) -> Written,
    ) -> Written {
        match self.interest {
            Interest::Over => return Ok(()),
            Interest::Extent => return write(self),
            Interest::Fields => {}
        }
        let observer = self.observer.as_mut();
        match observer.map_or(Interest::Fields, |observer| observer.enter(label, value)) {
            Interest::Over => {
                self.interest = Interest::Over;
                Ok(())
            }
            Interest::Extent => {
                self.interest = Interest::Extent;
                let written = write(self);
                self.interest = Interest::Fields;
                written
            }
            Interest::Fields => {
                self.path.push(step);
                let written = write(self);
                if let Some(observer) = &mut self.observer {
                    observer.leave(&self.path, value);
                }
                self.path.pop();
                written.map_err(|error| error.within(step))
            }
        }
    }

    /// Says which variant the current field holds.
    pub fn name_variant(&mut self, key: &'static str, label: &'static str) {
        if let Some(observer) = &mut self.observer {
            observer.name_variant(key, label);
        }
    }

    /// Says that people know the current field's number in hex.
    pub fn show_in_hex(&mut self) {
        if let Some(observer) = &mut self.observer {
            observer.show_in_hex();
        }
    }

    pub fn report_rounding(&mut self, given: f64, stored: f64) {
        self.roundings.push(Rounding { path: path_text(&self.path), given, stored });
    }

    /// Fills in the checksums and starts the next block.
    pub fn finish_block(&mut self) {
        for summed in self.checksums.drain(..) {
            self.block[summed.end] = checksum(&self.block[summed.clone()]);
        }
        self.finished.extend(self.block);
        (self.block, self.claimed, self.scope) = ([0; BLOCK_BYTES], [0; BLOCK_BYTES], Scope::BLOCK);
    }

    pub fn finish(self) -> (Vec<u8>, Vec<Rounding>) {
        (self.finished, self.roundings)
    }
}

#[cold]
fn no_room() -> Written {
    Err(Problem::NoRoom.into())
}

/// Writes one field of a `record!`.
pub(crate) fn write_field<T: Value>(
    writer: &mut Writer,
    key: &'static str,
    label: &'static str,
    value: &T,
    codec: &impl Codec<T>,
) -> Written {
    writer.field(Step::Key(key), label, value, |writer| codec.write(value, writer))
}
