//! The localized string extension (LS-EXT, release A).

use crate::edid::displayid::Version;
use crate::edid::field::*;
use crate::edid::vendor::PnpId;

const ENCODING: usize = 1;
const ENCODING_MASK: u8 = 0b111;

record! {
    pub struct LocalizedStrings {
        /// Version
        version: u8 = byte(1),
        /// Revision
        revision: u8 = byte(2),
        /// Unicode version
        unicode_version: Version = byte(3),
        /// Unicode update
        unicode_update: u8 = byte(4),
        /// String tables
        tables: Vec<Slot<StringTable>> = list(BEFORE_CHECKSUM.confining(sized(byte(0), slot()))),
        /// Padding
        padding_hex: Bytes = BEFORE_CHECKSUM.leftover(),
        /// Checksum
        wrong_checksum: Option<u8> = BLOCK_CHECKSUM,
    }

    pub struct Strings {
        /// Encoding
        encoding: UnicodeForm = bits(ENCODING, 2, 0),
        /// Country, by its ISO 3166 number
        country_code: u16 = byte(3).high(bits(2, 5, 0)),
        /// Language
        ///
        /// Three letters of ISO 639-2, packed like a manufacturer's id.
        language: PnpId = byte(5).high(bits(4, 6, 0)),
        /// Manufacturer
        manufacturer_name: String = UnicodeText,
        /// Model
        model: String = UnicodeText,
        /// Serial number
        serial_text: String = UnicodeText => Unit,
    }

    pub struct UnreadableStrings {
        /// Data
        data_hex: Bytes = Rest,
    }
}

choice! {
    pub enum StringTable {
        /// Strings
        Strings(Strings) = "strings" if UNTAGGED,
        /// Unreadable table
        Unreadable(UnreadableStrings) = "unreadable" if UNTAGGED,
    }
}

named! {
    pub enum UnicodeForm {
        Utf8 = 0 "UTF-8",
        Utf16 = 1 "UTF-16BE",
        Utf32 = 2 "UTF-32BE",
    }
}

impl UnicodeForm {
    fn of_table(table: &[u8]) -> Option<Self> {
        table.get(ENCODING).map(|code| Self::from_code(code & ENCODING_MASK))
    }

    fn decode(self, bytes: &[u8]) -> Option<String> {
        match (self, bytes.as_chunks(), bytes.as_chunks()) {
            (Self::Utf8, ..) => str::from_utf8(bytes).ok().map(String::from),
            (Self::Utf16, (units, []), _) => {
                let units = units.iter().copied().map(u16::from_be_bytes);
                char::decode_utf16(units).map(Result::ok).collect()
            }
            (Self::Utf32, _, (units, [])) => {
                units.iter().copied().map(u32::from_be_bytes).map(char::from_u32).collect()
            }
            _ => None,
        }
    }

    fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            Self::Utf8 => Some(text.into()),
            Self::Utf16 => Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            Self::Utf32 => Some(text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect()),
            Self::Other(_) => None,
        }
    }
}

/// The codec of a length at the cursor and then text, in the encoding of its table.
struct UnicodeText;

const COUNTED_BYTES: Placed<Measured<Rest>> = next(sized_next(byte(0), Rest));

impl Codec<String> for UnicodeText {
    fn read(&self, reader: &mut Reader) -> Option<String> {
        let bytes: Bytes = COUNTED_BYTES.read(reader)?;
        UnicodeForm::of_table(reader.peek())?.decode(&bytes)
    }

    fn write(&self, text: &String, writer: &mut Writer) -> Written {
        let form = UnicodeForm::of_table(&writer.block()[writer.start()..]);
        match form.and_then(|form| form.encode(text)) {
            Some(bytes) => COUNTED_BYTES.write(&Bytes(bytes), writer),
            None => refuse(format!("needs the encoding to be {}", choices(UnicodeForm::NAMES))),
        }
    }
}
