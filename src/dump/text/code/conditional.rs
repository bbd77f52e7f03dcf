//! `#if` between the elements of an array.

use super::bytes::Bytes;
use super::element;
use super::names::Names;
use super::token::Tokens;
use crate::dump::Cell;

/// The open `#if`s, outermost first.
#[derive(Default)]
pub(super) struct Conditionals(Vec<Conditional>);

struct Conditional {
    /// Where its elements start.
    start: usize,
    /// The bytes of each branch so far that may be the one that is compiled.
    branches: Vec<Vec<Cell>>,
    is_skipping: bool,
    /// Whether one branch so far is sure to be compiled, if none before it is.
    is_settled: bool,
}

impl Conditionals {
    pub fn is_skipping(&self) -> bool {
        self.0.last().is_some_and(|open| open.is_skipping)
    }

    /// Takes in a directive. At `#endif`, only the bytes that all possible branches share are left.
    pub fn obey(&mut self, keyword: &str, argument: &str, bytes: &mut Bytes, names: &Names) {
        if keyword.starts_with("if") {
            let is_settled = self.is_skipping();
            self.0.push(Conditional {
                start: bytes.next,
                branches: Vec::new(),
                is_skipping: true,
                is_settled,
            });
        } else if keyword == "include" && !self.is_skipping() {
            bytes.lose_count();
        }
        let Some(open) = self.0.last_mut().filter(|_| !matches!(keyword, "include" | "define"))
        else {
            return;
        };
        if !open.is_skipping {
            open.branches.push(bytes.take_from(open.start));
        }
        let holds = if open.is_settled { Some(false) } else { holds(keyword, argument, names) };
        open.is_skipping = holds == Some(false);
        open.is_settled |= holds == Some(true);
        if keyword == "endif" {
            // Where no branch is sure, none may be compiled.
            open.branches.extend((!open.is_skipping).then(Vec::new));
            put_common(&open.branches, bytes);
            self.0.pop();
        }
    }
}

/// Whether a branch is compiled, if the file decides that. Another file may define any name.
fn holds(keyword: &str, argument: &str, names: &Names) -> Option<bool> {
    let tokens = Vec::from_iter(Tokens::new(argument, 0));
    match keyword {
        "ifdef" | "ifndef" => names.is_defined(tokens.first()?).then_some(keyword == "ifdef"),
        "if" | "elif" => element::constant(&tokens, names).map(|value| value != 0),
        _ => Some(true),
    }
}

/// Lays down the bytes that all the branches agree on. The others are unread.
fn put_common(branches: &[Vec<Cell>], bytes: &mut Bytes) {
    let Some(first) = branches.first() else { return };
    if branches.iter().any(|branch| branch.len() != first.len()) {
        bytes.lose_count();
    }
    for (index, cell) in first.iter().enumerate() {
        bytes.put(cell.filter(|_| branches.iter().all(|branch| branch.get(index) == Some(cell))));
    }
}
