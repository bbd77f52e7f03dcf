//! An EDID for a panel that has none.

use super::{InterfaceKind, Limits, Panel};
use crate::edid::build::Traits;
use crate::edid::{Edit, EditError, Edited, Primaries, Remark};

const NAME_CHARACTERS: usize = 13;

impl Panel {
    /// A new EDID for the typical timing, with the size, depth and colours that the datasheet
    /// gives. What `asked` says has the last word.
    pub fn build_edid(&self, asked: &Edit) -> Result<Edited, EditError> {
        let edit = Edit {
            modes: self.typical_mode().into_iter().chain(asked.modes.iter().copied()).collect(),
            name: asked.name.clone().or_else(|| self.product_name()),
            size_mm: asked.size_mm.or_else(|| self.size_mm()),
            ..asked.clone()
        };
        if edit.modes.is_empty() {
            return Err(EditError::NoModeInPanel);
        }
        let mut edited = edit.build_with(Traits {
            bits_per_color: self.optical.bits_per_color,
            is_display_port: self.interface.kind == Some(InterfaceKind::Edp),
            primaries: self.typical_primaries(),
        })?;
        edited.remarks.insert(0, Remark::BuiltForPanel);
        Ok(edited)
    }

    /// As much of the model's name as a descriptor holds.
    fn product_name(&self) -> Option<String> {
        let whole = self.model.as_ref().unwrap_or(&self.name).chars();
        let start: String =
            whole.filter(|c| matches!(c, ' '..='~')).take(NAME_CHARACTERS).collect();
        Some(start.trim().to_owned()).filter(|name| !name.is_empty())
    }

    fn size_mm(&self) -> Option<(u16, u16)> {
        let whole = |mm: Option<f64>| Some(mm?.round() as u16);
        whole(self.mechanical.active_width_mm).zip(whole(self.mechanical.active_height_mm))
    }

    /// `None` unless all eight coordinates are given.
    fn typical_primaries(&self) -> Option<Primaries> {
        let typical = |(_, [x, y]): (_, [Limits; 2])| Some([x.typ?, y.typ?]);
        let [red, green, blue, white] = self.optical.chromaticity().map(typical);
        Some(Primaries { red: red?, green: green?, blue: blue?, white: white? })
    }
}
