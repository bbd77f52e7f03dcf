//! Mail as it is sent: quoted-printable (RFC 2045 section 6.7), which breaks long rows.

use memchr::memmem;

/// With its `=`, an encoded line has at most 76 characters. An escape is not split.
const BROKEN_LINE_LENGTHS: std::ops::RangeInclusive<usize> = 73..=76;

/// `text` with its broken lines joined and its escapes spelt out, if it is quoted-printable. Empty
/// lines keep the others at their numbers.
pub(super) fn decoded(text: &str) -> Option<String> {
    let is_declared = memmem::find(text.as_bytes(), b"Encoding: quoted-printable").is_some();
    let mut line_ends = memmem::find_iter(text.as_bytes(), b"=\n");
    if !is_declared && !line_ends.any(|end| breaks_a_row(&text[..=end])) {
        return None;
    }
    let (mut decoded, mut line_ends_owed) = (String::with_capacity(text.len()), 0);
    // Spaces at the end of a line were added on the way.
    for line in text.lines().map(str::trim_end) {
        let broken = without_break(line);
        push_unescaped(&mut decoded, broken.unwrap_or(line));
        line_ends_owed += 1;
        if broken.is_none() {
            decoded.extend(std::iter::repeat_n('\n', std::mem::take(&mut line_ends_owed)));
        }
    }
    Some(decoded)
}

/// Whether the last line of `text` is broken amid bytes, as in `... ff a0 46 a1 ff a0=`.
fn breaks_a_row(text: &str) -> bool {
    const TAIL_LENGTH: usize = 12;
    let is_in_row = |byte: u8| byte.is_ascii_hexdigit() || byte == b' ';
    // Source code may line up an `=` far to the right.
    let broken = text.rsplit('\n').next().and_then(without_break).filter(|it| !it.ends_with("   "));
    broken.is_some_and(|line| line.bytes().rev().take(TAIL_LENGTH).all(is_in_row))
}

/// A line of base64 may end in `=` too, and has neither spaces nor only hex digits.
fn without_break(line: &str) -> Option<&str> {
    let start = line.strip_suffix('=').filter(|_| BROKEN_LINE_LENGTHS.contains(&line.len()))?;
    (start.contains(' ') || start.bytes().all(|byte| byte.is_ascii_hexdigit())).then_some(start)
}

/// `=09` is a tab and `=3D` an equals sign. Beyond ASCII only no-break spaces matter to a dump.
fn push_unescaped(decoded: &mut String, line: &str) {
    let mut parts = line.split('=');
    decoded.extend(parts.next());
    for part in parts {
        match part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(code @ (b'\t' | b' '..=b'~')) => decoded.push(code.into()),
            Some(_) => decoded.push(' '),
            None => {
                decoded.extend(["=", part]);
                continue;
            }
        }
        decoded.push_str(&part[2..]);
    }
}
