//! How much of the EDID was read. What was not read is not absent.

use super::{Subject, TimingCheck, identity};
use crate::board::Chain;
use crate::check::damage::{BLOCK_MISSING, BLOCK_REPEATED, BYTES_SHIFTED, READ_FAILED};
use crate::check::{Finding, Findings};
use crate::edid::base::RangeLimits;
use crate::edid::{AsRead, Edid, HdmiInput, ListedMode, Offers};
use crate::panel::Panel;
use crate::text::listed;
use crate::timing::ColorFormat;

/// The EDID of a check, as far as its dump gave it.
pub(super) struct KnownEdid<'a> {
    read: Option<AsRead<'a>>,
    /// Whether the display may offer other modes, formats or links than those that were read.
    pub is_partial: bool,
}

impl<'a> KnownEdid<'a> {
    pub fn of(check: &TimingCheck<'a>, damage: &[Finding]) -> Self {
        let unread = check.dump.map_or(&[][..], |dump| &dump.unread);
        let read = check.edid.map(|edid| AsRead::new(edid, unread));
        let losses = [BLOCK_MISSING, BLOCK_REPEATED, BYTES_SHIFTED, READ_FAILED].map(|it| it.name);
        let is_partial = damage.iter().any(|it| losses.contains(&it.rule))
            || read.as_ref().is_some_and(|it| !it.is_whole() && it.known(on_offer).is_none());
        Self { read, is_partial }
    }

    pub fn modes(&self) -> Vec<ListedMode> {
        self.read.as_ref().map(AsRead::modes).unwrap_or_default()
    }

    /// The range limits, if they can judge `subject`. They do not bind a mode that the EDID lists,
    /// and the part that was not read may list any.
    pub fn range_limits(&self, subject: Subject) -> Option<&'a RangeLimits> {
        let is_open = self.is_partial && !matches!(subject, Subject::Listed(_));
        let read = self.read.as_ref().filter(|_| !is_open)?;
        read.known(|edid| edid.base().range_limits().cloned())?;
        read.edid.base().range_limits()
    }

    pub fn check_identity(&self, panel: Option<&Panel>, findings: &mut Findings) {
        let Some((read, panel)) = self.read.as_ref().zip(panel) else { return };
        let found = |edid: &Edid| {
            let mut own = Findings::default();
            identity::check(edid, panel, &mut own);
            own.finish(None)
        };
        if read.is_whole() || read.known(found).is_some() {
            identity::check(read.edid, panel, findings);
        }
    }

    /// The chain of `check`, with nothing in it that a partial EDID would decide.
    pub fn chain(&self, check: &TimingCheck<'a>) -> Chain<'a> {
        let chain = check.chain();
        if !self.is_partial {
            return chain;
        }
        let asked = chain.asked.filter(|_| check.assumed_link().is_none());
        Chain { edid: None, asked, ..chain }
    }

    /// Whether it is known what the link is to carry.
    pub fn judges_link(&self, check: &TimingCheck) -> bool {
        !self.is_partial
            || check.panel.is_some_and(|panel| panel.optical.bits_per_color.is_some())
            || check.bits_per_color.is_some() && check.pixel_format.is_some()
    }

    pub fn gap(&self, check: &TimingCheck) -> Option<String> {
        let has_open_link = !self.judges_link(check) && self.chain(check).link().is_some();
        let link = if has_open_link { ", and so the link" } else { "" };
        self.is_partial
            .then(|| format!("what the display offers{link}, as part of the EDID was not read"))
    }

    /// What stands in place of the answers, which `damage` makes unsafe.
    pub fn no_answer(&self, damage: &[Finding]) -> String {
        let mut rules = Vec::from_iter(damage.iter().map(|it| it.rule));
        rules.dedup();
        let cause = match self.is_partial {
            true => "part of the EDID was not read",
            false => "the dump is damaged",
        };
        format!("Not known: {cause} ({}); ask again with a sound dump.", listed(rules))
    }
}

/// All that a verdict on a mode or a link takes from an EDID.
fn on_offer(edid: &Edid) -> impl PartialEq + use<> {
    let (modes, summary) = (edid.modes(), edid.summary());
    let offers = Offers::of(edid, &modes);
    let refusal = |it: &ListedMode| offers.format_refusal(&it.mode, ColorFormat::Ycbcr420);
    let in_420 = Vec::from_iter(modes.iter().map(refusal));
    let links = [false, true].map(|dsc| HdmiInput::of(edid).fastest(dsc));
    let range = edid.base().range_limits().cloned();
    let input = (edid.stated_interface(), summary.bits_per_color, summary.capabilities);
    (modes, in_420, links, range, input)
}
