//! Text, stored as ISO 8859-1: one byte a character, so any bytes come back unchanged.

use super::{Bytes, Codec, Reader, Rest, Writer, Written, refuse};

/// See [`chars`] and [`line`].
pub(crate) struct Text {
    index: usize,
    length: usize,
    terminated: bool,
}

/// Exactly `length` characters from `index`.
pub(crate) const fn chars(index: usize, length: usize) -> Text {
    Text { index, length, terminated: false }
}

/// At most `length` characters from `index`, ended by a line feed or a zero.
/// A [`LinePadding`] field follows it.
pub(crate) const fn line(index: usize, length: usize) -> Text {
    Text { index, length, terminated: true }
}

fn ends_line(byte: &u8) -> bool {
    matches!(byte, b'\n' | 0)
}

/// The text that `bytes` spell.
pub(crate) fn latin1_text(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) if text.is_ascii() => text.into(),
        _ => bytes.iter().copied().map(char::from).collect(),
    }
}

/// The bytes that spell `text`.
pub(crate) fn latin1_bytes(text: &str) -> Result<Vec<u8>, super::EncodeError> {
    let byte = |character| {
        u8::try_from(character).or_else(|_| {
            refuse(format!("{character:?} is not in ISO 8859-1, the character set of EDID text"))
        })
    };
    text.chars().map(byte).collect()
}

impl Codec<String> for Text {
    fn read(&self, reader: &mut Reader) -> Option<String> {
        let room = reader.peek().get(self.index..self.index + self.length)?;
        let end = room.iter().position(ends_line).filter(|_| self.terminated);
        reader.take_bytes(self.index, end.unwrap_or(self.length)).map(latin1_text)
    }

    fn write(&self, text: &String, writer: &mut Writer) -> Written {
        let bytes = latin1_bytes(text)?;
        if bytes.len() > self.length || (bytes.len() < self.length && !self.terminated) {
            let limit = if self.terminated { "at most" } else { "exactly" };
            return refuse(format!(
                "{text:?} has {} characters; allowed: {limit} {}",
                bytes.len(),
                self.length
            ));
        }
        if self.terminated && bytes.iter().any(ends_line) {
            return refuse(format!(
                "{text:?} holds a line feed or a zero, which would end the text"
            ));
        }
        writer.put_bytes(self.index, &bytes)
    }
}

impl Codec<String> for Rest {
    fn read(&self, reader: &mut Reader) -> Option<String> {
        reader.take_bytes(reader.used(), reader.remaining()).map(latin1_text)
    }

    fn write(&self, text: &String, writer: &mut Writer) -> Written {
        writer.put_bytes(writer.used(), &latin1_bytes(text)?)
    }
}

/// The codec of what follows a [`line`] in its record: empty if a line feed and then spaces.
pub(crate) struct LinePadding;

fn usual_padding(length: usize) -> impl Iterator<Item = u8> {
    std::iter::once(b'\n').chain(std::iter::repeat(b' ')).take(length)
}

impl Codec<Bytes> for LinePadding {
    fn read(&self, reader: &mut Reader) -> Option<Bytes> {
        let padding = reader.take_bytes(reader.used(), reader.remaining())?;
        let is_usual = padding.iter().copied().eq(usual_padding(padding.len()));
        Some(if is_usual { Bytes::default() } else { Bytes(padding.to_vec()) })
    }

    fn write(&self, padding: &Bytes, writer: &mut Writer) -> Written {
        let (index, room) = (writer.used(), writer.remaining());
        match padding.first() {
            None => usual_padding(room)
                .zip(index..)
                .try_for_each(|(byte, index)| writer.put(index, 0xFF, byte)),
            Some(first) if padding.len() == room && ends_line(first) => {
                writer.put_bytes(index, padding)
            }
            Some(_) => refuse(format!(
                "must be the {room} bytes after the text and start with 0a or 00; leave it out for the usual padding"
            )),
        }
    }
}
