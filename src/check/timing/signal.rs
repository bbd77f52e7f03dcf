//! A board's clock edge and polarities against those that the panel takes.

use super::subject::placed;
use crate::board::Board;
use crate::check::{Finding, Findings, Measurement, Rule, rules};
use crate::panel::{InterfaceKind, Limits, Panel, SyncMode};
use crate::text::listed;

rules! {
    /// The board changes the data on the clock edge at which a parallel panel samples it, or inverts
    /// a signal that the panel follows. The picture sparkles, is out of place, or stays black.
    SIGNAL_WRONG: Error = "signal-wrong";
    /// The board's clock edge or a polarity is not the datasheet's, and that may do no harm: the
    /// panel may ignore the signal, or what the board sends is only derived from its driver.
    SIGNAL_DOUBTFUL: Warning = "signal-doubtful";
}

const SUBJECT: &str = "Signals";

/// In the order of `Signals`, under the names and with the values of a device tree.
const PARAMETERS: [&str; 4] = ["hsync_active", "vsync_active", "de_active", "pixelclk_active"];
const NAMES: [&str; 4] = ["hsync", "vsync", "DE", "the clock edge"];
const DE: usize = 2;
const EDGE: usize = 3;

/// Each signal that the panel states and sees: its index, its level, and the rule for missing it.
fn demands(panel: &Panel) -> impl Iterator<Item = (usize, bool, &'static Rule)> {
    use InterfaceKind::{Lvds, Rgb};
    let levels = panel.signals().levels().into_iter().enumerate();
    levels.filter_map(|(signal, level)| {
        let rule = match (panel.interface.kind.unwrap_or(Rgb), signal, panel.signal.sync_mode) {
            (Rgb, EDGE, _) => SIGNAL_WRONG,
            (_, EDGE, _) | (_, DE, Some(SyncMode::Sync)) | (_, ..DE, Some(SyncMode::De)) => {
                return None;
            }
            (Rgb, DE, _) | (Rgb, _, Some(SyncMode::Sync)) => SIGNAL_WRONG,
            (Rgb | Lvds, ..) => SIGNAL_DOUBTFUL,
            _ => return None,
        };
        Some((signal, level?, rule))
    })
}

pub(super) fn check(board: &Board, panel: &Panel, findings: &mut Findings) -> Vec<Measurement> {
    let mut checks = Vec::new();
    for (signal, wanted, rule) in demands(panel) {
        let Some(sent) = board.signals.levels()[signal] else { continue };
        let rule = if board.are_signals_derived { SIGNAL_DOUBTFUL } else { rule };
        if sent != wanted {
            let finding = Finding::new(rule, complaint(signal, sent, &panel.name));
            findings.push(placed(finding, board, &board.signal_positions[signal]));
        }
        let [value, wanted] = [sent, wanted].map(f64::from);
        let limits = Limits::exactly(Some(wanted));
        checks
            .push(Measurement::new(SUBJECT, PARAMETERS[signal], value, limits, "").judged_by(rule));
    }
    checks
}

fn complaint(signal: usize, sent: bool, panel: &str) -> String {
    if signal == EDGE {
        let [own, other] = if sent { ["rising", "falling"] } else { ["falling", "rising"] };
        return format!(
            "the board changes the data on the {own} clock edge, at which {panel} samples it; \
             drive it on the {other} edge"
        );
    }
    let [own, other] = if sent { ["high", "low"] } else { ["low", "high"] };
    format!("the board sends {} active {own}, and {panel} takes it active {other}", NAMES[signal])
}

/// The signals that only one of the two states.
pub(super) fn gaps(board: Option<&Board>, panel: &Panel) -> Vec<String> {
    let sent = board.map(|board| board.signals).unwrap_or_default().levels();
    let unsent = listed(demands(panel).filter(|it| sent[it.0].is_none()).map(|it| NAMES[it.0]));
    let unknown = (DE..=EDGE).filter(|signal| {
        panel.interface.kind == Some(InterfaceKind::Rgb)
            && sent[*signal].is_some()
            && panel.signals().levels()[*signal].is_none()
    });
    let unknown = listed(unknown.map(|signal| NAMES[signal]));
    [(unsent, "no board's file"), (unknown, "no panel file")]
        .into_iter()
        .filter(|(signals, _)| !signals.is_empty())
        .map(|(signals, file)| format!("the signals that {file} states: {signals}"))
        .collect()
}
