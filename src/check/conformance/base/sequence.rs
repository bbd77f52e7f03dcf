//! Which descriptors there are, and in what order (E-EDID 1.4 section 3.10.1).

use crate::check::{Findings, rules};
use crate::edid::base::{Base, DESCRIPTOR_PLACES, Descriptor};
use crate::edid::field::Slot;

rules! {
    /// The first descriptor must be the preferred timing, and is no timing. A source has to guess
    /// the native mode. Put the native timing first.
    PREFERRED_TIMING_MISSING: Warning = "preferred-timing-missing";
    /// EDID 1.3 demands the flag that makes the first timing the preferred one. Set it.
    PREFERRED_FLAG_CLEAR: Warning = "preferred-flag-clear";
    /// A detailed timing comes after a descriptor of another kind. A source may stop looking for
    /// timings before it. Put all timings first.
    TIMING_AFTER_DESCRIPTOR: Warning = "timing-after-descriptor";
    /// EDID 1.3 demands a product name. Laptop panels seldom have one, and work without it.
    NAME_MISSING: Note = "product-name-missing";
    /// EDID 1.3 demands range limits, and 1.4 does when the display takes continuous frequencies.
    /// Without them a source cannot tell which unlisted modes are safe. Add the descriptor.
    RANGE_MISSING: Warning = "range-limits-missing";
    /// EDID 1.0 has only detailed timings in its four descriptors. Raise the revision.
    DESCRIPTOR_IN_1_0: Warning = "descriptor-needs-1-1";
    /// There are two names, serial numbers or range limits. Sources differ on which they take.
    DESCRIPTOR_REPEATED: Note = "descriptor-repeated";
}

fn is_timing(descriptor: &Descriptor) -> bool {
    matches!(descriptor, Descriptor::DetailedTiming(_))
}

pub(super) fn check(base: &Base, findings: &mut Findings) {
    check_preferred(base, findings);
    check_required(base, findings);
    check_repeats(base, findings);
}

fn check_preferred(base: &Base, findings: &mut Findings) {
    let flag = &base.features.preferred_timing;
    if base.revision == 3 && !flag {
        let message = "the first timing is not flagged as preferred, as EDID 1.3 demands";
        findings.report(PREFERRED_FLAG_CLEAR, flag, message);
    }
    if (base.is_1_4() || *flag) && !base.descriptors().next().is_some_and(is_timing) {
        let message = "the first descriptor is no timing; expected the preferred one";
        findings.report(PREFERRED_TIMING_MISSING, &base.descriptors, message);
    }
}

fn check_required(base: &Base, findings: &mut Findings) {
    let mut report = |rule, message| findings.report(rule, &base.descriptors, message);
    let is_1_3 = base.revision == 3;
    if base.revision == 0 && base.detailed_timings().count() < DESCRIPTOR_PLACES {
        report(DESCRIPTOR_IN_1_0, "a descriptor is no timing, and EDID 1.0 has no other kind");
    }
    if is_1_3 && !base.descriptors().any(|descriptor| matches!(descriptor, Descriptor::Name(_))) {
        report(NAME_MISSING, "there is no product name, which EDID 1.3 demands");
    }
    if base.range_limits().is_none() {
        if is_1_3 {
            report(RANGE_MISSING, "there are no range limits, which EDID 1.3 demands");
        } else if base.is_1_4() && base.features.continuous_frequency {
            report(RANGE_MISSING, "continuous frequency is flagged, and no range limits bound it");
        }
    }
}

fn check_repeats(base: &Base, findings: &mut Findings) {
    for (index, descriptor) in base.descriptors().enumerate() {
        let is_single = matches!(
            descriptor,
            Descriptor::Name(_) | Descriptor::Serial(_) | Descriptor::RangeLimits(_)
        );
        let label = descriptor.label();
        if is_single && base.descriptors().take(index).any(|earlier| earlier.label() == label) {
            let message = format!("\"{label}\" is given a second time; keep one");
            findings.report(DESCRIPTOR_REPEATED, descriptor, message);
        }
    }
}

pub(super) fn check_order(descriptors: &[Slot<Descriptor>], findings: &mut Findings) {
    let mut from_first_other = descriptors.iter().skip_while(|slot| is_timing(slot));
    if let Some(other) = from_first_other.next()
        && let Some(timing) = from_first_other.find(|slot| is_timing(slot))
    {
        let message = format!("a timing comes after \"{}\"; put timings first", other.label());
        findings.report(TIMING_AFTER_DESCRIPTOR, timing, message);
    }
}
