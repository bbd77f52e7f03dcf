//! Reading each form of dump.
