//! The table of `mode`.
