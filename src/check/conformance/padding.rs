//! The unused end of an extension block of any kind.

use crate::check::{Findings, rules};
use crate::edid::field::Bytes;
use crate::text::spaced_hex;

rules! {
    /// The unused bytes before an extension block's checksum must be zero. Others are often a
    /// timing that did not fit, data that a length leaves out, or the rest of an older EDID.
    PADDING_NONZERO: Warning = "extension-padding-nonzero";
}

const SHOWN_BYTES: usize = 8;

pub(super) fn check(padding: &Bytes, findings: &mut Findings) {
    let Some(first) = padding.iter().position(|byte| *byte != 0) else { return };
    let stray = &padding[first..];
    let more = if stray.len() > SHOWN_BYTES { " ..." } else { "" };
    let shown = spaced_hex(&stray[..stray.len().min(SHOWN_BYTES)]);
    let message = format!("the padding holds {shown}{more}, and should be all zeros");
    findings.report(PADDING_NONZERO, padding, message);
}
