//! Which findings fail `check`: `--strict`, `--allow`, `--deny` and the baseline.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, bail};

use super::item::Item;
use super::{Status, file, output};
use crate::check::baseline::Baseline;
use crate::check::{Finding, Rule, Severity};
use crate::text::counted;

#[derive(clap::Args)]
pub(super) struct PolicyArgs {
    /// Fail on warnings too
    #[arg(long)]
    strict: bool,
    /// Leave out a rule's findings
    #[arg(long, value_name = "RULE", value_parser = rule_named, value_delimiter = ',')]
    allow: Vec<&'static Rule>,
    /// Make a rule's findings errors
    #[arg(long, value_name = "RULE", value_parser = rule_named, value_delimiter = ',')]
    deny: Vec<&'static Rule>,
    /// Leave out the findings that FILE accepts, so that only new ones fail
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Accept every finding of this run, and record them in FILE
    #[arg(long, value_name = "FILE")]
    write_baseline: Option<PathBuf>,
}

pub(super) fn rule_named(name: &str) -> Result<&'static Rule> {
    Ok(Rule::named(name)?)
}

pub(super) struct Policy<'a> {
    args: &'a PolicyArgs,
    known: Option<Baseline>,
    /// The baseline being written, and where it goes.
    recording: Option<(Mutex<Baseline>, &'a Path)>,
}

impl<'a> Policy<'a> {
    pub fn new(args: &'a PolicyArgs) -> Result<Self> {
        if let Some(rule) = args.allow.iter().find(|rule| args.deny.contains(rule)) {
            bail!("{} is both allowed and denied; choose one", rule.name);
        }
        let recorded_in = args.write_baseline.as_deref();
        // A mistyped command line could put a dump or a panel file here.
        let has_content =
            |path: &&Path| path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
        if let Some(path) =
            recorded_in.filter(has_content).filter(|path| read_baseline(path).is_err())
        {
            bail!("{} exists and is no baseline; write to another file", path.display());
        }
        Ok(Self {
            args,
            known: args
                .baseline
                .as_deref()
                .map(|path| read_baseline(path).with_context(|| path.display().to_string()))
                .transpose()?,
            recording: recorded_in.map(|path| (Mutex::new(Baseline::new()), path)),
        })
    }

    pub fn failing_severity(&self) -> Severity {
        if self.args.strict { Severity::Warning } else { Severity::Error }
    }

    /// Takes out the findings that are accepted and says how many; raises those that are denied.
    pub fn apply(&self, item: &Item, findings: &mut Vec<Finding>) -> usize {
        let is_among =
            |rules: &[&Rule], finding: &Finding| rules.iter().any(|rule| rule.name == finding.rule);
        let before = findings.len();
        findings.retain(|finding| !is_among(&self.args.allow, finding));
        if let Some((baseline, _)) = &self.recording {
            let mut baseline = baseline.lock().unwrap_or_else(PoisonError::into_inner);
            findings
                .drain(..)
                .for_each(|finding| baseline.accept(&item.source, &item.edid, &finding));
        }
        if let Some(known) = &self.known {
            findings.retain(|finding| !known.accepts(&item.source, &item.edid, finding));
        }
        for denied in findings.iter_mut().filter(|finding| is_among(&self.args.deny, finding)) {
            denied.severity = Severity::Error;
        }
        findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
        before - findings.len()
    }

    /// Writes the baseline, unless an input could not be read and it would be incomplete.
    pub fn finish(self, status: Status) -> Result<Status> {
        let Some((baseline, path)) = self.recording else { return Ok(status) };
        if status == Status::Trouble {
            bail!("{} was not written, because an input could not be read", path.display());
        }
        let baseline = baseline.into_inner().unwrap_or_else(PoisonError::into_inner);
        output::write_file(path, (serde_json::to_string_pretty(&baseline)? + "\n").as_bytes())?;
        output::remark(format_args!(
            "{} accepts {}",
            path.display(),
            counted(baseline.len(), "finding")
        ));
        Ok(status)
    }
}

fn read_baseline(path: &Path) -> Result<Baseline> {
    Ok(Baseline::from_json(&file::read_text(path)?)?)
}
