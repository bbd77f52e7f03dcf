//! How byte 2 divides the block into data blocks, descriptors and padding.

use crate::edid::base::{DESCRIPTOR, DESCRIPTOR_BYTES, Descriptor};
use crate::edid::field::*;
use crate::edid::framing::CHECKSUM;

const OFFSET: usize = 2;
pub(crate) const DATA_BLOCKS_START: usize = 4;
pub(crate) const MAX_DESCRIPTORS_START: usize = CHECKSUM;

/// Where the descriptors start, unless byte 2 points outside the block's body.
fn descriptors_start(block: &Block) -> Option<usize> {
    Some(block[OFFSET].into())
        .filter(|start| (DATA_BLOCKS_START..=MAX_DESCRIPTORS_START).contains(start))
}

fn spare_the_checksum(writer: &Writer) -> Written {
    if writer.used() > CHECKSUM { Err(Problem::NoRoom.into()) } else { Ok(()) }
}

/// The codec of what lies between the header and the descriptors.
pub(super) struct Collection<C>(pub C);

impl<T, C: Codec<T>> Codec<T> for Collection<C> {
    fn read(&self, reader: &mut Reader) -> Option<T> {
        let length = descriptors_start(reader.block()).map_or(0, |end| end - DATA_BLOCKS_START);
        reader.window(DATA_BLOCKS_START, Some(length), |reader| self.0.read(reader))
    }

    fn write(&self, value: &T, writer: &mut Writer) -> Written {
        writer.window(DATA_BLOCKS_START, None, |writer| self.0.write(value, writer))?;
        spare_the_checksum(writer)
    }

    fn extent(&self, _: &T, block: &Block, _: usize) -> Extent {
        Some(DATA_BLOCKS_START..descriptors_start(block)?)
    }
}

/// The codec of byte 2: `Some` only when it is not where the data blocks end.
pub(super) struct DescriptorsStart;

impl Codec<Option<u8>> for DescriptorsStart {
    fn read(&self, reader: &mut Reader) -> Option<Option<u8>> {
        let stored = reader.take(OFFSET, 0xFF)?;
        Some(descriptors_start(reader.block()).is_none().then_some(stored))
    }

    fn write(&self, declared: &Option<u8>, writer: &mut Writer) -> Written {
        writer.put_bytes(DATA_BLOCKS_START, &[])?;
        let end = writer.used();
        byte(OFFSET).write(&declared.map_or(end, usize::from), writer)?;
        let would_hide_data = end > DATA_BLOCKS_START;
        if declared.is_some() && (would_hide_data || descriptors_start(writer.block()).is_some()) {
            return refuse("is computed from the data blocks; leave it out");
        }
        Ok(())
    }
}

/// The codec of the 18-byte descriptors, which end at one that is all zeros.
pub(super) struct Descriptors;

impl Codec<Vec<Slot<Descriptor>>> for Descriptors {
    fn read(&self, reader: &mut Reader) -> Option<Vec<Slot<Descriptor>>> {
        let Some(start) = descriptors_start(reader.block()) else { return Some(Vec::new()) };
        let places = reader.block()[start..CHECKSUM].as_chunks::<DESCRIPTOR_BYTES>().0;
        let count = places.iter().take_while(|place| **place != [0; DESCRIPTOR_BYTES]).count();
        next(fixed(count * DESCRIPTOR_BYTES, list(DESCRIPTOR))).read(reader)
    }

    fn write(&self, descriptors: &Vec<Slot<Descriptor>>, writer: &mut Writer) -> Written {
        let room = (CHECKSUM - writer.used()) / DESCRIPTOR_BYTES;
        match descriptors.len() {
            1.. if descriptors_start(writer.block()).is_none() => {
                refuse("would not be found; leave out declared_offset")
            }
            count if count > room => refuse(format!(
                "has {count} entries; after the data blocks there is room for {room}"
            )),
            _ => list(DESCRIPTOR).write(descriptors, writer),
        }
    }
}

/// The codec of the bytes before the checksum, less the zeros at their end.
pub(super) struct Padding;

impl Codec<Bytes> for Padding {
    fn read(&self, reader: &mut Reader) -> Option<Bytes> {
        let padding = reader.take_bytes(reader.used(), CHECKSUM - reader.used())?;
        let length = padding.iter().rposition(|byte| *byte != 0).map_or(0, |last| last + 1);
        Some(Bytes(padding[..length].to_vec()))
    }

    fn write(&self, padding: &Bytes, writer: &mut Writer) -> Written {
        writer.put_bytes(writer.used(), padding)?;
        spare_the_checksum(writer)?;
        (writer.used()..CHECKSUM).try_for_each(|index| writer.put(index, 0xFF, 0))
    }
}
