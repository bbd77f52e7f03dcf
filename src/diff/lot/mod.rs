//! Whether a delivery is what was ordered.
//!
//! Each unit is reduced, on any thread, to its *pattern*: its bytes without those that may differ
//! between units. Only one unit of each pattern is then compared field by field.

mod groups;
mod report;
mod serials;
mod specimen;
mod tolerance;

use std::collections::HashMap;
use std::sync::Arc;

pub use report::{Counts, Date, Group, LotReport, Unit, UnitVerdict};
pub use serials::RepeatedSerial;
pub use specimen::Specimen;
pub use tolerance::{Tolerance, ToleranceError};

use super::{Ignore, UnknownPath};
use crate::check::{Baseline, Finding, Judgement, Policy, RuleSets, Scope, rules};
use crate::document::{Document, InputError};
use crate::panel::Panel;
use specimen::{Pattern, Sample};

pub(crate) static RULE_SETS: RuleSets = &[RULES];

rules! {
    /// Units of a lot have the reference's manufacturer and product code, and differ from it in
    /// more than serial number, date and port. Ask the supplier for the change notice. Once the
    /// change is agreed, `lot --write-baseline` records it.
    OTHER_REVISION: Error = "lot-other-revision";
    /// Units of a lot have another manufacturer or product code than the reference.
    OTHER_MODEL: Error = "lot-other-model";
    /// Units of one model have the same serial number: one was read twice, or an EEPROM was copied.
    /// Placeholders such as 0 and 0x01010101 do not count.
    SERIAL_REPEATED: Error = "lot-serial-repeated";
}

/// What the units of a lot must be.
///
/// ```
/// use panelscope::diff::lot::{Order, UnitVerdict};
/// use panelscope::document::{self, Document};
///
/// let mut order = Order::default();
/// order.golden = Some(Document::open("examples/dumps/B140XW02-V4.hex")?);
/// let report = order.inspect(document::open("examples/dumps".as_ref()))?;
/// assert_eq!((report.passed, report.counts.same), (false, 1));
/// assert_eq!(report.units[0].verdict, UnitVerdict::OtherModel);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Order {
    /// The reference. Without it, that is the largest group of units that agree.
    pub golden: Option<Document>,
    /// The datasheet to judge by, if not the built-in one that a unit comes from.
    pub panel: Option<Panel>,
    /// What may differ, beside serial number, date and port.
    pub ignore: Vec<Ignore>,
    /// What may differ a little.
    pub tolerances: Vec<Tolerance>,
    /// Which findings fail a unit.
    pub policy: Policy,
    /// The changes that were signed off with `diff`.
    pub agreed: Option<super::Baseline>,
    /// Whether every finding is accepted, and recorded in [`LotReport::baseline`].
    pub accepts_all: bool,
}

/// Why there is no verdict on a lot.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum LotError {
    #[error("found no file to read; check the folder")]
    Empty,
    #[error("{name}: the golden unit is damaged ({rule}); give a sound one")]
    #[non_exhaustive]
    GoldenDamaged { name: String, rule: &'static str },
    #[error(
        "the reference has no number at {path:?} for a tolerance; give a path that diff prints"
    )]
    #[non_exhaustive]
    NoNumber { path: String },
    #[error(transparent)]
    Ignore(#[from] UnknownPath),
    #[error(transparent)]
    Input(#[from] InputError),
}

/// The units so far of a lot that is being inspected.
#[derive(Debug)]
pub struct Lot<'a> {
    order: &'a Order,
    golden: Option<(Pattern, Sample)>,
    units: Vec<Unit>,
    /// The sound units of each pattern.
    batches: HashMap<Pattern, Batch>,
    baseline: Baseline,
}

/// Sound units that have one pattern.
#[derive(Debug, Default)]
struct Batch {
    /// Their places in the lot.
    members: Vec<usize>,
    /// That of the first. Where there are values under a tolerance, that of each.
    samples: Vec<Sample>,
}

impl Order {
    /// The verdict on `units`. To use several threads, see [`Self::examine`].
    pub fn inspect(
        &self,
        units: impl IntoIterator<Item = Result<Document, InputError>>,
    ) -> Result<LotReport, LotError> {
        let mut lot = Lot::new(self)?;
        units.into_iter().for_each(|unit| lot.add(self.examine(unit)));
        lot.finish()
    }

    /// The verdict on findings about the lot rather than about one unit.
    fn sift(&self, scope: Scope, findings: Vec<Finding>, baseline: &mut Baseline) -> Judgement {
        self.policy.sift(scope, findings, self.accepts_all.then_some(baseline))
    }
}

impl<'a> Lot<'a> {
    /// A lot with no units yet.
    pub fn new(order: &'a Order) -> Result<Self, LotError> {
        let golden = order.golden.as_ref().map(|golden| {
            // Whatever is accepted in a unit, the reference must be free of it.
            match golden.verify()?.findings.iter().find(|finding| finding.is_error()) {
                Some(found) => {
                    Err(LotError::GoldenDamaged { name: golden.name(), rule: found.rule })
                }
                None => Ok(order.reduce(golden.require_edid()?.1)),
            }
        });
        let (units, batches, baseline) = Default::default();
        Ok(Self { order, golden: golden.transpose()?, units, batches, baseline })
    }

    /// Adds the next unit.
    pub fn add(&mut self, Specimen { mut unit, sound, accepted }: Specimen) {
        self.baseline.merge(accepted);
        if let Some((pattern, sample)) = sound {
            let batch = self.batches.entry(pattern).or_default();
            // A fault of the design is in every unit, and is kept once.
            let earlier = batch.members.last().map(|index| &self.units[*index].findings);
            if let Some(same) = earlier.filter(|earlier| **earlier == unit.findings) {
                unit.findings = Arc::clone(same);
            }
            if batch.samples.is_empty() {
                batch.samples = vec![sample];
            } else if !sample.readings.is_empty() {
                batch.samples.push(sample);
            }
            batch.members.push(self.units.len());
        }
        self.units.push(unit);
    }

    /// How many units it has.
    pub fn count(&self) -> usize {
        self.units.len()
    }

    /// Compares the units with the reference and with each other.
    pub fn finish(self) -> Result<LotReport, LotError> {
        let Self { order, golden, mut units, batches, mut baseline } = self;
        if units.is_empty() {
            return Err(LotError::Empty);
        }
        let mut batches = Vec::from_iter(batches);
        batches.sort_unstable_by_key(|(_, batch)| batch.members[0]);
        let (reference, groups) =
            groups::form(order, golden.as_ref(), &batches, &mut units, &mut baseline)?;
        drop(batches);
        let (repeated_serials, accepted_repeats) =
            serials::repeats(order, &groups, &mut units, &mut baseline);
        Ok(LotReport {
            passed: units.iter().all(|unit| unit.passed),
            counts: Counts::of(&units),
            accepted: accepted_repeats
                + groups.iter().map(|group| group.accepted).sum::<usize>()
                + units.iter().map(|unit| unit.accepted).sum::<usize>(),
            reference,
            is_golden: golden.is_some(),
            dates: Date::span(units.iter().filter(|unit| unit.is_of_the_model())),
            groups,
            repeated_serials,
            units,
            baseline,
        })
    }
}
