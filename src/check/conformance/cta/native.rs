//! Which formats are said to be native: the first detailed timings, and the VICs with a flag.

use super::survey::Survey;
use crate::check::{Findings, Rule, rules};
use crate::edid::field::FieldRef;
use crate::text::counted;
use crate::timing::{self, Mode};

rules! {
    /// The CTA-861 header counts more native detailed timings than the EDID has. Lower the count;
    /// 1 suits most displays.
    COUNT_TOO_HIGH: Warning = "native-count-too-high";
    /// Progressive formats of different sizes are marked native, and a panel has one size. A source
    /// may choose the wrong one. Clear the flag of the VIC, or lower the count in the CTA-861 header.
    SIZES_DIFFER: Warning = "native-sizes-differ";
    /// Interlaced formats of different sizes are marked native. Keep the mark on one size.
    INTERLACED_SIZES_DIFFER: Warning = "native-interlaced-sizes-differ";
    /// An interlaced format is marked native, and no progressive one is. A flat panel is
    /// progressive by nature; mark the format that has its size.
    ONLY_INTERLACED: Warning = "native-only-interlaced";
    /// The preferred timing is larger than the format that is marked native, so the two disagree
    /// about the size of the panel.
    BELOW_PREFERRED: Note = "native-below-preferred";
}

#[derive(Clone, Copy)]
struct Native {
    mode: Mode,
    /// The flag or the count that makes it native.
    mark: FieldRef,
}

fn size(mode: &Mode) -> (i32, i32) {
    (mode.v.active, mode.h.active)
}

pub(super) fn check(survey: &Survey, findings: &mut Findings) {
    let Some(features) = survey.features() else { return };
    let (declared, held) = (features.native_timings.into(), survey.detailed_timings().count());
    if declared > held {
        let declared = counted(declared, "native detailed timing");
        let message = format!("the header counts {declared}, and the EDID has {held} in all");
        findings.report(COUNT_TOO_HIGH, &features.native_timings, message);
    }

    let count = FieldRef::to(&features.native_timings);
    let detailed = survey.detailed_timings().take(declared);
    let flagged = survey.video_codes.iter().filter(|code| code.native).filter_map(|code| {
        Some(Native { mode: timing::vic(code.vic)?, mark: FieldRef::to(&code.native) })
    });
    let natives: Vec<_> =
        detailed.map(|timing| Native { mode: timing.mode(), mark: count }).chain(flagged).collect();
    let of_scan = |interlaced| natives.iter().filter(move |it| it.mode.interlaced == interlaced);

    let is_one_size = check_one_size(SIZES_DIFFER, of_scan(false), findings);
    check_one_size(INTERLACED_SIZES_DIFFER, of_scan(true), findings);
    match (of_scan(false).next(), of_scan(true).next()) {
        (None, Some(native)) => {
            let size = native.mode.resolution();
            let message = format!("{size} is marked native, and no progressive format is");
            findings.report_ref(ONLY_INTERLACED, Some(native.mark), message);
        }
        (Some(native), _) if is_one_size => check_preferred(native, survey, findings),
        _ => {}
    }
}

/// Whether all of `natives` have one size.
fn check_one_size<'a>(
    rule: &Rule,
    mut natives: impl Iterator<Item = &'a Native>,
    findings: &mut Findings,
) -> bool {
    let Some(first) = natives.next() else { return true };
    let Some(other) = natives.find(|other| size(&other.mode) != size(&first.mode)) else {
        return true;
    };
    let [one, another] = [first, other].map(|native| native.mode.resolution());
    let message = format!("both {one} and {another} are marked native; expected one size");
    findings.report_ref(rule, Some(other.mark), message);
    false
}

fn check_preferred(native: &Native, survey: &Survey, findings: &mut Findings) {
    let Some(preferred) = survey.detailed_timings().next().map(|timing| timing.mode()) else {
        return;
    };
    if !preferred.interlaced && size(&preferred) > size(&native.mode) {
        let [smaller, larger] = [native.mode, preferred].map(|mode| mode.resolution());
        let message = format!("{smaller} is marked native, and the preferred timing is {larger}");
        findings.report_ref(BELOW_PREFERRED, Some(native.mark), message);
    }
}
