//! Rules for the base block.
