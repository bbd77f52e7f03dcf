//! The EDID in a datasheet's appendix, in which some bytes may be illegible.

use serde::{Deserialize, Serialize};

use crate::dump::Dump;
use crate::edid::framing::{BLOCK_BYTES, MAX_BLOCKS};

const BYTES_A_ROW: usize = 16;

/// Whole blocks of bytes, spelt in hex with `??` for one that could not be read.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(try_from = "String", into = "String")]
pub struct PrintedEdid(Vec<Option<u8>>);

impl PrintedEdid {
    pub(crate) fn new(whole_blocks: Vec<Option<u8>>) -> Self {
        Self(whole_blocks)
    }

    /// The digits, a row at a time.
    pub(crate) fn rows(&self) -> impl Iterator<Item = String> {
        self.0.chunks(BYTES_A_ROW).map(digits)
    }

    /// The bytes as a dump, which lists those that are unread.
    pub fn dump(&self) -> Dump {
        Dump::of_datasheet(&self.0)
    }
}

impl TryFrom<String> for PrintedEdid {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let digits: Vec<_> = text.split_whitespace().flat_map(str::bytes).collect();
        let byte = |(offset, pair): (usize, &[u8])| {
            let mut byte = [0];
            match hex::decode_to_slice(pair, &mut byte) {
                Ok(()) => Ok(Some(byte[0])),
                Err(_) if pair == b"??" => Ok(None),
                Err(_) => {
                    Err(format!("byte 0x{offset:02X} of edid_hex is neither two hex digits nor ??"))
                }
            }
        };
        let bytes = digits.chunks(2).enumerate().map(byte).collect::<Result<Vec<_>, _>>()?;
        if !bytes.len().is_multiple_of(BLOCK_BYTES)
            || !(1..=MAX_BLOCKS).contains(&(bytes.len() / BLOCK_BYTES))
        {
            return Err(format!(
                "edid_hex has {} bytes; an EDID is 1 to 256 blocks of 128",
                bytes.len()
            ));
        }
        Ok(Self(bytes))
    }
}

impl From<PrintedEdid> for String {
    fn from(edid: PrintedEdid) -> Self {
        digits(&edid.0)
    }
}

fn digits(bytes: &[Option<u8>]) -> String {
    bytes.iter().map(|byte| byte.map_or("??".into(), |byte| format!("{byte:02x}"))).collect()
}
