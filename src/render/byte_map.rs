//! Every byte with the field that it belongs to, in the order of the addresses.

use serde::Serialize;

use super::details::blocks;
use super::{Cell, Page};
use crate::edid::value_text::of_field;
use crate::edid::{AsRead, Field};
use crate::text::offset_runs;

/// One field and its bytes. A byte that several fields share is in the row of each.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(crate) struct ByteRow {
    pub offsets: Vec<usize>,
    #[serde(rename = "bytes_hex", serialize_with = "unspaced_hex")]
    #[cfg_attr(test, schemars(with = "String"))]
    pub bytes: Vec<Option<u8>>,
    pub path: String,
    pub field: &'static str,
    pub meaning: String,
}

fn digits(bytes: &[Option<u8>]) -> impl Iterator<Item = String> {
    bytes.iter().map(|byte| byte.map_or("??".into(), |byte| format!("{byte:02x}")))
}

fn unspaced_hex<S: serde::Serializer>(
    bytes: &[Option<u8>],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&String::from_iter(digits(bytes)))
}

pub(crate) fn rows(read: &AsRead) -> Vec<ByteRow> {
    let bytes = &Vec::from_iter((0..read.edid.bytes().len()).map(|offset| read.byte(offset)));
    let mut rows = Vec::new();
    for block in blocks(&read.fields()) {
        add_rows(block, block.label, bytes, &mut rows);
    }
    let mut is_explained = vec![false; bytes.len()];
    rows.iter().flat_map(|row| &row.offsets).for_each(|offset| is_explained[*offset] = true);
    let unexplained: Vec<_> = (0..bytes.len()).filter(|offset| !is_explained[*offset]).collect();
    for run in unexplained.chunk_by(|a, b| a + 1 == *b) {
        rows.push(ByteRow {
            offsets: run.to_vec(),
            bytes: bytes[run[0]..][..run.len()].into(),
            path: String::new(),
            field: "Reserved",
            meaning: "unused".into(),
        });
    }
    rows.sort_by_key(|row| row.offsets[0]);
    rows
}

fn add_rows(
    field: &Field,
    outer_label: &'static str,
    bytes: &[Option<u8>],
    rows: &mut Vec<ByteRow>,
) {
    let label = if field.label.is_empty() { outer_label } else { field.label };
    let in_child =
        |offset: &usize| field.children.iter().any(|child| child.offsets.contains(offset));
    let offsets: Vec<_> =
        field.offsets.iter().copied().filter(|offset| !in_child(offset)).collect();
    if !offsets.is_empty() {
        let own: Vec<_> = offsets.iter().map(|offset| bytes[*offset]).collect();
        let meaning = match field.variant {
            Some(variant) => variant.replace('_', " "),
            None if field.is_unread => of_field(field),
            None if field.key.starts_with("wrong_") && field.value.is_null() => "right".into(),
            None if field.key.starts_with("wrong_") => "WRONG".into(),
            None if field.value.is_null() => "as usual".into(),
            None if field.children.is_empty() => of_field(field),
            None => "length or unused".into(),
        };
        rows.push(ByteRow { offsets, bytes: own, path: field.path.clone(), field: label, meaning });
    }
    for child in &field.children {
        add_rows(child, label, bytes, rows);
    }
}

pub(crate) fn table(page: &mut Page, rows: &[ByteRow]) {
    let cells = |row: &ByteRow| {
        let bytes = Vec::from_iter(digits(&row.bytes)).join(" ").to_uppercase();
        [offset_runs(&row.offsets), bytes, row.field.into(), row.meaning.clone()].map(Cell::from)
    };
    page.heading("Bytes");
    page.table(&["~Address", "~Bytes", "~Field", "~Meaning"], rows.iter().map(cells));
}
