//! The units of clocks, rates and lengths.

/// Hz in a kHz.
pub(super) const KHZ: f64 = 1e3;
/// Hz in a MHz.
pub(super) const MHZ: f64 = 1e6;

/// From MHz to whole kHz, or from Gbit/s to whole Mbit/s. `None` if that is 0 or does not fit.
pub(crate) fn times_1000(number: f64) -> Option<u32> {
    let whole = (number * 1000.0).round();
    (1.0..=u32::MAX.into()).contains(&whole).then_some(whole as u32)
}

/// From kHz to MHz, or from Mbit/s to Gbit/s.
pub(crate) fn over_1000(number: u32) -> f64 {
    f64::from(number) / 1000.0
}
