//! `mode`.
