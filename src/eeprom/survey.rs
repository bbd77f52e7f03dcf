//! Which display answers on which bus.

use serde::Serialize;

use crate::check::{self, Finding};
use crate::edid::Edid;
use crate::system::i2c::{self, Bus, BusKind, I2cError, Reading};

/// A bus, and what answers on it.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Surveyed {
    /// The bus.
    #[serde(flatten)]
    pub bus: Bus,
    /// What came of asking.
    pub answer: Answer,
    /// The display, if its base block could be read.
    pub display: Option<Identity>,
    /// The damage in its EDID.
    pub findings: Vec<Finding>,
    /// Why the bus could not be opened.
    #[serde(skip)]
    pub error: Option<I2cError>,
}

/// What came of asking a bus for an EDID.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Answer {
    /// It is no display adapter's bus, and was left alone.
    NotProbed,
    /// It could not be opened.
    NotOpened,
    /// Nothing answered.
    Silent,
    /// A chip answered with a damaged EDID, or with none.
    Damaged,
    /// A sound EDID.
    Sound,
}

/// What a display calls itself.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Identity {
    /// The three letters of its maker.
    pub manufacturer: String,
    /// The maker's number for the product.
    pub product_code: u16,
    /// Its name, or else its model.
    pub name: Option<String>,
}

/// Every bus of this machine. Only those of display adapters are probed, since on another even a
/// read may upset a chip.
pub fn survey() -> Result<Vec<Surveyed>, I2cError> {
    Ok(Bus::all()?.into_iter().map(probe).collect())
}

fn probe(bus: Bus) -> Surveyed {
    let mut found =
        Surveyed { bus, answer: Answer::NotProbed, display: None, findings: vec![], error: None };
    if found.bus.kind != BusKind::Display {
        return found;
    }
    let mut ddc = match i2c::open_bus(&found.bus) {
        Ok(ddc) => ddc,
        Err(error) => return Surveyed { answer: Answer::NotOpened, error: Some(error), ..found },
    };
    // Most buses are empty, and a whole read of one would wait for many timeouts.
    let reading = i2c::answers(&mut *ddc).then(|| Reading::of_edid(&mut *ddc).ok()).flatten();
    let dump = reading.map(|reading| reading.dump());
    let Some((edid, dump)) = dump.and_then(|it| Some((Edid::parse(it.edid_bytes()).ok()?, it)))
    else {
        return Surveyed { answer: Answer::Silent, ..found };
    };
    let (verification, summary) = (check::verify(&dump, &edid), edid.summary());
    found.display = (!verification.holds_no_edid()).then(|| Identity {
        manufacturer: summary.manufacturer,
        product_code: summary.product_code,
        name: summary.name.or(summary.model),
    });
    found.findings = verification.into_errors();
    found.answer = if found.findings.is_empty() { Answer::Sound } else { Answer::Damaged };
    found
}
