//! A flattened device tree, as chapter 5 of the Devicetree Specification lays it out.

use super::key::Key;
use super::position::Position;
use super::tree::{NodeId, Tree};

pub(crate) const DTB_MAGIC: [u8; 4] = [0xD0, 0x0D, 0xFE, 0xED];

const STRUCTURE_OFFSET: usize = 8;
const STRINGS_OFFSET: usize = 12;

const BEGIN_NODE: usize = 1;
const END_NODE: usize = 2;
const PROPERTY: usize = 3;
const NOTHING: usize = 4;
const END: usize = 9;

const MAX_NAME_BYTES: usize = 256;

/// A longer value is firmware or a picture, and is left empty.
pub(crate) const MAX_PROPERTY_BYTES: usize = 4096;

/// `None` if the blob is cut short or damaged.
pub(crate) fn read_dtb(blob: &[u8]) -> Option<Tree> {
    let word = |at: usize| Some(u32::from_be_bytes(*blob.get(at..)?.first_chunk()?) as usize);
    let name = |at: usize| {
        let length = blob.get(at..)?.iter().take(MAX_NAME_BYTES).position(|byte| *byte == 0)?;
        str::from_utf8(&blob[at..at + length]).ok()
    };
    let (mut at, strings) = (word(STRUCTURE_OFFSET)?, word(STRINGS_OFFSET)?);
    let (mut tree, mut open) = (Tree::new(Position::default()), Vec::new());
    loop {
        let token = word(at)?;
        at += 4;
        match token {
            BEGIN_NODE => {
                let name = name(at)?;
                let child = |parent: &NodeId| tree.add_node(*parent, name, Position::default());
                open.push(open.last().map_or(Tree::ROOT, child));
                at += (name.len() + 1).next_multiple_of(4);
            }
            END_NODE => _ = open.pop()?,
            // The length of the value, the offset of the name, and the value.
            PROPERTY => {
                let value = blob.get(at + 8..)?.get(..word(at)?)?;
                let name = name(strings.checked_add(word(at + 4)?)?)?;
                add_compiled_property(&mut tree, *open.last()?, name, value);
                at += 8 + value.len().next_multiple_of(4);
            }
            NOTHING => {}
            END if open.is_empty() => return Some(tree),
            _ => return None,
        }
    }
}

/// Adds a property, with its bytes spelt as source.
pub(crate) fn add_compiled_property(tree: &mut Tree, node: NodeId, name: &str, bytes: &[u8]) {
    let is_text =
        |part: &[u8]| !part.is_empty() && part.iter().all(|byte| matches!(byte, b' '..=b'~'));
    let value = match (bytes, bytes.as_chunks::<4>()) {
        _ if bytes.is_empty() || bytes.len() > MAX_PROPERTY_BYTES => String::new(),
        ([text @ .., 0], _) if text.split(|byte| *byte == 0).all(is_text) => {
            let strings = text.split(|byte| *byte == 0).map(String::from_utf8_lossy);
            strings.map(|string| format!("{string:?}")).collect::<Vec<_>>().join(", ")
        }
        (_, (cells, [])) => {
            let cells = cells.iter().map(|cell| u32::from_be_bytes(*cell).to_string());
            format!("<{}>", cells.collect::<Vec<_>>().join(" "))
        }
        _ => format!("[{}]", hex::encode(bytes)),
    };
    tree.nodes[node].properties.insert(name.into(), Key::new(name, &value, Position::default()));
}
