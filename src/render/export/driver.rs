//! A panel as entries for Linux's panel-simple.c and panel-edp.c.

use super::{
    FILL_IN, c_comment, compatible, doubt_lines, filled, heading, indented, size_mm, tame,
};
use crate::board::Fitted;
use crate::panel::{Delays, ExportError, InterfaceKind, Panel};
use crate::timing::link_keys::lvds_bus_format;
use crate::timing::{Notation, Timing};

fn structure(head: &str, members: impl IntoIterator<Item = String>, end: char) -> String {
    format!("{head}{{\n{}}}{end}", indented(members))
}

fn delay_members(delays: &Delays) -> impl Iterator<Item = String> {
    delays.members.iter().map(|(name, ms)| filled(&format!(".{name} = {{}},"), *ms))
}

fn delay_caveats(delays: &Delays) -> impl Iterator<Item = String> {
    let assumption = delays.assumption.iter().map(|text| format!("{text}."));
    assumption.chain(doubt_lines(&delays.doubts))
}

/// The mode or the ranges, the `panel_desc`, and the entry of the match table.
pub(crate) fn description(panel: &Panel, fitted: &Fitted) -> anyhow::Result<String> {
    let (compatible, remark) = compatible(panel);
    let name = compatible.replace([',', '-', '.'], "_");
    let name = if name.starts_with(char::is_alphabetic) { name } else { format!("panel_{name}") };
    let ranges = panel.ranges_around(&fitted.mode).map(Box::new);
    let (notation, kind) = if ranges.is_some() {
        (Notation::DisplayTiming, "timing")
    } else {
        (Notation::Drm, "mode")
    };
    let timing = notation.write_timing(&Timing { ranges, ..fitted.timing() })?.text;
    let timing = timing.replace(&format!(" panel_{kind} ="), &format!(" {name}_{kind} ="));

    let ([width, height], delays) = (size_mm(panel), panel.simple_delays());
    let mut members = vec![
        format!(".{kind}s = &{name}_{kind},\n.num_{kind}s = 1,"),
        filled(".bpc = {},", panel.optical.bits_per_color),
        structure(
            ".size = ",
            [filled(".width = {},", width), filled(".height = {},", height)],
            ',',
        ),
        structure(".delay = ", delay_members(&delays), ','),
    ];
    members.extend(bus_members(panel)?);
    let (type_name, table) = if panel.interface.kind == Some(InterfaceKind::Dsi) {
        let format = panel.optical.bits_per_color.filter(|bits| *bits == 8).map(|_| "RGB888");
        members = vec![
            structure(".desc = ", members, ','),
            filled(".flags = MIPI_DSI_MODE_{},", None::<&str>),
            filled(".format = MIPI_DSI_FMT_{},", format),
            filled(".lanes = {},", panel.interface.lanes),
        ];
        ("panel_desc_dsi", "dsi_of_match")
    } else {
        ("panel_desc", "platform_of_match")
    };
    let entry = [format!(".compatible = \"{compatible}\","), format!(".data = &{name},")];
    Ok(format!(
        "{}{timing}\n{}\n\n/* In {table}[]: */\n{}\n",
        c_comment(&Vec::from_iter(
            heading(panel, fitted).into_iter().chain(delay_caveats(&delays))
        )),
        structure(&format!("static const struct {type_name} {name} = "), members, ';'),
        structure("", remark.into_iter().chain(entry), ','),
    ))
}

/// `bus_format`, `bus_flags` and `connector_type`. Linux warns of a clock edge on LVDS.
fn bus_members(panel: &Panel) -> Result<Vec<String>, ExportError> {
    let signals = panel.signals();
    let de = signals.de_positive.map(|is_high| if is_high { "DE_HIGH" } else { "DE_LOW" });
    let edge = signals.drives_on_rising_edge.map(|is_rising| {
        if is_rising { "PIXDATA_SAMPLE_NEGEDGE" } else { "PIXDATA_SAMPLE_POSEDGE" }
    });
    let mut flags = vec![("DE_HIGH or DE_LOW", de)];
    let (format, connector) = match panel.interface.kind {
        Some(InterfaceKind::Rgb) => {
            flags.push(("PIXDATA_SAMPLE_POSEDGE or _NEGEDGE", edge));
            let formats = [(6, "RGB666_1X18"), (8, "RGB888_1X24")];
            let own = formats.iter().find(|(bits, _)| panel.optical.bits_per_color == Some(*bits));
            (own.map(|(_, format)| *format), "DPI")
        }
        Some(InterfaceKind::Lvds) => (panel.lvds_mapping().and_then(lvds_bus_format), "LVDS"),
        Some(InterfaceKind::Dsi) => return Ok(vec![connector_type("DSI")]),
        kind => return Err(ExportError::of_interface(kind)),
    };
    let known =
        Vec::from_iter(flags.iter().filter_map(|it| Some(format!("DRM_BUS_FLAG_{}", it.1?))));
    let mut members = vec![filled(".bus_format = MEDIA_BUS_FMT_{},", format)];
    members.extend(
        (!known.is_empty()).then(|| format!(".bus_flags = {},", known.join(" |\n\t     "))),
    );
    for (choice, _) in flags.iter().filter(|(_, flag)| flag.is_none()) {
        members.push(format!("/* {FILL_IN}: .bus_flags: DRM_BUS_FLAG_{choice} */"));
    }
    members.push(connector_type(connector));
    Ok(members)
}

fn connector_type(name: &str) -> String {
    format!(".connector_type = DRM_MODE_CONNECTOR_{name},")
}

/// A `struct panel_delay` named as Linux names them, and the panel's line for `edp_panels[]`.
pub(crate) fn edp_entry(panel: &Panel, delays: &Delays) -> String {
    let parts = delays.members.iter().zip(["", "", "e", "d"]).filter_map(|((_, ms), letter)| {
        Some(format!("_{letter}{}", ms.filter(|ms| *ms > 0 || letter.is_empty())?))
    });
    let name = format!("delay{}", String::from_iter(parts));
    let id = panel.whole_edid().map(|edid| {
        let summary = edid.summary();
        let letters =
            String::from_iter(tame(&summary.manufacturer).chars().map(|c| format!("'{c}', ")));
        format!("{letters}0x{:04x}", summary.product_code)
    });
    let model = tame(panel.model.as_ref().unwrap_or(&panel.name));
    let title = format!("{}, in milliseconds.", tame(&panel.name));
    format!(
        "{}{}\n\n/* In edp_panels[], which is sorted by vendor and then by id: */\n{}\n",
        c_comment(&Vec::from_iter([title].into_iter().chain(delay_caveats(delays)))),
        structure(
            &format!("static const struct panel_delay {name} = "),
            delay_members(delays),
            ';'
        ),
        filled(&format!("EDP_PANEL_ENTRY({{}}, &{name}, \"{model}\"),"), id),
    )
}
