//! Bytes that have no finer meaning, and bytes that are computed unless they are wrong.

use std::fmt;
use std::ops::Deref;
use std::str::FromStr;

use super::{Bits, Block, Codec, Extent, Reader, Writer, Written, refuse, spelled};
use crate::edid::framing;

/// Raw bytes. A field of this type has a name that ends in `_hex`, and is left out when empty.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Bytes(pub Vec<u8>);

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

impl FromStr for Bytes {
    type Err = hex::FromHexError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        hex::decode(text.replace(' ', "")).map(Self)
    }
}

spelled!(Bytes, "pairs of hex digits");

/// The codec of every byte from the cursor to the end of a part whose length is computed.
pub(crate) struct Rest;

impl Codec<Bytes> for Rest {
    fn read(&self, reader: &mut Reader) -> Option<Bytes> {
        Some(Bytes(reader.take_bytes(reader.used(), reader.remaining())?.to_vec()))
    }

    fn write(&self, value: &Bytes, writer: &mut Writer) -> Written {
        writer.put_bytes(writer.used(), value)
    }
}

/// See [`raw`] and [`usually`].
pub(crate) struct Raw {
    index: usize,
    length: usize,
    usual: Option<&'static [u8]>,
}

/// `length` bytes from `index`; empty when all are zero.
pub(crate) const fn raw(index: usize, length: usize) -> Raw {
    Raw { index, length, usual: None }
}

/// Bytes from `index` that should be `usual`; empty when they are.
pub(crate) const fn usually(index: usize, usual: &'static [u8]) -> Raw {
    Raw { index, length: usual.len(), usual: Some(usual) }
}

impl Raw {
    fn usual(&self) -> &'static [u8] {
        self.usual.unwrap_or(&[0; framing::BLOCK_BYTES][..self.length])
    }
}

impl Codec<Bytes> for Raw {
    #[inline]
    fn read(&self, reader: &mut Reader) -> Option<Bytes> {
        let bytes = reader.take_bytes(self.index, self.length)?;
        Some(if bytes == self.usual() { Bytes::default() } else { Bytes(bytes.to_vec()) })
    }

    fn write(&self, value: &Bytes, writer: &mut Writer) -> Written {
        match value.len() {
            0 => writer.put_bytes(self.index, self.usual()),
            length if length == self.length => writer.put_bytes(self.index, value),
            length => refuse(format!("has {length} bytes; it takes exactly {}", self.length)),
        }
    }

    #[inline]
    fn extent(&self, _: &Bytes, _: &Block, start: usize) -> Extent {
        Some(start + self.index..start + self.index + self.length)
    }
}

/// The codec of a checksum at `index` over the bytes from `first`: `Some` only when it is wrong.
pub(crate) struct Checksum {
    pub first: usize,
    pub index: usize,
}

/// The last byte of every block.
pub(crate) const BLOCK_CHECKSUM: Checksum = Checksum { first: 0, index: framing::CHECKSUM };

impl Codec<Option<u8>> for Checksum {
    fn read(&self, reader: &mut Reader) -> Option<Option<u8>> {
        let stored = reader.take(self.index, 0xFF)?;
        Some(
            (stored != framing::checksum(&reader.peek()[self.first..self.index])).then_some(stored),
        )
    }

    fn write(&self, value: &Option<u8>, writer: &mut Writer) -> Written {
        writer.show_in_hex();
        match value {
            Some(wrong) => writer.put(self.index, 0xFF, *wrong),
            None => writer.put_checksum(self.first, self.index),
        }
    }
}

/// The codec of a count of extension blocks: `Some` only when it is not the real count.
pub(crate) struct ExtensionCount(pub Bits);

impl Codec<Option<u8>> for ExtensionCount {
    fn read(&self, reader: &mut Reader) -> Option<Option<u8>> {
        let stored: u8 = self.0.read(reader)?;
        Some((usize::from(stored) != reader.extension_count()).then_some(stored))
    }

    fn write(&self, value: &Option<u8>, writer: &mut Writer) -> Written {
        self.0.write(&value.map_or(writer.extension_count(), usize::from), writer)
    }
}
