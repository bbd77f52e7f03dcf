//! Finds the lowest CVT refresh rate that a panel's datasheet allows, and builds an EDID for it.
//!
//! `cargo run --example slowest_refresh`

use std::error::Error;
use std::io::{self, Write};

use panelscope::check::{Finding, TimingCheck};
use panelscope::edid::Edit;
use panelscope::panel::Panel;
use panelscope::timing::Mode;

fn main() -> Result<(), Box<dyn Error>> {
    let panel = Panel::named("B156XTK01.0")?;
    for refresh_hz in 30..=60 {
        let modes = [format!("cvt-rb2:1366x768@{refresh_hz}").parse::<Mode>()?];
        let mut check = TimingCheck::default();
        (check.panel, check.modes) = (Some(panel), &modes);
        if !check.run().findings.iter().any(Finding::is_error) {
            let mut edit = Edit::default();
            edit.modes = modes.into();
            writeln!(io::stdout(), "{} takes {}", panel.name, modes[0])?;
            writeln!(io::stdout(), "{:02x?}", edit.build()?.edid.bytes())?;
            return Ok(());
        }
    }
    Err("no rate fits".into())
}
