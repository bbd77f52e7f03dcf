//! `panelscope encode`.

mod edits;
mod image;
mod remarks;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use anyhow::{Context, Result, bail, ensure};
use clap::builder::PossibleValue;

use self::edits::Edits;
use super::inputs::Inputs;
use super::output::{self, Output};
use super::{Status, sourced};
use crate::document::{self, Document, Kind};
use crate::dump::{self, ERASED, Form, MonitorInstance};
use crate::edid::{Edid, Edit, Edited};
use crate::render::appendix;
use crate::system::file;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A dump, a description (the JSON or TOML that decode writes), a panel file, panel:NAME, or -
    /// for standard input. Without it, --mode builds a new EDID
    input: Option<PathBuf>,
    /// The form to write [default: bin with -o, else hex]
    #[arg(long, value_name = "FORM")]
    to: Option<Target>,
    /// Fill up with FF to the size of an EEPROM, such as 256 or 2k
    #[arg(long, value_name = "BYTES", value_parser = eeprom_bytes)]
    pad: Option<usize>,
    /// Write to FILE rather than to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the whole binary image or Intel HEX file, with the new EDID in the old one's place
    #[arg(long, requires = "output", requires = "input", conflicts_with_all = ["to", "pad"])]
    in_image: bool,
    /// With --in-image, replace every copy of the EDID and not only the first
    #[arg(long, requires = "in_image")]
    all_copies: bool,
    /// The monitor's device instance path, for --to reg [default: from a registry dump]
    #[arg(long, value_name = "PATH", requires = "to")]
    instance: Option<MonitorInstance>,
    #[command(flatten)]
    edits: Edits,
}

const EXAMPLES: &str = "Examples:
  panelscope encode panel:B140XW02-V4 -o panel.bin
  panelscope encode panel:B140XW02-V4 --to ihex --pad 256
  panelscope encode --mode cvt-rb:1920x1200@60 --name 'Bench panel' \\
    --size 518x324
  panelscope encode --mode vic:118 --add hdmi,hdr,audio -o tv.bin
  panelscope encode tv.bin --prefer vic:16 --remove hdr --to plist
  panelscope encode examples/dumps/B156XTK01.0.hex --mode cvt-rb:1366x768@50
  panelscope encode examples/dumps/B156XTK01.0.hex --set base.serial_number=42";

const MAX_PAD_KIB: usize = 1024;
const HEX_LINE: Target = Target::Bytes(Form::HexLine);

/// A FORM: the bytes alone, or one that needs more than the bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Bytes(Form),
    Registry,
    Table,
}

impl clap::ValueEnum for Target {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<Target>> = LazyLock::new(|| {
            Form::ALL
                .iter()
                .copied()
                .map(Target::Bytes)
                .chain([Target::Registry, Target::Table])
                .collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, about) = match self {
            Self::Bytes(form) => form.words(),
            Self::Registry => ("reg", "A Windows registry file with an override for one monitor"),
            Self::Table => {
                ("table", "A datasheet's appendix: address, field, hex, binary, decimal")
            }
        };
        Some(PossibleValue::new(name).help(about))
    }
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
struct Job<'a> {
    args: &'a Args,
    edit: Edit,
    target: Target,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let job = Job::new(args)?;
    let content = if args.input.is_none() && !args.edits.modes.is_empty() {
        job.finish(None, &job.edit.build()?)?
    } else {
        let Some(content) = convert_all(&job, out)? else { return Ok(Status::Trouble) };
        content
    };
    out.write_to(args.output.as_deref(), content)?;
    if let Some(path) = args.output.as_deref().filter(|_| args.to.is_none() && !args.in_image) {
        let others = Form::ALL.iter().filter(|form| **form != Form::Bin);
        output::note_other_format(path, "--to", others.map(|form| form.name().into()));
    }
    Ok(Status::Clean)
}

/// What is left to write of the input's EDIDs; `None` once a failure has been reported.
fn convert_all(job: &Job, out: &mut Output) -> Result<Option<Vec<u8>>> {
    // Only lines of hex can be printed as they come: any other form holds a single EDID.
    let streams = job.target == HEX_LINE && job.args.output.is_none();
    let (mut content, mut count, mut has_failed) = (Vec::new(), 0, false);
    for found in Inputs::of(job.args.input.as_deref()).files().flat_map(document::in_file) {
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

impl<'a> Job<'a> {
    fn new(args: &'a Args) -> Result<Self> {
        let usual_form = if args.output.is_some() { Form::Bin } else { Form::Hex };
        let target = args.to.unwrap_or(Target::Bytes(usual_form));
        match &args.output {
            Some(path) => {
                output::protect_inputs(path, args.input.as_slice())?;
                output::protect_inputs(path, &args.edits.files())?;
            }
            None if target == Target::Bytes(Form::Bin) && io::stdout().is_terminal() => {
                bail!("binary would garble the terminal; give -o FILE or redirect the output")
            }
            None => {}
        }
        let is_image =
            matches!(target, Target::Bytes(form) if !matches!(form, Form::Inf | Form::Plist));
        ensure!(
            args.pad.is_none() || is_image,
            "--pad makes an EEPROM image, which table, inf, reg and plist are not; leave one of them out"
        );
        ensure!(
            args.instance.is_none() || target == Target::Registry,
            "--instance is for --to reg"
        );
        Ok(Self { args, edit: args.edits.resolve()?, target })
    }

    fn convert(&self, document: &Document) -> Result<Vec<u8>> {
        sourced::print_remarks(document);
        remarks::print_not_applied(document);
        self.finish(Some(document), &document.edit(&self.edit)?).context(document.name())
    }

    /// The content to write. Remarks on the edit are made only once there is some.
    fn finish(&self, source: Option<&Document>, edited: &Edited) -> Result<Vec<u8>> {
        let content = self.content(source, &edited.edid)?;
        let about = source.map(|source| format!("{}: ", source.name())).unwrap_or_default();
        let old = source.and_then(Document::edid);
        if let Some(old) = old.filter(|old| **old != edited.edid) {
            remarks::print_changes(&about, old, edited);
        }
        let advice = self.advice(old.unwrap_or(&edited.edid), &edited.edid);
        for note in remarks::notes(old, &self.edit, edited).into_iter().chain(advice) {
            remarks::print_note(&about, &note);
        }
        Ok(content)
    }

    fn content(&self, source: Option<&Document>, edid: &Edid) -> Result<Vec<u8>> {
        let mut bytes = edid.bytes().to_vec();
        let dump = source.and_then(Document::dump);
        match self.target {
            _ if self.args.in_image => {
                let file =
                    self.input_file(source)?.context("--in-image needs a file with a dump")?;
                let dump = dump.context("it holds no EDID to replace")?;
                image::patched(dump, &file, &bytes, self.args.all_copies)
            }
            Target::Table => Ok(appendix::table(edid).into()),
            Target::Registry => {
                let instance = match &self.args.instance {
                    Some(instance) => instance.clone(),
                    None => MonitorInstance::in_dump(
                        &self.input_file(source)?.unwrap_or_default(),
                        dump.map_or(&bytes, |dump| dump.edid_bytes()),
                        dump.and_then(|dump| dump.line),
                    )?,
                };
                Ok(instance.registry_file(&bytes).into())
            }
            Target::Bytes(form) => {
                let (length, size) = (bytes.len(), self.args.pad.unwrap_or(bytes.len()));
                ensure!(size >= length, "the EDID has {length} bytes, more than --pad {size}");
                bytes.resize(size, ERASED);
                Ok(form.write_for(&bytes, source.and_then(Document::edid).unwrap_or(edid).bytes()))
            }
        }
    }

    /// All of the file that `source` is a dump in, if it is one that can be read again.
    fn input_file(&self, source: Option<&Document>) -> Result<Option<Vec<u8>>> {
        let dump = source.filter(|source| source.kind == Kind::Dump);
        // A member of an archive has another name than the file.
        let is_whole = |path: &Path| dump.is_some_and(|it| it.source == path.to_string_lossy());
        let path = self.args.input.as_deref().map(document::file_of);
        Ok(path.filter(|path| is_whole(path) && path.is_file()).map(file::read).transpose()?)
    }

    /// What to know before the file is installed.
    fn advice(&self, old: &Edid, new: &Edid) -> Option<String> {
        if self.target == Target::Bytes(Form::Plist) {
            return Some(format!("macOS looks for this as {}", dump::plist_path(old.bytes())));
        }
        let is_padded = self.args.pad.is_some_and(|size| size > new.bytes().len());
        (is_padded && self.target == Target::Bytes(Form::Bin))
            .then(|| "this is for an EEPROM; Linux refuses a padded file as an override".into())
    }
}
