//! Importing PDFs, against only extracting their text with Poppler.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::timer::{medians, process};
use crate::{BATCH_ROUNDS, PANELSCOPE};

pub fn against_pdftotext(pdfs: &[&PathBuf]) -> Result<()> {
    let import = |pdf: &PathBuf| {
        // With nothing on the PATH, Poppler cannot have done the work.
        process(Command::new(PANELSCOPE).args(["panel", "import"]).arg(pdf).env("PATH", ""))
    };
    let extract =
        |pdf: &PathBuf| process(Command::new("pdftotext").arg("-layout").arg(pdf).arg("-"));
    // A scan is refused, and has no text to compare on.
    let readable: Vec<_> = pdfs.iter().filter(|pdf| import(pdf).is_ok()).collect();
    if readable.is_empty() {
        return Ok(());
    }
    let ours = || readable.iter().try_for_each(|pdf| import(pdf));
    let peer = || readable.iter().try_for_each(|pdf| extract(pdf));
    let [ours, peer] = medians(BATCH_ROUNDS, [&ours, &peer])?;
    println!("\n{} of {} PDFs, a process each", readable.len(), pdfs.len());
    println!("  {:<22}{peer:8.3} s", "pdftotext -layout");
    println!("  {:<22}{ours:8.3} s   {:.2} of pdftotext's time", "panel import", ours / peer);
    Ok(())
}
