//! What stands on a page. Places are in points from its top left.

use serde::{Deserialize, Serialize};

/// Ruling lines that are closer than this are one, as are the dashes of a broken line.
const SAME_LINE_POINTS: f32 = 1.2;
const DASH_GAP_POINTS: f32 = 2.5;

/// A shorter line is a tick, or a part of a drawing.
const MIN_RULE_POINTS: f32 = 6.0;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Page {
    /// Width and height.
    pub size: [f32; 2],
    pub words: Vec<WordBox>,
    pub rules: Vec<Rule>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct WordBox {
    pub text: String,
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl WordBox {
    pub fn height(&self) -> f32 {
        self.bottom - self.top
    }

    pub fn middle(&self) -> f32 {
        self.top.midpoint(self.bottom)
    }
}

/// A ruling line. A horizontal one lies `at` a height, and runs `from` its left `to` its right.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rule {
    pub is_vertical: bool,
    pub at: f32,
    pub from: f32,
    pub to: f32,
}

impl Rule {
    /// Whole lines from the pieces that they are drawn in, the horizontal first, in order of `at`.
    pub fn joined(mut pieces: Vec<Self>) -> Vec<Self> {
        pieces.retain(|it| (it.at + it.from + it.to).is_finite());
        pieces.sort_by(|a, b| a.is_vertical.cmp(&b.is_vertical).then(a.at.total_cmp(&b.at)));
        let (mut rules, mut rest) = (Vec::<Self>::new(), &mut pieces[..]);
        while let Some(&first) = rest.first() {
            let is_level = |it: &&Self| {
                it.is_vertical == first.is_vertical && it.at - first.at < SAME_LINE_POINTS
            };
            let (level, beyond) = rest.split_at_mut(rest.iter().take_while(is_level).count());
            level.sort_by(|a, b| a.from.total_cmp(&b.from));
            let start = rules.len();
            for piece in level {
                match rules[start..].last_mut() {
                    Some(last) if piece.from <= last.to + DASH_GAP_POINTS => {
                        last.to = last.to.max(piece.to);
                    }
                    _ => rules.push(Self { at: first.at, ..*piece }),
                }
            }
            rest = beyond;
        }
        rules.retain(|rule| rule.to - rule.from >= MIN_RULE_POINTS);
        rules
    }
}
