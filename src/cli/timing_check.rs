//! `panelscope timing-check`.

use std::ffi::OsString;

use anyhow::{Context, Result};
use serde::Serialize;

use super::batch::{self, Outcome, Printer};
use super::format::{Format, FormatArgs, Judged, Judging, judged, versioned};
use super::inputs::{self, Inputs, PanelArg};
use super::output::{self, Output};
use super::{Status, sourced};
use crate::check::{self, TimingCheck, TimingReport};
use crate::document::{self, Document};
use crate::panel::Pwm;
use crate::render::timing::Given;
use crate::render::{self, Page};
use crate::timing::Link;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    panel: PanelArg,
    /// Judge this mode rather than the EDID's own: a modeline, cvt:WxH@HZ, vic:N, dmt:N or a
    /// file of device tree source
    #[arg(long = "mode", value_name = "MODE")]
    modes: Vec<OsString>,
    /// The link to carry it: edp:LANESxGBPS, dp:LANESxGBPS, lvds:CHANNELS[xMHZ], hdmi:MHZ or
    /// frl:LANESxGBPS
    #[arg(long)]
    link: Option<Link>,
    /// The colour depth on the link [default: the panel's, else the EDID's, else 8]
    #[arg(long, value_name = "BITS", value_parser = clap::value_parser!(u8).range(6..=16))]
    bits_per_color: Option<u8>,
    /// A time of the power sequence, such as T12=500ms; a file of them; or i915_panel_timings
    #[arg(long, value_name = "STEP=TIME|FILE")]
    power: Vec<OsString>,
    /// The backlight's PWM frequency or period, and its lowest duty, such as 1kHz,5%
    #[arg(long, value_name = "FREQUENCY[,DUTY%]")]
    pwm: Option<Pwm>,
    #[command(flatten)]
    format: FormatArgs<Judging>,
}

const EXAMPLES: &str = "Examples:
  panelscope timing-check panel:B156XTK01.0
  panelscope timing-check --panel B156XTK01.0 --mode cvt-rb:1366x768@60
  panelscope timing-check panel:B116XTN02.3-3A --link edp:1x2.7
  panelscope timing-check --panel B116XTN02.3-3A --power T12=500ms --pwm 200Hz,3%";

/// The JSON of a check that had no EDID.
#[derive(Serialize)]
struct Sourceless<'a> {
    source: (),
    #[serde(flatten)]
    report: Judged<&'a TimingReport>,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let (format, style) = (args.format.get(), output::style());
    let named = args.panel.read()?;
    let modes = inputs::modes(&args.modes)?;
    let power = args.power.iter().map(|given| document::power_times(given));
    let power = power.collect::<Result<Vec<_>, _>>().context("--power")?.concat();
    let Args { link, bits_per_color, pwm, .. } = *args;

    let judge = |unit: Option<&Document>| {
        let against = match unit {
            Some(unit) => unit.require_edid().map(|_| TimingCheck::of(unit, named.as_ref()))?,
            None => TimingCheck { panel: named.as_ref(), ..TimingCheck::default() },
        };
        let name = match (unit, &args.panel.given) {
            (Some(unit), _) => unit.name(),
            (None, Some(panel)) => panel.display().to_string(),
            (None, None) => "--mode".into(),
        };
        let check =
            TimingCheck { modes: &modes, link, bits_per_color, power: &power, pwm, ..against };
        let report = check.try_run().context(name.clone())?;
        let json = judged(&report.findings, &report);
        let text = match (format, unit) {
            (Format::Table, _) => {
                let mut page = unit.map_or(Page::new(style), |unit| sourced::page(unit, style));
                let panel = named.is_some() || unit.and_then(Document::own_limits).is_some();
                render::timing::report(&mut page, &report, Given { panel, edid: unit.is_some() });
                page.finish()
            }
            (_, Some(unit)) => sourced::json(unit, format, json)?,
            (_, None) => format.json(&versioned(Sourceless { source: (), report: json }))?,
        };
        Ok(Outcome {
            name,
            text,
            passed: check::passes(&report.findings),
            findings: report.findings,
            ..Outcome::default()
        })
    };

    let judges_board = !power.is_empty() || pwm.is_some();
    let needs_no_edid = !modes.is_empty() || (judges_board && named.is_some() && link.is_none());
    if args.inputs.is_empty() && needs_no_edid {
        let mut printer = Printer::new(out, format);
        printer.print(judge(None))?;
        return printer.finish();
    }
    batch::run(&args.inputs, format, out, |unit| judge(Some(unit)))
}
