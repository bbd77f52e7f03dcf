//! Lining up two lists, so that one inserted entry is one change.

use std::hash::Hash;

use similar::{Algorithm, DiffTag, capture_diff_slices};

/// The entries that differ, each with its counterpart if it has one.
///
/// Entries of equal `identity` are the same. Between those, entries of equal `kind` are paired.
pub(super) fn align<'a, T, I: Hash + Ord, K: Hash + Ord>(
    old: &'a [T],
    new: &'a [T],
    identity: impl Fn(&T) -> I,
    kind: impl Fn(&T) -> Option<K>,
) -> Vec<(Option<&'a T>, Option<&'a T>)> {
    let mut pairs = Vec::new();
    for (old, new, _) in runs(old, new, &identity).filter(|(_, _, equal)| !equal) {
        for (old, new, same_kind) in runs(old, new, &kind) {
            if same_kind {
                pairs.extend(old.iter().map(Some).zip(new.iter().map(Some)));
            } else {
                pairs.extend(old.iter().map(|removed| (Some(removed), None)));
                pairs.extend(new.iter().map(|added| (None, Some(added))));
            }
        }
    }
    // An entry that moved and changed is best shown by what changed in it.
    let is_counterpart = |old: &T, new: &T| {
        kind(old).is_some() && kind(old) == kind(new) && identity(old) != identity(new)
    };
    for index in 0..pairs.len() {
        let (None, Some(added)) = pairs[index] else { continue };
        let is_removed = |pair: &(Option<&T>, Option<&T>)| matches!(pair, (Some(old), None) if is_counterpart(old, added));
        if let Some(removed) = pairs.iter().position(is_removed) {
            pairs[index].0 = pairs[removed].0.take();
        }
    }
    pairs.retain(|(old, new)| old.or(*new).is_some());
    pairs
}

/// Both lists cut into runs, each marked with whether its keys are equal on both sides.
fn runs<'a, T, K: Hash + Ord>(
    old: &'a [T],
    new: &'a [T],
    key: impl Fn(&T) -> K,
) -> impl Iterator<Item = (&'a [T], &'a [T], bool)> {
    let keys = |entries: &[T]| entries.iter().map(&key).collect::<Vec<_>>();
    let operations = capture_diff_slices(Algorithm::Myers, &keys(old), &keys(new));
    operations
        .into_iter()
        .map(move |run| (&old[run.old_range()], &new[run.new_range()], run.tag() == DiffTag::Equal))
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
