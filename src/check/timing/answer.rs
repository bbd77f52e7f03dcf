//! The answer to "does this mode work?", in one sentence.

use super::formats::OTHER_EDID;
use super::remedy;
use crate::board::{Chain, Negotiation};
use crate::check::{Measurement, Severity};
use crate::edid::HdmiInput;
use crate::text::listed;
use crate::timing::{ColorFormat, Encoding, Link, Mode};

/// `sent` is the encoding that gets through, or what stops the mode and would cure it. `checks`
/// are those of this mode.
pub(super) fn sentence(
    negotiation: &Negotiation,
    mode: &Mode,
    sent: Result<Encoding, String>,
    checks: &[Measurement],
) -> String {
    let broken = checks.iter().filter(|it| it.severity == Some(Severity::Error));
    let broken = listed(broken.map(|it| &it.parameter));
    let is_listed = negotiation.offers.is_none_or(|offers| offers.lists(mode));
    let unlisted = if is_listed { "" } else { "the display does not list it, and " };
    match (negotiation.chain.mismatches().first(), sent) {
        (Some(obstacle), _) => format!("No: {obstacle}."),
        (_, Err(obstacle)) => format!("No: {unlisted}{obstacle}."),
        _ if !broken.is_empty() => {
            format!("No: {unlisted}{mode} is outside the limits for {broken}.")
        }
        (_, Ok(encoding)) => works(negotiation, mode, encoding, is_listed),
    }
}

fn works(negotiation: &Negotiation, mode: &Mode, encoding: Encoding, is_listed: bool) -> String {
    let Some(link) = negotiation.chain.rated_link() else {
        return match is_listed {
            true => format!("The display lists {mode}; no link was given to judge it on."),
            false => format!(
                "The display does not list {mode}, so the source must be set to it by hand."
            ),
        };
    };
    let carries = format!("{link} carries {mode} as {encoding}");
    match is_listed {
        true => {
            format!("Yes: {carries}{}.", trade_off(negotiation, mode, encoding).unwrap_or_default())
        }
        false => format!("Only if it is set by hand: {carries}, but the display does not list it."),
    }
}

/// What RGB would take, or else what deeper colour another format gives.
fn trade_off(negotiation: &Negotiation, mode: &Mode, best: Encoding) -> Option<String> {
    let (chain, offers) = (negotiation.chain, negotiation.offers?);
    if chain.asked_format.is_some() {
        return None;
    }
    if best.pixel_format == ColorFormat::Rgb444 {
        let mut others = (ColorFormat::ALL.into_iter())
            .filter_map(|format| negotiation.carried_as(mode, Some(format), chain.dsc));
        let deeper = others.find(|it| it.bits_per_color > best.bits_per_color)?;
        return Some(format!(", or as {deeper}"));
    }
    if offers.lists_only_in_420(mode) {
        return Some(", the only format that the display lists it in".into());
    }
    let in_rgb = negotiation.over(Chain { asked_format: Some(ColorFormat::Rgb444), ..chain });
    let rgb = in_rgb.settle(mode).ok();
    Some(match rgb.and_then(|rgb| Some((rgb, remedy::slowest(&chain.sending(rgb), mode)?))) {
        Some((rgb, link)) => format!("; {rgb} needs {link}"),
        None => "; in RGB it is beyond the display's own limits".into(),
    })
}

/// Why `link`, which is what `sent` ends up with, is too slow, and what would cure that.
pub(super) fn too_slow(sent: &Chain, mode: &Mode, link: Link, remedies: &[String]) -> String {
    let (cure, encoding) = (remedy::would_pass(remedies), sent.encoding());
    let is_displays = sent.edid.is_some() && remedy::slowest(sent, mode).is_none();
    let own = sent.edid.map(|edid| HdmiInput::of(edid).fastest(sent.dsc));
    let (cause, cure) = match own.filter(|own| is_displays && !own.carries_as(mode, encoding)) {
        Some(own) if matches!(link, Link::Tmds { .. } | Link::Frl { .. }) => {
            let limit = match own {
                Link::Tmds { .. } => format!("no FRL and a TMDS limit of {} MHz", own.capacity()),
                _ => format!("an FRL limit of {own}"),
            };
            (
                format!("the display states {limit}, which is too slow"),
                cure.or(Some(OTHER_EDID.into())),
            )
        }
        _ => (format!("{link} is too slow"), cure),
    };
    let cure = cure.map(|cure| format!("; {cure}")).unwrap_or_default();
    format!("{cause} for {mode} as {encoding}{cure}")
}
