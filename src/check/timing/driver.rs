//! What a board's panel driver adds to its file, against the datasheet.

use super::board::{at, finding};
use super::link::LINK_MISMATCH;
use super::power;
use crate::board::{Board, Delay};
use crate::check::{Findings, Measurement, rules};
use crate::panel::{InterfaceKind, Panel, StepRole};

rules! {
    /// Names the entry of Linux's panel driver that was judged.
    DRIVER_ENTRY: Note = "driver-entry";
    /// Linux does not use this setting of the board, and goes by the panel's driver. It takes a
    /// panel-timing only within the ranges of a display_timing, and with exactly its flags.
    OVERRIDE_IGNORED: Warning = "override-ignored";
    /// Linux's panel-edp does not know the display. It logs a warning and uses long delays, so
    /// the panel is slow to wake.
    DRIVER_LACKS_PANEL: Warning = "driver-lacks-panel";
    /// The panel's driver states another interface or colour depth than the datasheet.
    DRIVER_FORMAT: Warning = "driver-format";
    /// The datasheet asks for a wait, and the panel's driver has none. The step is then only as
    /// long as the rest of the system happens to take.
    DRIVER_DELAY_MISSING: Warning = "driver-delay-missing";
}

const SUBJECT: &str = "Driver";

pub(super) fn check(
    board: &Board,
    panel: Option<&Panel>,
    findings: &mut Findings,
) -> Vec<Measurement> {
    let driven = &board.driven;
    let remarks = (driven.origin.iter().map(|it| (DRIVER_ENTRY, it)))
        .chain(driven.ignored.iter().map(|it| (OVERRIDE_IGNORED, it)))
        .chain(driven.unknown_display.iter().map(|it| (DRIVER_LACKS_PANEL, it)));
    for (rule, remark) in remarks {
        findings.push(finding(board, &remark.position, rule, remark.reason.clone()));
    }
    let Some(panel) = panel else { return Vec::new() };
    check_format(board, panel, findings);
    let checks = driven.delays.iter().flat_map(|delay| check_delay(board, delay, panel, findings));
    checks.map(|check| Measurement { subject: SUBJECT.into(), ..check }).collect()
}

fn check_format(board: &Board, panel: &Panel, findings: &mut Findings) {
    let name = &panel.name;
    if let Some((position, own)) = board.driven.edp_position.as_ref().zip(panel.interface.kind)
        && own != InterfaceKind::Edp
    {
        let message = format!("the board sends eDP, and {name} takes {own}");
        findings.push(finding(board, position, LINK_MISMATCH, message));
    } else if let Some(((sent, position), own)) =
        board.driven.connector.as_ref().zip(panel.interface.kind)
        && *sent != own
    {
        let message = format!("the driver's connector is {sent}, and {name} takes {own}");
        findings.push(finding(board, position, DRIVER_FORMAT, message));
    }
    if let Some((sent, position)) = &board.driven.bits_per_color
        && let Some(own) = panel.optical.bits_per_color.filter(|own| f64::from(*own) != *sent)
    {
        let message = format!("the driver has {sent} bits per colour, and {name} takes {own}");
        findings.push(finding(board, position, DRIVER_FORMAT, message));
    }
}

fn check_delay(
    board: &Board,
    delay: &Delay,
    panel: &Panel,
    findings: &mut Findings,
) -> Vec<Measurement> {
    let Delay { member, role, ms, is_set, ref position } = *delay;
    let step = panel.step_as(role);
    // Few sheets have a step for the picture, and the same delay is judged by the backlight's.
    if is_set && (step.is_some() || role != StepRole::Picture) {
        return at(board, position, findings, |findings| {
            power::check_delay(role, ms, panel, findings)
        });
    }
    let Some(step) = step else { return Vec::new() };
    let checks = power::check_delay(role, ms, panel, &mut Findings::default());
    if let Some(breach) = checks.iter().find_map(Measurement::breach) {
        let message = format!(
            "the driver has no `{member}` delay, so {} ({role}) {breach} for {}",
            step.name, panel.name
        );
        findings.push(finding(board, position, DRIVER_DELAY_MISSING, message));
    }
    checks.into_iter().map(|check| check.judged_by(DRIVER_DELAY_MISSING)).collect()
}
