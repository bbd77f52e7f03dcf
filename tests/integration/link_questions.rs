//! Questions about a mode as people put them, and of dumps that cannot answer them.

use serde_json::json;

use crate::links::television;
use crate::support::*;

fn ask(input: impl AsRef<[u8]>, options: &str) -> Run {
    let words = ["timing-check", "-", "--json"].into_iter().chain(options.split(' '));
    run_with(&Vec::from_iter(words), input)
}

fn answer(run: &Run) -> String {
    run.report()["answers"][0].as_str().unwrap().into()
}

fn with_unread(bytes: &[u8], offset: usize) -> String {
    let digits = |(at, byte)| if at == offset { "??".into() } else { format!("{byte:02x}") };
    let hex = String::from_iter(bytes.iter().enumerate().map(digits));
    format!("name = 'P'\nedid_hex = '{hex}'\n")
}

#[test]
fn no_verdict_rests_on_what_was_not_read() {
    let whole = television(6);
    // Cut after a block, cut within one, and without the byte of VIC 118.
    for input in [&whole[..128], &whole[..133], with_unread(&whole, 0x85).as_bytes()] {
        for options in ["3840x2160@120 --link frl:4x12", "vic:118 --link hdmi:600", "3840x2160@120"]
        {
            let run = ask(input, &format!("--mode {options}")).exits(1);
            let is_damage = |rule: &String| rule == "block-missing" || rule == "byte-unread";
            assert!(run.rules().iter().all(is_damage), "{:?}", run.rules());
            assert!(answer(&run).starts_with("Not known: part of the EDID was not read"));
            assert_eq!(run.report()["carried"], json!([]));
        }
    }
}

#[test]
fn a_timing_with_an_unread_byte_is_not_measured() {
    let checks = |offset| {
        ask(with_unread(&sound_edid(), offset), "--link edp:1x2.7").exits(1).report()["checks"]
            .clone()
    };
    let (clock, serial) = (0x37, 0x0C);
    assert_eq!(checks(clock), json!([]));
    assert_eq!(entry(&checks(serial), "parameter", "link")["verdict"], "pass");
}

#[test]
fn a_wrong_checksum_is_named_in_place_of_the_answer() {
    let mut edid = television(6);
    edid[0xFF] ^= 4;
    let run = ask(edid, "--mode 3840x2160@60 --link hdmi:600").exits(1);
    assert!(answer(&run).starts_with("Not known: the dump is damaged (checksum-wrong)"));
}

#[test]
fn a_vic_answers_for_both_of_its_rates() {
    let of = |mode: &str| ask(television(6), &format!("--mode {mode} --link frl:4x10"));
    for mode in ["3840x2160@119.88", "3840x2160@59.94", "1920x1080@59.940", "640x480@60.00"] {
        assert!(answer(&of(mode).exits(0)).starts_with("Yes"), "{mode}");
    }
    assert!(answer(&of("3840x2160@119.88")).contains("119.88 Hz"));
    // The second is 1000/1001 of a detailed timing, which has only its own clock.
    for mode in ["3840x2160@119.50", "1366x768@59.999"] {
        assert!(of(mode).exits(1).rules().contains(&"mode-not-listed".into()), "{mode}");
    }
}

#[test]
fn a_version_or_a_bit_rate_is_no_tmds_clock() {
    let on =
        |figure| run(&["timing-check", "--mode", "vic:1", "--link", &format!("hdmi:{figure}")]);
    for figure in ["2.1", "1.4b", "2", "10.2", "18", "40", "48"] {
        on(figure).refuses(&["hdmi:340", "hdmi:600", "frl:4x12"]);
    }
    for figure in ["27", "74.25", "80", "165", "297", "600", "1200"] {
        on(figure).exits(0);
    }
}

#[test]
fn the_picture_size_outlasts_the_first_timing() {
    // The first timing has 256x144 mm: against rounded-up centimetres, wrong ones, and none.
    for screen_cm in [[27, 16], [52, 29], [0, 0]] {
        let edid = patched(television(6), &[(0x15, &screen_cm)]);
        for edit in [["--remove-mode", "1366x768"], ["--prefer", "vic:16"]] {
            let scratch = Scratch::new();
            let output = scratch.path("new.bin");
            run_with(&["encode", "-", edit[0], edit[1], "-o", &output], &edid).exits(0);
            let first = &description(&std::fs::read(output).unwrap())["base"]["descriptors"][0];
            assert_ne!(first["h_active"], 1366);
            assert_eq!([&first["width_mm"], &first["height_mm"]], [256, 144], "{edit:?}");
        }
    }
}

#[test]
fn a_log_of_verdicts_alone_is_explained() {
    let log = "[drm] Not using 1920x1080i mode: NO_INTERLACE\n\
        [drm] Not using 2560x1440 mode 15\n[drm] Not using 2560x1600 mode 15\n";
    let remarks = run_with(&["mode", "-", "--all"], log).exits(2).remarks();
    for phrase in ["1920x1080i for NO_INTERLACE", "2560x1440, 2560x1600 for CLOCK_HIGH: the pixel"]
    {
        assert!(remarks.contains(phrase), "{remarks}");
    }
}
