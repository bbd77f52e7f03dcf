//! `panelscope check`.

use anyhow::Result;
use serde::Serialize;

use super::Status;
use super::batch::{self, Gate, Outcome, Printer};
use super::format::{Format, FormatArgs, Judging, versioned};
use super::input::Inputs;
use super::item::Item;
use super::output::{self, Output};
use super::panel_choice::PanelArg;
use super::policy::{Policy, PolicyArgs, rule_named};
use crate::check::{self, Finding, Rule, Severity};
use crate::render::{self, Page, Style};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    panel: PanelArg,
    #[command(flatten)]
    policy: PolicyArgs,
    /// List every rule with its severity
    #[arg(long, conflicts_with_all = ["inputs", "explain"])]
    list_rules: bool,
    /// Say what a rule means
    #[arg(long, value_name = "RULE", value_parser = rule_named, conflicts_with = "inputs")]
    explain: Option<&'static Rule>,
    #[command(flatten)]
    format: FormatArgs<Judging>,
}

const EXAMPLES: &str = "Examples:
  panelscope check panel:B140XW02-V4
  panelscope check panel:B116XTN02.3-296KC --allow porch-negative
  panelscope check panel:B140XW02-V4 --write-baseline known.json
  panelscope check panel:B140XW02-V4 --baseline known.json --strict
  panelscope check --explain porch-negative";

#[derive(Serialize)]
struct Report<'a> {
    panel: Option<&'a str>,
    passed: bool,
    /// How many findings --allow and the baseline took out.
    accepted: usize,
    findings: &'a [Finding],
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let format = args.format.get();
    if args.list_rules || args.explain.is_some() {
        out.write(rules(args.explain, format)?)?;
        return Ok(Status::Clean);
    }
    let style = output::style();
    let panel_choice = args.panel.read()?;
    let policy = Policy::new(&args.policy)?;
    let printer = Printer::gated(out, format, Gate::At(policy.failing_severity()));
    let status = batch::run_into(printer, &args.inputs, |item| {
        let panel = panel_choice.of(Some(item));
        let mut findings = check::inspect(&item.dump, &item.edid, panel);
        let accepted = policy.apply(item, &mut findings);
        let passed = findings.iter().all(|finding| finding.severity < policy.failing_severity());
        let report = Report {
            panel: panel.map(|panel| &*panel.name),
            passed,
            accepted,
            findings: &findings,
        };
        let text = if format == Format::Table {
            table(item, &report, style)
        } else {
            item.json(format, report)?
        };
        Ok(Outcome { name: item.name(), text, findings })
    })?;
    policy.finish(status)
}

fn table(item: &Item, report: &Report, style: Style) -> String {
    let mut page = item.page(style);
    render::findings::judgement(
        &mut page,
        report.findings,
        report.passed,
        report.panel,
        report.accepted,
    );
    page.finish()
}

#[derive(Serialize)]
struct RuleEntry {
    rule: &'static str,
    severity: Severity,
    explanation: &'static str,
}

/// One rule, or all of them.
fn rules(wanted: Option<&Rule>, format: Format) -> Result<String> {
    let entry = |rule: &Rule| {
        versioned(RuleEntry {
            rule: rule.name,
            severity: rule.severity,
            explanation: rule.explanation(),
        })
    };
    let mut page = Page::new(output::style());
    match (format, wanted) {
        (Format::Json | Format::Jsonl, Some(rule)) => return Ok(format.json(&entry(rule))? + "\n"),
        (Format::Json, None) => {
            return Ok(format.json(&check::all_rules().map(entry).collect::<Vec<_>>())? + "\n");
        }
        (Format::Jsonl, None) => {
            return check::all_rules().map(|rule| rules(Some(rule), format)).collect();
        }
        (_, Some(rule)) => render::rules::explain(&mut page, rule),
        (_, None) => render::rules::list(&mut page),
    }
    Ok(page.finish())
}
