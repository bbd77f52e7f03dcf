//! Where each key stands in JSON and TOML, and writing both so that their text stays text.

use std::borrow::Cow;
use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::typed::string_bytes;
use super::{is_unprintable, printable};

/// The path of each key and list entry in valid JSON, such as `base.descriptors[0]`, and its offset.
pub(crate) fn json_keys(text: &str) -> Vec<(String, usize)> {
    // For each open object or list: the length of its own path, and in a list the next index.
    let mut open: Vec<(usize, Option<usize>)> = Vec::new();
    let (mut keys, mut path, mut at, mut starts_entry) = (Vec::new(), String::new(), 0, false);
    while let rest @ [first, ..] = &text.as_bytes()[at..] {
        let length = if *first == b'"' { string_bytes(rest) } else { 1 };
        if !first.is_ascii_whitespace() {
            if let Some((parent, index)) = open.last_mut()
                && starts_entry
                && !b"]}".contains(first)
            {
                path.truncate(*parent);
                path = match index {
                    Some(index) => format!("{path}[{}]", std::mem::replace(index, *index + 1)),
                    None => child(&path, text.get(at + 1..at + length - 1).unwrap_or_default()),
                };
                keys.push((path.clone(), at));
            }
            match first {
                b'{' | b'[' => open.push((path.len(), (*first == b'[').then_some(0))),
                b'}' | b']' => _ = open.pop(),
                _ => {}
            }
            starts_entry = b"{[,".contains(first);
        }
        at += length;
    }
    keys
}

/// The same for TOML.
pub(crate) fn toml_keys(text: &str) -> Vec<(String, usize)> {
    let mut keys = Vec::new();
    walk_toml(text, &mut |path, span, _| keys.push((path.into(), span.start)));
    keys
}

fn child(parent: &str, key: &str) -> String {
    if parent.is_empty() { key.into() } else { format!("{parent}.{key}") }
}

type Visit<'a> = dyn FnMut(&str, Range<usize>, &DeValue) + 'a;

fn walk_toml(text: &str, visit: &mut Visit) {
    fn walk(path: &str, value: &Spanned<DeValue>, visit: &mut Visit) {
        visit(path, value.span(), value.get_ref());
        match value.get_ref() {
            DeValue::Table(table) => {
                table.iter().for_each(|(key, it)| walk(&child(path, key.get_ref()), it, visit));
            }
            DeValue::Array(entries) => {
                (entries.iter().zip(0..))
                    .for_each(|(it, at)| walk(&format!("{path}[{at}]"), it, visit));
            }
            _ => {}
        }
    }
    if let Ok(table) = DeTable::parse(text) {
        table.get_ref().iter().for_each(|(key, value)| walk(key.get_ref(), value, visit));
    }
}

/// Whether a terminal would act on it, and it is no part of the layout.
fn needs_escape(character: char) -> bool {
    is_unprintable(character) && !matches!(character, '\n' | '\t')
}

/// JSON with an escape for each control code that its grammar lets stand raw, such as U+009B.
pub(crate) fn printable_json(json: &str) -> Cow<'_, str> {
    // The first bytes of all such characters. Most text has none, and is not decoded.
    if memchr::memchr3(0x7F, 0xC2, 0xE2, json.as_bytes()).is_none() {
        return json.into();
    }
    let spell = |it| if needs_escape(it) { format!("\\u{:04x}", u32::from(it)) } else { it.into() };
    json.chars().map(spell).collect::<String>().into()
}

/// The same for TOML, which reads back to the same values.
pub(crate) fn printable_toml(toml: &str) -> Cow<'_, str> {
    if !toml.contains(needs_escape) {
        return toml.into();
    }
    // A literal string knows no escapes, so each is written afresh. TOML reads JSON's strings.
    let mut strings = Vec::new();
    walk_toml(toml, &mut |_, span, value| {
        let content = value.as_str().filter(|content| content.contains(needs_escape));
        strings.extend(content.map(|it| (span, serde_json::Value::from(it).to_string())));
    });
    strings.sort_by_key(|(span, _)| span.start);
    let (mut escaped, mut end) = (String::new(), 0);
    for (span, quoted) in strings {
        escaped += &toml[end..span.start];
        escaped += &printable_json(&quoted);
        end = span.end;
    }
    escaped += &toml[end..];
    // What is left stands in comments.
    let spell = |it: char| {
        if needs_escape(it) { printable(&it.to_string()).into() } else { String::from(it) }
    };
    escaped.chars().map(spell).collect::<String>().into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::line_at;

    #[test]
    fn both_syntaxes_give_the_same_paths() {
        let json = "{\"a\": \"x,{\\\"\",\n\"b\": [\n{\"c\":\n[], \"d\": 1},\n{}]}";
        let toml = "a = 'x'\n\n[[b]]\nc = []\nd = 1\n[[b]]";
        let lines = |text, keys: Vec<(String, usize)>| {
            Vec::from_iter(keys.iter().map(|(path, at)| format!("{path}:{}", line_at(text, *at))))
        };
        assert_eq!(
            lines(json, json_keys(json)),
            ["a:1", "b:2", "b[0]:3", "b[0].c:3", "b[0].d:4", "b[1]:5"]
        );
        assert_eq!(
            lines(toml, toml_keys(toml)),
            ["a:1", "b:3", "b[0]:3", "b[0].c:4", "b[0].d:5", "b[1]:6"]
        );
    }

    #[test]
    fn escaped_toml_has_the_same_values() {
        let raw = "# \u{9b}\na = 'x\\\u{9b}\"'\nb = ['''\n\u{202e}\n''', \"\u{85}\"]\n";
        let escaped = printable_toml(raw);
        assert!(escaped.is_ascii(), "{escaped}");
        assert_eq!(escaped.parse::<toml::Table>().unwrap(), raw.parse::<toml::Table>().unwrap());
    }
}
