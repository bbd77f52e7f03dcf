//! Sources, boards and fitting a timing.
