//! Seldom-seen blocks, against edid-decode's reports on them.

use std::fs;

use super::*;

const FILES: [&str; 5] = ["cta-annex-a", "cta-eeodb", "cta-timings", "cta-vesa", "cta-vfpdb"];

/// The size and the clock of a line such as `VIC 16: 1920x1080 60 Hz 16:9 67.5 kHz 148.5 MHz`.
fn reported_mode(line: &str) -> Option<(String, u32)> {
    let words: Vec<_> = line.split_once(": ")?.1.split_whitespace().collect();
    let [size, _, "Hz", _, _, "kHz", mhz, "MHz", ..] = words[..] else { return None };
    Some((size.trim_end_matches('i').into(), (mhz.parse::<f64>().ok()? * 1000.0).round() as u32))
}

#[test]
#[ignore = "needs the reference data"]
fn rare_blocks_are_typed_and_offer_the_reported_modes() {
    for name in FILES {
        let bytes = fs::read(reference(&format!("rare-blocks/{name}.bin"))).unwrap();
        let report = fs::read_to_string(reference(&format!("rare-blocks/{name}.txt"))).unwrap();
        both_ways(&bytes);
        for extension in description(&bytes)["extensions"].as_array().unwrap() {
            assert!(!extension["data_blocks"].to_string().contains("_hex"), "{name}: {extension}");
        }

        let modes = Edid::parse(&bytes).unwrap().modes().into_iter().map(|listed| listed.mode);
        let mut ours: Vec<_> = modes
            .map(|it| (format!("{}x{}", it.h.active, it.v.active), it.pixel_clock_khz))
            .collect();
        let mut theirs: Vec<_> = report.lines().filter_map(reported_mode).collect();
        for modes in [&mut ours, &mut theirs] {
            modes.sort();
            modes.dedup();
        }
        assert_eq!(ours, theirs, "{name}");
    }
}
