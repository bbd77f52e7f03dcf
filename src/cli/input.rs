//! From what the user names to EDIDs: files, folders, standard input, displays and panels.

use std::ffi::OsStr;
use std::io::{self, IsTerminal};
use std::iter;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use walkdir::WalkDir;

use super::connected::{self, DRM_FOLDER};
use super::document;
use super::file::{self, Reader, STANDARD_INPUT};
use super::item::Item;
use super::output;
use crate::dump;
use crate::panel::Panel;
use crate::text::listed;

const PANEL_PREFIX: &str = "panel:";

/// How many of a file's EDIDs a message offers to choose from.
const MAX_CHOICES: usize = 8;

pub(super) type Items<'a> = Box<dyn Iterator<Item = Result<Item>> + 'a>;
type Files = Box<dyn Iterator<Item = Result<PathBuf>>>;

#[derive(clap::Args)]
pub(super) struct Inputs {
    /// A dump in any form, a description, a datasheet, a panel file, panel:NAME, a folder, or -
    /// for standard input. FILE#2 or FILE#eDP-1 takes one EDID of several [default: standard input
    /// if it is piped, else the connected displays]
    #[arg(value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// Read the connected displays (Linux), or those in a copy of /sys/class/drm
    #[arg(long, value_name = "FOLDER", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = DRM_FOLDER)]
    connected: Option<PathBuf>,
}

impl Inputs {
    /// For a command that takes one INPUT at most.
    pub fn of(input: Option<&Path>) -> Self {
        Self { inputs: input.into_iter().map(Into::into).collect(), connected: None }
    }

    /// Whether the user named nothing to read.
    pub fn is_empty(&self) -> bool {
        self.inputs.is_empty() && self.connected.is_none()
    }

    /// Every file that the inputs stand for, with folders walked in sorted order.
    pub fn files(&self) -> Result<impl Iterator<Item = Result<PathBuf>> + use<>> {
        let mut inputs = self.inputs.clone();
        match &self.connected {
            Some(folder) => inputs.extend(connected::files(folder)?),
            None if !inputs.is_empty() => {}
            None if io::stdin().is_terminal() => inputs = connected::files(DRM_FOLDER.as_ref())?,
            None => inputs.push(STANDARD_INPUT.into()),
        }
        Ok(inputs.into_iter().flat_map(files))
    }
}

fn files(input: PathBuf) -> Files {
    if !input.is_dir() {
        return Box::new(iter::once(Ok(input)));
    }
    if input == Path::new(DRM_FOLDER) {
        // Its links lead through the whole of /sys.
        return match connected::files(&input) {
            Ok(files) => Box::new(files.into_iter().map(Ok)),
            Err(error) => Box::new(iter::once(Err(error))),
        };
    }
    // Only the names are kept for sorting, which is a quarter of what whole entries take.
    let (mut names, mut troubles) = (Vec::<Box<OsStr>>::new(), Vec::new());
    for entry in WalkDir::new(&input).follow_links(true) {
        match entry {
            Ok(entry) if entry.file_type().is_file() => {
                let name = entry.path().strip_prefix(&input).unwrap_or(entry.path());
                names.push(name.as_os_str().into());
            }
            Ok(_) => {}
            Err(error) => troubles.push(unwalkable(&error)),
        }
    }
    names.sort_unstable();
    troubles.sort_by_key(ToString::to_string);
    let files = names.into_iter().map(move |name| Ok(input.join(&*name)));
    Box::new(troubles.into_iter().map(Err).chain(files))
}

fn unwalkable(error: &walkdir::Error) -> anyhow::Error {
    let path = error.path().unwrap_or(Path::new("a folder")).display();
    match error.io_error() {
        Some(cause) => anyhow!("{path}: cannot open it: {cause}"),
        None => anyhow!("{path}: it links back to a folder that it is in"),
    }
}

/// The EDIDs in one file. Each error names the file.
pub(super) fn items(file: &Path) -> Items<'static> {
    let source = file.display().to_string();
    let items = read(file, &source).unwrap_or_else(|error| Box::new(iter::once(Err(error))));
    Box::new(items.map(move |item| item.with_context(|| source.clone())))
}

fn read(file: &Path, source: &str) -> Result<Items<'static>> {
    let one = |item| Box::new(iter::once(Ok(item))) as Items;
    if let Some(name) = source.strip_prefix(PANEL_PREFIX) {
        return document::of_panel(source, panel(name)?).map(one);
    }
    let mut reader = match (Reader::open(file), split_choice(file)) {
        (Ok(reader), _) => reader,
        (Err(_), Some((file, choice))) => return choose(file, choice).map(one),
        (Err(error), None) => match Panel::named(source) {
            Ok(panel) if !file.exists() => {
                bail!("no such file; for the built-in panel write {PANEL_PREFIX}{}", panel.name)
            }
            _ => return Err(error),
        },
    };
    if source == STANDARD_INPUT && reader.peek()?.is_empty() {
        bail!("standard input is empty; name an INPUT, pipe one in, or use --connected");
    }
    let items = document::read(source, reader)?;
    let Some(connector) = connected::connector(file).map(str::to_owned) else { return Ok(items) };
    Ok(Box::new(items.map(move |mut item| {
        item.iter_mut().for_each(|item| item.dump.connector = Some(connector.clone()));
        item
    })))
}

/// The two parts of `FILE#CHOICE`, unless a file has that whole name.
fn split_choice(input: &Path) -> Option<(&Path, &str)> {
    let (file, choice) = input.to_str()?.rsplit_once('#')?;
    (!input.exists()).then_some((file.as_ref(), choice))
}

/// The file that an input is read from.
pub(super) fn file_of(input: &Path) -> &Path {
    split_choice(input).map_or(input, |(file, _)| file)
}

/// The EDID of `file` that has `choice` as its number or its connector.
fn choose(file: &Path, choice: &str) -> Result<Item> {
    let items = read(file, &file.display().to_string())?;
    let is_chosen = |item: &Item| {
        item.dump.connector.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(choice))
    };
    let (mut chosen, mut offered) = (Vec::new(), Vec::new());
    for (item, number) in items.zip(1..) {
        match item {
            item if choice.parse() == Ok(number) => return item,
            Ok(item) if is_chosen(&item) => chosen.push(item),
            Ok(item) if offered.len() <= MAX_CHOICES => offered.push(item),
            _ => {}
        }
    }
    if chosen.is_empty() {
        bail!("it has no EDID {choice}; choose {}", choices(&offered));
    }
    only(chosen)
}

/// The EDID of an input that must hold exactly one.
pub(super) fn single(input: &Path) -> Result<Item> {
    let all = files(input.into()).flat_map(|file| {
        file.map_or_else(|error| Box::new(iter::once(Err(error))) as Items, |file| items(&file))
    });
    let mut distinct: Vec<Item> = Vec::new();
    for item in all {
        let item = item?;
        if distinct.iter().all(|earlier| !earlier.has_bytes_of(&item)) {
            distinct.push(item);
        }
        if distinct.len() > MAX_CHOICES {
            break;
        }
    }
    let item = only(distinct).with_context(|| input.display().to_string())?;
    item.print_remarks();
    Ok(item)
}

/// The one EDID among `items`. A log prints the same one at every probe, which is no choice.
fn only(mut items: Vec<Item>) -> Result<Item> {
    items.dedup_by(|later, earlier| later.has_bytes_of(earlier));
    if items.len() > 1 {
        bail!("it holds several EDIDs; choose {}", choices(&items));
    }
    items.pop().context("it holds no EDID")
}

fn choices(items: &[Item]) -> String {
    let more = (items.len() > MAX_CHOICES).then(|| "or a later one".into());
    listed(items.iter().take(MAX_CHOICES).map(Item::choice).chain(more))
}

/// The panel that a built-in name or the path of a panel file stands for.
pub(super) fn panel(name: &str) -> Result<Panel> {
    let name = name.strip_prefix(PANEL_PREFIX).unwrap_or(name);
    match Panel::named(name) {
        Ok(panel) => Ok(panel.clone()),
        Err(_) if Path::new(name).exists() => {
            panel_file(name.as_ref()).with_context(|| name.to_owned())
        }
        Err(unknown) => bail!("{unknown}, and no file is; `panelscope panel list` shows the names"),
    }
}

fn panel_file(path: &Path) -> Result<Panel> {
    let content = file::read(path)?;
    let text = dump::decode_text(&content);
    match Panel::from_toml(&text) {
        Err(_) if !document::has_line(&text, "name") && !document::has_line(&text, "[timing") => {
            bail!("it is no panel file; `panelscope panel import` makes one from a datasheet")
        }
        Ok(panel) if dump::is_legacy_text(&content) => {
            let name = path.display();
            output::remark(format_args!("note: {name}: read as Windows-1252; save it as UTF-8"));
            Ok(panel)
        }
        panel => Ok(panel?),
    }
}
