//! Whether a question can be answered at all. What is checked against nothing must not pass.

use std::collections::HashSet;

use super::{KnownEdid, TimingCheck, TimingReport, board, power, signal, unread};
use crate::check::{Finding, Verdict, passes, rules};
use crate::panel::{InterfaceKind, Panel, PowerTime};
use crate::text::listed;

rules! {
    /// What was asked cannot be judged, as there is no timing or no limit to check it against. The
    /// command exits with status 2 instead; only the library reports this as a finding.
    NOT_JUDGEABLE: Error = "not-judgeable";
}

/// Why a [`TimingCheck`] has no verdict.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum Unjudgeable {
    #[error("there is nothing to judge; give an EDID, a mode, power times or a PWM")]
    NothingGiven,
    #[error("the EDID has no detailed timing to check; give a mode to check")]
    NoTiming,
    #[error(
        "a size and a rate name one of a display's modes; give its EDID, or a whole timing such as cvt-rb:1920x1080@60"
    )]
    NoEdidToChooseFrom,
    #[error("judging power, PWM and a board takes a datasheet; name the panel")]
    NoPanel,
    #[error("the panel file of {panel} has no power sequence")]
    #[non_exhaustive]
    NoPowerSequence { panel: String },
    #[error(
        "i915_panel_timings holds eDP steps, and {panel} is no eDP panel; give its own as STEP=TIME"
    )]
    #[non_exhaustive]
    NotEdp { panel: String },
    #[error("{panel}: {reason}")]
    #[non_exhaustive]
    UnknownNumbering { panel: String, reason: String },
    #[error("{panel} has no step {step}; it has {}", listed(known))]
    #[non_exhaustive]
    UnknownStep { panel: String, step: String, known: Vec<String> },
    #[error("{panel} has no limit for anything that was given; see `panelscope panel show`")]
    #[non_exhaustive]
    NoLimit { panel: String },
    #[error(
        "{name} has no limit for this timing; a rate takes a pixel clock, and for DSI the lanes and rate of the link"
    )]
    #[non_exhaustive]
    NoSourceLimit { name: String },
    #[error("a source is judged on a timing; give an EDID or a mode")]
    NoTimingForSource,
    #[error("it states no timing, and no other setting that {panel} has a limit for")]
    #[non_exhaustive]
    NothingStated { panel: String },
    #[error("its timing was not applied, and nothing else can be judged: {reason}")]
    #[non_exhaustive]
    NotApplied { reason: String },
}

impl Unjudgeable {
    pub(super) fn finding(&self) -> Finding {
        Finding::new(NOT_JUDGEABLE, self.to_string())
    }
}

/// What keeps `report` from being the answer to `check`. Damage is an answer in itself.
pub(super) fn obstacle(
    check: &TimingCheck,
    report: &TimingReport,
    is_damaged: bool,
) -> Option<Unjudgeable> {
    let has_power_or_pwm = !check.power.is_empty() || check.pwm.is_some();
    if has_power_or_pwm {
        let Some(panel) = check.panel else { return Some(Unjudgeable::NoPanel) };
        if let Some(obstacle) = check.power.iter().find_map(|time| power_obstacle(time, panel)) {
            return Some(obstacle);
        }
    }
    let has_settings = has_power_or_pwm || check.board.is_some();
    match check.edid {
        _ if is_damaged => None,
        None if !check.choices.is_empty() => Some(Unjudgeable::NoEdidToChooseFrom),
        Some(_) if report.subjects.is_empty() && check.choices.is_empty() => {
            Some(Unjudgeable::NoTiming)
        }
        None if report.subjects.is_empty() && !has_settings => Some(Unjudgeable::NothingGiven),
        None if report.subjects.is_empty() && check.panel.is_none() => Some(Unjudgeable::NoPanel),
        _ => idle_part(check, report).filter(|_| passes(&report.findings)),
    }
}

/// The panel or a source, if it gave no limit at all.
fn idle_part(check: &TimingCheck, report: &TimingReport) -> Option<Unjudgeable> {
    if let Some(panel) = check.panel.filter(|panel| !gave_limit(panel, check, report)) {
        let panel = panel.name.clone();
        return Some(match check.board.filter(|_| report.subjects.is_empty()) {
            Some(board) => match board.not_applied.last() {
                Some(mistake) => Unjudgeable::NotApplied { reason: mistake.to_string() },
                None => Unjudgeable::NothingStated { panel },
            },
            None => Unjudgeable::NoLimit { panel },
        });
    }
    let idle = match report.subjects.first() {
        Some((_, mode)) => check.chain().idle_source(mode)?,
        None => return check.sources.first().map(|_| Unjudgeable::NoTimingForSource),
    };
    Some(Unjudgeable::NoSourceLimit { name: idle.name.clone() })
}

/// A timing's checks do not tell, since they hold the limits of the EDID and the sources too.
fn gave_limit(panel: &Panel, check: &TimingCheck, report: &TimingReport) -> bool {
    let mut rows = report.subjects.iter().flat_map(|(_, mode)| {
        panel.timing.rows(mode).filter(|row| row.parameter.is_stated_by(mode))
    });
    let is_timing = |subject: &str| report.subjects.iter().any(|(name, _)| name == subject);
    let mut settings = report.checks.iter().filter(|it| !is_timing(&it.subject));
    rows.any(|row| row.limits.min.or(row.limits.max).is_some())
        || check.board.is_some_and(|it| board::judges_mapping(it, panel))
        || (check.chain().has_panel_rate() && !report.links.is_empty())
        || settings.any(|it| it.verdict != Verdict::Unspecified)
}

/// What `report` leaves open, each as a phrase.
pub(super) fn gaps(check: &TimingCheck, known: &KnownEdid, report: &TimingReport) -> Vec<String> {
    let mut open: Vec<_> = report
        .checks
        .iter()
        .filter(|it| it.verdict == Verdict::Unspecified)
        .map(|it| &it.parameter)
        .collect();
    let mut seen = HashSet::new();
    open.retain(|parameter| seen.insert(*parameter));
    let roleless = check
        .board
        .zip(check.panel)
        .and_then(|(board, panel)| power::roleless(board, panel, &mut open));
    let (unread, open): (Vec<_>, Vec<_>) = open
        .into_iter()
        .partition(|name| check.panel.is_some_and(|it| unread::is_in_doubt(it, name)));
    let steps = &report.power_steps_not_given;
    let timing = match (check.edid.is_some(), report.subjects.is_empty()) {
        (true, false) => None,
        (true, true) if !check.choices.is_empty() => None,
        (true, true) if known.is_partial => Some("the timing, as none was read"),
        (true, true) => Some("the timing, as the dump has none"),
        (false, true) => Some("the timing, as no EDID or mode was given"),
        // Whoever states a timing in a board's file has no EDID in mind.
        (false, false) if check.board.is_some() => None,
        (false, false) => Some("an EDID's range limits, as no EDID was given"),
    };
    let gaps = [
        (!unread.is_empty()).then(|| format!("{}, as no limit was read", listed(unread))),
        check.panel.is_none().then(|| "a datasheet's limits, as no datasheet was given".into()),
        (check.panel.is_some() && !open.is_empty())
            .then(|| format!("{}, as no limit is stated", listed(open))),
        roleless,
        timing.map(String::from),
        known.gap(check),
        check.assumed_link().filter(|_| !known.is_partial).map(|link| {
            format!(
                "the source's link, as none was given; the display's fastest, {link}, is assumed"
            )
        }),
        (report.subjects.iter().any(|(_, mode)| mode.pixel_clock_khz == 0))
            .then(|| "the rates and the link, as no pixel clock is stated".into()),
        (!steps.is_empty()).then(|| format!("the steps not given: {}", listed(steps))),
        (check.board.is_some_and(|board| board.dsi.is_some()) && check.chain().asked.is_none())
            .then(|| "the DSI link, as its bridge is not among the sources".into()),
    ];
    let of_signals = check.panel.filter(|_| !report.subjects.is_empty());
    let of_board = check
        .board
        .map(|it| board::gaps(it, check.panel, check.link.is_some(), check.pwm.is_some()));
    gaps.into_iter()
        .flatten()
        .chain(of_board.into_iter().flatten())
        .chain(of_signals.into_iter().flat_map(|panel| signal::gaps(check.board, panel)))
        .chain(known.chain(check).gaps())
        .collect()
}

fn power_obstacle(time: &PowerTime, panel: &Panel) -> Option<Unjudgeable> {
    let Panel { name, interface, power_sequence: sequence, .. } = panel;
    let numbering = panel.unknown_numbering();
    let panel = name.clone();
    if sequence.steps.is_empty() {
        Some(Unjudgeable::NoPowerSequence { panel })
    } else if time.is_edp_delay && interface.kind != Some(InterfaceKind::Edp) {
        Some(Unjudgeable::NotEdp { panel })
    } else if time.is_edp_delay {
        numbering.map(|reason| Unjudgeable::UnknownNumbering { panel, reason })
    } else {
        sequence.step(&time.step).is_none().then(|| Unjudgeable::UnknownStep {
            panel,
            step: time.step.clone(),
            known: sequence.steps.iter().map(|step| step.name.clone()).collect(),
        })
    }
}
