//! `panelscope timing-check`.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::Serialize;

use super::batch::{self, Outcome, Printer};
use super::format::{Format, FormatArgs, Judged, Judging, judged, versioned};
use super::input::Inputs;
use super::item::Item;
use super::output::{self, Output};
use super::panel_choice::PanelArg;
use super::{Status, file};
use crate::check::{TimingCheck, TimingReport};
use crate::panel::{InterfaceKind, Panel, PowerTime, Pwm, SettingError};
use crate::render::timing::Given;
use crate::render::{self, Page};
use crate::text::listed;
use crate::timing::link::Link;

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
    modes: Vec<String>,
    /// The link to carry it: edp:LANESxGBPS, dp:LANESxGBPS, lvds:CHANNELS[xMHZ], hdmi:MHZ or
    /// frl:LANESxGBPS
    #[arg(long)]
    link: Option<Link>,
    /// The colour depth on the link [default: the panel's, else the EDID's, else 8]
    #[arg(long, value_name = "BITS", value_parser = clap::value_parser!(u8).range(6..=16))]
    bits_per_color: Option<u8>,
    /// A time of the power sequence, such as T12=500ms; a file of them; or i915_panel_timings
    #[arg(long, value_name = "STEP=TIME|FILE")]
    power: Vec<String>,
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
    let panel_choice = args.panel.read()?;
    let modes = super::mode::resolve(&args.modes)?;
    let power =
        args.power.iter().map(|given| power_times(given)).collect::<Result<Vec<_>>>()?.concat();
    let judges_board = !power.is_empty() || args.pwm.is_some();

    let judge = |item: Option<&Item>| {
        let edid = item.map(|item| &item.edid);
        let name =
            item.map_or_else(|| args.panel.given.clone().unwrap_or("--mode".into()), Item::name);
        let panel = panel_choice.of(item);
        if judges_board {
            ensure_judgeable(panel, &power)
                .with_context(|| item.map_or("--power or --pwm".into(), Item::name))?;
        }
        let Args { link, bits_per_color, pwm, .. } = *args;
        let mut report =
            TimingCheck { edid, panel, modes: &modes, link, bits_per_color, power: &power, pwm }
                .run();
        // Timings from a damaged dump can meet every limit and still be wrong.
        let damage = item.map(Item::damage).unwrap_or_default();
        if let Some(item) = item.filter(|_| report.subjects.is_empty() && damage.is_empty()) {
            bail!(
                "{}: the EDID has no detailed timing to check; give one with --mode",
                item.name()
            );
        }
        report.findings.splice(..0, damage);
        let json = judged(&report.findings, &report);
        let text = match (format, item) {
            (Format::Table, _) => {
                let mut page = item.map_or(Page::new(style), |item| item.page(style));
                let given =
                    Given { panel: panel_choice.named(item).is_some(), edid: edid.is_some() };
                render::timing::report(&mut page, &report, given);
                page.finish()
            }
            (_, Some(item)) => item.json(format, json)?,
            (_, None) => format.json(&versioned(Sourceless { source: (), report: json }))?,
        };
        Ok(Outcome { name, text, findings: report.findings })
    };

    let needs_no_edid =
        !modes.is_empty() || (judges_board && args.panel.given.is_some() && args.link.is_none());
    if args.inputs.is_empty() && needs_no_edid {
        let mut printer = Printer::new(out, format);
        printer.print(judge(None))?;
        return printer.finish();
    }
    batch::run(&args.inputs, format, out, |item| judge(Some(item)))
}

fn power_times(argument: &str) -> Result<Vec<PowerTime>> {
    let path = Path::new(argument);
    if argument.contains(['=', ':']) && !path.exists() {
        return PowerTime::read_all(argument).context("--power");
    }
    let read = || match PowerTime::read_all(&file::read_text(path)?) {
        Err(mistake @ SettingError::PowerTime { line, .. }) => {
            Err(anyhow!("line {line}: {mistake}"))
        }
        times => Ok(times?),
    };
    read().with_context(|| format!("--power {argument}"))
}

/// A time that cannot be held against anything must not look like a pass.
fn ensure_judgeable(panel: Option<&Panel>, power: &[PowerTime]) -> Result<()> {
    let panel =
        panel.context("judging power and PWM takes a datasheet; name the panel with --panel")?;
    let (name, sequence) = (&panel.name, &panel.power_sequence);
    for time in power {
        ensure!(!sequence.steps.is_empty(), "the panel file of {name} has no power sequence");
        ensure!(
            !time.is_edp_delay || panel.interface.kind == Some(InterfaceKind::Edp),
            "i915_panel_timings holds eDP steps, and {name} is no eDP panel; give its own as STEP=TIME"
        );
        ensure!(
            time.is_edp_delay || sequence.step(&time.step).is_some(),
            "{name} has no step {}; it has {}",
            time.step,
            listed(sequence.steps.iter().map(|step| &step.name))
        );
    }
    Ok(())
}
