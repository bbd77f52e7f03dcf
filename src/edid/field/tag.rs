//! What tells one variant of a `choice!` from the others.

use super::{Codec, Range, Reader, Writer, Written};

/// Constant bits in a record, and optionally a further test. The bits are computed on writing.
#[derive(Clone, Copy)]
pub(crate) struct Tag {
    /// Index, mask and bits.
    parts: [(usize, u8, u8); 6],
    count: usize,
    test: Option<fn(&Reader) -> bool>,
}

/// No tag: the variant is taken if its fields can be read.
pub(crate) const UNTAGGED: Tag = Tag { parts: [(0, 0, 0); 6], count: 0, test: None };

/// Byte `index` is `value`.
pub(crate) const fn tag(index: usize, value: u8) -> Tag {
    UNTAGGED.and(index, value)
}

/// Bits `high` down to `low` of byte `index` are `value`.
pub(crate) const fn tag_bits(index: usize, high: u8, low: u8, value: u8) -> Tag {
    UNTAGGED.and_bits(index, high, low, value)
}

/// One bit of byte `index` is set.
pub(crate) const fn tag_bit(index: usize, bit: u8) -> Tag {
    tag_bits(index, bit, bit, 1)
}

impl Tag {
    pub const fn and(self, index: usize, value: u8) -> Self {
        self.and_bits(index, 7, 0, value)
    }

    pub const fn and_bits(mut self, index: usize, high: u8, low: u8, value: u8) -> Self {
        self.parts[self.count] = (index, (0xFF >> (7 - high)) & (0xFF << low), value << low);
        self.count += 1;
        self
    }

    /// Adds a test for reading, where a variant is known by its look or its neighbours.
    pub const fn provided(mut self, test: fn(&Reader) -> bool) -> Self {
        self.test = Some(test);
        self
    }

    #[inline(always)]
    pub fn matches(&self, reader: &Reader) -> bool {
        let bytes = reader.peek();
        let is_there = |&(index, mask, bits): &(usize, u8, u8)| {
            bytes.get(index).is_some_and(|byte| byte & mask == bits)
        };
        self.parts[..self.count].iter().all(is_there) && self.test.is_none_or(|test| test(reader))
    }

    #[inline]
    pub fn claim(&self, reader: &mut Reader) -> Option<()> {
        self.parts[..self.count]
            .iter()
            .try_for_each(|&(index, mask, _)| reader.take(index, mask).map(drop))
    }

    pub fn write(&self, writer: &mut Writer) -> Written {
        self.parts[..self.count]
            .iter()
            .try_for_each(|&(index, mask, bits)| writer.put(index, mask, bits))
    }
}

/// A tag alone is a flag: whether its bits are there.
impl Codec<bool> for Tag {
    fn read(&self, reader: &mut Reader) -> Option<bool> {
        Some(self.matches(reader) && self.claim(reader).is_some())
    }

    fn write(&self, is_there: &bool, writer: &mut Writer) -> Written {
        if *is_there { self.write(writer) } else { Ok(()) }
    }
}

/// See [`announced`].
pub(crate) struct Announced<C>(Tag, C);

/// A part that is there if `tag` matches and the part can be read. The tag is computed; where the
/// part is cut short, the tag's bits are left for the enclosing slot.
pub(crate) const fn announced<C>(tag: Tag, codec: C) -> Announced<C> {
    Announced(tag, codec)
}

impl<T, C: Codec<T>> Codec<Option<T>> for Announced<C> {
    #[inline]
    fn read(&self, reader: &mut Reader) -> Option<Option<T>> {
        if !self.0.matches(reader) {
            return Some(None);
        }
        Some(reader.attempt(|reader| self.0.claim(reader).and_then(|()| self.1.read(reader))))
    }

    fn write(&self, value: &Option<T>, writer: &mut Writer) -> Written {
        let Some(value) = value else { return Ok(()) };
        self.0.write(writer)?;
        self.1.write(value, writer)
    }

    fn range(&self) -> Option<Range> {
        self.1.range()
    }
}
