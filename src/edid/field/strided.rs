//! Lists whose header says how long each entry is.

use super::{
    Bits, Codec, Layout, Range, Reader, Slot, Step, Value, Writer, Written, refuse, slot_of,
};

/// See [`strided`].
pub(crate) struct Strided<C> {
    stride: Bits,
    entry: C,
}

/// Entries of `stride` bytes each, from the cursor on, for as long as they can be read.
/// An earlier field of the record describes the bits of `stride`.
pub(crate) const fn strided<C>(stride: Bits, entry: C) -> Strided<C> {
    Strided { stride, entry }
}

impl<T: Value, C: Codec<T>> Codec<Vec<T>> for Strided<C> {
    fn read(&self, reader: &mut Reader) -> Option<Vec<T>> {
        let stride = self.stride.read(reader).filter(|stride: &usize| *stride > 0)?;
        let read_entry = |reader: &mut Reader| {
            reader.window(reader.used(), Some(stride), |reader| self.entry.read(reader))
        };
        Some(std::iter::from_fn(|| reader.attempt(read_entry)).collect())
    }

    fn write(&self, entries: &Vec<T>, writer: &mut Writer) -> Written {
        let mut header = Reader::new(writer.block(), 0);
        let stride = header.window(writer.start(), None, |header| self.stride.read(header));
        let Some(stride) = stride else { return refuse("has no length for its entries") };
        entries.iter().enumerate().try_for_each(|(index, entry)| {
            writer.field(Step::Index(index), "", entry, &|writer| {
                writer.window(writer.used(), Some(stride), |writer| self.entry.write(entry, writer))
            })
        })
    }

    fn range(&self) -> Option<Range> {
        self.entry.range()
    }
}

/// The codec of a slot that fills an entry of a [`strided`] list.
pub(crate) struct WholeSlot;

impl<T: Layout> Codec<Slot<T>> for WholeSlot {
    fn read(&self, reader: &mut Reader) -> Option<Slot<T>> {
        slot_of(reader.remaining()).read(reader)
    }

    fn write(&self, slot: &Slot<T>, writer: &mut Writer) -> Written {
        slot_of(writer.remaining()).write(slot, writer)
    }
}

/// See [`widening`].
pub(crate) struct Widening {
    short: Bits,
    long: Bits,
}

/// A number that gains the bits `upper` in an entry that is long enough to hold them.
pub(crate) const fn widening(short: Bits, upper: Bits) -> Widening {
    Widening { short, long: short.high(upper) }
}

impl Widening {
    fn within(&self, length: usize) -> &Bits {
        if self.long.end() <= length { &self.long } else { &self.short }
    }
}

impl Codec<u16> for Widening {
    fn read(&self, reader: &mut Reader) -> Option<u16> {
        self.within(reader.used() + reader.remaining()).read(reader)
    }

    fn write(&self, value: &u16, writer: &mut Writer) -> Written {
        self.within(writer.used() + writer.remaining()).write(value, writer)
    }

    fn range(&self) -> Option<Range> {
        Some(self.long.span())
    }
}
