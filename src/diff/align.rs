//! Lining up two lists, so that one inserted entry is one change.

use std::hash::Hash;
use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff};

/// The entries that differ, each with its counterpart if it has one.
///
/// Entries of equal `identity` are the same. Between those, entries of equal `kind` are paired.
pub(super) fn align<'a, T, I: Hash + Ord, K: Hash + Ord>(
    old: &'a [T],
    new: &'a [T],
    identity: impl Fn(&T) -> I,
    kind: impl Fn(&T) -> Option<K>,
) -> Vec<(Option<&'a T>, Option<&'a T>)> {
    let [old_ids, new_ids] = [old, new].map(|list| Vec::from_iter(list.iter().map(&identity)));
    if old_ids == new_ids {
        return Vec::new();
    }
    let [old_kinds, new_kinds] = [old, new].map(|list| Vec::from_iter(list.iter().map(&kind)));
    let mut pairs = Vec::new();
    let all = Run { old: 0..old.len(), new: 0..new.len(), is_equal: false };
    for differing in all.cut_by(&old_ids, &new_ids).filter(|run| !run.is_equal) {
        for run in differing.cut_by(&old_kinds, &new_kinds) {
            if run.is_equal {
                pairs.extend(run.old.map(Some).zip(run.new.map(Some)));
            } else {
                pairs.extend(run.old.map(|removed| (Some(removed), None)));
                pairs.extend(run.new.map(|added| (None, Some(added))));
            }
        }
    }
    // An entry that moved and changed is best shown by what changed in it.
    let is_counterpart = |old: usize, new: usize| {
        old_kinds[old].is_some() && old_kinds[old] == new_kinds[new] && old_ids[old] != new_ids[new]
    };
    for index in 0..pairs.len() {
        let (None, Some(added)) = pairs[index] else { continue };
        let is_removed =
            |pair: &_| matches!(*pair, (Some(old), None) if is_counterpart(old, added));
        if let Some(removed) = pairs.iter().position(is_removed) {
            pairs[index].0 = pairs[removed].0.take();
        }
    }
    pairs.retain(|(old, new)| old.or(*new).is_some());
    pairs.into_iter().map(|(from, to)| (from.map(|at| &old[at]), to.map(|at| &new[at]))).collect()
}

/// A stretch of the old list, and the one in its place in the new.
struct Run {
    old: Range<usize>,
    new: Range<usize>,
    is_equal: bool,
}

impl Run {
    /// The shorter runs in which the keys are equal, and those between them.
    fn cut_by<K: Hash + Ord>(self, old_keys: &[K], new_keys: &[K]) -> impl Iterator<Item = Self> {
        let operations = capture_diff(Algorithm::Myers, old_keys, self.old, new_keys, self.new);
        operations.into_iter().map(|operation| {
            let (tag, old, new) = operation.as_tag_tuple();
            Self { old, new, is_equal: tag == DiffTag::Equal }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_that_moved_and_changed_is_paired_and_one_that_only_moved_is_not_lost() {
        let aligned = |new| align(&["a1", "b1", "c1"], new, |it| *it, |it| it.chars().next());
        assert_eq!(aligned(&["b1", "c1", "a2"]), [(Some(&"a1"), Some(&"a2"))]);
        assert_eq!(aligned(&["b1", "c1", "a1"]), [(Some(&"a1"), None), (None, Some(&"a1"))]);
    }

    #[test]
    fn an_insertion_does_not_shift_the_rest() {
        let pairs = align(
            &["a1", "b1", "c1"],
            &["x1", "a1", "b1", "c2"],
            |entry| *entry,
            |entry| entry.chars().next(),
        );
        assert_eq!(pairs, [(None, Some(&"x1")), (Some(&"c1"), Some(&"c2"))]);
    }
}
