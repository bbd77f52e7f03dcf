//! `lot --format csv`: one row a unit.

use crate::diff::lot::{LotReport, Unit};
use crate::render::inventory;
use crate::text::listed;

/// Scripts count on the order, so new columns go last.
pub(crate) const HEADER: &str =
    "source,verdict,passed,group,product,model,serial_number,serial_text,year,week,rules,details\n";

pub(crate) fn row(report: &LotReport, unit: &Unit) -> csv::Result<String> {
    fn shown(value: Option<impl ToString>) -> String {
        value.map(|value| value.to_string()).unwrap_or_default()
    }
    let (group, reasons) = (unit.group.map(|index| &report.groups[index]), report.reasons(unit));
    let mut rules = Vec::from_iter(reasons.iter().map(|finding| finding.rule));
    rules.dedup();
    let details = reasons.iter().map(|finding| &*finding.message).chain(unit.unreadable.as_deref());
    inventory::line([
        unit.name(),
        shown(serde_json::json!(unit.verdict).as_str()),
        unit.passed.to_string(),
        shown(unit.group),
        shown(group.map(|group| &group.product)),
        shown(group.and_then(|group| group.model.as_ref())),
        shown(unit.serial_number),
        shown(unit.serial_text.as_ref()),
        shown(unit.date.map(|date| date.year)),
        shown(unit.date.and_then(|date| date.week)),
        listed(rules),
        Vec::from_iter(details).join(" | "),
    ])
}
