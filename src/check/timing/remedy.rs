//! What would let a link carry a mode. Nothing is advised that breaks a limit which held.

use crate::board::{Chain, Negotiation};
use crate::timing::{Link, Mode, Parameter};

const FALLBACK_BITS_PER_COLOR: [u8; 4] = [12, 10, 8, 6];

/// The limits that `mode` breaks, each with whether it is the EDID's, or the panel's or a source's.
fn breaches(chain: &Chain, mode: &Mode) -> Vec<(Parameter, bool)> {
    let panel = chain.panel.into_iter().flat_map(|panel| panel.timing.rows(mode));
    let panel = panel.filter(|row| row.breach().is_some());
    let sources =
        chain.source_rows(mode).into_iter().filter(|row| !row.bounds.limits().admits(row.value));
    let range = chain.edid.and_then(|edid| edid.base().range_limits());
    let of_edid = range.into_iter().flat_map(|range| super::range::breaches(mode, range));
    (panel.map(|row| row.parameter).chain(sources.map(|row| row.parameter)))
        .chain(super::geometry::has_absurd_refresh(mode).then_some(Parameter::Refresh))
        .map(|parameter| (parameter, false))
        .chain(of_edid.map(|parameter| (parameter, true)))
        .collect()
}

/// Whether a change makes the link carry the mode, and breaks nothing that held.
fn is_remedy(chain: &Chain, mode: &Mode, new_chain: &Chain, new_mode: &Mode) -> bool {
    new_chain.mismatches().is_empty() && new_chain.carries(new_mode) && {
        let before = breaches(chain, mode);
        breaches(new_chain, new_mode).iter().all(|breach| before.contains(breach))
    }
}

fn link_helps(chain: &Chain, mode: &Mode, link: Link) -> bool {
    is_remedy(chain, mode, &Chain { asked: Some(link), ..*chain }, mode)
}

/// The slowest link of the chain's kind that carries `mode`.
pub(super) fn slowest(chain: &Chain, mode: &Mode) -> Option<Link> {
    let own = chain.link()?;
    // No source states that it has FRL.
    let may_be_sent = |link: &Link| {
        chain.sources.is_empty() || !matches!((own, link), (Link::Tmds { .. }, Link::Frl { .. }))
    };
    let mut links = own
        .alternatives_for(&chain.on_link(mode), chain.encoding())
        .into_iter()
        .filter(may_be_sent);
    links.find(|link| link_helps(chain, mode, *link))
}

/// The link to use instead. Where the DSI host chooses the rate, the advice leaves that to it.
pub(super) fn rewired(chain: &Chain, mode: &Mode) -> Option<Link> {
    match (chain.asked, slowest(chain, mode)?) {
        (Some(Link::Dsi { lane_mbps: None, .. }), rated @ Link::Dsi { lanes, format, .. }) => {
            let open = Link::Dsi { lanes, lane_mbps: None, format };
            Some(if link_helps(chain, mode, open) { open } else { rated })
        }
        (_, link) => Some(link),
    }
}

/// Each change of the link or of the encoding with which `mode` would pass. `sent` is the chain
/// with the encoding that failed.
pub(super) fn for_same_mode(negotiation: &Negotiation, sent: &Chain, mode: &Mode) -> Vec<String> {
    let asked = negotiation.chain;
    let helping = |changed: Chain| {
        let encoding = negotiation.over(changed).carried(mode)?;
        is_remedy(sent, mode, &asked.sending(encoding), mode).then_some(encoding)
    };
    let is_offered = negotiation.settle(mode).is_ok();
    let mut depths =
        FALLBACK_BITS_PER_COLOR.into_iter().filter(|bits| *bits < sent.bits_per_color());
    let depth = depths.find_map(|bits| helping(Chain { asked_bits: Some(bits), ..*sent }));
    let format = helping(Chain { asked_format: None, ..asked })
        .or_else(|| helping(Chain { asked_format: None, asked_bits: None, ..asked }))
        .filter(|it| Some(*it) != depth);
    // DSC is advised only to a display that may have it: one whose EDID is known, and no bare panel.
    let may_switch_dsc = asked.dsc || negotiation.offers.is_some() && asked.panel.is_none();
    let dsc = helping(Chain { dsc: !asked.dsc, ..asked }).filter(|_| may_switch_dsc);
    let proviso = match asked.link() {
        Some(Link::Frl { .. }) => " (if the source has DSC)",
        _ => " (if both ends have DSC)",
    };
    let remedies = [
        slowest(sent, mode).filter(|_| is_offered).map(|link| link.to_string()),
        depth.map(|it| format!("{} bits per colour", it.bits_per_color)),
        format.map(|it| it.to_string()),
        dsc.map(|it| format!("{it}{}", if it.dsc { proviso } else { " without DSC" })),
    ];
    remedies.into_iter().flatten().collect()
}

/// The highest pixel clock that would pass.
pub(super) fn lower_clock(sent: &Chain, mode: &Mode) -> Option<String> {
    let pixel_clock_khz = mode.max_clock_khz(mode.pixel_clock_khz, &|mode| sent.carries(mode));
    let slower = Mode { pixel_clock_khz, ..*mode };
    is_remedy(sent, mode, sent, &slower)
        .then(|| format!("a clock of at most {} MHz", slower.pixel_clock_mhz()))
}

/// "A or B would pass".
pub(super) fn would_pass(remedies: &[String]) -> Option<String> {
    (!remedies.is_empty()).then(|| format!("{} would pass", remedies.join(" or ")))
}
