//! The cells that ruling lines draw on a page, whether a PDF states the lines or a picture shows
//! them. Places are in points.

use std::ops::Range;

use crate::system::pdf::{Rule, WordBox};

/// How far a ruling line may stop short of the one that it meets.
const SLACK: f32 = 3.0;

/// No row of a table with open sides is higher.
const MAX_OPEN_ROW: f32 = 150.0;

/// A page with more ruling lines is a drawing.
const MAX_RULES: usize = 2000;

pub(super) struct Grid {
    /// From the top down.
    horizontal: Vec<Rule>,
    /// From left to right.
    vertical: Vec<Rule>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Cell {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

/// Cells side by side. A merged one reaches beyond `top` or `bottom`, into other rows.
pub(super) struct GridRow {
    pub top: f32,
    pub bottom: f32,
    /// How far its ruling lines reach across. Where one is broken, that is further than the cells.
    pub width: Range<f32>,
    pub cells: Vec<Cell>,
}

impl Cell {
    pub fn holds(&self, word: &WordBox) -> bool {
        (self.left..self.right).contains(&word.left.midpoint(word.right))
            && (self.top..self.bottom).contains(&word.middle())
    }
}

impl GridRow {
    pub fn is_merged(&self, cell: &Cell) -> bool {
        cell.top < self.top - SLACK || cell.bottom > self.bottom + SLACK
    }
}

impl Grid {
    /// `rules` are in the order of [`Rule::joined`].
    pub fn new(rules: &[Rule]) -> Self {
        let rules = if rules.len() <= MAX_RULES { rules } else { &[] };
        let (mut vertical, horizontal): (Vec<_>, Vec<_>) =
            rules.iter().partition(|rule| rule.is_vertical);
        vertical.extend(open_sides(&horizontal));
        Self { horizontal, vertical: Rule::joined(vertical) }
    }

    /// The rows of at least two cells, from the top down.
    pub fn rows(&self) -> Vec<GridRow> {
        let mut rows: Vec<GridRow> = Vec::new();
        for pair in self.horizontal.windows(2).filter(|pair| pair[1].at - pair[0].at > SLACK) {
            let y = pair[0].at.midpoint(pair[1].at);
            let done = rows.last().map_or(f32::MIN, |last| last.bottom);
            let cells = if y < done { Vec::new() } else { self.cells_across(y) };
            if cells.len() > 1 {
                let top = cells.iter().map(|cell| cell.top).fold(done, f32::max);
                let bottom = cells.iter().map(|cell| cell.bottom).fold(f32::MAX, f32::min);
                let (left, right) = (cells[0].left, cells[cells.len() - 1].right);
                let own = self
                    .horizontal
                    .iter()
                    .filter(|it| [top, bottom].contains(&it.at) && it.from < right && left < it.to);
                let width =
                    own.fold(left..right, |all, it| all.start.min(it.from)..all.end.max(it.to));
                rows.push(GridRow { top, bottom, width, cells });
            }
        }
        rows
    }

    /// The cells that are closed on all sides and reach the height `y`.
    fn cells_across(&self, y: f32) -> Vec<Cell> {
        let sides: Vec<_> = self.vertical.iter().filter(|it| it.from < y && y < it.to).collect();
        let (above, below) =
            self.horizontal.split_at(self.horizontal.partition_point(|it| it.at < y));
        let cell = |pair: &[&Rule]| {
            let (left, right) = (pair[0], pair[1]);
            let meets_sides = |rule: &&Rule| reaches(left, rule.at) && reaches(right, rule.at);
            let closes = |rule: &&Rule| reaches(rule, left.at) && reaches(rule, right.at);
            let top = above.iter().rev().take_while(meets_sides).find(closes)?.at;
            let bottom = below.iter().take_while(meets_sides).find(closes)?.at;
            Some(Cell { left: left.at, top, right: right.at, bottom })
        };
        sides.windows(2).filter(|pair| pair[1].at - pair[0].at > SLACK).filter_map(cell).collect()
    }
}

fn reaches(rule: &Rule, place: f32) -> bool {
    rule.from - SLACK <= place && place <= rule.to + SLACK
}

/// Many tables have no outer sides. They are where horizontal lines end one above the other.
fn open_sides(horizontal: &[Rule]) -> Vec<Rule> {
    let mut sides = Vec::new();
    for (index, rule) in horizontal.iter().enumerate() {
        let near = horizontal[index + 1..].iter().take_while(|it| it.at < rule.at + MAX_OPEN_ROW);
        let is_alike = |it: &&Rule| (it.from - rule.from).abs() + (it.to - rule.to).abs() < SLACK;
        if let Some(next) = near.clone().find(is_alike) {
            // Where a longer line crosses it, this is the inner end of a row beside a merged cell.
            let is_outer = |at: &f32| {
                let mut between = near.clone().take_while(|it| it.at < next.at);
                !between.any(|it| it.from + SLACK < *at && *at < it.to - SLACK)
            };
            let side = |at| Rule { is_vertical: true, at, from: rule.at, to: next.at };
            sides.extend([rule.from, rule.to].into_iter().filter(is_outer).map(side));
        }
    }
    sides
}
