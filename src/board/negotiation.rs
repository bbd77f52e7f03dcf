//! The encoding that a source and a display settle on for a mode.

use std::cmp::Reverse;
use std::iter;

use super::chain::{Chain, USUAL_BITS_PER_COLOR, kind};
use crate::edid::{Offers, Refusal};
use crate::panel::InterfaceKind;
use crate::timing::{ColorFormat, Encoding, Link, Mode, Parameter};

const MAX_HDMI_BITS_PER_COLOR: u8 = 16;
/// What a source falls back to. Below 8 bits it goes only for a panel that has no more.
const LOWER_DEPTHS: [u8; 3] = [12, 10, USUAL_BITS_PER_COLOR];

/// A chain, with what its EDID offers. What the chain pins is not open to choice.
#[derive(Clone, Copy)]
pub(crate) struct Negotiation<'a> {
    pub chain: Chain<'a>,
    pub offers: Option<&'a Offers<'a>>,
}

/// The encoding that came nearest, where none is on offer.
#[derive(Clone, Copy)]
pub(crate) struct Refused {
    pub encoding: Encoding,
    pub refusal: Refusal,
}

impl<'a> Negotiation<'a> {
    pub fn over(&self, chain: Chain<'a>) -> Self {
        Self { chain, ..*self }
    }

    /// The best encoding that gets through, or else the one that asks least of the link.
    pub fn settle(&self, mode: &Mode) -> Result<Encoding, Refused> {
        let judged: Vec<_> = self.wanted(mode).map(|it| (it, self.refusal(mode, it))).collect();
        let offered = judged.iter().filter(|(_, refusal)| refusal.is_none()).map(|(it, _)| *it);
        let link = self.chain.link();
        let cost = |encoding: &Encoding| link.map(|link| link.bits_per_pixel(*encoding));
        let fitting = offered.clone().find(|it| self.gets_through(mode, *it));
        fitting.or_else(|| offered.min_by_key(cost)).ok_or_else(|| {
            // Of equals, `max_by_key` takes the last.
            let refused = judged.iter().rev().filter_map(|(it, refusal)| Some((*it, (*refusal)?)));
            let (encoding, refusal) = (refused
                .max_by_key(|(it, refusal)| (*refusal, Reverse(it.bits_per_color))))
            .unwrap_or((self.chain.encoding(), Refusal::NotOnLink));
            Refused { encoding, refusal }
        })
    }

    /// The best encoding that the link carries.
    pub fn carried(&self, mode: &Mode) -> Option<Encoding> {
        self.settle(mode).ok().filter(|it| self.chain.sending(*it).carries(mode))
    }

    /// The same in one format, or compressed.
    pub fn carried_as(
        &self,
        mode: &Mode,
        format: Option<ColorFormat>,
        dsc: bool,
    ) -> Option<Encoding> {
        self.over(Chain { asked_format: format, dsc, ..self.chain }).carried(mode)
    }

    fn gets_through(&self, mode: &Mode, encoding: Encoding) -> bool {
        let chain = self.chain.sending(encoding);
        let mut clocks =
            chain.source_rows(mode).into_iter().filter(|it| it.parameter == Parameter::TmdsClock);
        chain.carries(mode) && clocks.all(|it| it.bounds.max.is_none_or(|max| it.value <= max))
    }

    /// The offers, where they have a say. On LVDS and DSI the board sets the format.
    fn offers(&self) -> Option<&'a Offers<'a>> {
        self.offers.filter(|_| match self.chain.link() {
            Some(Link::Lvds { .. } | Link::Dsi { .. }) => false,
            link => link.is_none_or(|link| self.chain.edid_on(link).is_some()),
        })
    }

    fn is_hdmi_link(&self) -> bool {
        self.chain.link().is_some_and(|link| kind(link) == InterfaceKind::Hdmi)
    }

    fn own_depth(&self, offers: &Offers) -> Option<u8> {
        self.chain.panel.and_then(|it| it.optical.bits_per_color).or(offers.max_bits_per_color)
    }

    /// The encodings to try, the best first: as in drivers, the depth falls before the format does.
    fn wanted(&self, mode: &Mode) -> impl Iterator<Item = Encoding> + use<> {
        let Chain { asked_format, asked_bits, dsc, .. } = self.chain;
        let is_listed = self.offers().is_some_and(|offers| offers.lists(mode));
        let is_tried = move |format: &ColorFormat| {
            asked_format.map_or(is_listed || *format == ColorFormat::Rgb444, |it| it == *format)
        };
        let open = self.offers().filter(|_| asked_bits.is_none());
        let deepest = open.map_or_else(|| self.chain.bits_per_color(), |it| self.deepest(it));
        let falls = open.is_some();
        let lower = LOWER_DEPTHS.into_iter().filter(move |bits| falls && *bits < deepest);
        ColorFormat::ALL.into_iter().filter(is_tried).flat_map(move |pixel_format| {
            let depths = iter::once(deepest).chain(lower.clone());
            depths.map(move |bits_per_color| Encoding { pixel_format, bits_per_color, dsc })
        })
    }

    fn deepest(&self, offers: &Offers) -> u8 {
        let deepest = if offers.is_hdmi || self.is_hdmi_link() {
            MAX_HDMI_BITS_PER_COLOR
        } else {
            self.own_depth(offers).unwrap_or(USUAL_BITS_PER_COLOR)
        };
        // Deep colour is optional, so with no link to judge it by it is not assumed.
        if self.chain.link().is_some() { deepest } else { deepest.min(USUAL_BITS_PER_COLOR) }
    }

    fn refusal(&self, mode: &Mode, encoding: Encoding) -> Option<Refusal> {
        let link = self.chain.link();
        let lacks =
            |link: Option<Link>| link.filter(|it| !it.has(encoding)).map(|_| Refusal::NotOnLink);
        let of_display = |offers: &Offers| match link {
            Some(Link::DisplayPort { .. }) if offers.is_hdmi => {
                offers.adapter_refusal(mode, encoding)
            }
            _ if offers.is_hdmi || self.is_hdmi_link() => offers.hdmi_refusal(mode, encoding),
            _ => offers.format_refusal(mode, encoding.pixel_format).or_else(|| {
                let max = self.own_depth(offers).filter(|max| *max < encoding.bits_per_color)?;
                Some(Refusal::NoDepth { max_bits_per_color: max })
            }),
        };
        // Only RGB has a depth below 8 bits.
        let is_too_shallow = encoding.pixel_format != ColorFormat::Rgb444
            && encoding.bits_per_color < USUAL_BITS_PER_COLOR;
        (lacks(self.chain.asked).or_else(|| of_display(self.offers()?)).or_else(|| lacks(link)))
            .or(is_too_shallow.then_some(Refusal::NotOnLink))
    }
}
