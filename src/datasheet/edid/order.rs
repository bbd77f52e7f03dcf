//! Which reading belongs at which address.
//!
//! A printed address is believed when it counts on from a neighbour's. The rows between two such
//! anchors take the addresses between them, if there are exactly as many.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::reading::{Address, ByteRow};
use crate::edid::framing::{BLOCK_BYTES, HEADER};

/// How many rows in a row may lack a usable address before the count starts afresh.
const REACH_ROWS: usize = 40;

/// How many rows more than addresses may lie between two anchors of one table.
const MAX_STRAY_ROWS: usize = 8;

/// More rows than this are placed by counting only if the checksum bears them out.
const MAX_COUNTED_ROWS: usize = 4;

/// A run in which fewer addresses count on from the one before is chance.
const MIN_STEPS: usize = 6;

/// A reading at its address.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub reading: &'a ByteRow,
    /// Whether it belongs there even if the checksum cannot say so.
    pub is_sure: bool,
}

pub(super) type Addressed<'a> = BTreeMap<usize, Placed<'a>>;

#[derive(Clone, Copy)]
struct Anchor {
    row: usize,
    address: usize,
}

impl Anchor {
    fn counts_on_from(self, earlier: Self) -> bool {
        self.address + earlier.row == earlier.address + self.row
    }

    fn may_follow(self, earlier: Self) -> bool {
        self.row > earlier.row
            && self.address > earlier.address
            && self.row - earlier.row <= self.address - earlier.address + MAX_STRAY_ROWS
    }
}

/// Gives the rows that spell the header their addresses, whatever is printed beside them.
pub(super) fn anchor_headers(readings: &mut [ByteRow]) {
    for start in 0..readings.len().saturating_sub(HEADER.len()) {
        let rows = &mut readings[start..start + HEADER.len()];
        if rows.iter().map(ByteRow::majority).eq(HEADER.map(Some)) {
            rows.iter_mut()
                .zip(0..)
                .for_each(|(row, at)| row.addresses = vec![Address::certain(at)]);
        }
    }
}

/// The tables among the readings, each with `columns` columns of values.
pub(super) fn tables(readings: &[ByteRow], columns: usize) -> Vec<Addressed<'_>> {
    let hex = chains(readings, |address| address.hex);
    let decimal = chains(readings, |address| address.decimal);
    let total = |chains: &[Vec<Anchor>]| chains.iter().map(|chain| steps(chain)).sum::<usize>();
    let chains = if total(&decimal) > total(&hex) { decimal } else { hex };
    let tables = join(chains, readings);
    let table = |(index, anchors): (usize, &Vec<Anchor>)| {
        let next = tables.get(index + 1).and_then(|next| next.first());
        fill(anchors, &readings[..next.map_or(readings.len(), |next| next.row)], columns)
    };
    tables.iter().enumerate().map(table).collect()
}

/// How many anchors count on from the one before.
fn steps(chain: &[Anchor]) -> usize {
    chain.windows(2).filter(|pair| pair[1].counts_on_from(pair[0])).count()
}

/// The runs of rising addresses, in order.
fn chains(readings: &[ByteRow], radix: fn(&Address) -> Option<u16>) -> Vec<Vec<Anchor>> {
    let of_row = |(row, reading): (usize, &ByteRow)| {
        let addresses = reading.addresses.iter().filter_map(radix);
        addresses.map(|address| Anchor { row, address: address.into() }).collect::<Vec<_>>()
    };
    let candidates: Vec<_> = readings.iter().enumerate().flat_map(of_row).collect();
    let (mut chains, mut rest) = (Vec::new(), &candidates[..]);
    while let Some(chain) = first_chain(rest) {
        let end = chain.last().map_or(usize::MAX, |last| last.row);
        rest = &rest[rest.partition_point(|candidate| candidate.row <= end)..];
        chains.push(chain);
    }
    chains
}

/// The first run of rising addresses, by the path through them with the most [`steps`].
fn first_chain(candidates: &[Anchor]) -> Option<Vec<Anchor>> {
    // For each candidate: the most steps on a path that ends there, and the candidate before.
    let mut paths: Vec<(usize, Option<usize>)> = Vec::new();
    let mut best = 0;
    for (index, anchor) in candidates.iter().enumerate() {
        let is_near = |other: &usize| anchor.row - candidates[*other].row <= REACH_ROWS;
        if !is_near(&best) && paths[best].0 >= MIN_STEPS {
            break;
        }
        let earlier = (0..index).rev().take_while(is_near);
        let options = earlier.filter(|other| anchor.may_follow(candidates[*other])).map(|other| {
            (paths[other].0 + usize::from(anchor.counts_on_from(candidates[other])), Some(other))
        });
        paths.push(options.min_by_key(|(steps, _)| Reverse(*steps)).unwrap_or((0, None)));
        if paths[index].0 > paths[best].0 {
            best = index;
        }
    }
    paths.get(best).filter(|(steps, _)| *steps >= MIN_STEPS)?;
    let path = std::iter::successors(Some(best), |index| paths[*index].1);
    let mut chain: Vec<_> = path.map(|index| candidates[index]).collect();
    chain.reverse();
    let runs = chain.chunk_by(|a, b| b.counts_on_from(*a)).filter(|run| run.len() > 1);
    Some(runs.flatten().copied().collect())
}

/// Joins chains into tables. One that starts again without a header is the next block.
fn join(chains: Vec<Vec<Anchor>>, readings: &[ByteRow]) -> Vec<Vec<Anchor>> {
    let mut tables: Vec<Vec<Anchor>> = Vec::new();
    let mut shift = 0;
    for chain in chains {
        let has_header = matches_header(|address| {
            readings[chain.iter().take(HEADER.len()).find(|a| a.address == address)?.row].majority()
        });
        let Some((table, first)) = tables.last_mut().zip(chain.first()).filter(|_| !has_header)
        else {
            tables.push(chain);
            shift = 0;
            continue;
        };
        let end = table.last().map_or(0, |last| last.address + 1);
        if first.address + shift < end {
            // Only a count that starts at the top is a block. Any other is an excerpt.
            if first.address >= HEADER.len()
                || end.next_multiple_of(BLOCK_BYTES) - end > MAX_STRAY_ROWS
            {
                continue;
            }
            shift = end.next_multiple_of(BLOCK_BYTES);
        }
        table.extend(chain.iter().map(|a| Anchor { address: a.address + shift, ..*a }));
    }
    tables
}

/// Whether enough of an EDID's header is there to tell it from any other table of bytes.
pub(super) fn matches_header(byte_at: impl Fn(usize) -> Option<u8>) -> bool {
    let matching = (0..HEADER.len()).filter(|address| byte_at(*address) == Some(HEADER[*address]));
    matching.count() >= HEADER.len() / 2
}

/// Places the anchors, and by counting the rows between, before and after them.
fn fill<'a>(anchors: &[Anchor], readings: &'a [ByteRow], columns: usize) -> Addressed<'a> {
    let mut table = Addressed::new();
    let mut place = |first: usize, rows: Vec<&'a ByteRow>, is_sure| {
        table.extend((first..).zip(rows.into_iter().map(|reading| Placed { reading, is_sure })));
    };
    let is_row = |reading: &&ByteRow| reading.values.len() >= columns.min(2);
    for anchor in anchors {
        place(anchor.address, vec![&readings[anchor.row]], true);
    }
    for pair in anchors.windows(2) {
        let (between, first) = (&readings[pair[0].row + 1..pair[1].row], pair[0].address + 1);
        let (rows, missing): (Vec<_>, _) =
            (between.iter().filter(is_row).collect(), pair[1].address - first);
        if rows.len() == missing {
            place(first, rows, between.len() == missing && missing <= MAX_COUNTED_ROWS);
        } else if between.len() == missing {
            place(first, between.iter().collect(), false);
        }
    }
    if let Some(first) =
        anchors.first().filter(|first| first.address <= first.row.min(HEADER.len()))
    {
        place(0, readings[first.row - first.address..first.row].iter().collect(), false);
    }
    if let Some(last) = anchors.last() {
        place(last.address + 1, readings[last.row + 1..].iter().filter(is_row).collect(), false);
    }
    table
}
