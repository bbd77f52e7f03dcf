//! Reading a datasheet's text.
