//! An EDID against its panel's datasheet.

use super::{Findings, RuleSets};
use crate::edid::Edid;
use crate::panel::Panel;

pub(super) static RULE_SETS: RuleSets = &[];

pub(super) fn check(_: &Edid, _: &Panel, _: &mut Findings) {}
