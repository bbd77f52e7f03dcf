//! Writing fields into blocks, with an observer that learns where each one went.

use std::fmt;
use std::ops::Range;

use super::{Block, Codec, Extent, FieldRef, Impact, Problem, Rounding, Value, Window, Written};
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
    steps.iter().fold(String::new(), |text, step| match step {
        Step::Key(key) if !text.is_empty() => text + "." + key,
        _ => text + &step.to_string(),
    })
}

/// Watches a parsed model being written.
pub(super) trait Observer {
    /// Whether the field can go unwritten. `offsets` are those of its bytes, if they are known.
    fn passes_over(&mut self, _field: FieldRef, _offsets: Extent) -> bool {
        false
    }
    fn announce_impact(&mut self, _impact: Impact) {}
    fn enter(&mut self, label: &'static str);
    fn name_variant(&mut self, _key: &'static str, _label: &'static str) {}
    fn show_in_hex(&mut self) {}
    fn touch(&mut self, offset: usize);
    fn touch_bits(&mut self, offset: usize, _mask: u8) {
        self.touch(offset);
    }
    fn leave(&mut self, path: &[Step], value: &dyn Value);
}

/// Builds an EDID block by block.
pub(crate) struct Writer<'a> {
    finished: Vec<u8>,
    /// The offset of `block` in the EDID.
    block_start: usize,
    block: Block,
    claimed: Block,
    window: Window,
    /// Byte ranges to sum once the block is complete, inner ones first.
    checksums: Vec<Range<usize>>,
    extension_count: usize,
    path: Vec<Step>,
    roundings: Vec<Rounding>,
    observer: Option<&'a mut dyn Observer>,
    /// What an observed model was parsed from. Each block starts out as a copy of it, so that
    /// fields can be passed over.
    source: &'a [u8],
}

impl<'a> Writer<'a> {
    pub fn new() -> Self {
        Self {
            finished: Vec::new(),
            block_start: 0,
            block: [0; BLOCK_BYTES],
            claimed: [0; BLOCK_BYTES],
            window: Window::BLOCK,
            checksums: Vec::new(),
            extension_count: 0,
            path: Vec::with_capacity(8),
            roundings: Vec::new(),
            observer: None,
            source: &[],
        }
    }

    pub(super) fn observed(observer: &'a mut dyn Observer, source: &'a [u8]) -> Self {
        let mut writer = Self { observer: Some(observer), source, ..Self::new() };
        writer.start_block();
        writer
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
        self.window.start
    }

    /// How many of the record's bytes lie before the cursor.
    pub fn used(&self) -> usize {
        self.window.cursor - self.window.start
    }

    /// How many bytes the record can still grow by.
    pub fn remaining(&self) -> usize {
        self.window.end - self.window.cursor
    }

    /// Sets the bits of byte `index` that are in `mask`.
    pub fn put(&mut self, index: usize, mask: u8, bits: u8) -> Written {
        let Some(at) = self.window.touch(index) else { return no_room() };
        let offset = self.block_start + at;
        if (self.block[at] ^ bits) & mask & self.claimed[at] != 0 {
            return Err(Problem::Conflict { offset }.into());
        }
        self.block[at] |= bits & mask;
        self.claimed[at] |= mask;
        if let Some(observer) = &mut self.observer {
            observer.touch_bits(offset, mask);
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
        if self.observer.is_none() {
            self.checksums.push(self.window.start + first..self.window.start + index);
        }
        self.put(index, 0xFF, 0)
    }

    /// Writes a part that starts at `index` and has `length` bytes, or at most all that remain.
    pub fn window(
        &mut self,
        index: usize,
        length: Option<usize>,
        write: impl FnOnce(&mut Self) -> Written,
    ) -> Written {
        let outer = self.window;
        let Some(inner) = outer.narrowed(index, length) else { return no_room() };
        self.window = inner;
        let written = write(self);
        self.window = outer.resumed(self.window, length.is_some());
        written
    }

    /// Moves the cursor to `index`, leaving the bytes before it to be written later.
    pub fn skip_to(&mut self, index: usize) -> Written {
        self.window(index, None, |_| Ok(()))
    }

    /// Whether the observer has no use for `field`. Its `extent` then counts as written.
    #[inline(never)]
    pub fn passes_over(&mut self, field: FieldRef, extent: Extent) -> bool {
        let Some(observer) = &mut self.observer else { return false };
        let offsets =
            extent.clone().map(|it| self.block_start + it.start..self.block_start + it.end);
        let is_passed = observer.passes_over(field, offsets);
        if let Some(extent) = extent.filter(|_| is_passed) {
            self.window.cursor = self.window.cursor.max(extent.end);
        }
        is_passed
    }

    /// Writes `value` as one step of the path. It must be the model's own value, not a copy.
    // One copy of this serves every field.
    #[inline(never)]
    pub fn field(
        &mut self,
        step: Step,
        label: &'static str,
        value: &dyn Value,
        write: &dyn Fn(&mut Self) -> Written,
    ) -> Written {
        self.observer.iter_mut().for_each(|observer| observer.enter(label));
        self.path.push(step);
        let written = write(self);
        self.observer.iter_mut().for_each(|observer| observer.leave(&self.path, value));
        self.path.pop();
        written.map_err(|error| error.within(step))
    }

    /// Says what the field or the variant that comes next bears on.
    pub fn announce_impact(&mut self, impact: Impact) {
        if let Some(observer) = &mut self.observer {
            observer.announce_impact(impact);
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
        if self.observer.is_none() {
            self.finished.extend(self.block);
        }
        self.block_start += BLOCK_BYTES;
        self.start_block();
    }

    fn start_block(&mut self) {
        let source = self.source.get(self.block_start..).and_then(<[u8]>::first_chunk);
        self.block = *source.unwrap_or(&[0; BLOCK_BYTES]);
        (self.claimed, self.window) = ([0; BLOCK_BYTES], Window::BLOCK);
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
#[inline]
pub(crate) fn write_field<T: Value>(
    writer: &mut Writer,
    key: &'static str,
    label: &'static str,
    value: &T,
    codec: &impl Codec<T>,
) -> Written {
    if writer.passes_over(FieldRef::to(value), codec.extent(value, writer.block(), writer.start()))
    {
        return Ok(());
    }
    writer.field(Step::Key(key), label, value, &|writer| codec.write(value, writer))
}
