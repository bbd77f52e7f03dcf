//! A board's settings, other than its timing and its link's budget, against the datasheet.

use super::link::LINK_MISMATCH;
use super::subject::placed;
use super::{power, pwm};
use crate::board::Board;
use crate::check::{Finding, Findings, Measurement, rules};
use crate::panel::{InterfaceKind, Limits, Panel};
use crate::text::{counted, listed, rounded};
use crate::timing::Place;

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
    place: &Place,
    findings: &mut Findings,
    check: impl FnOnce(&mut Findings) -> T,
) -> T {
    let mut own = Findings::default();
    let result = check(&mut own);
    own.finish(None).into_iter().for_each(|finding| findings.push(placed(finding, board, place)));
    result
}

/// `judges_pwm` is false where the user gave a PWM to judge instead.
pub(super) fn check(
    board: &Board,
    panel: Option<&Panel>,
    judges_pwm: bool,
    findings: &mut Findings,
) -> Vec<Measurement> {
    let mut report =
        |rule, place, message| findings.push(placed(Finding::new(rule, message), board, place));
    for warning in &board.warnings {
        report(BOARD_DOUBTFUL, &warning.place, warning.reason.clone());
    }
    let Some(panel @ Panel { name, interface, mechanical, .. }) = panel else { return Vec::new() };
    let is_lvds = interface.kind == Some(InterfaceKind::Lvds);
    if let Some((sent, place)) = &board.data_mapping {
        match (interface.kind, mapping_of(panel), &*canonical(sent)) {
            (Some(kind), ..) if !is_lvds => {
                report(
                    LINK_MISMATCH,
                    place,
                    format!("the board sends LVDS, and {name} takes {kind}"),
                );
            }
            (_, Some(taken), "jeida-18") if taken == "jeida-24" => {
                report(
                    MAPPING_SHALLOW,
                    place,
                    format!("the board sends {sent}, and {name} takes {taken}"),
                );
            }
            // The first three pairs of jeida-24 are jeida-18 with the top six bits.
            (_, Some(taken), "jeida-24") if taken == "jeida-18" => {}
            (_, Some(taken), same) if taken != same => {
                let message = format!(
                    "the board sends {sent}, which garbles the colours on {name}; use {taken}"
                );
                report(MAPPING_WRONG, place, message);
            }
            _ => {}
        }
    }

    let mut checks = Vec::new();
    let channels = board.lvds_channels.as_ref().filter(|_| is_lvds);
    if let Some((count, place)) = channels {
        let own = Limits::exactly(interface.lanes.map(|own| own.get().into()));
        let check = Measurement::new(SUBJECT, "lvds_channels", (*count).into(), own, "");
        if let Some(own) = interface.lanes.filter(|own| own.get() != *count) {
            let sent = counted((*count).into(), "LVDS channel");
            report(LINK_MISMATCH, place, format!("the board drives {sent}, and {name} has {own}"));
        }
        checks.push(check);
    }
    for (parameter, stated, own) in [
        ("width", &board.width_mm, mechanical.active_width_mm),
        ("height", &board.height_mm, mechanical.active_height_mm),
    ] {
        let Some((mm, place)) = stated else { continue };
        let off = |by| own.map(|own| rounded(own + by, 3));
        let limits =
            Limits { min: off(-SIZE_TOLERANCE_MM), typ: off(0.0), max: off(SIZE_TOLERANCE_MM) };
        let check = Measurement::new(SUBJECT, parameter, *mm, limits, "mm");
        if let Some(own) = own.filter(|_| check.breach().is_some()) {
            report(
                BOARD_SIZE,
                place,
                format!("the {parameter} is {mm} mm, and that of {name} is {own} mm"),
            );
        }
        checks.push(check);
    }
    if let Some((wait_ms, place)) =
        board.hpd_wait_ms.as_ref().filter(|_| interface.kind == Some(InterfaceKind::Edp))
    {
        let check =
            at(board, place, findings, |findings| power::check_hpd_wait(*wait_ms, panel, findings));
        checks.extend(
            check.into_iter().map(|check| Measurement { subject: SUBJECT.into(), ..check }),
        );
    }
    if let Some((pwm, place)) = board.pwm.as_ref().filter(|_| judges_pwm) {
        checks.extend(at(board, place, findings, |findings| pwm::check(*pwm, panel, findings)));
    }
    checks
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

/// Whether the board's mapping was held against one of the panel's.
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
