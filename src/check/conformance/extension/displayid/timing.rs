//! The codes and options of DisplayID's timings. Their geometry is judged like any other mode's.

use crate::check::conformance::extension::{check_code, reserved_code};
use crate::check::{Findings, rules};
use crate::edid::displayid::DataBlock;
use crate::edid::displayid::timing::{CodeType, CvtFormula, StereoUse, TimingAspect, TypeX};
use crate::edid::field::Value;

rules! {
    /// A timing's aspect ratio is a reserved code. Sources work the ratio out from the size.
    /// Store the true ratio, or "undefined".
    ASPECT_RESERVED: Note = "displayid-aspect-reserved";
    /// A block lists a DMT id, VIC or HDMI VIC that stands for no timing. Remove it.
    TIMING_CODE_UNKNOWN: Warning = "displayid-timing-code-unknown";
    /// A type X timing sets an option that its formula does not have, so the mode is not the one
    /// that was meant. Clear the option, or use reduced blanking 3.
    FORMULA_OPTION_INVALID: Warning = "displayid-formula-option-invalid";
}

pub(super) fn check(block: &DataBlock, findings: &mut Findings) {
    if let Some(code) = block.stereo_codes().find(|code| matches!(code, StereoUse::Other(_))) {
        check_code(code, "stereo use", findings);
    }
    match block {
        DataBlock::TypeI(it) => check_aspects(it.timings.iter().map(|it| &it.aspect), findings),
        DataBlock::TypeVii(it) => check_aspects(it.timings.iter().map(|it| &it.aspect), findings),
        DataBlock::TypeViiRevision2(it) => {
            check_aspects(it.timings.iter().map(|it| &it.aspect), findings);
        }
        DataBlock::TypeIii(it) => {
            check_aspects(it.timings.iter().map(|it| &it.aspect), findings);
            it.timings.iter().for_each(|it| check_code(&it.formula, "formula", findings));
        }
        DataBlock::TypeIx(it) => {
            it.timings.iter().for_each(|it| check_code(&it.formula, "formula", findings));
        }
        DataBlock::TypeX(it) => it.timings.iter().for_each(|it| check_type_x(it, findings)),
        DataBlock::TypeIv(it) => check_codes(&it.code_type, &it.codes, findings),
        DataBlock::TypeViii(it) => check_codes(&it.code_type, &it.codes, findings),
        _ => {}
    }
}

/// A maker who gets one timing of a block wrong gets them all wrong, so the first is enough.
fn check_aspects<'a>(mut aspects: impl Iterator<Item = &'a TimingAspect>, findings: &mut Findings) {
    let complaint = |aspect: &'a _| reserved_code(*aspect, "aspect ratio").zip(Some(aspect));
    if let Some((message, aspect)) = aspects.find_map(complaint) {
        findings.report(ASPECT_RESERVED, aspect, message);
    }
}

fn check_codes<T: Value + Copy + Into<u16>>(kind: &CodeType, codes: &[T], findings: &mut Findings) {
    if matches!(kind, CodeType::Other(_)) {
        return check_code(kind, "kind of timing code", findings);
    }
    for code in codes {
        let number: u16 = (*code).into();
        if kind.mode(number).is_none() {
            findings.report(TIMING_CODE_UNKNOWN, code, format!("{kind} {number} is no timing"));
        }
    }
}

fn check_type_x(timing: &TypeX, findings: &mut Findings) {
    let formula = timing.formula;
    check_code(&timing.formula, "formula", findings);
    if matches!(formula, CvtFormula::Reduced3 | CvtFormula::Other(_)) {
        return;
    }
    let options = [
        ("a variant", timing.formula_variant && formula != CvtFormula::Reduced2),
        ("early vertical sync", timing.early_v_sync),
        ("steps of horizontal blanking", timing.h_blank_steps > Some(0)),
        ("steps of vertical blanking", timing.v_blank_steps > Some(0)),
        ("short vertical blanking", timing.short_v_blank == Some(true)),
    ];
    if let Some((option, _)) = options.iter().find(|(_, is_set)| *is_set) {
        let message = format!("the timing asks for {option}, which {formula} does not have");
        findings.report(FORMULA_OPTION_INVALID, timing, message);
    }
}
