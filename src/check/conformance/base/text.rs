//! The text of a name, a serial number or a free string (E-EDID 1.4 section 3.10.3.1).
//!
//! No message quotes the text: it may be a serial number that the user has asked to hide.

use crate::check::{Findings, rules};
use crate::edid::base::PartNumber;
use crate::edid::field::Bytes;
use crate::text::{counted, spaced_hex};

rules! {
    /// A text descriptor holds no text. Fill it in, or make it a dummy descriptor.
    TEXT_EMPTY: Note = "text-empty";
    /// A text ends in spaces before its line feed, so a match on the exact text fails. Move the
    /// line feed to just after the last character.
    TEXT_TRAILING_SPACE: Note = "text-trailing-space";
    /// A text is filled up with spaces and has no line feed. Put one after the last character.
    TEXT_UNTERMINATED: Note = "text-unterminated";
    /// A text holds a zero byte, as a C string would. An EDID ends text with a line feed.
    TEXT_HOLDS_ZERO: Note = "text-holds-zero";
    /// A text holds 0xFF, which is no character: the place was left unprogrammed, or holds a table.
    TEXT_HOLDS_FF: Note = "text-holds-ff";
    /// A text holds a control code or a character outside ASCII. Each system shows it differently.
    TEXT_NOT_ASCII: Note = "text-not-ascii";
    /// The bytes after a text's line feed must be spaces.
    TEXT_PADDING_WRONG: Note = "text-padding-wrong";
}

const TEXT_BYTES: usize = 13;
const SUPPLIER_PART_BYTES: usize = 7;

pub(super) fn check(text: &String, padding: &Bytes, findings: &mut Findings) {
    check_line(text, padding, TEXT_BYTES, findings);
}

/// The revision between the two part numbers is a number, so it is not judged as a character.
pub(super) fn check_part_number(part: &PartNumber, findings: &mut Findings) {
    check_characters(&part.part_number, findings);
    check_line(&part.supplier_part_number, &part.padding_hex, SUPPLIER_PART_BYTES, findings);
}

pub(super) fn wrong_padding(padding: &[u8]) -> String {
    format!("the padding is {}; expected 0A and then only 20", spaced_hex(padding))
}

fn check_line(text: &String, padding: &Bytes, room: usize, findings: &mut Findings) {
    check_characters(text, findings);
    // What holds 0xFF is no text, so how it ends is no further defect.
    if !text.is_ascii() && text.contains('\u{FF}') {
        return;
    }
    if padding.first() == Some(&0) {
        return findings.report(TEXT_HOLDS_ZERO, padding, "the text ends with 00; expected 0A");
    }
    let spaces = text.len() - text.trim_end_matches(' ').len();
    if text.is_empty() {
        findings.report(
            TEXT_EMPTY,
            text,
            "the text is empty; fill it in, or use a dummy descriptor",
        );
    } else if spaces > 0 {
        let (rule, ending) = if text.chars().count() == room {
            (TEXT_UNTERMINATED, "and no line feed")
        } else {
            (TEXT_TRAILING_SPACE, "before its line feed")
        };
        let spaces = counted(spaces, "space");
        let message = format!("the text ends with {spaces} {ending}; put the line feed first");
        findings.report(rule, text, message);
    }
    if !padding.is_empty() {
        findings.report(TEXT_PADDING_WRONG, padding, wrong_padding(padding));
    }
}

fn check_characters(text: &String, findings: &mut Findings) {
    let odd = (1..).zip(text.chars()).filter(|(_, character)| !matches!(character, ' '..='~'));
    let is_minor = |(_, character): &(usize, char)| !matches!(character, '\0' | '\u{FF}');
    let Some((place, character)) = odd.min_by_key(is_minor) else { return };
    let rule = match character {
        '\0' => TEXT_HOLDS_ZERO,
        '\u{FF}' => TEXT_HOLDS_FF,
        _ => TEXT_NOT_ASCII,
    };
    let code = u32::from(character);
    findings.report(
        rule,
        text,
        format!("character {place} is 0x{code:02X}; expected printable ASCII"),
    );
}
