//! `panelscope mode`, and the MODE argument that other commands share.

use std::path::Path;

use anyhow::{Context, Result, bail};
use clap::builder::PossibleValue;

use super::Status;
use super::file::{self, STANDARD_INPUT};
use super::format::{Format, FormatArgs, Plain, versioned};
use super::output::{self, Output};
use crate::dump::decode_text;
use crate::render::{self, Page};
use crate::text::listed;
use crate::timing::{self, DeviceTreeError, Mode, Notation, TimingNode};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A modeline; cvt:WxH@HZ, likewise cvt-rb:, cvt-rb2:, cvt-rb3: and gtf:; vic:N; dmt:N; or a
    /// file of device tree source or modelines, as FILE or FILE#NODE
    mode: String,
    /// Write the mode in this notation
    #[arg(long = "as", value_name = "NOTATION", conflicts_with_all = ["format", "json"])]
    notation: Option<Notation>,
    #[command(flatten)]
    format: FormatArgs<Plain>,
}

const EXAMPLES: &str = "Examples:
  panelscope mode cvt-rb:1920x1200@60
  panelscope mode vic:16 --as dts
  panelscope mode examples/board.dts --as modeline
  panelscope mode '76.3 1366 1404 1426 1592 768 771 777 798 -hsync -vsync' --as drm";

const COMPILED_TREE_MAGIC: [u8; 4] = [0xD0, 0x0D, 0xFE, 0xED];

impl clap::ValueEnum for Notation {
    fn value_variants<'a>() -> &'a [Self] {
        Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(self.name().into())
    }
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let modes = modes_of(&args.mode)?;
    let (mode, others) = modes.split_first().context("it holds no mode")?;
    if !others.is_empty() {
        output::remark(format_args!(
            "note: {} also holds {}; FILE#NODE chooses a node by its name or label",
            args.mode,
            listed(others)
        ));
    }
    out.write(match (args.notation, args.format.get()) {
        (Some(notation), _) => notation.write(mode)?,
        (None, Format::Table) => {
            let mut page = Page::new(output::style());
            render::mode::table(&mut page, mode);
            page.finish()
        }
        (None, format) => format.json(&versioned(mode))? + "\n",
    })?;
    Ok(Status::Clean)
}

/// The modes that MODE arguments stand for. A file gives all of its modes, the native one first.
pub(super) fn resolve(arguments: &[String]) -> Result<Vec<Mode>> {
    Ok(arguments.iter().map(|text| modes_of(text)).collect::<Result<Vec<_>>>()?.concat())
}

fn modes_of(argument: &str) -> Result<Vec<Mode>> {
    let mistake = match argument.parse() {
        Ok(mode) => return Ok(vec![mode]),
        Err(mistake) => mistake,
    };
    let is_file = |path: &str| path == STANDARD_INPUT || Path::new(path).exists();
    let (path, node) = match argument.rsplit_once('#') {
        _ if is_file(argument) => (argument, None),
        Some((path, node)) if is_file(path) => (path, Some(node)),
        _ if looks_like_path(argument) => bail!("{argument}: no such file; check the path"),
        _ => bail!(mistake),
    };
    read(path).and_then(|text| modes_in(&text, node)).with_context(|| path.to_owned())
}

fn looks_like_path(argument: &str) -> bool {
    argument.contains(['/', '\\']) || argument.contains(".dts")
}

fn read(path: &str) -> Result<String> {
    let content = file::read(Path::new(path))?;
    if content.starts_with(&COMPILED_TREE_MAGIC) {
        bail!("it is a compiled device tree; get its source with `dtc -I dtb -O dts`");
    }
    Ok(decode_text(&content).into_owned())
}

fn modes_in(text: &str, node: Option<&str>) -> Result<Vec<Mode>> {
    match (timing::from_device_tree(text), node) {
        (Err(DeviceTreeError::NoTiming), None) => modelines(text),
        (nodes, Some(name)) => chosen(&nodes?, name),
        (nodes, None) => Ok(nodes?.iter().map(|node| node.mode).collect()),
    }
}

fn chosen(nodes: &[TimingNode], wanted: &str) -> Result<Vec<Mode>> {
    let names = |node: &TimingNode| [&node.labels[..], std::slice::from_ref(&node.name)].concat();
    let matching = nodes.iter().filter(|node| names(node).iter().any(|name| name == wanted));
    let modes: Vec<_> = matching.map(|node| node.mode).collect();
    if modes.is_empty() {
        bail!(
            "no timing is called {wanted:?}; there are: {}",
            listed(nodes.iter().flat_map(names))
        );
    }
    Ok(modes)
}

/// The `Modeline` lines of an xorg.conf, or of what `cvt` printed.
fn modelines(text: &str) -> Result<Vec<Mode>> {
    let is_modeline = |line: &str| {
        line.split_whitespace().next().is_some_and(|word| word.eq_ignore_ascii_case("modeline"))
    };
    let lines = text.lines().zip(1..).filter(|(line, _)| is_modeline(line));
    let modes: Vec<Mode> = lines
        .map(|(line, number)| line.trim().parse().with_context(|| format!("line {number}")))
        .collect::<Result<_>>()?;
    if modes.is_empty() {
        bail!("it has no Modeline, and {}", DeviceTreeError::NoTiming);
    }
    Ok(modes)
}
