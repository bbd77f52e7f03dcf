//! Two dumps side by side, as far as their bytes were read and are in their places.

use super::replacement::{NOT_COMPARED, SIDE_DAMAGED};
use super::{Difference, Ignore, of_edids, of_slip};
use crate::check::{self, Finding, damage};
use crate::dump::Dump;
use crate::edid::framing::EXTENSION_COUNT;
use crate::edid::{AsRead, Edid};
use crate::text::offset_runs;

/// One of the two dumps.
pub(super) struct Side<'a> {
    pub name: String,
    dump: &'a Dump,
    /// With the blocks that the dump lacks and the other side has.
    edid: Edid,
    /// The bytes that are unread, missing or out of place.
    pub unknown: Vec<usize>,
    /// The damage that has put bytes out of place.
    pub displacement: Option<Finding>,
}

impl<'a> Side<'a> {
    pub fn pair([old, new]: [(String, &'a Dump, &Edid); 2]) -> [Self; 2] {
        let lengths = [old.2, new.2].map(|edid| edid.bytes().len());
        [Self::new(old, lengths[1]), Self::new(new, lengths[0])]
    }

    fn new((name, dump, edid): (String, &'a Dump, &Edid), other_length: usize) -> Self {
        let (mut unknown, displacement) = damage::unknown_bytes(dump);
        let length = match unknown.contains(&EXTENSION_COUNT) {
            true => other_length,
            false => other_length.min(dump.declared_length()),
        };
        let mut bytes = edid.bytes().to_vec();
        unknown.extend(bytes.len()..length);
        bytes.resize(length.max(bytes.len()), 0);
        let edid = Edid::parse(&bytes).unwrap_or_else(|_| edid.clone());
        Self { name, dump, edid, unknown, displacement }
    }

    pub fn read(&self) -> AsRead<'_> {
        AsRead::new(&self.edid, &self.unknown)
    }

    /// What keeps this side from being taken at its word.
    fn reservation(&self) -> Option<Finding> {
        let Self { name, unknown, .. } = self;
        if let Some(damage) = &self.displacement {
            let message = format!("{name} is compared only up to here: {}", damage.message);
            Some(Finding { message, ..damage.clone() })
        } else if unknown.is_empty() {
            self.damage()
        } else {
            let message = format!(
                "{name}: bytes {} could not be read, so the fields that rest on them are not compared",
                offset_runs(unknown)
            );
            Some(Finding::new(NOT_COMPARED, message))
        }
    }

    fn damage(&self) -> Option<Finding> {
        let edid = Edid::parse(self.dump.edid_bytes()).ok()?;
        let gravest = check::verify(self.dump, &edid).into_errors().into_iter().next()?;
        Some(Finding::new(SIDE_DAMAGED, format!("{} is damaged ({})", self.name, gravest.rule)))
    }
}

pub(super) fn compare(sides: &[Side; 2], ignore: &[Ignore]) -> Difference {
    let mut difference = compare_bytes(sides, ignore);
    for Side { name, dump, .. } in sides {
        difference.partial |= dump.later_writes.may_change_content();
        difference.findings.extend(dump.later_writes.mistakes().map(|mistake| Finding {
            message: format!("{name}: {mistake}"),
            ..Finding::not_applied(mistake)
        }));
    }
    difference.same &= !difference.partial;
    difference
}

fn compare_bytes(sides @ [old, new]: &[Side; 2], ignore: &[Ignore]) -> Difference {
    let is_all_read = old.dump.unread.is_empty() && new.dump.unread.is_empty();
    let slip = is_all_read.then(|| of_slip(old.dump.edid_bytes(), new.dump.edid_bytes()));
    if let Some(slip) = slip.flatten() {
        return Difference { findings: sides.iter().filter_map(Side::damage).collect(), ..slip };
    }
    // Two copies of one damaged dump are the same, whatever their bytes mean.
    if is_all_read && old.dump.edid_bytes() == new.dump.edid_bytes() {
        let findings = sides.iter().filter_map(Side::damage).collect();
        return Difference { same: true, findings, ..Difference::default() };
    }
    let findings = sides.iter().filter_map(Side::reservation).collect();
    Difference { findings, ..of_edids([&old.read(), &new.read()], ignore) }
}
