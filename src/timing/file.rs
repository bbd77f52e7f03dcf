//! The modes in a file: device tree source, or modelines.

use super::{DeviceTreeError, Mode, ModeError, TimingNode, from_device_tree};
use crate::text::decode_text;
use crate::text::listed;

const COMPILED_TREE_MAGIC: [u8; 4] = [0xD0, 0x0D, 0xFE, 0xED];

/// Why a file gave no mode.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum ModeFileError {
    #[error("it has no Modeline, and {}", DeviceTreeError::NoTiming)]
    NoMode,
    #[error("it is a compiled device tree; get its source with `dtc -I dtb -O dts`")]
    Compiled,
    #[error("no timing is called {wanted:?}; there are: {}", listed(known))]
    #[non_exhaustive]
    UnknownName { wanted: String, known: Vec<String> },
    #[error("line {line}: {mistake}")]
    #[non_exhaustive]
    Modeline { line: usize, mistake: ModeError },
    #[error(transparent)]
    DeviceTree(#[from] DeviceTreeError),
}

/// All the modes in `content`, the native one first, or only those of this `name`. Never empty.
pub(crate) fn modes_in(content: &[u8], name: Option<&str>) -> Result<Vec<Mode>, ModeFileError> {
    if content.starts_with(&COMPILED_TREE_MAGIC) {
        return Err(ModeFileError::Compiled);
    }
    let text = decode_text(content);
    match (from_device_tree(&text), name) {
        (Err(DeviceTreeError::NoTiming), None) => modelines(&text),
        (nodes, Some(name)) => chosen(&nodes?, name),
        (nodes, None) => Ok(nodes?.iter().map(|node| node.mode).collect()),
    }
}

fn chosen(nodes: &[TimingNode], wanted: &str) -> Result<Vec<Mode>, ModeFileError> {
    let names = |node: &TimingNode| [&node.labels[..], std::slice::from_ref(&node.name)].concat();
    let matching = nodes.iter().filter(|node| names(node).iter().any(|name| name == wanted));
    let modes: Vec<_> = matching.map(|node| node.mode).collect();
    if modes.is_empty() {
        let known = nodes.iter().flat_map(names).collect();
        return Err(ModeFileError::UnknownName { wanted: wanted.into(), known });
    }
    Ok(modes)
}

/// The `Modeline` lines of an xorg.conf, or of what `cvt` printed.
fn modelines(text: &str) -> Result<Vec<Mode>, ModeFileError> {
    let is_modeline = |line: &str| {
        line.split_whitespace().next().is_some_and(|word| word.eq_ignore_ascii_case("modeline"))
    };
    let read = |(text, line): (&str, usize)| {
        text.trim().parse().map_err(|mistake| ModeFileError::Modeline { line, mistake })
    };
    let lines = text.lines().zip(1..).filter(|(line, _)| is_modeline(line));
    let modes: Vec<Mode> = lines.map(read).collect::<Result<_, _>>()?;
    if modes.is_empty() { Err(ModeFileError::NoMode) } else { Ok(modes) }
}
