//! Why a bus cannot be used.

use std::io;

/// Why a bus cannot be used. Callers add the name of the bus.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum I2cError {
    #[error("talking I2C needs Linux; boot it from a USB stick, or name a dump")]
    NeedsLinux,
    #[error("Linux lists no I2C bus; load the graphics driver, and boot without `nomodeset`")]
    NoBuses,
    #[error("no bus or connector has this name; `panelscope i2c list` shows them")]
    NoSuchBus,
    #[error("several cards have this connector; name one, as in {example}")]
    #[non_exhaustive]
    SeveralConnectors { example: String },
    #[error(
        "the driver names no bus for this connector; take its number from `panelscope i2c list`"
    )]
    ConnectorWithoutBus,
    #[error(
        "\"{adapter}\" is the mainboard's SMBus, where 0x50 is a memory module and no display; a write there can stop the machine from starting. `panelscope i2c list` shows the buses of displays"
    )]
    #[non_exhaustive]
    Mainboard { adapter: String },
    #[error("/dev/i2c-{number} is missing; load its driver with `sudo modprobe i2c-dev`")]
    #[non_exhaustive]
    NoDeviceFile { number: u32 },
    #[error("no permission to open /dev/i2c-{number}; use sudo, or join the group that owns it")]
    #[non_exhaustive]
    NoPermission { number: u32 },
    #[error(
        "a kernel driver holds address 0x50; if the chip is a display's, read /sys/bus/i2c/devices/{number}-0050/eeprom or unbind the driver"
    )]
    #[non_exhaustive]
    HeldByDriver { number: u32 },
    #[error("cannot open the bus: {0}")]
    Open(io::Error),
    #[error(
        "nothing answers at address 0x50; check the cable, that the panel has power, and the bus with `panelscope i2c list`"
    )]
    NoAnswer,
}
