//! Each notation of a timing, read and written.
