//! The buses that Linux lists under /sys, and which of them lead to displays.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::I2cError;
use crate::dump::without_card;
use crate::system::file;

pub(super) const SYS_FOLDER: &str = "/sys";

/// How the PCI classes of graphics cards and of SMBus controllers start.
const DISPLAY_CLASS: &str = "0x03";
const SMBUS_CLASS: &str = "0x0c05";

/// The module i2c-stub, which is named like a mainboard's controller and has no hardware.
const STUB_ADAPTER: &str = "SMBus stub driver";

/// Buses of a graphics card that lead to its own chips, among them an EEPROM at 0x50.
const INTERNAL_ADAPTERS: [&str; 3] = ["AMDGPU SMU", "AMDGPU DM i2c OEM", "Synopsys DesignWare"];

/// An I2C bus of this machine.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Bus {
    /// The N of /dev/i2c-N. It may change from one boot to the next.
    #[serde(rename = "bus")]
    pub number: u32,
    /// What the driver calls it.
    pub adapter: String,
    /// The connector that it serves, if the driver says.
    pub connector: Option<String>,
    /// What it leads to.
    pub kind: BusKind,
}

/// What a [`Bus`] leads to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum BusKind {
    /// It belongs to a connector or a graphics card.
    Display,
    /// It is the mainboard's SMBus, and is never opened.
    Mainboard,
    /// Anything else, such as the pins of a board or a USB adapter.
    Other,
}

impl Bus {
    /// Every bus, by number. None is touched.
    pub fn all() -> Result<Vec<Self>, I2cError> {
        Self::all_in(SYS_FOLDER.as_ref())
    }

    fn all_in(sys: &Path) -> Result<Vec<Self>, I2cError> {
        if cfg!(not(target_os = "linux")) {
            return Err(I2cError::NeedsLinux);
        }
        let connectors = connectors(sys);
        let describe = |folder: &PathBuf| {
            let number = bus_number(folder)?;
            let connector = connectors.iter().find(|it| it.buses.contains(&number));
            Some(Self {
                number,
                adapter: attribute(folder, "name").unwrap_or_default(),
                connector: connector.map(|it| without_card(&it.name).into()),
                kind: kind(folder, connector.is_some()),
            })
        };
        let mut buses: Vec<_> =
            entries(&sys.join("bus/i2c/devices")).iter().filter_map(describe).collect();
        buses.sort_by_key(|bus| bus.number);
        if buses.is_empty() { Err(I2cError::NoBuses) } else { Ok(buses) }
    }

    /// The buses that `name` may mean, the likeliest first. Only a connector can have several.
    pub(super) fn named(sys: &Path, name: &str) -> Result<Vec<Self>, I2cError> {
        let all = Self::all_in(sys)?;
        let numbers = match name.parse().ok().or_else(|| bus_number(name.as_ref())) {
            Some(number) => vec![number],
            None => buses_of_connector(sys, name)?,
        };
        let find = |number| all.iter().find(|bus| bus.number == number).cloned();
        Ok(numbers.into_iter().filter_map(find).collect())
    }
}

struct Connector {
    /// With its card: `card0-eDP-1`.
    name: String,
    buses: Vec<u32>,
}

/// A DisplayPort connector holds its AUX adapter as a folder `i2c-N`. That comes before the link
/// `ddc`, which amdgpu points at the pins that only a passive HDMI adapter uses.
fn connectors(sys: &Path) -> Vec<Connector> {
    let describe = |folder: &PathBuf| {
        let name = folder.file_name()?.to_str().filter(|name| without_card(name) != *name)?;
        let adapters = entries(folder).into_iter().chain(fs::read_link(folder.join("ddc")));
        let mut buses: Vec<_> = adapters.filter_map(|adapter| bus_number(&adapter)).collect();
        buses.dedup();
        Some(Connector { name: name.into(), buses })
    };
    entries(&sys.join("class/drm")).iter().filter_map(describe).collect()
}

fn buses_of_connector(sys: &Path, wanted: &str) -> Result<Vec<u32>, I2cError> {
    let is_wanted = |name: &str| name.eq_ignore_ascii_case(wanted);
    let mut found = connectors(sys);
    found.retain(|it| is_wanted(&it.name) || is_wanted(without_card(&it.name)));
    match &found[..] {
        [] => Err(I2cError::NoSuchBus),
        [only] if only.buses.is_empty() => Err(I2cError::ConnectorWithoutBus),
        [only] => Ok(only.buses.clone()),
        [first, ..] => Err(I2cError::SeveralConnectors { example: first.name.clone() }),
    }
}

/// A bus behind a multiplexer is what its parent is, so all the devices above it count.
fn kind(folder: &Path, has_connector: bool) -> BusKind {
    let device = fs::canonicalize(folder).unwrap_or_else(|_| folder.into());
    let adapters = device.ancestors().filter(|above| bus_number(above).is_some());
    let names: Vec<_> = adapters.filter_map(|adapter| attribute(adapter, "name")).collect();
    let class = device.ancestors().find_map(|above| attribute(above, "class")).unwrap_or_default();
    // Not every controller has the class: "SMBus PIIX4 adapter at 0700" is part of a bridge.
    let is_smbus = |name: &String| name.starts_with("SMBus") && name != STUB_ADAPTER;
    let is_internal = |name: &String| INTERNAL_ADAPTERS.iter().any(|it| name.starts_with(it));
    if class.starts_with(SMBUS_CLASS) || names.iter().any(is_smbus) {
        BusKind::Mainboard
    } else if has_connector || class.starts_with(DISPLAY_CLASS) && !names.iter().any(is_internal) {
        BusKind::Display
    } else {
        BusKind::Other
    }
}

/// 3 for a path that ends in `i2c-3`.
fn bus_number(path: &Path) -> Option<u32> {
    path.file_name()?.to_str()?.strip_prefix("i2c-")?.parse().ok()
}

fn attribute(device: &Path, name: &str) -> Option<String> {
    file::read_text(&device.join(name)).ok().map(|text| text.trim().into())
}

/// A kernel without I2C or without graphics lacks the folder, and that counts as empty.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let found = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<_> = found.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

#[cfg(test)]
#[cfg(all(target_os = "linux", feature = "cli"))]
mod tests {
    use std::os::unix::fs::symlink;

    use super::BusKind::{Display, Mainboard, Other};
    use super::*;

    /// The folder of each adapter, its name, and what it leads to.
    const ADAPTERS: [(&str, &str, BusKind); 9] = [
        ("bridge/i2c-0", "SMBus PIIX4 adapter at 0700", Mainboard),
        ("bridge/i2c-0/i2c-1", "i2c-0-mux (chan_id 0)", Mainboard),
        ("smbus/i2c-2", "new controller", Mainboard),
        ("gpu/i2c-3", "AMDGPU SMU 0", Other),
        ("gpu/i2c-4", "AMDGPU DM i2c hw bus 0", Display),
        ("gpu/card0-eDP-1/i2c-5", "AMDGPU DM aux hw bus 0", Display),
        ("soc/i2c-6", "21a4000.i2c", Display),
        ("soc/i2c-7", "21a8000.i2c", Other),
        ("i2c-10", STUB_ADAPTER, Other),
    ];

    fn machine() -> tempfile::TempDir {
        let sys = tempfile::tempdir().unwrap();
        let folder = |path: &str| {
            let path = sys.path().join(path);
            fs::create_dir_all(&path).unwrap();
            path
        };
        let link = |from: &str, device: &str| {
            let device = folder(device);
            symlink(&device, folder(from).join(device.file_name().unwrap())).unwrap();
        };
        for (adapter, name, _) in ADAPTERS {
            fs::write(folder(adapter).join("name"), format!("{name}\n")).unwrap();
            link("bus/i2c/devices", adapter);
        }
        for (device, class) in [("bridge", "0x068000"), ("smbus", "0x0c0500"), ("gpu", "0x030000")]
        {
            fs::write(folder(device).join("class"), class).unwrap();
        }
        for connector in ["gpu/card0-eDP-1", "gpu/card0-DP-1", "soc/card1-DP-1", "soc/card1-LVDS-1"]
        {
            link("class/drm", connector);
        }
        symlink("../i2c-4", folder("gpu/card0-eDP-1").join("ddc")).unwrap();
        symlink("../i2c-6", folder("soc/card1-LVDS-1").join("ddc")).unwrap();
        sys
    }

    #[test]
    fn each_bus_is_known_for_what_it_leads_to() {
        let buses = Bus::all_in(machine().path()).unwrap();
        let found: Vec<_> = buses.iter().map(|bus| (&*bus.adapter, bus.kind)).collect();
        assert_eq!(found, ADAPTERS.map(|(_, name, kind)| (name, kind)));
        assert_eq!(buses[6].connector.as_deref(), Some("LVDS-1"));
    }

    #[test]
    fn a_bus_goes_by_its_number_or_its_connector() {
        let sys = machine();
        let numbers = |name| {
            Bus::named(sys.path(), name)
                .map(|buses| Vec::from_iter(buses.iter().map(|it| it.number)))
        };
        assert_eq!(numbers("7").unwrap(), [7]);
        assert_eq!(numbers("/dev/i2c-10").unwrap(), [10]);
        assert_eq!(numbers("card1-LVDS-1").unwrap(), [6]);
        assert_eq!(numbers("edp-1").unwrap(), [5, 4]);
        assert!(matches!(numbers("DP-1"), Err(I2cError::SeveralConnectors { .. })));
        assert!(matches!(numbers("card0-DP-1"), Err(I2cError::ConnectorWithoutBus)));
        assert!(matches!(numbers("VGA-1"), Err(I2cError::NoSuchBus)));
    }
}
