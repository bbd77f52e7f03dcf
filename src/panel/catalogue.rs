//! The built-in panels, and finding the one that an EDID belongs to.

use std::sync::OnceLock;

use super::{Panel, PanelError};
use crate::edid::Edid;
use crate::text::nearest;

/// Each panel's name beside its file, so that finding one by name parses no other.
macro_rules! files {
    ($($name:literal),+) => { &[$(($name, include_str!(concat!("builtin/", $name, ".toml")))),+] };
}

const FILES: &[(&str, &str)] =
    files!("B116XTN02.3-296KC", "B116XTN02.3-3A", "B133XW01-V7", "B140XW02-V4", "B156XTK01.0");

/// The bytes that hold the manufacturer and the product code.
const ID: std::ops::Range<usize> = 8..12;

/// Parses a file on first use, so that a command pays only for the panels that it needs.
fn parsed(index: usize) -> &'static Panel {
    static PANELS: [OnceLock<Panel>; FILES.len()] = [const { OnceLock::new() }; FILES.len()];
    PANELS[index].get_or_init(|| {
        Panel::from_toml(FILES[index].1).expect("the tests parse every built-in panel")
    })
}

/// The id in each file's EDID, picked out without parsing the file.
fn ids() -> &'static [Vec<u8>] {
    static IDS: OnceLock<Vec<Vec<u8>>> = OnceLock::new();
    let id_in = |file: &str| {
        let digits = file.split_once("\nedid_hex =")?.1.bytes().filter(u8::is_ascii_hexdigit);
        hex::decode(digits.take(2 * ID.end).skip(2 * ID.start).collect::<Vec<_>>()).ok()
    };
    IDS.get_or_init(|| FILES.iter().map(|(_, file)| id_in(file).unwrap_or_default()).collect())
}

fn normalised(name: &str) -> String {
    name.trim().to_uppercase().replace([' ', '_'], "-")
}

impl Panel {
    /// The built-in panels.
    pub fn catalogue() -> impl Iterator<Item = &'static Self> {
        (0..FILES.len()).map(parsed)
    }

    /// The built-in panel of this name, in any letter case and with space, `-` or `_` alike.
    pub fn named(name: &str) -> Result<&'static Self, PanelError> {
        let wanted = normalised(name);
        let names = || FILES.iter().map(|(name, _)| *name);
        names().position(|name| normalised(name) == wanted).map(parsed).ok_or_else(|| {
            PanelError::Unknown {
                name: name.into(),
                nearest: nearest(&wanted, names()).map(String::from),
            }
        })
    }

    /// The built-in panel that `edid` comes from.
    pub fn matching(edid: &Edid) -> Option<&'static Self> {
        let same_id = ids().iter().enumerate().filter(|(_, id)| **id == edid.bytes()[ID]);
        same_id.map(|(index, _)| parsed(index)).find(|panel| panel.is_model_of(edid))
    }

    /// Whether `edid` has the id and all the text of the printed one. Models share ids.
    fn is_model_of(&self, edid: &Edid) -> bool {
        self.whole_edid().is_some_and(|printed| {
            printed.bytes()[ID] == edid.bytes()[ID]
                && printed.base().text_missing_from(edid.base()).is_none()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed_bytes(panel: &Panel) -> Vec<u8> {
        panel.edid.as_ref().unwrap().dump().edid_bytes().to_vec()
    }

    #[test]
    fn each_panel_matches_its_own_edid() {
        for panel in Panel::catalogue() {
            assert_eq!(Panel::matching(&Edid::parse(&printed_bytes(panel)).unwrap()), Some(panel));
        }
    }

    #[test]
    fn each_file_is_named_after_its_panel() {
        assert!(Panel::catalogue().map(|panel| &*panel.name).eq(FILES.iter().map(|file| file.0)));
    }

    #[test]
    fn the_id_alone_is_no_match() {
        let mut bytes = printed_bytes(Panel::named("B116XTN02.3-3A").unwrap());
        bytes[0x76] = b'A';
        assert_eq!(Panel::matching(&Edid::parse(&bytes).unwrap()), None);
    }

    #[test]
    fn names_ignore_case_and_separators() {
        assert_eq!(Panel::named("b140xw02 v4").unwrap().name, "B140XW02-V4");
        assert!(
            Panel::named("B140XW2").unwrap_err().to_string().contains("did you mean B140XW02-V4?")
        );
    }
}
