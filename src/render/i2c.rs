//! The tables of `i2c`.
