//! Intel HEX and Motorola S-records, which EEPROM programmers read and write.

use std::collections::BTreeMap;
use std::ops::Range;

use memchr::memchr_iter;

use super::passage::{Passage, Spelling};
use crate::dump::{Cell, FindError};
use crate::edid::framing::{BLOCK_BYTES, MAX_EDID_BYTES, checksum};
use crate::text::line_at;

/// One line's meaning.
enum Record {
    Data {
        address: u64,
        bytes: Vec<u8>,
    },
    /// What later addresses count from.
    Base(u64),
    Other,
}

struct Format {
    name: &'static str,
    mark: u8,
    /// Reads what follows the mark; `None` if its length or checksum is wrong.
    record: fn(&str) -> Option<Record>,
}

const FORMATS: [Format; 2] = [
    Format { name: "intel-hex", mark: b':', record: intel },
    Format { name: "s-record", mark: b'S', record: motorola },
];

/// The digits of the shortest record.
const MIN_DIGITS: usize = 9;

/// The image that the records in `text` make up, if it has any and they could hold an EDID.
pub(super) fn read(text: &str) -> Result<Option<Passage>, FindError> {
    let holds_data = |format: &&Format| {
        let mut records =
            format.candidates(text).filter_map(|digits| (format.record)(&text[digits]));
        records.any(|record| matches!(record, Record::Data { bytes, .. } if !bytes.is_empty()))
    };
    let Some(format) = FORMATS.iter().find(holds_data) else { return Ok(None) };
    let (span, cells) = format.image(text)?;
    Ok(Passage::new(Spelling::Records, format.name, span, cells))
}

/// Each data record of Intel HEX: where its digits are in `text`, from after the colon to the end
/// of the checksum, and the full address of its first byte.
pub(in crate::dump) fn intel_data_records(text: &str) -> Vec<(Range<usize>, u64)> {
    let (mut records, mut base) = (Vec::new(), 0);
    for digits in FORMATS[0].candidates(text) {
        match intel(&text[digits.clone()]) {
            Some(Record::Data { address, .. }) => records.push((digits, base + address)),
            Some(Record::Base(address)) => base = address,
            _ => {}
        }
    }
    records
}

impl Format {
    /// Where the digits are of each word that has the look of a record, behind any prefix.
    /// `[ 2.1] rx: ":00000001FF"` has one.
    fn candidates(&self, text: &str) -> impl Iterator<Item = Range<usize>> {
        let text = text.as_bytes();
        memchr_iter(self.mark, text).filter_map(|mark| {
            let rest = &text[mark + 1..];
            let length = rest.iter().take_while(|digit| digit.is_ascii_hexdigit()).count();
            let is_word = !rest.get(length).is_some_and(u8::is_ascii_alphanumeric);
            (length >= MIN_DIGITS && is_word).then(|| mark + 1..mark + 1 + length)
        })
    }

    /// Where the records are, and their bytes.
    fn image(&self, text: &str) -> Result<(Range<usize>, Vec<Cell>), FindError> {
        let records =
            || self.candidates(text).map(|digits| ((self.record)(&text[digits.clone()]), digits));
        let mut sound = records().filter_map(|(record, digits)| record.and(Some(digits)));
        let first = sound.next().unwrap_or_default();
        let span = first.start - 1..sound.last().unwrap_or(first.clone()).end;
        // A faulty record follows the same character as the first sound one, unlike `crc:0123456789`.
        let lead =
            |digits: &Range<usize>| text[..digits.start - 1].chars().next_back().unwrap_or('\n');
        let (mut pieces, mut base) = (BTreeMap::new(), 0);
        for (record, digits) in records() {
            let line = || line_at(text, digits.start);
            let record = match record {
                Some(record) => record,
                None if lead(&digits) == lead(&first) => {
                    return Err(FindError::BadRecord { line: line() });
                }
                None => continue,
            };
            match record {
                Record::Data { address, bytes } => {
                    if contradicts(&pieces, base + address, &bytes) {
                        return Err(FindError::RecordsOverlap { line: line() });
                    }
                    let piece: &mut Vec<_> = pieces.entry(base + address).or_default();
                    piece.extend(bytes.into_iter().skip(piece.len()));
                }
                Record::Base(address) => base = address,
                Record::Other => {}
            }
        }
        let (mut cells, mut end) = (Vec::new(), None);
        let mut unread_left = MAX_EDID_BYTES as u64;
        for (address, bytes) in pieces {
            let expected = end.unwrap_or(if address < BLOCK_BYTES as u64 { 0 } else { address });
            let gap = address.saturating_sub(expected).min(unread_left.max(1));
            unread_left = unread_left.saturating_sub(gap);
            cells.extend((0..gap).map(|_| None));
            end = Some(expected.max(address + bytes.len() as u64));
            let overlap = expected.saturating_sub(address) as usize;
            cells.extend(bytes.into_iter().skip(overlap).map(Some));
        }
        Ok((span, cells))
    }
}

/// Whether one of `pieces` has another value for any of `bytes`, which are at `address`.
fn contradicts(pieces: &BTreeMap<u64, Vec<u8>>, address: u64, bytes: &[u8]) -> bool {
    let near = address.saturating_sub(u8::MAX.into())..address + bytes.len() as u64;
    pieces.range(near).any(|(start, earlier)| {
        let own = bytes.iter().skip(start.saturating_sub(address) as usize);
        own.zip(earlier.iter().skip(address.saturating_sub(*start) as usize)).any(|(a, b)| a != b)
    })
}

fn big_endian(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, byte| number << 8 | u64::from(*byte))
}

/// Count, address, type, data and checksum, as in `:0400000000FFFFFFFF` after the colon.
fn intel(digits: &str) -> Option<Record> {
    const DATA: u8 = 0;
    const SEGMENT_ADDRESS: u8 = 2;
    const LINEAR_ADDRESS: u8 = 4;
    let record = hex::decode(digits).ok().filter(|record| checksum(record) == 0)?;
    let [length, high, low, kind, data @ .., _] = &record[..] else { return None };
    (usize::from(*length) == data.len()).then(|| match (*kind, data.len()) {
        (DATA, _) => Record::Data { address: big_endian(&[*high, *low]), bytes: data.to_vec() },
        (SEGMENT_ADDRESS, 2) => Record::Base(big_endian(data) << 4),
        (LINEAR_ADDRESS, 2) => Record::Base(big_endian(data) << 16),
        _ => Record::Other,
    })
}

/// Type, count, address, data and checksum, as in `S107000000FFFFFFFB` after the S.
fn motorola(digits: &str) -> Option<Record> {
    let (kind, digits) = digits.split_at_checked(1)?;
    // The last byte is a ones' complement, so the sum is 0xFF.
    let record = hex::decode(digits).ok().filter(|record| checksum(record) == 1)?;
    let [length, fields @ .., _] = &record[..] else { return None };
    let address_bytes = match kind {
        _ if usize::from(*length) != fields.len() + 1 => return None,
        "1" => 2,
        "2" => 3,
        "3" => 4,
        _ => return Some(Record::Other),
    };
    let (address, data) = fields.split_at_checked(address_bytes)?;
    Some(Record::Data { address: big_endian(address), bytes: data.to_vec() })
}
