//! The manual tells the truth: its commands are run, and their output is compared.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use walkdir::WalkDir;

use crate::support::*;

/// In expected output, a line that stands for any number of lines.
const ANY_LINES: &str = "...";

/// A shell in a scratch folder that holds `examples/`, with the binary on its path.
struct Shell(Scratch);

impl Shell {
    fn new() -> Self {
        let scratch = Scratch::new();
        for entry in WalkDir::new("examples").into_iter().map(Result::unwrap) {
            let copy = scratch.path(entry.path().to_str().unwrap());
            if entry.file_type().is_dir() {
                fs::create_dir(copy).unwrap();
            } else {
                fs::copy(entry.path(), copy).unwrap();
            }
        }
        Self(scratch)
    }

    /// The exit status, and standard output and error together.
    fn run(&self, script: &str) -> (i32, String) {
        let binaries = Path::new(env!("CARGO_BIN_EXE_panelscope")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
        let output = Command::new("sh")
            .args(["-c", &format!("exec 2>&1\n{script}")])
            .current_dir(self.0.path(""))
            .envs([("PATH", &*path), ("COLUMNS", "80")])
            .output()
            .unwrap();
        (output.status.code().unwrap(), String::from_utf8_lossy(&output.stdout).into_owned())
    }
}

fn docs() -> Vec<PathBuf> {
    let files = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let paths = docs().into_iter().chain(["README.md".into()]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
}

/// Each `$ ` command of the page's console blocks, with the lines shown after it.
pub fn transcript(page: &str) -> Vec<(String, Vec<&str>)> {
    let blocks = page.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let mut steps: Vec<(String, Vec<&str>)> = Vec::new();
    for line in blocks.flat_map(str::lines) {
        match (line.strip_prefix("$ "), steps.last_mut()) {
            (Some(command), _) => steps.push((command.into(), Vec::new())),
            (None, Some((command, _))) if command.ends_with('\\') => {
                *command += &format!("\n{line}")
            }
            (None, Some((_, shown))) => shown.push(line),
            (None, None) => panic!("a console block starts with output: {line}"),
        }
    }
    steps
}

pub fn agrees(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([wildcard, rest @ ..], _) if wildcard.trim() == ANY_LINES => {
            (0..=printed.len()).any(|skipped| agrees(rest, &printed[skipped..]))
        }
        ([line, rest @ ..], [actual, others @ ..]) => {
            line.trim_end() == actual.trim_end() && agrees(rest, others)
        }
        _ => shown.iter().chain(printed).all(|line| line.is_empty()),
    }
}

#[test]
fn the_comparison_can_fail() {
    assert!(agrees(&["a", "...", "d"], &["a", "b", "c", "d"]));
    assert!(!agrees(&["a", "...", "c"], &["a", "b", "c", "d"]));
    assert!(!agrees(&["a"], &[]));
}

#[test]
fn commands_print_what_the_manual_shows() {
    let (mut compared, mut stale) = (0, String::new());
    for (path, page) in pages() {
        let (shell, mut status) = (Shell::new(), 0);
        for (command, shown) in transcript(&page) {
            // The subshell hands on the last status, for `echo $?`.
            let (next_status, printed) = shell.run(&format!("(exit {status})\n{command}"));
            if !agrees(&shown, &printed.lines().collect::<Vec<_>>()) {
                stale += &format!("\n{}:\n$ {command}\n{printed}", path.display());
            }
            (status, compared) = (next_status, compared + 1);
        }
    }
    assert!(compared > 0);
    assert!(stale.is_empty(), "these now print:{stale}");
}

/// The lines under a heading of a help text.
fn section<'a>(help: &'a str, heading: &str) -> impl Iterator<Item = &'a str> + use<'a> {
    let (_, rest) = help.split_once(&format!("\n{heading}:\n")).unwrap_or_default();
    rest.lines().take_while(|line| line.starts_with("  "))
}

fn check_examples(words: &[&str]) {
    let help = command().env("COLUMNS", "80").args(words).arg("--help").output().unwrap().stdout;
    let help = String::from_utf8(help).unwrap();
    let examples = section(&help, "Examples").collect::<Vec<_>>().join("\n").replace("\\\n", "");
    assert!(!examples.is_empty(), "{words:?} has no example");
    let shell = Shell::new();
    // Those that take root would touch this machine's buses. i2c/vm.rs runs their like.
    for example in examples.lines().filter(|line| !line.trim_start().starts_with("sudo ")) {
        let (status, printed) = shell.run(example);
        assert!(status <= 1, "{example}\n{printed}");
    }
    let entries = section(&help, "Commands").filter(|line| !line.starts_with("   "));
    for name in entries.filter_map(|line| line.split_whitespace().next()) {
        if name != "help" {
            check_examples(&[words, &[name]].concat());
        }
    }
}

#[test]
fn every_help_has_examples_that_work() {
    check_examples(&[]);
}

#[test]
fn links_lead_somewhere() {
    for (path, page) in pages() {
        let targets = page.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.contains("://")) {
            assert!(path.with_file_name(target).exists(), "{}: {target}", path.display());
        }
    }
}

#[test]
fn the_readme_lists_every_page() {
    let readme = fs::read_to_string("README.md").unwrap();
    for page in docs() {
        assert!(readme.contains(&format!("({})", page.display())), "{}", page.display());
    }
}

#[test]
fn the_inspection_script_passes_other_serials_and_dates_and_fails_the_rest() {
    let shell = Shell::new();
    shell.0.file("golden.bin", sound_edid());
    shell.0.file("lot/unit 1.bin", patched(sound_edid(), &[(0x0C, &[7]), (0x10, &[9, 30])]));
    let inspect = || shell.run("examples/incoming-inspection.sh golden.bin lot");
    assert_eq!(inspect().0, 0);

    shell.0.file("lot/unit 2.bin", patched(sound_edid(), &[(0x17, &[100])]));
    shell.0.file("lot/tray 2/unit 3.bin", [&sound_edid()[..127], &[0]].concat());
    let (status, printed) = inspect();
    assert_eq!(status, 1);
    for line in ["2 of 3 units failed", "lot/unit 2", "lot/tray 2/unit 3", "base.gamma"] {
        assert!(printed.contains(line), "{printed}");
    }
    assert_eq!(shell.run("mkdir none; examples/incoming-inspection.sh golden.bin none").0, 2);
}

#[test]
fn the_ci_script_fails_a_timing_that_cannot_be_driven() {
    let check = |panel: &str| {
        Shell::new().run(&format!("examples/check-in-ci.sh examples/dumps/{panel}.hex {panel}")).0
    };
    assert_eq!(["B156XTK01.0", "B116XTN02.3-296KC"].map(check), [0, 1]);
    let wrong_panel = "examples/check-in-ci.sh examples/dumps/B133XW01-V7.hex B156XTK01.0";
    assert_eq!(Shell::new().run(wrong_panel).0, 1);
}

/// Runs the `sh` blocks of ci.md one after another, in a repository with one EDID.
#[test]
#[ignore = "needs git"]
fn git_shows_fields_and_a_pull_request_fails_until_its_change_is_agreed() {
    let page = fs::read_to_string("docs/ci.md").unwrap();
    let blocks = page.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let [textconv, gate, sign_off] = blocks.collect::<Vec<_>>()[..] else { panic!("three blocks") };
    let shell = Shell::new();
    let commit = "git add -A && git -c user.name=t -c user.email=t@example.org commit -qm change";
    shell.0.file("edid/panel.bin", sound_edid());
    assert_eq!(
        shell.run(&format!("git init -qb main && {textconv}{commit} && git checkout -qb new")).0,
        0
    );
    assert_eq!(shell.run(gate).0, 0);

    shell.0.file("edid/panel.bin", patched(sound_edid(), &[(0x17, &[100])]));
    let (_, shown) = shell.run("git diff");
    assert!(shown.contains("\n-gamma = 2.2\n+gamma = 2"), "{shown}");
    shell.run(commit);
    assert_eq!(shell.run(gate).0, 1);
    shell.run(sign_off);
    assert_eq!(shell.run(gate).0, 0);
    shell.0.file("edid/panel.bin", patched(sound_edid(), &[(0x17, &[101])]));
    assert_eq!(shell.run(gate).0, 1);
}
