//! Datasheets as input.
