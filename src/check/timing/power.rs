//! A board's power sequence against the datasheet's.

use crate::check::{Finding, Findings, Measurement, Verdict, rules};
use crate::panel::{Limits, Panel, PowerSequence, PowerTime, SumRule};

rules! {
    /// A step of the power sequence is shorter or longer than the datasheet allows. The panel may
    /// flash, stay dark or fail to reset, often on some units only.
    POWER_OUTSIDE_LIMITS: Error = "power-outside-limits";
    /// A step of the power sequence is shorter than its own limit, which the datasheet allows
    /// because it and its neighbours add up to enough.
    POWER_SUM_RULE_USED: Note = "power-sum-rule-used";
}

const SUBJECT: &str = "Power sequence";
const PREFIX: &str = "power.";
/// The step of eDP in which the panel is the one to act, and a driver only waits.
const HPD_STEP: &str = "T3";

pub(super) fn check(
    given: &[PowerTime],
    panel: &Panel,
    findings: &mut Findings,
) -> Vec<Measurement> {
    let sequence = &panel.power_sequence;
    // The last word on a step holds, so that an argument can override a file.
    let is_last = |(index, time): &(usize, &PowerTime)| {
        !given[index + 1..].iter().any(|later| later.step.eq_ignore_ascii_case(&time.step))
    };
    let times: Vec<_> = given.iter().enumerate().filter(is_last).map(|(_, time)| time).collect();
    let mut checks: Vec<_> = times.iter().map(|time| measure(time, sequence)).collect();
    let sum =
        sequence.sum_rule.as_ref().and_then(|rule| Some((rule, sum_if_needed(rule, &checks)?)));

    for (check, time) in checks.iter_mut().zip(times) {
        let Some(breach) = check.breach() else { continue };
        let miss = format!("{} {breach} for {}", title(time, sequence), panel.name);
        findings.push(match sum.as_ref().filter(|(rule, _)| is_short_member(rule, check)) {
            Some((_, sum)) if sum.verdict == Verdict::Pass => {
                (check.verdict, check.margin, check.severity) = (Verdict::Pass, None, None);
                let message = format!("{miss}, which is allowed because {} is {} ms", step_of(sum), sum.value);
                Finding::new(POWER_SUM_RULE_USED, message)
            }
            Some((rule, sum)) => {
                let message = format!(
                    "{miss}; it would also pass with {} above {} ms, and those given add up to {} ms",
                    step_of(sum), rule.above_ms, sum.value
                );
                Finding::new(POWER_OUTSIDE_LIMITS, message)
            }
            None => Finding::new(POWER_OUTSIDE_LIMITS, miss),
        });
    }
    checks.extend(sum.map(|(_, sum)| sum));
    checks
}

/// How long an eDP driver waits for HPD.
pub(super) fn check_hpd_wait(
    time_ms: f64,
    panel: &Panel,
    findings: &mut Findings,
) -> Vec<Measurement> {
    check(&[PowerTime { step: HPD_STEP.into(), time_ms, is_edp_delay: true }], panel, findings)
}

/// The steps that have limits and were not given.
pub(super) fn left_out(given: &[PowerTime], panel: &Panel) -> Vec<String> {
    let steps = panel.power_sequence.steps.iter().filter(|step| {
        step.time_ms.min.or(step.time_ms.max).is_some()
            && !given.iter().any(|time| time.step.eq_ignore_ascii_case(&step.name))
    });
    steps.map(|step| step.name.clone()).collect()
}

fn is_wait_for_hpd(time: &PowerTime) -> bool {
    time.is_edp_delay && time.step == HPD_STEP
}

fn measure(time: &PowerTime, sequence: &PowerSequence) -> Measurement {
    let (name, limits) = sequence
        .step(&time.step)
        .map_or((&time.step, Limits::NONE), |step| (&step.name, step.time_ms));
    // A driver must wait as long as the slowest panel may take.
    let limits = if is_wait_for_hpd(time) { Limits::between(limits.max, None) } else { limits };
    Measurement::new(SUBJECT, format!("{PREFIX}{name}"), time.time_ms, limits, "ms")
}

fn title(time: &PowerTime, sequence: &PowerSequence) -> String {
    let Some(step) = sequence.step(&time.step) else { return time.step.clone() };
    let wait = if is_wait_for_hpd(time) { "the wait for " } else { "" };
    let meaning = step.meaning.as_ref().map(|meaning| format!(" ({meaning})")).unwrap_or_default();
    format!("{wait}{}{meaning}", step.name)
}

fn step_of(check: &Measurement) -> &str {
    check.parameter.trim_start_matches(PREFIX)
}

fn is_member(rule: &SumRule, check: &Measurement) -> bool {
    rule.steps.iter().any(|step| step.eq_ignore_ascii_case(step_of(check)))
}

fn is_short_member(rule: &SumRule, check: &Measurement) -> bool {
    is_member(rule, check) && check.limits.min.is_some_and(|min| check.value < min)
}

/// The sum matters only once a member is too short. One that was not given counts as nothing.
fn sum_if_needed(rule: &SumRule, checks: &[Measurement]) -> Option<Measurement> {
    checks.iter().any(|check| is_short_member(rule, check)).then(|| {
        let sum_ms =
            checks.iter().filter(|check| is_member(rule, check)).map(|check| check.value).sum();
        let limits = Limits::between(Some(rule.above_ms.into()), None);
        Measurement::new(SUBJECT, format!("{PREFIX}{}", rule.steps.join("+")), sum_ms, limits, "ms")
            .failing_at(rule.above_ms.into())
    })
}
