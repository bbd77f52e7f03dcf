//! Opening a bus through /dev/i2c-N.

use std::io::{self, ErrorKind};

use super::bus::SYS_FOLDER;
use super::ddc::answers;
use super::{Bus, BusKind, Ddc, I2cError};

/// The bus that has `name` as its number or its connector, and the chip at its address 0x50.
/// Of a connector's two buses, it is the one that answers.
pub fn open(name: &str) -> Result<(Bus, Box<dyn Ddc>), I2cError> {
    let buses = Bus::named(SYS_FOLDER.as_ref(), name)?;
    let has_answer = |bus: &&Bus| open_bus(bus).is_ok_and(|mut ddc| answers(&mut *ddc));
    let answering = if buses.len() > 1 { buses.iter().find(has_answer) } else { None };
    let bus = answering.or(buses.first()).ok_or(I2cError::NoSuchBus)?;
    Ok((bus.clone(), open_bus(bus)?))
}

/// Every bus is opened here, so that none that is the mainboard's ever is.
pub(crate) fn open_bus(bus: &Bus) -> Result<Box<dyn Ddc>, I2cError> {
    if bus.kind == BusKind::Mainboard {
        return Err(I2cError::Mainboard { adapter: bus.adapter.clone() });
    }
    let number = bus.number;
    open_file(&format!("/dev/i2c-{number}")).map_err(|error| match error.kind() {
        ErrorKind::NotFound => I2cError::NoDeviceFile { number },
        ErrorKind::PermissionDenied => I2cError::NoPermission { number },
        ErrorKind::ResourceBusy => I2cError::HeldByDriver { number },
        _ => I2cError::Open(error),
    })
}

#[cfg(not(target_os = "linux"))]
fn open_file(_: &str) -> io::Result<Box<dyn Ddc>> {
    Err(ErrorKind::Unsupported.into())
}

#[cfg(target_os = "linux")]
fn open_file(path: &str) -> io::Result<Box<dyn Ddc>> {
    Ok(Box::new(linux::Device::open(path)?))
}

#[cfg(target_os = "linux")]
mod linux {
    use std::os::fd::AsRawFd;

    use i2c_linux_sys::{Functionality, i2c_get_functionality};
    use i2cdev::core::{I2CDevice, I2CMessage, I2CTransfer};
    use i2cdev::linux::{LinuxI2CBus, LinuxI2CDevice, LinuxI2CMessage};

    use super::{Ddc, ErrorKind, io};

    const EDID_ADDRESS: u16 = 0x50;
    const SEGMENT_POINTER_ADDRESS: u16 = 0x30;

    /// The same file twice: only `bus` can name two addresses in a transfer, and only `chip` has
    /// the SMBus calls.
    pub struct Device {
        bus: LinuxI2CBus,
        chip: LinuxI2CDevice,
    }

    impl Device {
        pub fn open(path: &str) -> io::Result<Self> {
            Ok(Self {
                bus: LinuxI2CBus::new(path)?,
                chip: LinuxI2CDevice::new(path, EDID_ADDRESS)?,
            })
        }

        /// One transfer, since a stop sets the segment pointer back to zero.
        fn read_i2c(
            &mut self,
            segment: Option<u8>,
            offset: u8,
            bytes: &mut [u8],
        ) -> io::Result<()> {
            let offset = [offset];
            let mut messages = [
                LinuxI2CMessage::write(segment.as_slice()).with_address(SEGMENT_POINTER_ADDRESS),
                LinuxI2CMessage::write(&offset).with_address(EDID_ADDRESS),
                LinuxI2CMessage::read(bytes).with_address(EDID_ADDRESS),
            ];
            let messages = &mut messages[usize::from(segment.is_none())..];
            let is_whole = self.bus.transfer(messages)? as usize == messages.len();
            if is_whole { Ok(()) } else { Err(ErrorKind::UnexpectedEof.into()) }
        }

        fn read_smbus(&mut self, start: u8, bytes: &mut [u8]) -> io::Result<()> {
            for (byte, offset) in bytes.iter_mut().zip(start..=u8::MAX) {
                *byte = self.chip.smbus_read_byte_data(offset)?;
            }
            Ok(())
        }
    }

    impl Ddc for Device {
        fn read(&mut self, segment: Option<u8>, offset: u8, bytes: &mut [u8]) -> io::Result<()> {
            match self.read_i2c(segment, offset, bytes) {
                Err(error) if error.kind() == ErrorKind::Unsupported && segment.is_none() => {
                    self.read_smbus(offset, bytes)
                }
                outcome => outcome,
            }
        }

        /// On a true I2C bus, Linux sends this as the offset and the value.
        fn write(&mut self, offset: u8, value: u8) -> io::Result<()> {
            Ok(self.chip.smbus_write_byte_data(offset, value)?)
        }

        fn can_write(&self) -> bool {
            let either = Functionality::I2C | Functionality::SMBUS_WRITE_BYTE_DATA;
            i2c_get_functionality(self.chip.as_raw_fd()).map_or(true, |it| it.intersects(either))
        }
    }
}
