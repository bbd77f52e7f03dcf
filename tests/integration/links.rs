//! Why a mode is missing: modes against formats, depths and links.

use serde_json::{Value as Json, json};

use crate::cta::{FLAGS, cta_block, unhex};
use crate::displayid::{block, section};
use crate::support::*;

/// VICs 118, 97, 16 and 1.
const VIDEO: &str = "44 76 61 10 01";
/// 10 and 12 bits, in YCbCr 4:4:4 too, and 300 MHz.
const HDMI: &str = "67 030c00 1000 38 3c";
/// The first two VICs.
const MAP_420: &str = "e2 0f 03";
const INPUT: usize = 0x14;
const HDMI_INPUT: u8 = 0xA2;
const DP_10_BITS: u8 = 0xB5;

/// 600 MHz, 4:2:0 at 10 and 12 bits, and the FRL rate of this code.
fn forum(frl_code: u8) -> String {
    format!("67 d85dc4 01 78 80 {frl_code}3")
}

fn display(input: u8, blocks: &[&str]) -> Vec<u8> {
    let base = patched(sound_edid(), &[(0x0A, &[0]), (INPUT, &[input])]);
    with_extensions(base, &[&cta_block(FLAGS, &unhex(&blocks.concat()))])
}

pub fn television(frl_code: u8) -> Vec<u8> {
    display(HDMI_INPUT, &[VIDEO, HDMI, &forum(frl_code), MAP_420])
}

fn ask(edid: &[u8], options: &str) -> Run {
    let words = ["timing-check", "-", "--json"].into_iter().chain(options.split(' '));
    run_with(&Vec::from_iter(words), edid)
}

#[track_caller]
fn assert_answer(edid: &[u8], options: &str, status: i32, phrases: &[&str]) {
    let answers = ask(edid, options).exits(status).report()["answers"].clone();
    let answer = answers[0].as_str().unwrap();
    assert_eq!(answer.starts_with("No: "), status == 1, "{answer}");
    assert!(phrases.iter().all(|phrase| answer.contains(phrase)), "{phrases:?}: {answer}");
}

#[test]
fn the_answer_names_the_best_format_and_what_a_better_one_takes() {
    let on = |link: &str, phrases| {
        assert_answer(&television(6), &format!("--mode 3840x2160@120 --link {link}"), 0, phrases)
    };
    on("frl:4x12", &["as RGB at 12 bits."]);
    on("frl:4x10", &["as RGB at 10 bits, or as YCbCr 4:2:2 at 12 bits"]);
    on("hdmi:600", &["as YCbCr 4:2:0 at 8 bits; RGB at 8 bits needs frl:4x8"]);
}

#[test]
fn the_answer_tells_the_link_from_the_display() {
    let no = |frl, options: &str, phrases| assert_answer(&television(frl), options, 1, phrases);
    let in_rgb = "--mode vic:118 --pixel-format rgb --link frl:4x12";
    no(6, "--mode vic:118 --link hdmi:340", &["hdmi:340 is too slow", "hdmi:600 would pass"]);
    no(3, in_rgb, &["the display states an FRL limit of frl:4x6", "YCbCr 4:2:0 at 12 bits would"]);
    no(0, in_rgb, &["the display states no FRL and a TMDS limit of 600 MHz"]);
    no(6, "--mode 3840x2160@100 --link frl:4x12", &["does not list 3840x2160@100"]);
    no(6, "--mode vic:117 --link hdmi:600", &["does not list it"]);
    assert_answer(&television(6), "--mode vic:4 --link hdmi:600", 0, &["set by hand"]);
}

#[test]
fn a_mode_that_is_listed_only_in_420_is_sent_in_nothing_else() {
    let edid = display(HDMI_INPUT, &["41 10", HDMI, "e2 0e 60"]);
    assert_answer(&edid, "--mode 3840x2160@50 --link hdmi:600", 0, &["the only format"]);
    assert!(ask(&edid, "--mode vic:96").exits(0).rules().is_empty());
    assert_answer(&edid, "--mode vic:96 --pixel-format ycbcr422", 1, &["only in YCbCr 4:2:0"]);
    assert_answer(&edid, "--mode vic:16 --pixel-format ycbcr420", 1, &["does not list 1920x1080"]);
}

#[test]
fn carried_has_the_deepest_colour_of_each_format() {
    let carried = |edid: &[u8], link: &str| -> Vec<Json> {
        let report = ask(edid, &format!("--link {link}")).exits(0).report();
        let depths = |mode: &Json| {
            json!(
                ["rgb", "ycbcr444", "ycbcr422", "ycbcr420"]
                    .map(|it| &mode["max_bits_per_color"][it])
            )
        };
        report["carried"].as_array().unwrap().iter().map(depths).collect()
    };
    let (full, vga) = (json!([12, 12, 12, null]), json!([8, 8, 8, null]));
    assert_eq!(
        carried(&television(6), "hdmi:600"),
        [json!([null, null, null, 8]), json!([8, 8, 12, 12]), full.clone(), full, vga]
    );
    let monitor = display(DP_10_BITS, &["41 61"]);
    assert_eq!(carried(&monitor, "dp:4x5.4")[0], json!([8, 8, 10, null]));
    // With no HDMI block a source sends DVI.
    assert_eq!(
        carried(&display(HDMI_INPUT, &["41 10"]), "hdmi:340")[0],
        json!([8, null, null, null])
    );
}

#[test]
fn the_table_joins_rates_that_fare_alike_and_leaves_out_rows_with_no_limit() {
    let edid = display(HDMI_INPUT, &["43 61 60 10", HDMI]);
    let table = run_with(&["timing-check", "-", "--link", "hdmi:165"], edid).exits(0).stdout;
    let words = Vec::from_iter(table.split_whitespace()).join(" ");
    assert!(
        words.contains("3840x2160 60, 50 594.0 no no no - - 1920x1080 60 148.5 8 8 12 - -"),
        "{table}"
    );
    assert!(!table.contains("h_front"), "{table}");
}

#[test]
fn dsc_on_hdmi_keeps_to_what_the_forum_block_states() {
    // 10 bits at most, on 3 lanes of 6 Gbit/s, with this many slices.
    let with_slices = |code: u8| {
        display(HDMI_INPUT, &[VIDEO, HDMI, &format!("6d d85dc4 01 78 80 30 000000 81 2{code} 0f")])
    };
    let options = "--mode vic:118 --link frl:4x12";
    assert_answer(
        &with_slices(3),
        options,
        1,
        &["RGB at 10 bits with DSC (if the source has DSC)"],
    );
    let options = format!("{options} --dsc");
    assert_answer(&with_slices(3), &options, 0, &["frl:3x6 carries", "RGB at 10 bits with DSC"]);
    assert_answer(&with_slices(1), &options, 1, &["decodes DSC at no more than"]);
    assert_answer(&television(6), &options, 1, &["offers no DSC"]);
    assert_answer(
        &with_slices(3),
        "--mode vic:97 --link hdmi:600 --dsc",
        1,
        &["carries no RGB with"],
    );
}

#[test]
fn dsc_on_displayport_is_named_as_assumed() {
    let run = ask(&display(DP_10_BITS, &[VIDEO]), "--mode vic:118 --link dp:2x8.1 --dsc").exits(0);
    assert!(run.report()["not_judged"].to_string().contains("DSC, which is assumed"));
    assert_eq!(run.report()["links"][0]["bits_per_pixel"], 8);
}

#[test]
fn behind_an_adapter_the_hdmi_input_keeps_its_limits() {
    let options = "--mode vic:97 --link dp:4x8.1";
    assert_answer(&television(0), options, 0, &["as RGB at 8 bits"]);
    assert_answer(&television(6), options, 0, &["as RGB at 12 bits"]);
    assert!(ask(&television(0), options).report()["not_judged"].to_string().contains("adapter"));
}

#[test]
fn a_source_with_a_lower_tmds_limit_gets_a_shallower_colour() {
    let report =
        ask(&television(0), "--mode vic:16 --link hdmi:600 --source pi3-hdmi").exits(0).report();
    assert_eq!(report["links"][0]["bits_per_color"], 8);
}

#[test]
fn a_displayid_timing_may_be_flagged_for_420() {
    let with_flags = |flags: &str| {
        let timing = block(0x22, 2, &format!("012308{flags}ff0e9f002f801f00 6f083d0002000400"));
        let base = patched(sound_edid(), &[(0x0A, &[0]), (INPUT, &[DP_10_BITS])]);
        with_extensions(base, &[&section(0x20, 2, &timing)])
    };
    let options = "--mode 3840x2160@60 --link dp:2x5.4";
    assert_answer(&with_flags("84"), options, 0, &["YCbCr 4:2:0 at 10 bits"]);
    assert_answer(&with_flags("04"), options, 1, &["dp:2x5.4 is too slow"]);
}

#[test]
fn a_verdict_within_an_open_margin_says_so() {
    let at = |mhz: u32| {
        let mode = format!("{mhz} 2560 2608 2640 2720 1440 1443 1448 1481");
        run(&["timing-check", "--json", "--link", "dp:4x2.7", "--mode", &mode]).exits(0).rules()
    };
    assert_eq!(at(355), ["link-marginal"]);
    assert!(at(340).is_empty());
}

#[test]
fn a_link_must_be_of_the_kind_that_the_edid_states() {
    let (panel, television) = (display(DP_10_BITS, &[]), television(0));
    for (edid, link) in [
        (&panel, "dsi:4"),
        (&panel, "hdmi:340"),
        (&television, "lvds:1"),
        (&television, "edp:2x2.7"),
    ] {
        assert_eq!(
            ask(edid, &format!("--link {link}")).exits(1).rules(),
            ["link-mismatch"],
            "{link}"
        );
    }
    ask(&panel, "--link dsi:4 --source sn65dsi86 --bits-per-color 8").exits(0);
    // An undefined interface says nothing.
    ask(&display(0x90, &[]), "--link lvds:1").exits(0);
}

#[test]
fn a_size_and_rate_takes_an_edid() {
    run(&["timing-check", "examples/panel.toml", "--mode", "1920x1080@60"]).refuses(&["no EDID"]);
}
