//! An EDID's bytes with some fields blanked, to compare many without a tree of fields for each.

use super::{Impact, Observer, Step, Value, Whole, Writer, path_text};

/// A field that has none inside it.
pub(crate) struct Leaf<'a> {
    pub impact: Impact,
    steps: &'a [Step],
    value: &'a dyn Value,
}

impl Leaf<'_> {
    pub fn path(&self) -> String {
        path_text(self.steps)
    }

    pub fn number(&self) -> Option<f64> {
        self.value.described().to_json().as_f64()
    }

    pub fn is_checksum(&self) -> bool {
        self.steps.last().and_then(Step::key).is_some_and(|key| key.ends_with("_checksum"))
    }
}

struct Masker<'a> {
    bytes: Vec<u8>,
    is_blanked: &'a mut dyn FnMut(&Leaf) -> bool,
    /// The impact of each open field, outermost first.
    open: Vec<Impact>,
    announced: Option<Impact>,
    /// Whether the innermost open field may yet be a leaf.
    is_leaf: bool,
    /// The offsets and the bits that it has written.
    touched: Vec<(usize, u8)>,
}

impl Observer for Masker<'_> {
    fn announce_impact(&mut self, impact: Impact) {
        self.announced = Some(impact);
    }

    fn enter(&mut self, _: &'static str) {
        let impact = self.announced.take().or(self.open.last().copied());
        self.open.push(impact.unwrap_or_default());
        self.is_leaf = true;
        self.touched.clear();
    }

    fn name_variant(&mut self, _: &'static str, _: &'static str) {
        if let Some((own, announced)) = self.open.last_mut().zip(self.announced.take()) {
            *own = announced;
        }
        // A tag says what the other bytes mean, so it stays.
        self.is_leaf = false;
    }

    fn touch(&mut self, _: usize) {}

    fn touch_bits(&mut self, offset: usize, mask: u8) {
        self.touched.push((offset, mask));
    }

    fn leave(&mut self, steps: &[Step], value: &dyn Value) {
        let impact = self.open.pop().unwrap_or_default();
        if std::mem::take(&mut self.is_leaf) && (self.is_blanked)(&Leaf { impact, steps, value }) {
            self.touched.iter().for_each(|(offset, mask)| self.bytes[*offset] &= !mask);
        }
    }
}

/// `bytes`, which `model` was parsed from, with zero in the bits of each field that `is_blanked`.
pub(crate) fn masked(
    model: &impl Whole,
    bytes: &[u8],
    is_blanked: &mut dyn FnMut(&Leaf) -> bool,
) -> Vec<u8> {
    let mut masker = Masker {
        bytes: bytes.into(),
        is_blanked,
        open: Vec::new(),
        announced: None,
        is_leaf: false,
        touched: Vec::new(),
    };
    let written = model.write(&mut Writer::observed(&mut masker, bytes));
    debug_assert_eq!(written, Ok(()), "what was read can be written");
    masker.bytes
}
