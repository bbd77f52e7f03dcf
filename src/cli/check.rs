//! `panelscope check`.

use anyhow::Result;

use super::batch::{self, Outcome, Printer};
use super::format::{Format, FormatArgs, Judging};
use super::inputs::{Inputs, PanelArg};
use super::output::{self, Output};
use super::policy::PolicyArgs;
use super::{Status, sourced};
use crate::check::{self, Rule};
use crate::render::{self, record};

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
    #[arg(long, value_name = "RULE", conflicts_with = "inputs")]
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

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let format = args.format.get();
    if args.list_rules || args.explain.is_some() {
        out.write(rules(args.explain, format)?)?;
        return Ok(Status::Clean);
    }
    let style = output::style();
    let panel = args.panel.read()?;
    let (policy, recording) = (args.policy.read()?, args.policy.start_recording()?);
    let status = batch::run_into(
        Printer::new(out, format).quiet(args.policy.quiet),
        &args.inputs,
        |unit| {
            let judgement = match &recording {
                Some(recording) => recording.add(policy.accept_all(unit, panel.as_ref())?),
                None => policy.judge(unit, panel.as_ref())?,
            };
            let text = if format == Format::Table {
                let mut page = sourced::page(unit, style);
                render::findings::judgement(&mut page, &judgement);
                page.finish()
            } else {
                format.json(&record::sourced(Some(unit), &judgement))?
            };
            Ok(Outcome {
                text,
                passed: judgement.passed,
                findings: judgement.findings,
                ..Outcome::default()
            })
        },
    )?;
    recording.map_or(Ok(()), |recording| recording.write(status))?;
    Ok(status)
}

/// One rule, or all of them.
fn rules(wanted: Option<&Rule>, format: Format) -> Result<String> {
    match (format, wanted) {
        (Format::Json | Format::Jsonl, Some(rule)) => format.object(record::rule(rule)),
        (Format::Json | Format::Jsonl, None) => {
            format.objects(check::all_rules().map(record::rule))
        }
        (_, Some(rule)) => Ok(output::page(|page| render::rules::explain(page, rule))),
        (_, None) => Ok(output::page(render::rules::list)),
    }
}
