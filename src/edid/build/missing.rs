//! Naming all the keys that a description lacks, where the encoder stops at the first.

use super::assign::at;
use crate::edid::field::{Json, JsonMap, Value};
use crate::edid::{EncodeError, Model, Problem};
use crate::text::listed;

/// `error`, with the other missing keys added if it is about one. They are found by giving each
/// a placeholder and asking the encoder again.
pub(super) fn with_the_rest(mut description: Json, mut error: EncodeError) -> EncodeError {
    let (mut paths, mut next) = (Vec::<String>::new(), Some(error.clone()));
    while let Some(EncodeError { path, problem }) = next {
        let Problem::Missing { expected } = *problem else { break };
        next = fill_in(&mut description, &path, &expected);
        // What a placeholder lacks inside is not the user's omission.
        if !paths.iter().any(|outer| path.starts_with(&format!("{outer}."))) {
            paths.push(path);
        }
    }
    if let (Problem::Missing { expected }, [_, rest @ ..]) = (&mut *error.problem, &paths[..])
        && !rest.is_empty()
    {
        let beside = error.path.rfind('.').map_or("", |dot| &error.path[..=dot]);
        let keys = rest.iter().map(|path| path.strip_prefix(beside).unwrap_or(path));
        *expected += &format!("; also missing: {}", listed(keys));
    }
    error
}

/// Fills in any value that `path` takes, and gives the error that comes next.
fn fill_in(description: &mut Json, path: &str, expected: &str) -> Option<EncodeError> {
    let (outer, key) = path.rsplit_once('.')?;
    // Which keys are missing depends on the type, so that is the user's to choose.
    if key == "type" && at(description, outer)?.as_object().is_some_and(|it| !it.is_empty()) {
        return None;
    }
    // One of these suits a name, a number, a manufacturer or a record.
    for value in [example(expected).into(), 0.into(), "AAA".into(), Json::from(JsonMap::new())] {
        at(description, outer)?.as_object_mut()?.insert(key.into(), value);
        let next = Model::from_json(description, None).err()?;
        if next.path != path {
            return Some(next);
        }
    }
    None
}

/// `size` in `one of: size, landscape`, or `1.0.0.0` in `four hex digits, such as "1.0.0.0"`.
fn example(expected: &str) -> Option<&str> {
    let first_choice = expected.strip_prefix("one of: ").and_then(|names| names.split(", ").next());
    first_choice.or(expected.split('"').nth(1))
}
