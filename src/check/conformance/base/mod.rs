//! Rules for the base block, and for the agreement between blocks.

use crate::check::{Findings, RuleSets};
use crate::edid::{Edid, ListedMode};

pub(in crate::check) static RULE_SETS: RuleSets = &[];

pub(super) fn check(_: &Edid, _: &[ListedMode], _: &mut Findings) {}
