//! A timing against the limits of what is to send it.

use super::Subject;
use crate::board::{Chain, Source, SourceRow};
use crate::check::{Findings, Measurement, Rule, rules};
use crate::panel::Limits;
use crate::timing::Parameter;

rules! {
    /// The display controller or bridge cannot send the timing. Its driver drops the mode, or cuts
    /// a value short without a word. `fit` looks for a timing that suits both it and the panel.
    SOURCE_OUTSIDE_LIMITS: Error = "source-outside-limits";
    /// The timing is beyond a limit of the source that depends on its version or its set-up, or
    /// that its driver does not enforce. `source show` says which.
    SOURCE_DOUBTFUL: Warning = "source-doubtful";
}

/// For a remainder, and for a flag that must not be set.
const ONLY_ZERO: Limits = Limits::between(None, Some(0.0));

pub(super) fn check(subject: Subject, chain: &Chain, findings: &mut Findings) -> Vec<Measurement> {
    let mut judge = Judge { subject, has_one_source: chain.sources.len() == 1, findings };
    let mut checks = Vec::new();
    for row in chain.source_rows(subject.mode()) {
        if subject.knows(row.parameter) {
            checks.extend(judge.range(row));
            checks.extend(judge.multiple(row));
        }
    }
    let progressive = chain.sources.iter().filter(|source| source.interlace == Some(false));
    checks.extend(progressive.map(|source| judge.interlace(source)));
    checks
}

struct Judge<'a> {
    subject: Subject<'a>,
    has_one_source: bool,
    findings: &'a mut Findings,
}

impl Judge<'_> {
    /// `None` for a row that only asks for a multiple.
    fn range(&mut self, row: SourceRow) -> Option<Measurement> {
        let SourceRow { source, owner, parameter, value, bounds } = row;
        let doubtful =
            bounds.warn_above.filter(|above| value > *above && bounds.limits().admits(value));
        let limits = Limits::between(bounds.min, doubtful.or(bounds.max).or(bounds.warn_above));
        if limits == Limits::NONE && bounds.multiple_of.is_some() {
            return None;
        }
        let (name, unit) = (parameter.name(), parameter.unit());
        let check = self.measure(source, name, value, limits, unit);
        let check = if doubtful.is_some() { check.judged_by(SOURCE_DOUBTFUL) } else { check };
        if let Some(breach) = check.breach() {
            let sender = &source.name;
            let (rule, limiter) = match (doubtful, row.margin_percent()) {
                (Some(_), _) => (
                    SOURCE_DOUBTFUL,
                    format!("{sender}; it may work, see `panelscope source show`"),
                ),
                (None, Some(percent)) => (
                    SOURCE_OUTSIDE_LIMITS,
                    format!("{owner}; {sender} adds {percent}% to the need"),
                ),
                (None, None) => (SOURCE_OUTSIDE_LIMITS, owner.into()),
            };
            self.report(
                rule,
                parameter,
                Some(check.excess()),
                format!("{name} {breach} for {limiter}"),
            );
        }
        Some(check)
    }

    fn multiple(&mut self, row: SourceRow) -> Option<Measurement> {
        let SourceRow { source, parameter, value, bounds, .. } = row;
        let (name, unit, factor) = (parameter.name(), parameter.unit(), bounds.multiple_of?);
        let rest = value.rem_euclid(factor.get().into());
        if rest > 0.0 {
            let message = format!(
                "{name} is {value} {unit}, and {} takes only multiples of {factor}",
                source.name
            );
            self.report(SOURCE_OUTSIDE_LIMITS, parameter, None, message);
        }
        Some(self.measure(source, &format!("{name}%{factor}"), rest, ONLY_ZERO, unit))
    }

    fn interlace(&mut self, source: &Source) -> Measurement {
        let is_interlaced = self.subject.mode().interlaced;
        if is_interlaced {
            let message = format!("{} cannot send an interlaced mode", source.name);
            self.report(SOURCE_OUTSIDE_LIMITS, Parameter::Refresh, None, message);
        }
        self.measure(source, "interlaced", u8::from(is_interlaced).into(), ONLY_ZERO, "")
    }

    fn measure(
        &self,
        source: &Source,
        name: &str,
        value: f64,
        limits: Limits,
        unit: &'static str,
    ) -> Measurement {
        let prefix = if self.has_one_source { "source" } else { &source.name };
        Measurement::new(self.subject, format!("{prefix}.{name}"), value, limits, unit)
    }

    fn report(&mut self, rule: &Rule, parameter: Parameter, excess: Option<f64>, message: String) {
        let subject = self.subject;
        subject.report(self.findings, rule, parameter, excess, format!("{subject}: {message}"));
    }
}
