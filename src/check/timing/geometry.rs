//! Whether a timing holds together by itself.

use super::Subject;
use crate::board::PLAUSIBLE_REFRESH_HZ;
use crate::check::{Findings, rules};
use crate::text::rounded;
use crate::timing::{Axis, Direction, Mode, Parameter, Part};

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
    /// A mode runs at less than 1 Hz or more than 2000 Hz. Most often its clock is in the wrong
    /// unit: a modeline takes MHz, Linux's drm_display_mode kHz, and a device tree Hz.
    REFRESH_ABSURD: Error = "refresh-absurd";
    /// A mode states no pixel clock, so neither its rates nor the link were judged. `mode --clock`
    /// writes it with one.
    CLOCK_MISSING: Warning = "clock-missing";
    /// A timing has fewer than 64 pixels or lines. Linux drops such a descriptor from an EDID.
    TIMING_TOO_SMALL: Warning = "timing-too-small";
}

const LINUX_MIN_ACTIVE: i32 = 64;
/// A wrong unit is named only if the right one gives such a rate.
const USUAL_REFRESH_HZ: std::ops::Range<f64> = 10.0..600.0;

pub(in crate::check) fn check(subject: Subject, findings: &mut Findings) {
    let mode = subject.mode();
    let shorter_side = mode.h.active.min(mode.v.active / if mode.interlaced { 2 } else { 1 });
    if (1..LINUX_MIN_ACTIVE).contains(&shorter_side) {
        let message = format!(
            "{subject} is {}, and Linux drops an EDID's timing of under {LINUX_MIN_ACTIVE} pixels or lines",
            mode.resolution()
        );
        subject.report(
            findings,
            TIMING_TOO_SMALL,
            Parameter::Length(Direction::H, Part::Active),
            None,
            message,
        );
    }
    if !subject.has_clock() {
        let message = format!("{subject} states no pixel clock, so only its lengths are judged");
        subject.report(findings, CLOCK_MISSING, Parameter::PixelClock, None, message);
    } else if shorter_side >= LINUX_MIN_ACTIVE || !matches!(subject, Subject::Listed(_)) {
        // In an EDID a tiny timing is filler, which no source sends.
        check_refresh(subject, findings);
    }
    check_axis(subject, mode.h, Direction::H, findings);
    check_axis(subject, mode.v, Direction::V, findings);
}

fn check_axis(subject: Subject, axis: Axis, direction: Direction, findings: &mut Findings) {
    let Axis { active, front, sync, back, .. } = axis;
    let name = if direction == Direction::H { "horizontal" } else { "vertical" };
    let unit = Parameter::Length(direction, Part::Total).unit();
    let mut report = |rule, part, excess: Option<i32>, defect: &str| {
        let message = format!("{subject}: the {name} {defect}");
        subject.report(
            findings,
            rule,
            Parameter::Length(direction, part),
            excess.map(f64::from),
            message,
        );
    };
    if sync == 0 && active > 0 {
        report(SYNC_ZERO, Part::Sync, None, "sync pulse has no length; give it at least 1");
    }
    if active <= 0 || sync < 0 {
        let defect = format!(
            "picture is {active} {unit} and its sync pulse {sync}; both must be above zero"
        );
        report(MODE_MALFORMED, Part::Active, None, &defect);
    } else if front < 0 {
        let defect = format!("front porch is {front} {unit}: the sync starts inside the picture");
        report(PORCH_NEGATIVE, Part::Front, Some(-front), &defect);
    } else if back < 0 {
        let room = front + sync + back;
        let defect = format!(
            "back porch is {back} {unit}: a front porch of {front} and a sync of {sync} do not fit in {room} {unit} of blanking; shorten them by at least {}",
            -back
        );
        report(PORCH_NEGATIVE, Part::SyncAndBack, Some(-back), &defect);
    } else if front == 0 {
        report(PART_ZERO, Part::Front, None, "front porch is zero; give it at least 1");
    } else if back == 0 {
        report(
            PART_ZERO,
            Part::Back,
            None,
            "back porch is zero; lengthen the blanking by at least 1",
        );
    }
}

pub(super) fn has_absurd_refresh(mode: &Mode) -> bool {
    mode.refresh_hz().is_some_and(|hz| !PLAUSIBLE_REFRESH_HZ.admits(rounded(hz, 3)))
}

fn check_refresh(subject: Subject, findings: &mut Findings) {
    let mode = subject.mode();
    let Some(hz) = mode.refresh_hz().filter(|_| has_absurd_refresh(mode)) else { return };
    let mistakes = [
        (1e-3, "1000 times too high, as when kHz are written for MHz or Hz for kHz"),
        (1e3, "1000 times too low, as when MHz are written for kHz or kHz for Hz"),
    ];
    let mhz = mode.pixel_clock_mhz();
    let likely = mistakes.into_iter().find(|(factor, _)| USUAL_REFRESH_HZ.contains(&(hz * factor)));
    let advice = likely.map_or("check the unit of the clock".into(), |(factor, mistake)| {
        let (mhz, hz) = (rounded(mhz * factor, 3), rounded(hz * factor, 3));
        format!("the clock is likely {mistake}: {mhz} MHz gives {hz} Hz")
    });
    let message =
        format!("{subject} runs at {} Hz with a clock of {mhz} MHz; {advice}", rounded(hz, 3));
    subject.report(findings, REFRESH_ABSURD, Parameter::PixelClock, None, message);
}
