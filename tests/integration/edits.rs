//! Edits by intent, and installing the result.
