//! What a baseline accepts, the policy of `timing-check`, and `--quiet`.

use std::fs;

use crate::support::*;

fn with_flips(offsets: &[usize]) -> Vec<u8> {
    let mut bytes = sound_edid();
    offsets.iter().for_each(|offset| bytes[*offset] ^= 1);
    bytes
}

#[test]
fn a_baseline_accepts_only_the_damage_that_it_saw_unless_it_names_none() {
    let scratch = Scratch::new();
    let known = scratch.path("known");
    let check = |flips| run_with(&["check", "--baseline", &known], with_flips(flips));
    run_with(&["check", "--write-baseline", &known], with_flips(&[0x0C])).exits(0);
    assert_eq!([&[0x0C][..], &[0x0D], &[0x0C, 0x0E]].map(|flips| check(flips).status), [0, 1, 1]);

    let written = fs::read_to_string(&known).unwrap();
    scratch.file("known", written.replace("edid_crc32", "reason"));
    check(&[0x0D]).exits(0);
    scratch.file("known", written.replace("edid_crc32", "edid_crc23"));
    check(&[0x0D]).refuses(&["did you mean \"edid_crc32\""]);
}

#[test]
fn a_baseline_of_timings_accepts_no_other_breach_of_the_same_rule() {
    let scratch = Scratch::new();
    let known = scratch.path("known");
    let check = |power, option| {
        run(&[
            "timing-check",
            "--panel",
            "B116XTN02.3-3A",
            "--json",
            "--power",
            power,
            option,
            &known,
        ])
    };
    check("T12=100ms", "--write-baseline").exits(0);
    assert_eq!(check("T12=100ms", "--baseline").exits(0).report()["accepted"], 1);
    check("T12=50ms", "--baseline").exits(1);
    check("T12=100ms,T1=100ms", "--baseline").exits(1);
}

#[test]
fn timing_check_allows_and_denies_rules() {
    let check = |more: &[&str]| run(&[&["timing-check"], more].concat()).status;
    assert_eq!(check(&["panel:B116XTN02.3-296KC"]), 1);
    assert_eq!(check(&["panel:B116XTN02.3-296KC", "--allow", "porch-negative"]), 0);
    let other =
        ["panel:B156XTK01.0", "--panel", "B116XTN02.3-3A", "--allow", "timing-outside-limits"];
    assert_eq!(check(&other), 0);
    assert_eq!(check(&[&other[..], &["--deny", "datasheet-identity"]].concat()), 1);
}

#[test]
fn quiet_prints_what_failed_and_the_count() {
    for command in ["check", "timing-check"] {
        let printed = run(&[command, "examples/dumps", "--quiet"]).exits(1).stdout;
        assert_eq!(printed.matches("examples/dumps/").count(), 1, "{printed}");
        assert!(printed.ends_with("1 failed, 0 unreadable\n"), "{printed}");
        let alone = run(&[command, "panel:B156XTK01.0", "--quiet"]).exits(0).stdout;
        assert!(alone.starts_with("1 input: ") && alone.lines().count() == 1, "{alone}");
    }
}
