//! A panel as device tree source.

use super::{FILL_IN, c_comment, compatible, filled, heading, indented, size_mm};
use crate::board::Fitted;
use crate::panel::{ExportError, InterfaceKind, Panel, SyncMode};

/// The properties that the datasheet is to give, each with its value.
fn properties(panel: &Panel) -> Vec<(&'static str, Option<String>)> {
    let [width, height] = size_mm(panel).map(|mm| Some(mm?.to_string()));
    let mut properties = vec![("width-mm = <{}>;", width), ("height-mm = <{}>;", height)];
    let mapping = panel.lvds_mapping().map(String::from);
    if mapping.is_some() || panel.interface.kind == Some(InterfaceKind::Lvds) {
        properties.push(("data-mapping = \"{}\";", mapping));
    }
    properties
}

/// The `panel-timing` node `timing`, under a comment that says what goes around it.
pub(crate) fn timing(panel: &Panel, fitted: &Fitted, timing: &str) -> String {
    let mut comment = heading(panel, fitted);
    let known = properties(panel).into_iter().filter(|(_, value)| value.is_some());
    let known = Vec::from_iter(known.map(|(text, value)| format!("  {}", filled(text, value))));
    comment.extend((!known.is_empty()).then(|| "For the panel's own node:".into()));
    comment.extend(known);
    c_comment(&comment) + timing
}

/// A `panel-lvds` or `panel-dpi` node around `timing`.
pub(crate) fn whole(panel: &Panel, fitted: &Fitted, timing: &str) -> Result<String, ExportError> {
    let mut comment = heading(panel, fitted);
    let channels = panel.interface.lanes.map(u8::from);
    let (binding, ports) = match (panel.interface.kind, channels) {
        (Some(InterfaceKind::Rgb), _) => ("panel-dpi", port("port", "", "")),
        (Some(InterfaceKind::Lvds), None | Some(1)) => {
            comment.push("For Linux's schema check, add the model to panel-lvds.yaml.".into());
            comment.extend(channels.is_none().then(|| "Assumed: one LVDS channel.".into()));
            ("panel-lvds", port("port", "", ""))
        }
        (Some(InterfaceKind::Lvds), Some(2)) => {
            comment.push("For Linux's schema check, two channels need a binding of their own, like advantech,idk-2121wr.yaml.".into());
            ("panel-lvds", two_ports())
        }
        (Some(InterfaceKind::Lvds), _) => return Err(ExportError::TooManyChannels),
        (kind, _) => return Err(ExportError::of_interface(kind)),
    };
    let (compatible, remark) = compatible(panel);
    let mut lines = Vec::from_iter(remark);
    lines.push(format!("compatible = \"{compatible}\", \"{binding}\";"));
    lines.extend(properties(panel).into_iter().map(|(text, value)| filled(text, value)));
    lines.extend([
        format!("/* {FILL_IN}: the board's own labels, here and for remote-endpoint */"),
        "power-supply = <&panel_supply>;\nbacklight = <&panel_backlight>;\n".into(),
        with_open_levels(panel, fitted, timing),
        ports,
    ]);
    Ok(format!("{}panel {{\n{}}};\n", c_comment(&comment), indented(lines)))
}

/// `timing` with a place for each level that the panel follows and does not state.
fn with_open_levels(panel: &Panel, fitted: &Fitted, timing: &str) -> String {
    let is_parallel = panel.interface.kind == Some(InterfaceKind::Rgb);
    let follows_syncs = panel.signal.sync_mode != Some(SyncMode::De);
    let properties = [
        ("hsync-active", follows_syncs),
        ("vsync-active", follows_syncs),
        ("de-active", is_parallel && panel.signal.sync_mode != Some(SyncMode::Sync)),
        ("pixelclk-active", is_parallel),
    ];
    let levels = properties.into_iter().zip(fitted.timing().signals.levels());
    let open = levels.filter(|((_, matters), level)| *matters && level.is_none());
    let places =
        indented(open.map(|((name, _), level)| filled(&format!("{name} = <{{}}>;"), level)));
    timing.replace("};", &format!("{places}}};"))
}

fn port(name: &str, properties: &str, suffix: &str) -> String {
    format!(
        "{name} {{\n{properties}\tpanel_in{suffix}: endpoint {{\n\
         \t\tremote-endpoint = <&display_out{suffix}>;\n\t}};\n}};"
    )
}

fn two_ports() -> String {
    let ports = ["odd", "even"].into_iter().enumerate().map(|(number, pixels)| {
        let properties = format!("\treg = <{number}>;\n\tdual-lvds-{pixels}-pixels;\n");
        port(&format!("\nport@{number}"), &properties, &format!("_{pixels}"))
    });
    let cells = "#address-cells = <1>;\n#size-cells = <0>;".to_owned();
    format!("ports {{\n{}}};", indented([cells].into_iter().chain(ports)))
}
