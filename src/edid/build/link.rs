//! HDMI's link rates, raised as far as the modes need.

use super::parts::{self, has, only};
use super::{EditError, Edited, Remark, room};
use crate::edid::base::{Input, Interface};
use crate::edid::cta::{DataBlock, FixedRateLink, ForumFeature, HdmiForum, MAX_HDMI_1_CLOCK_MHZ};
use crate::edid::field::{Named, Set};
use crate::edid::{Edid, ListedMode, Model};
use crate::timing::Mode;

/// What every HDMI display takes, and so need not state.
const BASIC_TMDS_MHZ: u16 = 165;
const MAX_TMDS_MHZ: u16 = 600;
const TMDS_STEP_MHZ: u32 = 5;
const BASIC_BITS_PER_COLOR: u8 = 8;

/// How far the HDMI blocks may change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MayChange {
    /// The rates that they state rise for new modes.
    Rates,
    /// The Forum's block may be added too, and every mode counts.
    Blocks,
    /// The display is made up, so its rates may allow for deep colour as well.
    New,
}

/// What a mode asks of the link.
#[derive(Clone, Copy)]
struct Need {
    /// With half its clock, if it is sent as 4:2:0.
    mode: Mode,
    bits_per_color: u8,
    tmds_mhz: u16,
}

impl Need {
    fn of(listed: &ListedMode, bits_per_color: u8) -> Self {
        let mut mode = listed.mode;
        mode.pixel_clock_khz /= if parts::is_only_420(listed) { 2 } else { 1 };
        let mhz =
            mode.pixel_clock_mhz() * f64::from(bits_per_color) / f64::from(BASIC_BITS_PER_COLOR);
        let tmds_mhz = (mhz.ceil() as u32).next_multiple_of(TMDS_STEP_MHZ);
        Self { mode, bits_per_color, tmds_mhz: tmds_mhz.try_into().unwrap_or(u16::MAX) }
    }

    fn fits(&self, link: &FixedRateLink) -> bool {
        link.link().is_some_and(|it| it.carries(&self.mode, self.bits_per_color))
    }
}

/// The limits that the HDMI blocks state.
#[derive(PartialEq)]
pub(super) struct Rates {
    tmds_mhz: Option<u16>,
    frl_gbps: Option<u8>,
}

impl Rates {
    pub fn of(model: &Model) -> Self {
        let hdmi = only!(model.cta_blocks(), Hdmi).next().and_then(|hdmi| hdmi.tmds_limit_mhz());
        let forum = parts::forum(model);
        Self {
            tmds_mhz: hdmi.max(forum.and_then(|it| it.max_tmds_rate_mhz)),
            frl_gbps: forum.and_then(|it| it.max_frl.rate_gbps()),
        }
    }
}

fn may_be_hdmi(model: &Model) -> bool {
    has!(model, Hdmi)
        || matches!(&*model.base.input, Input::Digital(it) if it.interface != Some(Interface::DisplayPort))
}

/// Raises the rates for the modes that were not among the `old`.
pub(super) fn cover(
    edited: &mut Edited,
    old: &[ListedMode],
    may_change: MayChange,
) -> Result<(), EditError> {
    let model = edited.edid.model();
    let old = if may_change == MayChange::Rates { old } else { &[] };
    let Some(fastest) = fastest(&edited.edid, old) else { return Ok(()) };
    let deep_bits = only!(model.cta_blocks(), Hdmi).find_map(|hdmi| hdmi.deep_color_bits());
    let bits = deep_bits.filter(|_| may_change == MayChange::New).unwrap_or(BASIC_BITS_PER_COLOR);
    let need = Need::of(&fastest, bits);
    let lacks_forum = need.tmds_mhz > MAX_HDMI_1_CLOCK_MHZ && parts::forum(model).is_none();
    if lacks_forum && may_change == MayChange::Rates {
        edited.remarks.extend(may_be_hdmi(model).then_some(Remark::NeedsForumBlock(fastest.mode)));
        return Ok(());
    }
    // A display that states no limit takes at least the modes that it lists.
    let listed_mhz = old.iter().map(|listed| Need::of(listed, bits).tmds_mhz);
    let limit_mhz =
        Rates::of(model).tmds_mhz.unwrap_or_else(|| listed_mhz.fold(BASIC_TMDS_MHZ, u16::max));
    if !has!(model, Hdmi) || need.tmds_mhz <= limit_mhz && !lacks_forum {
        return Ok(());
    }
    edited.change(|model| {
        if lacks_forum {
            add_forum(model);
        }
        raise(model, need);
    })
}

fn fastest(edid: &Edid, except: &[ListedMode]) -> Option<ListedMode> {
    let is_new = |listed: &ListedMode| !except.iter().any(|old| old.mode == listed.mode);
    let modes = edid.modes().into_iter().filter(is_new);
    modes.max_by_key(|listed| Need::of(listed, BASIC_BITS_PER_COLOR).tmds_mhz)
}

pub(super) fn add_forum(model: &mut Model) {
    room::add_block(model, DataBlock::HdmiForum(HdmiForum { version: 1, ..HdmiForum::default() }));
}

fn raise(model: &mut Model, need: Need) {
    let tmds_mhz = need.tmds_mhz;
    let has_forum_rate = parts::forum(model).is_some_and(|it| it.max_tmds_rate_mhz.is_some());
    for hdmi in only!(parts::blocks_mut(model), Hdmi).filter(|_| !has_forum_rate) {
        // The clock comes after the flags, so it cannot be stated without them.
        hdmi.features.get_or_insert(Set::default());
        let mhz = tmds_mhz.min(MAX_HDMI_1_CLOCK_MHZ);
        hdmi.max_tmds_clock_mhz = hdmi.max_tmds_clock_mhz.max(Some(mhz));
    }
    for forum in parts::forums_mut(model).filter(|_| tmds_mhz > MAX_HDMI_1_CLOCK_MHZ) {
        forum.max_tmds_rate_mhz = forum.max_tmds_rate_mhz.max(Some(tmds_mhz.min(MAX_TMDS_MHZ)));
        forum.features.switch(&[ForumFeature::Scdc], true);
        // With compression a slower link may do, and the display knows best.
        let compresses = forum.dsc.as_ref().is_some_and(|dsc| dsc.supported);
        if tmds_mhz > MAX_TMDS_MHZ && !need.fits(&forum.max_frl) && !compresses {
            let mut links =
                FixedRateLink::NAMES.iter().map(|(code, _)| FixedRateLink::from_code(*code));
            forum.max_frl = links.find(|link| need.fits(link)).unwrap_or(FixedRateLink::Lanes4At12);
        }
    }
}
