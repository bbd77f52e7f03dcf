//! Running an outside program on bytes. They go through a pipe, so that no file name is ever taken
//! for an option.

use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

/// A page as a picture has a twentieth of this.
const MAX_OUTPUT_BYTES: u64 = 256 << 20;

pub(super) enum Failure {
    NotFound,
    CannotRun(io::Error),
    TimedOut,
    /// The last thing that it said, but for notes, or else how it ended.
    Failed(String),
}

/// What `command` writes when it is given `input`. It is ended after `limit`.
pub(super) fn output(
    command: &mut Command,
    input: &[u8],
    limit: Duration,
) -> Result<Vec<u8>, Failure> {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Failure::NotFound,
        _ => Failure::CannotRun(error),
    })?;
    // The threads are not waited for, since a child of the program may hold their pipes open.
    let (stdin, input) = (child.stdin.take(), input.to_vec());
    // If the write fails then the program has stopped, and says why itself.
    thread::spawn(move || stdin.map(|mut stdin| stdin.write_all(&input)));
    let (stdout, stderr) = (drain(child.stdout.take()), drain(child.stderr.take()));
    let Ok(output) = stdout.recv_timeout(limit) else {
        let _ = (child.kill(), child.wait());
        return Err(Failure::TimedOut);
    };
    let status = child.wait().map_err(Failure::CannotRun)?;
    if status.success() {
        return Ok(output);
    }
    let complaints = stderr.recv_timeout(limit).unwrap_or_default();
    let reason = String::from_utf8_lossy(&complaints);
    let reason = reason.lines().rfind(|line| !line.starts_with("note:")).map(str::to_owned);
    Err(Failure::Failed(reason.unwrap_or(status.to_string())))
}

fn drain(pipe: Option<impl Read + Send + 'static>) -> mpsc::Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut bytes = Vec::new();
        let _ = pipe.map(|pipe| pipe.take(MAX_OUTPUT_BYTES).read_to_end(&mut bytes));
        sender.send(bytes)
    });
    receiver
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_program_that_hangs_is_ended() {
        let outcome = output(Command::new("sleep").arg("600"), b"", Duration::ZERO);
        assert!(matches!(outcome, Err(Failure::TimedOut)));
    }
}
