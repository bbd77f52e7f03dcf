//! Putting an EDID back at its place in the image that it came from.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::dump::Dump;
use crate::dump::text::intel_data_records;
use crate::edid::framing::{BLOCK_BYTES, checksum};

/// What flash and EEPROM hold where nothing was written.
pub(crate) const ERASED: u8 = 0xFF;

/// The count, the address and the type, which come before a record's data.
const RECORD_HEAD_BYTES: usize = 4;

/// Why an EDID cannot be written into an image.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum ImageError {
    #[error("only a binary image or plain Intel HEX can be written into, and this is {form}")]
    #[non_exhaustive]
    Form { form: &'static str },
    #[error("the EDID's place in the file cannot be told")]
    NotFound,
    #[error(
        "the new EDID has {length} bytes, and the image has room for {room} at its place; only erased bytes after the old one are written over"
    )]
    #[non_exhaustive]
    NoRoom { length: usize, room: usize },
}

impl Dump {
    /// `file`, which this dump was found in, with `edid` in its place and every other byte kept.
    ///
    /// ```
    /// let edid = panelscope::dump::find(&std::fs::read("examples/dumps/B140XW02-V4.hex")?)?;
    /// let firmware = [&[9; 300][..], edid[0].edid_bytes(), &[4, 5]].concat();
    /// let dump = &panelscope::dump::find(&firmware)?[0];
    /// assert_eq!(dump.replaced_in(&firmware, &[7; 128])?[427..], [7, 4, 5]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replaced_in(&self, file: &[u8], edid: &[u8]) -> Result<Vec<u8>, ImageError> {
        match (self.form, str::from_utf8(file)) {
            ("binary", _) => {
                let (mut image, start) = (file.to_vec(), self.image_offset.unwrap_or(0));
                self.overwrite(image.get_mut(start..).ok_or(ImageError::NotFound)?, edid)?;
                Ok(image)
            }
            ("intel-hex", Ok(text)) => self.replaced_in_records(text, edid),
            (form, _) => Err(ImageError::Form { form }),
        }
    }

    /// The addresses at which `file` holds this dump's EDID. Firmware with two banks has it twice.
    pub fn copies_in(&self, file: &[u8]) -> Vec<u64> {
        let runs = match (self.form, str::from_utf8(file)) {
            ("intel-hex", Ok(text)) => Run::all_of(&Record::all_in(text)),
            _ => vec![Run { address: 0, bytes: file.into() }],
        };
        let in_run = |run: &Run| {
            let offsets = memchr::memmem::find_iter(&run.bytes, self.edid_bytes());
            Vec::from_iter(offsets.map(|offset| run.address + offset as u64))
        };
        runs.iter().flat_map(in_run).collect()
    }

    /// As [`Self::replaced_in`], in the place of each of the [`Self::copies_in`] the file.
    pub fn replaced_everywhere_in(&self, file: &[u8], edid: &[u8]) -> Result<Vec<u8>, ImageError> {
        let (mut copy, mut file) = (self.clone(), self.replaced_in(file, edid)?);
        // An edit that only adds to the end would find its own result.
        let others =
            if edid.starts_with(self.edid_bytes()) { Vec::new() } else { self.copies_in(&file) };
        for address in others {
            // In Intel HEX, the first copy that is left is searched for.
            copy.image_offset = (self.form == "binary").then_some(address as usize);
            file = copy.replaced_in(&file, edid)?;
        }
        Ok(file)
    }

    /// `rest` is the image from the old EDID on.
    fn overwrite(&self, rest: &mut [u8], edid: &[u8]) -> Result<(), ImageError> {
        let after = rest.strip_prefix(self.edid_bytes()).ok_or(ImageError::NotFound)?;
        // Zeros amid firmware may be data. Where they run to the end, they are an EEPROM's filler.
        let filler = if after.iter().all(|byte| *byte == 0) { 0 } else { ERASED };
        let room = self.edid_bytes().len() + after.iter().take_while(|it| **it == filler).count();
        let place = rest[..room].get_mut(..edid.len());
        place.ok_or(ImageError::NoRoom { length: edid.len(), room })?.copy_from_slice(edid);
        Ok(())
    }

    fn replaced_in_records(&self, text: &str, edid: &[u8]) -> Result<Vec<u8>, ImageError> {
        let records = Record::all_in(text);
        let mut rest = self.rest_among(&Run::all_of(&records)).ok_or(ImageError::NotFound)?;
        self.overwrite(&mut rest.bytes, edid)?;

        let mut file = text.as_bytes().to_vec();
        let has_lower_case =
            records.iter().any(|it| text[it.digits.clone()].contains(char::is_lowercase));
        for record in records {
            let bytes = record.overlaid(rest.address, edid);
            if bytes != record.bytes {
                let spelt =
                    if has_lower_case { hex::encode(bytes) } else { hex::encode_upper(bytes) };
                file[record.digits].copy_from_slice(spelt.as_bytes());
            }
        }
        Ok(file)
    }

    /// The image from this dump's EDID to the first gap.
    fn rest_among(&self, runs: &[Run]) -> Option<Run> {
        // The dump's offset skips wide gaps, so the address is at least that far in.
        let medium =
            Some(runs.first()?.address).filter(|it| *it >= BLOCK_BYTES as u64).unwrap_or(0);
        let earliest = medium + self.image_offset.unwrap_or(0) as u64;
        runs.iter().find_map(|run| {
            let mut offsets = memchr::memmem::find_iter(&run.bytes, self.edid_bytes());
            let offset = offsets.find(|offset| run.address + *offset as u64 >= earliest)?;
            Some(Run { address: run.address + offset as u64, bytes: run.bytes[offset..].into() })
        })
    }
}

/// A data record of Intel HEX.
struct Record {
    /// Where it is in the file.
    digits: Range<usize>,
    address: u64,
    /// All of it, from the count to the checksum.
    bytes: Vec<u8>,
}

impl Record {
    fn all_in(text: &str) -> Vec<Self> {
        let read = |(digits, address): (Range<usize>, u64)| {
            Some(Self { bytes: hex::decode(&text[digits.clone()]).ok()?, digits, address })
        };
        intel_data_records(text).into_iter().filter_map(read).collect()
    }

    fn data(&self) -> &[u8] {
        &self.bytes[RECORD_HEAD_BYTES..self.bytes.len() - 1]
    }

    /// Its bytes once `edid` is written at address `start`.
    fn overlaid(&self, start: u64, edid: &[u8]) -> Vec<u8> {
        let mut bytes = self.bytes[..RECORD_HEAD_BYTES].to_vec();
        for (old, address) in self.data().iter().zip(self.address..) {
            let offset = address.checked_sub(start).and_then(|it| usize::try_from(it).ok());
            bytes.push(*offset.and_then(|offset| edid.get(offset)).unwrap_or(old));
        }
        bytes.push(checksum(&bytes));
        bytes
    }
}

/// A part of the image that has no gap.
struct Run {
    address: u64,
    bytes: Vec<u8>,
}

impl Run {
    /// By ascending address, in whatever order the records are.
    fn all_of(records: &[Record]) -> Vec<Self> {
        let by_address = BTreeMap::from_iter(records.iter().map(|it| (it.address, it.data())));
        let mut runs: Vec<Self> = Vec::new();
        for (address, data) in by_address {
            match runs.last_mut().filter(|run| address <= run.end()) {
                Some(run) => run.bytes.extend(data.iter().skip((run.end() - address) as usize)),
                None => runs.push(Self { address, bytes: data.into() }),
            }
        }
        runs
    }

    fn end(&self) -> u64 {
        self.address + self.bytes.len() as u64
    }
}
