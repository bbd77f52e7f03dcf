//! Codecs for parts that are placed or stored according to bytes elsewhere.

use super::{Block, Bytes, Codec, Problem, Range, Reader, Writer, Written};
use crate::edid::framing::BLOCK_BYTES;

/// An offset in the block that variable-length parts may not pass.
#[derive(Clone, Copy)]
pub(crate) struct Bound {
    /// Where it is in a block that is being read.
    pub end: fn(&Block) -> usize,
    /// The furthest that it can be.
    pub furthest: usize,
}

/// The bound that the checksum sets.
pub(crate) const BEFORE_CHECKSUM: Bound =
    Bound { end: |_| BLOCK_BYTES - 1, furthest: BLOCK_BYTES - 1 };

impl Bound {
    /// A part that cannot be read or written if it passes the bound.
    pub const fn confining<C>(self, codec: C) -> Confined<C> {
        Confined(self, codec)
    }

    /// The bytes from the cursor to the bound, less the zeros at their end.
    pub const fn leftover(self) -> Confined<Leftover> {
        self.confining(Leftover(self))
    }
}

/// See [`Bound::confining`].
pub(crate) struct Confined<C>(Bound, C);

impl<T, C: Codec<T>> Codec<T> for Confined<C> {
    fn read(&self, reader: &mut Reader) -> Option<T> {
        let value = self.1.read(reader)?;
        (reader.start() + reader.used() <= (self.0.end)(reader.block())).then_some(value)
    }

    fn write(&self, value: &T, writer: &mut Writer) -> Written {
        self.1.write(value, writer)?;
        let fits = writer.start() + writer.used() <= self.0.furthest;
        if fits { Ok(()) } else { Err(Problem::NoRoom.into()) }
    }

    fn range(&self) -> Option<Range> {
        self.1.range()
    }
}

/// See [`Bound::leftover`].
pub(crate) struct Leftover(Bound);

impl Codec<Bytes> for Leftover {
    fn read(&self, reader: &mut Reader) -> Option<Bytes> {
        let block = reader.block();
        let left = block.get(reader.start() + reader.used()..(self.0.end)(block))?;
        Some(Bytes(reader.take_bytes(reader.used(), length_before_zeros(left))?.to_vec()))
    }

    fn write(&self, value: &Bytes, writer: &mut Writer) -> Written {
        writer.put_bytes(writer.used(), value)
    }
}

/// The length of `bytes` without the zeros at their end.
pub(crate) fn length_before_zeros(bytes: &[u8]) -> usize {
    bytes.iter().rposition(|byte| *byte != 0).map_or(0, |last| last + 1)
}

/// See [`starting`].
pub(crate) struct Starting<C>(usize, C);

/// Moves the cursor on to `index`, for a list whose count is elsewhere in the record.
pub(crate) const fn starting<C>(index: usize, codec: C) -> Starting<C> {
    Starting(index, codec)
}

impl<T, C: Codec<T>> Codec<T> for Starting<C> {
    fn read(&self, reader: &mut Reader) -> Option<T> {
        reader.take_bytes(self.0, 0)?;
        self.1.read(reader)
    }

    fn write(&self, value: &T, writer: &mut Writer) -> Written {
        writer.put_bytes(self.0, &[])?;
        self.1.write(value, writer)
    }

    fn range(&self) -> Option<Range> {
        self.1.range()
    }
}

/// See [`by_header`].
pub(crate) struct ByHeader<A, B>(fn(&[u8]) -> bool, A, B);

/// Like [`either`](super::either), with a test of the record's own earlier bytes.
pub(crate) const fn by_header<A, B>(
    test: fn(&[u8]) -> bool,
    then: A,
    otherwise: B,
) -> ByHeader<A, B> {
    ByHeader(test, then, otherwise)
}

impl<T, A: Codec<T>, B: Codec<T>> Codec<T> for ByHeader<A, B> {
    fn read(&self, reader: &mut Reader) -> Option<T> {
        if self.0(reader.peek()) { self.1.read(reader) } else { self.2.read(reader) }
    }

    fn write(&self, value: &T, writer: &mut Writer) -> Written {
        if self.0(&writer.block()[writer.start()..]) {
            self.1.write(value, writer)
        } else {
            self.2.write(value, writer)
        }
    }

    fn range(&self) -> Option<Range> {
        self.1.range()
    }
}
