//! A timing against the link that is to carry it.

use serde::Serialize;

use super::{Subject, TimingCheck};
use crate::check::{Finding, Findings, Measurement, Verdict, rules};
use crate::panel::{InterfaceKind, Limits, Panel};
use crate::text::{counted, rounded};
use crate::timing::Mode;
use crate::timing::link::Link;

rules! {
    /// The mode needs more than the link carries. Use a faster link or more lanes, or lower the
    /// pixel clock or the colour depth.
    LINK_TOO_SLOW: Error = "link-too-slow";
    /// The panel has another interface than the link, or another number of LVDS channels.
    LINK_MISMATCH: Error = "link-mismatch";
    /// The link has more lanes or a higher rate than the panel, so it was judged as the two would
    /// train it.
    LINK_LIMITED_BY_PANEL: Note = "link-limited-by-panel";
}

const USUAL_BITS_PER_COLOR: u8 = 8;
const FALLBACK_BITS_PER_COLOR: [u8; 3] = [10, 8, 6];

/// What one timing asks of the link.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LinkBudget {
    /// The timing, as `checks` names it.
    pub subject: String,
    /// The link that it was held against; `None` if none was given and the panel names no rate.
    pub link: Option<Link>,
    /// The depth that the need was worked out for.
    pub bits_per_pixel: u32,
    /// The slowest usual link of that kind that carries it.
    pub slowest: Option<Link>,
}

/// The link, as far as it is known.
#[derive(Clone, Copy)]
pub(super) struct Wiring {
    link: Link,
    /// Without a rate, the need is measured and not judged.
    has_rate: bool,
    bits_per_color: u8,
}

impl Wiring {
    pub fn new(check: &TimingCheck, findings: &mut Findings) -> Option<Self> {
        let (link, has_rate) = match (check.link, check.panel) {
            (Some(link), Some(panel)) => (as_trained(link, panel, findings), true),
            (Some(link), None) => (link, true),
            (None, panel) => own_link(panel?)?,
        };
        let is_hdmi = matches!(link, Link::Tmds { .. } | Link::Frl { .. });
        let bits_per_color = check
            .bits_per_color
            .or_else(|| check.panel?.optical.bits_per_color)
            // HDMI's deeper colour is on offer, and no source has to use it.
            .or_else(|| check.edid.filter(|_| !is_hdmi)?.summary().bits_per_color);
        Some(Self {
            link,
            has_rate,
            bits_per_color: link.bits_sent(bits_per_color.unwrap_or(USUAL_BITS_PER_COLOR)),
        })
    }

    pub fn check(&self, subject: Subject, findings: &mut Findings) -> (Measurement, LinkBudget) {
        let (Self { link, bits_per_color, .. }, mode) = (*self, subject.mode());
        let capacity = Limits::between(None, self.has_rate.then(|| link.capacity()));
        let need = Measurement::new(
            subject,
            "link",
            link.need(mode, bits_per_color),
            capacity,
            link.unit(),
        );
        let budget = LinkBudget {
            subject: subject.to_string(),
            link: self.has_rate.then_some(link),
            bits_per_pixel: 3 * u32::from(bits_per_color),
            slowest: link.slowest_for(mode, bits_per_color),
        };
        if need.verdict == Verdict::Fail {
            let Measurement { value, unit, .. } = need;
            let message = format!(
                "{subject} needs {value} {unit} at {} bits a pixel, {} more than the {} {unit} of {link}; {} would pass",
                budget.bits_per_pixel,
                rounded(value - link.capacity(), 3),
                link.capacity(),
                self.remedies(mode, value, budget.slowest).join(" or "),
            );
            findings.report_ref(LINK_TOO_SLOW, subject.blame(|all| all.pixel_clock), message);
        }
        (need, budget)
    }

    fn remedies(&self, mode: &Mode, need: f64, faster: Option<Link>) -> Vec<String> {
        let top_khz =
            rounded(f64::from(mode.pixel_clock_khz) * self.link.capacity() / need, 3).floor();
        let depth = FALLBACK_BITS_PER_COLOR.into_iter().find(|bits| self.link.carries(mode, *bits));
        let remedies = [
            faster.map(|link| link.to_string()),
            depth.map(|bits| format!("{bits} bits a colour")),
            Some(format!("a clock of at most {} MHz", top_khz / 1000.0)),
        ];
        remedies.into_iter().flatten().collect()
    }
}

fn top_lane_mbps(panel: &Panel) -> Option<u32> {
    panel.interface.max_lane_rate_gbps.map(|gbps| (gbps * 1000.0).round() as u32)
}

/// The panel's own eDP lanes, and whether it names their rate.
fn own_link(panel: &Panel) -> Option<(Link, bool)> {
    let lanes =
        panel.interface.lanes.filter(|_| panel.interface.kind == Some(InterfaceKind::Edp))?;
    let rate = top_lane_mbps(panel);
    Some((
        Link::DisplayPort { embedded: true, lanes: lanes.get(), lane_mbps: rate.unwrap_or(0) },
        rate.is_some(),
    ))
}

/// What is left of `link` once it is plugged into `panel`.
fn as_trained(link: Link, panel: &Panel, findings: &mut Findings) -> Link {
    let Some(kind) = panel.interface.kind else { return link };
    let (name, own_lanes) = (&panel.name, panel.interface.lanes.map(u8::from));
    let mismatch = match (link, kind) {
        (Link::DisplayPort { embedded, lanes, lane_mbps }, InterfaceKind::Edp) => {
            let trained = Link::DisplayPort {
                embedded,
                lanes: lanes.min(own_lanes.unwrap_or(lanes)),
                lane_mbps: lane_mbps.min(top_lane_mbps(panel).unwrap_or(lane_mbps)),
            };
            if trained != link {
                let message = format!("{name} uses only {trained} of {link}");
                findings.push(Finding::new(LINK_LIMITED_BY_PANEL, message));
            }
            return trained;
        }
        (Link::Lvds { channels, .. }, InterfaceKind::Lvds) => {
            own_lanes.filter(|own| *own != channels).map(|own| {
                format!(
                    "{name} has {}, not {channels}; use lvds:{own}",
                    counted(own.into(), "LVDS channel")
                )
            })
        }
        (Link::Tmds { .. } | Link::Frl { .. }, InterfaceKind::Hdmi) => None,
        _ => Some(format!("{name} takes {kind}, so {link} cannot drive it without a bridge")),
    };
    if let Some(message) = mismatch {
        findings.push(Finding::new(LINK_MISMATCH, message));
    }
    link
}
