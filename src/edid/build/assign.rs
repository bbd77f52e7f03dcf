//! Changing fields by their paths.

use std::str::FromStr;

use super::{ModeChoice, identity, missing, references, timings};
use crate::edid::cta::VideoCode;
use crate::edid::field::{Json, Step, Value};
use crate::edid::{Edid, EncodeError, Encoded, Model, Problem};
use crate::text::{listed, nearest};
use crate::timing::Mode;

/// Deeper than any field lies.
const MAX_STEPS: usize = 32;

/// A new value for one field, read from `PATH=VALUE`.
///
/// The path is one that `diff` prints, such as `base.descriptors[0].h_sync`. The value is a number,
/// text, any JSON, or a [`Mode`] for a timing; `null` removes the field or the entry of a list.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Assignment {
    steps: Vec<PathStep>,
    value: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum PathStep {
    Key(String),
    Index(usize),
}

/// Text that is not an [`Assignment`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum AssignmentError {
    #[error("expected PATH=VALUE, such as base.serial_number=42 or base.descriptors[0].h_sync=32")]
    Malformed,
    #[error("summary and modes are derived and do not count; set a field of base or extensions")]
    Derived,
}

impl FromStr for Assignment {
    type Err = AssignmentError;

    fn from_str(text: &str) -> Result<Self, AssignmentError> {
        let (path, value) = text.split_once('=').ok_or(AssignmentError::Malformed)?;
        // The path of a field in a report, as jq spells it, is as good.
        let path = path.trim().trim_start_matches('.').trim_start_matches("edid.");
        let steps: Option<Vec<_>> = path.split(['.', '[']).map(PathStep::read).collect();
        let steps = steps.filter(|steps| steps.len() <= MAX_STEPS);
        let steps = steps.ok_or(AssignmentError::Malformed)?;
        if matches!(&steps[..], [PathStep::Key(key), ..] if key == "summary" || key == "modes") {
            return Err(AssignmentError::Derived);
        }
        Ok(Self { steps, value: value.into() })
    }
}

impl PathStep {
    fn read(text: &str) -> Option<Self> {
        let is_key = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
        match text.strip_suffix(']').unwrap_or(text).parse() {
            Ok(index) => Some(Self::Index(index)),
            Err(_) => {
                (!text.is_empty() && text.bytes().all(is_key)).then(|| Self::Key(text.into()))
            }
        }
    }
}

fn path(steps: &[PathStep]) -> String {
    let spell = |step: &PathStep| match step {
        PathStep::Key(key) => format!(".{key}"),
        PathStep::Index(index) => Step::Index(*index).to_string(),
    };
    steps.iter().map(spell).collect::<String>().trim_start_matches('.').into()
}

impl Assignment {
    /// What the value looks like. A field of text takes `1234` as text all the same.
    fn apparent_value(&self, edid: &Edid) -> Json {
        if let Some(timing) = self.as_timing(edid) {
            return timing;
        }
        let hex = self.value.strip_prefix("0x").and_then(|hex| u64::from_str_radix(hex, 16).ok());
        let number = hex.or(self.value.parse().ok()).map(Json::from);
        match &*self.value {
            "yes" => true.into(),
            "no" => false.into(),
            text if number.is_none() && self.is_pnp_id() => text.to_uppercase().into(),
            text => number.or(serde_json::from_str(text).ok()).unwrap_or_else(|| text.into()),
        }
    }

    fn is_pnp_id(&self) -> bool {
        matches!(self.steps.last(), Some(PathStep::Key(key)) if key == "manufacturer")
            && self.value.len() == 3
    }

    /// The entry for a mode such as `cvt-rb:1920x1080@60`, in the kind of list that the path names.
    fn as_timing(&self, edid: &Edid) -> Option<Json> {
        let [.., PathStep::Key(list), PathStep::Index(_)] = &self.steps[..] else { return None };
        let choice: ModeChoice =
            self.value.parse().ok().filter(|_| !self.value.starts_with('{'))?;
        let mode: Mode = choice.mode()?.without_borders();
        match &**list {
            "descriptors" => Some(timings::detailed(&mode, identity::size_mm(edid)).to_json()),
            "timings" => {
                let flag = format!("{}.preferred", path(&self.steps));
                let was_preferred =
                    at(&mut edid.description(), &flag).is_some_and(|it| *it == true);
                Some(timings::type_i(&mode, was_preferred).to_json())
            }
            "formats" => Some(VideoCode { vic: choice.vic()?, native: false }.to_json()),
            _ => None,
        }
    }

    fn apply(&self, description: &mut Json, value: &Json) -> Result<(), EncodeError> {
        let mut field = description;
        for (depth, step) in self.steps.iter().enumerate() {
            let is_last = depth + 1 == self.steps.len();
            let at = |problem| EncodeError { path: path(&self.steps[..depth]), problem };
            if let (Json::Array(entries), PathStep::Index(index)) = (&mut *field, step)
                && (is_last && value.is_null() && *index < entries.len())
            {
                entries.remove(*index);
                return Ok(());
            }
            field = enter(field, step, is_last).map_err(|why| at(Problem::Refused(why).into()))?;
        }
        *field = value.clone();
        Ok(())
    }
}

/// Only the last step may name something new; whether it exists is for the encoder to say.
fn enter<'a>(outer: &'a mut Json, step: &PathStep, is_last: bool) -> Result<&'a mut Json, String> {
    match (outer, step) {
        (Json::Object(fields), PathStep::Key(key)) => {
            if is_last || fields.contains_key(key) {
                return Ok(fields.entry(key).or_insert(Json::Null));
            }
            let keys = || fields.keys().map(String::as_str);
            let guess = nearest(key, keys()).map(|near| format!("did you mean {near:?}? "));
            Err(format!("has no {key:?}; {}it has: {}", guess.unwrap_or_default(), listed(keys())))
        }
        (Json::Array(entries), PathStep::Index(index)) => {
            let count = entries.len();
            entries.extend((is_last && *index == count).then_some(Json::Null));
            let missing = || format!("has no entry {index}; there are {count}, counted from 0");
            entries.get_mut(*index).ok_or_else(missing)
        }
        (Json::Array(_), _) => Err("is a list; choose an entry, such as [0]".into()),
        (Json::Object(_), _) => Err("is not a list".into()),
        _ => Err("is a single value, with nothing inside it".into()),
    }
}

/// `edid` with the `assignments` made in order. Only the result has to be valid, so fields that
/// depend on each other can change together.
pub(super) fn all(edid: &Edid, assignments: &[Assignment]) -> Result<Encoded, EncodeError> {
    let mut changes: Vec<_> =
        assignments.iter().map(|given| (given.clone(), given.apparent_value(edid))).collect();
    let mut refusals: Vec<EncodeError> = Vec::new();
    loop {
        let mut description = edid.description();
        changes.iter().try_for_each(|(change, value)| change.apply(&mut description, value))?;
        let encoded = Model::from_json(&description, None).and_then(|mut model| {
            references::follow(edid.model(), &mut model);
            model.encode()
        });
        let error = match encoded {
            Ok(encoded) => return Ok(encoded),
            Err(error) => error,
        };
        if let Some(earlier) = refusals.iter().find(|earlier| earlier.path == error.path) {
            return Err(if is_wrong_type(&error) { earlier.clone() } else { error });
        }
        if reconsider(&mut changes, &error).is_none() {
            return Err(missing::with_the_rest(description, error));
        }
        refusals.push(error);
    }
}

/// What `path` names in a description.
pub(super) fn at<'a>(description: &'a mut Json, path: &str) -> Option<&'a mut Json> {
    description.pointer_mut(&format!("/{}", path.replace(['.', '['], "/").replace(']', "")))
}

fn is_wrong_type(error: &EncodeError) -> bool {
    matches!(*error.problem, Problem::WrongType { .. })
}

/// Alters `changes` where `error` shows that the user meant something else.
fn reconsider(changes: &mut Vec<(Assignment, Json)>, error: &EncodeError) -> Option<()> {
    match changes.iter_mut().rfind(|(change, _)| path(&change.steps) == error.path) {
        Some((change, value)) if is_wrong_type(error) => *value = change.value.as_str().into(),
        // Unusual padding fills what the old text left, so it cannot outlast that text.
        None if error.path.ends_with(".padding_hex") => {
            changes.push((format!("{}=", error.path).parse().ok()?, Json::Null));
        }
        _ => return None,
    }
    Some(())
}
