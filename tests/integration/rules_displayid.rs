//! Rules for DisplayID.
