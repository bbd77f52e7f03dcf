//! The verdict on a lot.

use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::{OTHER_MODEL, OTHER_REVISION, RepeatedSerial};
use crate::check::{Baseline, Finding, gravest_first};
use crate::diff::Change;
use crate::document::name_in_file;
use crate::edid::Edid;

/// What a lot is made of.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct LotReport {
    /// Whether every unit passed.
    pub passed: bool,
    /// How many units have each verdict.
    pub counts: Counts,
    /// How many findings the allowed rules and the baseline took out.
    pub accepted: usize,
    /// The unit that the others are compared with. There is none if no unit is sound.
    pub reference: Option<String>,
    /// Whether that was given, and is not one of the largest group.
    pub is_golden: bool,
    /// The first and the last date of the sound units of the reference's model.
    pub dates: Option<[Date; 2]>,
    /// The sound units that agree, the largest group first.
    pub groups: Vec<Group>,
    /// The serial numbers that several units have.
    pub repeated_serials: Vec<RepeatedSerial>,
    /// Every unit, in the order of the inputs.
    pub units: Vec<Unit>,
    /// What was accepted under [`super::Order::accepts_all`].
    #[serde(skip)]
    pub baseline: Baseline,
}

/// What a unit is, beside the reference.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum UnitVerdict {
    /// The same, but for what may differ.
    Same,
    /// It has the same manufacturer and product code, and differs elsewhere.
    OtherRevision,
    /// It has another manufacturer or product code.
    OtherModel,
    /// Its dump is not sound, and so was not compared.
    Damaged,
    /// It gave no EDID.
    Unreadable,
}

/// How many units have each [`UnitVerdict`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it all")]
pub struct Counts {
    pub total: usize,
    pub failed: usize,
    pub same: usize,
    pub other_revision: usize,
    pub other_model: usize,
    pub damaged: usize,
    pub unreadable: usize,
}

/// One EDID of a lot, or an input that gave none.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Unit {
    /// The input as it was given.
    pub source: String,
    /// Its line, in a text file with several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// Which of the input's EDIDs it is, from 1, if there are several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub number: Option<usize>,
    /// What it is.
    pub verdict: UnitVerdict,
    /// Whether it gets through.
    pub passed: bool,
    /// Its index in the report's `groups`, if it is sound.
    pub group: Option<usize>,
    /// Its index in the report's `repeated_serials`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repeated_serial: Option<usize>,
    /// Its serial number, if it is sound and that is not zero.
    pub serial_number: Option<u32>,
    /// Its serial number descriptor.
    pub serial_text: Option<String>,
    /// When it was made.
    pub date: Option<Date>,
    /// The findings of `check` that fail it, and what was not applied.
    #[serde(serialize_with = "shared")]
    #[cfg_attr(test, schemars(with = "Vec<Finding>"))]
    pub findings: Arc<[Finding]>,
    /// Why it gave no EDID.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unreadable: Option<String>,
    #[serde(skip)]
    pub(super) accepted: usize,
}

fn shared<S: Serializer>(findings: &Arc<[Finding]>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(findings.iter())
}

/// Sound units that agree.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Group {
    /// That of each of its units.
    pub verdict: UnitVerdict,
    /// How many they are.
    pub count: usize,
    /// The manufacturer and product code, such as `AUO 0x235C`.
    pub product: String,
    /// The name, or else the text that most looks like a model number.
    pub model: Option<String>,
    /// The first and the last date.
    pub dates: Option<[Date; 2]>,
    /// How they differ from the reference, the weightiest first. Of another model, only in its ids.
    pub changes: Vec<Change>,
    /// How many more changes the allowed rules and the baseline took out.
    pub accepted: usize,
    /// The panel whose datasheet was applied. Null for another model.
    pub panel: Option<String>,
    /// All that `check` finds in one of them. Empty for another model.
    pub findings: Vec<Finding>,
}

/// The week of manufacture, or only a year.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it all")]
pub struct Date {
    pub year: u16,
    pub week: Option<u8>,
}

impl LotReport {
    /// All that is held against `unit`: its own findings, its group's changes and a repeated serial.
    pub fn reasons(&self, unit: &Unit) -> Vec<Finding> {
        let group = unit.group.and_then(|index| self.groups.get(index));
        let changes =
            group.iter().flat_map(|group| group.changes.iter().map(|it| group.objection(it)));
        let repeat = unit.repeated_serial.and_then(|index| self.repeated_serials.get(index));
        let own = unit.findings.iter().cloned();
        let mut reasons =
            Vec::from_iter(changes.chain(repeat.map(RepeatedSerial::finding)).chain(own));
        gravest_first(&mut reasons);
        reasons
    }
}

impl Counts {
    pub(super) fn of(units: &[Unit]) -> Self {
        let count = |verdict| units.iter().filter(|unit| unit.verdict == verdict).count();
        Self {
            total: units.len(),
            failed: units.iter().filter(|unit| !unit.passed).count(),
            same: count(UnitVerdict::Same),
            other_revision: count(UnitVerdict::OtherRevision),
            other_model: count(UnitVerdict::OtherModel),
            damaged: count(UnitVerdict::Damaged),
            unreadable: count(UnitVerdict::Unreadable),
        }
    }
}

impl Unit {
    /// One of which nothing is known yet.
    pub(super) fn new(source: String) -> Self {
        Self {
            source,
            line: None,
            number: None,
            verdict: UnitVerdict::Unreadable,
            passed: false,
            group: None,
            repeated_serial: None,
            serial_number: None,
            serial_text: None,
            date: None,
            findings: Arc::default(),
            unreadable: None,
            accepted: 0,
        }
    }

    /// The source, and what tells this unit from others in it: `line.log:212`.
    pub fn name(&self) -> String {
        name_in_file(&self.source, self.line, self.number)
    }

    pub(super) fn is_of_the_model(&self) -> bool {
        matches!(self.verdict, UnitVerdict::Same | UnitVerdict::OtherRevision)
    }
}

impl Group {
    /// One that has no units yet.
    pub(super) fn new(
        verdict: UnitVerdict,
        edid: &Edid,
        model: Option<String>,
        changes: Vec<Change>,
    ) -> Self {
        let (count, dates, accepted, panel, findings) = Default::default();
        let product = edid.base().product_id();
        Self { verdict, count, product, model, dates, changes, accepted, panel, findings }
    }

    /// One of its changes as a finding.
    pub(super) fn objection(&self, change: &Change) -> Finding {
        let rule =
            if self.verdict == UnitVerdict::OtherModel { OTHER_MODEL } else { OTHER_REVISION };
        Finding { path: Some(change.path.clone()), ..Finding::new(rule, change.to_string()) }
    }
}

impl Date {
    pub(super) fn span<'a>(units: impl Iterator<Item = &'a Unit> + Clone) -> Option<[Self; 2]> {
        let dates = units.filter_map(|unit| unit.date);
        Some([dates.clone().min()?, dates.max()?])
    }
}

/// "2014 week 7", or "2014".
impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.year)?;
        self.week.iter().try_for_each(|week| write!(f, " week {week}"))
    }
}
