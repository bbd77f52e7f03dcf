//! Rules for CTA-861 and HDMI.

mod audio;
mod blocks;
mod capability;
mod hdmi;
mod hdmi_forum;
mod header;
mod native;
mod references;
mod survey;
mod video;

use self::survey::Survey;
use crate::check::{Findings, RuleSets};
use crate::edid::{Edid, ListedMode};

pub(crate) static RULE_SETS: RuleSets = &[
    header::RULES,
    blocks::RULES,
    video::RULES,
    native::RULES,
    references::RULES,
    capability::RULES,
    audio::RULES,
    hdmi::RULES,
    hdmi_forum::RULES,
];

pub(super) fn check(edid: &Edid, modes: &[ListedMode], findings: &mut Findings) {
    let Some(survey) = Survey::of(edid) else { return };
    header::check(&survey, findings);
    blocks::check(&survey, findings);
    video::check(&survey, modes, findings);
    native::check(&survey, findings);
    references::check(&survey, modes, findings);
    capability::check(&survey, findings);
    audio::check(&survey, findings);
    hdmi::check(&survey, modes, findings);
    hdmi_forum::check(&survey, findings);
}
