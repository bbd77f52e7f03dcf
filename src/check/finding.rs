//! What a rule reports, and the collector that finds out where it is.

use std::fmt;

use serde::Serialize;

use super::damage::NOT_APPLIED;
use super::{Rule, Severity};
use crate::edid::Edid;
use crate::edid::field::{FieldRef, Value, locate};
use crate::edid::framing::BLOCK_BYTES;
use crate::syntax::Mistake;
use crate::text::printable;

/// One defect in one input.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Finding {
    /// The name of the [`Rule`].
    pub rule: &'static str,
    /// How much it matters.
    pub severity: Severity,
    /// What was found, what was expected, and what to do.
    pub message: String,
    /// The number of the block; 0 is the base block.
    pub block: Option<usize>,
    /// The byte, counted from the start of the EDID.
    pub offset: Option<usize>,
    /// The field, as in the description.
    pub path: Option<String>,
    /// The file of a board's setting that is at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The line in that file, or else in the input.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// How many bytes from `offset` on are at fault, for damage that knows no fields.
    #[serde(skip)]
    pub(crate) length_bytes: usize,
    /// How far a value is beyond its limit, in millionths of its unit, so that a baseline can tell
    /// a worse finding from a better one.
    #[serde(skip)]
    pub(crate) excess_millionths: Option<u64>,
}

impl Finding {
    /// A finding that is about no byte in particular.
    pub(crate) fn new(rule: &Rule, message: impl Into<String>) -> Self {
        Self {
            rule: rule.name,
            severity: rule.severity,
            message: message.into(),
            block: None,
            offset: None,
            path: None,
            file: None,
            line: None,
            length_bytes: 1,
            excess_millionths: None,
        }
    }

    /// What a reader saw and could not apply.
    pub(crate) fn not_applied(mistake: &Mistake) -> Self {
        let file = mistake.position.file.as_deref().map(String::from);
        Self { file, line: mistake.position.line, ..Self::new(NOT_APPLIED, &mistake.reason) }
    }

    pub(crate) fn at(self, offset: usize) -> Self {
        Self { offset: Some(offset), block: Some(offset / BLOCK_BYTES), ..self }
    }

    /// Whether it is an error.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// As `error[checksum-wrong]: block 0 has ...`, with any control code made visible.
impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]: {}", self.severity, self.rule, printable(&self.message))
    }
}

/// Whether `findings` hold no error. Warnings and notes fail only under a strict [`super::Policy`].
pub fn passes(findings: &[Finding]) -> bool {
    passes_gate(findings, false)
}

/// The same, and if `strict` no warning either.
pub(super) fn passes_gate(findings: &[Finding], strict: bool) -> bool {
    let failing = if strict { Severity::Warning } else { Severity::Error };
    findings.iter().all(|finding| finding.severity < failing)
}

/// Sorts by severity, and otherwise keeps the order.
pub(crate) fn gravest_first(findings: &mut [Finding]) {
    findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
}

/// Collects findings. Fields are located together at the end, in one pass over the model.
#[derive(Default)]
pub(crate) struct Findings {
    found: Vec<Finding>,
    /// The index of each finding that waits for a place, and its field.
    waiting: Vec<(usize, FieldRef)>,
}

impl Findings {
    /// Reports a defect of `field`, which must be the model's own and not a copy.
    pub fn report(&mut self, rule: &Rule, field: &impl Value, message: impl Into<String>) {
        self.report_ref(rule, Some(FieldRef::to(field)), message);
    }

    pub fn report_ref(&mut self, rule: &Rule, field: Option<FieldRef>, message: impl Into<String>) {
        if let Some(field) = field {
            self.waiting.push((self.found.len(), field));
        }
        self.push(Finding::new(rule, message));
    }

    /// Reports a value that is beyond its limit by `excess`.
    pub fn report_excess(
        &mut self,
        rule: &Rule,
        field: Option<FieldRef>,
        excess: f64,
        message: impl Into<String>,
    ) {
        self.report_ref(rule, field, message);
        if let Some(finding) = self.found.last_mut() {
            finding.excess_millionths = Some((excess * 1e6).round() as u64);
        }
    }

    pub fn push(&mut self, finding: Finding) {
        self.found.push(finding);
    }

    /// The findings with their places in `edid`, the gravest first.
    pub fn finish(mut self, edid: Option<&Edid>) -> Vec<Finding> {
        debug_assert!(edid.is_some() || self.waiting.is_empty(), "a field needs its EDID");
        if let Some(edid) = edid.filter(|_| !self.waiting.is_empty()) {
            let fields = self.waiting.iter().map(|(_, field)| field);
            let locations = locate(edid.model(), edid.bytes(), fields);
            for ((index, _), location) in self.waiting.into_iter().zip(locations) {
                let finding = &mut self.found[index];
                debug_assert!(location.is_some(), "{} points at a copy", finding.rule);
                finding.offset = location.as_ref().map(|location| location.offset);
                finding.block = finding.offset.map(|offset| offset / BLOCK_BYTES);
                finding.path = location.map(|location| location.path);
            }
        }
        gravest_first(&mut self.found);
        self.found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::damage::CHECKSUM_WRONG;

    fn offset_of(report: impl FnOnce(&Edid, &mut Findings)) -> Option<usize> {
        let (edid, mut findings) = (Edid::parse(&[0; BLOCK_BYTES]).unwrap(), Findings::default());
        report(&edid, &mut findings);
        findings.finish(Some(&edid))[0].offset
    }

    #[test]
    fn a_field_of_the_model_is_located() {
        assert_eq!(
            offset_of(|edid, all| all.report(CHECKSUM_WRONG, &edid.base().year, "")),
            Some(0x11)
        );
    }

    /// So any test in which such a rule fires fails.
    #[test]
    #[cfg(debug_assertions)]
    #[should_panic = "checksum-wrong points at a copy"]
    fn a_copy_of_a_field_is_caught() {
        offset_of(|edid, all| all.report(CHECKSUM_WRONG, &edid.base().clone().year, ""));
    }
}
