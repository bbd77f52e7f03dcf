//! What a mail, a web page or a patch does to text.

use std::borrow::Cow;

/// The text as it was before. Of a patch that is the new side. Every line keeps its number.
pub(super) fn restored(text: &str) -> String {
    let mut text = Cow::from(text);
    if !text.is_ascii() {
        text = text.replace(['\u{A0}', '\u{FEFF}'], " ").replace(['“', '”'], "\"").into();
    }
    if text.contains(" =3D ") {
        text = unescaped(&text).into();
    }
    let (mut restored, mut is_in_hunk) = (String::with_capacity(text.len()), false);
    let is_quoted = |line: &&str| line.starts_with("> ") || line.starts_with(">\t");
    // A reply quotes more than a quarter of its lines. In code a `>` starts a line only by chance.
    let is_mail = text.lines().filter(is_quoted).count() * 4 > text.lines().count();
    let lines = text.lines().map(|mut line| {
        while is_mail && line.starts_with('>') {
            line = line[1..].strip_prefix(' ').unwrap_or(&line[1..]);
        }
        line
    });
    // Lines that were copied from a patch without its heading.
    let is_added = lines.clone().all(|line| line.starts_with('+') || line.trim().is_empty());
    for line in lines {
        let opens_hunk = line.starts_with("@@ -");
        is_in_hunk = opens_hunk || (is_in_hunk && !line.starts_with(char::is_alphabetic));
        restored += match line.split_at_checked(1) {
            _ if opens_hunk || line.starts_with("```") => "",
            Some(("-", _)) if is_in_hunk => "",
            Some(("+", rest)) if is_in_hunk || is_added => rest,
            // Markdown's inline code.
            Some(("`", rest)) => rest.trim_end().strip_suffix('`').unwrap_or(line),
            _ => line,
        };
        restored.push('\n');
    }
    restored
}

/// A raw mail in quoted-printable, where `=` is `=3D` and a line that ends in `=` goes on.
fn unescaped(mail: &str) -> String {
    let (mut text, mut line_ends) = (String::with_capacity(mail.len()), 0);
    for line in mail.lines() {
        line_ends += 1;
        text += line.strip_suffix('=').unwrap_or(line);
        if !line.ends_with('=') {
            text += &"\n".repeat(std::mem::take(&mut line_ends));
        }
    }
    text.replace("=09", "\t").replace("=20", " ").replace("=3D", "=")
}
