//! Which findings fail a unit: strictness, allowed and denied rules, and a baseline.

use serde::Serialize;

use super::finding::{gravest_first, passes_gate};
use super::{Baseline, Finding, Rule, Scope, Severity, TimingReport, inspect, panel};
use crate::document::{Document, InputError, InputProblem};
use crate::panel::Panel;

/// What a gate lets through. By default, everything but errors.
///
/// ```
/// use panelscope::check::Policy;
///
/// let unit = panelscope::document::single("panel:B140XW02-V4".as_ref())?;
/// let mut policy = Policy::default();
/// policy.strict = true;
/// assert!(!policy.judge(&unit, None)?.passed);
///
/// let (_, known) = policy.accept_all(&unit, None)?;
/// policy.baseline = Some(known);
/// assert!(policy.judge(&unit, None)?.passed);
/// # Ok::<(), panelscope::document::InputError>(())
/// ```
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Policy {
    /// Whether warnings fail too.
    pub strict: bool,
    /// The findings that are known, so that only new ones fail.
    pub baseline: Option<Baseline>,
    allowed: Vec<&'static Rule>,
    denied: Vec<&'static Rule>,
}

/// A rule that a [`Policy`] was to treat in two ways.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{rule} is both allowed and denied; choose one")]
#[non_exhaustive]
pub struct AllowedAndDenied {
    /// Its name.
    pub rule: &'static str,
}

/// What a [`Policy`] made of one unit.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Judgement {
    /// The name of the panel whose datasheet was applied.
    pub panel: Option<String>,
    /// Whether it gets through.
    pub passed: bool,
    /// How many findings the allowed rules and the baseline took out.
    pub accepted: usize,
    /// The others, the gravest first.
    pub findings: Vec<Finding>,
}

impl Policy {
    /// Leaves out the findings of the `allowed` rules, and makes those of the `denied` ones errors.
    pub fn new(
        allowed: &[&'static Rule],
        denied: &[&'static Rule],
    ) -> Result<Self, AllowedAndDenied> {
        match allowed.iter().find(|rule| denied.contains(rule)) {
            Some(rule) => Err(AllowedAndDenied { rule: rule.name }),
            None => Ok(Self { allowed: allowed.into(), denied: denied.into(), ..Self::default() }),
        }
    }

    /// Runs every rule on `unit`. Without a `named` panel, it is checked against its own.
    pub fn judge(&self, unit: &Document, named: Option<&Panel>) -> Result<Judgement, InputError> {
        self.judge_recording(unit, named, None)
    }

    /// Accepts every finding of `unit`, and gives the baseline that does so from now on.
    pub fn accept_all(
        &self,
        unit: &Document,
        named: Option<&Panel>,
    ) -> Result<(Judgement, Baseline), InputError> {
        let mut record = Baseline::default();
        Ok((self.judge_recording(unit, named, Some(&mut record))?, record))
    }

    /// Applies the policy to the `report` of a timing check, which was on `unit` or on no input.
    pub fn judge_timing(&self, unit: Option<&Document>, report: TimingReport) -> TimingReport {
        self.judge_timing_recording(unit, report, None)
    }

    /// As [`Self::accept_all`], for the `report` of a timing check.
    pub fn accept_all_timing(
        &self,
        unit: Option<&Document>,
        report: TimingReport,
    ) -> (TimingReport, Baseline) {
        let mut record = Baseline::default();
        (self.judge_timing_recording(unit, report, Some(&mut record)), record)
    }

    fn judge_timing_recording(
        &self,
        unit: Option<&Document>,
        mut report: TimingReport,
        record: Option<&mut Baseline>,
    ) -> TimingReport {
        let scope = Scope::Timing { unit, panel: report.panel.as_deref() };
        let Judgement { passed, accepted, findings, .. } =
            self.sift(scope, std::mem::take(&mut report.findings), record);
        TimingReport { passed, accepted, findings, ..report }
    }

    pub(crate) fn judge_recording(
        &self,
        unit: &Document,
        named: Option<&Panel>,
        record: Option<&mut Baseline>,
    ) -> Result<Judgement, InputError> {
        let panel = unit.panel_to_judge_by(named);
        let judgement = self.sift(Scope::Unit(unit), all_findings(unit, named, panel)?, record);
        Ok(Judgement { panel: panel.map(|panel| panel.name.clone()), ..judgement })
    }

    /// Whether `finding` alone would fail a unit.
    pub(crate) fn fails(&self, finding: &Finding) -> bool {
        !passes_gate(std::slice::from_ref(finding), self.strict)
    }

    /// The verdict on `findings`. With a `record`, they are all accepted into it.
    pub(crate) fn sift(
        &self,
        scope: Scope,
        mut findings: Vec<Finding>,
        record: Option<&mut Baseline>,
    ) -> Judgement {
        findings.extend(
            scope.unit().into_iter().flat_map(|it| &it.not_applied).map(Finding::not_applied),
        );
        let found = findings.len();
        let is_among =
            |rules: &[&Rule], finding: &Finding| rules.iter().any(|rule| rule.name == finding.rule);
        findings.retain(|finding| !is_among(&self.allowed, finding));
        if let Some(record) = record {
            record.accept(scope, &std::mem::take(&mut findings));
        }
        if let Some(known) = &self.baseline {
            known.keep_new(scope, &mut findings);
        }
        for denied in findings.iter_mut().filter(|finding| is_among(&self.denied, finding)) {
            denied.severity = Severity::Error;
        }
        gravest_first(&mut findings);
        scope.unit().inspect(|unit| unit.add_lines(&mut findings));
        let passed = passes_gate(&findings, self.strict);
        Judgement { panel: None, passed, accepted: found - findings.len(), findings }
    }
}

/// The findings about the EDID of `unit`, and about its tables if nobody has reviewed them or they
/// are all that it has.
fn all_findings(
    unit: &Document,
    named: Option<&Panel>,
    judged_by: Option<&Panel>,
) -> Result<Vec<Finding>, InputError> {
    if let Some(named) = named.filter(|named| !panel::can_judge_an_edid(named)) {
        return Err(unit.error(InputProblem::PanelWithoutLimits { name: named.name.clone() }));
    }
    let own = unit.panel().filter(|_| named.is_none());
    if unit.edid().is_none() && own.is_some_and(panel::is_import_without_timing) {
        return Err(unit.error(InputProblem::NothingToCheck));
    }
    let mut findings = match own.filter(|own| unit.edid().is_none() && panel::has_limits(own)) {
        Some(own) => panel::review(own).findings,
        None => {
            let (dump, edid) = unit.require_edid()?;
            let mut findings = inspect(dump, edid, judged_by);
            findings.extend(
                own.filter(|own| own.needs_review).into_iter().flat_map(panel::contradictions),
            );
            findings
        }
    };
    findings.extend(unit.doubts.iter().filter_map(panel::contradiction_in_import));
    Ok(findings)
}
