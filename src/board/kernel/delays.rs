//! How long panel-simple and panel-edp wait, each wait under the role of the step that it makes.

use super::driver::Members;
use super::{Board, PanelNode};
use crate::panel::StepRole::{self, *};
use crate::syntax::{Key, Position};
use crate::text::listed;

/// How long panel-edp polls HPD if it is given no time.
const HPD_TIMEOUT_MS: f64 = 2000.0;

/// One wait of a driver, with what the board's backlight or supply adds to it.
#[derive(Debug, Clone)]
pub(crate) struct Delay {
    /// The member of the driver's structure.
    pub member: &'static str,
    pub role: StepRole,
    pub ms: f64,
    /// Whether the driver sets that member at all.
    pub is_set: bool,
    pub position: Position,
}

/// What the nodes around a panel do to its delays.
#[derive(Debug, Clone)]
pub(super) struct Helpers {
    has_hpd: bool,
    supply_on_ms: f64,
    supply_off_ms: f64,
    light_on_ms: f64,
    light_off_ms: f64,
}

impl Helpers {
    pub fn of(node: PanelNode) -> Self {
        let number = |phandle, name| {
            let key = node.tree.nodes[node.tree.target(node.id, phandle)?].get(name)?;
            key.number().ok()
        };
        let ms = |phandle, name| number(phandle, name).unwrap_or(0.0);
        Self {
            has_hpd: !node.has("no-hpd"),
            supply_on_ms: ms("power-supply", "startup-delay-us") / 1e3,
            supply_off_ms: ms("power-supply", "off-on-delay-us") / 1e3,
            light_on_ms: ms("backlight", "post-pwm-on-delay-ms"),
            light_off_ms: ms("backlight", "pwm-off-delay-ms"),
        }
    }

    /// The step's length, if the driver waits `ms`.
    fn total_ms(&self, role: StepRole, ms: f64) -> f64 {
        match role {
            Hpd | VideoOn => ms + self.supply_on_ms,
            Picture | BacklightOn => ms + self.light_on_ms,
            BacklightOff => ms + self.light_off_ms,
            // Both count from the moment of switching off.
            _ => ms.max(self.supply_off_ms),
        }
    }
}

/// `entry` is where a delay that is not set would belong.
fn take(
    board: &mut Board,
    members: &Members,
    helpers: &Helpers,
    entry: &Position,
    waits: &[(&'static str, StepRole)],
) {
    for &(member, role) in waits {
        let set = members.number(&[member], &mut board.not_applied);
        let is_set = set.is_some();
        let (ms, position) = set.unwrap_or((0.0, entry.clone()));
        let ms = helpers.total_ms(role, ms);
        board.driven.delays.push(Delay { member, role, ms, is_set, position });
    }
}

const ENABLE: [(&str, StepRole); 2] = [("enable", Picture), ("enable", BacklightOn)];
const DISABLE: [(&str, StepRole); 2] = [("disable", BacklightOff), ("unprepare", PowerOff)];

pub(super) fn take_simple(
    board: &mut Board,
    members: &Members,
    helpers: &Helpers,
    entry: &Position,
) {
    take(
        board,
        members,
        helpers,
        entry,
        &[&[("prepare", VideoOn)], &ENABLE[..], &DISABLE].concat(),
    );
}

/// Vendors' kernels take panel-simple's delays from a `simple-panel` node, as `enable-delay-ms`.
pub(super) fn take_stated(board: &mut Board, node: PanelNode) {
    const BEFORE_VIDEO: [&str; 3] = ["prepare", "reset", "init"];
    let own = &node.tree.nodes[node.id];
    let names = BEFORE_VIDEO.into_iter().chain(["enable", "disable", "unprepare"]);
    let keys = Vec::from_iter(
        names.filter_map(|name| Some((name, own.get(&format!("{name}-delay-ms"))?))),
    );
    let Some((_, first)) = keys.first() else { return };
    if !node.compatibles().iter().any(|it| it.starts_with("simple-panel")) {
        let names = listed(keys.iter().map(|(_, key)| &key.name));
        let reason = format!("delays are judged only in a simple-panel node, so not {names}");
        return board.not_applied.push(first.position.mistake(reason));
    }
    let member = |&(name, key): &(&str, &Key)| Key { name: name.into(), ..key.clone() };
    let (members, helpers) = (Members(keys.iter().map(member).collect()), Helpers::of(node));
    if node.has("panel-init-sequence") {
        board.left_out.push("the wait for video, which includes panel-init-sequence".into());
    } else {
        let waits = BEFORE_VIDEO.map(|name| members.number(&[name], &mut board.not_applied));
        let ms = helpers.total_ms(VideoOn, waits.iter().flatten().map(|(ms, _)| ms).sum());
        let set = waits.into_iter().flatten().next().map(|(_, position)| position);
        let (is_set, position) = (set.is_some(), set.unwrap_or(own.position.clone()));
        board.driven.delays.push(Delay { member: "prepare", role: VideoOn, ms, is_set, position });
    }
    take(board, &members, &helpers, &own.position, &[ENABLE, DISABLE].concat());
}

pub(super) fn take_edp(board: &mut Board, members: &Members, helpers: &Helpers, entry: &Position) {
    let mut number = |name| members.number(&[name], &mut board.not_applied);
    let reliable_ms = number("hpd_reliable").map_or(0.0, |(ms, _)| ms);
    let absent = number("hpd_absent");
    let overlaps = number("prepare_to_enable").or(number("powered_on_to_enable")).is_some();

    let is_set = helpers.has_hpd || absent.is_some() || reliable_ms > 0.0;
    let unset_ms = if helpers.has_hpd { HPD_TIMEOUT_MS } else { 0.0 };
    let (ms, position) = absent.unwrap_or((unset_ms, entry.clone()));
    let ms =
        helpers.total_ms(Hpd, if helpers.has_hpd { ms + reliable_ms } else { ms.max(reliable_ms) });
    board.driven.delays.push(Delay { member: "hpd_absent", role: Hpd, ms, is_set, position });
    if overlaps {
        board.left_out.push("the wait for the backlight, which includes link training".into());
    } else {
        take(board, members, helpers, entry, &ENABLE);
    }
    take(board, members, helpers, entry, &DISABLE);
}

/// What panel-edp does for a display that it does not know.
pub(super) fn take_conservative(board: &mut Board, helpers: &Helpers, table: &Position) {
    let waits = [(ENABLE[0], 200.0), (ENABLE[1], 200.0), (DISABLE[0], 0.0), (DISABLE[1], 2000.0)];
    board.driven.delays.extend(waits.map(|((member, role), ms)| {
        let (is_set, position) = (ms > 0.0, table.clone());
        Delay { member, role, ms: helpers.total_ms(role, ms), is_set, position }
    }));
}
