//! Codecs that say where a part is, how long it is, and whether it is there.

use super::{Bits, Block, Codec, Extent, Layout, Range, Reader, Writer, Written, refuse};

/// The codec of a type that is itself a `record!` or a `choice!`, sharing its parent's indexes.
pub(crate) struct Nested;

impl<T: Layout> Codec<T> for Nested {
    #[inline]
    fn read(&self, reader: &mut Reader) -> Option<T> {
        T::read(reader)
    }

    fn write(&self, value: &T, writer: &mut Writer) -> Written {
        value.write(writer)
    }
}

/// A part with indexes of its own. See [`at`], [`next`] and [`fixed`].
pub(crate) struct Placed<C> {
    /// `None` is the cursor.
    index: Option<usize>,
    length: Option<usize>,
    codec: C,
}

/// A part whose byte 0 is byte `index` of the record.
pub(crate) const fn at<C>(index: usize, codec: C) -> Placed<C> {
    Placed { index: Some(index), length: None, codec }
}

/// A part that starts after the furthest byte that earlier fields used.
pub(crate) const fn next<C>(codec: C) -> Placed<C> {
    Placed { index: None, length: None, codec }
}

/// A part of `length` bytes, whether or not its fields use them all.
pub(crate) const fn fixed<C>(length: usize, codec: C) -> Placed<C> {
    Placed { index: Some(0), length: Some(length), codec }
}

impl<T, C: Codec<T>> Codec<T> for Placed<C> {
    #[inline]
    fn read(&self, reader: &mut Reader) -> Option<T> {
        reader.window(self.index.unwrap_or(reader.used()), self.length, |reader| {
            self.codec.read(reader)
        })
    }

    fn write(&self, value: &T, writer: &mut Writer) -> Written {
        writer.window(self.index.unwrap_or(writer.used()), self.length, |writer| {
            self.codec.write(value, writer)
        })
    }

    #[inline]
    fn extent(&self, value: &T, block: &Block, start: usize) -> Extent {
        let start = start + self.index?;
        self.length
            .map(|length| start..start + length)
            .or_else(|| self.codec.extent(value, block, start))
    }

    fn range(&self) -> Option<Range> {
        self.codec.range()
    }
}

/// See [`optional`].
pub(crate) struct Optional<C>(C);

/// `None` where `codec` cannot read: the record ends earlier, or the code is reserved.
pub(crate) const fn optional<C>(codec: C) -> Optional<C> {
    Optional(codec)
}

impl<T, C: Codec<T>> Codec<Option<T>> for Optional<C> {
    #[inline]
    fn read(&self, reader: &mut Reader) -> Option<Option<T>> {
        Some(reader.attempt(|reader| self.0.read(reader)))
    }

    fn write(&self, value: &Option<T>, writer: &mut Writer) -> Written {
        value.as_ref().map_or(Ok(()), |value| self.0.write(value, writer))
    }

    fn range(&self) -> Option<Range> {
        self.0.range()
    }
}

/// Something true of a block, told from bytes that come before the field that depends on it.
#[derive(Clone, Copy)]
pub(crate) struct Condition {
    pub holds: fn(&Block) -> bool,
    /// Completes "exists only ...".
    pub wording: &'static str,
}

/// See [`only`].
pub(crate) struct Only<C>(Condition, C);

/// A field that exists only under `condition`, such as from a certain version on.
pub(crate) const fn only<C>(condition: Condition, codec: C) -> Only<C> {
    Only(condition, codec)
}

impl<T, C: Codec<T>> Codec<Option<T>> for Only<C> {
    #[inline]
    fn read(&self, reader: &mut Reader) -> Option<Option<T>> {
        let exists = (self.0.holds)(reader.block());
        Some(exists.then(|| reader.attempt(|reader| self.1.read(reader))).flatten())
    }

    fn write(&self, value: &Option<T>, writer: &mut Writer) -> Written {
        match value {
            None => Ok(()),
            Some(value) if (self.0.holds)(writer.block()) => self.1.write(value, writer),
            Some(_) => refuse(format!("exists only {}; leave it out", self.0.wording)),
        }
    }

    #[inline]
    fn extent(&self, value: &Option<T>, block: &Block, start: usize) -> Extent {
        value.as_ref().map_or(Some(start..start), |value| self.1.extent(value, block, start))
    }

    fn range(&self) -> Option<Range> {
        self.1.range()
    }
}

/// See [`either`].
pub(crate) struct Either<A, B>(fn(&Block) -> bool, A, B);

/// A field that is stored one way if `test` holds of the block, and another way if not.
pub(crate) const fn either<A, B>(test: fn(&Block) -> bool, then: A, otherwise: B) -> Either<A, B> {
    Either(test, then, otherwise)
}

impl<T, A: Codec<T>, B: Codec<T>> Codec<T> for Either<A, B> {
    #[inline]
    fn read(&self, reader: &mut Reader) -> Option<T> {
        if self.0(reader.block()) { self.1.read(reader) } else { self.2.read(reader) }
    }

    fn write(&self, value: &T, writer: &mut Writer) -> Written {
        if self.0(writer.block()) {
            self.1.write(value, writer)
        } else {
            self.2.write(value, writer)
        }
    }

    fn range(&self) -> Option<Range> {
        self.1.range()
    }
}

/// See [`flagged`].
pub(crate) struct Flagged<C>(Bits, C);

/// A part whose presence `flag` announces. The flag is computed.
pub(crate) const fn flagged<C>(flag: Bits, codec: C) -> Flagged<C> {
    Flagged(flag, codec)
}

impl<T, C: Codec<T>> Codec<Option<T>> for Flagged<C> {
    fn read(&self, reader: &mut Reader) -> Option<Option<T>> {
        if self.0.read(reader)? { self.1.read(reader).map(Some) } else { Some(None) }
    }

    fn write(&self, value: &Option<T>, writer: &mut Writer) -> Written {
        self.0.write(&value.is_some(), writer)?;
        value.as_ref().map_or(Ok(()), |value| self.1.write(value, writer))
    }

    fn range(&self) -> Option<Range> {
        self.1.range()
    }
}

/// See [`sized`] and [`sized_next`].
pub(crate) struct Measured<C> {
    length: Bits,
    at_cursor: bool,
    codec: C,
}

/// A part that starts where the record does and is `length` bytes long, header included.
/// The length is computed, so `codec` must use every byte, as a `slot()` does.
pub(crate) const fn sized<C>(length: Bits, codec: C) -> Measured<C> {
    Measured { length, at_cursor: false, codec }
}

/// Like [`sized`], for a part that starts at the cursor, after its length.
pub(crate) const fn sized_next<C>(length: Bits, codec: C) -> Measured<C> {
    Measured { length, at_cursor: true, codec }
}

impl<T, C: Codec<T>> Codec<T> for Measured<C> {
    #[inline]
    fn read(&self, reader: &mut Reader) -> Option<T> {
        let length: usize = self.length.read(reader)?;
        let index = if self.at_cursor { reader.used() } else { 0 };
        reader.window(index, Some(length), |reader| {
            if !self.at_cursor {
                self.length.read_code(reader)?;
            }
            self.codec.read(reader).filter(|_| reader.remaining() == 0)
        })
    }

    fn write(&self, value: &T, writer: &mut Writer) -> Written {
        let header_bytes = self.length.end();
        let (index, min) =
            if self.at_cursor { (writer.used().max(header_bytes), 0) } else { (0, header_bytes) };
        let mut length = 0;
        writer.window(index, None, |writer| {
            // The length comes first, and is filled in once it is known.
            writer.skip_to(min)?;
            self.codec.write(value, writer)?;
            length = writer.used();
            Ok(())
        })?;
        let range = self.length.span();
        if !(range.min..=range.max).contains(&(length as f64)) {
            return refuse(format!("takes {length} bytes; allowed: {range}"));
        }
        self.length.write(&length, writer)
    }

    #[inline]
    fn extent(&self, _: &T, block: &Block, start: usize) -> Extent {
        let length: usize = Reader::new(block, 0).window(start, None, |it| self.length.read(it))?;
        (!self.at_cursor).then_some(start..start + length)
    }
}
