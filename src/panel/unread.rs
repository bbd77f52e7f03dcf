//! Telling what a datasheet does not state from what was not read of it.

use super::Panel;

/// Whether `key` is `table` itself, or lies in it.
fn is_within(key: &str, table: &str) -> bool {
    key.split_at_checked(table.len()).is_some_and(|(start, rest)| {
        start.eq_ignore_ascii_case(table) && (rest.is_empty() || rest.starts_with('.'))
    })
}

impl Panel {
    /// Whether the datasheet may say more under `key` than is held here: it is in
    /// [doubt](Self::doubt), or it has no value and nobody has reviewed the import. Such a key is
    /// neither "removed" nor "not stated".
    ///
    /// A key is a path in the panel file, such as `mechanical.outline_width_mm`,
    /// `connector.pins.12` or `power_sequence.steps.T3`, or a whole table such as `bias`.
    pub fn is_unread(&self, key: &str) -> bool {
        self.doubt(key).is_some() || (self.needs_review && !self.states(key))
    }

    /// Why `key` is known not to have been read in full, if that is so. A verdict that rests on the
    /// key passes this on.
    pub fn doubt(&self, key: &str) -> Option<&str> {
        self.doubts_about([key]).first().map(|(_, reason)| *reason)
    }

    /// The entries of [`Self::unread`] that bear on any of `keys`, one for each reason.
    pub(crate) fn doubts_about(
        &self,
        keys: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Vec<(&str, &str)> {
        let mut doubts: Vec<(&str, &str)> = Vec::new();
        for key in keys {
            let key = key.as_ref();
            for (own, reason) in &self.unread {
                // A doubt about a whole table is about what the table lacks.
                let bears = is_within(own, key) || (is_within(key, own) && !self.states(key));
                if bears && doubts.iter().all(|(_, known)| known != reason) {
                    doubts.push((own, reason));
                }
            }
        }
        doubts
    }

    fn states(&self, key: &str) -> bool {
        (key == "edid_hex" && self.edid.is_some())
            || self.facts().iter().any(|fact| is_within(&fact.path(), key))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILE: &str = "name = 'P'\ntiming.h_active = 800\nsupply.voltage_v.min = 3\n\
        [unread]\ntiming = 'a picture'\n'supply.voltage_v' = 'a blot'";

    #[test]
    fn a_doubt_covers_its_key_and_what_its_table_lacks() {
        let panel = Panel::from_toml(FILE).unwrap();
        let keys = ["timing.h_total", "timing.h_active", "supply.voltage_v", "supply", "bias"];
        assert_eq!(
            keys.map(|key| panel.doubt(key)),
            [Some("a picture"), None, Some("a blot"), Some("a blot"), None]
        );
        assert_eq!(Panel::from_toml(&panel.to_toml()), Ok(panel));
    }

    #[test]
    fn only_a_review_shows_that_a_key_is_not_stated() {
        let mut panel = Panel::from_toml(FILE).unwrap();
        assert!(!panel.is_unread("mechanical.weight_g"));
        panel.needs_review = true;
        assert!(panel.is_unread("mechanical.weight_g") && !panel.is_unread("timing.h_active"));
    }
}
