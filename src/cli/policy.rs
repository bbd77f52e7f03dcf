//! The options that say which findings fail: `--strict`, `--allow`, `--deny` and the baseline.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, bail};

use super::{Status, output};
use crate::check::{Baseline, Policy, Rule};
use crate::diff;
use crate::system::{FileError, file};
use crate::text::counted;

#[derive(clap::Args)]
pub(super) struct PolicyArgs {
    /// Fail on warnings too
    #[arg(long)]
    strict: bool,
    /// Leave out a rule's findings
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    allow: Vec<&'static Rule>,
    /// Make a rule's findings errors
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    deny: Vec<&'static Rule>,
    /// Leave out the findings that FILE accepts, so that only new ones fail
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Accept every finding of this run, and record them in FILE
    #[arg(long, value_name = "FILE")]
    write_baseline: Option<PathBuf>,
    /// Print only what failed, and the count
    #[arg(long, short)]
    pub quiet: bool,
}

impl PolicyArgs {
    pub fn read(&self) -> Result<Policy> {
        let read = |path: &Path| read_baseline(path).with_context(|| path.display().to_string());
        self.policy(self.baseline.as_deref().map(read).transpose()?)
    }

    /// For a command that compares, whose baseline may also be one that `diff` wrote.
    pub fn read_with_agreed(&self) -> Result<(Policy, Option<diff::Baseline>)> {
        let Some(path) = &self.baseline else { return Ok((self.policy(None)?, None)) };
        let name = || path.display().to_string();
        let text = baseline_text(path).with_context(name)?;
        Ok(match diff::Baseline::from_json(&text) {
            Ok(agreed) => (self.policy(None)?, Some(agreed)),
            Err(_) => (self.policy(Some(Baseline::from_json(&text).with_context(name)?))?, None),
        })
    }

    fn policy(&self, baseline: Option<Baseline>) -> Result<Policy> {
        let mut policy = Policy::new(&self.allow, &self.deny)?;
        (policy.strict, policy.baseline) = (self.strict, baseline);
        Ok(policy)
    }

    pub fn start_recording(&self) -> Result<Option<Recording<'_>>> {
        let Some(path) = &self.write_baseline else { return Ok(None) };
        // A mistyped command line could put a dump or a panel file here.
        let has_content = path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
        if has_content && read_baseline(path).is_err() {
            bail!("{} exists and is no baseline; write to another file", path.display());
        }
        Ok(Some(Recording { path, baseline: Mutex::default() }))
    }
}

/// The baseline that `--write-baseline` gathers from every thread, and where it goes.
pub(super) struct Recording<'a> {
    path: &'a Path,
    baseline: Mutex<Baseline>,
}

impl Recording<'_> {
    pub fn add<T>(&self, (verdict, accepted): (T, Baseline)) -> T {
        self.baseline.lock().unwrap_or_else(PoisonError::into_inner).merge(accepted);
        verdict
    }

    /// Writes the baseline, unless an input could not be read and it would be incomplete.
    pub fn write(self, status: Status) -> Result<()> {
        let name = self.path.display();
        if status == Status::Trouble {
            bail!("{name} was not written, because an input could not be read");
        }
        let baseline = self.baseline.into_inner().unwrap_or_else(PoisonError::into_inner);
        output::write_file(self.path, baseline.to_json().as_bytes())?;
        output::remark(format_args!("{name} accepts {}", counted(baseline.count(), "finding")));
        Ok(())
    }
}

fn read_baseline(path: &Path) -> Result<Baseline> {
    Ok(Baseline::from_json(&baseline_text(path)?)?)
}

fn baseline_text(path: &Path) -> Result<String> {
    match file::read_text(path) {
        Err(FileError::NotFound) => bail!("no such file; write one with --write-baseline"),
        text => Ok(text?),
    }
}
