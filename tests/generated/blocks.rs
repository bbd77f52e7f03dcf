//! `docs/blocks.md`.

use crate::edid::field::shape::{Shape, Shaped, Variant};
use crate::edid::{base, cta, displayid, extension};
use crate::text::listed;

const INTRODUCTION: &str = "# Decoded blocks

Everything here decodes into named fields and encodes back. The base block is decoded for EDID 1.0
to 1.4. A block that is unknown, too short or overruns stays raw under a key that ends in `_hex`,
and decoding goes on after it. [schema.json](schema.json) gives each key's type and range.
";

pub(super) fn page() -> String {
    [
        INTRODUCTION.into(),
        table::<base::Descriptor>("Descriptors"),
        table::<extension::Extension>("Extension blocks"),
        table::<cta::DataBlock>("CTA-861 data blocks"),
        table::<cta::AudioDescriptor>("CTA-861 audio formats"),
        table::<displayid::DataBlock>("DisplayID data blocks"),
    ]
    .join("\n")
}

fn table<Choice: Shaped>(heading: &str) -> String {
    let Shape::Object(_, variants) = Choice::shape(None) else { panic!("{heading} is no choice") };
    let rows: String = variants.iter().filter_map(row).collect();
    format!("## {heading}\n\n| Kind | `type` | Keys |\n|---|---|---|\n{rows}")
}

fn row(variant: &Variant) -> Option<String> {
    let (kind, label) = variant.kind?;
    let keys = listed(variant.keys.iter().map(|key| key.name));
    Some(format!("| {label} | `{kind}` | {keys} |\n"))
}
