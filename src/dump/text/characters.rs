//! Dumps by character, as `od -c` and `hexdump -c` print them.

use crate::syntax::literal::escape;

/// The header, by character.
const HEADER_CELLS: &str = r"  \0 377 377 377 377 377 377  \0";
const CELL_WIDTH: usize = 4;

/// `text` with each character as a pair of hex digits, if it is such a dump. A space is shown as
/// itself, so only the columns say where the bytes are.
pub(super) fn as_hex(text: &str) -> Option<String> {
    let header = text.find(HEADER_CELLS)?;
    let data_start = header - text[..header].rfind('\n').map_or(0, |line_end| line_end + 1);
    if data_start > 0 && text[header - data_start..header].trim().is_empty() {
        // With no offset of its own, the line only comments on the numbers above it.
        return None;
    }
    let row = |line: &str| {
        let (offset, data) = line.split_at_checked(data_start)?;
        let cells =
            data.as_bytes().chunks(CELL_WIDTH).map(|cell| Some(format!(" {:02x}", byte(cell)?)));
        Some(offset.to_owned() + &cells.collect::<Option<String>>()?)
    };
    Some(text.lines().map(|line| row(line).unwrap_or_else(|| line.into()) + "\n").collect())
}

/// One column of four characters: `   A`, `  \n` or ` 377`.
fn byte(cell: &[u8]) -> Option<u8> {
    match cell {
        [b' ', b' ', b' ', byte] => Some(*byte),
        [b' ', b' ', b'\\', escaped @ ..] | [b' ', escaped @ ..] => {
            escape(escaped).filter(|(_, length)| *length == escaped.len()).map(|(byte, _)| byte)
        }
        _ => None,
    }
}
