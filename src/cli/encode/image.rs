//! `encode --in-image`.

use anyhow::Result;

use crate::cli::output;
use crate::dump::Dump;
use crate::text::listed;

/// `file` with `edid` in the place of `dump`, and a word on the other copies of that.
pub(super) fn patched(dump: &Dump, file: &[u8], edid: &[u8], all_copies: bool) -> Result<Vec<u8>> {
    let replace = if all_copies { Dump::replaced_everywhere_in } else { Dump::replaced_in };
    let image = replace(dump, file, edid)?;
    let [before, left] = [file, &image].map(|file| dump.copies_in(file));
    let spelt = |addresses: &[u64]| listed(addresses.iter().map(|at| format!("0x{at:X}")));
    if all_copies {
        output::remark(format_args!("note: replaced each copy of the EDID: {}", spelt(&before)));
    } else if !left.is_empty() && left != before {
        output::remark(format_args!(
            "warning[not-applied]: the image still holds a copy of the old EDID at {}; --all-copies replaces that too",
            spelt(&left)
        ));
    }
    Ok(image)
}
