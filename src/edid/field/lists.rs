//! Lists of entries, each starting where the one before it ended.

use std::iter;

use super::{Bits, Codec, FieldRef, Range, Reader, Step, Value, Writer, Written, refuse};

enum Length {
    /// As many entries as can be read.
    Open,
    Counted(Bits),
    Padded {
        places: usize,
        filler: &'static [u8],
    },
}

/// See [`list`], [`counted`] and [`padded`].
pub(crate) struct List<C> {
    length: Length,
    entry: C,
}

/// Entries from the cursor on, up to the end or the first that cannot be read.
pub(crate) const fn list<C>(entry: C) -> List<C> {
    List { length: Length::Open, entry }
}

/// As many entries from the cursor on as `count` says. The count is computed.
pub(crate) const fn counted<C>(count: Bits, entry: C) -> List<C> {
    List { length: Length::Counted(count), entry }
}

/// A fixed number of places, each as long as `filler`. Filler after the last entry is left out.
pub(crate) const fn padded<C>(places: usize, filler: &'static [u8], entry: C) -> List<C> {
    List { length: Length::Padded { places, filler }, entry }
}

impl<C> List<C> {
    #[inline]
    fn read_entry<T>(&self, length: Option<usize>, reader: &mut Reader) -> Option<T>
    where
        C: Codec<T>,
    {
        let before = reader.used();
        let entry = reader.window(before, length, |reader| self.entry.read(reader));
        // An entry of no bytes would repeat for ever.
        entry.filter(|_| reader.used() > before)
    }

    fn read_entries<T>(
        &self,
        count: usize,
        length: Option<usize>,
        reader: &mut Reader,
    ) -> Option<Vec<T>>
    where
        C: Codec<T>,
    {
        (0..count).map(|_| self.read_entry(length, reader)).collect()
    }
}

impl<T: Value, C: Codec<T>> Codec<Vec<T>> for List<C> {
    #[inline]
    fn read(&self, reader: &mut Reader) -> Option<Vec<T>> {
        match self.length {
            Length::Open => Some(
                iter::from_fn(|| reader.attempt(|reader| self.read_entry(None, reader))).collect(),
            ),
            Length::Counted(count) => self.read_entries(count.read(reader)?, None, reader),
            Length::Padded { places, filler } => {
                let bytes = reader.peek().get(reader.used()..)?.get(..places * filler.len())?;
                let unused =
                    bytes.rchunks(filler.len()).take_while(|place| *place == filler).count();
                let entries = self.read_entries(places - unused, Some(filler.len()), reader)?;
                reader.take_bytes(reader.used(), unused * filler.len())?;
                Some(entries)
            }
        }
    }

    fn write(&self, entries: &Vec<T>, writer: &mut Writer) -> Written {
        let too_many =
            |max: usize| refuse(format!("has {} entries; there is room for {max}", entries.len()));
        let (places, filler) = match self.length {
            Length::Open => (0, None),
            Length::Counted(count) if entries.len() as f64 > count.span().max => {
                return too_many(count.span().max as usize);
            }
            Length::Counted(count) => count.write(&entries.len(), writer).map(|()| (0, None))?,
            Length::Padded { places, .. } if entries.len() > places => return too_many(places),
            Length::Padded { places, filler } => (places, Some(filler)),
        };
        let length = filler.map(<[u8]>::len);
        for (index, entry) in entries.iter().enumerate() {
            let start = writer.start() + writer.used();
            let place = length.map(|length| start..start + length);
            let extent = place.or_else(|| self.entry.extent(entry, writer.block(), start));
            if writer.passes_over(FieldRef::to(entry), extent) {
                continue;
            }
            writer.field(Step::Index(index), "", entry, &|writer| {
                writer.window(writer.used(), length, |writer| self.entry.write(entry, writer))
            })?;
        }
        (entries.len()..places)
            .try_for_each(|_| writer.put_bytes(writer.used(), filler.unwrap_or_default()))
    }

    fn range(&self) -> Option<Range> {
        self.entry.range()
    }
}
