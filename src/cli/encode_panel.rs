//! What `encode` makes of a panel file that has no EDID.

use std::path::Path;

use anyhow::{Context, Result};

use super::input;
use crate::edid::{Edit, Edited};
use crate::panel::{InterfaceKind, Limits, Panel};

const NAME_CHARACTERS: usize = 13;

/// The panel in `file`, if it is a panel file with no EDID. A pipe cannot be read a second time.
pub(super) fn without_edid(file: &Path) -> Option<Panel> {
    let name = file.to_str().filter(|_| file.is_file() || !file.exists())?;
    input::panel(name).ok().filter(|panel| panel.edid.is_none())
}

/// An EDID for the panel's typical timing, in which what the user `asked` for has the last word.
pub(super) fn build(panel: &Panel, asked: &Edit) -> Result<Edited> {
    let modes: Vec<_> = panel.typical_mode().into_iter().chain(asked.modes.clone()).collect();
    modes.first().context(
        "the panel has no EDID, and no mode follows from its timing table; complete the table, or give --mode",
    )?;
    let facts = facts(panel).into_iter().map(|fact| fact.parse());
    let edit = Edit {
        modes,
        name: asked.name.clone().or_else(|| name(panel)),
        size_mm: asked.size_mm.or_else(|| size_mm(panel)),
        assignments: facts
            .chain(asked.assignments.iter().cloned().map(Ok))
            .collect::<Result<_, _>>()?,
    };
    Ok(edit.build()?)
}

/// As much of the model's name as a descriptor holds.
fn name(panel: &Panel) -> Option<String> {
    let whole = panel.model.as_ref().unwrap_or(&panel.name).chars();
    let start: String = whole.filter(|c| matches!(c, ' '..='~')).take(NAME_CHARACTERS).collect();
    Some(start.trim().to_owned()).filter(|name| !name.is_empty())
}

fn size_mm(panel: &Panel) -> Option<(u16, u16)> {
    let whole = |mm: Option<f64>| Some(mm?.round() as u16);
    whole(panel.mechanical.active_width_mm).zip(whole(panel.mechanical.active_height_mm))
}

/// The depth, interface and colours, each as far as the datasheet gives it.
fn facts(panel: &Panel) -> Vec<String> {
    let mut facts = Vec::new();
    let bits = panel.optical.bits_per_color;
    facts.extend(bits.map(|bits| format!("base.input.bits_per_color={bits}")));
    if panel.interface.kind == Some(InterfaceKind::Edp) {
        facts.push("base.input.interface=DisplayPort".into());
    }
    let point = |(color, [x, y]): (_, [Limits; 2])| {
        let coordinate = |axis, value: f64| format!("base.chromaticity.{color}_{axis}={value}");
        Some([coordinate('x', x.typ?), coordinate('y', y.typ?)])
    };
    let points: Option<Vec<_>> = panel.optical.chromaticity().into_iter().map(point).collect();
    if let Some(points) = points {
        facts.extend(points.concat());
        facts.push("base.features.srgb_default=false".into());
    }
    facts
}
