//! A timing against the link that is to carry it.

use serde::Serialize;

use super::Subject;
use crate::board::Chain;
use crate::check::{Finding, Findings, Measurement, Verdict, rules};
use crate::panel::Limits;
use crate::text::rounded;
use crate::timing::{HDMI_1_MAX_KHZ, Link, Mode, Parameter};

rules! {
    /// The mode needs more than the link carries. Use a faster link or more lanes, or lower the
    /// pixel clock or the colour depth.
    LINK_TOO_SLOW: Error = "link-too-slow";
    /// The panel or the source has another interface than the link, another number of LVDS
    /// channels or DSI lanes, or not its DSI rate.
    LINK_MISMATCH: Error = "link-mismatch";
    /// The link has more lanes or a higher rate than the display, so it was judged as the two
    /// would train it.
    LINK_LIMITED_BY_PANEL: Note = "link-limited-by-panel";
    /// The mode needs a TMDS clock above 340 MHz, which a source uses only if the EDID has an HDMI
    /// Forum block. Without one, the mode can be sent only as YCbCr 4:2:0, if at all.
    FORUM_BLOCK_NEEDED: Warning = "hdmi-forum-block-needed";
}

const FALLBACK_BITS_PER_COLOR: [u8; 3] = [10, 8, 6];

/// What one timing asks of the link.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct LinkBudget {
    /// The timing, as `checks` names it.
    pub subject: String,
    /// The link that it was checked against; `None` if neither it nor the panel names a rate.
    #[cfg_attr(test, schemars(with = "Option<String>"))]
    pub link: Option<Link>,
    /// The depth that the need was worked out for.
    pub bits_per_pixel: u32,
    /// The slowest usual link of that kind that carries it, and that both ends take.
    #[cfg_attr(test, schemars(with = "Option<String>"))]
    pub slowest: Option<Link>,
    /// For DSI, what each lane must carry.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lane_mbps: Option<f64>,
    /// For DSI, the clock at that rate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dsi_clock_mhz: Option<f64>,
}

/// What is wrong with the link itself. `fastest` is the mode that any advice must suit.
pub(super) fn check_wiring(chain: &Chain, fastest: Option<&Mode>, findings: &mut Findings) {
    for mismatch in chain.mismatches() {
        let advice = fastest.and_then(|mode| rewired(chain, mode));
        let advice = advice.map(|link| format!("; use {link}")).unwrap_or_default();
        findings.push(Finding::new(LINK_MISMATCH, mismatch + &advice));
    }
    if let Some((asked, trained)) = chain.asked.zip(chain.link())
        && asked != trained
    {
        let display = match (asked, chain.panel) {
            (Link::Dsi { .. }, _) => return,
            (Link::DisplayPort { .. }, Some(panel)) => &panel.name,
            _ => "the display",
        };
        let message = format!("{display} uses only {trained} of {asked}");
        findings.push(Finding::new(LINK_LIMITED_BY_PANEL, message));
    }
}

pub(super) fn check_forum_block(subject: Subject, chain: &Chain, findings: &mut Findings) {
    let mode = subject.mode();
    let tmds_mhz = match chain.asked {
        Some(link @ Link::Tmds { .. }) => link.need(mode, chain.bits_per_color()),
        _ => mode.pixel_clock_mhz(),
    };
    let max_mhz = HDMI_1_MAX_KHZ / 1000;
    if tmds_mhz > max_mhz.into() && chain.lacks_forum_block() {
        let message = format!(
            "{subject} has a clock of {tmds_mhz} MHz; above {max_mhz} MHz HDMI needs an HDMI Forum block, and the EDID has none"
        );
        subject.report(findings, FORUM_BLOCK_NEEDED, Parameter::PixelClock, None, message);
    }
}

/// `None` if the kind of link or the clock is not known.
pub(super) fn check(
    subject: Subject,
    chain: &Chain,
    findings: &mut Findings,
) -> Option<(Measurement, LinkBudget)> {
    let link = chain.link().filter(|_| subject.has_clock())?;
    let (mode, bits_per_color) = (subject.mode(), chain.bits_per_color());
    let capacity = Limits::between(None, chain.rated_link().map(|link| link.capacity()));
    let need =
        Measurement::new(subject, "link", link.need(mode, bits_per_color), capacity, link.unit());
    let lane_mbps = chain.lane_need_mbps(mode);
    let budget = LinkBudget {
        subject: subject.to_string(),
        link: chain.rated_link(),
        bits_per_pixel: link.bits_per_pixel(bits_per_color),
        slowest: slowest(chain, mode),
        lane_mbps: lane_mbps.map(|mbps| rounded(mbps, 3)),
        // Data moves on both edges of the clock.
        dsi_clock_mhz: lane_mbps.map(|mbps| rounded(mbps / 2.0, 3)),
    };
    if need.verdict == Verdict::Fail {
        let Measurement { value, unit, .. } = need;
        let excess = rounded(value - link.capacity(), 3);
        let message = format!(
            "{subject} needs {value} {unit} at {} bits per pixel, {excess} more than the {} {unit} of {link}; {}",
            budget.bits_per_pixel,
            link.capacity(),
            advice(chain, mode, budget.slowest),
        );
        subject.report(findings, LINK_TOO_SLOW, Parameter::PixelClock, Some(excess), message);
    }
    Some((need, budget))
}

/// The limits that `mode` breaks, each with whether it is the EDID's, or the panel's or a source's.
fn breaches(chain: &Chain, mode: &Mode) -> Vec<(Parameter, bool)> {
    let panel = chain.panel.into_iter().flat_map(|panel| panel.timing.rows(mode));
    let panel = panel.filter(|row| row.value.is_some_and(|value| !row.limits.admits(value)));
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

fn slowest(chain: &Chain, mode: &Mode) -> Option<Link> {
    let links = chain.link()?.alternatives_for(mode, chain.bits_per_color());
    links.into_iter().find(|link| link_helps(chain, mode, *link))
}

/// The link to use instead. Where the DSI host chooses the rate, the advice leaves that to it.
fn rewired(chain: &Chain, mode: &Mode) -> Option<Link> {
    match (chain.asked, slowest(chain, mode)?) {
        (Some(Link::Dsi { lane_mbps: None, .. }), rated @ Link::Dsi { lanes, format, .. }) => {
            let open = Link::Dsi { lanes, lane_mbps: None, format };
            Some(if link_helps(chain, mode, open) { open } else { rated })
        }
        (_, link) => Some(link),
    }
}

fn advice(chain: &Chain, mode: &Mode, faster: Option<Link>) -> String {
    let depth = FALLBACK_BITS_PER_COLOR
        .into_iter()
        .find(|bits| is_remedy(chain, mode, &Chain { asked_bits: Some(*bits), ..*chain }, mode));
    let pixel_clock_khz = mode.max_clock_khz(mode.pixel_clock_khz, &|mode| chain.carries(mode));
    let slower = Some(Mode { pixel_clock_khz, ..*mode })
        .filter(|slower| is_remedy(chain, mode, chain, slower));
    let remedies = [
        faster.map(|link| link.to_string()),
        depth.map(|bits| format!("{bits} bits per colour")),
        slower.map(|slower| format!("a clock of at most {} MHz", slower.pixel_clock_mhz())),
    ];
    match remedies.into_iter().flatten().reduce(|all, remedy| format!("{all} or {remedy}")) {
        Some(remedies) => format!("{remedies} would pass"),
        None => "no other rate, depth or clock alone is within the limits; `panelscope fit` tries other totals too".into(),
    }
}
