//! Detailed timings as descriptors. Whether one can be driven is judged in `check::timing`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use crate::check::timing::geometry::PART_ZERO;
use crate::check::{Findings, rules};
use crate::edid::base::DetailedTiming;
use crate::edid::{ListedMode, Origin};
use crate::timing::{self, Mode};

rules! {
    /// A descriptor reads as a timing because its first two bytes are not zero, yet its clock is
    /// far too slow for a picture. It is filler, or a display descriptor with a stray first byte.
    /// Make it a dummy descriptor, or clear those two bytes.
    TIMING_CLOCK_IMPLAUSIBLE: Warning = "timing-clock-implausible";
    /// A detailed timing has borders. EDID 1.3 and 1.4 count them differently and Linux ignores
    /// them. Add them to the porches.
    TIMING_HAS_BORDERS: Note = "timing-has-borders";
    /// A detailed timing has the size, the totals and the clock of a standard mode, and other
    /// porches or polarities. A source will not know it as that mode. Check it for a slip.
    TIMING_NEARLY_STANDARD: Note = "timing-nearly-standard";
}

pub(super) fn check(timing: &DetailedTiming, findings: &mut Findings) {
    let DetailedTiming { pixel_clock_khz, h_active, v_active, h_border, v_border, .. } = timing;
    if timing.is_too_slow() {
        let message = format!("{h_active}x{v_active} at {pixel_clock_khz} kHz is no real timing");
        findings.report(TIMING_CLOCK_IMPLAUSIBLE, pixel_clock_khz, message);
    } else if timing.is_filler() {
        let message = format!(
            "the picture is {h_active}x{v_active}; give it a size, or use a dummy descriptor"
        );
        findings.report(PART_ZERO, timing, message);
    } else if let Some(border) = [h_border, v_border].into_iter().find(|border| **border != 0) {
        let message = format!("the borders are {h_border} px and {v_border} lines; expected none");
        findings.report(TIMING_HAS_BORDERS, border, message);
    }
}

pub(super) fn check_modes(modes: &[ListedMode], findings: &mut Findings) {
    // The formulas break down for pictures far smaller than they were made for.
    let lacks_a_part = |ListedMode { origin, mode, .. }: &&ListedMode| {
        matches!(origin, Origin::Named(_)) && mode.h.front.min(mode.h.sync).min(mode.h.back) <= 0
    };
    if let Some(ListedMode { origin, mode, entry, .. }) = modes.iter().find(lacks_a_part) {
        let message = format!(
            "{origin} gives {mode} porches and syncs of {}; the code is probably filler",
            porches(mode)
        );
        findings.report_ref(PART_ZERO, Some(*entry), message);
    }
    for listed in modes.iter().filter(|listed| listed.is_detailed()) {
        if let Some((name, standard)) = near_miss(&listed.mode) {
            let message = format!(
                "{} has porches and syncs of {}, and {name} has {}",
                listed.origin,
                porches(&listed.mode),
                porches(standard)
            );
            findings.report_ref(TIMING_NEARLY_STANDARD, Some(listed.entry), message);
        }
    }
}

/// A standard mode with the same outline as `mode`, unless one is `mode` exactly.
fn near_miss(mode: &Mode) -> Option<(Origin, &'static Mode)> {
    let outline = |Mode { h, v, interlaced, .. }: &Mode| {
        (h.active, h.total(), h.border, v.active, v.total(), v.border, *interlaced)
    };
    let standards = standards_with_clock(mode.pixel_clock_khz);
    if standards.iter().any(|(_, standard)| *standard == mode) {
        return None;
    }
    let own = outline(mode);
    standards.iter().copied().find(|(_, standard)| outline(standard) == own)
}

fn standards_with_clock(clock_khz: u32) -> &'static [(Origin, &'static Mode)] {
    static BY_CLOCK: LazyLock<BTreeMap<u32, Vec<(Origin, &Mode)>>> = LazyLock::new(|| {
        let vics = timing::vics().map(|(code, standard)| (Origin::Vic(code), standard));
        let dmts = timing::dmts().map(|(id, standard)| (Origin::Dmt(id), standard));
        let mut all = BTreeMap::<_, Vec<_>>::new();
        vics.chain(dmts).for_each(|it| all.entry(it.1.pixel_clock_khz).or_default().push(it));
        all
    });
    BY_CLOCK.get(&clock_khz).map_or(&[], |standards| standards)
}

/// "88/44+/148 by 4/5+/36".
fn porches(mode: &Mode) -> String {
    let [h, v] = [mode.h, mode.v].map(|axis| {
        let polarity = if axis.sync_positive { '+' } else { '-' };
        format!("{}/{}{polarity}/{}", axis.front, axis.sync, axis.back)
    });
    format!("{h} by {v}")
}
