//! The line of a finding in a description or a panel file.

use super::Finding;
use crate::document::{Document, Kind};
use crate::edid::Edid;

impl Document {
    /// Gives each of its `findings` the line of the key that it is about, if the input has keys.
    pub(crate) fn add_lines(&self, findings: &mut [Finding]) {
        let has_none = |finding: &&mut Finding| finding.line.is_none() && finding.file.is_none();
        let mut unplaced = findings.iter_mut().filter(has_none).peekable();
        let Some(lines) = unplaced.peek().and_then(|_| self.lines()) else { return };
        for finding in unplaced {
            let path = match (finding.offset, &finding.path) {
                (Some(_), _) if self.kind == Kind::PanelFile => Some("edid_hex".into()),
                (Some(offset), None) => self.edid().and_then(|edid| path_at(edid, offset)),
                (_, path) => path.clone(),
            };
            finding.line = path.and_then(|path| lines.of(&path));
        }
    }
}

/// Damage knows only its byte.
fn path_at(edid: &Edid, offset: usize) -> Option<String> {
    let fields = edid.fields();
    let leaves = fields.walk().filter(|field| field.children.is_empty());
    leaves.filter(|field| field.offsets.contains(&offset)).map(|field| field.path.clone()).next()
}
