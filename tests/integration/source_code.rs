//! Dumps in source code.
