//! Building and editing EDIDs, and writing each form.
