//! Text that stays text inside XML and HTML.

use std::fmt::{self, Write};

use crate::text::printable;

/// Displays as its content, escaped for an element or a quoted attribute.
pub(crate) struct Escaped<T>(pub T);

impl<T: fmt::Display> fmt::Display for Escaped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        printable(&self.0.to_string()).chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            // XML has no way to spell these two.
            '\u{FFFE}' | '\u{FFFF}' => f.write_char(char::REPLACEMENT_CHARACTER),
            other => f.write_char(other),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_and_control_codes_are_escaped() {
        assert_eq!(Escaped("<a b=\"&\">\x1b").to_string(), "&lt;a b=&quot;&amp;&quot;&gt;\\x1b");
    }
}
