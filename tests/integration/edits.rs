//! Edits by intent, and what follows an entry that moves.

mod corpus;
mod install;

use panelscope::edid::{Edid, Origin};
use serde_json::{Value as Json, json};

use crate::support::*;

const FAST: &str = "cvt-rb2:3840x2160@144";

fn edit(bytes: &[u8], flags: &[&str]) -> Run {
    run_with(&[&["encode", "-", "--to", "hex-line"], flags].concat(), bytes)
}

#[track_caller]
fn edid_of(run: Run) -> Edid {
    Edid::parse(&hex::decode(run.exits(0).stdout.trim()).unwrap()).unwrap()
}

fn built(flags: &[&str]) -> Edid {
    edid_of(run(&[&["encode", "--to", "hex-line"], flags].concat()))
}

/// An EDID 1.3 that prefers VIC 97, with these data blocks.
fn with_blocks(blocks: Json) -> Vec<u8> {
    let mut described = built(&["--mode", "vic:97", "--add", "hdmi"]).description();
    let cta = &mut described["extensions"][0];
    cta["data_blocks"] = blocks;
    for flag in ["basic_audio", "ycbcr_444", "ycbcr_422"] {
        cta["features"][flag] = true.into();
    }
    Edid::encode(&described).unwrap().edid.bytes().to_vec()
}

fn lpcm(channels: u8) -> Json {
    let format = json!({ "type": "lpcm", "max_channels": channels, "sample_rates": ["48 kHz"], "sample_sizes": ["16 bits"] });
    json!({ "type": "audio", "formats": [format] })
}

fn receiver() -> Vec<u8> {
    with_blocks(json!([lpcm(6), { "type": "speaker_allocation", "speakers": [0, 1, 2, 3] }]))
}

/// VICs 96 and 102 take 4:2:0, and VICs 16 and 4 have 3D formats.
fn television() -> Vec<u8> {
    let formats = [97, 96, 16, 102, 4, 95].map(|vic| json!({ "vic": vic }));
    with_blocks(json!([
        { "type": "video", "formats": formats },
        { "type": "ycbcr_420_map", "video_indexes": [1, 3] },
        {
            "type": "hdmi", "physical_address": "2.0.0.0", "features": [3, 4], "max_tmds_clock_mhz": 300,
            "video": { "image_size": 0, "hdmi_vics": [1], "formats_3d": {
                "type": "some_vics", "structures": [0], "video_indexes": [2],
                "entries": [{ "video_index": 4, "structure": 6 }],
            }},
        },
        {
            "type": "hdmi_forum", "version": 1, "max_tmds_rate_mhz": 600, "max_frl": "none",
            "uhd_vic": true, "deep_color_420": [0], "timing_features": [], "vrr_min_hz": 40, "vrr_max_hz": 120,
        },
        { "type": "format_preference", "formats": ["VIC 96", "DTD 1", "VIC 16"] },
        { "type": "amd_freesync", "version": 1, "features": [0], "min_refresh_hz": 48, "max_refresh_hz": 60 },
        { "type": "hdr_static", "transfer_functions": [0, 2], "metadata": [0] },
        { "type": "ycbcr_420_video", "formats": [{ "vic": 101 }] },
        lpcm(2),
    ]))
}

/// The first data block of this type; `Null` if there is none.
fn block(edid: &Edid, kind: &str) -> Json {
    let blocks = edid.description()["extensions"][0]["data_blocks"].as_array().unwrap().clone();
    blocks.into_iter().find(|block| block["type"] == kind).unwrap_or_default()
}

/// The VICs of the 4:2:0 map, of the 3D mask and of the first 3D entry.
fn referred(edid: &Edid) -> [Vec<u64>; 3] {
    let formats_3d = &block(edid, "hdmi")["video"]["formats_3d"];
    let entries = json!([formats_3d["entries"][0]["video_index"]]);
    let vic =
        |index: &Json| block(edid, "video")["formats"][index.as_u64()? as usize]["vic"].as_u64();
    [&block(edid, "ycbcr_420_map")["video_indexes"], &formats_3d["video_indexes"], &entries]
        .map(|indexes| indexes.as_array().into_iter().flatten().filter_map(vic).collect())
}

fn names(edid: &Edid) -> Vec<String> {
    edid.modes().iter().map(|listed| listed.mode.to_string()).collect()
}

#[test]
fn indexes_follow_their_vics_however_those_move() {
    for (flags, expected) in [
        (&["--remove-mode", "vic:97"][..], [&[96, 102][..], &[16], &[4]]),
        (&["--remove-mode", "vic:96", "--remove-mode", "1280x720"], [&[102], &[16], &[]]),
        (&["--prefer", "vic:4"], [&[96, 102], &[16], &[4]]),
        (&["--set", "extensions[0].data_blocks[0].formats[0]=null"], [&[96, 102], &[16], &[4]]),
        (&["--set", "extensions[0].data_blocks[0].formats[1]=vic:106"], [&[106, 102], &[16], &[4]]),
    ] {
        assert_eq!(referred(&edid_of(edit(&television(), flags))), expected, "{flags:?}");
    }
}

#[test]
fn a_reference_that_is_set_too_is_taken_as_meant() {
    let flags = [
        ["--set", "extensions[0].data_blocks[0].formats[0]=null"],
        ["--set", "extensions[0].data_blocks[1].video_indexes=[1]"],
    ];
    assert_eq!(referred(&edid_of(edit(&television(), &flags.concat())))[0], [16]);
}

#[test]
fn a_new_vic_is_not_promised_in_4_2_0() {
    let old = with_blocks(
        json!([{ "type": "video", "formats": [{ "vic": 97 }] }, { "type": "ycbcr_420_all" }]),
    );
    let new = edid_of(edit(&old, &["--mode", "vic:3"]));
    assert_eq!(new.modes().last().unwrap().defined_by(), Origin::Vic(3));
    assert_eq!(referred(&new)[0], [97]);
}

#[test]
fn a_mode_goes_wherever_it_is_listed() {
    let run = edit(&television(), &["--remove-mode", "vic:95", "--remove-mode", "4096x2160"]);
    assert!(
        run.remarks().contains("HDMI: removed 3840x2160 at 30 Hz (HDMI VIC 1)"),
        "{}",
        run.stderr
    );
    let new = edid_of(run);
    assert!(!names(&new).iter().any(|name| name.contains("4096") || name.contains("30 Hz")));
    assert_eq!(names(&new).len(), 6);
    assert_eq!(block(&new, "ycbcr_420_video"), Json::Null);
    assert_eq!(block(&new, "hdmi_forum")["uhd_vic"], false);
}

#[test]
fn one_flag_or_rate_goes_and_its_neighbours_stay() {
    let cvt_code = b"\0\0\0\xF8\0\x01\x1B\x24\x2C\0\0\0\0\0\0\0\0\0";
    let old =
        patched(sound_edid(), &[(0x23, &[0x2C]), (0x26, b"\xD1\xC0\x81\x80"), (0x48, cvt_code)]);
    let flags = ["--remove-mode", "640x480@72", "--remove-mode", "1920x1080@60"];
    let base = &edid_of(edit(&old, &flags)).description()["base"];
    assert_eq!(base["established_timings"], json!(["640x480@60", "640x480@75"]));
    assert_eq!(base["standard_timings"].as_array().unwrap().len(), 1);
    let code = &base["descriptors"][1]["codes"][0];
    assert_eq!((&code["rates"], &code["preferred_refresh_hz"]), (&json!(["75 Hz"]), &json!(75)));
}

#[test]
fn the_preferred_mode_is_succeeded_by_one_of_its_size() {
    let run = edit(&television(), &["--remove-mode", "3840x2160@60"]);
    assert!(run.remarks().contains("3840x2160 at 30 Hz is now preferred"), "{}", run.stderr);
    let new = edid_of(run);
    // The front porch of 50 Hz is too long for a detailed timing.
    assert_eq!(names(&new)[0], "3840x2160 at 30 Hz");
    assert_eq!(block(&new, "format_preference")["formats"], json!(["VIC 96", "VIC 16"]));
}

#[test]
fn a_preferred_mode_leads_every_list_and_the_old_one_stays() {
    let new = edid_of(edit(&television(), &["--prefer", "1920x1080"]));
    assert_eq!(names(&new)[..2], ["1920x1080 at 60 Hz", "3840x2160 at 60 Hz"]);
    assert_eq!(block(&new, "video")["formats"][0]["vic"], 16);
    assert_eq!(block(&new, "format_preference")["formats"], json!(["VIC 16", "VIC 96", "DTD 2"]));
    assert_eq!(new.summary().native_mode, "vic:16".parse().ok());
}

#[test]
fn displayid_prefers_what_the_rest_does() {
    let fast = edid_of(edit(&sound_edid(), &["--prefer", FAST]));
    assert_eq!(fast.summary().native_mode.unwrap().to_string(), "3840x2160 at 144 Hz");
    for flags in [["--prefer", "1366x768"], ["--remove-mode", "3840x2160"]] {
        let modes = edid_of(edit(fast.bytes(), &flags)).modes();
        let preferred = modes.iter().filter(|listed| listed.preferred);
        let preferred: Vec<_> = preferred.map(|it| (it.block, it.mode.h.active)).collect();
        assert_eq!(preferred, [(0, 1366), (1, 1366)], "{flags:?}");
    }
}

#[test]
fn a_mode_that_is_not_native_is_preferred_without_being_called_so() {
    let flags = ["--mode", "vic:16", "--mode", FAST, "--add", "audio"];
    let old = edid_of(edit(&sound_edid(), &flags));
    let new = edid_of(edit(old.bytes(), &["--prefer", "dmt:0x10"]));
    assert_eq!(block(&new, "format_preference")["formats"], json!(["DTD 1"]));
    assert_eq!(new.description()["extensions"][0]["features"]["native_timings"], 0);
}

#[test]
fn the_only_mode_goes_if_another_takes_its_place() {
    edit(&sound_edid(), &["--remove-mode", "1366x768"]).refuses(&["no mode would be left"]);
    let new = edid_of(edit(&sound_edid(), &["--remove-mode", "1366x768", "--prefer", "vic:4"]));
    assert_eq!((names(&new), new.bytes().len()), (vec!["1280x720 at 60 Hz".into()], 128));
}

#[test]
fn a_feature_goes_without_a_trace_and_comes_back_by_copy() {
    let scratch = Scratch::new();
    let (file, whole) = (scratch.file("tv", television()), Edid::parse(&television()).unwrap());
    let bare = edid_of(edit(&television(), &["--remove", "ycbcr,ycbcr420,audio,hdr,vrr"]));
    let summary = bare.summary();
    assert_eq!((summary.color_formats, summary.vrr_range_hz), (vec!["RGB 4:4:4"], None));
    assert!(summary.audio_formats.is_empty() && summary.hdr_formats.is_empty());
    assert_eq!(block(&bare, "hdmi")["features"], json!(["10 bits a colour"]));
    assert_eq!(block(&bare, "hdmi_forum")["deep_color_420"], json!([]));

    let again = edid_of(edit(bare.bytes(), &["--copy", "ycbcr,audio,hdr,vrr", "--from", &file]));
    assert_eq!(again.summary(), whole.summary());
    assert_eq!(referred(&again), referred(&whole));
}

#[test]
fn a_receivers_audio_replaces_a_televisions() {
    let scratch = Scratch::new();
    let from = scratch.file("receiver", receiver());
    let new = edid_of(edit(&television(), &["--copy", "audio", "--from", &from]));
    assert_eq!(block(&new, "audio"), lpcm(6));
    assert_eq!(block(&new, "hdmi")["physical_address"], "2.0.0.0");
    edit(&television(), &["--copy", "hdr", "--from", &from]).refuses(&["does not have it"]);
    edit(&television(), &["--copy", "audio", "--from", &from, "-o", &from])
        .refuses(&["is an input"]);
}

#[test]
fn a_virtual_television_is_one_command() {
    let edid = built(&["--mode", "vic:118", "--add", "hdr,audio"]);
    let summary = edid.summary();
    assert_eq!((&*summary.version, edid.bytes().len()), ("1.3", 256));
    assert_eq!(summary.native_mode, "vic:118".parse().ok());
    assert_eq!((summary.bits_per_color, summary.max_link_rate_gbps), (Some(10), Some(40.0)));
    assert!(summary.hdr_formats.contains(&"PQ (ST 2084)") && !summary.audio_formats.is_empty());
    run_with(&["check", "--strict"], built(&["--mode", "vic:97", "--add", "hdr,audio"]).bytes())
        .exits(0);
}

#[test]
fn an_edp_panel_gets_hdr_without_hdmi() {
    let summary = edid_of(edit(&sound_edid(), &["--add", "hdr"])).summary();
    assert_eq!((&*summary.version, summary.hdmi_physical_address), ("1.4", None));
    assert!(!summary.hdr_formats.is_empty());
}

#[test]
fn link_rates_rise_with_the_modes() {
    let slow = built(&["--mode", "vic:16", "--add", "hdmi"]);
    let faster = edid_of(edit(slow.bytes(), &["--mode", "vic:95"]));
    assert_eq!(faster.summary().max_tmds_clock_mhz, Some(300));
    assert!(
        edit(slow.bytes(), &["--mode", "vic:97"]).remarks().contains("needs an HDMI Forum block")
    );
    let forum = edid_of(edit(slow.bytes(), &["--mode", "vic:97", "--add", "hdmi"]));
    assert_eq!(forum.summary().max_tmds_clock_mhz, Some(595));
    let set = edit(&television(), &["--set", "extensions[0].data_blocks[0].formats[6]=vic:118"]);
    assert_eq!(edid_of(set).summary().max_link_rate_gbps, Some(32.0));
}

#[test]
fn the_vrr_range_changes_in_every_block() {
    let new = edid_of(edit(&television(), &["--vrr", "30-144"]));
    let (forum, freesync) = (block(&new, "hdmi_forum"), block(&new, "amd_freesync"));
    assert_eq!([&forum["vrr_min_hz"], &forum["vrr_max_hz"]], [30, 144]);
    assert_eq!([&freesync["min_refresh_hz"], &freesync["max_refresh_hz"]], [30, 144]);

    let display_port = built(&["--mode", "cvt-rb:1920x1080@144", "--vrr", "48-144"]);
    let narrowed = edid_of(edit(display_port.bytes(), &["--vrr", "90-144"]));
    assert_eq!(narrowed.summary().vrr_range_hz, Some([90, 144]));
    assert_eq!(edid_of(edit(narrowed.bytes(), &["--remove", "vrr"])).summary().vrr_range_hz, None);
}

#[test]
fn a_full_block_gives_up_a_repeat_or_refuses() {
    let filler = json!({ "type": "vendor", "oui": "12-34-56", "data_hex": "00".repeat(25) });
    let hdmi = json!({ "type": "hdmi", "physical_address": "1.0.0.0" });
    let full = with_blocks(json!([hdmi, filler, filler, filler, filler]));
    edit(&full, &["--add", "hdr"]).refuses(&["does not fit", "block map"]);

    let video = json!({ "type": "video", "formats": [{ "vic": 4 }] });
    let mut described = description(&with_blocks(json!([hdmi, video, filler, filler, filler])));
    let repeat = built(&["--mode", "vic:4"]).description()["base"]["descriptors"][0].clone();
    described["extensions"][0]["descriptors"] = json!([repeat]);
    described["base"]["descriptors"]
        .as_array_mut()
        .unwrap()
        .push(json!({ "type": "text", "text": "A" }));
    let run = edit(described.to_string().as_bytes(), &["--add", "hdr,audio"]);
    assert!(
        run.remarks().contains("1280x720 at 60 Hz is now listed by its code"),
        "{}",
        run.stderr
    );
    assert!(names(&edid_of(run)).contains(&"1280x720 at 60 Hz".into()));
}

#[test]
fn a_block_map_follows_its_blocks() {
    let mapped = with_extensions(sound_edid(), &[&[0xF0, 0x02, 0x99], &[0x02, 3, 4], &[0x99]]);
    let new = edid_of(edit(&mapped, &["--set", "extensions[1]=null"]));
    assert_eq!(new.bytes()[128..131], [0xF0, 0x99, 0]);
}

#[test]
fn a_third_block_of_an_edid_1_3_brings_a_block_map() {
    let tags = |edid: Edid| edid.bytes().chunks(128).map(|block| block[0]).collect::<Vec<_>>();
    for run in [
        run(&["encode", "--to", "hex-line", "--mode", FAST, "--add", "hdmi"]),
        edit(&television(), &["--prefer", FAST]),
    ] {
        assert!(
            run.remarks().contains("needs a block map") && !run.remarks().contains("block-map")
        );
        assert!(
            run.remarks().contains(": extensions[2].data_blocks[3].timings["),
            "{}",
            run.stderr
        );
        let edid = edid_of(run);
        assert_eq!(edid.bytes()[128..132], [0xF0, 0x02, 0x70, 0]);
        assert_eq!(tags(edid), [0, 0xF0, 0x02, 0x70]);
    }
    assert_eq!(tags(edid_of(edit(&television(), &["--mode", FAST]))), [0, 0x02, 0x70]);
}

#[test]
fn an_interlaced_format_is_not_left_the_only_native_one() {
    let formats = json!([{ "vic": 5, "native": true }, { "vic": 4, "native": true }, { "vic": 3 }]);
    let mut described = description(&with_blocks(json!([{ "type": "video", "formats": formats }])));
    described["base"]["descriptors"][0] =
        built(&["--mode", "vic:5"]).description()["base"]["descriptors"][0].clone();
    for (doomed, is_native) in [("vic:3", true), ("vic:4", false)] {
        let new = edid_of(edit(described.to_string().as_bytes(), &["--remove-mode", doomed]));
        let count = &new.description()["extensions"][0]["features"]["native_timings"];
        assert_eq!(*count, u8::from(is_native), "{doomed}");
        assert_eq!(block(&new, "video")["formats"][0]["native"] == true, is_native, "{doomed}");
    }
}

#[test]
fn a_copied_vrr_range_that_is_replaced_leaves_no_trace() {
    let scratch = Scratch::new();
    let from = scratch.file("tv", television());
    let old = built(&["--mode", "vic:16", "--add", "hdmi"]);
    let new = edid_of(edit(old.bytes(), &["--copy", "vrr", "--from", &from, "--vrr", "50-100"]));
    let limits = &new.description()["base"]["descriptors"][1];
    assert_eq!([&limits["min_refresh_hz"], &limits["max_refresh_hz"]], [50, 100]);
}

#[test]
fn an_edit_that_cannot_be_made_writes_nothing() {
    let scratch = Scratch::new();
    let out = scratch.path("out");
    for (flags, phrase) in [
        (["--remove-mode", "1920x1080@75"], "the EDID has 1920x1080 at 60 Hz"),
        (["--remove-mode", "big"], "give 4096x2160"),
        (["--prefer", "800x600"], "no mode matches 800x600"),
        (["--prefer", "3440x1440@100"], "to add a mode, give its timing"),
        (["--prefer", "vic:101"], "only as YCbCr 4:2:0"),
        (["--remove", "dsc"], "has no dsc to remove"),
        (["--add", "vrr"], "audio, hdr, hdmi"),
        (["--vrr", "144-48"], "below the maximum"),
        (["--vrr", "64-120"], "0 to 63"),
    ] {
        edit(&television(), &[&flags[..], &["-o", &out]].concat()).refuses(&[phrase]);
        assert!(!std::fs::exists(&out).unwrap());
    }
    edit(&sound_edid(), &["--vrr", "48-60"]).refuses(&["no block states a range"]);
}

#[test]
fn only_a_new_finding_is_named() {
    let said = edit(&television(), &["--remove-mode", "640x480"]).exits(0).remarks();
    assert!(said.contains("Established timings: removed 640x480@60"), "{said}");
    assert!(
        said.contains("new finding: cta-640x480-missing") && said.matches("finding").count() == 1
    );
}

#[test]
fn a_removed_block_is_named_as_decode_names_it_in_lines_that_fit() {
    let run = edit(&television(), &["--remove", "hdr,audio,hdmi"]).exits(0);
    assert!(run.stderr.lines().all(|line| line.len() <= 80), "{}", run.stderr);
    let said = run.remarks();
    for words in [
        "CTA-861 extension: removed HDR static metadata block (Transfer functions: SDR gamma, PQ",
        "CTA-861 extension: removed Audio block (",
        "Sample rates: 48 kHz; ",
    ] {
        assert!(said.contains(words), "{said}");
    }
    assert!(!said.contains("hdr_static") && !said.contains("vrr_min_hz"), "{said}");
}

#[test]
fn a_listed_mode_is_not_added_again() {
    for mode in ["vic:96", "vic:101", "dmt:0x04"] {
        let run = edit(&television(), &["--mode", mode]);
        assert!(run.remarks().contains("is there already"), "{}", run.stderr);
        assert_eq!(edid_of(run).bytes(), television());
    }
}

#[test]
fn the_port_can_be_ignored_and_the_block_is_named() {
    let scratch = Scratch::new();
    let old = scratch.file("old", television());
    let moved =
        edit(&television(), &["--set", "extensions[0].data_blocks[2].physical_address=3.0.0.0"]);
    let table = run_with(&["diff", &old, "-"], &moved.stdout).exits(1).stdout;
    assert!(
        table.contains("CTA-861 extension, HDMI, Physical address: 2.0.0.0 -> 3.0.0.0"),
        "{table}"
    );
    run_with(&["diff", &old, "-", "--ignore", "port"], &moved.stdout).exits(0);
}

#[test]
fn every_path_that_decode_shows_leads_to_a_field() {
    let shown = run_with(&["decode", "--paths"], television()).exits(0).stdout;
    let fields = Edid::parse(&television()).unwrap().fields();
    let words = shown.split_whitespace();
    let paths: Vec<_> =
        words.filter(|it| it.starts_with("base.") || it.starts_with("extensions[")).collect();
    assert!(paths.iter().all(|path| fields.find(path).is_some()));
    assert!(paths.contains(&"extensions[0].data_blocks[3].vrr_min_hz"));

    let summary = run_with(&["decode", "--summary"], television()).exits(0).stdout;
    assert!(shown.starts_with(&summary) && summary.lines().count() < 24);
}
