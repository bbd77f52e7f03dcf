//! Every byte with the field that it belongs to, in the order of the addresses.

use serde::Serialize;

use super::details::blocks;
use super::value::spelt;
use super::{Cell, Page};
use crate::edid::Field;
use crate::text::{offset_runs, spaced_hex};

/// One field and its bytes. A byte that several fields share is in the row of each.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(crate) struct ByteRow {
    pub offsets: Vec<usize>,
    pub bytes_hex: String,
    pub path: String,
    pub field: &'static str,
    pub meaning: String,
}

pub(crate) fn rows(root: &Field, bytes: &[u8]) -> Vec<ByteRow> {
    let mut rows = Vec::new();
    for block in blocks(root) {
        add_rows(block, block.label, bytes, &mut rows);
    }
    let mut is_explained = vec![false; bytes.len()];
    rows.iter().flat_map(|row| &row.offsets).for_each(|offset| is_explained[*offset] = true);
    let unexplained: Vec<_> = (0..bytes.len()).filter(|offset| !is_explained[*offset]).collect();
    for run in unexplained.chunk_by(|a, b| a + 1 == *b) {
        let bytes_hex = spaced_hex(&bytes[run[0]..][..run.len()]);
        rows.push(ByteRow {
            offsets: run.to_vec(),
            bytes_hex,
            path: String::new(),
            field: "Reserved",
            meaning: "unused".into(),
        });
    }
    rows.sort_by_key(|row| row.offsets[0]);
    rows
}

fn add_rows(field: &Field, outer_label: &'static str, bytes: &[u8], rows: &mut Vec<ByteRow>) {
    let label = if field.label.is_empty() { outer_label } else { field.label };
    let in_child =
        |offset: &usize| field.children.iter().any(|child| child.offsets.contains(offset));
    let offsets: Vec<_> =
        field.offsets.iter().copied().filter(|offset| !in_child(offset)).collect();
    if !offsets.is_empty() {
        let own: Vec<_> = offsets.iter().map(|offset| bytes[*offset]).collect();
        let meaning = match field.variant {
            Some(variant) => format!("marks the kind: {variant}"),
            None if field.value.is_null() => "ordinary value".into(),
            None if field.children.is_empty() => spelt(&field.value, field.unit()),
            None => "length or unused".into(),
        };
        rows.push(ByteRow {
            offsets,
            bytes_hex: spaced_hex(&own),
            path: field.path.clone(),
            field: label,
            meaning,
        });
    }
    for child in &field.children {
        add_rows(child, label, bytes, rows);
    }
}

pub(crate) fn table(page: &mut Page, rows: &[ByteRow]) {
    let cells = |row: &ByteRow| {
        [offset_runs(&row.offsets), row.bytes_hex.clone(), row.field.into(), row.meaning.clone()]
            .map(Cell::from)
    };
    page.heading("Bytes");
    page.table(&["~Address", "~Bytes", "~Field", "~Meaning"], rows.iter().map(cells));
}
