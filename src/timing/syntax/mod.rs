//! What the notations are written in: C's preprocessor and expressions, keys, and device trees.

mod compiled;
mod constants;
mod content;
pub(crate) mod expression;
mod key;
mod keys;
pub(crate) mod macros;
mod pasted;
mod place;
mod preprocess;
mod tokens;
mod tree;
mod tree_source;

pub(crate) use compiled::{DTB_MAGIC, MAX_PROPERTY_BYTES, add_compiled_property, read_dtb};
pub(crate) use content::ModeFile;
pub(crate) use key::{Key, MinTypMax, Record};
pub(crate) use place::{Mistake, Place};
pub(crate) use tree::{NodeId, State, Tree};
