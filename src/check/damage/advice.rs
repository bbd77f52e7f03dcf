//! What to do about damage, which depends on where the bytes came from.
//!
//! Each kind of damage brings its advice for bytes that were read from a display. No cable is at
//! fault for rows that a mail lacks, or for an array that someone typed.

use super::{BLOCK_MISSING, BYTE_UNREAD, BYTES_SHIFTED, Damage};
use crate::dump::Medium;

impl Damage {
    /// Ends the message with the advice that fits `medium`.
    pub(super) fn advised_for(mut self, medium: Medium) -> Self {
        let advice = match medium {
            _ if self.advice.is_empty() => return self,
            Medium::Listing if self.is(BYTE_UNREAD) => {
                "Their rows are missing from the text or mistyped; copy the dump again in full"
            }
            Medium::Bus | Medium::Listing => &self.advice,
            Medium::SourceCode if self.is(BYTE_UNREAD) => {
                "The file does not give their values; run it through the preprocessor, or dump \
                 what the program builds"
            }
            Medium::SourceCode if self.is(BYTES_SHIFTED) || self.is(BLOCK_MISSING) => {
                "Count the elements in the source code"
            }
            Medium::SourceCode => "Check the source code, and whether the program sets bytes later",
            Medium::Datasheet if self.is(BYTE_UNREAD) => {
                "Copy them from the datasheet into a panel file"
            }
            Medium::Datasheet => "Compare it with the datasheet's table, or read a real unit",
        };
        self.finding.message = format!("{}. {advice}", self.finding.message);
        self
    }
}
