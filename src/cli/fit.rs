//! `panelscope fit`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::format::{Format, FormatArgs, Plain};
use super::output::{self, Output};
use super::source::ChainArgs;
use super::{Status, inputs, mode};
use crate::board::{Fit, FitError, Fitted};
use crate::check::{TimingCheck, TimingReport};
use crate::render::{self, Page, record};
use crate::timing::Notation;
use crate::timing::units::times_1000;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A built-in panel, a panel file, a datasheet, or FILE#NAME for a display_timing in a Linux
    /// driver
    #[arg(long)]
    panel: PathBuf,
    #[command(flatten)]
    chain: ChainArgs,
    /// The refresh rate to reach, to within 0.5% [default: as near to the typical one as can be]
    #[arg(long, value_name = "HZ", value_parser = |text: &str| rate(text, "hz", 1e6))]
    refresh: Option<f64>,
    /// The pixel clock to use, such as one that the board's PLL makes
    #[arg(long, value_name = "MHZ", value_parser = |text: &str| rate(text, "mhz", 1e4))]
    clock: Option<f64>,
    /// Write the timing in this notation
    #[arg(long = "as", value_name = "NOTATION", conflicts_with_all = ["format", "json"])]
    notation: Option<Notation>,
    #[command(flatten)]
    format: FormatArgs<Plain>,
}

const EXAMPLES: &str = "Examples:
  panelscope fit --panel B156XTK01.0 --clock 75
  panelscope fit --panel examples/panel.toml --source imx8mp-lvds \\
    --refresh 50 --as dts
  panelscope fit --panel B116XTN02.3-3A --link edp:1x1.62";

fn rate(text: &str, unit: &str, max: f64) -> Result<f64> {
    let number: f64 = text.to_lowercase().trim_end_matches(unit).trim().parse()?;
    ensure!((0.001..=max).contains(&number), "give a number from 0.001 to {max}; check the unit");
    Ok(number)
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let (panel, sources, format) =
        (inputs::panel(&args.panel)?, args.chain.sources()?, args.format.get());
    let ChainArgs { link, bits_per_color, .. } = args.chain;
    let pixel_clock_khz = args.clock.and_then(times_1000);
    let fit = Fit {
        panel: &panel,
        sources: &sources,
        link,
        bits_per_color,
        refresh_hz: args.refresh,
        pixel_clock_khz,
    };
    let json = |fitted: Option<&Fitted>, conflicts: &[String]| {
        let answer = record::Fit { panel: &panel.name, fits: fitted.is_some(), fitted, conflicts };
        format.object(record::versioned(answer))
    };
    let mut page = Page::new(output::style());
    let fitted = match fit.find() {
        Ok(fitted) => fitted,
        Err(ref conflict @ FitError::Conflict { ref resolution, ref limits }) => {
            match (args.notation, format) {
                (Some(_), _) => output::remark(conflict),
                (None, Format::Table) => render::fit::conflict(&mut page, resolution, limits),
                (None, _) => out.write(json(None, limits)?)?,
            }
            out.write(page.finish())?;
            return Ok(Status::Found);
        }
        Err(error) => return Err(error).context(args.panel.display().to_string()),
    };
    if panel.needs_review {
        output::remark(format_args!("note: {} is imported and not yet reviewed", panel.name));
    }
    match (args.notation, format) {
        (Some(notation), _) => {
            for gap in &fitted.not_judged {
                output::remark(format_args!("note: not judged: {gap}"));
            }
            warn(&fitted.doubts);
            let timing = mode::written(notation, &fitted.timing())?;
            out.write(render::export::comment(notation, &fitted) + &timing)?;
        }
        (None, Format::Table) => render::fit::found(&mut page, &fitted, &margins(&fit, &fitted)),
        (None, _) => out.write(json(Some(&fitted), &[])?)?,
    }
    out.write(page.finish())?;
    Ok(Status::Clean)
}

pub(super) fn warn(doubts: &[String]) {
    doubts.iter().for_each(|doubt| output::remark(format_args!("warning: in doubt: {doubt}")));
}

fn margins(fit: &Fit, fitted: &Fitted) -> TimingReport {
    let Fit { panel, sources, link, bits_per_color, .. } = *fit;
    let (panel, modes) = (Some(panel), &[fitted.mode]);
    TimingCheck { panel, modes, sources, link, bits_per_color, ..TimingCheck::default() }.measure()
}
