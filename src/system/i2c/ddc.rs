//! The transfers that an EDID's EEPROM knows, and reading and writing one byte with them.

use std::time::Duration;
use std::{io, thread};

/// What an offset of one byte reaches. Later bytes take the segment pointer, and cannot be written.
pub(crate) const SEGMENT_BYTES: usize = 256;

/// How often a transfer is tried, as in Linux. A busy machine garbles those that it bit-bangs.
pub(super) const ATTEMPTS: usize = 5;

/// The longest write cycle in the datasheets of common 24C02s. Slower chips are polled for.
const WRITE_CYCLE: Duration = Duration::from_millis(10);
const MAX_WRITE_CYCLES: usize = 10;

/// The chip at address 0x50 of a bus. Each call is one transfer, and is not tried again.
///
/// [`open`](super::open) gives one for a bus of Linux. Implement it to use another adapter.
pub trait Ddc {
    /// Fills `bytes` from `offset` on, after sending `segment`, if any, to address 0x30.
    /// An adapter that cannot send it fails with [`io::ErrorKind::Unsupported`].
    fn read(&mut self, segment: Option<u8>, offset: u8, bytes: &mut [u8]) -> io::Result<()>;

    /// Sends one byte to be stored, and returns without waiting for the write cycle.
    fn write(&mut self, offset: u8, value: u8) -> io::Result<()>;

    /// Whether the adapter says that it can [write](Self::write). Asking sends nothing.
    fn can_write(&self) -> bool {
        true
    }

    /// Lets time pass.
    fn wait(&mut self, time: Duration) {
        thread::sleep(time);
    }
}

/// Whether there is a chip.
pub(crate) fn answers(ddc: &mut dyn Ddc) -> bool {
    read_byte(ddc, 0).is_some()
}

pub(crate) fn read_byte(ddc: &mut dyn Ddc, offset: u8) -> Option<u8> {
    let mut byte = [0];
    (0..ATTEMPTS).any(|_| ddc.read(None, offset, &mut byte).is_ok()).then_some(byte[0])
}

/// Writes a byte, waits out the write cycle, and gives what is then read in its place.
pub(crate) fn write_byte(ddc: &mut dyn Ddc, offset: u8, value: u8) -> Option<u8> {
    let mut found = None;
    for _ in 0..ATTEMPTS {
        // The chip may have taken the byte even if its acknowledgement was lost.
        let is_acknowledged = ddc.write(offset, value).is_ok();
        for _ in 0..MAX_WRITE_CYCLES {
            ddc.wait(WRITE_CYCLE);
            found = read_byte(ddc, offset);
            if found == Some(value) {
                return found;
            }
        }
        if is_acknowledged {
            break;
        }
    }
    found
}
