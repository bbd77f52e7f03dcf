//! Reading blocks as Linux's `drm_do_probe_ddc_edid` does, but repairing and dropping nothing.

use std::io::ErrorKind;

use super::ddc::{ATTEMPTS, SEGMENT_BYTES};
use super::{Ddc, I2cError};
use crate::dump::{Dump, is_base_block};
use crate::edid::framing::{BLOCK_BYTES, declared_length};

/// A block is given up if so many bytes at its start all fail. Each may cost a timeout.
const MAX_SILENT_BYTES: usize = 4;

/// One pass over a chip.
#[derive(Debug, Default)]
pub(crate) struct Reading {
    /// Whole blocks, with `None` for a byte that could not be read.
    pub cells: Vec<Option<u8>>,
    /// How many transfers failed, whether or not a later one made up for it.
    pub failed_transfers: usize,
}

impl Reading {
    /// The blocks that the EDID declares, up to the first that is silent or has wrapped around.
    pub fn of_edid(ddc: &mut dyn Ddc) -> Result<Self, I2cError> {
        let mut reading = Self::of_base_block(ddc)?;
        let base = reading.bytes();
        // Another kind of chip has no count, and may take address 0x30 as an order to lock itself.
        let limit = if is_base_block(&base) { usize::MAX } else { SEGMENT_BYTES };
        while reading.cells.len() < declared_length(&reading.bytes()).min(limit) {
            if !reading.add_block(ddc) || reading.bytes().ends_with(&base) {
                break;
            }
        }
        Ok(reading)
    }

    /// All that a write could change, whatever the EDID declares.
    pub fn of_first_segment(ddc: &mut dyn Ddc) -> Result<Self, I2cError> {
        let mut reading = Self::of_base_block(ddc)?;
        // Some chips of 128 bytes do not answer beyond them.
        if !reading.add_block(ddc) {
            reading.cells.truncate(BLOCK_BYTES);
        }
        Ok(reading)
    }

    fn of_base_block(ddc: &mut dyn Ddc) -> Result<Self, I2cError> {
        let mut reading = Self::default();
        if reading.add_block(ddc) { Ok(reading) } else { Err(I2cError::NoAnswer) }
    }

    /// The bytes, with zero for those that are unread.
    pub fn bytes(&self) -> Vec<u8> {
        self.cells.iter().map(|cell| cell.unwrap_or(0)).collect()
    }

    pub fn dump(&self) -> Dump {
        let mut dump = Dump::exact(self.bytes(), "i2c");
        dump.unread = (0..self.cells.len()).filter(|at| self.cells[*at].is_none()).collect();
        dump
    }

    /// Reads the next block, and says whether any of it came. One that the adapter cannot ask for
    /// is left out rather than unread.
    fn add_block(&mut self, ddc: &mut dyn Ddc) -> bool {
        let (start, mut block) = (self.cells.len(), [0; BLOCK_BYTES]);
        match self.transfer(ddc, start, &mut block) {
            Ok(()) => self.cells.extend(block.map(Some)),
            Err(ErrorKind::Unsupported) => {}
            Err(_) => self.add_bytewise(ddc),
        }
        self.cells[start..].iter().any(Option::is_some)
    }

    /// A bus that breaks off long transfers may still manage short ones.
    fn add_bytewise(&mut self, ddc: &mut dyn Ddc) {
        let start = self.cells.len();
        for offset in start..start + BLOCK_BYTES {
            let mut byte = [0];
            let is_silent = self.cells[start..].starts_with(&[None; MAX_SILENT_BYTES]);
            let is_read = !is_silent && self.transfer(ddc, offset, &mut byte).is_ok();
            self.cells.push(is_read.then_some(byte[0]));
        }
    }

    fn transfer(
        &mut self,
        ddc: &mut dyn Ddc,
        at: usize,
        bytes: &mut [u8],
    ) -> Result<(), ErrorKind> {
        // Displays with no use for the segment pointer may be upset by it, even when it is zero.
        let segment = Some((at / SEGMENT_BYTES) as u8).filter(|segment| *segment > 0);
        for _ in 0..ATTEMPTS {
            match ddc.read(segment, (at % SEGMENT_BYTES) as u8, bytes).map_err(|it| it.kind()) {
                settled @ (Ok(()) | Err(ErrorKind::Unsupported)) => return settled,
                Err(_) => self.failed_transfers += 1,
            }
        }
        Err(ErrorKind::Other)
    }
}
