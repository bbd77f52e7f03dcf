//! Our output against Linux's own bindings, headers and drivers. `.ci/kernel` fetches them.

use std::{env, fs};

use assert_cmd::Command;
use panelscope::board::{Board, Kernel};

use super::SIMPLE;
use crate::export::{PARALLEL, assert_has, export};
use crate::support::*;

fn linux(path: &str) -> String {
    let tree = env::var("PANELSCOPE_KERNEL").expect("PANELSCOPE_KERNEL names a Linux source tree");
    format!("{tree}/{path}")
}

fn source(path: &str) -> String {
    fs::read_to_string(linux(path)).unwrap()
}

/// From `start` up to and including the next `end`.
fn excerpt<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    let rest = &text[text.find(start).expect(start)..];
    &rest[..rest.find(end).expect(end) + end.len()]
}

/// The panel that Linux has as `auo,b101ew05`, since panel-lvds.yaml lists each model.
fn lvds() -> String {
    let named = PARALLEL.replace("TX43", "B101EW05").replace("Tianma Micro", "AU Optronics");
    named.replace("'rgb'", "'lvds'\ninterface.data_mapping = 'vesa-24'")
}

/// What dt-validate says of a board with this panel node.
fn complaints(scratch: &Scratch, schema: &str, node: &str) -> String {
    let labels = "panel_supply: a { }; panel_backlight: b { }; display_out: c { };
        display_out_odd: d { }; display_out_even: e { };";
    let board = scratch.file("board.dts", format!("/dts-v1/;\n/ {{ {labels}\n{node} }};"));
    let blob = scratch.path("board.dtb");
    Command::new("dtc").args(["-o", &blob, &board]).assert().success();
    let mut validate = Command::new("dt-validate");
    let output = validate.args(["-s", schema, "-l", "display/panel", &blob]).output().unwrap();
    String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into()
}

#[test]
#[ignore = "needs the reference data, dtc, dtschema and a Linux tree"]
fn a_node_compiles_and_meets_its_binding() {
    let scratch = Scratch::new();
    let panels = ["panel-common", "panel-timing", "display-timings", "panel-dpi", "panel-lvds"];
    let names =
        panels.into_iter().chain(["advantech,idk-2121wr", "../lvds", "../lvds-data-mapping"]);
    for name in names {
        let path = format!("bindings/display/panel/{name}.yaml");
        scratch.file(&path, source(&format!("Documentation/devicetree/{path}")));
    }
    let schema = scratch.path("schema.json");
    Command::new("dt-mk-schema")
        .args(["-j", "-o", &schema, &scratch.path("bindings")])
        .assert()
        .success();

    let dual = fs::read_to_string("examples/panel.toml").unwrap().replace("476.64", "476");
    let dual = dual.replace("Example Displays", "Advantech").replace("EXAMPLE-215", "IDK-2121WR");
    let guide = fs::read_to_string("examples/rgb-panel.toml").unwrap();
    let imported = run(&["panel", "import", &reference("sheets/AT070TN83.pdf")]).exits(0).stdout;
    for panel in [guide, imported, lvds(), dual] {
        let mut node = export(&panel, "panel-node").exits(0).stdout;
        if node.contains("advantech,idk-2121wr\"") {
            // That model has neither, and its binding allows neither.
            node = node.replace("power-supply = <&panel_supply>;", "");
            node = node.replace("backlight = <&panel_backlight>;", "");
        }
        assert_eq!(complaints(&scratch, &schema, &node), "", "{node}");
        assert_has(
            &complaints(&scratch, &schema, &node.replace("hsync-len", "hsync")),
            &["hsync-len"],
        );
    }
}

/// Linux's own names, and its structures as far as an entry uses them.
fn declarations(driver: &str, structures: &[&str]) -> String {
    let (connector, timing) =
        (source("include/drm/drm_connector.h"), source("include/video/display_timing.h"));
    let modes = source("include/uapi/drm/drm_mode.h");
    let is_wanted = |line: &&str| {
        ["CONNECTOR_", "FLAG_P", "FLAG_N"]
            .iter()
            .any(|it| line.starts_with(&format!("#define DRM_MODE_{it}")) && !line.ends_with('\\'))
    };
    let own = structures.iter().map(|name| excerpt(driver, &format!("struct {name} {{"), "\n};"));
    let mut parts = vec![
        "#define BIT(n) (1u << (n))\ntypedef unsigned u32;".to_owned(),
        format!("#include \"{}\"", linux("include/uapi/linux/media-bus-format.h")),
        "struct drm_display_mode { int clock, hdisplay, hsync_start, hsync_end, htotal, vdisplay,
            vsync_start, vsync_end, vtotal, flags; };
        struct of_device_id { char compatible[128]; const void *data; };
        enum mipi_dsi_pixel_format { MIPI_DSI_FMT_RGB888 };
        struct drm_edid_ident { u32 panel_id; const char *name; };
        #define drm_edid_encode_panel_id(a, b, c, id) ((a) + (b) + (c) + (id))"
            .into(),
        excerpt(&connector, "enum drm_bus_flags {", "\n};").into(),
    ];
    let of_timing = ["enum display_flags {", "struct timing_entry {", "struct display_timing {"];
    let of_timing = of_timing.into_iter().map(|start| excerpt(&timing, start, "\n};"));
    parts.extend(modes.lines().filter(is_wanted).chain(of_timing).chain(own).map(String::from));
    parts.join("\n") + "\n"
}

fn compile(code: &str) {
    let options = ["-xc", "-Wall", "-Werror", "-fsyntax-only", "-"];
    Command::new("cc").args(options).write_stdin(code).assert().success();
}

#[test]
#[ignore = "needs a C compiler and a Linux tree"]
fn a_description_compiles_and_passes_from_within_panel_simple() {
    let (scratch, driver) = (Scratch::new(), source("drivers/gpu/drm/panel/panel-simple.c"));
    let declarations = declarations(&driver, &["panel_desc", "panel_desc_dsi"]);
    let dsi = PARALLEL.replace("'rgb'", "'dsi'\ninterface.lanes = 1");
    let fixed = edited_panel("B140XW02-V4", &[("B140XW02-V4", "*/ }\\n")]);
    for panel in [PARALLEL.into(), lvds(), dsi, fixed] {
        let text = export(&panel, "panel-desc").exits(0).stdout;
        let (structures, entry) = text.split_once("/* In ").unwrap();
        let entry = entry.split_once("*/").unwrap().1;
        compile(&format!(
            "{declarations}{structures}const struct of_device_id ids[] = {{{entry}}};"
        ));

        let table = "static const struct of_device_id platform_of_match[] = {";
        scratch.file(SIMPLE, driver.replace(table, &format!("{structures}{table}{entry}")));
        let compatible = excerpt(entry, "compatible", "\",").trim_end_matches(',');
        let board = scratch.file("board.dts", format!("/ {{ panel {{ {compatible}; }}; }};"));
        let options = ["--board", &board, "--kernel", &scratch.path("linux"), "--strict", "--json"];
        let run = run_with(&[&["timing-check", "--panel", "-"], &options[..]].concat(), &panel);
        assert_eq!(run.exits(0).rules(), ["driver-entry"]);
    }
}

#[test]
#[ignore = "needs a C compiler and a Linux tree"]
fn an_edp_entry_compiles_and_is_the_one_that_linux_has() {
    let driver = source("drivers/gpu/drm/panel/panel-edp.c");
    let text = run(&["panel", "export", "B116XTN02.3-3A", "--as", "edp-entry"]).exits(0).stdout;
    let (delays, line) = text.split_at(text.find("EDP_PANEL_ENTRY").unwrap());
    assert_has(&driver, &[line]);
    compile(&format!(
        "{}{}\n{delays}const struct edp_panel_entry panels[] = {{{line}}};",
        declarations(&driver, &["panel_delay", "edp_panel_entry"]),
        excerpt(&driver, "#define EDP_PANEL_ENTRY(", "\n}"),
    ));
    let board = linux("arch/arm64/boot/dts/qcom/sc8280xp-lenovo-thinkpad-x13s.dts");
    let options = ["--board", &board, "--kernel", &linux(""), "--json"];
    let run = run(&[&["timing-check", "panel:B116XTN02.3-3A"], &options[..]].concat());
    assert_has(&run.stdout, &["is driven as B116XTN02.3", "power.T12"]);
}

#[test]
#[ignore = "needs a Linux tree"]
fn every_panel_of_panel_simple_resolves() {
    let (scratch, kernel) = (Scratch::new(), Kernel::open(linux("").as_ref()).unwrap());
    let driver = source("drivers/gpu/drm/panel/panel-simple.c");
    let entries = driver.split(".compatible = ").skip(1).filter_map(|it| it.split('"').nth(1));
    let compatibles = Vec::from_iter(entries.filter(|it| *it != "panel-dpi"));
    assert!(compatibles.len() > 150);
    for compatible in compatibles {
        let board = scratch
            .file("board.dts", format!("/ {{ lcd {{ compatible = \"{compatible}\"; }}; }};"));
        let mode = Board::open_in(board.as_ref(), &kernel).unwrap().mode;
        assert!(mode.is_some_and(|mode| mode.pixel_clock_khz > 0), "{compatible}");
    }
}
