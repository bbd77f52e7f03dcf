//! Undoing what a mail, a web page, a patch or a log does to text, once for every reader.

use std::borrow::Cow;
use std::{iter, mem};

use memchr::memmem;

/// With its `=`, a line of quoted-printable has at most 76 characters. An escape is not split.
const BROKEN_LINE_LENGTHS: std::ops::RangeInclusive<usize> = 73..=76;

/// The text as it was before it was quoted. Of a patch that is the new side. Every line keeps its
/// number.
pub(crate) fn unquoted(text: &str) -> Cow<'_, str> {
    let mut text = from_quoted_printable(text).map_or(Cow::from(text), Cow::from);
    if !text.is_ascii() {
        text =
            text.replace(['\u{A0}', '\u{202F}', '\u{FEFF}'], " ").replace(['“', '”'], "\"").into();
    }
    if !text.lines().any(|line| line.starts_with(['>', '+', '@', '`']) || timestamp(line) > 0) {
        return text;
    }
    let is_quoted = |line: &str| line.starts_with('>') && line.trim_end() != ">;";
    let lines = Vec::from_iter(text.lines());
    // In code a `>` starts a line only by chance, and so not two in a row.
    let is_mail = lines.windows(2).any(|pair| pair.iter().all(|line| is_quoted(line)))
        || lines.iter().filter(|line| is_quoted(line)).count() * 4 > lines.len();
    let lines = lines.into_iter().map(|mut line| {
        while is_mail && line.starts_with('>') {
            line = line[1..].strip_prefix(' ').unwrap_or(&line[1..]);
        }
        &line[timestamp(line)..]
    });
    // Lines that were copied from a patch without its heading.
    let is_added = lines.clone().all(|line| line.starts_with('+') || line.trim().is_empty());
    let (mut plain, mut is_in_hunk) = (String::with_capacity(text.len()), false);
    for line in lines {
        let opens_hunk = line.starts_with("@@ -");
        is_in_hunk = opens_hunk || (is_in_hunk && !line.starts_with(char::is_alphabetic));
        let line = match line.split_at_checked(1) {
            _ if opens_hunk || line.starts_with("```") => "",
            Some(("-", _)) if is_in_hunk => "",
            Some(("+" | " ", rest)) if is_in_hunk || is_added => rest,
            // Markdown's inline code.
            Some(("`", rest)) => rest.trim_end().strip_suffix('`').unwrap_or(line),
            _ => line,
        };
        plain.extend([line, "\n"]);
    }
    plain.into()
}

/// The length of the time that starts a line of the kernel's or X's log, `[  2.104]`, or of
/// syslog, `Mar  3 09:15:02`.
fn timestamp(line: &str) -> usize {
    const SYSLOG: &[u8] = b"Aaa 00 00:00:00 ";
    let fits = |(byte, form): (u8, &u8)| match form {
        b'A' | b'a' => byte.is_ascii_alphabetic(),
        b'0' => byte.is_ascii_digit() || byte == b' ',
        _ => byte == *form,
    };
    if let Some(rest) = line.strip_prefix('[') {
        let after =
            rest.trim_start().trim_start_matches(|it: char| it.is_ascii_digit() || it == '.');
        let is_time = after.starts_with(']') && rest[..rest.len() - after.len()].contains('.');
        return if is_time { line.len() - after.len() + 1 } else { 0 };
    }
    if line.len() > SYSLOG.len() && line.bytes().zip(SYSLOG).all(fits) { SYSLOG.len() } else { 0 }
}

/// Mail as it is sent (RFC 2045 section 6.7), with its broken lines joined and its escapes decoded.
fn from_quoted_printable(text: &str) -> Option<String> {
    let has = |words: &str| memmem::find(text.as_bytes(), words.as_bytes()).is_some();
    let has_escapes = has(" =3D ");
    let mut line_ends = memmem::find_iter(text.as_bytes(), b"=\n");
    let is_encoded = has_escapes
        || has("Encoding: quoted-printable")
        || line_ends.any(|end| breaks_a_row(&text[..=end]));
    is_encoded.then(|| {
        let (mut decoded, mut line_ends_owed) = (String::with_capacity(text.len()), 0);
        // Spaces at the end of a line were added on the way.
        for line in text.lines().map(str::trim_end) {
            let broken = if has_escapes { line.strip_suffix('=') } else { without_break(line) };
            push_unescaped(&mut decoded, broken.unwrap_or(line));
            line_ends_owed += 1;
            if broken.is_none() {
                decoded.extend(iter::repeat_n('\n', mem::take(&mut line_ends_owed)));
            }
        }
        decoded
    })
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

/// `=09` is a tab and `=3D` an equals sign. Beyond ASCII only no-break spaces matter to a reader.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_quoting_is_undone_and_lines_keep_their_numbers() {
        for (quoted, plain) in [
            (
                "Hi\n> > a\n> > b\nBye\nBye\nBye\nBye\nBye\nBye",
                "Hi\na\nb\nBye\nBye\nBye\nBye\nBye\nBye\n",
            ),
            ("> @@ -1 +1 @@\n> -old\n> +new\n>  same", "\n\nnew\nsame\n"),
            ("[   2.104] a\nMar  3 09:15:02 b\n[12] c", " a\nb\n[12] c\n"),
            ("a =3D 8=\n00;\n\u{A0}b", "a = 800;\n\n b\n"),
            ("a = <1\n>;\nb;", "a = <1\n>;\nb;\n"),
        ] {
            assert_eq!(unquoted(quoted), plain);
        }
    }
}
