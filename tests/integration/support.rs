//! Running the binary, and building the EDIDs and files that it is run on.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::Mutex;
use std::{env, fs};

use panelscope::edid::Edid;
use panelscope::panel::Panel;
use serde_json::Value as Json;

/// What a run of the binary left behind.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// The binary, set to print 80 columns.
pub fn command() -> assert_cmd::Command {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_panelscope"));
    command.env("COLUMNS", "80");
    command
}

pub fn run(args: &[&str]) -> Run {
    run_with(args, "")
}

pub fn run_with(args: &[&str], stdin: impl AsRef<[u8]>) -> Run {
    let output = command().args(args).write_stdin(stdin.as_ref()).output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Run {
        status: output.status.code().unwrap(),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}\n{}", self.stdout, self.stderr);
        self
    }

    /// Asserts exit status 2 and a message that holds each of `phrases`.
    #[track_caller]
    pub fn refuses(self, phrases: &[&str]) {
        let run = self.exits(2);
        for phrase in phrases {
            assert!(run.stderr.contains(phrase), "{phrase:?} is not in: {}", run.stderr);
        }
    }

    /// Standard error, with each wrapped remark on one line again.
    pub fn remarks(&self) -> String {
        self.stderr.replace("\n  ", " ")
    }

    /// The JSON that was printed; of an array, its first entry.
    #[track_caller]
    pub fn report(&self) -> Json {
        match serde_json::from_str(&self.stdout).unwrap() {
            Json::Array(mut reports) => reports.remove(0),
            report => report,
        }
    }

    /// The rule of each finding in the report.
    #[track_caller]
    pub fn rules(&self) -> Vec<String> {
        column(&self.report()["findings"], "rule")
    }
}

/// The text under `key` in each entry of a JSON array.
#[track_caller]
pub fn column(entries: &Json, key: &str) -> Vec<String> {
    entries.as_array().unwrap().iter().map(|entry| entry[key].as_str().unwrap().into()).collect()
}

/// The first entry of a JSON array that has `text` under `key`.
#[track_caller]
pub fn entry(entries: &Json, key: &str, text: &str) -> Json {
    entries.as_array().unwrap().iter().find(|entry| entry[key] == text).expect(text).clone()
}

/// The file of a built-in panel, with the first place of each text replaced.
#[track_caller]
pub fn edited_panel(name: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(Panel::named(name).unwrap().to_toml(), |file, (from, to)| {
        assert!(file.contains(from), "{from:?} is not in {name}");
        file.replacen(from, to, 1)
    })
}

/// A folder that is removed when the test ends.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    /// Writes a file and gives its path.
    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        let path = self.path(name);
        fs::create_dir_all(Path::new(&path).parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }
}

/// The EDID in a built-in panel's datasheet.
pub fn printed_edid(panel: &str) -> Vec<u8> {
    Panel::named(panel).unwrap().edid.as_ref().unwrap().dump().edid_bytes().to_vec()
}

/// A sound EDID 1.4 with one timing, a filler descriptor and two texts.
pub fn sound_edid() -> Vec<u8> {
    printed_edid("B116XTN02.3-3A")
}

/// `bytes` with each patch written at its offset, and every checksum made right.
pub fn patched(mut bytes: Vec<u8>, patches: &[(usize, &[u8])]) -> Vec<u8> {
    for (offset, patch) in patches {
        bytes[*offset..][..patch.len()].copy_from_slice(patch);
    }
    for block in bytes.chunks_exact_mut(128) {
        block[127] = block[..127].iter().fold(0, |sum: u8, byte| sum.wrapping_sub(*byte));
    }
    bytes
}

/// `base` followed by extension blocks that start with these bytes and go on with zeros.
pub fn with_extensions(mut base: Vec<u8>, extensions: &[&[u8]]) -> Vec<u8> {
    for extension in extensions {
        base.extend(extension.iter().chain(&[0; 128]).take(128));
    }
    patched(base, &[(126, &[extensions.len() as u8])])
}

pub fn description(bytes: &[u8]) -> Json {
    Edid::parse(bytes).unwrap().description()
}

/// A path in the reference data. Fails if it is not there.
pub fn reference(path: &str) -> String {
    let folder =
        env::var_os("PANELSCOPE_REFERENCE").expect("PANELSCOPE_REFERENCE names the reference data");
    let path = PathBuf::from(folder).join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path.display().to_string()
}

/// Runs the first of `files` as a script in an emulated Linux machine, with the others beside it.
pub fn in_linux(files: &[String], drm_options: &str) -> Output {
    // The first boot downloads a kernel, which two at once would spoil.
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock();
    let mut machine = Command::new(reference("tools/linux-vm"));
    machine.args(files).env("DRM_OPTIONS", drm_options).output().unwrap()
}
