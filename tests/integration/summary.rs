//! What the summary says of a display.
