//! A board's settings, other than its timing and its link's budget, against the datasheet.

use super::driver::OVERRIDE_IGNORED;
use super::link::LINK_MISMATCH;
use super::subject::{Subject, placed};
use super::{power, pwm, signal};
use crate::board::Board;
use crate::check::{Finding, Findings, Measurement, Rule, rules};
use crate::panel::{InterfaceKind, Limits, Panel, StepRole};
use crate::syntax::Position;
use crate::text::{counted, listed, rounded};

rules! {
    /// The board puts the colour bits on the LVDS pairs in another order than the panel expects.
    /// The picture is in its place, with garbled colours.
    MAPPING_WRONG: Error = "lvds-mapping-wrong";
    /// The board sends 6 bits per colour to a JEIDA panel that takes 8. The colours are right but
    /// coarse, and the fourth pair is not driven.
    MAPPING_SHALLOW: Warning = "lvds-mapping-shallow";
    /// The board's file gives another picture size than the datasheet's active area, so systems
    /// work out a wrong pixel density.
    BOARD_SIZE: Warning = "board-size";
    /// Something is amiss in how the board's file writes its timing, such as a misspelt parameter
    /// or a stated rate that the numbers do not give.
    BOARD_DOUBTFUL: Warning = "board-doubtful";
}

const SUBJECT: &str = "Board";
/// People round up or down.
const SIZE_TOLERANCE_MM: f64 = 1.0;

/// Runs a check whose findings are all about one place.
pub(super) fn at<T>(
    board: &Board,
    position: &Position,
    findings: &mut Findings,
    check: impl FnOnce(&mut Findings) -> T,
) -> T {
    let mut own = Findings::default();
    let result = check(&mut own);
    own.finish(None)
        .into_iter()
        .for_each(|finding| findings.push(placed(finding, board, position)));
    result
}

/// `judges_pwm` is false where the user gave a PWM to judge instead.
pub(super) fn check(
    board: &Board,
    panel: Option<&Panel>,
    judges_pwm: bool,
    findings: &mut Findings,
) -> Vec<Measurement> {
    for warning in &board.warnings {
        findings.push(finding(board, &warning.position, BOARD_DOUBTFUL, warning.reason.clone()));
    }
    for mistake in &board.not_applied {
        findings.push(placed(Finding::not_applied(mistake), board, &mistake.position));
    }
    let Some(panel) = panel else { return Vec::new() };
    if let Some((sent, position)) = &board.data_mapping
        && let Some((rule, message)) = mapping_fault(sent, panel)
    {
        findings.push(finding(board, position, rule, message));
    }
    // The controller gets its levels from the driver, whatever an override says.
    let mut checks = match board.override_flags.zip(panel.table_flags) {
        Some((own, table)) => {
            if let Some(reason) = own.miss(table) {
                let message = format!("Linux ignores this panel-timing, since {reason}");
                findings.push(finding(board, &board.timing_position, OVERRIDE_IGNORED, message));
            }
            Vec::new()
        }
        None => signal::check(board, panel, findings),
    };
    checks.extend(check_channels(board, panel, findings));
    checks.extend(check_size(board, panel, findings));
    if let Some((wait_ms, position)) =
        board.hpd_wait_ms.as_ref().filter(|_| panel.interface.kind == Some(InterfaceKind::Edp))
    {
        let check = at(board, position, findings, |findings| {
            power::check_delay(StepRole::Hpd, *wait_ms, panel, findings)
        });
        checks.extend(
            check.into_iter().map(|check| Measurement { subject: SUBJECT.into(), ..check }),
        );
    }
    if let Some((pwm, position)) = board.pwm.as_ref().filter(|_| judges_pwm) {
        checks.extend(at(board, position, findings, |findings| pwm::check(*pwm, panel, findings)));
    }
    checks
}

/// A panel that is named only by its `compatible` has its timing in a driver, or in its EDID.
pub(super) fn check_has_timing(board: &Board, subjects: &[Subject], findings: &mut Findings) {
    if subjects.is_empty() {
        let position = &board.timing_position;
        let source = if board.driven.has_kernel { "a mode" } else { "the kernel's source" };
        let mistake = position.mistake(format!(
            "the panel has no timing here, so none was judged; give {source} or its EDID too"
        ));
        findings.push(placed(Finding::not_applied(&mistake), board, position));
    }
}

pub(super) fn finding(board: &Board, position: &Position, rule: &Rule, message: String) -> Finding {
    placed(Finding::new(rule, message), board, position)
}

fn check_channels(board: &Board, panel: &Panel, findings: &mut Findings) -> Option<Measurement> {
    let Panel { name, interface, .. } = panel;
    let (count, position) =
        board.lvds_channels.as_ref().filter(|_| interface.kind == Some(InterfaceKind::Lvds))?;
    if let Some(own) = interface.lanes.filter(|own| own.get() != *count) {
        let sent = counted((*count).into(), "LVDS channel");
        let message = format!("the board drives {sent}, and {name} has {own}");
        findings.push(finding(board, position, LINK_MISMATCH, message));
    }
    let limits = Limits::exactly(interface.lanes.map(|own| own.get().into()));
    Some(Measurement::new(SUBJECT, "lvds_channels", (*count).into(), limits, ""))
}

fn check_size(board: &Board, panel: &Panel, findings: &mut Findings) -> Vec<Measurement> {
    let Panel { name, mechanical, .. } = panel;
    let mut checks = Vec::new();
    for (parameter, stated, own) in [
        ("width", &board.width_mm, mechanical.active_width_mm),
        ("height", &board.height_mm, mechanical.active_height_mm),
    ] {
        let Some((mm, position)) = stated else { continue };
        let off = |by| own.map(|own| rounded(own + by, 3));
        let limits =
            Limits { min: off(-SIZE_TOLERANCE_MM), typ: off(0.0), max: off(SIZE_TOLERANCE_MM) };
        let check = Measurement::new(SUBJECT, parameter, *mm, limits, "mm").judged_by(BOARD_SIZE);
        if let Some(own) = own.filter(|_| check.breach().is_some()) {
            let message = format!("the {parameter} is {mm} mm, and that of {name} is {own} mm");
            findings.push(finding(board, position, BOARD_SIZE, message));
        }
        checks.push(check);
    }
    checks
}

/// The rule that a board breaks by sending the mapping `sent`, and the message.
fn mapping_fault(sent: &str, panel: &Panel) -> Option<(&'static Rule, String)> {
    let name = &panel.name;
    if let Some(kind) = panel.interface.kind.filter(|kind| *kind != InterfaceKind::Lvds) {
        return Some((LINK_MISMATCH, format!("the board sends LVDS, and {name} takes {kind}")));
    }
    let taken = mapping_of(panel)?;
    match (&*canonical(sent), &*taken) {
        (same, taken) if same == taken => None,
        // The first three pairs of jeida-24 are jeida-18 with the top six bits.
        ("jeida-24", "jeida-18") => None,
        ("jeida-18", "jeida-24") => {
            Some((MAPPING_SHALLOW, format!("the board sends {sent}, and {name} takes {taken}")))
        }
        _ => Some((
            MAPPING_WRONG,
            format!("the board sends {sent}, which garbles the colours on {name}; use {taken}"),
        )),
    }
}

/// Three pairs have only one order, whatever it is called, and SPWG is VESA's.
fn canonical(mapping: &str) -> String {
    mapping.replace("spwg", "vesa").replace("vesa-18", "jeida-18")
}

/// The mapping that the panel takes, if its file names a known one or its depth settles it.
fn mapping_of(panel: &Panel) -> Option<String> {
    let Some(named) = &panel.interface.data_mapping else {
        return (panel.optical.bits_per_color == Some(6)).then(|| "jeida-18".into());
    };
    let mapping = canonical(&named.to_lowercase().replace([' ', '_'], "-"));
    ["jeida-18", "jeida-24", "vesa-24", "jeida-30", "vesa-30"]
        .contains(&&*mapping)
        .then_some(mapping)
}

/// Whether the board's mapping was checked against one of the panel's.
pub(super) fn judges_mapping(board: &Board, panel: &Panel) -> bool {
    board.data_mapping.is_some() && mapping_of(panel).is_some()
}

/// What the file does not state, of all that matters for such a panel.
pub(super) fn gaps(
    board: &Board,
    panel: Option<&Panel>,
    has_link: bool,
    has_pwm: bool,
) -> Vec<String> {
    let mut gaps = board.left_out.clone();
    let Some(panel) = panel else { return gaps };
    let is = |kind| panel.interface.kind == Some(kind);
    let is_lvds = is(InterfaceKind::Lvds);
    let settings = [
        ("the data mapping", is_lvds && board.data_mapping.is_none()),
        ("the LVDS channels", is_lvds && board.lvds_channels.is_none() && !has_link),
        ("the DSI lanes and format", is(InterfaceKind::Dsi) && board.dsi.is_none() && !has_link),
        ("the wait for HPD", is(InterfaceKind::Edp) && board.hpd_wait_ms.is_none()),
        ("the size", board.width_mm.is_none() || board.height_mm.is_none()),
        ("the backlight's PWM", board.pwm.is_none() && !has_pwm),
    ];
    let unstated = listed(settings.iter().filter(|(_, is_open)| *is_open).map(|(name, _)| name));
    gaps.extend(
        (!unstated.is_empty()).then(|| format!("what the board's file does not state: {unstated}")),
    );
    if board.data_mapping.is_some() && !judges_mapping(board, panel) {
        gaps.push(format!("the data mapping, as {} names none that is known", panel.name));
    }
    if board.hpd_wait_ms.is_some() && !is(InterfaceKind::Edp) {
        gaps.push(format!("the wait for HPD, as {} is no eDP panel", panel.name));
    }
    gaps
}
