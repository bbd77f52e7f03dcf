//! Which timings a check is about, and the way that they take to the display.

use super::{Subject, TimingCheck, formats};
use crate::board::{Chain, Negotiation};
use crate::edid::{HdmiInput, ListedMode};
use crate::panel::InterfaceKind;
use crate::timing::Link;

impl<'a> TimingCheck<'a> {
    pub(super) fn chain(&self) -> Chain<'a> {
        let Self { sources, panel, edid, .. } = *self;
        let asked_bits = self.bits_per_color.or_else(|| self.board?.dsi_bits_per_color);
        let stated_dsc_bits = self.board.and_then(|board| board.dsc_bits_per_pixel);
        // A link that ends at a bridge is not the panel's, so it takes that bridge as a source.
        let has_bridge = sources.iter().any(|source| source.takes == Some(InterfaceKind::Dsi));
        let board = self
            .board
            .filter(|board| !board.is_bridged || has_bridge || panel.is_none() && edid.is_none());
        let asked =
            self.link.or_else(|| Some(board?.dsi.as_ref()?.0)).or_else(|| self.assumed_link());
        let stated_channels = self.board.and_then(|board| Some(board.lvds_channels.as_ref()?.0));
        let Self { pixel_format: asked_format, dsc, .. } = *self;
        Chain {
            sources,
            asked,
            asked_bits,
            asked_format,
            dsc,
            stated_channels,
            stated_dsc_bits,
            panel,
            edid,
        }
    }

    /// A question about an HDMI display's modes or formats that names no link is about its fastest.
    pub(super) fn assumed_link(&self) -> Option<Link> {
        let is_asked = !self.choices.is_empty() || self.pixel_format.is_some() || self.dsc;
        let is_open = self.link.is_none() && self.panel.is_none() && self.board.is_none();
        let edid = self.edid.filter(|edid| is_asked && is_open && edid.has_hdmi_input())?;
        Some(HdmiInput::of(edid).fastest(self.dsc))
    }

    pub(super) fn subjects<'s>(
        &'s self,
        listed: &'s [ListedMode],
        negotiation: &Negotiation,
    ) -> Vec<Subject<'s>> {
        let stated =
            self.board.and_then(|board| Some(Subject::Stated(board, board.mode.as_ref()?)));
        match (self.modes, stated) {
            ([], Some(stated)) if self.choices.is_empty() => vec![stated],
            ([], None) if self.choices.is_empty() => {
                listed.iter().filter(|it| it.is_detailed()).map(Subject::Listed).collect()
            }
            (modes, _) => {
                let chosen = formats::chosen(self.choices, listed, negotiation);
                let given = (1..).zip(modes).map(|(number, mode)| Subject::Given(number, mode));
                given.chain(chosen.into_iter().map(Subject::Listed)).collect()
            }
        }
    }

    /// Whether a mode is asked of a display, so that it gets an answer in words.
    pub(super) fn wants_answers(&self) -> bool {
        let is_on_link = !self.modes.is_empty() && self.chain().asked.is_some();
        self.edid.is_some() && (is_on_link || !self.choices.is_empty())
    }
}
