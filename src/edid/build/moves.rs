//! Finding the entries of a list again after an edit.

/// Where each entry of a list went.
pub(super) struct Moves {
    /// By the old index; `None` for an entry that is gone.
    pub places: Vec<Option<usize>>,
    new_length: usize,
}

impl Moves {
    /// Entries are matched by place and content, then by content alone, then by their neighbours.
    pub fn between<T: PartialEq>(old: &[T], new: &[T]) -> Self {
        let stayed = |(index, entry)| (new.get(index) == Some(entry)).then_some(index);
        let mut places: Vec<_> = old.iter().enumerate().map(stayed).collect();
        for (index, entry) in old.iter().enumerate() {
            let is_it = |place: &usize| new[*place] == *entry && !places.contains(&Some(*place));
            places[index] = places[index].or_else(|| (0..new.len()).find(is_it));
        }
        for (index, entry) in old.iter().enumerate() {
            // An entry that was changed where it stands is still that entry.
            let next = places[..index].iter().rev().flatten().next().map_or(0, |last| last + 1);
            let changed = (next < new.len() && !places.contains(&Some(next))).then_some(next);
            let twin = || new.iter().position(|other| other == entry);
            places[index] = places[index].or(changed).or_else(twin);
        }
        Self { places, new_length: new.len() }
    }

    pub fn has_moved(&self) -> bool {
        self.places.iter().enumerate().any(|(index, place)| *place != Some(index))
    }

    pub fn is_same_list(&self) -> bool {
        !self.has_moved() && self.places.len() == self.new_length
    }

    /// The new index of an entry, if it is left.
    pub fn of(&self, index: u8) -> Option<u8> {
        self.places.get(usize::from(index)).copied()??.try_into().ok()
    }

    /// The same for a number that counts from 1. One beyond the old list stays as it is.
    pub fn of_number(&self, number: u8) -> Option<usize> {
        match self.places.get(usize::from(number) - 1) {
            Some(place) => place.map(|place| place + 1),
            None => Some(number.into()),
        }
    }

    /// The new places of those of `indexes` that are left, ascending.
    pub fn of_all(&self, indexes: impl IntoIterator<Item = u8>) -> Vec<u8> {
        let mut places: Vec<_> = indexes.into_iter().filter_map(|index| self.of(index)).collect();
        places.sort_unstable();
        places.dedup();
        places
    }

    /// The new places of the first `count` entries, unless they are still the first `count`.
    pub fn of_first(&self, count: usize) -> Option<Vec<u8>> {
        let first = || (0..=u8::MAX).take(count);
        Some(self.of_all(first())).filter(|new| !first().take(self.new_length).eq(new.clone()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_is_found_after_it_moved_or_changed() {
        let places = |old: &str, new: &str| Moves::between(old.as_bytes(), new.as_bytes()).places;
        assert_eq!(places("abc", "bc"), [None, Some(0), Some(1)]);
        assert_eq!(places("abc", "cab"), [Some(1), Some(2), Some(0)]);
        assert_eq!(places("abc", "bx"), [None, Some(0), Some(1)]);
        assert_eq!(places("abc", "bcx"), [None, Some(0), Some(1)]);
        assert_eq!(places("aa", "xa"), [Some(0), Some(1)]);
    }
}
