//! The first stage: a sheet as lines of words that know their place, whatever it came from.

mod boxes;
mod clean;
mod line;
mod ruled;
mod text;

pub(super) use boxes::of_page;
pub(super) use line::{Line, Span, TextKind, Word, joined};
pub(super) use text::of_text;
