//! The EDID table of a datasheet: a row for each byte, with its address and its value.

mod block;
mod layout;
mod order;
mod reading;
mod rows;

use std::cmp::Reverse;

use super::doubt::{Doubt, DoubtKind, Place};
use super::words::Line;
use crate::dump;
use crate::edid::Edid;
use crate::edid::framing::{BLOCK_BYTES, EXTENSION_COUNT, MAX_BLOCKS, checksum};
use crate::text::{counted, offset_runs};
use crate::timing::Mode;
use layout::{Layout, MIN_HEADER_ROWS, Radix};
use order::Addressed;

/// A table that gives fewer bytes than this is a blank form: the header, and then TBD.
const MIN_BYTES: usize = 24;

/// The bytes of an EDID, `None` where they could not be read.
pub(super) type Bytes = Vec<Option<u8>>;

/// A quick test that most files without such a table fail: some lines hold one FF or two, or
/// its binary digits. A hex dump has six on a line.
pub(super) fn may_be_in(text: &str) -> bool {
    let is_header_row = |line: &&str| {
        let words = line.split(|character: char| !character.is_ascii_alphanumeric());
        let is_ff = |word: &&str| word.contains(['f', 'F']) && Radix::Hex.byte(word) == Some(0xFF);
        (1..=2).contains(&words.filter(is_ff).count()) || line.contains("1111")
    };
    text.lines().nth(MIN_BYTES).is_some()
        && text.lines().filter(is_header_row).nth(MIN_HEADER_ROWS - 1).is_some()
}

/// The EDID that the sheet prints. Of several, the one that is most legible, or else the first.
pub(super) fn read(mut lines: Vec<Line>, doubts: &mut Vec<Doubt>) -> Option<(Bytes, Place)> {
    lines.iter_mut().for_each(layout::join_nibbles);
    let layout = Layout::learn(&lines)?;
    let columns = layout.values.len();
    let mut readings = rows::read(&lines, &layout);
    order::anchor_headers(&mut readings);
    let tables = order::tables(&readings, columns);
    let mut edids: Vec<_> = tables.iter().filter_map(|table| settle(table, columns)).collect();
    edids.sort_by_key(|edid| Reverse(edid.bytes.iter().take(BLOCK_BYTES).flatten().count()));
    let mut edids = edids.into_iter();
    let Printed { bytes, doubts: own, place } = edids.next()?;
    doubts.extend(own);
    doubts.extend(edids.filter(|other| other.bytes != bytes).map(|other| {
        let message = format!("another EDID table starts here; only the one at {place} is read");
        Doubt::new(DoubtKind::Disagreement, message).at(other.place)
    }));
    doubts.extend(damage(&bytes));
    Some((bytes, place))
}

/// An EDID that is printed as a hex dump. Only its checksums can vouch for it.
pub(super) fn sound_dump(text: &str, lines: &[Line]) -> Option<(Bytes, Place)> {
    let may_have_header =
        |line: &&Line| line.words.iter().any(|it| it.text.contains("FF") || it.text.contains("ff"));
    let has_header = |line: &&Line| {
        let digits = line.text().to_lowercase().replace("0x", "").replace([' ', ','], "");
        digits.contains("00ffffffffffff00")
    };
    let place = lines.iter().filter(may_have_header).find(has_header)?.place();
    let dump = dump::find(text.as_bytes()).ok()?.into_iter().next()?;
    let is_sound = dump.edid_bytes().chunks(BLOCK_BYTES).all(|block| checksum(block) == 0);
    (is_sound && dump.unread.is_empty())
        .then(|| (dump.edid_bytes().iter().copied().map(Some).collect(), place))
}

/// The first detailed timing of an EDID whose base block is whole.
pub(super) fn first_timing(bytes: &[Option<u8>]) -> Option<Mode> {
    let base: Vec<_> = bytes.iter().take(BLOCK_BYTES).copied().collect::<Option<_>>()?;
    let modes = Edid::parse(&base).ok()?.modes();
    modes.into_iter().find(|listed| listed.is_detailed()).map(|listed| listed.mode)
}

/// What one table gives.
struct Printed {
    place: Place,
    bytes: Bytes,
    doubts: Vec<Doubt>,
}

fn settle(table: &Addressed, columns: usize) -> Option<Printed> {
    if !order::matches_header(|address| table.get(&address)?.reading.majority()) {
        return None;
    }
    let mut doubts = Vec::new();
    let mut bytes = block::settle(table, 0, columns, &mut doubts);
    let has_extensions = bytes[EXTENSION_COUNT].is_some_and(|count| count > 0);
    for start in (1..MAX_BLOCKS).map(|block| block * BLOCK_BYTES) {
        if !has_extensions || table.range(start..start + BLOCK_BYTES).count() <= MIN_BYTES {
            break;
        }
        bytes.extend(block::settle(table, start, columns, &mut doubts));
    }
    while bytes.len() > BLOCK_BYTES && bytes.ends_with(&[None; BLOCK_BYTES]) {
        bytes.truncate(bytes.len() - BLOCK_BYTES);
    }
    let place = table.values().next()?.reading.place;
    (bytes.iter().flatten().count() >= MIN_BYTES).then_some(Printed { place, bytes, doubts })
}

fn damage(bytes: &[Option<u8>]) -> Vec<Doubt> {
    let mut messages = Vec::new();
    let unread: Vec<_> = (0..bytes.len()).filter(|offset| bytes[*offset].is_none()).collect();
    if !unread.is_empty() {
        let (count, runs) = (counted(unread.len(), "byte"), offset_runs(&unread));
        messages.push(format!("{count} of the EDID could not be read: {runs}"));
    }
    for (number, block) in bytes.chunks(BLOCK_BYTES).enumerate() {
        let block: Option<Vec<_>> = block.iter().copied().collect();
        if block.is_some_and(|block| checksum(&block) != 0) {
            messages.push(format!("block {number} of the EDID has a wrong checksum as printed"));
        }
    }
    let printed = bytes.len() / BLOCK_BYTES - 1;
    if let Some(declared) = bytes[EXTENSION_COUNT].map(usize::from).filter(|count| *count > printed)
    {
        let declared = counted(declared, "extension block");
        messages.push(format!("the EDID declares {declared}, and the table gives {printed}"));
    }
    messages.into_iter().map(|message| Doubt::new(DoubtKind::Damage, message)).collect()
}
