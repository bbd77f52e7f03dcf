//! The files with which Windows and macOS replace a display's own EDID.

use std::str::FromStr;

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::edid::framing::BLOCK_BYTES;
use crate::text::{decode_text, listed};

const DEVICES_KEY: &str = r"HKEY_LOCAL_MACHINE\SYSTEM\CurrentControlSet\Enum";
const ENUMERATOR: &str = r"DISPLAY\";
const MACOS_FOLDER: &str = "/Library/Displays/Contents/Resources/Overrides";

/// Bytes 8 to 11 of an EDID, by which both systems know a display.
#[derive(Default)]
struct Identity {
    vendor: u16,
    product: u16,
}

impl Identity {
    fn of(bytes: &[u8]) -> Self {
        let Some(&[first, second, low, high]) = bytes.get(8..12) else { return Self::default() };
        Self {
            vendor: u16::from_be_bytes([first, second]),
            product: u16::from_le_bytes([low, high]),
        }
    }
}

/// Windows' spelling, such as `AUO235C`. Each letter has five bits, and A is 1.
fn hardware_id(bytes: &[u8]) -> String {
    let Identity { vendor, product } = Identity::of(bytes);
    let letters = [10, 5, 0].map(|shift| char::from(b'@' + (vendor >> shift & 0x1F_u16) as u8));
    format!("{}{product:04X}", String::from_iter(letters))
}

/// `head`, then a line for each block with its number, all with Windows' line ends.
fn by_block(head: &str, bytes: &[u8], line: fn(usize, &[u8]) -> String) -> String {
    let blocks = bytes.chunks(BLOCK_BYTES).enumerate().map(|(number, block)| line(number, block));
    head.lines().map(String::from).chain(blocks).map(|line| line + "\r\n").collect()
}

pub(super) fn inf(bytes: &[u8], own: &[u8]) -> String {
    let head = include_str!("override.inf").replace("{id}", &hardware_id(own));
    by_block(&head, bytes, |number, block| {
        let literals: Vec<_> = block.iter().map(|byte| format!("0x{byte:02x}")).collect();
        format!("HKR,EDID_OVERRIDE,\"{number}\",0x01,{}", literals.join(","))
    })
}

pub(super) fn plist(bytes: &[u8], own: &[u8]) -> String {
    let Identity { vendor, product } = Identity::of(own);
    include_str!("override.plist")
        .replace("{vendor}", &vendor.to_string())
        .replace("{product}", &product.to_string())
        .replace("{edid}", &BASE64_STANDARD.encode(bytes))
}

/// Where macOS looks for the override of the display whose own EDID is `bytes`.
pub fn plist_path(bytes: &[u8]) -> String {
    let Identity { vendor, product } = Identity::of(bytes);
    format!("{MACOS_FOLDER}/DisplayVendorID-{vendor:x}/DisplayProductID-{product:x}")
}

/// One monitor on one port of one Windows machine, by its device instance path.
///
/// ```
/// use panelscope::dump::MonitorInstance;
///
/// let monitor: MonitorInstance = r"DISPLAY\AUO235C\4&1c2d&0&UID256".parse()?;
/// assert!(monitor.registry_file(&[0; 128]).contains(r"UID256\Device Parameters\EDID_OVERRIDE]"));
/// # Ok::<(), panelscope::dump::InstanceError>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MonitorInstance {
    hardware_id: String,
    instance_id: String,
}

/// Why there is no [`MonitorInstance`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum InstanceError {
    #[error(r"expected a device instance path such as DISPLAY\AUO235C\4&1c2d&0&UID256, in quotes")]
    Malformed,
    #[error(
        "a registry file needs the monitor's instance, and the input does not name it; it is the device instance path in Device Manager, and a registry dump has it too"
    )]
    NotNamed,
    #[error("the input names several instances; choose one of {}", listed(paths))]
    #[non_exhaustive]
    Several { paths: Vec<String> },
}

impl FromStr for MonitorInstance {
    type Err = InstanceError;

    /// Reads a device instance path, or a line with a registry key that holds one.
    fn from_str(text: &str) -> Result<Self, InstanceError> {
        let start = text.to_ascii_uppercase().find(ENUMERATOR).ok_or(InstanceError::Malformed)?;
        let mut parts = text[start + ENUMERATOR.len()..].trim_end().split(['\\', ']']);
        let is_id = |part: &&str| {
            !part.is_empty()
                && part.bytes().all(|c| c.is_ascii_alphanumeric() || b"&_@-".contains(&c))
        };
        let mut id =
            || parts.next().filter(is_id).map(String::from).ok_or(InstanceError::Malformed);
        Ok(Self { hardware_id: id()?, instance_id: id()? })
    }
}

impl MonitorInstance {
    /// The instance that a registry dump names for the EDID `bytes`, which starts on `line` if the
    /// dump holds several.
    pub fn in_dump(file: &[u8], bytes: &[u8], line: Option<usize>) -> Result<Self, InstanceError> {
        let text = decode_text(file);
        let named = text.lines().take(line.unwrap_or(usize::MAX)).filter_map(|it| it.parse().ok());
        let mut named: Vec<Self> = named.collect();
        named.dedup();
        if line.is_some() {
            return named.pop().ok_or(InstanceError::NotNamed);
        }
        let is_own = |it: &Self| it.hardware_id.eq_ignore_ascii_case(&hardware_id(bytes));
        if named.iter().any(is_own) {
            named.retain(is_own);
        }
        match named.len() {
            0 | 1 => named.pop().ok_or(InstanceError::NotNamed),
            _ => Err(InstanceError::Several { paths: named.iter().map(Self::path).collect() }),
        }
    }

    fn path(&self) -> String {
        format!(r"{ENUMERATOR}{}\{}", self.hardware_id, self.instance_id)
    }

    /// A `.reg` file that gives this monitor the EDID `bytes`, in place of any earlier override.
    pub fn registry_file(&self, bytes: &[u8]) -> String {
        let key = format!(r"{DEVICES_KEY}\{}\Device Parameters\EDID_OVERRIDE", self.path());
        let head = format!("Windows Registry Editor Version 5.00\n\n[-{key}]\n\n[{key}]");
        by_block(&head, bytes, |number, block| {
            let pairs: Vec<_> = block.iter().map(|byte| format!("{byte:02x}")).collect();
            format!("\"{number}\"=hex:{}", pairs.join(","))
        })
    }
}
