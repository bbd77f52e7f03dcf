//! Telling from bytes alone what they are.

use std::iter;

use memchr::memmem;
use serde_json::Value as Json;

use super::description::{self, DescriptionError, is_description};
use super::{Document, Documents, InputError, InputProblem, Kind, sheet};
use crate::dump::{self, Dump, FindError};
use crate::panel::Panel;
use crate::system::file::Stream;
use crate::system::pdf;
use crate::text::{decode_text, fenced, legacy_encoding, strict_json, strict_toml};

const INDENTATION: [char; 3] = [' ', '\t', '\u{A0}'];

type Found = Result<Vec<Document>, InputProblem>;

/// The documents in `content`, which is called `source` in names and errors. There is at least one
/// document or error. A PDF is read with Poppler's `pdftotext`.
///
/// ```
/// use panelscope::document::{self, Kind};
///
/// let file = "name = 'XY070'\n[timing]\nh_active = 800";
/// let found = document::parse("mail", file).next().unwrap()?;
/// assert_eq!((found.kind, found.edid()), (Kind::PanelFile, None));
/// # Ok::<(), document::InputError>(())
/// ```
pub fn parse(source: &str, content: impl Into<Vec<u8>>) -> Documents {
    read(source, Stream::of_bytes(content.into()))
}

pub(super) fn read(source: &str, stream: Stream) -> Documents {
    try_read(source, stream)
        .unwrap_or_else(|problem| Box::new(iter::once(Err(InputError::new(source, problem)))))
}

fn try_read(source: &str, mut stream: Stream) -> Result<Documents, InputProblem> {
    let mut content = Vec::new();
    if stream.peek()?.starts_with(b"{") {
        content = stream.read_line()?;
        let is_described = description::from_json(&content).is_ok_and(|json| is_description(&json));
        if is_described && !stream.peek()?.is_empty() {
            return Ok(json_lines(source.into(), content, stream));
        }
    }
    stream.read_rest(&mut content)?;
    let mut documents = whole(source, &content)?;
    if documents.len() > 1 {
        documents.iter_mut().zip(1..).for_each(|(it, number)| it.number = Some(number));
    }
    Ok(Box::new(documents.into_iter().map(Ok)))
}

/// One description a line, read as they are needed, so that there may be any number.
fn json_lines(source: String, first: Vec<u8>, stream: Stream) -> Documents {
    let mut stream = Some(stream);
    let later = iter::from_fn(move || {
        let line = stream.as_mut()?.read_line();
        stream.take_if(|_| line.as_ref().map_or(true, Vec::is_empty));
        Some(line)
    });
    let lines = iter::once(Ok(first)).chain(later).zip(1..);
    let lines =
        lines.filter(|(line, _)| !line.as_ref().is_ok_and(|line| line.trim_ascii().is_empty()));
    Box::new(lines.zip(1..).map(move |((text, line), number)| {
        let read = || -> Result<_, InputProblem> {
            let value = description::from_json(&text?)?;
            let mut document = Document { number: Some(number), ..described(&source, &value)? };
            document.dump_mut().into_iter().for_each(|dump| dump.line = Some(line));
            Ok(document)
        };
        read()
            .map_err(|problem| InputError { line: Some(line), ..InputError::new(&source, problem) })
    }))
}

fn whole(source: &str, content: &[u8]) -> Found {
    if pdf::is_pdf(content) {
        return Ok(vec![sheet::of_pdf(source, content)?]);
    }
    if !dump::is_text(content) {
        return dumps(source, content);
    }
    let text = decode_text(content);
    let pasted = fenced(&text).and_then(|code| stored(source, &code));
    match pasted.or_else(|| stored(source, &text)) {
        Some(Ok(mut documents)) => {
            let remark =
                legacy_encoding(content).map(|name| format!("read as {name}; save it as UTF-8"));
            documents.iter_mut().for_each(|document| document.remarks.extend(remark.clone()));
            Ok(documents)
        }
        // The EDID in a faulty panel file must not pass for a dump, with the limits dropped.
        Some(Err(mistake)) if assigns(&text, "edid_hex") && assigns(&text, "name") => Err(mistake),
        Some(Err(mistake)) if has_json_description(&text) => Err(mistake),
        // A log may have lines such as `[timing] probe done`, and other programs put dumps in JSON.
        Some(Err(mistake)) => {
            foreign_text(source, content, &text).map_err(|problem| match problem {
                InputProblem::Dump(FindError::NoEdid | FindError::DecodedText) => mistake,
                with_a_dump => with_a_dump,
            })
        }
        None if has_json_description(&text) => Err(DescriptionError::TextBefore.into()),
        None => foreign_text(source, content, &text),
    }
}

/// The files that panelscope itself writes. `None` if nothing in `text` suggests one.
fn stored(source: &str, text: &str) -> Option<Found> {
    json(source, text).or_else(|| Some(toml(source, text)?.map(|document| vec![document])))
}

/// A description or a panel file in TOML. `None` if no line of `text` suggests either.
fn toml(source: &str, text: &str) -> Option<Result<Document, InputProblem>> {
    let has_line = |start| rests_of_lines(text, start).next().is_some();
    let is_description = has_line("[base]") || has_line("[base.");
    let is_panel = || has_line("[timing") || assigns(text, "name") || assigns(text, "\"name\"");
    (is_description || is_panel()).then(|| {
        description::within_limit(text.as_bytes())?;
        let text = &strict_toml(text);
        if is_description {
            described(source, &description::from_toml(text)?)
        } else {
            Document::of_panel(source, Kind::PanelFile, Panel::from_toml(text)?)
        }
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

fn has_json_description(text: &str) -> bool {
    mentions(text, "\"base\":") && mentions(text, "\"product_code\":")
}

/// Descriptions in JSON. `None` if `text` is no JSON, or that of another program.
fn json(source: &str, text: &str) -> Option<Found> {
    let own_keys = ["\"base\"", "\"schema\"", "\"extensions\""];
    if !description::starts_as_json(text) || !own_keys.iter().any(|key| mentions(text, key)) {
        return None;
    }
    let text = strict_json(text);
    let is_ours = |value: &Json| {
        is_description(value) || ["schema", "extensions"].iter().any(|key| value.get(key).is_some())
    };
    match description::json_values(&text) {
        Ok(values) => (values.clone().any(|value| value.as_ref().map_or(true, is_ours)))
            .then(|| values.map(|value| described(source, &value?)).collect()),
        Err(mistake) => Some(Err(mistake.into())),
    }
}

/// A datasheet comes first: its table has columns of numbers that are not the bytes.
fn foreign_text(source: &str, content: &[u8], text: &str) -> Found {
    match sheet::of_text(source, text) {
        Some(sheet) => Ok(vec![sheet?]),
        None => dumps(source, content),
    }
}

fn dumps(source: &str, content: &[u8]) -> Found {
    dump::find(content)?.into_iter().map(|it| Document::new(source, Kind::Dump, Some(it))).collect()
}

fn described(source: &str, value: &Json) -> Result<Document, InputProblem> {
    let (edid, remarks) = description::encode(value)?;
    let edid = Some((Dump::exact(edid.bytes().to_vec(), "description"), edid));
    Ok(Document { edid, remarks, ..Document::new(source, Kind::Description, None)? })
}
