//! What may change a timing from outside it: a file that is missing, or a label from another file.

use super::file::ModeFile;
use super::position::{Mistake, Position};
use super::tree::{Node, NodeId, State, Tree};

/// More would say nothing new.
const MAX_REPORTED: usize = 8;

/// Parts of the names that people give to a display's files.
const DISPLAY_WORDS: [&str; 7] = ["panel", "lcd", "display", "lvds", "dsi", "dpi", "tft"];
/// The same for the label of a panel or a timing.
const PANEL_WORDS: [&str; 2] = ["panel", "timing"];
/// The same for what else has a `clock-frequency`.
const CLOCK_WORDS: [&str; 11] =
    ["osc", "clk", "ck", "xtal", "xti", "cpu", "timer", "uart", "serial", "i2c", "spi"];
/// The properties that only a panel or its timing has.
#[rustfmt::skip]
const PANEL_PROPERTIES: [&str; 16] = [
    "vactive", "hfront-porch", "hsync-len", "hback-porch", "vfront-porch", "vsync-len",
    "vback-porch", "hsync-active", "vsync-active", "de-active", "pixelclk-active", "interlaced",
    "native-mode", "data-mapping", "width-mm", "height-mm",
];

fn has_word(name: &str, words: &[&str]) -> bool {
    let name = name.to_ascii_lowercase();
    words.iter().any(|word| name.contains(word))
}

impl ModeFile {
    /// What was not read, and may change the timing or the panel at `position`.
    pub fn unread_around(&self, position: &Position, node: Option<NodeId>) -> Vec<Mistake> {
        let (source, mut unread) = (self.source(), Vec::new());
        let start = (!source.missing.is_empty()).then(|| source.offset(position)).flatten();
        for include in &source.missing {
            let between = start.and_then(|start| source.text.get(start..include.offset));
            let between = between.filter(|text| !text.is_empty());
            let matters = match node {
                // A header has only macros, and a value that needs one is refused.
                Some(_) if include.name.ends_with(".h") => false,
                // What a file says later overrides an earlier one, which is as a rule the chip's.
                Some(_) => between.is_some() || has_word(&include.name, &DISPLAY_WORDS),
                // Within the initialiser, or within the block of assignments.
                None => between
                    .is_some_and(|it| it.contains('=') && !(it.contains(';') && it.contains('}'))),
            };
            unread.extend(matters.then(|| include.position.missing_include(&include.name)));
        }
        if let Some((tree, node)) = self.tree().ok().flatten().zip(node) {
            unread.extend(tree.undecided_around(node));
            unread.extend(tree.foreign_settings(node));
        }
        unread.truncate(MAX_REPORTED);
        unread
    }
}

impl Tree {
    /// What an undecided `#if` does to the node, or to one above it.
    fn undecided_around(&self, id: NodeId) -> impl Iterator<Item = Mistake> {
        self.ancestors(id).map(|id| &self.nodes[id]).flat_map(|node| {
            let keys = ["status", "native-mode"].into_iter().filter_map(|name| node.get(name));
            keys.filter_map(|key| key.certain().err()).chain(node.undecided.clone())
        })
    }

    /// Each `&label { }` whose label is from another file, and which may be the node `id` or its panel.
    fn foreign_settings(&self, id: NodeId) -> impl Iterator<Item = Mistake> {
        let others = self.nodes[Self::ROOT].children.values().filter(move |other| {
            self.nodes[**other].name.starts_with('&') && self.ancestors(id).all(|it| it != **other)
        });
        others.filter_map(|other| {
            let node = &self.nodes[*other];
            let (what, position) = match self.state(*other) {
                State::Deleted if has_word(&node.name, &PANEL_WORDS) => {
                    ("deleting it", &node.position)
                }
                State::Deleted => return None,
                state => panel_setting(node, state)?,
            };
            Some(position.mistake(format!(
                "{} is a label from another file, so {what} was not applied; give the board's \
                 whole source or its .dtb",
                node.name
            )))
        })
    }
}

/// A property that shows `node` to be a panel or a part of a timing. A whole timing is read as one.
fn panel_setting(node: &Node, state: State) -> Option<(&str, &Position)> {
    let is_whole =
        node.get("hactive").is_some() || node.children.keys().any(|name| name.contains("timing"));
    let is_timing = has_word(&node.name, &PANEL_WORDS)
        || (node.properties.len() == 1
            && node.children.is_empty()
            && !has_word(&node.name, &CLOCK_WORDS));
    let is_off = state == State::Disabled && has_word(&node.name, &PANEL_WORDS);
    let names = (is_timing.then_some("clock-frequency").into_iter())
        .chain(PANEL_PROPERTIES)
        .chain(is_off.then_some("status"));
    let key = names.filter(|_| !is_whole).find_map(|name| node.get(name))?;
    Some((&key.name, &key.position))
}
