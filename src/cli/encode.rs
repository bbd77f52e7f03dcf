//! `panelscope encode`.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::LazyLock;

use anyhow::{Context, Result, bail, ensure};
use clap::builder::PossibleValue;

use super::inputs::{self, Inputs};
use super::output::{self, Output};
use super::{Status, sourced};
use crate::check;
use crate::document::{self, Document};
use crate::dump::Form;
use crate::edid::{Assignment, Edit, Edited};
use crate::render::appendix;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A description (JSON, JSON Lines or TOML), a dump, a panel file, panel:NAME, or - for
    /// standard input. Without it, --mode builds a new EDID
    input: Option<PathBuf>,
    /// Add a mode, spelt as for `panelscope mode`. A new EDID prefers the first
    #[arg(long = "mode", value_name = "MODE")]
    modes: Vec<OsString>,
    /// Set the product name: at most 13 characters
    #[arg(long, value_name = "TEXT")]
    name: Option<String>,
    /// Set the size of the picture, in mm
    #[arg(long, value_name = "WxH", value_parser = size_mm)]
    size: Option<(u16, u16)>,
    /// Set one field, by the path that diff prints; null removes it
    #[arg(long = "set", value_name = "PATH=VALUE")]
    assignments: Vec<Assignment>,
    /// The form to write [default: bin with -o, else hex]
    #[arg(long, value_name = "FORM")]
    to: Option<Target>,
    /// Fill up with FF to the size of an EEPROM, such as 256 or 2k
    #[arg(long, value_name = "BYTES", value_parser = eeprom_bytes)]
    pad: Option<usize>,
    /// Write to FILE rather than to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

const EXAMPLES: &str = "Examples:
  panelscope encode panel:B140XW02-V4 -o panel.bin
  panelscope encode panel:B140XW02-V4 --to ihex --pad 256
  panelscope encode --mode cvt-rb:1920x1200@60 --name 'Bench panel' --size 518x324
  panelscope encode examples/dumps/B156XTK01.0.hex --mode cvt-rb:1366x768@50
  panelscope encode examples/dumps/B156XTK01.0.hex --set base.serial_number=42";

/// What an EEPROM holds where nothing was written.
const ERASED: u8 = 0xFF;
const MAX_PAD_KIB: usize = 1024;
const HEX_LINE: Target = Target::Bytes(Form::HexLine);

/// A FORM: the bytes alone, or the table that also names their fields.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Bytes(Form),
    Table,
}

impl clap::ValueEnum for Target {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<Target>> = LazyLock::new(|| {
            Form::ALL.iter().copied().map(Target::Bytes).chain([Target::Table]).collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(match self {
            Self::Bytes(form) => form.name(),
            Self::Table => "table",
        }))
    }
}

fn size_mm(text: &str) -> Result<(u16, u16)> {
    let sides = text.trim_end_matches("mm").split_once(['x', 'X']);
    let sides = sides.and_then(|(w, h)| Some((w.trim().parse().ok()?, h.trim().parse().ok()?)));
    sides.context("expected the width and height in whole millimetres, such as 344x194")
}

fn eeprom_bytes(text: &str) -> Result<usize> {
    let bytes = match (text.strip_suffix(['k', 'K']), text.strip_prefix("0x")) {
        (Some(kib), _) => kib.parse().map(|kib: usize| kib.saturating_mul(1024)),
        (_, Some(hex)) => usize::from_str_radix(hex, 16),
        _ => text.parse(),
    };
    let bytes = bytes.ok().filter(|bytes| *bytes <= MAX_PAD_KIB * 1024);
    bytes.with_context(|| format!("expected a size such as 256 or 2k, up to {MAX_PAD_KIB}k"))
}

/// The arguments, resolved.
struct Job {
    edit: Edit,
    target: Target,
    pad_bytes: Option<usize>,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let job = Job::new(args)?;
    let content = if args.input.is_none() && !args.modes.is_empty() {
        job.write("", job.edit.build()?)?
    } else {
        let Some(content) = convert(args, &job, out)? else { return Ok(Status::Trouble) };
        content
    };
    out.write_to(args.output.as_deref(), content)?;
    Ok(Status::Clean)
}

/// What is left to write of the input's EDIDs; `None` once a failure has been reported.
fn convert(args: &Args, job: &Job, out: &mut Output) -> Result<Option<Vec<u8>>> {
    // Only lines of hex can be printed as they come: any other form holds a single EDID.
    let streams = job.target == HEX_LINE && args.output.is_none();
    let (mut content, mut count, mut has_failed) = (Vec::new(), 0, false);
    for found in Inputs::of(args.input.as_deref()).files().flat_map(document::in_file) {
        count += 1;
        match found.map_err(Into::into).and_then(|document| job.convert(&document)) {
            Ok(_) if count > 1 && job.target != HEX_LINE => bail!(
                "the input holds several EDIDs; choose one as in FILE#2 or FILE#eDP-1, or write them all with --to hex-line"
            ),
            Ok(bytes) if streams => out.write(bytes)?,
            Ok(bytes) => content.extend(bytes),
            Err(error) => {
                output::complain(&error);
                has_failed = true;
            }
        }
    }
    ensure!(count > 0, "found no file to read; check the folder");
    Ok((!has_failed).then_some(content))
}

impl Job {
    fn new(args: &Args) -> Result<Self> {
        let usual_form = if args.output.is_some() { Form::Bin } else { Form::Hex };
        let target = args.to.unwrap_or(Target::Bytes(usual_form));
        match &args.output {
            Some(path) => {
                output::protect_inputs(path, args.input.as_slice())?;
                output::protect_inputs(path, &args.modes)?;
            }
            None if target == Target::Bytes(Form::Bin) && io::stdout().is_terminal() => {
                bail!("binary would garble the terminal; give -o FILE or redirect the output")
            }
            None => {}
        }
        if args.pad.is_some() && matches!(target, Target::Table | Target::Bytes(Form::Inf)) {
            bail!(
                "--pad makes an EEPROM image, which table and inf are not; leave one of them out"
            );
        }
        let edit = Edit {
            modes: inputs::modes(&args.modes)?,
            name: args.name.clone(),
            size_mm: args.size,
            assignments: args.assignments.clone(),
        };
        Ok(Self { edit, target, pad_bytes: args.pad })
    }

    fn convert(&self, document: &Document) -> Result<Vec<u8>> {
        sourced::print_remarks(document);
        let name = document.name();
        self.write(&format!("{name}: "), document.edit(&self.edit)?).context(name)
    }

    /// `about` goes before each note.
    fn write(&self, about: &str, Edited { edid, remarks }: Edited) -> Result<Vec<u8>> {
        for note in remarks.iter().map(ToString::to_string).chain(check::faults(&edid)) {
            output::remark(format_args!("note: {about}{note}"));
        }
        let Target::Bytes(form) = self.target else { return Ok(appendix::table(&edid).into()) };
        let mut bytes = edid.bytes().to_vec();
        let size = self.pad_bytes.unwrap_or(bytes.len());
        ensure!(size >= bytes.len(), "the EDID has {} bytes, more than --pad {size}", bytes.len());
        bytes.resize(size, ERASED);
        Ok(form.write(&bytes))
    }
}
