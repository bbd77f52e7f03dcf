//! An EDID as the appendix of a datasheet prints it: a row a byte.

use super::byte_map;
use crate::edid::{AsRead, Edid};

/// What 80 columns leave for the names. Rows never wrap, so that each reads back on its own.
const FIELD_COLUMNS: usize = 46;
const MORE: &str = ", ...";

pub(crate) fn table(edid: &Edid) -> String {
    let mut labels = vec![Vec::new(); edid.bytes().len()];
    for row in byte_map::rows(&AsRead::whole(edid)) {
        row.offsets.iter().for_each(|offset| labels[*offset].push(row.field));
    }
    let mut text = format!("Address  {:FIELD_COLUMNS$}  Hex  Binary    Decimal\n", "Field");
    for (address, (byte, labels)) in edid.bytes().iter().zip(labels).enumerate() {
        let (address, field) = (format!("{address:02X}"), fitted(labels));
        text +=
            &format!("{address:7}  {field:FIELD_COLUMNS$}  {byte:02X}   {byte:08b}  {byte:7}\n");
    }
    text
}

/// The names of the fields that share a byte, as far as there is room.
fn fitted(mut labels: Vec<&str>) -> String {
    labels.dedup();
    let (mut text, mut ending) = (labels.join(", "), "");
    while text.len() + ending.len() > FIELD_COLUMNS && labels.len() > 1 {
        labels.pop();
        (text, ending) = (labels.join(", "), MORE);
    }
    text + ending
}
