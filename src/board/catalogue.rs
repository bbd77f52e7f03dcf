//! The built-in sources, and finding a source by its name or its file.

use std::path::Path;

use super::{Source, SourceError};
use crate::system::file;
use crate::text::nearest;

/// Each source's name beside its file, so that finding one by name parses no other.
macro_rules! files {
    ($($name:literal)+) => { &[$(($name, include_str!(concat!("builtin/", $name, ".toml")))),+] };
}

const FILES: &[(&str, &str)] = files! {
    "allwinner-rgb" "am335x" "am62-dpi" "am65-oldi" "esp32-p4-dsi" "esp32-s3-rgb" "imx6-hdmi"
    "imx6-lvds" "imx8mp-hdmi" "imx8mp-lvds" "imx8mq-dsi" "imx8qxp-lvds" "imx93-dsi" "mediatek-dsi"
    "pi3-hdmi" "pi4-dpi" "pi4-dsi" "pi4-hdmi0" "pi4-hdmi1" "pi5-dpi" "pi5-dsi" "pi5-hdmi"
    "rk3399-hdmi" "rk3399-vop-big" "rk3399-vop-little" "rk3568-hdmi" "rk3568-vp0" "rk3568-vp1"
    "rk3568-vp2" "rk3588-dsi" "rk3588-vp0" "rk3588-vp3" "rockchip-dsi" "rockchip-vendor-dsi"
    "sn65dsi83" "sn65dsi84" "sn65dsi86" "stm32-dsi" "stm32-ltdc-1.2" "stm32-ltdc-1.3"
    "stm32-ltdc-2.1.1" "stm32-ltdc-4.1" "tc358775"
};

fn parsed((_, file): &(&str, &str)) -> Source {
    Source::from_toml(file).expect("the tests parse every built-in source")
}

impl Source {
    /// The built-in sources.
    pub fn catalogue() -> impl Iterator<Item = Self> {
        FILES.iter().map(parsed)
    }

    /// The built-in source of this name, in any letter case and with space, `-` or `_` alike; or
    /// else the one in this file.
    pub fn open(name_or_file: &Path) -> Result<Self, SourceError> {
        let wanted = name_or_file.to_string_lossy().trim().to_lowercase().replace([' ', '_'], "-");
        match FILES.iter().find(|(name, _)| *name == wanted) {
            Some(built_in) => Ok(parsed(built_in)),
            None if name_or_file.exists() => Self::from_toml(&file::read_text(name_or_file)?),
            None => Err(SourceError::Unknown {
                nearest: nearest(&wanted, FILES.iter().map(|(name, _)| *name)),
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_file_is_named_after_its_source_and_says_where_it_was_read() {
        for (source, (name, _)) in Source::catalogue().zip(FILES) {
            assert_eq!(source.name, *name);
            assert!(source.read_from.is_some(), "{name}");
        }
    }
}
