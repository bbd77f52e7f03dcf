//! Every field of every block, as an indented list.

use super::{Cell, Page};
use crate::edid::Field;
use crate::edid::value_text::of_field;
use crate::text::listed;

/// An entry of a list whose labels together are no longer than this takes one row.
const BRIEF_LABEL_CHARS: usize = 32;

pub(crate) fn details(page: &mut Page, root: &Field) {
    for (number, block) in blocks(root).enumerate() {
        page.heading(&format!("Block {number}: {}", block.label));
        let mut rows = Vec::new();
        stored(block).for_each(|field| add_rows(field, 0, &mut rows));
        page.pairs(&rows);
    }
}

/// Every field after its path, as `encode --set` and `diff --ignore` take it.
pub(crate) fn paths(page: &mut Page, root: &Field) {
    for (number, block) in blocks(root).enumerate() {
        page.heading(&format!("Block {number}: {}", block.label));
        for field in block.walk().skip(1).filter(|field| !field.value.is_null()) {
            let is_whole = field.children.is_empty() && !field.value.is_object();
            let meaning = match (is_whole, field.variant) {
                (true, _) if field.label.is_empty() => of_field(field),
                (true, _) => format!("{}: {}", field.label, of_field(field)),
                (false, Some(_)) if field.index.is_some() => field.label.into(),
                (false, Some(variant)) => format!("{}: {}", field.label, variant.replace('_', " ")),
                (false, None) => continue,
            };
            page.paragraph(2, format!("{}  {meaning}", field.path));
        }
    }
}

/// The base block, then each extension.
pub(crate) fn blocks(root: &Field) -> impl Iterator<Item = &Field> {
    root.children.iter().flat_map(|part| {
        if part.value.is_array() { &part.children[..] } else { std::slice::from_ref(part) }
    })
}

fn stored(parent: &Field) -> impl Iterator<Item = &Field> {
    parent.children.iter().filter(|field| !field.value.is_null())
}

fn is_brief(fields: &[&Field]) -> bool {
    fields.iter().map(|field| field.label.len()).sum::<usize>() <= BRIEF_LABEL_CHARS
}

/// "Width 1280". A flag is its label, or nothing.
fn brief(field: &Field) -> Option<String> {
    match field.value.as_bool() {
        Some(is_set) => is_set.then(|| field.label.into()),
        None => Some([field.label, " ", &of_field(field)].concat()),
    }
}

fn add_rows(field: &Field, depth: usize, rows: &mut Vec<(String, Cell)>) {
    let position = field.index;
    let index = position.map(|index| format!("[{index}] ")).unwrap_or_default();
    let label = format!("{}{index}{}", "  ".repeat(depth), field.label);
    let inner: Vec<_> = stored(field).collect();
    let is_flat = inner.iter().all(|field| field.children.is_empty() && !field.value.is_array());
    let value = match inner[..] {
        [] if field.value.is_object() && position.is_some() => String::new(),
        [] if field.variant.is_some() => field.variant.unwrap_or_default().replace('_', " "),
        [] => of_field(field),
        _ if is_flat && field.value.is_array() => of_field(field),
        [only] if is_flat && position.is_some() && !field.label.is_empty() => of_field(only),
        _ if is_flat && position.is_some() && is_brief(&inner) => {
            listed(inner.into_iter().filter_map(brief))
        }
        _ => {
            let variant = field.variant.filter(|_| position.is_none()).unwrap_or_default();
            rows.push((label, Cell::from(variant.replace('_', " "))));
            return inner.into_iter().for_each(|field| add_rows(field, depth + 1, rows));
        }
    };
    rows.push((label, Cell::from(value)));
}
