//! The panel file: a panel as TOML.

use std::borrow::Cow;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use serde_json::Value as Json;
use toml_edit::{Array, DocumentMut, InlineTable, Item, Table, Value};

use super::{Panel, PanelError, typed};
use crate::SCHEMA;
use crate::text::{line_at, printable_toml};

type Comment<'a> = dyn Fn(&str) -> Option<String> + 'a;

/// The one key that every version of the format has.
#[derive(Deserialize)]
struct Version {
    schema: u32,
}

pub(super) fn not_blank<'de, D: Deserializer<'de>>(source: D) -> Result<String, D::Error> {
    let name = String::deserialize(source)?;
    if name.trim().is_empty() { Err(D::Error::custom("give the panel a name")) } else { Ok(name) }
}

impl Panel {
    /// Reads a panel file.
    pub fn from_toml(text: &str) -> Result<Self, PanelError> {
        let mut text = Cow::Borrowed(text.trim_start_matches('\u{FEFF}'));
        let parsed = toml::from_str::<Self>(&text).or_else(|_| {
            text = typed::normalised(&text).into();
            toml::from_str(&text)
        });
        let text = &*text;
        // A later version is to be named as such, rather than by the first key that is new in it.
        let schema = match &parsed {
            Ok(panel) => panel.schema,
            Err(_) => toml::from_str::<Version>(text).map_or(SCHEMA, |version| version.schema),
        };
        if schema != SCHEMA {
            return Err(PanelError::OtherSchema { schema });
        }
        parsed.map_err(|error| PanelError::Mistake {
            line: line_at(text, error.span().map_or(0, |span| span.start)),
            reason: error.message().into(),
        })
    }

    /// Writes a panel file, with one row of the datasheet a line and nothing for what is not known.
    pub fn to_toml(&self) -> String {
        self.to_commented_toml(&|_| None)
    }

    /// The same, with what `comment` says of a key such as `timing.h_total` or `connector.pins.3`.
    pub(crate) fn to_commented_toml(&self, comment: &Comment) -> String {
        let mut file = DocumentMut::new();
        for (key, value) in stated(&self.to_json()) {
            file[key] = match &self.edid {
                _ if value.is_object() => {
                    let items = stated(value)
                        .map(|(own, value)| (own, item(&format!("{key}.{own}"), value, comment)));
                    Table::from_iter(items).into()
                }
                Some(edid) if key == "edid_hex" => item(
                    key,
                    &edid.rows().map(|row| row + "\n").collect::<String>().into(),
                    comment,
                ),
                _ => item(key, value, comment),
            };
        }
        printable_toml(&file.to_string()).into()
    }

    pub(super) fn to_json(&self) -> Json {
        serde_json::to_value(self).unwrap_or_default()
    }
}

/// The entries of an object that say something.
pub(super) fn stated(object: &Json) -> impl Iterator<Item = (&String, &Json)> {
    object.as_object().into_iter().flatten().filter(|(_, value)| is_stated(value))
}

fn is_stated(value: &Json) -> bool {
    match value {
        Json::Null | Json::Bool(false) => false,
        Json::Array(entries) => !entries.is_empty(),
        Json::Object(keys) => keys.values().any(is_stated),
        _ => true,
    }
}

fn remark(path: &str, comment: &Comment) -> String {
    comment(path).map(|text| format!("  # {text}")).unwrap_or_default()
}

/// A value with its comment. A list has one entry a line, each with its own.
fn item(path: &str, value: &Json, comment: &Comment) -> Item {
    let Json::Array(entries) = value else {
        return inline(value).decorated(" ", remark(path, comment)).into();
    };
    // A comment follows the comma, and so is part of what comes next.
    let (mut list, mut pending) = (Array::new(), String::new());
    for entry in entries {
        list.push_formatted(inline(entry).decorated(format!("{pending}\n    "), ""));
        // A pin goes by its number, and a step by its name.
        let id = entry.get("number").unwrap_or(&entry["name"]).to_string();
        pending = remark(&format!("{path}.{}", id.trim_matches('"')), comment);
    }
    list.set_trailing_comma(true);
    list.set_trailing(pending + "\n");
    list.into()
}

fn inline(value: &Json) -> Value {
    match value {
        Json::Object(_) => {
            InlineTable::from_iter(stated(value).map(|(key, it)| (key, inline(it)))).into()
        }
        Json::Array(entries) => entries.iter().map(inline).collect(),
        Json::String(text) => text.into(),
        Json::Number(number) => {
            number.as_i64().map_or(number.as_f64().unwrap_or(0.0).into(), Value::from)
        }
        _ => (value == true).into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_written_panel_reads_back_the_same() {
        for panel in Panel::catalogue() {
            assert_eq!(Panel::from_toml(&panel.to_toml()).as_ref(), Ok(panel));
        }
        let awkward = Panel::new("a \"b\"\n'c' \\ \u{7f}");
        assert_eq!(Panel::from_toml(&awkward.to_toml()), Ok(awkward));
    }

    #[test]
    fn a_file_may_be_as_people_type_it() {
        let typed = "name = '12'\n[interface]\ntype\u{A0}= 'LVDS'\nlanes = '2'\n[optical]\n\
            surface = 'Anti-Glare'\n[supply]\nvoltage_v = { min = '3.0', max = ' 3.6' }";
        let proper = "name = '12'\ninterface = { type = 'lvds', lanes = 2 }\n\
            optical.surface = 'anti_glare'\nsupply.voltage_v = { min = 3, max = 3.6 }";
        assert_eq!(Panel::from_toml(typed).unwrap(), Panel::from_toml(proper).unwrap());
        let mistake = Panel::from_toml(&typed.replace("3.0", "low"));
        assert!(matches!(mistake, Err(PanelError::Mistake { line: 8, .. })), "{mistake:?}");
    }

    #[test]
    fn a_no_break_space_is_kept_only_in_text() {
        let digits = "00\u{A0}".repeat(128);
        let typed = format!(
            "name\u{202F}= 'A\u{A0}B'\nedid_hex = '{digits}'\noptical.surface = 'anti\u{A0}glare'"
        );
        let panel = Panel::from_toml(&typed).unwrap();
        assert_eq!(panel.name, "A\u{A0}B");
        assert!(panel.edid.is_some() && panel.optical.surface.is_some());
    }

    #[test]
    fn a_blank_name_is_refused() {
        assert!(matches!(
            Panel::from_toml("\nname = ' '"),
            Err(PanelError::Mistake { line: 2, .. })
        ));
    }

    #[test]
    fn a_later_version_is_named_before_its_new_keys() {
        let refusal = Panel::from_toml("schema = 2\nname = 'P'\nnew_key = 1");
        assert_eq!(refusal, Err(PanelError::OtherSchema { schema: 2 }));
    }
}
