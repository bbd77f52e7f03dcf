//! `panelscope lot`.

use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::Result;

use super::Status;
use super::batch::{self, Progress};
use super::format::{Format, FormatArgs, Offer};
use super::inputs::{self, Inputs, PanelArg};
use super::output::{self, Output};
use super::policy::PolicyArgs;
use crate::diff::Ignore;
use crate::diff::lot::{Lot, LotReport, Order, Tolerance, Unit};
use crate::render::junit::Suite;
use crate::render::record::versioned;
use crate::render::{self, github};
use crate::text::listed;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The units: dumps, folders, zip or tar archives, or a log of one unit a line
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// The unit that was ordered [default: the largest group of units that agree]
    #[arg(long, value_name = "INPUT")]
    golden: Option<PathBuf>,
    #[command(flatten)]
    panel: PanelArg,
    /// Let a field differ, by its path, or all that have an impact such as picture. Serial number,
    /// date and port always may
    #[arg(long, value_name = "PATH|IMPACT", value_delimiter = ',')]
    ignore: Vec<Ignore>,
    /// Let each number under PATH be this far from the reference's, as in base.chromaticity=0.01
    #[arg(long, value_name = "PATH=DELTA", value_delimiter = ',')]
    tolerance: Vec<Tolerance>,
    #[command(flatten)]
    policy: PolicyArgs,
    #[command(flatten)]
    format: FormatArgs<Self>,
}

const EXAMPLES: &str = "Examples:
  panelscope lot examples/lot.log
  panelscope lot examples/lot.log --golden examples/dumps/B156XTK01.0.hex
  panelscope lot examples/lot.log --tolerance base.chromaticity=0.01
  panelscope lot examples/lot.log --format html > for-the-supplier.html";

impl Offer for Args {
    const FORMATS: &[Format] = &[
        Format::Table,
        Format::Json,
        Format::Jsonl,
        Format::Csv,
        Format::Junit,
        Format::Github,
        Format::Html,
    ];
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let (format, recording) = (args.format.get(), args.policy.start_recording()?);
    let (policy, agreed) = args.policy.read_with_agreed()?;
    let order = Order {
        golden: args.golden.as_deref().map(inputs::single).transpose()?,
        panel: args.panel.read()?,
        ignore: args.ignore.clone(),
        tolerances: args.tolerance.clone(),
        policy,
        agreed,
        accepts_all: recording.is_some(),
    };
    let mut report = inspect(&order, &Inputs::of_all(args.inputs.clone()))?;
    if args.policy.quiet && !matches!(format, Format::Table | Format::Junit | Format::Html) {
        report.units.retain(|unit| !unit.passed);
    }
    print(args, &report, out)?;
    if format != Format::Table {
        out.flush()?;
        report
            .units
            .iter()
            .filter_map(unreadable)
            .for_each(|it| output::remark(format_args!("error: {it}")));
        output::remark(render::lot::result(&report).text());
    }
    let status =
        if report.counts.unreadable > 0 { Status::Trouble } else { Status::of(report.passed) };
    if let Some(recording) = recording {
        recording.add(((), report.baseline));
        recording.write(status)?;
    }
    Ok(status)
}

fn inspect(order: &Order, inputs: &Inputs) -> Result<LotReport> {
    let (mut lot, mut progress) = (Lot::new(order)?, Progress::start());
    batch::in_order(inputs, &|found, parcel| parcel.push(order.examine(found)), &mut |parcel| {
        parcel.into_iter().for_each(|specimen| lot.add(specimen));
        progress.iter_mut().for_each(|progress| progress.show(lot.count()));
        Ok(ControlFlow::Continue(()))
    })?;
    Ok(lot.finish()?)
}

fn print(args: &Args, report: &LotReport, out: &mut Output) -> Result<()> {
    let mut units = report.units.iter();
    match args.format.get() {
        Format::Table => out.write(output::page(|page| {
            render::lot::table::report(page, report, args.policy.quiet)
        })),
        Format::Html => out.write(render::html::lot::page(
            &listed(args.inputs.iter().map(|it| it.display())),
            report,
        )),
        Format::Csv => {
            out.write(render::lot::csv::HEADER)?;
            units.try_for_each(|unit| out.write(render::lot::csv::row(report, unit)?))
        }
        Format::Junit => {
            let mut suite = Suite::default();
            units.for_each(|unit| match unreadable(unit) {
                Some(message) => suite.add_unreadable(&unit.name(), &message),
                None => suite.add(&unit.name(), &report.reasons(unit), !unit.passed, &[]),
            });
            out.write(suite.document())
        }
        Format::Github => {
            units.filter(|it| !it.passed || !it.findings.is_empty()).try_for_each(|unit| {
                let place = github::FileAndLine::new(Some(unit.source.as_ref()), unit.line);
                out.write(match unreadable(unit) {
                    Some(message) => github::trouble(&place, &message),
                    None => github::annotations(&unit.name(), &place, &report.reasons(unit), &[]),
                })
            })
        }
        format => format.stream(&versioned(report), out),
    }
}

fn unreadable(unit: &Unit) -> Option<String> {
    unit.unreadable.as_ref().map(|why| format!("{}: {why}", unit.name()))
}
