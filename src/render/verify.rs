//! The table of `verify-checksum`.

use super::{Cell, Page, Tone, findings};
use crate::check::{BlockChecksum, Verification};

fn judged(is_right: bool) -> Cell {
    if is_right { Tone::Good.cell("ok") } else { Tone::Bad.cell("WRONG") }
}

pub(crate) fn verification(page: &mut Page, verification: &Verification) {
    let Verification { declared_bytes, dump_bytes, .. } = verification;
    page.pairs(&[
        ("Dump", findings::verdict(&verification.findings, "sound", "DAMAGED")),
        ("Header", judged(verification.header_ok)),
        ("Length", format!("{declared_bytes} bytes declared, {dump_bytes} in the dump").into()),
    ]);
    let row = |sum: &BlockChecksum| {
        let hex = |byte: u8| Cell::from(format!("0x{byte:02X}"));
        [
            sum.block.into(),
            sum.kind.into(),
            hex(sum.stored),
            hex(sum.expected),
            judged(sum.stored == sum.expected),
        ]
    };
    page.gap();
    page.table(
        &[">Block", "~Kind", "Stored", "Expected", "Checksum"],
        verification.blocks.iter().map(row),
    );
    if !verification.findings.is_empty() {
        page.gap();
        findings::list(page, &verification.findings);
    }
}
