//! The arguments that name what to read: INPUT, PANEL and MODE.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::output;
use super::sourced::print_remarks;
use crate::document::{self, Document, InputError, StatedModes};
use crate::panel::Panel;
use crate::system::file::STANDARD_INPUT;
use crate::system::{DRM_FOLDER, displays};
use crate::timing::{Mode, Timing};

#[derive(clap::Args)]
pub(super) struct Inputs {
    /// A dump in any form, the JSON or TOML of decode, a datasheet, a panel file, panel:NAME, i2c:BUS, a
    /// folder, a zip or tar archive, or - for standard input. FILE#2 or FILE#eDP-1 takes one EDID of several [default:
    /// standard input if it is piped, else the connected displays]
    #[arg(value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// Read the connected displays (Linux), or those in a copy of /sys/class/drm
    #[arg(long, value_name = "FOLDER", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = DRM_FOLDER)]
    connected: Option<PathBuf>,
    /// In JSON, give each input that cannot be used a record too
    #[arg(long)]
    pub with_unreadable: bool,
}

impl Inputs {
    /// For a command that takes one INPUT at most.
    pub fn of(input: Option<&Path>) -> Self {
        Self::of_all(input.into_iter().map(Into::into).collect())
    }

    pub fn of_all(inputs: Vec<PathBuf>) -> Self {
        Self { inputs, connected: None, with_unreadable: false }
    }

    /// Whether the user named nothing to read.
    pub fn is_empty(&self) -> bool {
        self.inputs.is_empty() && self.connected.is_none()
    }

    /// Every file that the inputs stand for, with folders walked in sorted order.
    pub fn files(&self) -> impl Iterator<Item = Result<PathBuf, InputError>> + use<> {
        let (mut inputs, mut connected) = (self.inputs.clone(), self.connected.as_deref());
        if self.is_empty() && io::stdin().is_terminal() {
            connected = Some(DRM_FOLDER.as_ref());
        } else if self.is_empty() {
            inputs.push(STANDARD_INPUT.into());
        }
        for display in connected.into_iter().flat_map(displays::passed_over) {
            output::remark(format_args!("note: {display}"));
        }
        let displays = connected.map(document::connector_files);
        inputs.into_iter().flat_map(document::files).chain(displays.into_iter().flatten())
    }
}

#[derive(clap::Args)]
pub(super) struct PanelArg {
    /// A built-in panel, a panel file, a datasheet, or FILE#NAME for a display_timing in a Linux
    /// driver [default: the one that the EDID comes from]
    #[arg(long = "panel", value_name = "PANEL")]
    pub given: Option<PathBuf>,
}

impl PanelArg {
    pub fn read(&self) -> Result<Option<Panel>> {
        self.given.as_deref().map(panel).transpose()
    }
}

pub(super) fn single(input: &Path) -> Result<Document> {
    Ok(document::single(input).inspect(print_remarks)?)
}

pub(super) fn panel(input: &Path) -> Result<Panel> {
    Ok(document::panel(input).inspect(print_remarks)?.require_panel()?.clone())
}

/// The modes that MODE arguments stand for, in order. All that is amiss in them is printed.
pub(super) fn modes(arguments: &[OsString]) -> Result<Vec<Mode>> {
    Ok(stated_modes(arguments).inspect(print_not_applied)?.modes)
}

/// The same for a verdict, which names what was not applied itself.
pub(super) fn stated_modes(arguments: &[OsString]) -> Result<StatedModes> {
    let mut stated = StatedModes::default();
    for argument in arguments {
        let (timings, source) = (document::timings(argument)?, document::mode_source(argument));
        print_warnings(&source, &timings);
        stated.add(&source, &timings);
    }
    Ok(stated)
}

/// Prints all that is amiss in the timings of the file `source`.
pub(super) fn warn(source: &str, timings: &[Timing]) {
    print_warnings(source, timings);
    let mut stated = StatedModes::default();
    stated.add(source, timings);
    print_not_applied(&stated);
}

fn print_warnings(source: &str, timings: &[Timing]) {
    for remark in timings.iter().flat_map(Timing::remarks) {
        output::remark(format_args!("warning: {source}: {remark}"));
    }
}

fn print_not_applied(stated: &StatedModes) {
    for it in &stated.not_applied {
        output::remark(format_args!("warning[not-applied]: {it}"));
    }
}
