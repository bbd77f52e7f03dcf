//! A display controller or a bridge as data, and its file.

use std::collections::BTreeMap;
use std::num::NonZeroU8;
use std::str::FromStr;

use serde::de::{Error as _, IntoDeserializer};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use toml::de::DeTable;

use crate::SCHEMA;
use crate::panel::{InterfaceKind, Limits};
use crate::system::FileError;
use crate::text::{fenced, line_at, listed, strict_toml};
use crate::timing::{DsiFormat, Parameter};

/// The limits of what drives a panel: a display controller, or a bridge behind one.
///
/// ```
/// use panelscope::board::Source;
/// use panelscope::check::TimingCheck;
///
/// let (sources, modes) = ([Source::open("pi3-hdmi".as_ref())?], ["vic:97".parse()?]);
/// let mut question = TimingCheck::default();
/// (question.sources, question.modes) = (&sources, &modes);
/// assert!(!question.try_run()?.passed);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Source {
    #[serde(deserialize_with = "number")]
    schema: u32,
    /// What findings call it.
    pub name: String,
    /// The chip and its output.
    pub description: Option<String>,
    /// The driver or document that the limits are from, with its version.
    pub read_from: Option<String>,
    /// The input of a bridge.
    #[serde(default, deserialize_with = "in_any_case")]
    pub takes: Option<InterfaceKind>,
    /// The output.
    #[serde(default, deserialize_with = "in_any_case")]
    pub sends: Option<InterfaceKind>,
    /// Of DSI.
    #[serde(default, deserialize_with = "count")]
    pub(crate) max_lanes: Option<NonZeroU8>,
    /// The only format that its driver sends or asks for, whatever the panel's depth.
    #[serde(default, deserialize_with = "dsi_format", serialize_with = "format_name")]
    #[cfg_attr(test, schemars(with = "Option<String>"))]
    pub(crate) dsi_format: Option<DsiFormat>,
    /// Of LVDS.
    #[serde(default, deserialize_with = "count")]
    pub(crate) max_channels: Option<NonZeroU8>,
    /// How far above the need a DSI host sets its rate.
    #[serde(default, deserialize_with = "amount")]
    pub(crate) lane_margin_percent: Option<f64>,
    pub(crate) interlace: Option<bool>,
    /// What has no key of its own.
    #[serde(default)]
    pub notes: Vec<String>,
    #[serde(default)]
    #[cfg_attr(test, schemars(with = "BTreeMap<String, Bounds>"))]
    pub(crate) limits: BTreeMap<Parameter, Bounds>,
    /// The rows of `limits` that differ on two LVDS channels.
    #[serde(default)]
    #[cfg_attr(test, schemars(with = "BTreeMap<String, Bounds>"))]
    pub(crate) dual_channel: BTreeMap<Parameter, Bounds>,
    /// The file as it was written.
    #[serde(skip)]
    pub(crate) text: String,
}

/// What a source allows of one parameter.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields, expecting = "limits such as { min = 1, max = 255 }")]
pub(crate) struct Bounds {
    #[serde(deserialize_with = "amount")]
    pub min: Option<f64>,
    /// For a maximum that depends on the chip's version or set-up, or that no driver enforces.
    #[serde(deserialize_with = "amount")]
    pub warn_above: Option<f64>,
    #[serde(deserialize_with = "amount")]
    pub max: Option<f64>,
    #[serde(deserialize_with = "count")]
    pub multiple_of: Option<NonZeroU8>,
}

impl Serialize for Parameter {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.key())
    }
}

/// One of those that a source can limit.
impl<'de> Deserialize<'de> for Parameter {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        let rates = [Self::PixelClock, Self::TmdsClock, Self::LaneRate, Self::ActiveRate];
        let (key, known) = (String::deserialize(source)?, rates.into_iter().chain(Self::lengths()));
        known.clone().find(|it| it.key() == key).ok_or_else(|| {
            let keys = listed(known.map(Self::key));
            D::Error::custom(format!("no limit is called {key}; there are {keys}"))
        })
    }
}

fn in_any_case<'de, D: Deserializer<'de>>(source: D) -> Result<Option<InterfaceKind>, D::Error> {
    let name = String::deserialize(source)?.to_lowercase();
    InterfaceKind::deserialize(name.into_deserializer()).map(Some)
}

fn dsi_format<'de, D: Deserializer<'de>>(source: D) -> Result<Option<DsiFormat>, D::Error> {
    let format = DsiFormat::named(&String::deserialize(source)?);
    let names = listed(DsiFormat::ALL.map(DsiFormat::name));
    format.map(Some).ok_or_else(|| D::Error::custom(format!("give one of {names}")))
}

fn format_name<S: Serializer>(format: &Option<DsiFormat>, to: S) -> Result<S::Ok, S::Error> {
    format.map(DsiFormat::name).serialize(to)
}

/// `85` or `"85"`.
fn number<'de, D: Deserializer<'de>, T: FromStr>(source: D) -> Result<T, D::Error> {
    let value = toml::Value::deserialize(source)?;
    let text = value.as_str().map_or_else(|| value.to_string(), String::from);
    text.trim()
        .parse()
        .map_err(|_| D::Error::custom(format!("{value} is no number that fits here")))
}

fn count<'de, D: Deserializer<'de>>(source: D) -> Result<Option<NonZeroU8>, D::Error> {
    number(source).map(Some)
}

/// TOML can spell `nan`, against which every comparison would pass.
fn amount<'de, D: Deserializer<'de>>(source: D) -> Result<Option<f64>, D::Error> {
    match number::<D, f64>(source)? {
        amount @ 0.0..1e12 => Ok(Some(amount)),
        _ => Err(D::Error::custom("give a number from 0 up, or leave the key out")),
    }
}

/// Why there is no source.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum SourceError {
    #[error("line {line}: {reason}")]
    #[non_exhaustive]
    Mistake { line: usize, reason: String },
    #[error("it has schema {schema}, and this version of panelscope reads schema {SCHEMA}")]
    #[non_exhaustive]
    OtherSchema { schema: i64 },
    #[error(
        "it is no built-in source and no file{}; `panelscope source list` shows the names",
        nearest.map_or(String::new(), |name| format!(" (did you mean {name}?)"))
    )]
    #[non_exhaustive]
    Unknown { nearest: Option<&'static str> },
    #[error(transparent)]
    File(#[from] FileError),
}

impl Source {
    /// Reads a source file.
    pub fn from_toml(text: &str) -> Result<Self, SourceError> {
        let text = text.trim_start_matches('\u{FEFF}');
        let pasted = fenced(text);
        let text = &*strict_toml(pasted.as_deref().unwrap_or(text));
        // A later version is to be named as such, rather than by the first key that is new in it.
        let schema = text.parse::<toml::Table>().ok().and_then(|mut keys| keys.remove("schema"));
        let schema = schema.and_then(|schema| number::<_, i64>(schema).ok());
        if let Some(schema) = schema.filter(|schema| *schema != i64::from(SCHEMA)) {
            return Err(SourceError::OtherSchema { schema });
        }
        let mistake = |offset, reason| SourceError::Mistake { line: line_at(text, offset), reason };
        let source: Self = toml::from_str(text).map_err(|error| {
            mistake(error.span().map_or(0, |span| span.start), error.message().into())
        })?;
        for (table, limits) in [("limits", &source.limits), ("dual_channel", &source.dual_channel)]
        {
            for (parameter, bounds) in limits {
                if let Some(defect) = bounds.defect(*parameter) {
                    let key = parameter.key();
                    return Err(mistake(
                        offset_of(text, table, key).unwrap_or(0),
                        format!("{key} {defect}"),
                    ));
                }
            }
        }
        Ok(Self { text: text.into(), ..source })
    }

    pub(super) fn handles(&self, kind: InterfaceKind) -> bool {
        [self.takes, self.sends].contains(&Some(kind))
    }

    /// The bounds on the rate of a DSI lane, which are open if the source has none.
    pub(super) fn lane_rate(&self) -> Bounds {
        self.limits.get(&Parameter::LaneRate).copied().unwrap_or_default()
    }
}

/// Where `key` of `table` stands. Its name may also be in another table, a note or a comment.
fn offset_of(text: &str, table: &str, key: &str) -> Option<usize> {
    Some(DeTable::parse(text).ok()?.get_ref().get(table)?.get_ref().get(key)?.span().start)
}

impl Bounds {
    /// Those whose breach is an error.
    pub fn limits(&self) -> Limits {
        Limits::between(self.min, self.max)
    }

    fn defect(&self, parameter: Parameter) -> Option<&'static str> {
        if self.min.zip(self.max).is_some_and(|(min, max)| min > max) {
            Some("has a min above its max")
        } else if self.multiple_of.is_some() && parameter.part().is_none() {
            Some("is no length, so it takes no multiple_of")
        } else if self.min.is_some()
            && [Parameter::TmdsClock, Parameter::ActiveRate].contains(&parameter)
        {
            Some("takes no min")
        } else {
            None
        }
    }
}
