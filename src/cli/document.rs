//! Telling by its content whether a file is a dump, a description or a panel file.

use std::io::BufRead;
use std::iter;

use anyhow::{Context, Result, anyhow, bail};
use serde_json::Value as Json;

use super::input::Items;
use super::item::Item;
use crate::dump::{self, Dump};
use crate::edid::{Edid, Encoded};
use crate::panel::Panel;
use crate::text::line_at;

pub(super) fn read(source: String, mut reader: Box<dyn BufRead>) -> Result<Items<'static>> {
    let mut content = Vec::new();
    reader.read_until(b'\n', &mut content).context("cannot read it")?;
    let has_more = !reader.fill_buf()?.is_empty();
    if has_more && content.starts_with(b"{") && serde_json::from_slice::<Json>(&content).is_ok() {
        let lines = iter::once(Ok(content)).chain(reader.split(b'\n')).zip(1..);
        let lines =
            lines.filter(|(line, _)| !line.as_ref().is_ok_and(|line| line.trim_ascii().is_empty()));
        return Ok(Box::new(lines.map(move |(line, number)| {
            json_line(&source, &line?, number).with_context(|| format!("line {number}"))
        })));
    }
    reader.read_to_end(&mut content).context("cannot read it")?;
    Ok(Box::new(whole(&source, &content)?.into_iter().map(Ok)))
}

fn json_line(source: &str, line: &[u8], number: usize) -> Result<Item> {
    let mut item = described(source, &serde_json::from_slice(line).context("not valid JSON")?)?;
    item.dump.line = Some(number);
    Ok(item)
}

fn whole(source: &str, content: &[u8]) -> Result<Vec<Item>> {
    let text = str::from_utf8(content).unwrap_or_default().trim_start_matches('\u{FEFF}');
    let has_line = |start: &str| text.lines().any(|line| line.trim_start().starts_with(start));
    if text.trim_start().trim_start_matches('[').trim_start().starts_with('{') {
        match serde_json::from_str(text).context("not valid JSON")? {
            Json::Array(documents) => {
                documents.iter().map(|document| described(source, document)).collect()
            }
            document => Ok(vec![described(source, &document)?]),
        }
    } else if has_line("[base]") {
        let document = toml::from_str(text).map_err(|error| {
            anyhow!(
                "line {}: {}",
                line_at(text, error.span().map_or(0, |span| span.start)),
                error.message()
            )
        })?;
        Ok(vec![described(source, &document)?])
    } else if has_line("[timing") || has_line("edid_hex") {
        Ok(vec![of_panel(source, Panel::from_toml(text)?)?])
    } else if let Some(item) = super::datasheet::read(source, content) {
        Ok(vec![item?])
    } else {
        dump::find(content)?.into_iter().map(|dump| Item::new(source, dump)).collect()
    }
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
        remarks.push("`summary` and `modes` do not count, and here they disagree with `edid`; make changes under `edid`".into());
    }
    Ok(Item {
        source: source.into(),
        dump: Dump::exact(edid.bytes().to_vec(), "description"),
        edid,
        panel: None,
        remarks,
    })
}

pub(super) fn of_panel(source: &str, panel: Panel) -> Result<Item> {
    let Some(printed) = &panel.edid else { bail!("the datasheet of {} has no EDID", panel.name) };
    let item = Item::new(source, printed.dump())?;
    Ok(Item { panel: Some(panel), ..item })
}
