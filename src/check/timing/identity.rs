//! Whether an EDID is from the panel that it is checked against.

use crate::check::{Findings, rules};
use crate::edid::Edid;
use crate::panel::Panel;

rules! {
    /// The EDID has another manufacturer, product code or text than the one that the datasheet
    /// prints, or names another model. The unit is another model or revision, or was made for
    /// another laptop maker.
    DATASHEET_IDENTITY: Warning = "datasheet-identity";
}

pub(in crate::check) fn check(edid: &Edid, panel: &Panel, findings: &mut Findings) {
    let (base, name) = (edid.base(), &panel.name);
    let Some(printed) = panel.whole_edid() else { return check_model(edid, panel, findings) };
    let (found, stated) = (base.product_id(), printed.base().product_id());
    if found != stated {
        let message = format!("the EDID is of {found}, and {name} is {stated}");
        findings.report(DATASHEET_IDENTITY, &base.product_code, message);
    } else if let Some(text) = printed.base().text_missing_from(base) {
        let message = format!("the EDID has the id of {name}, and lacks its text \"{text}\"");
        findings.report(DATASHEET_IDENTITY, &base.descriptors, message);
    }
}

/// Where the datasheet prints no EDID, only a model number in the EDID's text can tell.
fn check_model(edid: &Edid, panel: &Panel, findings: &mut Findings) {
    let (base, name) = (edid.base(), &panel.name);
    let mut models = base.texts().filter_map(|text| Some((text, series(text)?)));
    if let Some(own) = series(panel.model.as_ref().unwrap_or(name))
        && let Some((model, first)) = models.next()
        && first != own
        && models.all(|(_, other)| other != own)
    {
        let message = format!("the EDID names the model \"{model}\", and the panel is {name}");
        findings.report(DATASHEET_IDENTITY, &base.descriptors, message);
    }
}

/// The size and the two letters after it in a panel's model number: `140XW` of `auo B140XW02 V4`.
/// Laptop makers cut the rest short, or write their own part number over it.
fn series(text: &str) -> Option<String> {
    text.to_ascii_uppercase().split(|c: char| !c.is_ascii_alphanumeric()).find_map(|word| {
        let size = word.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let series = size.get(..5).filter(|_| size.len() < word.len())?;
        let is_in_place = |(position, c): (usize, char)| c.is_ascii_digit() == (position < 3);
        series.char_indices().all(is_in_place).then(|| series.into())
    })
}
