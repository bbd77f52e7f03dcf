//! Two inputs side by side, as panels or as EDIDs.

use super::replacement::{NOT_COMPARED, SIDE_DAMAGED};
use super::{Difference, Ignore, UnknownPath, edids, panels};
use crate::check::{self, Finding};
use crate::document::{Document, InputError, Kind};
use crate::dump::Dump;
use crate::edid::Edid;
use crate::panel::Panel;
use crate::text::offset_runs;

/// Why two documents cannot be compared.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum CompareError {
    #[error("{name}: bytes {} could not be read; the others agree", offset_runs(offsets))]
    #[non_exhaustive]
    Undecided { name: String, offsets: Vec<usize> },
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Ignore(#[from] UnknownPath),
}

/// Compares two inputs by their EDIDs, minding their damage. Two panel files are compared as
/// [`panels`], and so are two panels of any kind if one has no EDID.
///
/// ```
/// use panelscope::diff::{self, Replacement};
///
/// let [old, new] = ["panel:B140XW02-V4", "panel:B156XTK01.0"].map(AsRef::as_ref);
/// let [old, new] = panelscope::document::pair([old, new])?;
/// assert_eq!(diff::documents(&old, &new, &[])?.replacement, Some(Replacement::Hazard));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn documents(
    old: &Document,
    new: &Document,
    ignore: &[Ignore],
) -> Result<Difference, CompareError> {
    let both_panels = old.panel().zip(new.panel());
    let are_files = old.kind == Kind::PanelFile && new.kind == Kind::PanelFile;
    if let Some((old, new)) =
        both_panels.filter(|_| are_files || old.edid().and(new.edid()).is_none())
    {
        return Ok(panels(old, new, ignore)?);
    }
    let sides = [Side::of(old)?, Side::of(new)?];
    let [old, new] = &sides;
    let mut difference = edids(&old.filled_from(new), &new.filled_from(old), ignore)?;
    for Side { name, dump, .. } in sides.iter().filter(|side| !side.dump.unread.is_empty()) {
        if difference.same {
            return Err(CompareError::Undecided {
                name: name.clone(),
                offsets: dump.unread.clone(),
            });
        }
        let gaps = format!("{name}: bytes {} could not be read", offset_runs(&dump.unread));
        difference.findings.push(Finding::new(NOT_COMPARED, gaps));
    }
    difference.findings.extend(sides.iter().filter_map(Side::damage));
    let advice = match both_panels {
        Some(_) => Some("add --panels to compare the whole datasheets".into()),
        None => built_in_comparison(old.edid, new.edid),
    };
    // A swap does its harm through what the EDIDs do not show.
    let hint =
        |advice| format!("pins, supplies and outline are not in an EDID; before a swap, {advice}");
    difference.findings.extend(advice.map(|advice| Finding::new(NOT_COMPARED, hint(advice))));
    Ok(difference)
}

struct Side<'a> {
    name: String,
    dump: &'a Dump,
    edid: &'a Edid,
}

impl<'a> Side<'a> {
    fn of(document: &'a Document) -> Result<Self, InputError> {
        let (dump, edid) = document.require_edid()?;
        Ok(Self { name: document.name(), dump, edid })
    }

    /// An unread byte takes the other side's value, so that it does not show as a change.
    fn filled_from(&self, other: &Self) -> Edid {
        let mut bytes = self.edid.bytes().to_vec();
        for offset in &self.dump.unread {
            if let Some((byte, known)) = bytes.get_mut(*offset).zip(other.edid.bytes().get(*offset))
            {
                *byte = *known;
            }
        }
        Edid::parse(&bytes).unwrap_or_else(|_| self.edid.clone())
    }

    /// Unread bytes have a finding of their own.
    fn damage(&self) -> Option<Finding> {
        let errors = check::verify(self.dump, self.edid).into_errors();
        let gravest = errors.first().filter(|_| self.dump.unread.is_empty())?;
        Some(Finding::new(SIDE_DAMAGED, format!("{} is damaged ({})", self.name, gravest.rule)))
    }
}

/// The command to run, if the EDIDs are those of two built-in panels.
fn built_in_comparison(old: &Edid, new: &Edid) -> Option<String> {
    let (old, new) = (&Panel::matching(old)?.name, &Panel::matching(new)?.name);
    (old != new).then(|| format!("run diff panel:{old} panel:{new}"))
}
