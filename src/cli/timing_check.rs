//! `panelscope timing-check`.

use anyhow::{Result, bail};
use serde::Serialize;

use super::Status;
use super::batch::{self, Outcome, Printer};
use super::format::{Format, FormatArgs, Judging, versioned};
use super::input::{self, Inputs};
use super::item::Item;
use super::output::{self, Output};
use crate::check::{TimingCheck, TimingReport};
use crate::panel::Panel;
use crate::render::{self, Page};

/// Say whether timings can drive a panel, with the margin to each limit
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// A built-in panel or a panel file [default: the one that the EDID comes from]
    #[arg(long)]
    panel: Option<String>,
    /// Judge this mode rather than the EDID's own: a modeline, cvt:WxH@HZ, vic:N or dmt:N
    #[arg(long = "mode", value_name = "MODE")]
    modes: Vec<String>,
    #[command(flatten)]
    format: FormatArgs<Judging>,
}

const EXAMPLES: &str = "Examples:
  panelscope timing-check panel:B156XTK01.0
  panelscope timing-check --panel B156XTK01.0 --mode cvt-rb:1366x768@60";

/// The JSON of a check that had no EDID.
#[derive(Serialize)]
struct Sourceless<'a> {
    source: (),
    #[serde(flatten)]
    report: &'a TimingReport,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let (format, style) = (args.format.get(), output::style());
    let given_panel = args.panel.as_deref().map(input::panel).transpose()?;
    let modes = super::mode::resolve(&args.modes)?;

    let judge = |item: Option<&Item>| {
        let named = given_panel.as_ref().or(item.and_then(|item| item.panel.as_ref()));
        let edid = item.map(|item| &item.edid);
        let report =
            TimingCheck { edid, panel: named.or_else(|| Panel::matching(edid?)), modes: &modes }
                .run();
        if let Some(item) = item.filter(|_| report.checks.is_empty()) {
            bail!(
                "{}: the EDID has no detailed timing to check; give one with --mode",
                item.name()
            );
        }
        let text = match (format, item) {
            (Format::Table, _) => {
                let mut page = item.map_or(Page::new(style), |item| item.page(style));
                render::timing::report(&mut page, &report, named.is_some());
                page.finish()
            }
            (_, Some(item)) => item.json(format, &report)?,
            (_, None) => format.json(&versioned(Sourceless { source: (), report: &report }))?,
        };
        Ok(Outcome {
            name: item.map_or("--mode".into(), Item::name),
            text,
            findings: report.findings,
        })
    };

    if args.inputs.is_empty() && !modes.is_empty() {
        let mut printer = Printer::new(out, format);
        printer.print(judge(None))?;
        return printer.finish();
    }
    batch::run(&args.inputs, format, out, |item| judge(Some(item)))
}
