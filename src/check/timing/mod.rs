//! Whether a timing can drive a panel.

mod answer;
mod board;
mod carried;
pub(super) mod datasheet;
mod driver;
mod formats;
pub(super) mod geometry;
pub(super) mod identity;
mod judgeable;
mod known_edid;
mod link;
mod power;
mod pwm;
pub(super) mod range;
mod remedy;
mod scope;
mod signal;
mod source;
mod subject;
mod unread;

use std::borrow::Cow;

use serde::Serialize;

pub use carried::{Carried, Depths};
pub use judgeable::Unjudgeable;
use known_edid::KnownEdid;
pub use link::LinkBudget;
use subject::Subject;

use super::finding::passes_gate;
use super::{Finding, Findings, Measurement, verify};
use crate::board::{Board, Negotiation, Source};
use crate::document::{Document, NotApplied};
use crate::dump::Dump;
use crate::edid::{ColorFormat, Edid, ListedMode, ModeChoice, Offers};
use crate::panel::{Panel, PowerTime, Pwm};
use crate::timing::Mode;
use crate::timing::link::Link;

pub(crate) static RULE_SETS: super::RuleSets = &[
    geometry::RULES,
    range::RULES,
    datasheet::RULES,
    link::RULES,
    formats::RULES,
    source::RULES,
    board::RULES,
    driver::RULES,
    signal::RULES,
    power::RULES,
    pwm::RULES,
    judgeable::RULES,
];

/// The timing rules that `check` runs on an EDID's own detailed timings.
pub(super) fn check(modes: &[ListedMode], panel: Option<&Panel>, findings: &mut Findings) {
    datasheet::check_review(panel, findings);
    unread::report(panel, unread::checked_keys(!modes.is_empty()), findings);
    for subject in modes.iter().filter(|listed| listed.is_detailed()).map(Subject::Listed) {
        geometry::check(subject, findings);
        if let Some(panel) = panel {
            datasheet::check(subject, panel, findings);
        }
    }
}

/// What to judge, and what to check it against.
///
/// ```
/// use panelscope::check::{self, TimingCheck};
/// use panelscope::panel::{Panel, PowerTime, Pwm};
///
/// let (modes, power) = (["vic:4".parse()?], [PowerTime::new("T12", 500.0)?]);
/// let mut question = TimingCheck::default();
/// question.modes = &modes;
/// question.power = &power;
/// question.pwm = Some(Pwm::new(1000.0, Some(5.0))?);
/// assert!(question.try_run().is_err(), "power and PWM take a panel");
///
/// question.panel = Some(Panel::named("B116XTN02.3-3A")?);
/// assert!(!check::passes(&question.try_run()?.findings), "it is no 720p panel");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct TimingCheck<'a> {
    /// Gives the range limits, and the timings to judge when `modes` is empty.
    pub edid: Option<&'a Edid>,
    /// What `edid` was parsed from, which knows of bytes that could not be read.
    pub dump: Option<&'a Dump>,
    /// Gives the datasheet's limits.
    pub panel: Option<&'a Panel>,
    /// Timings to judge instead of the EDID's.
    pub modes: &'a [Mode],
    /// What their files hold and could not be followed. See [`StatedModes`](crate::document::StatedModes).
    pub not_applied: &'a [NotApplied],
    /// Modes of the EDID to judge instead, wherever it lists them.
    pub choices: &'a [ModeChoice],
    /// The link that is to carry them.
    pub link: Option<Link>,
    /// The depth on that link, if not the deepest that fits.
    pub bits_per_color: Option<u8>,
    /// The pixel format on that link, if not the best that fits.
    pub pixel_format: Option<ColorFormat>,
    /// Whether the video is compressed on that link.
    pub dsc: bool,
    /// The board's power sequence. Judging it takes a panel.
    pub power: &'a [PowerTime],
    /// The board's backlight PWM. Judging it takes a panel.
    pub pwm: Option<Pwm>,
    /// The display controller that is to send the timings, and any bridge.
    pub sources: &'a [Source],
    /// A board's file. Its timing, DSI link and PWM are judged unless others are given here.
    pub board: Option<&'a Board>,
    /// Whether warnings fail too.
    pub strict: bool,
}

/// The outcome of a [`TimingCheck`].
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct TimingReport {
    /// Whether there is no error, and for a strict check no warning.
    pub passed: bool,
    /// The name of the panel whose limits were applied.
    pub panel: Option<String>,
    /// For each mode that was asked of a display, whether it works and why, as one sentence.
    pub answers: Vec<String>,
    /// Every value that was looked at.
    pub checks: Vec<Measurement>,
    /// What each timing asks of the link, if its kind is known.
    pub links: Vec<LinkBudget>,
    /// If a link was named, how it carries each mode of the EDID.
    pub carried: Vec<Carried>,
    /// If any power time was given, the steps with limits that were not.
    pub power_steps_not_given: Vec<String>,
    /// All that was left open, each as a phrase.
    pub not_judged: Vec<String>,
    /// How many findings a [`super::Policy`] took out.
    pub accepted: usize,
    /// What is wrong.
    pub findings: Vec<Finding>,
    /// Each timing that was judged, under the name that `checks` gives it.
    #[serde(skip)]
    pub(crate) subjects: Vec<(String, Mode)>,
}

impl Panel {
    /// Judges one mode by this panel's limits. [`TimingCheck`] asks wider questions.
    pub fn check_mode(&self, mode: Mode) -> Result<TimingReport, Unjudgeable> {
        TimingCheck { panel: Some(self), modes: &[mode], ..TimingCheck::default() }.try_run()
    }
}

impl<'a> TimingCheck<'a> {
    /// A check of the timings of `unit`. Without a `named` panel, it is checked against its own.
    pub fn of(unit: &'a Document, named: Option<&'a Panel>) -> Self {
        let panel = unit.panel_to_judge_by(named);
        Self { edid: unit.edid(), dump: unit.dump(), panel, ..Self::default() }
    }

    /// Judges the soundness of the EDID; each timing by its own geometry, the EDID's range limits,
    /// the datasheet and the link; then the power sequence and the backlight.
    pub fn try_run(&self) -> Result<TimingReport, Unjudgeable> {
        let (report, obstacle) = self.judge();
        obstacle.map_or(Ok(report), Err)
    }

    /// As [`Self::try_run`], but what cannot be judged is an error among the findings.
    pub fn run(&self) -> TimingReport {
        let (mut report, obstacle) = self.judge();
        report.findings.splice(..0, obstacle.as_ref().map(Unjudgeable::finding));
        report.passed &= obstacle.is_none();
        report
    }

    fn judge(&self) -> (TimingReport, Option<Unjudgeable>) {
        let display = || self.edid.cloned().or_else(|| self.panel?.whole_edid());
        if let Some(board) = self.board.and_then(|board| board.with_display(display)) {
            return TimingCheck { board: Some(&board), ..self.clone() }.judge();
        }
        // Timings from a damaged dump can meet every limit and still be wrong.
        let damage = self.damage();
        let known = KnownEdid::of(self, &damage);
        let mut report = self.measure_in(&known);
        let obstacle = judgeable::obstacle(self, &report, !damage.is_empty());
        report.passed &= damage.is_empty();
        if !damage.is_empty() && self.wants_answers() {
            report.answers = vec![known.no_answer(&damage)];
        }
        report.findings.splice(..0, damage);
        let unapplied = self.dump.into_iter().flat_map(|dump| dump.later_writes.mistakes());
        report.findings.extend(unapplied.map(Finding::not_applied));
        (report, obstacle)
    }

    fn damage(&self) -> Vec<Finding> {
        self.edid.map_or(Vec::new(), |edid| {
            let bare = || Cow::Owned(Dump::exact(edid.bytes().into(), "binary"));
            verify(&self.dump.map_or_else(bare, Cow::Borrowed), edid).into_errors()
        })
    }

    /// Every value against its limits, whatever the state of the dump.
    pub(crate) fn measure(&self) -> TimingReport {
        self.measure_in(&KnownEdid::of(self, &self.damage()))
    }

    fn measure_in(&self, known: &KnownEdid<'a>) -> TimingReport {
        let (listed, chain) = (known.modes(), known.chain(self));
        let offers = chain.edid.map(|edid| Offers::of(edid, &listed));
        let negotiation = Negotiation { chain, offers: offers.as_ref() };
        let on_offer = ModeChoice::with_other_clocks(self.choices, &listed);
        let subjects = self.subjects(&on_offer, &negotiation);

        let (mut checks, mut links, mut findings) = (Vec::new(), Vec::new(), Findings::default());
        datasheet::check_review(self.panel, &mut findings);
        let pwm = self.pwm.or_else(|| Some(self.board?.pwm.as_ref()?.0));
        let judged = unread::judged_keys(!subjects.is_empty(), self.power, pwm);
        unread::report(self.panel, judged, &mut findings);
        known.check_identity(self.panel, &mut findings);
        let choices = if known.is_partial { &[] } else { self.choices };
        let mut answers = formats::check_listed(choices, &on_offer, &mut findings);
        let fastest = subjects.iter().map(Subject::mode).max_by_key(|mode| mode.pixel_clock_khz);
        let check_wiring = |findings: &mut Findings| link::check_wiring(&chain, fastest, findings);
        match self.board.filter(|_| self.link.is_none()).and_then(|it| Some((it, it.dsi.as_ref()?)))
        {
            Some((board, (_, position))) => board::at(board, position, &mut findings, check_wiring),
            None => check_wiring(&mut findings),
        }
        for subject in subjects.iter().copied() {
            let first_check = checks.len();
            geometry::check(subject, &mut findings);
            self.panel.inspect(|panel| datasheet::check(subject, panel, &mut findings));
            checks.extend(datasheet::measure(subject, self.panel));
            if let Some(limits) = known.range_limits(subject).filter(|_| subject.has_clock()) {
                checks.extend(range::check(subject, limits, &listed, &mut findings));
            }
            if !known.judges_link(self) {
                checks.extend(source::check(subject, &chain, &mut findings));
                continue;
            }
            let link::Outcome { sent, budget, result } =
                link::check(subject, &negotiation, &mut findings);
            checks.extend(source::check(subject, &sent, &mut findings));
            if let Some((need, budget)) = budget {
                checks.push(need);
                links.push(budget);
            }
            if self.wants_answers() && subject.has_clock() {
                let own = &checks[first_check..];
                answers.push(answer::sentence(&negotiation, subject.mode(), result, own));
            }
        }
        if let Some(board) = self.board {
            checks.extend(board::check(board, self.panel, self.pwm.is_none(), &mut findings));
            checks.extend(driver::check(board, self.panel, &mut findings));
            board::check_has_timing(board, &subjects, &mut findings);
        }
        self.not_applied.iter().for_each(|it| findings.push(Finding::not_applied(&it.0)));
        let mut power_steps_not_given = Vec::new();
        if let Some(panel) = self.panel.filter(|_| !self.power.is_empty()) {
            checks.extend(power::check(self.power, panel, &mut findings));
            power_steps_not_given = power::left_out(self.power, panel);
        }
        if let Some((pwm, panel)) = self.pwm.zip(self.panel) {
            checks.extend(pwm::check(pwm, panel, &mut findings));
        }
        let findings = findings.finish(self.edid);
        let report = TimingReport {
            passed: passes_gate(&findings, self.strict),
            panel: self.panel.map(|panel| panel.name.clone()),
            answers,
            checks,
            links,
            carried: self
                .link
                .filter(|_| !known.is_partial)
                .map_or(Vec::new(), |_| carried::all(&negotiation, &listed)),
            power_steps_not_given,
            not_judged: Vec::new(),
            accepted: 0,
            findings,
            subjects: subjects
                .iter()
                .map(|subject| (subject.to_string(), *subject.mode()))
                .collect(),
        };
        TimingReport { not_judged: judgeable::gaps(self, known, &report), ..report }
    }
}
