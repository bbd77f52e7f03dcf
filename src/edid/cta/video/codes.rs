//! Lists of VICs, and which of them can be sent as YCbCr 4:2:0 (CTA-861-I sections 7.5.1, 7.5.10
//! and 7.5.11).

use std::ops::RangeInclusive;

use crate::edid::field::*;

record! {
    pub struct Video {
        /// Formats
        formats: Vec<VideoCode> = list(fixed(1, Nested)),
    }

    /// A short video descriptor.
    pub struct VideoCode {
        /// VIC
        vic: u8 = Vic,
        /// Native
        native: bool = NativeFlag,
    }

    /// Formats that the display takes in no other encoding.
    pub struct Ycbcr420Video {
        /// Formats
        formats: Vec<VideoCode> = list(fixed(1, Nested)),
    }

    pub struct Ycbcr420All {}

    pub struct Ycbcr420Map {
        /// Entries of the video blocks
        /// They are counted from 0, through all the video blocks in order.
        video_indexes: Vec<u8> = Bitmap,
    }
}

const NATIVE_BIT: u8 = 0x80;
/// The bytes whose top bit is a flag. In all others it belongs to the VIC.
const NATIVE_CODES: RangeInclusive<u8> = 129..=192;

fn is_native(reader: &Reader) -> Option<bool> {
    reader.peek().first().map(|code| NATIVE_CODES.contains(code))
}

struct Vic;

impl Codec<u8> for Vic {
    fn read(&self, reader: &mut Reader) -> Option<u8> {
        reader.take(0, if is_native(reader)? { !NATIVE_BIT } else { 0xFF })
    }

    fn write(&self, vic: &u8, writer: &mut Writer) -> Written {
        if NATIVE_CODES.contains(vic) {
            return refuse(format!("{vic} does not fit; allowed: 0 to 128 and 193 to 255"));
        }
        writer.put(0, vic | !NATIVE_BIT, *vic)
    }
}

struct NativeFlag;

impl Codec<bool> for NativeFlag {
    fn read(&self, reader: &mut Reader) -> Option<bool> {
        reader.take(0, NATIVE_BIT).and(is_native(reader))
    }

    fn write(&self, native: &bool, writer: &mut Writer) -> Written {
        let vic = writer.block()[writer.start()];
        if *native && !NATIVE_CODES.contains(&(vic | NATIVE_BIT)) {
            return refuse(format!("VIC {vic} cannot be marked native; only VICs 1 to 64 can"));
        }
        writer.put(0, NATIVE_BIT, if *native { NATIVE_BIT } else { vic })
    }
}

/// The numbers of the bits that are set from the cursor on. It takes at least one byte, since a
/// map of none means every format.
struct Bitmap;

impl Codec<Vec<u8>> for Bitmap {
    fn read(&self, reader: &mut Reader) -> Option<Vec<u8>> {
        let start = reader.used();
        let last = reader.peek()[start..].iter().rposition(|bits| *bits != 0).unwrap_or(0);
        let map = reader.take_bytes(start, last + 1)?;
        let is_set = |index: &usize| map[index / 8] >> (index % 8) & 1 == 1;
        (0..map.len() * 8).filter(is_set).map(|index| index.try_into().ok()).collect()
    }

    fn write(&self, indexes: &Vec<u8>, writer: &mut Writer) -> Written {
        let mut map = vec![0; usize::from(indexes.iter().max().unwrap_or(&0) / 8) + 1];
        indexes.iter().for_each(|index| map[usize::from(index / 8)] |= 1 << (index % 8));
        writer.put_bytes(writer.used(), &map)
    }
}
