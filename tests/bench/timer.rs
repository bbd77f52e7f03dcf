//! Taking times and memory.

use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

pub type Job<'a> = &'a dyn Fn() -> Result<()>;

fn seconds(job: Job) -> Result<f64> {
    let start = Instant::now();
    job()?;
    Ok(start.elapsed().as_secs_f64())
}

/// The median time of each job. They take turns, so that a busy spell slows them alike.
pub fn medians<const JOBS: usize>(rounds: usize, jobs: [Job; JOBS]) -> Result<[f64; JOBS]> {
    let mut times = [const { Vec::new() }; JOBS];
    for _ in 0..rounds {
        for (job, times) in jobs.iter().zip(&mut times) {
            times.push(seconds(job)?);
        }
    }
    Ok(times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[rounds / 2]
    }))
}

/// Runs a program to its end and throws its output away.
pub fn process(command: &mut Command) -> Result<()> {
    let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status();
    let status = status.with_context(|| format!("cannot run {command:?}"))?;
    // A program that gave up would look fast.
    ensure!(status.code() != Some(2), "{command:?} could not do its job");
    Ok(())
}

/// The most memory that a program held, as GNU time reports it.
pub fn peak_mib(command: Command) -> Result<f64> {
    let mut timed = Command::new("time");
    timed.args(["-f", "%M"]).arg(command.get_program()).args(command.get_args());
    let output = timed.stdout(Stdio::null()).output().context("cannot run GNU time")?;
    let remarks = String::from_utf8_lossy(&output.stderr);
    let kib: f64 = remarks.lines().last().context("GNU time printed nothing")?.parse()?;
    Ok(kib / 1024.0)
}
