//! A timing against the limits of what is to send it.

use super::Subject;
use crate::board::{Chain, Source, SourceRow};
use crate::check::{Findings, Measurement, rules};
use crate::panel::Limits;

rules! {
    /// The display controller or bridge cannot send the timing. Its driver drops the mode, or cuts
    /// a value short without a word. `fit` looks for a timing that suits both it and the panel.
    SOURCE_OUTSIDE_LIMITS: Error = "source-outside-limits";
    /// The timing is beyond a limit of the source that depends on its version or its set-up, or
    /// that its driver does not enforce. `source show` says which.
    SOURCE_DOUBTFUL: Warning = "source-doubtful";
}

pub(super) fn check(subject: Subject, chain: &Chain, findings: &mut Findings) -> Vec<Measurement> {
    let mut checks = Vec::new();
    let mut judge = |source: &Source, parameter: &str, value, limits, unit| {
        let prefix = if chain.sources.len() == 1 { "source" } else { &source.name };
        let check = Measurement::new(subject, format!("{prefix}.{parameter}"), value, limits, unit);
        let miss = check.breach().map(|breach| (breach, check.excess()));
        checks.push(check);
        miss
    };
    let mut report = |rule, parameter, excess, message| {
        subject.report(findings, rule, parameter, excess, format!("{subject}: {message}"));
    };
    for row @ SourceRow { source, owner, parameter, value, unit, bounds } in
        chain.source_rows(subject.mode()).into_iter().filter(|row| subject.knows(row.unit))
    {
        let doubtful =
            bounds.warn_above.filter(|above| value > *above && row.limits().admits(value));
        let limits = Limits::between(bounds.min, doubtful.or(bounds.max).or(bounds.warn_above));
        if (limits != Limits::NONE || bounds.multiple_of.is_none())
            && let Some((breach, excess)) = judge(source, parameter, value, limits, unit)
        {
            let name = &source.name;
            let margin = source.lane_margin_percent.filter(|_| parameter == "lane_rate");
            let margin = margin.map(|percent| format!("; {name} adds {percent}% to the need"));
            let (rule, remark) = match doubtful {
                Some(_) => (SOURCE_DOUBTFUL, "; it may work, see `panelscope source show`".into()),
                None => (SOURCE_OUTSIDE_LIMITS, margin.unwrap_or_default()),
            };
            let owner = if doubtful.is_some() { name } else { owner };
            report(
                rule,
                parameter,
                Some(excess),
                format!("{parameter} {breach} for {owner}{remark}"),
            );
        }
        if let Some(factor) = bounds.multiple_of {
            let (rest, none) =
                (value.rem_euclid(factor.get().into()), Limits::between(None, Some(0.0)));
            if judge(source, &format!("{parameter}%{factor}"), rest, none, unit).is_some() {
                let message = format!(
                    "{parameter} is {value} {unit}, and {} takes only multiples of {factor}",
                    source.name
                );
                report(SOURCE_OUTSIDE_LIMITS, parameter, None, message);
            }
        }
    }
    for source in chain.sources.iter().filter(|source| source.interlace == Some(false)) {
        let interlaced = u8::from(subject.mode().interlaced).into();
        if judge(source, "interlaced", interlaced, Limits::between(None, Some(0.0)), "").is_some() {
            report(
                SOURCE_OUTSIDE_LIMITS,
                "interlaced",
                None,
                format!("{} cannot send an interlaced mode", source.name),
            );
        }
    }
    checks
}
