//! The files that panelscope itself writes: descriptions and panel files, in JSON or TOML.

use std::collections::HashSet;

use memchr::memmem;
use serde_json::Value as Json;

use super::description::{self, is_description};
use super::{Document, InputProblem, Kind};
use crate::dump::Dump;
use crate::panel::Panel;
use crate::text::{json_keys, line_at, strict_json, strict_toml, toml_keys};

const INDENTATION: [char; 3] = [' ', '\t', '\u{A0}'];

/// Keys and tables that other programs' files do not have together.
const DESCRIPTION_MARKS: &[&str] =
    &["[base]", "[base.input]", "[base.features]", "[[base.descriptors]]", "established_timings"];
#[rustfmt::skip]
const PANEL_MARKS: &[&str] = &[
    "name", "edid_hex", "needs_review", "pixel_clock_mhz", "[timing]", "[mechanical]", "[optical]",
    "[interface]", "[supply]", "[backlight]", "[power_sequence]", "[connector]",
];

/// The text of a description or a panel file, kept to say on which line a finding is.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Listing {
    text: String,
    first_line: usize,
}

/// The line of each key of a [`Listing`], by its path.
pub(crate) struct Lines(Vec<(String, usize)>);

impl Listing {
    pub fn lines(&self) -> Lines {
        let Self { text, first_line } = self;
        let keys =
            if text.trim_start().starts_with('{') { json_keys(text) } else { toml_keys(text) };
        let ends = Vec::from_iter(memchr::memchr_iter(b'\n', text.as_bytes()));
        let placed = |(path, offset): (String, usize)| {
            // In a report of `decode`, the description is one key among others.
            let path = path.strip_prefix("edid.").map_or(path.clone(), String::from);
            (path, first_line + ends.partition_point(|end| *end < offset))
        };
        Lines(keys.into_iter().map(placed).collect())
    }
}

impl Lines {
    /// The line of `path`, or of the nearest table around it if the file leaves that key out.
    pub fn of(&self, path: &str) -> Option<usize> {
        let own = self.0.iter().rfind(|(known, _)| known == path).map(|(_, line)| *line);
        own.or_else(|| self.of(path.rsplit_once(['.', '['])?.0))
    }
}

/// `None` if nothing in `text` suggests such a file.
pub(super) fn documents(source: &str, text: &str) -> Option<Result<Vec<Document>, InputProblem>> {
    json(source, text).or_else(|| Some(toml(source, text)?.map(|document| vec![document])))
}

/// Whether `text` is such a file even if it cannot be read as one. The hex in it must then not
/// pass for a dump, with the edits or the limits dropped.
pub(super) fn is_unmistakable(text: &str) -> bool {
    has_json_description(text) || has_marks(text, DESCRIPTION_MARKS) || has_marks(text, PANEL_MARKS)
}

pub(super) fn has_json_description(text: &str) -> bool {
    let has = |key| mentions(text, key);
    if has("\"base\":") {
        has("\"product_code\":") || has("\"established_timings\":")
    } else {
        has("\"schema\":") && has("\"product_code\":") && has("\"established_timings\":")
    }
}

/// Whether lines of `text` hold two of `marks`, of which one may be misspelt.
fn has_marks(text: &str, marks: &[&str]) -> bool {
    if !marks.iter().any(|mark| rests_of_lines(text, mark).next().is_some()) {
        return false;
    }
    let (mut found, mut is_any_exact) = (HashSet::<&str>::new(), false);
    for line in text.lines() {
        let word = line.split(['=', '#']).next().unwrap_or_default().trim().trim_matches('"');
        let is_near = |mark: &&&str| {
            mark.len().abs_diff(word.len()) <= 1 && strsim::damerau_levenshtein(word, mark) <= 1
        };
        if word.starts_with('[') || line.contains('=') {
            found.extend(marks.iter().find(is_near));
            is_any_exact |= marks.contains(&word);
        }
    }
    is_any_exact && found.len() > 1
}

/// A description or a panel file in TOML. `None` if no line of `text` suggests either.
fn toml(source: &str, text: &str) -> Option<Result<Document, InputProblem>> {
    let has_line = |start| rests_of_lines(text, start).next().is_some();
    let is_description = has_line("[base]") || has_line("[base.");
    let is_panel = || {
        has_line("[timing")
            || assigns(text, "name")
            || assigns(text, "\"name\"")
            || has_marks(text, PANEL_MARKS)
    };
    (is_description || is_panel()).then(|| {
        description::within_limit(text.as_bytes())?;
        let text = strict_toml(text).into_owned();
        let document = if is_description {
            described(source, &description::from_toml(&text)?)?
        } else {
            Document::of_panel(source, Kind::PanelFile, Panel::from_toml(&text)?)?
        };
        Ok(Document { listing: Some(Listing { text, first_line: 1 }), ..document })
    })
}

/// What follows `start` on each line that begins with it, after any indentation.
fn rests_of_lines<'a>(text: &'a str, start: &'a str) -> impl Iterator<Item = &'a str> {
    let starts_line = |at: &usize| {
        matches!(text[..*at].trim_end_matches(INDENTATION).bytes().last(), None | Some(b'\n'))
    };
    let starts = memmem::find_iter(text.as_bytes(), start).filter(starts_line);
    starts.map(|at| &text[at + start.len()..])
}

/// Whether a line of `text` starts with `key =`.
fn assigns(text: &str, key: &str) -> bool {
    rests_of_lines(text, key).any(|rest| rest.trim_start_matches(INDENTATION).starts_with('='))
}

fn mentions(text: &str, words: &str) -> bool {
    memmem::find(text.as_bytes(), words.as_bytes()).is_some()
}

/// Whether `text` is what `panel show` prints as JSON, which has limits and is no panel file.
pub(super) fn is_panel_report(text: &str) -> bool {
    description::starts_as_json(text)
        && ["\"schema\":", "\"edid_hex\":", "\"timing\":"].iter().all(|key| mentions(text, key))
}

/// Descriptions in JSON. `None` if `text` is no JSON, or that of another program.
fn json(source: &str, text: &str) -> Option<Result<Vec<Document>, InputProblem>> {
    let own_keys = ["\"base\"", "\"schema\"", "\"extensions\""];
    if !description::starts_as_json(text) || !own_keys.iter().any(|key| mentions(text, key)) {
        return None;
    }
    let text = strict_json(text);
    let is_ours = |value: Json| {
        is_description(&value) || ["schema", "extensions"].iter().any(|it| value.get(it).is_some())
    };
    match description::json_values(&text) {
        Ok(values) => (values.clone())
            .any(|(_, value)| description::from_json(value.as_bytes()).map_or(true, is_ours))
            .then(|| values.map(|(line, value)| of_json(source, value, line)).collect()),
        Err(mistake) => Some(Err(mistake.into())),
    }
}

/// The description that is all of `text`, which starts on `first_line` of its file.
pub(super) fn of_json(
    source: &str,
    text: &str,
    first_line: usize,
) -> Result<Document, InputProblem> {
    let value = description::from_json(text.as_bytes())?;
    let mut document = described(source, &value)?;
    // Counting is cheap, and lets a sound file go without the search.
    if memmem::find_iter(text.as_bytes(), "\":").count() != key_count(&value) {
        let mut later = HashSet::new();
        let keys = json_keys(text);
        if let Some((path, offset)) = keys.iter().rfind(|(path, _)| !later.insert(path)) {
            let line = first_line + line_at(text, *offset) - 1;
            document.leave_out(Some(line), format!("{path} is given again, and the last holds"));
        }
    }
    Ok(Document { listing: Some(Listing { text: text.into(), first_line }), ..document })
}

fn key_count(value: &Json) -> usize {
    match value {
        Json::Object(keys) => keys.len() + keys.values().map(key_count).sum::<usize>(),
        Json::Array(entries) => entries.iter().map(key_count).sum(),
        _ => 0,
    }
}

fn described(source: &str, value: &Json) -> Result<Document, InputProblem> {
    let (edid, remarks) = description::encode(value)?;
    let edid = Some((Dump::exact(edid.bytes().to_vec(), "description"), edid));
    let mut document =
        Document { edid, remarks, ..Document::new(source, Kind::Description, None)? };
    if value["findings"]
        .as_array()
        .is_some_and(|all| all.iter().any(|it| it["rule"] == "byte-unread"))
    {
        let reason = "its findings say that some bytes were not read, and it gives those as zero";
        document.leave_out(None, reason.into());
    }
    Ok(document)
}
