//! Each edit on a seeded sample of real EDIDs, with edid-decode as the judge.

use std::collections::BTreeSet;
use std::process::Command;

use panelscope::edid::{Edid, Edit, EditError, Feature};

use crate::support::*;

const SEED: u64 = 14;
/// `PANELSCOPE_SAMPLE` asks for another number.
const SAMPLE: usize = 60;

type Lines = BTreeSet<String>;
/// Takes the reports from before and after an edit.
type Judge = dyn Fn(&Report, &Report) -> bool;

/// What edid-decode says, sorted into what the edits are judged by.
#[derive(Default)]
struct Report {
    /// Each as "1920x1080@60".
    modes: Lines,
    only_420: Lines,
    /// The lines of the 4:2:0 map and of the 3D formats, each after its mode.
    references: Lines,
    /// The first mode that each standard prefers.
    preferred: Vec<String>,
    /// All else about the display, each line after its data block.
    facts: Lines,
    /// Without their numbers.
    failures: Lines,
}

/// From "VIC  16:  1920x1080   60.000000 Hz  16:9 ...".
fn mode_in(line: &str) -> Option<String> {
    let words: Vec<_> = line.split_whitespace().collect();
    let [size, hz, _] =
        words.windows(3).find(|it| it[2] == "Hz" && it[0].starts_with(char::is_numeric))?
    else {
        return None;
    };
    Some(format!("{size}@{}", hz.parse::<f64>().ok()?.round()))
}

impl Report {
    fn of(edid: &Edid) -> Self {
        let scratch = Scratch::new();
        let file = scratch.file("edid", edid.bytes());
        let output = Command::new("edid-decode").args(["-s", "-c", "-p", &file]).output().unwrap();
        let text = String::from_utf8_lossy(&output.stdout);
        let mut report = Self::default();
        let (mut part, mut block, mut is_3d) = ("", "", false);
        for line in text.lines().filter(|line| !line.is_empty()) {
            let (indent, fact) = (line.len() - line.trim_start().len(), line.trim());
            match indent {
                0 if part == "Failures:" || part == "Warnings:" && line != "Failures:" => {}
                0 => part = line,
                2 => (block, is_3d) = (fact, false),
                _ => is_3d |= fact.contains("3D") && !fact.contains("DTD"),
            }
            match mode_in(fact) {
                _ if part == "Failures:" && indent == 2 => {
                    let kind = fact.rsplit(": ").next().unwrap();
                    report.failures.insert(kind.replace(char::is_numeric, ""));
                }
                Some(mode) if part.starts_with("Preferred") => {
                    report.preferred.push(mode);
                    part = "";
                }
                _ if !part.starts_with("Block") || indent == 0 || block.contains("Preference") => {}
                Some(mode)
                    if block.contains("Capability Map") || is_3d && !fact.contains("HDMI VIC") =>
                {
                    report
                        .references
                        .insert(format!("{mode} {block} {}", fact.replace("(native)", "").trim()));
                }
                Some(mode) if block.contains("4:2:0 Video") => drop(report.only_420.insert(mode)),
                Some(mode) => drop(report.modes.insert(mode)),
                None if LAYOUT.iter().any(|word| block.contains(word) || fact.contains(word)) => {}
                None => drop(report.facts.insert(format!("{block} {fact}"))),
            }
        }
        report
    }
}

/// Lines that tell how modes are listed, or that follow from the modes.
const LAYOUT: &[&str] = &[
    "Hfront",
    "Vfront",
    "Timing",
    "timing",
    "Video Data Block",
    "VIC",
    "Dummy",
    "Empty Desc",
    "Native detailed",
    "Extension blocks",
    "Extension Count",
    "Checksum",
    "Monitor ranges",
    "Capability Map",
    "3D",
    "Length:",
    "Filler",
    "Extension Block",
    "SPWG Module",
];

/// An edit, and what it must do.
struct Trial {
    name: String,
    edit: Edit,
    /// Only lines with one of these may come or go.
    subject: &'static [&'static str],
    is_met: Box<Judge>,
}

fn trial(
    name: impl ToString,
    subject: &'static [&'static str],
    fill: impl FnOnce(&mut Edit),
    is_met: impl Fn(&Report, &Report) -> bool + 'static,
) -> Trial {
    let mut edit = Edit::default();
    fill(&mut edit);
    Trial { name: name.to_string(), edit, subject, is_met: Box::new(is_met) }
}

fn says(report: &Report, words: &[&str]) -> bool {
    report.facts.iter().any(|fact| words.iter().any(|word| fact.contains(word)))
}

fn keeps_modes(old: &Report, new: &Report) -> bool {
    let vga = Lines::from(["640x480@60".into()]);
    (&old.modes | &vga) == (&new.modes | &vga) && old.modes.is_subset(&new.modes)
}

fn keeps_all(old: &Report, new: &Report) -> bool {
    keeps_modes(old, new) && old.only_420 == new.only_420 && old.references == new.references
}

/// What a CTA-861 block and an HDMI block bring with them, and what EDID 1.3 words differently.
macro_rules! with_new_blocks {
    ($($word:literal),*) => {
        &[
            $($word,)* "Revision", "Underscans", "Video Capability", "(HDMI", "Basic Display",
            "Model year", "Made in", "Range Limits",
        ]
    };
}

fn removals() -> Vec<Trial> {
    let traces: [(Feature, &[&str], &[&str]); 7] = [
        (
            Feature::Audio,
            &["udio", "Speaker", "Supports_AI", "ACP"],
            &["Audio Data", "Basic audio", "Speaker"],
        ),
        (
            Feature::Hdr,
            &["HDR", "Dolby", "(AMD)", "2084", "Interface Features"],
            &["HDR Static", "HDR10+", "Video Data Block (Dolby"],
        ),
        (
            Feature::Ycbcr,
            &["YC", "Y444", "4:2:0", "color format", "Colorimetry"],
            &["Supports YCbCr", "YCrCb", "Y444", "4:2:0 Pixel", "YCC"],
        ),
        (Feature::Ycbcr420, &["4:2:0"], &["4:2:0 Pixel"]),
        (
            Feature::Vrr,
            &["VRR", "vrr", "Mdelta", "(AMD)", "NVIDIA", "ontinuous", "Adaptive", "Dynamic Video"],
            &["VRRm", "(AMD)", "Adaptive"],
        ),
        (Feature::Dsc, &["(HDMI Forum", "DSC"], &["VESA DSC"]),
        (Feature::Hdmi, &["HDMI", "igital"], &["(HDMI"]),
    ];
    let removal = |(feature, subject, traces): (Feature, _, &'static [&str])| {
        let is_met = move |old: &Report, new: &Report| {
            !says(new, traces)
                && match feature {
                    Feature::Ycbcr | Feature::Ycbcr420 => {
                        let maps = new.references.iter().filter(|it| it.contains("Map"));
                        keeps_modes(old, new) && new.only_420.len() + maps.count() == 0
                    }
                    Feature::Hdmi => keeps_modes(old, new),
                    _ => keeps_all(old, new),
                }
        };
        trial(format!("--remove {feature}"), subject, |edit| edit.remove.push(feature), is_met)
    };
    traces.map(removal).into()
}

fn trials(report: &Report, draw: &mut impl FnMut(usize) -> usize, donor: &Edid) -> Vec<Trial> {
    let mut trials = removals();
    let modes: Vec<_> = report.modes.iter().collect();
    let mut any_mode = || modes.get(draw(modes.len().max(1))).map(|mode| mode.to_string());
    // CTA-861 requires 640x480, so its absence is rightly a new failure.
    let doomed = [any_mode(), report.preferred.last().cloned()].into_iter().flatten();
    for mode in doomed.filter(|mode| mode != "640x480@60") {
        let (choice, name) = (mode.parse().unwrap(), format!("--remove-mode {mode}"));
        let is_met = move |old: &Report, new: &Report| {
            let is_other = |line: &&String| line.split(' ').next() != Some(&mode);
            let is_rest = |old: &Lines, new: &Lines| old.iter().filter(is_other).eq(new);
            is_rest(&old.modes, &new.modes)
                && is_rest(&old.only_420, &new.only_420)
                && is_rest(&old.references, &new.references)
        };
        trials.push(trial(name, &[], |edit| edit.remove_modes.push(choice), is_met));
    }
    if let Some(mode) = any_mode() {
        let (choice, name) = (mode.parse().ok(), format!("--prefer {mode}"));
        let is_met = move |old: &Report, new: &Report| {
            // A VIC that moves past the sixteenth place is beyond what 3D formats can name.
            let is_map = |line: &&String| line.contains("Map");
            keeps_modes(old, new)
                && old.references.iter().filter(is_map).eq(new.references.iter().filter(is_map))
                && new.references.is_subset(&old.references)
                && new.preferred.last() == Some(&mode)
        };
        let displayid =
            &["Version", "Display Product", "Product Ident", "Display Param", "Display Interface"];
        trials.push(trial(name, displayid, |edit| edit.prefer = choice, is_met));
    }
    let adds: [(_, &[&str], &[&str]); 3] = [
        (Feature::Audio, with_new_blocks!("udio", "Speaker"), &["Linear PCM"]),
        (Feature::Hdr, with_new_blocks!("HDR", "Colorimetry"), &["ST2084"]),
        (Feature::Hdmi, with_new_blocks!(), &["(HDMI)"]),
    ];
    for (feature, subject, signs) in adds {
        let is_met = move |old: &Report, new: &Report| says(new, signs) && keeps_all(old, new);
        trials.push(trial(
            format!("--add {feature}"),
            subject,
            |edit| edit.add.push(feature),
            is_met,
        ));
    }
    trials.push(trial(
        "--copy audio",
        with_new_blocks!("udio", "Speaker", "ACP"),
        |edit| edit.copy.push((Feature::Audio, donor.clone())),
        |old, new| {
            says(new, &["Max channels: 6"])
                && !says(new, &["Max channels: 8"])
                && keeps_all(old, new)
        },
    ));
    trials.push(trial(
        "--vrr 20-250",
        &["VRRm", "Refresh", "(AMD)", "NVIDIA", "Adaptive", "Dynamic Video"],
        |edit| edit.vrr_hz = Some((20, 250)),
        |old, new| {
            let mut limits = new.facts.iter().filter(|it| {
                it.contains("VRRmin:") || it.contains("VRRmax:") || it.contains("imum Refresh")
            });
            limits.all(|it| it.ends_with(" 20 Hz") || it.ends_with(" 250 Hz"))
                && keeps_all(old, new)
        },
    ));
    trials
}

/// What is wrong with the result of a trial.
fn fault(trial: &Trial, old: &Report, new: &Report) -> Option<String> {
    let is_beside = |fact: &&String| !trial.subject.iter().any(|word| fact.contains(word));
    if !(trial.is_met)(old, new) {
        return Some(format!(
            "not met: {:?}",
            [&old.modes ^ &new.modes, &old.references ^ &new.references]
        ));
    }
    let stray = old.facts.symmetric_difference(&new.facts).find(is_beside);
    // HDMI is added to an EDID 1.4 that 1.3 cannot express, and `encode` says so.
    let is_old_version = |it: &str| it.contains("HDMI Specification requires");
    // HDR is lifted out of DisplayID with nothing else that CTA-861 asks for, and `encode` says so.
    let is_lift = trial.name == "--add hdr" && says(old, &["ST2084", "ST 2084"]);
    let is_left_out = |it: &str| is_lift && (it.contains("Missing VCDB") || it.contains("(VIC )"));
    let failure =
        new.failures.difference(&old.failures).find(|it| !is_old_version(it) && !is_left_out(it));
    stray.map(|it| format!("changed: {it}")).or(failure.map(|it| format!("new failure: {it}")))
}

#[test]
#[ignore = "needs the reference data and edid-decode"]
fn each_edit_does_what_it_says_and_nothing_else() {
    let table = Command::new("gzip").args(["-dc", &reference("corpus/dumps.tsv.gz")]).output();
    let table = String::from_utf8(table.unwrap().stdout).unwrap();
    let rows: Vec<_> = table.lines().skip(1).collect();
    let mut state = SEED;
    let mut draw = |count: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % count
    };
    let donor = Edid::parse(&super::receiver()).unwrap();
    let sample = std::env::var("PANELSCOPE_SAMPLE").map_or(SAMPLE, |it| it.parse().unwrap());
    let (mut made, mut refused, mut faults) = (0, 0, Vec::new());
    for number in 0..sample {
        // Most real EDIDs have one block, and most of what can go wrong is in the others.
        let min_bytes = [128, 256, 256, 384][number % 4];
        let (id, edid) = loop {
            let [id, _, length, dump] = rows[draw(rows.len())].split('\t').collect::<Vec<_>>()[..]
            else {
                panic!("a row has four columns")
            };
            let length: usize = length.parse().unwrap();
            let bytes = hex::decode(&dump[..2 * length]).unwrap();
            // No edit is meant to work on damage, or to hide it.
            let is_sound = || run_with(&["verify-checksum"], &bytes).status == 0;
            if length >= min_bytes && is_sound() {
                break (id, Edid::parse(&bytes).unwrap());
            }
        };
        let old = Report::of(&edid);
        for trial in trials(&old, &mut draw, &donor) {
            match trial.edit.apply(&edid) {
                Ok(edited) => {
                    made += 1;
                    let fault = fault(&trial, &old, &Report::of(&edited.edid));
                    faults.extend(fault.map(|fault| format!("{id} {}: {fault}", trial.name)));
                }
                Err(
                    EditError::NoSuchFeature { .. }
                    | EditError::Vrr { .. }
                    | EditError::LastMode { .. }
                    | EditError::Feature { .. },
                ) => {}
                Err(error) => {
                    refused += 1;
                    println!("{id} {}: refused: {error}", trial.name);
                }
            }
        }
    }
    println!("{made} edits made, {refused} refused, {} at fault", faults.len());
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(made > 5 * sample && refused * 20 < made);
}
