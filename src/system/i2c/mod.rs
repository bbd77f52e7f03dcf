//! The EEPROM behind a display's DDC lines: finding its bus, and moving bytes over it.
//!
//! What the bytes mean, and whether they may be written, is for [`crate::eeprom`] to say.

mod bus;
mod ddc;
mod device;
mod error;
mod reading;

pub use bus::{Bus, BusKind};
pub use ddc::Ddc;
pub(crate) use ddc::{SEGMENT_BYTES, answers, read_byte, write_byte};
pub use device::open;
pub(crate) use device::open_bus;
pub use error::I2cError;
pub(crate) use reading::Reading;

/// What makes an INPUT of a bus: `i2c:3`, `i2c:eDP-1`.
pub(crate) const INPUT_PREFIX: &str = "i2c:";
