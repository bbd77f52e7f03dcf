//! Intel HEX and Motorola S-records, which EEPROM programmers read and write.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::dump::{Cell, FindError};
use crate::edid::framing::{BLOCK_BYTES, MAX_EDID_BYTES, checksum};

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
    mark: char,
    /// Reads what follows the mark; `None` if its length or checksum is wrong.
    record: fn(&str) -> Option<Record>,
}

const FORMATS: [Format; 2] = [
    Format { name: "intel-hex", mark: ':', record: intel },
    Format { name: "s-record", mark: 'S', record: motorola },
];

/// The digits of the shortest record.
const MIN_DIGITS: usize = 9;

/// The form's name and the image, or `None` if `text` has no records.
pub(super) fn read(text: &str) -> Option<Result<(&'static str, Vec<Cell>), FindError>> {
    let holds_data = |format: &&Format| {
        let mut records = format.lines(text).filter_map(|(digits, _)| (format.record)(digits));
        records.any(|record| matches!(record, Record::Data { .. }))
    };
    let format = FORMATS.iter().find(holds_data)?;
    Some(format.image(text).map(|image| (format.name, image)))
}

/// Each data record of Intel HEX: where its digits are in `text`, from after the colon to the end
/// of the checksum, and the full address of its first byte.
#[allow(dead_code)]
pub(in crate::dump) fn intel_data_records(text: &str) -> Vec<(Range<usize>, u64)> {
    let (mut records, mut base) = (Vec::new(), 0);
    for (digits, _) in FORMATS[0].lines(text) {
        let start = digits.as_ptr().addr() - text.as_ptr().addr();
        match intel(digits) {
            Some(Record::Data { address, .. }) => {
                records.push((start..start + digits.len(), base + address))
            }
            Some(Record::Base(address)) => base = address,
            _ => {}
        }
    }
    records
}

impl Format {
    /// The digits and the number of each line that has the look of a record, quoted or not.
    fn lines<'a>(&self, text: &'a str) -> impl Iterator<Item = (&'a str, usize)> {
        text.lines().zip(1..).filter_map(|(line, number)| {
            let line = line.trim_start_matches([' ', '\t', '>']).trim_end();
            let digits = line.strip_prefix(self.mark)?;
            let is_record =
                digits.len() >= MIN_DIGITS && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
            is_record.then_some((digits, number))
        })
    }

    fn image(&self, text: &str) -> Result<Vec<Cell>, FindError> {
        let (mut pieces, mut base) = (BTreeMap::new(), 0);
        for (digits, line) in self.lines(text) {
            match (self.record)(digits).ok_or(FindError::BadRecord { line })? {
                Record::Data { address, bytes } => {
                    let earlier = pieces.insert(base + address, bytes.clone());
                    if earlier.is_some_and(|earlier| earlier != bytes) {
                        return Err(FindError::RecordsOverlap { line });
                    }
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
        Ok(cells)
    }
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
