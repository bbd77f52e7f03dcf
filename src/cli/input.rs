//! From what the user names to EDIDs: files, folders, standard input and panels.

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal};
use std::iter;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use walkdir::WalkDir;

use super::document;
use super::item::Item;
use crate::panel::Panel;

const PANEL_PREFIX: &str = "panel:";

pub(super) type Items<'a> = Box<dyn Iterator<Item = Result<Item>> + 'a>;

#[derive(clap::Args)]
pub(super) struct Inputs {
    /// A dump, a description, a panel file, panel:NAME, a folder, or - for standard input
    #[arg(value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
}

impl Inputs {
    /// Every file that the inputs stand for, with folders walked in sorted order.
    pub fn files(&self) -> Result<impl Iterator<Item = Result<PathBuf>>> {
        let inputs =
            if self.inputs.is_empty() { vec![default_input()?] } else { self.inputs.clone() };
        Ok(inputs.into_iter().flat_map(files))
    }
}

fn default_input() -> Result<PathBuf> {
    if io::stdin().is_terminal() {
        bail!("no input; name a dump, or pipe one in");
    }
    Ok("-".into())
}

fn files(input: PathBuf) -> Box<dyn Iterator<Item = Result<PathBuf>>> {
    if !input.is_dir() {
        return Box::new(iter::once(Ok(input)));
    }
    let entries = WalkDir::new(input).follow_links(true).sort_by_file_name().into_iter();
    Box::new(entries.filter_map(|entry| match entry {
        Ok(entry) => entry.file_type().is_file().then(|| Ok(entry.into_path())),
        Err(error) => Some(Err(anyhow!("{error}"))),
    }))
}

/// The EDIDs in one file. Each error names the file.
pub(super) fn items(file: &Path) -> Items<'static> {
    let source = file.display().to_string();
    let items = match source.strip_prefix(PANEL_PREFIX) {
        Some(name) => panel(name)
            .and_then(|panel| document::of_panel(&source, panel))
            .map(|item| Box::new(iter::once(Ok(item))) as Items),
        None => open(file).and_then(|reader| document::read(source.clone(), reader)),
    };
    let items = items.unwrap_or_else(|error| Box::new(iter::once(Err(error))));
    Box::new(items.map(move |item| item.with_context(|| source.clone())))
}

/// The EDID of an input that must hold exactly one.
pub(super) fn single(file: &Path) -> Result<Item> {
    let mut all = files(file.into()).flat_map(|file| {
        file.map_or_else(|error| Box::new(iter::once(Err(error))) as Items, |file| items(&file))
    });
    let item = all.next().with_context(|| format!("{}: it holds no EDID", file.display()))??;
    if all.next().is_some() {
        bail!("{}: it holds several EDIDs; give a file with only one", file.display());
    }
    item.print_remarks();
    Ok(item)
}

fn open(file: &Path) -> Result<Box<dyn BufRead>> {
    if file == Path::new("-") {
        return Ok(Box::new(io::stdin().lock()));
    }
    match File::open(file) {
        Ok(file) => Ok(Box::new(BufReader::new(file))),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            match Panel::named(&file.to_string_lossy()) {
                Ok(panel) => {
                    bail!("no such file; for the built-in panel write {PANEL_PREFIX}{}", panel.name)
                }
                Err(_) => bail!("no such file; check the path"),
            }
        }
        Err(error) => Err(error).context("cannot open it"),
    }
}

/// The panel that a built-in name or the path of a panel file stands for.
pub(super) fn panel(name: &str) -> Result<Panel> {
    let name = name.strip_prefix(PANEL_PREFIX).unwrap_or(name);
    match Panel::named(name) {
        Ok(panel) => Ok(panel.clone()),
        Err(_) if Path::new(name).exists() => {
            let read = || {
                Ok::<_, anyhow::Error>(Panel::from_toml(&io::read_to_string(open(Path::new(
                    name,
                ))?)?)?)
            };
            read().with_context(|| name.to_owned())
        }
        Err(unknown) => bail!("{unknown}, and no file is; `panelscope panel list` shows the names"),
    }
}
