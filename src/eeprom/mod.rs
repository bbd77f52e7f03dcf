//! Verdicts on the EEPROM of a display: whether it reads soundly, and whether it may be written.
//!
//! A chip is anything that implements [`Ddc`](crate::system::i2c::Ddc).
//! [`open`](crate::system::i2c::open) gives the one on a bus of this machine.
//!
//! ```
//! use panelscope::eeprom::{self, Plan};
//! use panelscope::{document, system::i2c::Ddc};
//!
//! struct Chip([u8; 256]);
//!
//! impl Ddc for Chip {
//!     fn read(&mut self, _: Option<u8>, offset: u8, bytes: &mut [u8]) -> std::io::Result<()> {
//!         Ok(bytes.copy_from_slice(&self.0[offset.into()..][..bytes.len()]))
//!     }
//!     fn write(&mut self, offset: u8, value: u8) -> std::io::Result<()> {
//!         Ok(self.0[usize::from(offset)] = value)
//!     }
//! }
//!
//! let mut blank = Chip([0xFF; 256]);
//! assert_eq!(eeprom::test(&mut blank, 10, &mut |_| {}).fault, Some(eeprom::Fault::Eeprom));
//!
//! let sound = document::single("panel:B140XW02-V4".as_ref())?;
//! let (dump, edid) = sound.require_edid()?;
//! assert_eq!(Plan::new(&mut blank, dump, edid)?.offsets()[..3], [0, 7, 8]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod plan;
mod stability;
mod survey;
mod write;

pub use plan::{Plan, WriteError};
pub use stability::{Fault, Stability, ValueCount, VariedByte, test};
pub use survey::{Answer, Identity, Surveyed, survey};
pub use write::{Holds, Outcome, Stop};
