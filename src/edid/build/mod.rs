//! Building an EDID from modes, and editing one.
