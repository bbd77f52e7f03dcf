//! The bitmaps of supported DMT and CTA timings (DisplayID 1.3).

use super::HEADER_BYTES;
use crate::edid::field::*;

const DMT_BYTES: usize = 10;
const VIC_BYTES: usize = 8;

record! {
    pub struct DmtBitmap {
        /// DMT ids
        dmt_ids: Vec<u8> = Codes(DMT_BYTES),
        /// Length, if cut short
        bitmap_bytes: Option<u8> = ShortLength(DMT_BYTES),
    }

    pub struct VicBitmap {
        /// VICs
        vics: Vec<u8> = Codes(VIC_BYTES),
        /// Length, if cut short
        bitmap_bytes: Option<u8> = ShortLength(VIC_BYTES),
    }
}

/// The codec of the set bits, numbered from 1, of a bitmap of up to so many bytes.
struct Codes(usize);

impl Codec<Vec<u8>> for Codes {
    fn read(&self, reader: &mut Reader) -> Option<Vec<u8>> {
        let bitmap = reader.peek().get(HEADER_BYTES..)?;
        let length = length_before_zeros(&bitmap[..bitmap.len().min(self.0)]);
        let bitmap = reader.take_bytes(HEADER_BYTES, length)?;
        let set = (0..length * 8).filter(|place| bitmap[place / 8] >> (place % 8) & 1 == 1);
        Some(set.map(|place| place as u8 + 1).collect())
    }

    fn write(&self, codes: &Vec<u8>, writer: &mut Writer) -> Written {
        let max = self.0 * 8;
        codes.iter().enumerate().try_for_each(|(index, code)| {
            writer.field(Step::Index(index), "", code, &|writer| match usize::from(*code)
                .checked_sub(1)
                .filter(|place| *place < max)
            {
                Some(place) => bit(HEADER_BYTES + place / 8, place % 8).write(&true, writer),
                None => refuse(format!("{code} does not fit; allowed: 1 to {max}")),
            })
        })
    }
}

/// The codec of the zeros that end a bitmap: `Some` length only when it is less than the usual.
struct ShortLength(usize);

impl Codec<Option<u8>> for ShortLength {
    fn read(&self, reader: &mut Reader) -> Option<Option<u8>> {
        let length = (reader.peek().len() - HEADER_BYTES).min(self.0);
        reader.take_bytes(HEADER_BYTES, length)?;
        Some((length < self.0).then_some(length as u8))
    }

    fn write(&self, length: &Option<u8>, writer: &mut Writer) -> Written {
        let (min, length) = (writer.used() - HEADER_BYTES, length.map_or(self.0, usize::from));
        if !(min..=self.0).contains(&length) {
            return refuse(format!("{length} does not fit; allowed: {min} to {}", self.0));
        }
        writer.put_bytes(writer.used(), &vec![0; length - min])
    }
}
