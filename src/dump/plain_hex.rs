//! Text that is hex digits and white space alone.

use super::FindError;

/// The bytes that `content` spells, or `None` if it is not plain hex.
pub(super) fn read(content: &[u8]) -> Option<Result<Vec<u8>, FindError>> {
    if !content.iter().all(|byte| byte.is_ascii_hexdigit() || byte.is_ascii_whitespace()) {
        return None;
    }
    let rows = content.split(|byte| *byte == b'\n').zip(1..).map(|(row, line)| {
        let digits: Vec<_> = row.iter().copied().filter(u8::is_ascii_hexdigit).collect();
        hex::decode(digits).map_err(|_| FindError::OddDigits { line })
    });
    Some(rows.collect::<Result<Vec<_>, _>>().map(|rows| rows.concat()))
}
