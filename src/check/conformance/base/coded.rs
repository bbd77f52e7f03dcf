//! Standard timings and CVT codes (E-EDID 1.4 sections 3.9 and 3.10.3.8).

use crate::check::{Findings, rules};
use crate::edid::base::{CvtCode, CvtRate, StandardEntry};
use crate::text::{and_more, spaced_hex};

rules! {
    /// An unused standard timing must be 01 01. Another filler may be read as a tiny mode.
    STANDARD_FILLER_WRONG: Note = "standard-timing-filler-wrong";
    /// A standard timing works out to an odd number of lines, such as 1360x765 where 1366x768 was
    /// meant. Sources differ on what they send for it. Use a detailed timing.
    STANDARD_HEIGHT_ODD: Note = "standard-timing-height-odd";
    /// A CVT code prefers a refresh rate that is not among those it offers.
    CVT_RATE_NOT_OFFERED: Warning = "cvt-preferred-rate-not-offered";
}

pub(super) fn check_standard_timings(entries: &[StandardEntry], findings: &mut Findings) {
    let mut invalid = entries.iter().filter_map(|entry| match entry {
        StandardEntry::Invalid(invalid) => Some(&invalid.code_hex),
        _ => None,
    });
    if let Some(first) = invalid.next() {
        let code = spaced_hex(if first.is_empty() { &[0, 0] } else { first });
        let message = format!("{code} is no timing; mark an unused place with 01 01");
        findings.report(STANDARD_FILLER_WRONG, first, and_more(message, invalid.count(), "place"));
    }
    let mut odd = entries.iter().filter_map(|entry| match entry {
        StandardEntry::Timing(code) if code.v_active() % 2 == 1 => Some((entry, code)),
        _ => None,
    });
    if let Some((first, code)) = odd.next() {
        let message =
            format!("the code gives {}x{}, an odd height", code.h_active, code.v_active());
        findings.report(STANDARD_HEIGHT_ODD, first, and_more(message, odd.count(), "code"));
    }
}

pub(super) fn check_cvt_code(code: &CvtCode, findings: &mut Findings) {
    let preferred_hz = code.preferred_refresh_hz;
    if !code.rates.iter().map(CvtRate::hz).any(|hz| hz == preferred_hz) {
        let message = format!("{preferred_hz} Hz is preferred, and is not among the code's rates");
        findings.report(CVT_RATE_NOT_OFFERED, &code.preferred_refresh_hz, message);
    }
}
