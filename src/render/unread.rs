//! The summary and the report of an EDID, without what rests on unread bytes.

use serde_json::{Value as Json, json};

use super::record::Decode;
use super::{byte_map, decode};
use crate::edid::value_text::NOT_READ;
use crate::edid::{AsRead, Edid};

/// As [`decode::summary_rows`].
pub(crate) fn summary_rows(read: &AsRead) -> Vec<(&'static str, String)> {
    let rows_of = |edid: &Edid| decode::summary_rows(&edid.summary());
    let mut rows = rows_of(read.edid);
    for others in read.alternatives().iter().map(rows_of) {
        for row in rows.iter_mut().filter(|row| !others.contains(row)) {
            row.1 = NOT_READ.into();
        }
        for (label, _) in others {
            if rows.iter().all(|row| row.0 != label) {
                rows.push((label, NOT_READ.into()));
            }
        }
    }
    for row in rows.iter_mut().filter(|row| !read.is_whole() && row.1 == decode::NOT_STATED) {
        row.1 = "not in the bytes that were read".into();
    }
    rows
}

/// `report` with null for each such answer of the summary, and `??` for each such field.
pub(crate) fn report(report: &Decode, read: &AsRead) -> serde_json::Result<Json> {
    let mut report = serde_json::to_value(report)?;
    for other in read.alternatives() {
        let other = serde_json::to_value(other.summary())?;
        let answers = report["summary"].as_object_mut().into_iter().flatten();
        answers.filter(|(key, own)| other[*key] != **own).for_each(|(_, own)| *own = Json::Null);
    }
    report["modes"] = serde_json::to_value(read.modes())?;
    report["edid"] = read.description();
    if let Some(bytes) = report.get_mut("bytes") {
        *bytes = serde_json::to_value(byte_map::rows(read))?;
    }
    report["unread_offsets"] = json!(read.unread());
    Ok(report)
}
