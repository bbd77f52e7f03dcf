//! A byte that slipped in or out, moving all that follow it.

use serde_json::Value as Json;

use super::Change;
use crate::check::damage::MAX_SLIP;
use crate::edid::base::DESCRIPTOR_BYTES;
use crate::edid::framing::{BLOCK_BYTES, checksum};

/// With fewer bytes out of place, the fields that differ say it as well.
const MIN_MOVED_BYTES: usize = 3;

/// The slip that turns `old` into `new`, if that explains their difference.
pub(super) fn between(old: &[u8], new: &[u8]) -> Option<Change> {
    let offset = old.iter().zip(new).position(|(old, new)| old != new)?;
    let block_start = offset - offset % BLOCK_BYTES;
    let block_end = block_start + BLOCK_BYTES;
    let moved = (offset..block_end).filter(|at| old[*at] != new[*at]).count();
    // An edit to one descriptor can look like a slip, but it comes with a new checksum.
    let both_add_up = [old, new].iter().all(|edid| checksum(&edid[block_start..block_end]) == 0);
    if moved < if both_add_up { DESCRIPTOR_BYTES } else { MIN_MOVED_BYTES } {
        return None;
    }
    // The slip may end with its block, since a reader can address each block afresh.
    let is_extra_in = |longer: &[u8], shorter: &[u8], count: usize| {
        let agree = |a: &[u8], b: &[u8]| a.iter().zip(b).all(|(a, b)| a == b);
        let (late, early) = (&longer[offset + count..], &shorter[offset..]);
        agree(late, early)
            || agree(&longer[offset + count..block_end], early)
                && agree(&old[block_end..], &new[block_end..])
    };
    // What was pushed out of the block is unknown, so most of the moved bytes must remain.
    (1..=MAX_SLIP.min(moved / 2)).find_map(|count| {
        let bytes = |edid: &[u8]| Json::from(hex::encode(&edid[offset..offset + count]));
        let (old, new) = if is_extra_in(new, old, count) {
            (Json::Null, bytes(new))
        } else if is_extra_in(old, new, count) {
            (bytes(old), Json::Null)
        } else {
            return None;
        };
        Some(Change {
            path: "slipped_hex".into(),
            label: "Slip, which moves every later byte".into(),
            old,
            new,
            offsets: (offset..offset + count).collect(),
            ..Change::default()
        })
    })
}
