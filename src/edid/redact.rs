//! An EDID with nothing left that tells one unit from another.

use super::field::{EncodeError, Json};
use super::{Edid, Field};

/// Shorter runs of bytes turn up by chance, and say too little to identify a unit.
const MIN_TELLING_BYTES: usize = 4;

impl Edid {
    /// The same EDID with every serial number zero, serial text all `X` and container ids zero.
    ///
    /// Copies of them in raw bytes and other text go too. Right checksums are computed afresh,
    /// since the old ones would give part of a serial number away.
    pub fn without_serials(&self) -> Result<Self, EncodeError> {
        let fields = self.fields();
        let serials = fields.walk().filter(|field| field.children.is_empty() && field.is_serial());
        let secrets: Vec<_> =
            serials.map(|field| self.bytes_of(field)).filter(|bytes| is_telling(bytes)).collect();
        let mut description = self.description();
        hide("", &mut description, &secrets);
        Ok(Self::encode(&description)?.edid)
    }

    fn bytes_of(&self, field: &Field) -> Vec<u8> {
        field
            .offsets
            .iter()
            .map(|offset| self.bytes[*offset])
            .collect::<Vec<_>>()
            .trim_ascii()
            .into()
    }
}

/// Placeholders such as 01 01 01 01 are no secret, and are common as data.
fn is_telling(bytes: &[u8]) -> bool {
    bytes.len() >= MIN_TELLING_BYTES && bytes.iter().any(|byte| *byte != bytes[0])
}

fn hide(key: &str, value: &mut Json, secrets: &[Vec<u8>]) {
    match value {
        Json::Object(keys) => {
            if keys.contains_key("serial_text") {
                // Some makers carry on with the serial number after the line feed.
                keys.shift_remove("padding_hex");
            }
            keys.iter_mut().for_each(|(key, value)| hide(key, value, secrets));
        }
        Json::Array(entries) => entries.iter_mut().for_each(|entry| hide(key, entry, secrets)),
        Json::Number(_) if key == "serial_number" => *value = 0.into(),
        Json::String(text) if key == "serial_text" => *text = "X".repeat(text.chars().count()),
        Json::String(text) if key == "container_id" => {
            *text = text.replace(|c: char| c.is_ascii_hexdigit(), "0")
        }
        Json::String(digits) if key.ends_with("_hex") => {
            if let Ok(mut bytes) = hex::decode(&digits) {
                secrets.iter().for_each(|secret| blank(&mut bytes, secret));
                *digits = hex::encode(bytes);
            }
        }
        Json::String(text) if key == "text" => {
            for secret in secrets.iter().filter_map(|secret| str::from_utf8(secret).ok()) {
                *text = text.replace(secret, &"X".repeat(secret.chars().count()));
            }
        }
        _ => {}
    }
}

fn blank(bytes: &mut [u8], secret: &[u8]) {
    while let Some(start) = bytes.windows(secret.len()).position(|window| window == secret) {
        bytes[start..][..secret.len()].fill(0);
    }
}
