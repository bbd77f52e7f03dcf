//! What a driver needs to know of a panel: a mode that works, its ranges, and its signals.

use super::{ActiveLevel, ClockEdge, InterfaceKind, Limits, Panel, canonical_mapping};
use crate::edid::{Edid, ListedMode};
use crate::syntax::MinTypMax;
use crate::timing::{Axis, Mode, Ranges, Signals};

/// Why a panel cannot be written in some form.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ExportError {
    #[error("its interface is not eDP, and other interfaces number their steps differently")]
    NotEdp,
    #[error(
        "it does not say which interface it has; give `type` under [interface] in a panel file"
    )]
    NoInterface,
    #[error(
        "that form is not for {0}: a node is for LVDS and parallel RGB, a panel_desc for those and DSI, and an entry of panel-edp for eDP"
    )]
    OtherInterface(InterfaceKind),
    #[error("Linux's panel-lvds takes one or two channels")]
    TooManyChannels,
    #[error("{0}")]
    Numbering(String),
    #[error("its power sequence has no {0}")]
    Missing(String),
}

impl ExportError {
    pub fn of_interface(kind: Option<InterfaceKind>) -> Self {
        kind.map_or(Self::NoInterface, Self::OtherInterface)
    }
}

impl Panel {
    /// The printed EDID, if there is one and every byte of it could be read.
    pub(crate) fn whole_edid(&self) -> Option<Edid> {
        let dump = self.edid.as_ref()?.dump();
        dump.unread.is_empty().then(|| Edid::parse(dump.edid_bytes()).ok())?
    }

    /// The first timing of the printed EDID, if it can be sent and meets the timing table.
    pub(crate) fn sound_printed_mode(&self) -> Option<Mode> {
        let edid = self.whole_edid()?;
        let is_intact = edid.wrong_checksums().next().is_none();
        let mode = edid.modes().into_iter().find(ListedMode::is_detailed)?.mode;
        (is_intact && self.timing.admits(&mode.without_borders())).then_some(mode)
    }

    /// A mode to drive the panel with: the printed EDID's if it is sound, or else the typical one.
    pub(crate) fn working_mode(&self) -> Option<Mode> {
        self.sound_printed_mode().or_else(|| self.typical_mode())
    }

    /// What a source is to send, as far as `signal` says.
    pub(crate) fn signals(&self) -> Signals {
        let signal = &self.signal;
        let [h, v, de] = [signal.hsync_active, signal.vsync_active, signal.de_active]
            .map(|level| Some(level? == ActiveLevel::High));
        Signals::from_levels([h, v, de, signal.sample_edge.map(|edge| edge == ClockEdge::Falling)])
    }

    /// The `data-mapping`, if it is one that Linux has. Six bits have only one.
    pub(crate) fn lvds_mapping(&self) -> Option<&'static str> {
        let is_lvds = self.interface.kind == Some(InterfaceKind::Lvds);
        let Some(named) = self.interface.data_mapping.as_deref().map(canonical_mapping) else {
            return (is_lvds && self.optical.bits_per_color == Some(6)).then_some("jeida-18");
        };
        ["jeida-18", "jeida-24", "vesa-24"].into_iter().find(|known| *known == named)
    }

    /// The table's limits, with `mode` as the typical values and in place of a limit that is not
    /// stated. `None` if no porch or sync may differ from it.
    pub(crate) fn ranges_around(&self, mode: &Mode) -> Option<Ranges> {
        let range = |limits: Limits, typ: u32| MinTypMax {
            min: limits.min.map_or(typ, |min| typ.min(min.ceil() as u32)),
            typ,
            max: limits.max.map_or(typ, |max| typ.max(max as u32)),
        };
        let table = &self.timing;
        let [h, v] = [(table.h(), mode.h), (table.v(), mode.v)].map(|(limits, axis)| {
            let Axis { active, front, sync, back, .. } = axis;
            // Linux cannot tie two ranges together, so a limit on their sum fixes the sync.
            let (syncs, backs) = match table.back_includes_sync {
                true => (Limits::NONE, limits.back.map(|sum| sum - f64::from(sync))),
                false => (limits.sync, limits.back),
            };
            [(Limits::NONE, active), (limits.front, front), (syncs, sync), (backs, back)]
                .map(|(limits, length)| range(limits, length.unsigned_abs()))
        });
        let clock_hz = table.whole_clock_mhz().map(|mhz| mhz * 1e6);
        let pixel_clock_hz = range(clock_hz, mode.pixel_clock_khz.checked_mul(1000)?);
        h.iter().chain(&v).any(|it| it.min != it.max).then_some(Ranges { pixel_clock_hz, h, v })
    }

    /// Each doubt of an import whose key starts with one of `keys`.
    pub(crate) fn doubts_within(&self, keys: &[&str]) -> Vec<String> {
        let own = self.unread.iter().filter(|(own, _)| keys.iter().any(|key| own.starts_with(key)));
        own.map(|(key, reason)| format!("{key}: {reason}")).collect()
    }
}
