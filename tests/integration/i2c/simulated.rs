//! An EEPROM on a bus, with the faults that either may have.

use std::io::{ErrorKind, Result};
use std::time::Duration;

use panelscope::system::i2c::Ddc;

/// A sound chip, until a field says otherwise. Time passes only in [`Ddc::wait`].
#[derive(Default)]
pub struct Chip {
    /// Addresses wrap around at its end.
    pub memory: Vec<u8>,
    /// For so long after a write it answers nothing.
    pub write_cycle: Duration,
    /// Writes to these offsets change nothing.
    pub stuck: Vec<usize>,
    /// These bits of a write's offset are set on the way.
    pub garbled_offset_bits: u8,
    /// Whether such a write is refused, rather than acknowledged and ignored.
    pub refuses_writes: bool,
    /// A read that covers one of these offsets fails.
    pub unreadable: Vec<usize>,
    /// The reads with these numbers fail.
    pub failing_reads: Vec<usize>,
    /// The reads with these numbers lose the byte at 0x40, so that the rest come early.
    pub dropping_reads: Vec<usize>,
    /// It answers nothing once it has been sent so many writes.
    pub dies_after_writes: Option<usize>,
    /// Whether the adapter has only SMBus, and so no segment pointer.
    pub is_smbus: bool,
    /// Whether the adapter says that it cannot write.
    pub is_read_only: bool,
    /// The segment and the offset of each read so far.
    pub reads: Vec<(Option<u8>, u8)>,
    /// The offset of each write so far.
    pub writes: Vec<usize>,
    pub busy_for: Duration,
}

impl Chip {
    /// One of at least 256 bytes, blank after `content`.
    pub fn holding(content: &[u8]) -> Self {
        let mut memory = content.to_vec();
        memory.resize(content.len().max(256), 0xFF);
        Self { memory, write_cycle: Duration::from_millis(5), ..Self::default() }
    }

    fn acknowledge(&self) -> Result<()> {
        let is_dead = self.dies_after_writes.is_some_and(|writes| self.writes.len() >= writes);
        if is_dead || !self.busy_for.is_zero() { Err(ErrorKind::TimedOut.into()) } else { Ok(()) }
    }
}

impl Ddc for Chip {
    fn read(&mut self, segment: Option<u8>, offset: u8, bytes: &mut [u8]) -> Result<()> {
        let number = self.reads.len();
        self.reads.push((segment, offset));
        if self.is_smbus && segment.is_some() {
            return Err(ErrorKind::Unsupported.into());
        }
        self.acknowledge()?;
        let start = usize::from(segment.unwrap_or(0)) * 256 + usize::from(offset);
        let is_unreadable = (start..start + bytes.len()).any(|at| self.unreadable.contains(&at));
        if is_unreadable || self.failing_reads.contains(&number) {
            return Err(ErrorKind::TimedOut.into());
        }
        let sent =
            (start..).filter(|at| at % 256 != 0x40 || !self.dropping_reads.contains(&number));
        for (byte, at) in bytes.iter_mut().zip(sent) {
            *byte = self.memory[at % self.memory.len()];
        }
        Ok(())
    }

    fn write(&mut self, offset: u8, value: u8) -> Result<()> {
        self.acknowledge()?;
        self.writes.push(offset.into());
        let at = usize::from(offset | self.garbled_offset_bits) % self.memory.len();
        if !self.stuck.contains(&at) {
            (self.memory[at], self.busy_for) = (value, self.write_cycle);
        } else if self.refuses_writes {
            return Err(ErrorKind::TimedOut.into());
        }
        Ok(())
    }

    fn can_write(&self) -> bool {
        !self.is_read_only
    }

    fn wait(&mut self, time: Duration) {
        self.busy_for = self.busy_for.saturating_sub(time);
    }
}
