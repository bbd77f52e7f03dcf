//! Two inputs side by side, as panels or as EDIDs.

use super::dumps::{self, Side};
use super::panels::PRINTED_EDID;
use super::replacement::{NOT_COMPARED, by_edid};
use super::{Difference, Ignore, UnknownPath, ignore, panels};
use crate::check::Finding;
use crate::document::{Document, InputError, Kind};
use crate::edid::Edid;
use crate::panel::Panel;
use crate::text::offset_runs;

/// Why two documents cannot be compared.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum CompareError {
    #[error("{name}: bytes {} could not be read; the other fields agree", offset_runs(offsets))]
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
    let are_panels = old.panel().and(new.panel()).is_some();
    let are_files = old.kind == Kind::PanelFile && new.kind == Kind::PanelFile;
    if are_panels && (are_files || old.edid().and(new.edid()).is_none()) {
        return swap(old, new, ignore);
    }
    let (sides, mut difference) = of_their_edids([old, new], ignore)?;
    if difference.changes.is_empty()
        && difference.partial
        && sides.iter().all(|side| side.displacement.is_none())
        && let Some(side) = sides.into_iter().find(|side| !side.unknown.is_empty())
    {
        return Err(CompareError::Undecided { name: side.name, offsets: side.unknown });
    }
    let advice = match are_panels {
        true => Some("add --panels to compare the whole datasheets".into()),
        false => built_in_comparison(old, new),
    };
    // A swap does its harm through what the EDIDs do not show.
    let hint =
        |advice| format!("pins, supplies and outline are not in an EDID; before a swap, {advice}");
    difference.findings.extend(advice.map(|advice| Finding::new(NOT_COMPARED, hint(advice))));
    Ok(difference)
}

/// Compares two inputs and judges whether `new` can replace `old`: as [`panels`] if both are
/// panels, and otherwise by their EDIDs, which can never show that it can.
///
/// ```
/// use panelscope::diff::{self, Replacement};
///
/// let unit = panelscope::document::single("examples/dumps/B140XW02-V4.hex".as_ref())?;
/// assert_eq!(diff::swap(&unit, &unit, &[])?.replacement, Some(Replacement::Maybe));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn swap(old: &Document, new: &Document, ignore: &[Ignore]) -> Result<Difference, CompareError> {
    if let Some((old_panel, new_panel)) = old.panel().zip(new.panel()) {
        return Ok(panels(old_panel, new_panel, ignore)?.placed_in([old, new]));
    }
    let (sides, mut difference) = of_their_edids([old, new], ignore)?;
    by_edid::judge(&sides.each_ref().map(Side::read), &mut difference);
    let advice = built_in_comparison(old, new).map(|advice| {
        format!("both datasheets are built in; for their pins and supplies, {advice}")
    });
    difference.findings.extend(advice.map(|advice| Finding::new(NOT_COMPARED, advice)));
    Ok(difference)
}

fn of_their_edids<'a>(
    both @ [old, new]: [&'a Document; 2],
    ignore: &[Ignore],
) -> Result<([Side<'a>; 2], Difference), CompareError> {
    let [(old_dump, old_edid), (new_dump, new_edid)] = [old.require_edid()?, new.require_edid()?];
    ignore::check_exist(ignore, || ignore::paths_in([old_edid, new_edid]))?;
    let sides = Side::pair([(old.name(), old_dump, old_edid), (new.name(), new_dump, new_edid)]);
    let mut difference = dumps::compare(&sides, ignore);
    if !difference.partial {
        let judged_by = both.map(|side| side.panel_to_judge_by(None));
        difference.weigh_findings([Some(old_edid), Some(new_edid)], judged_by);
    }
    Ok((sides, difference.placed_in(both)))
}

impl Difference {
    /// Notes where each value stands in a datasheet. Of an EDID, only its table's start is known.
    fn placed_in(mut self, sides: [&Document; 2]) -> Self {
        for change in &mut self.changes {
            let key = if change.offsets.is_empty() { &change.path } else { PRINTED_EDID };
            let [old, new] =
                sides.map(|side| side.places.iter().find(|it| it.0 == key).map(|it| it.1));
            let [had, has] = change.sides().map(|side| side.is_some());
            (change.old_place, change.new_place) = (old.filter(|_| had), new.filter(|_| has));
        }
        self
    }
}

/// The command to run, if the EDIDs are those of two built-in panels.
fn built_in_comparison(old: &Document, new: &Document) -> Option<String> {
    let name = |edid: &Edid| Some(&Panel::matching(edid)?.name);
    let (old, new) = (name(old.edid()?)?, name(new.edid()?)?);
    (old != new).then(|| format!("run diff panel:{old} panel:{new}"))
}
