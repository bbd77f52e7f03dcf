//! Source code as its own tools read it: one front end for dumps, timings and boards.
//!
//! Text is preprocessed once, and then read as tokens, as keys or as a device tree. What is seen
//! and cannot be applied is handed back as a [`Mistake`] with its line.

mod aliases;
mod assignments;
mod compiled;
mod constants;
mod definitions;
mod expression;
mod file;
mod key;
mod keys;
pub(crate) mod lexer;
pub(crate) mod literal;
mod macros;
mod overlay;
mod pi_config;
mod position;
mod preprocess;
mod tree;
mod tree_source;
mod unread;

pub(crate) use assignments::Assignments;
pub(crate) use compiled::{DTB_MAGIC, MAX_PROPERTY_BYTES, add_compiled_property, read_dtb};
pub(crate) use constants::Constants;
pub(crate) use expression::evaluate;
pub(crate) use file::ModeFile;
pub(crate) use key::{Key, MinTypMax, Record};
pub(crate) use pi_config::ConfigLine;
pub(crate) use position::{Branch, Mistake, Position};
pub(crate) use preprocess::Preprocessed;
pub(crate) use tree::{NodeId, State, Tree};
