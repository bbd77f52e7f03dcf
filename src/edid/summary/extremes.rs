//! The fastest and the largest mode, and the link that the native one needs.

use super::Summary;
use crate::edid::base::Interface;
use crate::edid::{Edid, ListedMode};
use crate::text::rounded;
use crate::timing::link::{DP_LANES, FIRST_128B_132B_RATE};
use crate::timing::{Encoding, Link, Mode};

const USUAL_BITS_PER_COLOR: u8 = 8;

pub(super) fn summarise(edid: &Edid, modes: &[ListedMode], summary: &mut Summary) {
    let sound = || modes.iter().map(|it| it.mode).filter(|mode| mode.defect().is_none());
    let hz = |mode: &Mode| mode.refresh_hz().unwrap_or_default();
    let pixels = |mode: &Mode| i64::from(mode.h.active) * i64::from(mode.v.active);
    summary.max_refresh_hz = sound().map(|mode| rounded(hz(&mode), 3)).reduce(f64::max);
    summary.fastest_mode =
        sound().max_by_key(|it| (hz(it).round() as u32, !it.interlaced, pixels(it)));
    summary.largest_mode =
        sound().max_by_key(|it| (pixels(it), !it.interlaced, hz(it).round() as u32));
    if let Some(mode) = summary.native_mode.filter(|mode| mode.defect().is_none()) {
        summary.native_links = links_for(&mode, edid, summary);
    }
}

fn links_for(mode: &Mode, edid: &Edid, summary: &Summary) -> Vec<Link> {
    let slowest =
        |like: Link, bits| like.alternatives_for(mode, Encoding::rgb(bits)).into_iter().next();
    match edid.stated_interface() {
        None => Vec::new(),
        Some(Interface::DisplayPort) => {
            let bits = summary.bits_per_color.unwrap_or(USUAL_BITS_PER_COLOR);
            let on = |lanes| Link::DisplayPort { embedded: false, lanes, lane_mbps: 0 };
            let mut links: Vec<_> =
                DP_LANES.iter().filter_map(|it| slowest(on(*it), bits)).collect();
            let rate = |link: &Link| match *link {
                Link::DisplayPort { lane_mbps, .. } => lane_mbps,
                _ => 0,
            };
            let widest = links.last().copied();
            // Few displays have the rates of DisplayPort 2, so those are named only if nothing else will do.
            links.retain(|link| Some(*link) == widest || rate(link) < FIRST_128B_132B_RATE);
            links.dedup_by_key(|link| rate(link));
            links
        }
        Some(_) => {
            slowest(Link::Tmds { max_clock_khz: 0 }, USUAL_BITS_PER_COLOR).into_iter().collect()
        }
    }
}
