//! What a program in any language does to an EDID after spelling it out.
//!
//! `code` applies the plain assignments of C. This names the lines that it leaves.

use std::collections::HashSet;

use memchr::memmem;

use super::passage::{Passage, Spelling};
use crate::syntax::Position;
use crate::syntax::lexer::{is_name, is_word_character, words};
use crate::text::line_at;

/// A text with more is a log of many units, in which only the lines up to the next one are searched.
const MAX_PROGRAM_PASSAGES: usize = 64;
/// No more of a line is looked at.
const MAX_LINE_BYTES: usize = 200;
/// More would say nothing new.
const MAX_REPORTED: usize = 8;

const COMMENT_MARKS: [&str; 5] = ["#", "//", "/*", "--", "* "];
/// The methods that change a list in place.
const MUTATORS: [&str; 9] =
    ["append", "extend", "insert", "push", "pop", "fill", "set", "copy_from_slice", "reverse"];

pub(super) fn add(passages: &mut [Passage], text: &str) {
    for index in 0..passages.len() {
        let next = passages.get(index + 1).filter(|_| passages.len() > MAX_PROGRAM_PASSAGES);
        let end = next.map_or(text.len(), |next| next.span.start);
        add_to(&mut passages[index], &text[..end]);
    }
}

fn add_to(passage: &mut Passage, text: &str) {
    let Some((name, is_by_statements)) = variable(text, passage.span.start) else { return };
    // The reader of statements has applied those within the passage.
    let is_searched_whole = is_by_statements && passage.spelling != Spelling::Code;
    let start = if is_searched_whole { passage.span.start } else { passage.span.end };
    let (writes, mut indexes) = (&mut passage.later_writes, HashSet::new());
    let uses = memmem::find_iter(text.get(start..).unwrap_or_default().as_bytes(), name);
    for at in uses.map(|at| start + at) {
        let (before, after) = (line_before(text, at), line_after(text, at + name.len()));
        if before.ends_with(|it| is_word_character(it) || it == '.')
            || after.starts_with(is_word_character)
            || COMMENT_MARKS.iter().any(|mark| before.trim_start().starts_with(mark))
        {
            continue;
        }
        let is_changed = match Vec::from_iter(words(after))[..] {
            // The name now stands for something else.
            ["=" | ":", ..] => return,
            ["[", "0", "]", "=", ..] if is_by_statements && at >= passage.span.end => return,
            ["[", index, "]", "=", ..] if at < passage.span.end => !indexes.insert(index),
            ["[", ..] if writes.is_followed && after.contains(';') => false,
            ["[", ..] => after.split_once(']').is_some_and(|(_, rest)| assigns(rest)),
            [".", method, "(", ..] => MUTATORS.contains(&method),
            ["+", "=", ..] => true,
            ["+", ..] if before.trim_end().ends_with("*(") => {
                after.split_once(')').is_some_and(|(_, rest)| assigns(rest))
            }
            _ => before.trim_end().ends_with("/delete-property/"),
        };
        if is_changed && writes.not_applied.len() < MAX_REPORTED {
            let reason = format!("the program changes {name} here, and that was not applied");
            writes.not_applied.push((None, Position::line(line_at(text, at)).mistake(reason)));
        }
    }
}

/// The name that the bytes at `offset` are assigned to, and whether that is done one by one.
fn variable(text: &str, offset: usize) -> Option<(&str, bool)> {
    let own_start = offset - line_before(text, offset).len();
    let own = Vec::from_iter(words(line_after(text, own_start)).take(5));
    if let [name, "[", "0" | "0x00", "]", "="] = own[..] {
        return Some((name, true));
    }
    let above = line_before(text, own_start.saturating_sub(1));
    let opens_list = above.trim_end().ends_with(['=', '[', '{', '(']);
    let mut lines = [line_before(text, offset)].into_iter().chain(opens_list.then_some(above));
    let (declaration, _) = lines.find_map(|line| line.split_once('='))?;
    let before_type = words(declaration.rsplit(['{', '}']).next()?);
    let name = before_type.take_while(|word| !matches!(*word, "[" | ":")).last()?;
    is_name(name).then_some((name, false))
}

/// Whether `text` starts with `=`, `+=` or their like, or with a method that changes a slice.
fn assigns(text: &str) -> bool {
    match Vec::from_iter(words(text).take(2))[..] {
        ["=", ..] | ["+" | "-" | "*" | "/" | "|" | "&" | "^" | "<<" | ">>", "="] => true,
        [".", method] => MUTATORS.contains(&method),
        _ => false,
    }
}

fn line_before(text: &str, end: usize) -> &str {
    let near = (end.saturating_sub(MAX_LINE_BYTES)..=end).find_map(|start| text.get(start..end));
    near.and_then(|near| near.rsplit('\n').next()).unwrap_or_default()
}

fn line_after(text: &str, start: usize) -> &str {
    let near =
        (start..=text.len().min(start + MAX_LINE_BYTES)).rev().find_map(|end| text.get(start..end));
    near.and_then(|near| near.split('\n').next()).unwrap_or_default()
}
