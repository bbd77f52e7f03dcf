//! The bytes of each block, coloured by field, with the suspect ones marked.

use maud::{Markup, html};

use super::class;
use crate::check::{Finding, Severity};
use crate::edid::framing::BLOCK_BYTES;
use crate::edid::{AsRead, Edid, Field};
use crate::render::details::blocks;
use crate::render::{Tone, byte_map};
use crate::text::offset_runs;

const ROW_BYTES: usize = 16;

/// How many `.hueN` classes the style sheet has.
const HUES: usize = 8;

/// An entry of a list gets a colour of its own if it is larger than this.
const SMALL_ENTRY_BYTES: usize = 2;

/// An EDID's bytes, and what is to be said about each.
pub(super) struct ByteGrid<'a> {
    edid: &'a Edid,
    root: Field,
    cells: Vec<ByteCell>,
}

#[derive(Clone, Default)]
struct ByteCell {
    hue: Option<usize>,
    mark: Option<Tone>,
    unread: bool,
    /// Shown when the pointer rests on the byte.
    notes: Vec<String>,
}

impl<'a> ByteGrid<'a> {
    pub fn new(edid: &'a Edid, unread: &[usize]) -> Self {
        let read = AsRead::new(edid, unread);
        let root = read.fields();
        let mut cells = vec![ByteCell::default(); edid.bytes().len()];
        for (number, group) in blocks(&root).flat_map(|block| groups(block).into_iter().enumerate())
        {
            covered(group).into_iter().for_each(|offset| cells[offset].hue = Some(number % HUES));
        }
        for row in byte_map::rows(&read) {
            let note = format!("{}: {}", row.field, row.meaning);
            row.offsets.iter().for_each(|offset| cells[*offset].notes.push(note.clone()));
        }
        for (offset, cell) in cells.iter_mut().enumerate() {
            cell.unread = unread.contains(&offset);
        }
        Self { edid, root, cells }
    }

    /// Marks the bytes that errors and warnings are about. `found` has the gravest first.
    pub fn mark_findings(&mut self, found: &[Finding]) {
        for finding in found.iter().filter(|finding| finding.severity > Severity::Note) {
            let is_its_field = |field: &&Field| {
                field.children.is_empty() && Some(&field.path) == finding.path.as_ref()
            };
            let field = self.root.walk().find(is_its_field);
            let mut offsets = field.map(|field| field.offsets.clone()).unwrap_or_default();
            if let Some(start) = finding.offset.filter(|offset| !offsets.contains(offset)) {
                offsets.extend(start..start + finding.length_bytes);
            }
            self.mark(offsets, Tone::from(finding.severity), finding.rule);
        }
    }

    pub fn mark(&mut self, offsets: impl IntoIterator<Item = usize>, tone: Tone, note: &str) {
        for offset in offsets {
            if let Some(cell) = self.cells.get_mut(offset) {
                cell.mark.get_or_insert(tone);
                cell.notes.push(note.into());
            }
        }
    }

    /// Each block's bytes, and the key to its colours.
    pub fn blocks(&self) -> impl Iterator<Item = (Markup, Markup)> {
        blocks(&self.root).enumerate().map(|(number, block)| (self.grid(number, block), key(block)))
    }

    fn grid(&self, number: usize, block: &Field) -> Markup {
        let start = number * BLOCK_BYTES;
        html! {
            table.bytes {
                caption { "Block " (number) ": " (block.label) }
                tr { th {} @for column in 0..ROW_BYTES { th { (format!("{column:X}")) } } }
                @for row in (start..start + BLOCK_BYTES).step_by(ROW_BYTES) {
                    tr {
                        th { (format!("{row:02X}")) }
                        @for offset in row..row + ROW_BYTES { (self.cell(offset)) }
                    }
                }
            }
        }
    }

    fn cell(&self, offset: usize) -> Markup {
        let ByteCell { hue, mark, unread, notes } = &self.cells[offset];
        let mark = if *unread { Some(Tone::Bad) } else { *mark };
        html! {
            td class={ @if let Some(hue) = hue { "hue" (hue) } " " (mark.map_or("", class)) }
                title=(format!("0x{offset:02X} {}", notes.join("; "))) {
                @if *unread { "??" } @else { (format!("{:02X}", self.edid.bytes()[offset])) }
            }
        }
    }
}

/// The parts of a block that each get a colour, in the order of their addresses.
fn groups(block: &Field) -> Vec<&Field> {
    let is_large = |entry: &Field| entry.offsets.len() > SMALL_ENTRY_BYTES;
    let parts = block.children.iter().flat_map(|part| {
        let splits = part.value.is_array() && part.children.iter().any(is_large);
        if splits { &part.children[..] } else { std::slice::from_ref(part) }
    });
    let mut groups: Vec<_> = parts.filter(|group| !group.offsets.is_empty()).collect();
    groups.sort_by_key(|group| group.offsets[0]);
    groups
}

/// A group's bytes, with the single reserved ones between them.
fn covered(group: &Field) -> Vec<usize> {
    let runs = group.offsets.chunk_by(|before, after| after - before <= 2);
    runs.flat_map(|run| run[0]..=run[run.len() - 1]).collect()
}

fn key(block: &Field) -> Markup {
    html! {
        ul.key {
            @for (number, group) in groups(block).into_iter().enumerate() {
                li {
                    i class={ "hue" (number % HUES) } {}
                    code { (offset_runs(&covered(group))) } " "
                    (if group.label.is_empty() { group.key } else { group.label })
                }
            }
        }
    }
}
