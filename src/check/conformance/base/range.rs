//! The range limits descriptor in itself (E-EDID 1.4 section 3.10.3.3).

use super::text::wrong_padding;
use crate::check::{Findings, rules, timing};
use crate::edid::ListedMode;
use crate::edid::base::{Aspect, Base, CvtSupport, Formula, RangeLimits, SecondaryGtf};

rules! {
    /// A minimum rate in the range limits is above the maximum, so no mode fits. Swap them.
    RANGE_INVERTED: Warning = "range-inverted";
    /// EDID 1.4 demands a maximum pixel clock in the range limits, and it is zero.
    RANGE_CLOCK_MISSING: Warning = "range-clock-missing";
    /// The byte that names the timing formula is reserved. If it is 0x0A, the padding starts one
    /// byte early.
    FORMULA_UNKNOWN: Warning = "range-formula-unknown";
    /// "Limits only" and CVT came with EDID 1.4. Raise the revision, or use default GTF.
    FORMULA_BEFORE_1_4: Warning = "range-formula-needs-1-4";
    /// The range limits offer a timing formula, and the display does not flag continuous
    /// frequency. Sources differ on whether they may then use it. Set the flag, or use
    /// "limits only".
    FORMULA_NOT_CONTINUOUS: Warning = "range-formula-not-continuous";
    /// EDID 1.4 keeps GTF only for old designs. Use CVT.
    GTF_OBSOLETE: Note = "range-gtf-obsolete";
    /// The last seven bytes of range limits without parameters must be a line feed and spaces.
    RANGE_PADDING_WRONG: Note = "range-padding-wrong";
    /// A secondary GTF curve is announced and all its parameters are zero. Use default GTF.
    GTF_CURVE_EMPTY: Warning = "range-gtf-curve-empty";
    /// A CVT parameter of the range limits is reserved, missing or larger than it can be.
    CVT_SUPPORT_INVALID: Warning = "range-cvt-parameter-invalid";
}

/// The step of the clock limit, which CVT's correction only refines.
const CLOCK_STEP_KHZ: u32 = 10_000;

pub(super) fn check(base: &Base, limits: &RangeLimits, findings: &mut Findings) {
    for (name, min, max, unit) in [
        ("refresh", &limits.min_refresh_hz, limits.max_refresh_hz, "Hz"),
        ("line", &limits.min_line_rate_khz, limits.max_line_rate_khz, "kHz"),
    ] {
        if *min > max {
            let message = format!(
                "the minimum {name} rate, {min} {unit}, is above the maximum, {max} {unit}"
            );
            findings.report(RANGE_INVERTED, min, message);
        }
    }
    if base.is_1_4() && limits.max_pixel_clock_mhz == 0 {
        let message = "the maximum pixel clock is 0; give it, rounded up to 10 MHz";
        findings.report(RANGE_CLOCK_MISSING, &limits.max_pixel_clock_mhz, message);
    }
    check_choice_of_formula(base, &limits.formula, findings);
    match &limits.formula {
        Formula::DefaultGtf(none) | Formula::LimitsOnly(none) if !none.padding_hex.is_empty() => {
            findings.report(
                RANGE_PADDING_WRONG,
                &none.padding_hex,
                wrong_padding(&none.padding_hex),
            )
        }
        Formula::SecondaryGtf(curve) if is_empty(curve) => {
            findings.report(GTF_CURVE_EMPTY, curve, "every parameter of the secondary curve is 0")
        }
        Formula::Cvt(cvt) => check_cvt(cvt, findings),
        _ => {}
    }
}

/// Inverted limits exclude every mode, and have a finding of their own.
pub(super) fn check_modes(base: &Base, modes: &[ListedMode], findings: &mut Findings) {
    if let Some(limits) = base.range_limits()
        && limits.min_refresh_hz <= limits.max_refresh_hz
        && limits.min_line_rate_khz <= limits.max_line_rate_khz
    {
        timing::range::check_own(modes, limits, findings);
    }
}

fn check_choice_of_formula(base: &Base, formula: &Formula, findings: &mut Findings) {
    let (revision, name) = (base.revision, formula.label());
    let (rule, message) = match (formula, base.is_1_4()) {
        (Formula::Unknown(unknown), _) => (
            FORMULA_UNKNOWN,
            format!("formula code {} is reserved; expected 0, 1, 2 or 4", unknown.code),
        ),
        (Formula::LimitsOnly(_) | Formula::Cvt(_), false) => (
            FORMULA_BEFORE_1_4,
            format!("formula \"{name}\" needs EDID 1.4, and this is 1.{revision}"),
        ),
        (Formula::LimitsOnly(_), _) | (_, false) => return,
        _ if !base.features.continuous_frequency => (
            FORMULA_NOT_CONTINUOUS,
            format!("formula \"{name}\" is offered, and continuous frequency is not flagged"),
        ),
        (Formula::Cvt(_), _) => return,
        _ => (GTF_OBSOLETE, format!("formula \"{name}\" is obsolete in EDID 1.4; CVT replaces it")),
    };
    findings.report(rule, formula, message);
}

fn is_empty(curve: &SecondaryGtf) -> bool {
    matches!(
        curve,
        SecondaryGtf { start_line_rate_khz: 0, c_percent: 0.0, m: 0, k: 0, j_percent: 0.0 }
    )
}

fn check_cvt(cvt: &CvtSupport, findings: &mut Findings) {
    let CvtSupport { clock_reduction_khz, preferred_aspect, preferred_refresh_hz, .. } = cvt;
    if *clock_reduction_khz >= CLOCK_STEP_KHZ {
        let message = format!(
            "the clock limit is lowered by {clock_reduction_khz} kHz; expected less than {CLOCK_STEP_KHZ}"
        );
        findings.report(CVT_SUPPORT_INVALID, clock_reduction_khz, message);
    }
    if let Aspect::Other(code) = preferred_aspect {
        let message = format!("preferred aspect ratio code {code} is reserved; expected 0 to 4");
        findings.report(CVT_SUPPORT_INVALID, preferred_aspect, message);
    }
    if *preferred_refresh_hz == 0 {
        let message = "the preferred refresh rate is 0; expected 1 to 255 Hz";
        findings.report(CVT_SUPPORT_INVALID, preferred_refresh_hz, message);
    }
}
