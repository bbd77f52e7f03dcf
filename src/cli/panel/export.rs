//! `panelscope panel export`.

use anyhow::{Result, ensure};

use crate::board::{Fit, Fitted};
use crate::cli::{fit, output};
use crate::panel::{Delays, Panel};
use crate::render::export::{FILL_IN, driver, node};
use crate::timing::Notation;

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum Form {
    /// A panel-timing node
    Dts,
    /// A whole panel-lvds or panel-dpi node
    PanelNode,
    /// The timing, the panel_desc and the match entry for panel-simple.c
    PanelDesc,
    /// As edp-entry, but refused if a delay that matters is missing
    EdpDelays,
    /// The delays and the table's line for panel-edp.c
    EdpEntry,
}

pub(super) fn run(panel: &Panel, form: Form) -> Result<String> {
    if panel.needs_review {
        output::remark(format_args!("note: {} is imported and not yet reviewed", panel.name));
    }
    let with_node = || -> Result<_> {
        let fitted = typical(panel)?;
        let written = Notation::DeviceTree.write_timing(&fitted.timing())?;
        // What a datasheet leaves open is in the comment.
        for loss in written.losses.iter().filter(|_| panel.table_flags.is_some()) {
            output::remark(format_args!("note: {loss}"));
        }
        Ok((written.text, fitted))
    };
    let edp_entry = |delays: Delays| {
        fit::warn(&delays.doubts);
        driver::edp_entry(panel, &delays)
    };
    let text = match form {
        Form::Dts => with_node().map(|(timing, fitted)| node::timing(panel, &fitted, &timing))?,
        Form::PanelNode => {
            let (timing, fitted) = with_node()?;
            node::whole(panel, &fitted, &timing)?
        }
        Form::PanelDesc => driver::description(panel, &typical(panel)?)?,
        Form::EdpDelays => edp_entry(panel.complete_edp_delays()?),
        Form::EdpEntry => edp_entry(panel.edp_delays()?),
    };
    if text.contains(FILL_IN) {
        output::remark(format_args!("note: complete what is marked {FILL_IN}"));
    }
    Ok(text)
}

fn typical(panel: &Panel) -> Result<Fitted> {
    let fitted = Fit::new(panel).find()?;
    ensure!(
        fitted.typical.is_some(),
        "the timing table says too little: it gives no blanking; see `panelscope panel show`"
    );
    fit::warn(&fitted.doubts);
    Ok(fitted)
}
