//! `docs/schema.json`, which is what `decode` writes and `encode` reads, and `docs/schema/`.

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde_json::{Value as Json, json};

use crate::board::Source;
use crate::check::{Judgement, TimingReport};
use crate::edid::field::shape::{Key, Shape, Shaped, Variant};
use crate::edid::field::{JsonMap, TYPE_KEY};
use crate::edid::{Model, Range};
use crate::eeprom::{Stability, Surveyed};
use crate::panel::Panel;
use crate::render::record::*;
use crate::text::rounded;

/// A part no longer than this takes one line, which keeps the file a third as long.
const ONE_LINE_CHARS: usize = 160;

pub(super) fn text() -> String {
    indented(&document(), "\n") + "\n"
}

/// The schema of one object of each command's JSON.
pub(super) fn of_commands() -> impl Iterator<Item = (&'static str, String)> {
    fn of<T: JsonSchema>() -> Json {
        SchemaSettings::draft2020_12()
            .for_serialize()
            .into_generator()
            .root_schema_for::<T>()
            .into()
    }
    let meta = SchemaSettings::draft2020_12().meta_schema;
    let schemas = [
        ("decode", json!({ "$schema": meta, "$ref": "../schema.json#/$defs/AnyReport" })),
        ("verify-checksum", of::<Versioned<Sourced<Verify>>>()),
        ("diff", of::<Versioned<Diff>>()),
        ("lot", of::<Versioned<crate::diff::lot::LotReport>>()),
        ("timing-check", of::<Versioned<Sourced<TimingReport>>>()),
        ("check", of::<Versioned<Sourced<Judgement>>>()),
        ("check-rule", of::<Versioned<Rule>>()),
        ("mode", of::<Versioned<Mode>>()),
        ("fit", of::<Versioned<Fit>>()),
        ("panel-list", of::<Panel>()),
        ("panel-show", of::<ShownPanel>()),
        (
            "panel-import",
            json!({ "$schema": meta, "$ref": "panel-show.json", "required": ["places", "doubts"] }),
        ),
        ("source-list", json!({ "$schema": meta, "$ref": "source-show.json" })),
        ("source-show", of::<Source>()),
        ("i2c-list", of::<Versioned<Surveyed>>()),
        ("i2c-test", of::<Versioned<OnBus<Stability>>>()),
        ("i2c-write", of::<Versioned<OnBus<Write>>>()),
        ("unreadable", of::<Versioned<Unreadable>>()),
    ];
    schemas.into_iter().map(|(command, mut schema)| {
        schema["title"] = format!("One object of the JSON of panelscope: {command}").into();
        (command, indented(&schema, "\n") + "\n")
    })
}

fn indented(json: &Json, line_start: &str) -> String {
    let (compact, inner) = (json.to_string(), format!("{line_start} "));
    let (open, entries, close): (_, Vec<_>, _) = match json {
        _ if compact.len() <= ONE_LINE_CHARS => return compact,
        Json::Array(entries) if entries.iter().any(Json::is_object) => {
            ('[', entries.iter().map(|entry| indented(entry, &inner)).collect(), ']')
        }
        Json::Object(keys) => {
            let entry = |(key, value)| format!("{}: {}", json!(key), indented(value, &inner));
            ('{', keys.iter().map(entry).collect(), '}')
        }
        _ => return compact,
    };
    format!("{open}{inner}{}{line_start}{close}", entries.join(&format!(",{inner}")))
}

fn document() -> Json {
    let mut generator = SchemaSettings::draft2020_12().for_serialize().into_generator();
    let report = generator.subschema_for::<Versioned<Sourced<Decode>>>();
    let description = description(&mut generator);
    let partial = json!({
        "title": "A report of a dump with unread bytes",
        "description": "It has the keys of Report, but what rests on those bytes is null in summary and ?? in edid.",
        "type": "object",
        "properties": { "unread_offsets": { "type": "array", "items": { "type": "integer" }, "minItems": 1 } },
        "required": ["summary", "modes", "findings", "edid", "unread_offsets"],
    });
    generator.definitions_mut().insert("AnyReport".into(), json!({ "anyOf": [report, partial] }));
    let report = json!({ "$ref": "#/$defs/AnyReport" });
    json!({
        "$schema": generator.settings().meta_schema,
        "title": "What panelscope decode writes and panelscope encode reads",
        "description": "A report, an array of reports, or a bare description.",
        "anyOf": [report, { "type": "array", "items": report }, description],
        "$defs": generator.take_definitions(true),
    })
}

pub(crate) fn description(generator: &mut SchemaGenerator) -> Schema {
    let version = || [Key::of::<Option<u32>>("schema", &["Version of the format"], None)];
    let shape = Model::shape(None).with_keys(version);
    schema_of(&shape, generator.definitions_mut()).try_into().unwrap()
}

fn schema_of(shape: &Shape, definitions: &mut JsonMap) -> Json {
    match shape {
        Shape::Flag => json!({ "type": "boolean" }),
        Shape::WholeNumber(range) => number("integer", *range),
        Shape::Number(range) => number("number", *range),
        Shape::Text(None) => json!({ "type": "string" }),
        Shape::Text(Some(look)) => json!({ "type": "string", "description": look }),
        Shape::Name(names) => json!({ "anyOf": [{ "enum": names }, { "type": "integer" }] }),
        Shape::List(entry) => json!({ "type": "array", "items": schema_of(entry, definitions) }),
        Shape::Object(name, variants) => {
            let schemas: Vec<_> = variants.iter().map(|one| object(one, definitions)).collect();
            let schema = match &schemas[..] {
                [only] => only.clone(),
                _ => json!({ "oneOf": schemas }),
            };
            define(name, schema, definitions)
        }
    }
}

fn number(kind: &str, range: Option<Range>) -> Json {
    let bound = |value: f64| match kind {
        "integer" => json!(value as i64),
        _ => json!(rounded(value, 6)),
    };
    match range {
        Some(Range { min, max, .. }) => {
            json!({ "type": kind, "minimum": bound(min), "maximum": bound(max) })
        }
        None => json!({ "type": kind }),
    }
}

fn object(variant: &Variant, definitions: &mut JsonMap) -> Json {
    let (mut properties, mut required) = (JsonMap::new(), Vec::new());
    if let Some((kind, label)) = variant.kind {
        properties.insert(TYPE_KEY.into(), json!({ "const": kind, "title": label }));
        required.push(TYPE_KEY);
    }
    for key in &variant.keys {
        let mut schema = schema_of(&key.shape, definitions);
        if let [label, more @ ..] = key.doc {
            schema["title"] = label.trim().into();
            if !more.is_empty() {
                schema["description"] = more.concat().trim().into();
            }
        }
        properties.insert(key.name.into(), schema);
        required.extend(key.required.then_some(key.name));
    }
    json!({
        "type": "object",
        "properties": properties,
        "required": required,
        "additionalProperties": false,
    })
}

/// A reference to `schema`. Different types of one name are numbered.
fn define(name: &str, schema: Json, definitions: &mut JsonMap) -> Json {
    let mut names =
        std::iter::once(name.into()).chain((2..).map(|number| format!("{name}{number}")));
    let name = names.find(|name| definitions.get(name).is_none_or(|known| *known == schema));
    let name: String = name.unwrap();
    let reference = json!({ "$ref": format!("#/$defs/{name}") });
    definitions.insert(name, schema);
    reference
}
