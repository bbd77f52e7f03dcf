//! The web pages of `report` and `diff --format html`.

use crate::support::*;

const HOSTILE_NAME: &[u8; 13] = b"<script>\x1b[2J\"";

fn hostile_edid() -> Vec<u8> {
    patched(sound_edid(), &[(0x48, b"\0\0\0\xFC\0"), (0x4D, HOSTILE_NAME)])
}

#[track_caller]
fn assert_inert(page: &str) {
    assert!(page.starts_with("<!DOCTYPE html>") && page.ends_with("</html>\n"));
    for active in ["<script", "\x1b", "src=", "href=", "://", "@import"] {
        assert!(!page.contains(active), "the page holds {active:?}");
    }
}

/// The tooltip of each byte that is marked with `tone`.
fn marked<'a>(page: &'a str, tone: &str) -> Vec<&'a str> {
    let marker = format!(" {tone}\" title=\"");
    page.match_indices(&marker).map(|(start, _)| &page[start + marker.len()..][..4]).collect()
}

#[test]
fn an_overflowing_sync_is_drawn_and_its_bytes_are_marked() {
    let scratch = Scratch::new();
    let path = scratch.path("report.html");
    run(&["report", "panel:B116XTN02.3-296KC", "-o", &path]).exits(1);
    let page = std::fs::read_to_string(path).unwrap();
    assert_inert(&page);
    assert_eq!(page.matches("<rect class=\"overflow\"").count(), 2);
    assert_eq!(marked(&page, "bad"), ["0x40", "0x41", "0x52", "0x53"]);
}

#[test]
fn a_run_of_damage_is_marked_from_end_to_end() {
    let mut bytes = sound_edid();
    bytes[1..3].fill(0x55);
    let page = run_with(&["report", "-"], bytes).exits(1).stdout;
    assert_eq!(marked(&page, "bad"), ["0x01", "0x02"]);
    let mut bytes = sound_edid();
    bytes[0x3A..0x3E].fill(0xFF);
    let page = run_with(&["report", "-"], bytes).exits(1).stdout;
    assert_eq!(marked(&page, "bad"), ["0x3A", "0x3B", "0x3C", "0x3D"]);
}

#[test]
fn a_primary_outside_its_tolerance_box_is_pointed_out() {
    let page = run(&["report", "panel:B140XW02-V4"]).exits(0).stdout;
    assert_eq!(page.matches("<rect class=\"tolerance\"").count(), 4);
    assert!(page.contains("blue out of range") && !page.contains("white out of range"));
    assert!(!page.contains("<rect class=\"overflow\""));
}

#[test]
fn without_a_panel_nothing_is_drawn_as_within_the_datasheet() {
    let page = run_with(&["report", "-"], patched(sound_edid(), &[(0x0A, &[0])])).exits(0).stdout;
    assert!(page.contains("no datasheet limits were applied"));
    assert!(!page.contains("class=\"tolerance\""));
}

#[test]
fn a_monitors_name_stays_text_on_the_page_and_in_the_terminal() {
    let page = run_with(&["report", "-"], hostile_edid()).stdout;
    assert_inert(&page);
    assert!(page.contains("&lt;script&gt;\\x1b[2J&quot;"));
    for args in [&["decode"][..], &["decode", "--bytes"], &["diff", "-", "panel:B140XW02-V4"]] {
        let shown = run_with(args, hostile_edid()).stdout;
        assert!(shown.contains("\\x1b[2J") && !shown.contains('\x1b'), "{shown}");
    }
}

#[test]
fn the_page_never_replaces_its_input() {
    let scratch = Scratch::new();
    let dump = scratch.file("dump.bin", sound_edid());
    run(&["report", &dump, "-o", &dump]).refuses(&["is an input"]);
    assert_eq!(std::fs::read(dump).unwrap(), sound_edid());
}

#[test]
fn two_revisions_are_side_by_side_with_their_differing_bytes_marked() {
    let scratch = Scratch::new();
    let old = scratch.file("old.bin", sound_edid());
    let compare = |new| run_with(&["diff", &old, "-", "--format", "html"], new);
    let page = compare(patched(sound_edid(), &[(0x17, &[100])])).exits(1).stdout;
    assert_eq!(marked(&page, "doubtful"), ["0x17", "0x7F", "0x17", "0x7F"]);
    assert!(page.contains("base.gamma at 0x17</small></td><td>2.2</td><td>2</td>"));
    assert!(marked(&compare(sound_edid()).exits(0).stdout, "doubtful").is_empty());
    assert_inert(&compare(hostile_edid()).exits(1).stdout);
}

#[test]
fn the_page_of_two_panels_opens_with_the_verdict() {
    let args = ["diff", "panel:B140XW02-V4", "panel:B156XTK01.0", "--format", "html"];
    let page = run(&args).exits(1).stdout;
    assert!(page.find("HAZARD").unwrap() < page.find("<table").unwrap());
}

#[test]
fn a_warning_is_not_drawn_as_a_failure_and_open_rows_fold_away() {
    let page = run(&["report", "panel:B140XW02-V4"]).exits(0).stdout;
    let body = page.split_once("<body>").unwrap().1;
    assert!(body.contains("<td class=\"outcome\">warn") && !body.contains(">fail<"));
    let unfolded = body.split("<details>").map(|part| part.rsplit("</details>").next().unwrap());
    assert!(
        body.contains("unspecified") && !unfolded.collect::<String>().contains(">unspecified<")
    );
}

#[test]
fn garbled_and_unchanged_timings_are_not_drawn() {
    let slipped = run(&["report", "examples/damaged/slipped.hex"]).exits(1).stdout;
    assert!(!slipped.contains("DTD 1:") && slipped.contains("are left out"));
    let other_gamma = patched(sound_edid(), &[(0x17, &[100])]);
    let args = ["diff", "panel:B116XTN02.3-3A", "-", "--format", "html"];
    let page = run_with(&args, other_gamma).exits(1).stdout;
    assert!(!page.contains("DTD 1:") && page.contains("Unchanged: DTD 1"));
}

#[test]
fn a_timing_check_is_drawn_with_its_verdict() {
    let html = ["timing-check", "--format", "html"];
    let board = ["--panel", "B133XW01-V7", "--board", "examples/board.dts", "--pwm", "50Hz"];
    let page = run(&[&html[..], &board].concat()).exits(1).stdout;
    assert_inert(&page);
    for part in ["FAIL: 1 error", "pwm-outside-limits", "Horizontal", "pwm_frequency", "Not judged"]
    {
        assert!(page.contains(part), "{part} is not in {page}");
    }
    assert_inert(&run_with(&html, hostile_edid()).stdout);
    let several = run(&[&html[..], &["examples/dumps"]].concat()).exits(2);
    assert!(several.stdout.is_empty() && several.stderr.contains("FILE#2"));
}
