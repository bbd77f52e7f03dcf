//! A board's power sequence against the datasheet's.

use crate::board::Board;
use crate::check::{Finding, Findings, Measurement, Verdict, rules};
use crate::panel::{Limits, Panel, PowerStep, PowerTime, StepRole, SumRule};
use crate::text::{counted, listed};

rules! {
    /// A step of the power sequence is shorter or longer than the datasheet allows. The panel may
    /// flash, stay dark or fail to reset, often on some units only.
    POWER_OUTSIDE_LIMITS: Error = "power-outside-limits";
    /// A step of the power sequence is shorter than its own limit, which the datasheet allows
    /// because it and its neighbours add up to enough.
    POWER_SUM_RULE_USED: Note = "power-sum-rule-used";
    /// A driver's delay was judged by the step that has VESA's number for it. Some makers number
    /// the steps otherwise; check the datasheet's diagram, and give the step its role.
    POWER_NUMBERS_ASSUMED: Note = "power-numbers-assumed";
}

const SUBJECT: &str = "Power sequence";
const PREFIX: &str = "power.";

/// A time, with the step that it is judged by.
struct Time<'a> {
    name: String,
    step: Option<&'a PowerStep>,
    /// `None` for a time that was given by the datasheet's own name for the step.
    role: Option<StepRole>,
    ms: f64,
}

impl<'a> Time<'a> {
    fn of_role(role: StepRole, ms: f64, panel: &'a Panel) -> Self {
        let step = panel.step_as(role);
        let name = step.map_or_else(|| role.to_string().replace(' ', "_"), |it| it.name.clone());
        Self { name, step, role: Some(role), ms }
    }

    fn of(time: &PowerTime, panel: &'a Panel) -> Self {
        if let Some(role) = StepRole::of_vesa_number(&time.step).filter(|_| time.is_edp_delay) {
            return Self::of_role(role, time.time_ms, panel);
        }
        let step = panel.power_sequence.step(&time.step);
        let name = step.map_or(&time.step, |step| &step.name).clone();
        Self { name, step, role: None, ms: time.time_ms }
    }

    /// Whether the panel is the one to act, and a driver only waits.
    fn is_wait(&self) -> bool {
        matches!(self.role, Some(StepRole::Hpd | StepRole::Picture))
    }

    fn measure(&self) -> Measurement {
        let limits = self.step.map_or(Limits::NONE, |step| step.time_ms);
        // A driver must wait as long as the slowest panel may take.
        let limits = if self.is_wait() { Limits::between(limits.max, None) } else { limits };
        Measurement::new(SUBJECT, format!("{PREFIX}{}", self.name), self.ms, limits, "ms")
    }

    fn title(&self) -> String {
        let wait = if self.is_wait() { "the wait for " } else { "" };
        let meaning = self.step.and_then(|it| it.meaning.clone().or(Some(it.role?.to_string())));
        format!("{wait}{}{}", self.name, meaning.map(|it| format!(" ({it})")).unwrap_or_default())
    }
}

pub(super) fn check(
    given: &[PowerTime],
    panel: &Panel,
    findings: &mut Findings,
) -> Vec<Measurement> {
    let mut times = Vec::<Time>::new();
    for time in given.iter().map(|time| Time::of(time, panel)) {
        // The last word on a step holds, so that an argument can override a file.
        times.retain(|earlier| earlier.name != time.name);
        times.push(time);
    }
    judge(&times, panel, findings)
}

/// One delay of a driver.
pub(super) fn check_delay(
    role: StepRole,
    ms: f64,
    panel: &Panel,
    findings: &mut Findings,
) -> Vec<Measurement> {
    judge(&[Time::of_role(role, ms, panel)], panel, findings)
}

fn judge(times: &[Time], panel: &Panel, findings: &mut Findings) -> Vec<Measurement> {
    let sequence = &panel.power_sequence;
    if let Some(assumption) = panel.assumed_roles(times.iter().filter_map(|time| time.role)) {
        findings.push(Finding::new(POWER_NUMBERS_ASSUMED, assumption));
    }
    let mut checks: Vec<_> = times.iter().map(Time::measure).collect();
    let sum =
        sequence.sum_rule.as_ref().and_then(|rule| Some((rule, sum_if_needed(rule, &checks)?)));

    for (check, time) in checks.iter_mut().zip(times) {
        let Some(breach) = check.breach() else { continue };
        let miss = format!("{} {breach} for {}", time.title(), panel.name);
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

/// The steps that have limits and were not given.
pub(super) fn left_out(given: &[PowerTime], panel: &Panel) -> Vec<String> {
    let steps = panel.power_sequence.steps.iter().filter(|step| {
        step.time_ms.min.or(step.time_ms.max).is_some()
            && !given.iter().any(|time| Time::of(time, panel).name == step.name)
    });
    steps.map(|step| step.name.clone()).collect()
}

/// Says which of the board's delays have no step, if steps with limits lack a role and so may be
/// theirs. Takes those out of `open`, the parameters that have no limit.
pub(super) fn roleless(board: &Board, panel: &Panel, open: &mut Vec<&String>) -> Option<String> {
    let steps = panel.power_sequence.steps.iter();
    let count =
        steps.filter(|it| it.role.is_none() && it.time_ms.min.or(it.time_ms.max).is_some()).count();
    // The wait for the picture is judged by the backlight's step too.
    let roles = board.driven.delays.iter().map(|it| it.role).filter(|it| *it != StepRole::Picture);
    let times = roles.map(|role| Time::of_role(role, 0.0, panel)).filter(|it| it.step.is_none());
    let names = Vec::from_iter(times.map(|time| time.measure().parameter));
    (count > 0 && !names.is_empty()).then(|| {
        open.retain(|name| !names.contains(name));
        let steps = counted(count, "step");
        format!("{}, as the panel file gives no role to {steps} with limits", listed(&names))
    })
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
