//! Writing fields into blocks, with an observer that learns where each one went.

use std::fmt::{self, Write};

use super::{Block, Problem, Rounding, Scope, Value, Written};
use crate::dump::{BLOCK_BYTES, checksum};

/// One step of a field's path.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Step {
    Key(&'static str),
    Index(usize),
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
    let mut text = String::with_capacity(64);
    for step in steps {
        let dot = if matches!(step, Step::Key(_)) && !text.is_empty() { "." } else { "" };
        // Writing to a string cannot fail.
        let _ = write!(text, "{dot}{step}");
    }
    text
}

/// Watches a model being written.
pub(super) trait Observer {
    fn enter(&mut self, path: &[Step], label: &'static str, value: &dyn Value);
    fn relabel(&mut self, _label: &'static str) {}
    fn touch(&mut self, offset: usize);
    fn leave(&mut self, path: &[Step]);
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
        }
    }

    pub(super) fn observed(observer: &'a mut dyn Observer) -> Self {
        Self { observer: Some(observer), ..Self::new() }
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
        let at = self.scope.touch(index).ok_or(Problem::NoRoom)?;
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
        self.scope = outer.narrowed(index, length).ok_or(Problem::NoRoom)?;
        let written = write(self);
        self.scope = outer.resumed(self.scope, length.is_some());
        written
    }

    /// Writes `value` as one step of the path. It must be the model's own value, not a copy.
    pub fn field(
        &mut self,
        step: Step,
        label: &'static str,
        value: &dyn Value,
        write: impl FnOnce(&mut Self) -> Written,
    ) -> Written {
        self.enter(step, label, value);
        let written = write(self);
        self.leave(step, written)
    }

    fn enter(&mut self, step: Step, label: &'static str, value: &dyn Value) {
        self.path.push(step);
        if let Some(observer) = &mut self.observer {
            observer.enter(&self.path, label, value);
        }
    }

    fn leave(&mut self, step: Step, written: Written) -> Written {
        if let Some(observer) = &mut self.observer {
            observer.leave(&self.path);
        }
        self.path.pop();
        written.map_err(|error| error.within(step))
    }

    /// Names the current field after the variant that it holds.
    pub fn relabel(&mut self, label: &'static str) {
        if let Some(observer) = &mut self.observer {
            observer.relabel(label);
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

/// Writes one field of a `record!`.
pub(crate) fn write_field<T: Value>(
    writer: &mut Writer,
    key: &'static str,
    label: &'static str,
    value: &T,
    codec: &impl super::Codec<T>,
) -> Written {
    writer.field(Step::Key(key), label, value, |writer| codec.write(value, writer))
}
