//! `panelscope timing-check`.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::batch::{self, Outcome, Printer};
use super::format::{Format, FormatArgs, JudgingOrPage};
use super::inputs::{self, Inputs, PanelArg};
use super::output::{self, Output};
use super::policy::PolicyArgs;
use super::source::ChainArgs;
use super::{Status, mode, sourced};
use crate::board::{Board, Kernel};
use crate::check::TimingCheck;
use crate::document::{self, Document, StatedModes};
use crate::edid::ColorFormat;
use crate::panel::Pwm;
use crate::render::{self, Page, record};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    panel: PanelArg,
    /// Judge this mode rather than the EDID's detailed timings: WxH@HZ for one that it lists,
    /// cvt:WxH@HZ, vic:N, or text or a file in any notation that `mode` reads
    #[arg(long = "mode", value_name = "MODE|WHICH")]
    modes: Vec<OsString>,
    /// Judge all that a device tree or vendor file states: timing, LVDS mapping, DSI lanes,
    /// backlight PWM, size and eDP delays. FILE#NAME chooses one panel of several
    #[arg(long, value_name = "FILE")]
    board: Option<OsString>,
    /// A Linux source tree, for the board's includes and for what its panel's driver sends
    #[arg(long, value_name = "TREE", requires = "board")]
    kernel: Option<PathBuf>,
    #[command(flatten)]
    chain: ChainArgs,
    /// The pixel format on the link: rgb, ycbcr444, ycbcr422 or ycbcr420 [default: the best that
    /// the display offers and that fits]
    #[arg(long, value_name = "FORMAT")]
    pixel_format: Option<ColorFormat>,
    /// Judge the video as compressed with DSC
    #[arg(long)]
    dsc: bool,
    /// A time of the power sequence, such as T12=500ms; a file of them; or i915_panel_timings
    #[arg(long, value_name = "STEP=TIME|FILE")]
    power: Vec<OsString>,
    /// The backlight's PWM frequency or period, and its lowest duty, such as 1kHz,5%
    #[arg(long, value_name = "FREQUENCY[,DUTY%]")]
    pwm: Option<Pwm>,
    #[command(flatten)]
    policy: PolicyArgs,
    #[command(flatten)]
    format: FormatArgs<JudgingOrPage>,
}

const EXAMPLES: &str = "Examples:
  panelscope timing-check panel:B156XTK01.0
  panelscope timing-check --panel B156XTK01.0 --mode cvt-rb:1366x768@60
  panelscope timing-check panel:B116XTN02.3-3A --link edp:1x2.7
  panelscope timing-check panel:B156XTK01.0 --mode 1366x768@60 --link edp:1x2.7
  panelscope timing-check --panel B140XW02-V4 --board examples/board.dts
  panelscope timing-check --mode vic:16 --source rockchip-dsi --link dsi:4
  panelscope timing-check --panel B116XTN02.3-3A --power T12=500ms --pwm 200Hz";

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let (format, style) = (args.format.get(), output::style());
    let named = args.panel.read()?;
    let (choices, modes) = mode::choices_and_others(&args.modes);
    let StatedModes { modes, not_applied } = inputs::stated_modes(&modes)?;
    let power = args.power.iter().map(|given| document::power_times(given));
    let power = power.collect::<Result<Vec<_>, _>>().context("--power")?.concat();
    let kernel = args.kernel.as_deref().map(Kernel::open).transpose().context("--kernel")?;
    let open =
        |file| kernel.as_ref().map_or_else(|| Board::open(file), |it| Board::open_in(file, it));
    let board = args.board.as_deref().map(open).transpose()?;
    let sources = args.chain.sources()?;
    let Args { chain: ChainArgs { link, bits_per_color, .. }, pwm, .. } = *args;
    let (policy, recording) = (args.policy.read()?, args.policy.start_recording()?);
    let has_power_or_pwm = !power.is_empty() || pwm.is_some();
    let has_own_timing = choices.is_empty() && (!modes.is_empty() || board.is_some());

    let name = match (&board, &args.panel.given) {
        (Some(board), _) => board.file.clone(),
        (_, Some(panel)) => panel.display().to_string(),
        _ => "--mode".into(),
    };
    let judge = |unit: Option<&Document>| {
        let against = match unit {
            Some(unit) if has_own_timing || has_power_or_pwm => {
                TimingCheck::of(unit, named.as_ref())
            }
            Some(unit) => unit.require_edid().map(|_| TimingCheck::of(unit, named.as_ref()))?,
            None => TimingCheck { panel: named.as_ref(), ..TimingCheck::default() },
        };
        let check = TimingCheck {
            modes: &modes,
            not_applied: &not_applied,
            choices: &choices,
            pixel_format: args.pixel_format,
            dsc: args.dsc,
            link,
            bits_per_color,
            power: &power,
            pwm,
            sources: &sources,
            board: board.as_ref(),
            ..against
        };
        let name = || unit.map_or(name.clone(), Document::name);
        let report = check.try_run().with_context(name)?;
        let report = match &recording {
            Some(recording) => recording.add(policy.accept_all_timing(unit, report)),
            None => policy.judge_timing(unit, report),
        };
        let is_named = named.is_some() || unit.and_then(Document::own_limits).is_some();
        let text = match format {
            Format::Table => {
                let mut page = unit.map_or(Page::new(style), |unit| sourced::page(unit, style));
                render::timing::report(&mut page, &report, is_named);
                page.finish()
            }
            Format::Html => render::html::timing::page(&name(), &report, is_named),
            _ => format.json(&record::sourced(unit, &report))?,
        };
        Ok(Outcome {
            text,
            passed: report.passed,
            findings: report.findings,
            not_judged: report.not_judged,
        })
    };

    let needs_no_edid = has_own_timing || (has_power_or_pwm && named.is_some() && link.is_none());
    let mut printer = Printer::new(out, format).quiet(args.policy.quiet);
    let status = if args.inputs.is_empty() && needs_no_edid {
        printer.print(name.clone(), judge(None))?;
        printer.finish()?
    } else {
        batch::run_into(printer, &args.inputs, |unit| judge(Some(unit)))?
    };
    recording.map_or(Ok(()), |recording| recording.write(status))?;
    Ok(status)
}
