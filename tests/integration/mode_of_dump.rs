//! `mode` on an EDID, and on the kernel's log of the modes that it dropped.

use serde_json::Value as Json;

use crate::links::television;
use crate::support::*;

#[test]
fn a_dump_gives_its_modes_by_any_route() {
    let scratch = Scratch::new();
    let file = scratch.file("tv", television(6));
    let all = run(&["mode", &file, "--all", "--json"]).exits(0).stdout;
    assert_eq!(run_with(&["mode", "-", "--all", "--json"], television(6)).exits(0).stdout, all);
    let names = column(&serde_json::from_str(&all).unwrap(), "name");
    assert_eq!(names, ["DTD 1", "VIC 118", "VIC 97", "VIC 16", "VIC 1"]);

    let clock =
        |input: &str| run(&["mode", input, "--json"]).exits(0).report()["pixel_clock_khz"].clone();
    assert_eq!([clock(&file), clock("panel:B116XTN02.3-3A")], [76_300, 76_300]);
    assert_eq!(clock(&format!("{file}#3840x2160@60")), 594_000);
    run(&["mode", &format!("{file}#vic:4")]).refuses(&["no mode matches vic:4"]);
}

#[test]
fn the_modes_of_a_damaged_dump_come_with_a_warning() {
    let mut edid = sound_edid();
    edid[0x36] ^= 1;
    assert!(run_with(&["mode", "-"], edid).exits(0).stderr.contains("its modes may be wrong"));
}

#[test]
fn each_kernel_has_its_own_way_to_say_why_a_mode_went() {
    let numbers = "60 148500 1920 2008 2052 2200 1080 1084 1089 1125 0x40 0x5";
    let log = format!(
        "[1.1] i915 0000:00:02.0: [drm:drm_mode_prune_invalid [drm]] Rejected mode: \"1920x1080\": {numbers} (NO_420)\n\
         [1.2] [drm:drm_mode_debug_printmodeline] Modeline 41:\"1920x1080\" {numbers}\n\
         [1.3] usb 1-1: new device\n\
         [1.4] [drm:drm_mode_prune_invalid] Not using 1920x1080 mode 29\n\
         [1.5] [drm:drm_mode_debug_printmodeline] Modeline \"1920x1080\": {numbers}\n\
         [1.6] [drm:drm_mode_debug_printmodeline] Modeline \"1920x1080\": {numbers}\n\
         [1.7] [drm:drm_mode_prune_invalid] Not using 1920x1080 mode: BRAND_NEW\n"
    );
    let modes: Vec<Json> =
        serde_json::from_str(&run_with(&["mode", "-", "--all", "--json"], &log).exits(0).stdout)
            .unwrap();
    let reasons = Vec::from_iter(modes.iter().map(|mode| mode["pruned"]["reason"].as_str()));
    assert_eq!(reasons, [Some("NO_420"), Some("PANEL"), None, Some("BRAND_NEW")]);
    assert!(run_with(&["mode", "-"], &log).stdout.contains("NO_420: the display takes it only as"));
}

#[test]
fn a_complaint_without_bytes_points_to_the_bus() {
    for command in ["decode", "mode"] {
        let log = "[drm:drm_edid_block_valid] *ERROR* EDID checksum is invalid, remainder is 7\n";
        run_with(&[command, "-"], log).refuses(&["i2c:BUS"]);
    }
}
