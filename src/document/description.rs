//! Descriptions as JSON or TOML text.

use serde::de::IgnoredAny;
use serde_json::Value as Json;

use crate::edid::{Edid, EncodeError, Encoded};
use crate::text::{line_at, strict_json};

/// The depths at which serde_json and toml give up, before the stack does.
const MAX_JSON_DEPTH: usize = 128;
const MAX_TOML_DEPTH: usize = 80;

/// Several times what 256 blocks take. Parsed, a text may need a hundred times its own size.
const MAX_MIB: usize = 4;

/// Why a description gave no EDID.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum DescriptionError {
    #[error("not valid JSON: {0}")]
    Json(serde_json::Error),
    #[error("line {line}: {reason}")]
    #[non_exhaustive]
    Toml { line: usize, reason: String },
    #[error("it is nested deeper than the limit of {0} levels, which no description needs")]
    TooDeep(usize),
    #[error("it has other text before a description in JSON; remove that")]
    TextBefore,
    #[error("it is larger than the limit of {MAX_MIB} MiB for one description or panel file")]
    TooLarge,
    #[error("it is not UTF-8, as JSON must be")]
    NotUtf8,
    #[error(transparent)]
    Field(#[from] EncodeError),
}

impl From<serde_json::Error> for DescriptionError {
    fn from(error: serde_json::Error) -> Self {
        if error.to_string().contains("recursion limit") {
            return Self::TooDeep(MAX_JSON_DEPTH);
        }
        Self::Json(error)
    }
}

/// Whether `text` starts with `{`, `[{` or `[[`, after any comments. A log's `[  0.1]` does not.
pub(super) fn starts_as_json(text: &str) -> bool {
    /// Room for a comment at the top.
    const START_CHARACTERS: usize = 2000;
    let end = text.char_indices().nth(START_CHARACTERS).map_or(text.len(), |(end, _)| end);
    let start = strict_json(&text[..end]);
    let mut marks = start.bytes().filter(|mark| !mark.is_ascii_whitespace());
    matches!((marks.next(), marks.next()), (Some(b'{'), _) | (Some(b'['), Some(b'{' | b'[')))
}

/// Whether `value` is a description, or a report of `decode` that holds one.
pub(super) fn is_description(value: &Json) -> bool {
    value.get("edid").unwrap_or(value).get("base").is_some()
}

pub(super) fn within_limit(text: &[u8]) -> Result<(), DescriptionError> {
    if text.len() <= MAX_MIB << 20 { Ok(()) } else { Err(DescriptionError::TooLarge) }
}

pub(super) fn from_json(text: &[u8]) -> Result<Json, DescriptionError> {
    within_limit(text)?;
    Ok(serde_json::from_slice(text)?)
}

/// The values of a text that holds one, several in a row, or an array of them: the first line and
/// the text of each. They are found one at a time, so that there may be any number.
pub(super) fn json_values(
    text: &str,
) -> Result<impl Iterator<Item = (usize, &str)> + Clone, DescriptionError> {
    let skim = |text| serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    // Skimming the whole first gives a mistake its true line.
    skim(text).try_for_each(|value| value.map(drop))?;
    let (mut rest, mut line) = (text, 1);
    Ok(std::iter::from_fn(move || {
        let start = rest.trim_start_matches(['[', ',', ']', ' ', '\t', '\n']);
        let first_line = line + line_at(rest, rest.len() - start.len()) - 1;
        let mut values = skim(start);
        values.next()?.ok()?;
        let value;
        (value, rest) = start.split_at(values.byte_offset());
        line = first_line + line_at(value, value.len()) - 1;
        Some((first_line, value))
    }))
}

pub(super) fn from_toml(text: &str) -> Result<Json, DescriptionError> {
    toml::from_str(text).map_err(|error| {
        if error.message().contains("recurs") {
            return DescriptionError::TooDeep(MAX_TOML_DEPTH);
        }
        let line = line_at(text, error.span().map_or(0, |span| span.start));
        DescriptionError::Toml { line, reason: error.message().into() }
    })
}

/// The EDID that `value` describes, and where that is not simply what it says.
pub(super) fn encode(value: &Json) -> Result<(Edid, Vec<String>), DescriptionError> {
    let Encoded { edid, roundings, .. } = Edid::encode(value)?;
    let mut remarks: Vec<_> = roundings.iter().map(ToString::to_string).collect();
    let is_edited = |key, derive: &dyn Fn() -> serde_json::Result<Json>| {
        value.get(key).is_some_and(|given| derive().is_ok_and(|derived| derived != *given))
    };
    if is_edited("summary", &|| serde_json::to_value(edid.summary()))
        || is_edited("modes", &|| serde_json::to_value(edid.modes()))
    {
        remarks.push("`summary` and `modes` do not count, and here they disagree with `edid`; only changes under `edid` take effect".into());
    }
    Ok((edid, remarks))
}
