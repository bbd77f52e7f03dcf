//! Putting an EDID back at its place in the image that it came from.

use std::collections::BTreeMap;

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
        let records = intel_data_records(text).into_iter().filter_map(|(digits, address)| {
            Some((hex::decode(&text[digits.clone()]).ok()?, digits, address))
        });
        let records: Vec<_> = records.collect();
        let data =
            records.iter().map(|(it, _, address)| (*address, &it[RECORD_HEAD_BYTES..it.len() - 1]));
        let (start, mut rest) = self.place_among(data.collect()).ok_or(ImageError::NotFound)?;
        self.overwrite(&mut rest, edid)?;

        let mut file = text.as_bytes().to_vec();
        let has_lower_case =
            records.iter().any(|(_, digits, _)| text[digits.clone()].contains(char::is_lowercase));
        for (old, digits, address) in records {
            let mut record = old[..old.len() - 1].to_vec();
            for (byte, address) in record[RECORD_HEAD_BYTES..].iter_mut().zip(address..) {
                let offset = address.checked_sub(start).and_then(|it| usize::try_from(it).ok());
                *byte = *offset.and_then(|offset| edid.get(offset)).unwrap_or(byte);
            }
            record.push(checksum(&record));
            if record != old {
                let spelt =
                    if has_lower_case { hex::encode(record) } else { hex::encode_upper(record) };
                file[digits].copy_from_slice(spelt.as_bytes());
            }
        }
        Ok(file)
    }

    /// The EDID's address, and the bytes from there to the first gap.
    fn place_among(&self, data: BTreeMap<u64, &[u8]>) -> Option<(u64, Vec<u8>)> {
        let mut runs: Vec<(u64, Vec<u8>)> = Vec::new();
        for (address, bytes) in data {
            match runs.last_mut().filter(|(start, run)| address <= start + run.len() as u64) {
                Some((start, run)) => {
                    run.extend(bytes.iter().skip(run.len() - (address - *start) as usize))
                }
                None => runs.push((address, bytes.to_vec())),
            }
        }
        let places = runs.iter().flat_map(|(start, run)| {
            let offsets = memchr::memmem::find_iter(run, self.edid_bytes());
            offsets.map(move |offset| (start + offset as u64, &run[offset..]))
        });
        // The offset skips wide gaps, so the address is at least that far in.
        let origin =
            runs.first().map(|run| run.0).filter(|it| *it >= BLOCK_BYTES as u64).unwrap_or(0);
        let earliest = origin + self.image_offset.unwrap_or(0) as u64;
        places
            .filter(|(address, _)| *address >= earliest)
            .map(|(at, rest)| (at, rest.to_vec()))
            .next()
    }
}
