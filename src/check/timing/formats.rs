//! Whether the EDID lists a mode that was asked for, and in the encoding that was asked for.

use super::{Subject, remedy};
use crate::board::{Negotiation, Refused};
use crate::check::{Finding, Findings, rules};
use crate::edid::{ListedMode, ModeChoice, Refusal};
use crate::text::listed;
use crate::timing::{Mode, Parameter};

rules! {
    /// The EDID lists no mode of the size and rate that were asked for, so no source offers it.
    /// Another input of the display, or a setting in its menu, may give another EDID.
    MODE_NOT_LISTED: Error = "mode-not-listed";
    /// The display or the link does not take the mode in the pixel format, at the depth or with
    /// the compression that was asked for.
    FORMAT_NOT_OFFERED: Error = "format-not-offered";
}

/// The distinct timings that `choices` mean. A rate works if one of its timings does, so the
/// others are left out then.
pub(super) fn chosen<'a>(
    choices: &[ModeChoice],
    modes: &'a [ListedMode],
    negotiation: &Negotiation,
) -> Vec<&'a ListedMode> {
    let found = distinct(choices.iter().flat_map(|choice| choice.among(modes)));
    let rate = |mode: &Mode| (mode.resolution(), mode.refresh_hz().map(f64::round));
    let works = |listed: &&ListedMode| negotiation.carried(&listed.mode).is_some();
    let working: Vec<_> = found.iter().copied().filter(works).map(|it| rate(&it.mode)).collect();
    found.into_iter().filter(|it| works(it) || !working.contains(&rate(&it.mode))).collect()
}

/// The first entry for each timing.
pub(super) fn distinct<'a>(modes: impl Iterator<Item = &'a ListedMode>) -> Vec<&'a ListedMode> {
    let mut seen = std::collections::HashSet::new();
    modes.filter(|listed| seen.insert(listed.mode.without_borders())).collect()
}

/// Reports each of `choices` that matches nothing, and gives the answer to it.
pub(super) fn check_listed(
    choices: &[ModeChoice],
    modes: &[ListedMode],
    findings: &mut Findings,
) -> Vec<String> {
    let answer = |choice: &ModeChoice| {
        let near = choice.near(modes);
        let near = if near.is_empty() { "none".into() } else { listed(near) };
        let message = format!("no mode matches {choice}; the EDID has {near}");
        findings.push(Finding::new(MODE_NOT_LISTED, message));
        format!("No: the display does not list {choice}; {OTHER_EDID}.")
    };
    choices.iter().filter(|choice| choice.among(modes).is_empty()).map(answer).collect()
}

/// Televisions give a lesser EDID on some inputs, or until a setting is changed.
pub(super) const OTHER_EDID: &str =
    "another of its inputs, or a setting in its menu, may offer more";

/// Reports `refused`, and gives what stops the mode and what would cure it.
pub(super) fn report(
    subject: Subject,
    negotiation: &Negotiation,
    refused: Refused,
    findings: &mut Findings,
) -> String {
    let (mode, encoding) = (subject.mode(), refused.encoding);
    let cause = cause(negotiation, mode, refused);
    let message = format!("{subject} cannot be sent as {encoding}: {cause}");
    subject.report(findings, FORMAT_NOT_OFFERED, Parameter::PixelClock, None, message);
    let remedies = remedy::for_same_mode(negotiation, &negotiation.chain.sending(encoding), mode);
    remedy::would_pass(&remedies).map_or(cause.clone(), |cure| format!("{cause}; {cure}"))
}

fn cause(negotiation: &Negotiation, mode: &Mode, Refused { encoding, refusal }: Refused) -> String {
    let (chain, format) = (negotiation.chain, encoding.pixel_format.short_name());
    let dsc = if encoding.dsc { " with DSC" } else { "" };
    match refusal {
        Refusal::NotOnLink => match chain.link().filter(|link| !link.has(encoding)) {
            Some(link) => format!("{link} carries no {format}{dsc}"),
            None => format!("there is no {encoding}"),
        },
        Refusal::NoDsc => format!("the EDID offers no DSC for {format}"),
        Refusal::NoHdmiBlock => {
            "the EDID has no HDMI block, so it is sent only RGB at 8 bits".into()
        }
        Refusal::NoFormat => format!("the EDID does not offer {format}"),
        Refusal::Not420 => format!("the EDID does not list {mode} for {format}"),
        Refusal::Only420 => format!("the EDID lists {mode} only in YCbCr 4:2:0"),
        Refusal::NoDepth { max_bits_per_color: max } if max < encoding.bits_per_color => {
            format!("the display takes {format}{dsc} at no more than {max} bits")
        }
        Refusal::NoDepth { .. } => format!("the EDID does not offer {encoding}"),
        Refusal::DscTooSlow { max_clock_mhz } => {
            format!("the display decodes DSC at no more than {max_clock_mhz} MHz")
        }
        Refusal::InputTooSlow => {
            let limit = negotiation.offers.map(|it| format!(", {}", it.hdmi.fastest(false)));
            format!(
                "{mode} is beyond the limit of the display's HDMI input{}",
                limit.unwrap_or_default()
            )
        }
    }
}
