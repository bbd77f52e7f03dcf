//! Says what each EDID in a file is, and what is wrong with it.
//!
//! `cargo run --example describe -- examples/dumps/B140XW02-V4.hex`

use std::error::Error;
use std::io::{self, Write};
use std::{env, fs};

use panelscope::edid::Edid;
use panelscope::panel::Panel;
use panelscope::{check, dump};

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args_os().nth(1).ok_or("name a dump")?;
    for dump in dump::find(&fs::read(path)?)? {
        let edid = Edid::parse(dump.edid_bytes())?;
        let summary = edid.summary();
        // Debug formatting keeps a terminal from obeying codes in the EDID's text.
        writeln!(io::stdout(), "{} {:?}, {}", summary.manufacturer, summary.model, summary.year)?;
        for listed in edid.modes() {
            writeln!(io::stdout(), "  {}: {}", listed.origin(), listed.mode)?;
        }
        for finding in check::inspect(&dump, &edid, Panel::matching(&edid)) {
            writeln!(
                io::stdout(),
                "  {} {}: {:?}",
                finding.severity,
                finding.rule,
                finding.message
            )?;
        }
    }
    Ok(())
}
