//! DisplayID and the other extension blocks.
