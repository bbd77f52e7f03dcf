//! Whether a timing holds together by itself.

use super::Subject;
use crate::check::{Findings, rules};
use crate::edid::{AxisFields, TimingFields};
use crate::timing::Axis;

rules! {
    /// The front porch and the sync pulse do not fit in the blanking, which leaves a porch of
    /// less than nothing. No source can send this; Linux cuts the pulse short or drops the mode.
    PORCH_NEGATIVE: Error = "porch-negative";
    /// A porch has no length: many panels accept that, but some sources cannot send it. If the
    /// picture has none, the descriptor is filler: make it a dummy descriptor.
    PART_ZERO: Warning = "timing-part-zero";
    /// A sync pulse has no length. Linux drops such a timing.
    SYNC_ZERO: Warning = "sync-zero";
    /// A mode has no picture, or its sync pulse ends before it starts.
    MODE_MALFORMED: Error = "mode-malformed";
}

struct Direction {
    name: &'static str,
    unit: &'static str,
    fields: fn(&TimingFields) -> AxisFields,
}

const HORIZONTAL: Direction = Direction { name: "horizontal", unit: "px", fields: |all| all.h };
const VERTICAL: Direction = Direction { name: "vertical", unit: "lines", fields: |all| all.v };

fn axes(subject: Subject) -> [(Axis, &'static Direction); 2] {
    [(subject.mode().h, &HORIZONTAL), (subject.mode().v, &VERTICAL)]
}

pub(in crate::check) fn check(subject: Subject, findings: &mut Findings) {
    for (axis, direction) in axes(subject) {
        let (Axis { active, front, sync, back, .. }, Direction { name, unit, fields, .. }) =
            (axis, direction);
        if sync == 0 && active > 0 {
            let message =
                format!("{subject}: the {name} sync pulse has no length; give it at least 1");
            findings.report_ref(SYNC_ZERO, subject.blame(|all| fields(all).sync), message);
        }
        let (rule, field, defect) = if active <= 0 || sync < 0 {
            let defect = format!(
                "picture is {active} {unit} and its sync pulse {sync}; both must be above zero"
            );
            (MODE_MALFORMED, subject.blame(|all| fields(all).active), defect)
        } else if front < 0 {
            (
                PORCH_NEGATIVE,
                subject.blame(|all| fields(all).front),
                format!("front porch is {front} {unit}: the sync starts inside the picture"),
            )
        } else if back < 0 {
            // The overflow most likely comes from the top bits of the larger part.
            let larger = subject.blame(|all| {
                if sync >= front { fields(all).sync } else { fields(all).front }.at_high_bits()
            });
            let room = front + sync + back;
            let defect = format!(
                "back porch is {back} {unit}: a front porch of {front} and a sync of {sync} do not fit in {room} {unit} of blanking; shorten them by at least {}",
                -back
            );
            (PORCH_NEGATIVE, larger, defect)
        } else if front == 0 {
            (
                PART_ZERO,
                subject.blame(|all| fields(all).front),
                "front porch is zero; give it at least 1".into(),
            )
        } else if back == 0 {
            (
                PART_ZERO,
                subject.blame(|all| fields(all).blank),
                "back porch is zero; lengthen the blanking by at least 1".into(),
            )
        } else {
            continue;
        };
        findings.report_ref(rule, field, format!("{subject}: the {name} {defect}"));
    }
}
