//! A record together with the bits that none of its fields explain.

use std::ops::Deref;

use super::{
    Block, Bytes, Codec, EncodeError, Extent, FieldRef, JsonMap, Layout, Object, Reader, Rest,
    Step, Visit, Writer, Written, load_field, save_field, write_field,
};

pub(super) const RESERVED: &str = "reserved_hex";
pub(super) const TRAILING: &str = "trailing_hex";

/// A record and its leftovers. The description lists them beside the record's own keys.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Slot<T> {
    pub content: T,
    /// Bits that no field claimed, each in its place counted from the slot's first byte.
    pub reserved: Bytes,
    /// Bytes after the last field, in a slot whose length is computed.
    pub trailing: Bytes,
}

impl<T> From<T> for Slot<T> {
    fn from(content: T) -> Self {
        Self { content, reserved: Bytes::default(), trailing: Bytes::default() }
    }
}

impl<T> Deref for Slot<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.content
    }
}

/// See [`slot`] and [`slot_of`].
pub(crate) struct SlotCodec {
    length: Option<usize>,
}

/// A slot that fills a `sized` part.
pub(crate) const fn slot() -> SlotCodec {
    SlotCodec { length: None }
}

/// A slot of `length` bytes.
pub(crate) const fn slot_of(length: usize) -> SlotCodec {
    SlotCodec { length: Some(length) }
}

impl<T: Layout> Codec<Slot<T>> for SlotCodec {
    #[inline]
    fn read(&self, reader: &mut Reader) -> Option<Slot<T>> {
        let header_bytes = reader.used();
        reader.window(0, self.length, |reader| {
            if self.length.is_none() {
                reader.take_bytes(header_bytes, 0)?;
            }
            let content = T::read(reader)?;
            let reserved = Bytes(reader.take_unclaimed(self.length.unwrap_or(reader.used())));
            let trailing =
                if self.length.is_some() { Bytes::default() } else { Rest.read(reader)? };
            Some(Slot { content, reserved, trailing })
        })
    }

    fn write(&self, slot: &Slot<T>, writer: &mut Writer) -> Written {
        let header_bytes = writer.used();
        writer.window(0, self.length, |writer| {
            if self.length.is_none() {
                writer.put_bytes(header_bytes, &[])?;
            }
            slot.content.write(writer)?;
            write_leftovers(&slot.trailing, &slot.reserved, writer)
        })
    }

    #[inline]
    fn extent(&self, _: &Slot<T>, _: &Block, start: usize) -> Extent {
        Some(start..start + self.length?)
    }
}

fn write_leftovers(trailing: &Bytes, reserved: &Bytes, writer: &mut Writer) -> Written {
    if !trailing.is_empty() {
        write_field(writer, TRAILING, "Bytes after the last field", trailing, &Rest)?;
    }
    if !reserved.is_empty() {
        let set = reserved.iter().enumerate().filter(|(_, bits)| **bits != 0);
        writer.field(Step::Key(RESERVED), "Reserved bits", reserved, &|writer| {
            set.clone().try_for_each(|(index, bits)| writer.put(index, *bits, *bits))
        })?;
    }
    Ok(())
}

impl<T: Object> Object for Slot<T> {
    fn keys(map: &JsonMap) -> Result<Vec<&'static str>, EncodeError> {
        Ok([T::keys(map)?, vec![TRAILING, RESERVED]].concat())
    }

    fn save(&self, visit: &mut Visit) {
        self.content.save(visit);
        save_field(visit, TRAILING, &self.trailing);
        save_field(visit, RESERVED, &self.reserved);
    }

    fn load(map: &JsonMap) -> Result<Self, EncodeError> {
        Ok(Self {
            content: T::load(map)?,
            reserved: load_field(map, RESERVED, None)?,
            trailing: load_field(map, TRAILING, None)?,
        })
    }

    fn search_lists(&self, field: FieldRef) -> Option<FieldRef> {
        self.content.search_lists(field)
    }
}
