//! What a mode needs of a link, and what a link carries.
