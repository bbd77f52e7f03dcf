//! What the product is, and which unit (DisplayID 1.3 and 2.0).

use super::*;
use crate::edid::base::Week;
use crate::edid::identifiers::{ContainerId, Oui};

/// The codec of a manufacturer: three letters under the tags of 1.x, an OUI under those of 2.x.
pub(super) const fn manufacturer(index: usize) -> ByHeader<OuiText, Text> {
    by_header(has_version_2_tag, OuiText(oui(index)), chars(index, 3))
}

/// The codec of an OUI in a field that may hold letters instead.
pub(super) struct OuiText(Bits);

impl Codec<String> for OuiText {
    fn read(&self, reader: &mut Reader) -> Option<String> {
        self.0.read(reader).map(|oui: Oui| oui.to_string())
    }

    fn write(&self, text: &String, writer: &mut Writer) -> Written {
        self.0.write(&Oui::from_json(&text.to_json(), None)?, writer)
    }
}

record! {
    pub struct Product {
        /// Manufacturer
        manufacturer: String = manufacturer(3),
        /// Product code
        product_code: u16 = le(6, 2).in_hex(),
        /// Serial number
        serial_number: u32 = le(8, 4) => Unit,
        /// Week
        week: Week = byte(12) => Unit,
        /// Year
        year: u16 = byte(13).plus(2000) => Unit,
        /// Name
        ///
        /// Optional, so that a wrong length cannot turn the serial number into raw bytes.
        name: Option<String> = optional(sized_next(byte(14), Rest)),
    }

    pub struct SerialText {
        /// Text
        serial_text: String = Rest,
    }

    pub struct FreeText {
        /// Text
        text: String = Rest,
    }

    pub struct Container {
        /// Container id
        container_id: ContainerId = at(3, Nested),
    }
}
