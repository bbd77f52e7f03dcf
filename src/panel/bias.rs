//! The supplies of the glass.

use serde::{Deserialize, Serialize};

use super::{Limits, Pin, PinRole};

/// The supplies of the glass: analog, gate on and off, and common electrode.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names are those of the pins")]
pub struct Bias {
    /// Also called VSP.
    pub avdd_v: Limits,
    /// Also called VSN.
    pub avee_v: Limits,
    pub vgh_v: Limits,
    pub vgl_v: Limits,
    pub vcom_v: Limits,
}

/// One of those supplies.
pub(crate) struct Rail {
    /// Its path in the panel file.
    pub key: &'static str,
    /// What makers call its pin.
    names: &'static [&'static str],
    pub volts: fn(&Bias) -> Limits,
}

pub(crate) static RAILS: [Rail; 5] = [
    Rail {
        key: "bias.avdd_v",
        names: &["AVDD", "VDDA", "VSP", "AVDD+", "DDVDH"],
        volts: |it| it.avdd_v,
    },
    Rail { key: "bias.avee_v", names: &["AVEE", "VSN", "AVDD-", "DDVDL"], volts: |it| it.avee_v },
    Rail { key: "bias.vgh_v", names: &["VGH", "VON", "VDDG", "VGG"], volts: |it| it.vgh_v },
    Rail { key: "bias.vgl_v", names: &["VGL", "VOFF", "VEEG"], volts: |it| it.vgl_v },
    Rail { key: "bias.vcom_v", names: &["VCOM"], volts: |it| it.vcom_v },
];

impl Rail {
    pub fn is_among(&self, pins: &[Pin]) -> bool {
        pins.iter().any(|pin| pin.rail().is_some_and(|own| own.key == self.key))
    }
}

impl Pin {
    /// The bias rail that the pin carries, by a name such as `VGH`, `V_GH` or `VSP(+5V)`.
    pub(crate) fn rail(&self) -> Option<&'static Rail> {
        let name = self.name.split('(').next()?.replace([' ', '_'], "");
        let is_named = |rail: &&Rail| rail.names.iter().any(|it| it.eq_ignore_ascii_case(&name));
        RAILS.iter().find(is_named).filter(|_| self.role == PinRole::BiasSupply)
    }
}
