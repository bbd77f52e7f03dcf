//! All that can be known of a unit without the others.

use std::sync::Arc;

use super::tolerance::ToleratedValue;
use super::{Date, Order, Unit, UnitVerdict};
use crate::check::damage::NOT_APPLIED;
use crate::check::{Baseline, Finding};
use crate::diff::{Ignore, Impact};
use crate::document::{Document, InputError};
use crate::edid::Edid;
use crate::edid::field::masked;

/// Where an EDID has its manufacturer and product code.
const PRODUCT_ID: std::ops::Range<usize> = 0x08..0x0C;

/// A unit that [`Order::examine`] has made ready for [`super::Lot::add`].
#[derive(Debug)]
pub struct Specimen {
    pub(super) unit: Unit,
    /// `None` if it is damaged or unreadable.
    pub(super) sound: Option<(Pattern, Sample)>,
    pub(super) accepted: Baseline,
}

/// An EDID's bytes, with zeros for all that may differ between units.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Pattern(Box<[u8]>);

impl Pattern {
    pub fn is_same_model(&self, other: &Self) -> bool {
        self.0[PRODUCT_ID] == other.0[PRODUCT_ID]
    }
}

/// What is kept of a unit that may come to stand for a group.
#[derive(Debug)]
pub(super) struct Sample {
    pub edid: Box<[u8]>,
    pub readings: Box<[ToleratedValue]>,
}

impl Order {
    /// Judges one unit by itself. This is most of the work, and may be done on any thread.
    pub fn examine(&self, found: Result<Document, InputError>) -> Specimen {
        let unreadable = |source, line, number, error: InputError| Specimen {
            unit: Unit {
                line,
                number,
                unreadable: Some(error.problem.to_string()),
                ..Unit::new(source)
            },
            sound: None,
            accepted: Baseline::default(),
        };
        match found {
            Ok(document) => self.read(&document).unwrap_or_else(|error| {
                unreadable(document.source.clone(), document.line(), document.number, error)
            }),
            Err(error) => unreadable(error.input.clone(), error.line, None, error),
        }
    }

    fn read(&self, document: &Document) -> Result<Specimen, InputError> {
        let ((dump, edid), mut accepted) = (document.require_edid()?, Baseline::default());
        let record = self.accepts_all.then_some(&mut accepted);
        let judgement = self.policy.judge_recording(document, self.panel.as_ref(), record)?;
        // Damage that the policy accepts is compared like any other difference. A gap cannot be.
        let is_sound = dump.unread.is_empty() && !judgement.findings.iter().any(Finding::is_damage);
        let is_kept = |it: &Finding| self.policy.fails(it) || it.rule == NOT_APPLIED.name;
        let mut findings = Vec::from_iter(judgement.findings.into_iter().filter(is_kept));
        if findings.is_empty() && !is_sound {
            findings = document.verify()?.into_errors();
        }
        let mut unit = Unit {
            line: document.line(),
            number: document.number,
            verdict: UnitVerdict::Damaged,
            passed: is_sound && judgement.passed,
            accepted: judgement.accepted,
            findings: if findings.is_empty() { Arc::default() } else { findings.into() },
            ..Unit::new(document.source.clone())
        };
        if is_sound {
            let summary = edid.stated_summary();
            unit.date = Some(Date { year: summary.year, week: summary.week });
            (unit.serial_number, unit.serial_text) = (summary.serial_number, summary.serial_text);
        }
        Ok(Specimen { unit, sound: is_sound.then(|| self.reduce(edid)), accepted })
    }

    pub(super) fn reduce(&self, edid: &Edid) -> (Pattern, Sample) {
        let has_paths = !self.tolerances.is_empty()
            || self.ignore.iter().any(|it| matches!(it, Ignore::Path(_)));
        let mut readings = Vec::new();
        let pattern = masked(edid.model(), edid.bytes(), &mut |leaf| {
            let is_free =
                leaf.impact == Impact::Unit || self.ignore.contains(&Ignore::Impact(leaf.impact));
            if is_free || leaf.is_checksum() {
                return true;
            }
            let Some(path) = has_paths.then(|| leaf.path()) else { return false };
            if self.ignore.iter().any(|ignore| ignore.covers_path(&path)) {
                return true;
            }
            let reading = self
                .tolerance_at(&path)
                .and_then(|delta| Some(ToleratedValue { value: leaf.number()?, delta }));
            readings.extend(reading);
            reading.is_some()
        });
        (Pattern(pattern.into()), Sample { edid: edid.bytes().into(), readings: readings.into() })
    }
}
