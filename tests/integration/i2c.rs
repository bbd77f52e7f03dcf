//! Reading and writing a panel over I2C.
