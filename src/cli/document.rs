//! Telling by its content whether a file is a dump, a description, a panel file or a datasheet.

use std::iter;

use anyhow::{Context, Result, anyhow, bail};
use memchr::memmem;
use serde_json::Value as Json;

use super::datasheet;
use super::file::Reader;
use super::input::Items;
use super::item::Item;
use crate::dump::{self, Dump, FindError, decode_text};
use crate::edid::{Edid, Encoded};
use crate::panel::Panel;
use crate::text::line_at;

/// The depths at which serde_json and toml give up, before the stack does.
const MAX_JSON_DEPTH: usize = 128;
const MAX_TOML_DEPTH: usize = 80;

pub(super) fn read(source: &str, mut reader: Reader) -> Result<Items<'static>> {
    let mut content = Vec::new();
    if reader.peek()?.starts_with(b"{") {
        content = reader.read_line()?;
        let is_described = serde_json::from_slice(&content).is_ok_and(|json| is_description(&json));
        if is_described && !reader.peek()?.is_empty() {
            return Ok(json_lines(source.into(), content, reader));
        }
    }
    reader.read_rest(&mut content)?;
    let mut items = whole(source, &content)?;
    if items.len() > 1 {
        items.iter_mut().zip(1..).for_each(|(item, number)| item.number = Some(number));
    }
    Ok(Box::new(items.into_iter().map(Ok)))
}

/// One description a line, read as they are needed, so that there may be any number.
fn json_lines(source: String, first: Vec<u8>, reader: Reader) -> Items<'static> {
    let mut reader = Some(reader);
    let later = iter::from_fn(move || {
        let line = reader.as_mut()?.read_line();
        reader.take_if(|_| line.as_ref().map_or(true, Vec::is_empty));
        Some(line)
    });
    let lines = iter::once(Ok(first)).chain(later).zip(1..);
    let lines =
        lines.filter(|(line, _)| !line.as_ref().is_ok_and(|line| line.trim_ascii().is_empty()));
    Box::new(lines.zip(1..).map(move |((text, line), number)| {
        let read = || {
            let mut item = described(&source, &serde_json::from_slice(&text?).map_err(bad_json)?)?;
            (item.dump.line, item.number) = (Some(line), Some(number));
            anyhow::Ok(item)
        };
        read().with_context(|| format!("line {line}"))
    }))
}

fn whole(source: &str, content: &[u8]) -> Result<Vec<Item>> {
    let as_dump = || dump::find(content)?.into_iter().map(|dump| Item::new(source, dump)).collect();
    if !dump::is_text(content) && !datasheet::is_pdf(content) {
        return as_dump();
    }
    let text = decode_text(content);
    if has_line(&text, "[base]") || has_line(&text, "[base.") {
        return Ok(vec![described(source, &toml_document(&text)?)?]);
    }
    if has_line(&text, "[timing") || has_line(&text, "edid_hex") && has_line(&text, "name") {
        return Ok(vec![of_panel(source, Panel::from_toml(&text)?)?]);
    }
    if !starts_as_json(&text) {
        let has = |key: &str| memmem::find(text.as_bytes(), key.as_bytes()).is_some();
        if has("\"base\":") && has("\"product_code\":") {
            bail!("it has other text before a description in JSON; remove that");
        }
        // A datasheet comes first: its table has columns of numbers that are not the bytes.
        return datasheet::read(source, content).map_or_else(as_dump, |item| Ok(vec![item?]));
    }
    let describe = |documents: Vec<Json>| -> Result<_> {
        documents.iter().map(|document| described(source, document)).collect()
    };
    if text.contains("\"base\"") {
        let documents = json_documents(&text)?;
        if documents.iter().any(is_description) {
            return describe(documents);
        }
    }
    // Other programs put dumps in JSON too. Without one, it was meant as a description.
    as_dump().or_else(|error: anyhow::Error| match error.downcast_ref() {
        Some(FindError::NoEdid | FindError::DecodedText) => {
            let documents = json_documents(&text)?;
            let is_ours =
                |json: &Json| ["schema", "extensions"].iter().any(|key| json.get(key).is_some());
            if documents.iter().any(is_ours) { describe(documents) } else { Err(error) }
        }
        _ => Err(error),
    })
}

pub(super) fn has_line(text: &str, start: &str) -> bool {
    let starts_line =
        |at| matches!(text[..at].trim_end_matches([' ', '\t']).bytes().last(), None | Some(b'\n'));
    memmem::find_iter(text.as_bytes(), start).any(starts_line)
}

fn starts_as_json(text: &str) -> bool {
    let mut marks = text.bytes().filter(|mark| !mark.is_ascii_whitespace());
    matches!((marks.next(), marks.next()), (Some(b'{'), _) | (Some(b'['), Some(b'{' | b'[')))
}

fn is_description(document: &Json) -> bool {
    document.get("edid").unwrap_or(document).get("base").is_some()
}

/// The documents of a file that holds one, several in a row, or an array of them.
fn json_documents(text: &str) -> Result<Vec<Json>> {
    let mut documents = Vec::new();
    for document in serde_json::Deserializer::from_str(text).into_iter() {
        match document.map_err(bad_json)? {
            Json::Array(several) => documents.extend(several),
            one => documents.push(one),
        }
    }
    Ok(documents)
}

fn bad_json(error: serde_json::Error) -> anyhow::Error {
    if error.to_string().contains("recursion limit") {
        return too_deep(MAX_JSON_DEPTH);
    }
    anyhow::Error::new(error).context("not valid JSON")
}

fn toml_document(text: &str) -> Result<Json> {
    toml::from_str(text).map_err(|error| {
        if error.message().contains("recurs") {
            return too_deep(MAX_TOML_DEPTH);
        }
        let line = line_at(text, error.span().map_or(0, |span| span.start));
        anyhow!("line {line}: {}", error.message())
    })
}

fn too_deep(limit: usize) -> anyhow::Error {
    anyhow!("it is nested deeper than the limit of {limit} levels, which no description needs")
}

fn described(source: &str, document: &Json) -> Result<Item> {
    let Encoded { edid, roundings, .. } = Edid::encode(document)?;
    let mut remarks: Vec<_> = roundings.iter().map(ToString::to_string).collect();
    let is_edited = |key, derive: &dyn Fn() -> serde_json::Result<Json>| {
        document.get(key).is_some_and(|given| derive().is_ok_and(|derived| derived != *given))
    };
    if is_edited("summary", &|| serde_json::to_value(edid.summary()))
        || is_edited("modes", &|| serde_json::to_value(edid.modes()))
    {
        remarks.push("`summary` and `modes` do not count, and here they disagree with `edid`; only changes under `edid` take effect".into());
    }
    Ok(Item {
        source: source.into(),
        number: None,
        dump: Dump::exact(edid.bytes().to_vec(), "description"),
        edid,
        panel: None,
        remarks,
    })
}

pub(super) fn of_panel(source: &str, panel: Panel) -> Result<Item> {
    let Some(printed) = &panel.edid else { bail!("the datasheet of {} has no EDID", panel.name) };
    let item = Item::new(source, printed.dump())?;
    Ok(Item { panel: Some(panel.into()), ..item })
}
