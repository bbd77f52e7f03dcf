//! The same bytes give the same answer as a file, through a pipe, in a folder and in a program.

use panelscope::document::{self, Kind};

use crate::support::*;

const SHEET: &str = "Model: XY070AB01
Item               min.   typ.   max.   unit
Clock frequency    26.4   33.3   46.8   MHz
Horizontal total   862    1056   1200   clocks
";

fn panel_without_edid(max_clock_mhz: u32) -> String {
    format!(
        "name = 'P'\nneeds_review = true\n[timing]\nh_active = 800\nv_active = 480\n\
         pixel_clock_mhz = {{ typ = 33.3, max = {max_clock_mhz} }}\n\
         h_total = {{ typ = 1056 }}\nv_total = {{ typ = 525 }}\n"
    )
}

fn samples() -> Vec<(Kind, Vec<u8>)> {
    let (bytes, digits) = (sound_edid(), hex::encode(sound_edid()));
    let printed = |args: &[&str]| run_with(args, &bytes).exits(0).stdout;
    let texts = [
        (Kind::Dump, digits.clone()),
        (Kind::Dump, format!("[timing] probe done\nEDID: {digits}\n")),
        (Kind::Dump, format!("[base]\nname = eDP-1\nEDID: {digits}\n")),
        (Kind::Description, description(&bytes).to_string()),
        (Kind::Description, printed(&["decode", "--format", "toml"])),
        (Kind::PanelFile, edited_panel("B140XW02-V4", &[])),
        (Kind::PanelFile, panel_without_edid(40)),
        (Kind::PanelFile, "name = 'P'\n[backlight]\npwm_frequency_hz = { min = 200 }\n".into()),
        (Kind::Datasheet, SHEET.into()),
        (Kind::Datasheet, format!("{SHEET}\n{}", printed(&["encode", "--to", "table"]))),
    ];
    let texts = texts.into_iter().map(|(kind, text)| (kind, text.into_bytes()));
    texts.chain([(Kind::Dump, bytes.clone())]).collect()
}

#[test]
fn each_kind_of_input_has_one_answer_from_each_command() {
    let commands = [
        "decode @ --json",
        "encode @",
        "verify-checksum @ --json",
        "diff @ panel:B156XTK01.0 --json",
        "timing-check @ --json",
        "timing-check --panel @ --mode vic:4 --json",
        "check @ --json",
        "check panel:B156XTK01.0 --panel @ --json",
        "report @",
        "panel show @ --json",
        "panel import @",
        "panel export @ --as dts",
    ];
    for (kind, content) in samples() {
        let scratch = Scratch::new();
        let (file, folder) = (scratch.file("lot/unit", &content), scratch.path("lot"));
        let parsed = document::parse(&file, content.clone()).next().unwrap().unwrap();
        assert_eq!(parsed.kind, kind, "{}", String::from_utf8_lossy(&content));
        assert_eq!(parsed, document::single(file.as_ref()).unwrap());
        for command in commands {
            let answer = |input: &str| {
                let args: Vec<_> =
                    command.split(' ').map(|it| if it == "@" { input } else { it }).collect();
                let Run { status, stdout, stderr } = run_with(&args, &content);
                (status, (stdout + &stderr).replace(&file, "-").replace(&folder, "-"))
            };
            let piped = answer("-");
            assert_eq!(answer(&file), piped, "{command} on a {kind:?}");
            assert_eq!(answer(&folder), piped, "{command} on a {kind:?}");
        }
    }
}

#[test]
fn imported_panels_differ_through_a_pipe_too() {
    let scratch = Scratch::new();
    let old = scratch.file("old", panel_without_edid(40));
    let report = run_with(&["diff", &old, "-", "--json"], panel_without_edid(50)).exits(1).report();
    assert!(report["changes"][0]["path"].as_str().unwrap().starts_with("timing.pixel_clock_mhz"));
}

#[test]
fn a_sheet_with_small_headings_is_judged_by() {
    let table = run_with(&["encode", "--to", "table"], sound_edid()).stdout;
    let run = run_with(&["timing-check", "--json"], format!("{SHEET}\n{table}")).exits(1);
    assert_eq!(entry(&run.report()["checks"], "parameter", "pixel_clock")["verdict"], "fail");
}

#[test]
fn a_faulty_panel_file_does_not_pass_for_the_dump_in_it() {
    let file = edited_panel("B140XW02-V4", &[("[timing]", "[timing")]);
    run_with(&["check"], file).refuses(&["line "]);
}

#[test]
#[cfg(unix)]
fn a_name_need_not_be_unicode() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let scratch = Scratch::new();
    let path = |name| std::path::Path::new(&scratch.path("")).join(OsStr::from_bytes(name));
    std::fs::write(path(b"p\xE4nel"), panel_without_edid(40)).unwrap();
    std::fs::copy("examples/board.dts", path(b"b\xF6rd")).unwrap();
    command().arg("mode").arg(path(b"b\xF6rd#panel-timing")).assert().code(0);
    let mut check = command();
    check
        .args(["timing-check", "--panel"])
        .arg(path(b"p\xE4nel"))
        .arg("--mode")
        .arg(path(b"b\xF6rd"));
    check.assert().code(1);
}
