//! Reading fields from one block, and tracking which bits no field has claimed.

use super::Block;
use crate::edid::framing::BLOCK_BYTES;

/// The part of a block that a record occupies, as offsets into the block.
#[derive(Debug, Clone, Copy)]
pub(super) struct Window {
    pub start: usize,
    pub end: usize,
    /// Just past the furthest byte touched: where a variable-length part continues.
    pub cursor: usize,
}

impl Window {
    pub const BLOCK: Self = Self { start: 0, end: BLOCK_BYTES, cursor: 0 };

    /// The window from `index` on: `length` bytes, or all that remain.
    #[inline]
    pub fn narrowed(self, index: usize, length: Option<usize>) -> Option<Self> {
        let start = self.start + index;
        let end = length.map_or(self.end, |length| start + length);
        (start <= end && end <= self.end).then_some(Self { start, end, cursor: start })
    }

    /// The offset of byte `index`, which now counts as used.
    #[inline]
    pub fn touch(&mut self, index: usize) -> Option<usize> {
        let offset = self.start + index;
        if offset >= self.end {
            return None;
        }
        self.cursor = self.cursor.max(offset + 1);
        Some(offset)
    }

    /// Resumes this window after `inner`, which uses all its bytes if it had a fixed length.
    #[inline]
    pub fn resumed(mut self, inner: Self, fixed_length: bool) -> Self {
        self.cursor = self.cursor.max(if fixed_length { inner.end } else { inner.cursor });
        self
    }
}

/// A view of one block from inside a record.
pub(crate) struct Reader<'a> {
    block: &'a Block,
    unclaimed: Block,
    window: Window,
    extension_count: usize,
}

impl<'a> Reader<'a> {
    pub fn new(block: &'a Block, extension_count: usize) -> Self {
        Self { block, unclaimed: *block, window: Window::BLOCK, extension_count }
    }

    /// The whole block, for fields whose meaning depends on bytes elsewhere.
    pub fn block(&self) -> &'a Block {
        self.block
    }

    /// How many extension blocks the EDID really has.
    pub fn extension_count(&self) -> usize {
        self.extension_count
    }

    /// Where in the block the record starts.
    pub fn start(&self) -> usize {
        self.window.start
    }

    /// The record's bytes, claiming none.
    #[inline]
    pub fn peek(&self) -> &'a [u8] {
        &self.block[self.window.start..self.window.end]
    }

    /// How many of the record's bytes lie before the cursor.
    #[inline]
    pub fn used(&self) -> usize {
        self.window.cursor - self.window.start
    }

    /// How many lie after it.
    #[inline]
    pub fn remaining(&self) -> usize {
        self.window.end - self.window.cursor
    }

    /// Claims the bits of byte `index` that are in `mask`.
    #[inline]
    pub fn take(&mut self, index: usize, mask: u8) -> Option<u8> {
        let offset = self.window.touch(index)?;
        *self.unclaimed.get_mut(offset)? &= !mask;
        Some(self.block[offset] & mask)
    }

    /// Claims whole bytes.
    #[inline]
    pub fn take_bytes(&mut self, index: usize, length: usize) -> Option<&'a [u8]> {
        let taken = self.window.narrowed(index, Some(length))?;
        self.unclaimed[taken.start..taken.end].fill(0);
        self.window = self.window.resumed(taken, true);
        Some(&self.block[taken.start..taken.end])
    }

    /// Claims what no field has in the first `length` bytes, less the zeros at its end.
    pub(super) fn take_unclaimed(&mut self, length: usize) -> Vec<u8> {
        let left = &mut self.unclaimed[self.window.start..self.window.start + length];
        let zeros = left.iter().rev().take_while(|byte| **byte == 0).count();
        let kept = left[..length - zeros].to_vec();
        left.fill(0);
        kept
    }

    /// Reads a part that starts at `index` and has `length` bytes, or at most all that remain.
    #[inline]
    pub fn window<T>(
        &mut self,
        index: usize,
        length: Option<usize>,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let outer = self.window;
        self.window = outer.narrowed(index, length)?;
        let value = read(self);
        self.window = outer.resumed(self.window, length.is_some());
        value
    }

    /// Runs `read`, and gives its claims back if it fails.
    #[inline]
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let before = (self.unclaimed, self.window);
        let value = read(self);
        if value.is_none() {
            (self.unclaimed, self.window) = before;
        }
        value
    }
}
