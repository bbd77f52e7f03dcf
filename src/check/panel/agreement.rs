//! Whether an EDID describes the panel as its datasheet does.

use crate::check::timing::identity;
use crate::check::{Findings, Measurement, rules};
use crate::edid::Edid;
use crate::edid::base::{Base, Input, Interface, Screen};
use crate::edid::field::FieldRef;
use crate::panel::{InterfaceKind, Limits, Panel};
use crate::text::rounded;

rules! {
    /// The EDID's first timing has another resolution than the datasheet. Most likely the EDID
    /// belongs to another panel.
    DATASHEET_RESOLUTION: Warning = "datasheet-resolution";
    /// The EDID's picture size is not the datasheet's active area, so systems work out a wrong
    /// pixel density.
    DATASHEET_SIZE: Warning = "datasheet-size";
    /// The EDID's colour depth is not the datasheet's. A source may then dither for nothing, or
    /// send more bits than the link carries.
    DATASHEET_DEPTH: Warning = "datasheet-depth";
    /// The EDID names another interface than the datasheet, or none although EDID 1.4 has a code
    /// for it.
    DATASHEET_INTERFACE: Warning = "datasheet-interface";
    /// A colour coordinate in the EDID is outside the datasheet's tolerance. Colour management
    /// that trusts the EDID will shift colours.
    DATASHEET_CHROMATICITY: Warning = "datasheet-chromaticity";
}

const MM_A_CM: f64 = 10.0;
const COORDINATES: [&str; 8] =
    ["red_x", "red_y", "green_x", "green_y", "blue_x", "blue_y", "white_x", "white_y"];
/// An EDID stores a coordinate in steps of 1/1024, so a limit itself may be stored this far off.
const HALF_A_COLOR_STEP: f64 = 0.5 / 1024.0;

pub(in crate::check) fn check(edid: &Edid, panel: &Panel, findings: &mut Findings) {
    let base = edid.base();
    identity::check(edid, panel, findings);
    resolution(base, panel, findings);
    size(base, panel, findings);
    input(base, panel, findings);
    colours(edid, panel, findings);
}

fn colours(edid: &Edid, panel: &Panel, findings: &mut Findings) {
    for (check, field) in chromaticity(edid, panel).iter().zip(coordinates(edid.base())) {
        if let Some(breach) = check.breach() {
            let message = format!("{} {breach} for {}", check.parameter, panel.name);
            let excess = -check.margin.unwrap_or_default();
            findings.report_excess(
                DATASHEET_CHROMATICITY,
                Some(FieldRef::to(field)),
                excess,
                message,
            );
        }
    }
}

fn coordinates(base: &Base) -> [&f64; 8] {
    let all = &base.chromaticity;
    [
        &all.red_x,
        &all.red_y,
        &all.green_x,
        &all.green_y,
        &all.blue_x,
        &all.blue_y,
        &all.white_x,
        &all.white_y,
    ]
}

/// The EDID's eight colour coordinates against the optical table.
pub(crate) fn chromaticity(edid: &Edid, panel: &Panel) -> Vec<Measurement> {
    let limits = panel.optical.chromaticity().into_iter().flat_map(|(_, limits)| limits);
    let measure = |((name, stored), limits): ((&str, &f64), Limits)| {
        let nearest = limits.nearest(*stored);
        let value = if (nearest - stored).abs() <= HALF_A_COLOR_STEP { nearest } else { *stored };
        Measurement::new("EDID", name, value, limits, "").judged_by(DATASHEET_CHROMATICITY)
    };
    COORDINATES.into_iter().zip(coordinates(edid.base())).zip(limits).map(measure).collect()
}

fn resolution(base: &Base, panel: &Panel, findings: &mut Findings) {
    let stated = panel.timing.h_active.zip(panel.timing.v_active);
    let Some((timing, (width, height))) = base.detailed_timings().next().zip(stated) else {
        return;
    };
    let sides = [(&timing.h_active, width), (&timing.v_active, height)];
    if let Some((field, _)) =
        sides.into_iter().find(|(found, stated)| i64::from(**found) != i64::from(*stated))
    {
        let message = format!(
            "the first timing is {}x{}, and {} has {width}x{height} pixels",
            timing.h_active, timing.v_active, panel.name
        );
        findings.report(DATASHEET_RESOLUTION, field, message);
    }
}

fn size(base: &Base, panel: &Panel, findings: &mut Findings) {
    let area = panel.mechanical.active_width_mm.zip(panel.mechanical.active_height_mm);
    let Some((width_mm, height_mm)) = area else { return };
    let complaint = |place: &str, found: [u32; 2], unit: &str, unit_mm: f64| {
        // Makers round up or down, so a size may be off by one of its units.
        let is_off = |found: u32, mm: f64| (f64::from(found) - mm / unit_mm).abs() > 1.0;
        (is_off(found[0], width_mm) || is_off(found[1], height_mm)).then(|| {
            format!(
                "{place} is {} x {} {unit}, and the active area of {} is {} x {} mm",
                found[0],
                found[1],
                panel.name,
                rounded(width_mm, 1),
                rounded(height_mm, 1)
            )
        })
    };
    if let Screen::Size(screen) = &base.screen
        && let Some(message) = complaint(
            "the screen",
            [screen.width_cm.into(), screen.height_cm.into()],
            "cm",
            MM_A_CM,
        )
    {
        findings.report(DATASHEET_SIZE, &screen.width_cm, message);
    }
    if let Some(timing) = base.detailed_timings().next()
        && let Some(message) =
            complaint("the first timing's picture", [timing.width_mm, timing.height_mm], "mm", 1.0)
    {
        findings.report(DATASHEET_SIZE, &timing.width_mm, message);
    }
}

fn input(base: &Base, panel: &Panel, findings: &mut Findings) {
    let (name, kind) = (&panel.name, panel.interface.kind);
    let Input::Digital(input) = &*base.input else {
        if let Some(kind) = kind {
            let message = format!("the EDID gives an analog input, and {name} takes {kind}");
            findings.report(DATASHEET_INTERFACE, &base.input, message);
        }
        return;
    };
    if let Some((found, stated)) = input.bits_per_color.zip(panel.optical.bits_per_color)
        && found != stated
    {
        let message = format!("the EDID gives {found} bits per colour, and {name} has {stated}");
        findings.report(DATASHEET_DEPTH, &input.bits_per_color, message);
    }
    let Some((found, kind)) = input.interface.zip(kind) else { return };
    let expected = match kind {
        InterfaceKind::Edp => Interface::DisplayPort,
        InterfaceKind::Hdmi => Interface::HdmiA,
        _ => Interface::Undefined,
    };
    if found != expected {
        let message = format!(
            "the EDID's interface is {found}, and {name} takes {kind}; set it to {expected}"
        );
        findings.report(DATASHEET_INTERFACE, &input.interface, message);
    }
}
