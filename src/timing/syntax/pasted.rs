//! What a mail, a web page or a patch does to text.

/// The text as it was before. Of a patch that is the new side. Every line keeps its number.
pub(super) fn restored(text: &str) -> String {
    let text = text.replace(['\u{A0}', '\u{FEFF}'], " ").replace(['“', '”'], "\"");
    let (mut restored, mut is_in_hunk) = (String::with_capacity(text.len()), false);
    // Lines that were copied from a patch without its heading.
    let is_added = text.lines().all(|line| line.starts_with('+') || line.trim().is_empty());
    let is_quoted = |line: &&str| line.starts_with("> ") || line.starts_with(">\t");
    let is_mail = text.lines().filter(is_quoted).count() * 4 > text.lines().count();
    for mut line in text.lines() {
        while is_mail && line.starts_with('>') {
            line = line[1..].strip_prefix(' ').unwrap_or(&line[1..]);
        }
        let opens_hunk = line.starts_with("@@ -");
        is_in_hunk = opens_hunk || (is_in_hunk && !line.starts_with(char::is_alphabetic));
        restored += match line.split_at_checked(1) {
            _ if opens_hunk || line.starts_with("```") => "",
            Some(("-", _)) if is_in_hunk => "",
            Some(("+", rest)) if is_in_hunk || is_added => rest,
            _ => line,
        };
        restored.push('\n');
    }
    restored
}
