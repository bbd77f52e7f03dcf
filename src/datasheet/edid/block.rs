//! Settling the bytes of one block: its columns against each other, and against the checksum.

use super::layout::Radix;
use super::order::{Addressed, Placed};
use super::reading::ByteRow;
use crate::datasheet::doubt::{Doubt, DoubtKind};
use crate::edid::framing::{BLOCK_BYTES, checksum};
use crate::text::listed;

/// Each way of settling the disputes has one chance in 256 of a right checksum, so few are tried.
const MAX_MIXTURES: usize = 8;

/// A table with one column of values has nothing to cross-check them against, so it must be nearly whole.
const MIN_LONE_COLUMN_ROWS: usize = 120;

/// The bytes of the block that starts at `start`, in a table with `columns` columns of values.
pub(super) fn settle(
    table: &Addressed,
    start: usize,
    columns: usize,
    doubts: &mut Vec<Doubt>,
) -> Vec<Option<u8>> {
    let rows: Vec<_> = (start..start + BLOCK_BYTES).map(|at| table.get(&at).copied()).collect();
    let readings: Option<Vec<_>> = rows.iter().map(|row| row.map(|row| row.reading)).collect();
    let proven = readings.and_then(|readings| proven(&readings));
    let is_regular = columns == 1 && rows.iter().flatten().count() >= MIN_LONE_COLUMN_ROWS;
    let unproven = |row: Placed| {
        row.reading
            .majority()
            .filter(|_| row.is_sure && (is_regular || row.reading.agreement() >= 2))
    };
    let bytes: Vec<_> = match &proven {
        Some(bytes) => bytes.iter().copied().map(Some).collect(),
        None => rows.iter().map(|row| row.and_then(unproven)).collect(),
    };
    for ((row, byte), offset) in rows.iter().zip(&bytes).zip(start..) {
        if let Some(row) =
            row.filter(|row| row.reading.is_disputed() && (row.is_sure || proven.is_some()))
        {
            doubts.push(dispute(row.reading, offset, *byte, proven.is_some()));
        }
    }
    bytes
}

/// The one choice among the printed values that has a right checksum.
fn proven(readings: &[&ByteRow]) -> Option<Vec<u8>> {
    let majority: Option<Vec<_>> = readings.iter().map(|reading| reading.majority()).collect();
    let column = |radix: Radix| {
        readings.iter().map(|reading| reading.column(radix).or(reading.majority())).collect()
    };
    let choices = [
        Vec::from_iter(majority),
        Radix::ALL.into_iter().filter_map(column).collect(),
        mixtures(readings),
    ];
    let mut sound = choices.into_iter().map(|mut blocks| {
        blocks.retain(|block| checksum(block) == 0);
        blocks
    });
    let blocks = sound.find(|blocks| !blocks.is_empty())?;
    blocks.iter().all(|block| *block == blocks[0]).then(|| blocks[0].clone())
}

/// Every way of settling the rows that have no majority, unless there are too many.
fn mixtures(readings: &[&ByteRow]) -> Vec<Vec<u8>> {
    let mut blocks = vec![Vec::new()];
    for reading in readings {
        let printed = || reading.values.iter().map(|(_, byte)| *byte).collect();
        let options: Vec<_> = reading.majority().map_or_else(printed, |byte| vec![byte]);
        if blocks.len() * options.len() > MAX_MIXTURES {
            return Vec::new();
        }
        let longer = |block: &Vec<u8>| {
            Vec::from_iter(options.iter().map(|byte| [block, &[*byte][..]].concat()))
        };
        blocks = blocks.iter().flat_map(longer).collect();
    }
    blocks
}

fn dispute(reading: &ByteRow, offset: usize, taken: Option<u8>, is_proven: bool) -> Doubt {
    let printed = listed(reading.values.iter().map(|(radix, byte)| radix.spell(*byte)));
    let outcome = match taken {
        Some(byte) if is_proven => format!("the checksum confirms 0x{byte:02X}"),
        Some(byte) => format!("two of them give 0x{byte:02X}, which is taken"),
        None => "it is left unread".into(),
    };
    let message = format!("the columns disagree on byte 0x{offset:02X} ({printed}); {outcome}");
    Doubt { offset: Some(offset), ..Doubt::new(DoubtKind::Disagreement, message).at(reading.place) }
}
