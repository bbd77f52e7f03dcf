//! A timing against the link that is to carry it.

use serde::Serialize;

use super::{Subject, answer, formats, remedy};
use crate::board::{Chain, Negotiation};
use crate::check::{Finding, Findings, Measurement, Verdict, rules};
use crate::panel::Limits;
use crate::text::rounded;
use crate::timing::{Encoding, HDMI_1_MAX_KHZ, Link, Mode, Parameter};

rules! {
    /// The mode needs more than the link carries. Use a faster link or more lanes, or lower the
    /// pixel clock or the colour depth.
    LINK_TOO_SLOW: Error = "link-too-slow";
    /// The need is so near the link's capacity that the verdict may go the other way, since drivers
    /// keep different margins.
    LINK_MARGINAL: Note = "link-marginal";
    /// The display or the source has another interface than the link, another number of LVDS
    /// channels or DSI lanes, or not its DSI rate.
    LINK_MISMATCH: Error = "link-mismatch";
    /// The link has more lanes or a higher rate than the display, so it was judged as the two
    /// would train it.
    LINK_LIMITED_BY_PANEL: Note = "link-limited-by-panel";
    /// The mode needs a TMDS clock above 340 MHz, which a source uses only if the EDID has an HDMI
    /// Forum block. Without one, the mode can be sent only as YCbCr 4:2:0, if at all.
    FORUM_BLOCK_NEEDED: Warning = "hdmi-forum-block-needed";
}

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
    /// The best encoding that the link carries, or else the one that comes nearest.
    #[serde(flatten)]
    pub encoding: Encoding,
    /// What the link spends on a pixel of it.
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
    /// Whether `slowest` is within what an EDID states.
    #[serde(skip)]
    pub(crate) has_edid: bool,
}

/// What is wrong with the link itself. `fastest` is the mode that any advice must suit.
pub(super) fn check_wiring(chain: &Chain, fastest: Option<&Mode>, findings: &mut Findings) {
    for mismatch in chain.mismatches() {
        let advice = fastest.and_then(|mode| remedy::rewired(chain, mode));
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

fn check_forum_block(subject: Subject, sent: &Chain, findings: &mut Findings) {
    let tmds_mhz = match sent.link() {
        Some(link @ Link::Tmds { .. }) => link.need_as(subject.mode(), sent.encoding()),
        _ => {
            let encoding = Encoding { bits_per_color: 8, ..sent.encoding() };
            Link::Tmds { max_clock_khz: 0 }.need_as(subject.mode(), encoding)
        }
    };
    let max_mhz = HDMI_1_MAX_KHZ / 1000;
    if tmds_mhz > max_mhz.into() && sent.lacks_forum_block() {
        let message = format!(
            "{subject} has a clock of {tmds_mhz} MHz; above {max_mhz} MHz HDMI needs an HDMI Forum block, and the EDID has none"
        );
        subject.report(findings, FORUM_BLOCK_NEEDED, Parameter::PixelClock, None, message);
    }
}

/// How a timing fares on the link.
pub(super) struct Outcome<'a> {
    /// The chain, with the encoding that was settled on.
    pub sent: Chain<'a>,
    /// `None` if the kind of link or the clock is not known, or no encoding is on offer.
    pub budget: Option<(Measurement, LinkBudget)>,
    /// The encoding that gets through, or else what stops the mode and what would cure it.
    pub result: Result<Encoding, String>,
}

pub(super) fn check<'a>(
    subject: Subject,
    negotiation: &Negotiation<'a>,
    findings: &mut Findings,
) -> Outcome<'a> {
    let (mode, chain) = (subject.mode(), negotiation.chain);
    let encoding = match negotiation.settle(mode) {
        Ok(encoding) => encoding,
        Err(refused) => {
            let result = Err(formats::report(subject, negotiation, refused, findings));
            return Outcome { sent: chain, budget: None, result };
        }
    };
    let (sent, mut result) = (chain.sending(encoding), Ok(encoding));
    check_forum_block(subject, &sent, findings);
    let budget = sent.link().filter(|_| subject.has_clock()).map(|link| {
        let capacity = Limits::between(None, sent.rated_link().map(|link| link.capacity()));
        let need = Measurement::new(
            subject,
            "link",
            link.need_as(&sent.on_link(mode), encoding),
            capacity,
            link.unit(),
        );
        if need.verdict == Verdict::Fail {
            result = Err(report_too_slow(subject, negotiation, &sent, link, findings));
        }
        check_margin(subject, link, need.value, findings);
        (need, budget(subject, &sent, link))
    });
    Outcome { sent, budget, result }
}

fn budget(subject: Subject, sent: &Chain, link: Link) -> LinkBudget {
    let lane_mbps = sent.lane_need_mbps(subject.mode());
    LinkBudget {
        subject: subject.to_string(),
        link: sent.rated_link(),
        encoding: sent.encoding(),
        bits_per_pixel: link.bits_per_pixel(sent.encoding()),
        slowest: remedy::slowest(sent, subject.mode()),
        lane_mbps: lane_mbps.map(|mbps| rounded(mbps, 3)),
        // Data moves on both edges of the clock.
        dsi_clock_mhz: lane_mbps.map(|mbps| rounded(mbps / 2.0, 3)),
        has_edid: sent.edid.is_some(),
    }
}

/// Gives the same in words, for the answer.
fn report_too_slow(
    subject: Subject,
    negotiation: &Negotiation,
    sent: &Chain,
    link: Link,
    findings: &mut Findings,
) -> String {
    let (mode, encoding) = (subject.mode(), sent.encoding());
    let (need, capacity, unit) =
        (link.need_as(&sent.on_link(mode), encoding), link.capacity(), link.unit());
    let excess = rounded(need - capacity, 3);
    let fec = if link.fec_percent(encoding) > 0.0 { " and FEC" } else { "" };
    let mut remedies = remedy::for_same_mode(negotiation, sent, mode);
    let answer = answer::too_slow(sent, mode, link, &remedies);
    remedies.extend(remedy::lower_clock(sent, mode));
    let message = format!(
        "{subject} needs {need} {unit} at {} bits per pixel{}{fec}, {excess} more than the {capacity} {unit} of {link}; {}",
        link.bits_per_pixel(encoding),
        encoding.aside(),
        remedy::would_pass(&remedies).as_deref().unwrap_or(NO_REMEDY),
    );
    subject.report(findings, LINK_TOO_SLOW, Parameter::PixelClock, Some(excess), message);
    answer
}

const NO_REMEDY: &str = "no other rate, depth or clock alone is within the limits; `panelscope fit` tries other totals too";

fn check_margin(subject: Subject, link: Link, need: f64, findings: &mut Findings) {
    if let Some(margin) = link.open_margin(need) {
        let percent = rounded(100.0 * need / link.capacity(), 1);
        let message = format!(
            "{subject} needs {percent}% of {link}, so the verdict may go either way: {}",
            margin.reason
        );
        subject.report(findings, LINK_MARGINAL, Parameter::PixelClock, None, message);
    }
}
