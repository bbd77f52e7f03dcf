//! The video input and the colour space (E-EDID 1.4 sections 3.6 and 3.7).

use crate::check::{Findings, rules};
use crate::edid::base::{Base, Chromaticity, Input, Interface};

rules! {
    /// The byte that describes a digital input holds a reserved value. Colour depth and interface
    /// exist only from EDID 1.4 on: clear the bits, or raise the revision.
    INPUT_RESERVED: Warning = "input-reserved-value";
    /// The display says that sRGB is its default colour space and gives other primaries. Colour
    /// management may follow either. Clear the flag, or store sRGB's coordinates.
    SRGB_PRIMARIES_DIFFER: Warning = "srgb-primaries-differ";
    /// The primaries and the white point are exactly sRGB's, and the sRGB flag is clear. Set it.
    SRGB_NOT_FLAGGED: Note = "srgb-not-flagged";
    /// The display says that sRGB is its default colour space and gives a gamma other than 2.2.
    SRGB_GAMMA_DIFFERS: Note = "srgb-gamma-differs";
}

const SRGB_GAMMA: f64 = 2.2;
/// A coordinate is stored in steps of 1/1024.
const HALF_STEP: f64 = 0.5 / 1024.0;

pub(super) fn check(base: &Base, findings: &mut Findings) {
    check_input(base, findings);
    check_srgb(base, findings);
}

fn check_input(base: &Base, findings: &mut Findings) {
    let Input::Digital(digital) = &*base.input else { return };
    let message = match (base.input.reserved.first(), digital.interface) {
        (Some(_), _) if base.is_1_4() => "colour depth code 7 is reserved; expected 0 to 6".into(),
        (Some(bits), _) => {
            format!("bits 0x{bits:02X} are set, and are reserved in EDID 1.{}", base.revision)
        }
        (_, Some(Interface::Other(code))) => {
            format!("interface code {code} is reserved; expected 0 to 5")
        }
        _ if base.revision < 2 && digital.dfp_compatible == Some(true) => {
            format!("the DFP flag is set, and is reserved in EDID 1.{}", base.revision)
        }
        _ => return,
    };
    findings.report(INPUT_RESERVED, &base.input, message);
}

fn check_srgb(base: &Base, findings: &mut Findings) {
    let flag = &base.features.srgb_default;
    match (flag, furthest_from_srgb(&base.chromaticity)) {
        (true, Some((name, found, srgb))) => findings.report(
            SRGB_PRIMARIES_DIFFER,
            found,
            format!(
                "sRGB is flagged as the default, but {name} is {found:.3} and sRGB has {srgb:.3}"
            ),
        ),
        (false, None) => {
            findings.report(SRGB_NOT_FLAGGED, flag, "the coordinates are sRGB's; set the sRGB flag")
        }
        _ => {}
    }
    if let Some(gamma) = base.gamma.filter(|gamma| *flag && *gamma != SRGB_GAMMA) {
        let message =
            format!("sRGB is flagged as the default, but gamma is {gamma}, not {SRGB_GAMMA}");
        findings.report(SRGB_GAMMA_DIFFERS, &base.gamma, message);
    }
}

/// The name of the coordinate that differs most, its field and sRGB's value, if any differs.
fn furthest_from_srgb(color: &Chromaticity) -> Option<(&'static str, &f64, f64)> {
    let distance = |(_, found, srgb): &(&str, &f64, f64)| (*found - srgb).abs();
    [
        ("red x", &color.red_x, 0.64),
        ("red y", &color.red_y, 0.33),
        ("green x", &color.green_x, 0.30),
        ("green y", &color.green_y, 0.60),
        ("blue x", &color.blue_x, 0.15),
        ("blue y", &color.blue_y, 0.06),
        ("white x", &color.white_x, 0.3127),
        ("white y", &color.white_y, 0.3290),
    ]
    .into_iter()
    .filter(|coordinate| distance(coordinate) > HALF_STEP)
    .max_by(|a, b| distance(a).total_cmp(&distance(b)))
}
