//! What every command does with its inputs.

use std::fs::File;

use serde_json::Value as Json;

use crate::support::*;

#[test]
fn each_bad_input_says_what_to_do() {
    let scratch = Scratch::new();
    let decode = |name, content: &[u8]| run(&["decode", &scratch.file(name, content)]);
    run(&["decode", "no-such-file"]).refuses(&["no-such-file", "check the path"]);
    decode("empty", b"").refuses(&["empty", "dump it again"]);
    decode("photo", &[&b"\xFF\xD8\xFF\xE0\0\x10JFIF\0"[..], &[0x5A; 501]].concat())
        .refuses(&["photo", "no EDID"]);
    decode("odd", &hex::encode(sound_edid()).as_bytes()[..255])
        .refuses(&["odd number of hex digits"]);
    run(&["decode", "panel:B140XW2"]).refuses(&["did you mean B140XW02-V4"]);
}

#[test]
fn a_batch_goes_on_past_a_bad_file_in_sorted_order() {
    let scratch = Scratch::new();
    let last = scratch.file("c/deep", hex::encode(sound_edid()));
    scratch.file("b", "no dump");
    let first = scratch.file("a", sound_edid());
    let run = run(&["verify-checksum", &scratch.path(""), "--json"]).exits(2);
    assert_eq!(column(&reports(&run), "source"), [first, last]);
}

#[test]
fn an_unreadable_file_has_a_record_for_those_who_ask() {
    let scratch = Scratch::new();
    let files = [scratch.file("a", "no dump"), scratch.file("b", sound_edid())];
    let all = reports(&run(&["check", &scratch.path(""), "--json", "--with-unreadable"]).exits(2));
    assert_eq!(column(&all, "source"), files);
    assert!(
        all[0]["passed"] == false && all[0]["unreadable"].as_str().unwrap().contains("no EDID")
    );
}

#[test]
#[cfg(unix)]
fn a_socket_in_a_folder_is_reported() {
    let scratch = Scratch::new();
    scratch.file("a", sound_edid());
    let _socket = std::os::unix::net::UnixListener::bind(scratch.path("b")).unwrap();
    run(&["check", &scratch.path("")]).refuses(&["b: it is a pipe, a socket or a device"]);
}

#[test]
fn descriptions_are_read_as_people_type_them() {
    let json = serde_json::to_string_pretty(&description(&sound_edid())).unwrap();
    let toml = run_with(&["decode", "--format", "toml"], sound_edid()).stdout;
    for typed in [
        format!("// From the bench\n{}", json.replace("\n  }", ", /* more? */\n  }")),
        json.replace(": ", ":\u{A0}"),
        toml.replace(" = ", "\u{A0}=\u{A0}"),
        format!("Try this:\n```json\n{json}\n```\nRegards"),
        format!("```\n{toml}```\n"),
    ] {
        let written = run_with(&["encode", "--to", "hex-line"], typed).exits(0).stdout;
        assert_eq!(written.trim(), hex::encode(sound_edid()));
    }
}

#[test]
fn an_empty_batch_is_no_pass() {
    let scratch = Scratch::new();
    run(&["verify-checksum", &scratch.path("")]).refuses(&["no file"]);
}

fn other_edid() -> Vec<u8> {
    printed_edid("B140XW02-V4")
}

fn reports(run: &Run) -> Json {
    serde_json::from_str(&run.stdout).unwrap()
}

#[test]
fn one_edid_of_several_is_chosen_by_number_or_connector() {
    let scratch = Scratch::new();
    let (first, second) = (hex::encode(sound_edid()), hex::encode(other_edid()));
    let log = scratch.file("log", format!("eDP-1 {first}\nHDMI-1 {second}\n"));
    let chosen = |choice| format!("{log}#{choice}");
    run(&["diff", &log, "panel:B140XW02-V4"]).refuses(&["log#1 (eDP-1", "log#2 (HDMI-1"]);
    run(&["diff", &chosen("2"), "panel:B140XW02-V4"]).exits(0);
    run(&["diff", &chosen("hdmi-1"), "panel:B140XW02-V4"]).exits(0);
    run(&["decode", &chosen("3")]).refuses(&["no EDID 3", "log#2"]);
    run(&["report", &chosen("1"), "-o", &log]).refuses(&["is an input"]);
    let named_so = scratch.file("log#1", other_edid());
    run(&["diff", &named_so, "panel:B140XW02-V4"]).exits(0);
}

#[test]
fn the_same_edid_over_and_over_needs_no_choice() {
    let log = format!("{0}\n{0}\n", hex::encode(other_edid()));
    run_with(&["diff", "-", "panel:B140XW02-V4"], log).exits(0);
}

#[test]
fn connected_displays_are_those_with_an_edid() {
    let drm = Scratch::new();
    let connected = format!("--connected={}", drm.path(""));
    drm.file("version", "drm 1.1.0");
    drm.file("card0/dev", "226:0");
    drm.file("card0-DP-1/edid", "");
    drm.file("card0-DP-2/edid", other_edid());
    drm.file("card0-DP-2/status", "disconnected\n");
    run(&["decode", &connected]).refuses(&["no connector"]);
    drm.file("card0-eDP-1/edid", sound_edid());
    drm.file("card0-HDMI-A-1/edid", other_edid());
    let run = run(&["decode", &connected, "--json"]).exits(0);
    assert_eq!(column(&reports(&run), "connector"), ["HDMI-A-1", "eDP-1"]);
}

#[test]
fn descriptions_are_read_in_any_encoding() {
    let lines = format!("{}\r\n{}\r\n", description(&sound_edid()), description(&other_edid()));
    let utf_16: Vec<_> =
        format!("\u{FEFF}{lines}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for content in [lines.into_bytes(), utf_16] {
        let run = run_with(&["encode", "--to", "hex-line"], content).exits(0);
        assert!(run.stdout.lines().eq([hex::encode(sound_edid()), hex::encode(other_edid())]));
    }
}

#[test]
fn json_and_scripts_from_elsewhere_may_hold_a_dump() {
    let digits = hex::encode(sound_edid());
    for text in [
        format!("{{\"radix\": 16}}\n{{\"edid\": \"{digits}\"}}\n"),
        format!("edid_hex = \"{digits}\"\nprint(edid_hex)\n"),
    ] {
        assert_eq!(run_with(&["encode", "--to", "hex-line"], text).exits(0).stdout.trim(), digits);
    }
}

#[test]
fn each_limit_is_named() {
    let scratch = Scratch::new();
    let huge = scratch.file("huge", "");
    File::options().write(true).open(&huge).unwrap().set_len((256 << 20) + 1).unwrap();
    run(&["decode", &huge]).refuses(&["huge", "limit of 256 MiB"]);
    let zeros = "0,".repeat(3 << 20);
    run_with(&["encode"], format!("{{\"base\": [{zeros}0], \"product_code\": 1}}"))
        .refuses(&["limit of 4 MiB"]);
    run_with(&["encode"], format!("name = 'P'\nedid_hex = [{zeros}]")).refuses(&["limit of 4 MiB"]);
    let nested = "[".repeat(10_000) + &"]".repeat(10_000);
    run_with(&["encode"], format!("{{\"base\": {nested}}}")).refuses(&["limit of 128 levels"]);
    run_with(&["encode"], format!("[base]\nyear = {nested}")).refuses(&["limit of 80 levels"]);
}

#[test]
#[cfg(unix)]
fn an_endless_stream_refuses() {
    run(&["decode", "/dev/zero"]).refuses(&["limit of 256 MiB"]);
}

#[test]
#[cfg(unix)]
fn bad_links_do_not_stop_a_batch() {
    let scratch = Scratch::new();
    let dump = scratch.file("c", sound_edid());
    std::os::unix::fs::symlink(scratch.path(""), scratch.path("a")).unwrap();
    std::os::unix::fs::symlink("nowhere", scratch.path("b")).unwrap();
    let run = run(&["verify-checksum", &scratch.path(""), "--json"]);
    assert_eq!(column(&reports(&run), "source"), [dump]);
    run.refuses(&["a: it links back", "b: cannot open it"]);
}
