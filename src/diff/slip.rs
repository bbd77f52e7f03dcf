//! A byte that slipped in or out, moving all that follow it.

use super::Change;

/// The slip that turns `old` into `new`, if that explains their difference.
pub(super) fn between(_old: &[u8], _new: &[u8]) -> Option<Change> {
    None
}
