//! The source text of `panel export`.

use crate::panel::{EdpDelays, Panel};
use crate::timing::Mode;

/// Text from a panel file, with nothing left that could end a comment or a string.
fn tame(text: &str) -> String {
    let is_harmless = |c: char| c.is_ascii_alphanumeric() || " .-_+()".contains(c);
    text.chars().map(|c| if is_harmless(c) { c } else { '_' }).collect()
}

/// A `panel-timing` node, under comments that say where it is from and what goes around it.
pub(crate) fn device_tree(panel: &Panel, mode: &Mode, node: &str) -> String {
    let origin = match (panel.sound_printed_mode(), &panel.edid) {
        (Some(printed), _) if printed.without_borders() == *mode => {
            "the first timing of the EDID in its datasheet"
        }
        (Some(_), _) => "the first timing of its EDID, fitted to its other limits",
        (None, Some(_)) => "from the timing table, as its EDID is unsound",
        (None, None) => "from the timing table of its datasheet",
    };
    let millimetres = |name, mm: Option<f64>| Some(format!("{name} = <{:.0}>;", mm?));
    let properties = [
        millimetres("width-mm", panel.mechanical.active_width_mm),
        millimetres("height-mm", panel.mechanical.active_height_mm),
        panel
            .interface
            .data_mapping
            .as_ref()
            .map(|name| format!("data-mapping = \"{}\";", tame(name))),
    ];
    let properties: String =
        properties.iter().flatten().map(|line| format!(" *\t{line}\n")).collect();
    let lead = if properties.is_empty() { "" } else { " * For the panel's own node:\n" };
    format!("/*\n * {}: {origin}.\n{lead}{properties} */\n{node}", tame(&panel.name))
}

/// A `struct panel_delay` named as Linux names them, and the panel's line for `edp_panels[]`.
pub(crate) fn edp_delays(panel: &Panel, delays: EdpDelays) -> String {
    let EdpDelays { hpd_absent_ms, enable_ms, disable_ms, unprepare_ms } = delays;
    let mut name = format!("delay_{hpd_absent_ms}_{unprepare_ms}_e{enable_ms}");
    let mut members = format!(
        "\t.hpd_absent = {hpd_absent_ms},\n\t.unprepare = {unprepare_ms},\n\t.enable = {enable_ms},\n"
    );
    if disable_ms > 0 {
        name += &format!("_d{disable_ms}");
        members += &format!("\t.disable = {disable_ms},\n");
    }
    let entry = panel.whole_edid().map(|edid| {
        let summary = edid.summary();
        let letters: String =
            tame(&summary.manufacturer).chars().map(|c| format!("'{c}', ")).collect();
        let model = tame(panel.model.as_ref().unwrap_or(&panel.name));
        format!(
            "\n/* In edp_panels[]: */\nEDP_PANEL_ENTRY({letters}0x{:04x}, &{name}, \"{model}\"),\n",
            summary.product_code
        )
    });
    format!(
        "/* {}, in milliseconds */\nstatic const struct panel_delay {name} = {{\n{members}}};\n{}",
        tame(&panel.name),
        entry.unwrap_or_default()
    )
}
