//! The table of `verify-checksum`.

use super::{Cell, Page, Tone, byte_map, findings};
use crate::check::{BlockChecksum, ByteChange, Repair, Verification};
use crate::edid::{AsRead, Edid};
use crate::text::{counted, listed};

fn judged(is_right: bool) -> Cell {
    if is_right { Tone::Good.cell("ok") } else { Tone::Bad.cell("WRONG") }
}

fn hex(number: impl std::fmt::UpperHex) -> Cell {
    format!("0x{number:02X}").into()
}

pub(crate) fn verification(page: &mut Page, verification: &Verification) {
    let Verification { declared_bytes, dump_bytes, .. } = verification;
    // A failed read declares nothing, though FF at 0x7E would make that 32768 bytes.
    let length = if verification.holds_no_edid() {
        format!("{dump_bytes} bytes in the dump")
    } else {
        format!("{declared_bytes} bytes declared, {dump_bytes} in the dump")
    };
    page.pairs(&[
        ("Dump", findings::verdict(&verification.findings, "sound", "DAMAGED")),
        ("Header", judged(verification.header_ok)),
        ("Length", length.into()),
    ]);
    let row = |sum: &BlockChecksum| {
        [
            sum.block.into(),
            sum.kind.into(),
            sum.stored.map_or("-".into(), hex),
            sum.expected.map_or("-".into(), hex),
            match sum.stored.zip(sum.expected) {
                Some((stored, expected)) => judged(stored == expected),
                None => Tone::Doubtful.cell("unknown"),
            },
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

/// What `--fix` did. `written` is the file, unless the repair was refused.
pub(crate) fn repair(page: &mut Page, repair: &Repair, written: Option<&str>) {
    let unmended = listed(repair.unmended.iter().map(|finding| finding.rule));
    page.heading("Repair");
    let Some(file) = written else {
        let refusal = match &repair.refusal {
            Some(why) => format!("Nothing was written: {why}."),
            None => format!(
                "Nothing was written: a new checksum would only hide the damage ({unmended}). Get \
                 a sound dump, or add --force to write it all the same."
            ),
        };
        return page.paragraph(2, Tone::Bad.cell(refusal));
    };
    let result = format!("Wrote {file} with {} changed", counted(repair.changes.len(), "byte"));
    page.paragraph(
        2,
        if unmended.is_empty() {
            Tone::Good.cell(format!("{result}."))
        } else {
            Tone::Doubtful.cell(format!("{result}. The damage ({unmended}) is still in it."))
        },
    );
    if !repair.changes.is_empty() {
        let edid = Edid::parse(repair.edid_bytes());
        let fields = edid.map(|edid| byte_map::rows(&AsRead::whole(&edid))).unwrap_or_default();
        let row = |&ByteChange { offset, old, new }: &ByteChange| {
            let holders = fields.iter().filter(|row| row.offsets.contains(&offset));
            let part = Some(listed(holders.map(|row| row.field))).filter(|part| !part.is_empty());
            let part = part.unwrap_or_else(|| "A repeat of the EDID".into());
            [hex(offset), hex(old), hex(new), part.into()]
        };
        page.gap();
        page.table(&[">Byte", "Old", "New", "~Field"], repair.changes.iter().map(row));
    }
    for warning in &repair.warnings {
        page.gap();
        page.paragraph(2, Tone::Doubtful.cell(warning));
    }
}
