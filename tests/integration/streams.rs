//! Output that cannot be delivered: a reader that has gone, and a disk that is full.

use std::io;
use std::process::{Command, Output, Stdio};

use crate::support::*;

const UNDRIVABLE: &str = "panel:B116XTN02.3-296KC";

/// Each command, and the exit status that it has when all goes well with its output.
const RUNS: &[(&[&str], i32)] = &[
    (&["decode", UNDRIVABLE], 0),
    (&["encode", "panel:B140XW02-V4"], 0),
    (&["verify-checksum", UNDRIVABLE], 0),
    (&["diff", UNDRIVABLE, "panel:B140XW02-V4"], 1),
    (&["timing-check", UNDRIVABLE], 1),
    (&["check", "panel:B156XTK01.0", UNDRIVABLE, "--format", "jsonl"], 1),
    (&["check", UNDRIVABLE, "--format", "junit"], 1),
    (&["mode", "vic:16"], 0),
    (&["panel", "list"], 0),
    (&["report", UNDRIVABLE], 1),
    (&["completions", "bash"], 0),
    (&["--help"], 0),
];

fn run_into(args: &[&str], stdout: impl Into<Stdio>) -> Output {
    Command::new(env!("CARGO_BIN_EXE_panelscope")).args(args).stdout(stdout).output().unwrap()
}

#[test]
fn a_closed_pipe_ends_quietly_and_keeps_the_status() {
    for (args, status) in RUNS {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let output = run_into(args, writer);
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert_eq!((output.status.code(), &*complaint), (Some(*status), ""), "{args:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_trouble() {
    for (args, _) in RUNS {
        let output = run_into(args, std::fs::File::create("/dev/full").unwrap());
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{args:?}");
        assert!(complaint.contains("cannot write to standard output"), "{args:?}: {complaint}");
    }
}

#[test]
#[cfg(unix)]
fn a_write_that_fails_halfway_leaves_the_old_file_whole() {
    let scratch = Scratch::new();
    let page = scratch.file("report.html", "the old page");
    let with_small_files = "trap '' XFSZ; ulimit -f 1; exec \"$@\"";
    let output = Command::new("sh")
        .args(["-c", with_small_files, "sh", env!("CARGO_BIN_EXE_panelscope")])
        .args(["report", UNDRIVABLE, "-o", &page])
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(std::fs::read_to_string(page).unwrap(), "the old page");
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 1);
}
