//! An EDID as a datasheet's appendix prints it.
