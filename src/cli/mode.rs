//! `panelscope mode`.

use std::ffi::OsString;
use std::path::Path;
use std::slice;

use anyhow::{Context, Result, ensure};
use clap::builder::PossibleValue;

use super::format::{Format, FormatArgs, Plain};
use super::output::{self, Output};
use super::{Status, inputs, sourced};
use crate::document::{self, Document, InputError, ShownModes};
use crate::edid::{ListedMode, ModeChoice};
use crate::render::{self, record};
use crate::syntax::Mistake;
use crate::text::listed;
use crate::timing::notation::TABLE;
use crate::timing::units::times_1000;
use crate::timing::{Notation, Timing};

/// How many of a file's other modes a note names.
const MAX_NAMED: usize = 3;

#[derive(clap::Args)]
#[command(after_help = after_help())]
pub(super) struct Args {
    /// cvt:WxH@HZ, likewise cvt-rb:, cvt-rb2:, cvt-rb3:, gtf: and ovt:; vic:N; hdmi-vic:N; dmt:N; or
    /// text, a file or - in any notation. FILE#NAME chooses one of several. Or an
    /// INPUT with an EDID, of which FILE#1920x1080@60 or FILE#vic:16 chooses a mode
    #[arg(value_name = "MODE|INPUT")]
    mode: OsString,
    /// Give every mode of the file, in its order
    #[arg(long)]
    all: bool,
    /// Write the mode in this notation
    #[arg(long = "as", value_name = "NOTATION", conflicts_with_all = ["format", "json"])]
    notation: Option<Notation>,
    /// Use this pixel clock, as for a notation that states none
    #[arg(long, value_name = "MHZ")]
    clock: Option<f64>,
    #[command(flatten)]
    format: FormatArgs<Plain>,
}

const EXAMPLES: &str = "Examples:
  panelscope mode cvt-rb:1920x1200@60
  panelscope mode vic:16 --as dts
  panelscope mode examples/board.dts --all
  panelscope mode examples/dumps/B156XTK01.0.hex --as modeline
  panelscope mode examples/board.dts --as dpi-generic
  panelscope mode '76.3 1366 1404 1426 1592 768 771 777 798 -hsync -vsync' \\
    --as drm";

fn after_help() -> String {
    let only_read = TABLE.iter().filter(|row| row.write.is_none());
    let rows: Vec<_> = only_read.map(|row| format!("  {}\n", row.about)).collect();
    format!("Every notation that is written is read, and so are:\n{}\n{EXAMPLES}", rows.concat())
}

impl clap::ValueEnum for Notation {
    fn value_variants<'a>() -> &'a [Self] {
        Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()).help(self.row().about))
    }
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let source = document::mode_source(&args.mode);
    let unreadable = |problem| InputError::new(&source, problem);
    match ShownModes::open(&args.mode)? {
        ShownModes::Written(file, name) if args.all => {
            let entries = file.entries(name.as_deref()).map_err(unreadable)?;
            all(args, &source, entries.into_iter().map(|it| (it.number, it.timing)), out)
        }
        ShownModes::Written(file, name) => {
            let timings = file.timings(name.as_deref()).map_err(unreadable)?;
            first(args, &source, &timings, "FILE#NAME", out)
        }
        ShownModes::Listed(document, choice) => of_edid(args, &document, choice.as_ref(), out),
    }
}

fn of_edid(
    args: &Args,
    document: &Document,
    choice: Option<&ModeChoice>,
    out: &mut Output,
) -> Result<Status> {
    let (source, mut modes) = (document.name(), document.chosen_modes(choice)?);
    sourced::print_remarks(document);
    for damage in document.verify()?.findings.iter().filter(|it| it.is_error()) {
        output::remark(format_args!(
            "warning: {source}: its modes may be wrong: {}",
            damage.message
        ));
    }
    let timing = |it: &ListedMode| Timing { name: Some(it.origin.to_string()), ..it.mode.into() };
    if !args.all {
        modes.sort_by_key(|listed| !listed.preferred);
        let timings = Vec::from_iter(modes.iter().map(timing));
        return first(args, &source, &timings, "FILE#WxH@HZ", out);
    }
    if args.notation.is_none() && args.clock.is_none() && args.format.get() == Format::Table {
        out.write(output::page(|page| render::decode::modes(page, &modes)))?;
        return Ok(Status::Clean);
    }
    all(args, &source, (1..).zip(modes.iter().map(timing).map(Ok)), out)
}

/// `chooser` is how to name one of the others.
fn first(
    args: &Args,
    source: &str,
    timings: &[Timing],
    chooser: &str,
    out: &mut Output,
) -> Result<Status> {
    let (timing, others) = timings.split_first().context("it holds no mode")?;
    let timing = prepared(args, source, timing.clone())?;
    if !others.is_empty() {
        let named = others.iter().take(MAX_NAMED).map(|other| other.mode.to_string());
        let more =
            (others.len() > MAX_NAMED).then(|| format!("and {} more", others.len() - MAX_NAMED));
        output::remark(format_args!(
            "note: {source} also holds {}; --all lists them, and {chooser} chooses one",
            listed(named.chain(more))
        ));
    }
    out.write(match (args.notation, args.format.get()) {
        (Some(notation), _) => written(notation, &timing)?,
        (None, Format::Table) => output::page(|page| render::mode::table(page, &timing)),
        (None, format) => format.object(record::mode(&timing))?,
    })?;
    Ok(Status::Clean)
}

/// Goes on past a mode that cannot be read or written, as a batch does.
fn all(
    args: &Args,
    source: &str,
    entries: impl Iterator<Item = (usize, Result<Timing, Mistake>)>,
    out: &mut Output,
) -> Result<Status> {
    let mut status = Status::Clean;
    let mut complain = |why: &dyn std::fmt::Display| {
        output::remark(format_args!("error: {source}: {why}"));
        status = Status::Trouble;
    };
    let mut timings = Vec::new();
    for (number, timing) in entries {
        match timing {
            Ok(timing) => timings.push((number, prepared(args, source, timing)?)),
            Err(mistake) => complain(&mistake),
        }
    }
    match (args.notation, args.format.get()) {
        (Some(notation), _) => {
            for (_, timing) in &timings {
                match written(notation, timing) {
                    Ok(text) => out.write(text)?,
                    Err(refusal) => complain(&refusal),
                }
            }
        }
        (None, Format::Table) if timings.is_empty() => {}
        (None, Format::Table) => {
            out.write(output::page(|page| render::mode::list(page, &timings)))?
        }
        (None, format) => {
            out.write(format.objects(timings.iter().map(|(_, it)| record::mode(it)))?)?
        }
    }
    Ok(status)
}

/// The MODE arguments that name a size or a size and a rate, and the others.
pub(super) fn choices_and_others(arguments: &[OsString]) -> (Vec<ModeChoice>, Vec<OsString>) {
    let choice =
        |it: &OsString| ModeChoice::of_size(it.to_str()?).filter(|_| !Path::new(it).is_file());
    let others = arguments.iter().filter(|argument| choice(argument).is_none());
    (arguments.iter().filter_map(choice).collect(), others.cloned().collect())
}

/// The timing with the clock that was asked for. Its warnings are printed.
fn prepared(args: &Args, source: &str, mut timing: Timing) -> Result<Timing> {
    if let Some(mhz) = args.clock {
        let khz =
            times_1000(mhz).with_context(|| format!("--clock: {mhz} MHz is not a pixel clock"))?;
        timing = timing.with_clock(khz);
    }
    inputs::warn(source, slice::from_ref(&timing));
    Ok(timing)
}

/// The text of the timing. What the notation loses is printed.
pub(super) fn written(notation: Notation, timing: &Timing) -> Result<String> {
    let resolution = timing.mode.resolution();
    ensure!(
        timing.mode.pixel_clock_khz > 0,
        "{resolution} has no pixel clock; give one with --clock"
    );
    let written = notation.write_timing(timing)?;
    written.losses.iter().for_each(|loss| output::remark(format_args!("note: {loss}")));
    Ok(written.text)
}
