//! The rules of the display information extension (DI-EXT).

use super::{check_code, check_range, check_reserved_bits, reserved_code};
use crate::check::{Findings, rules};
use crate::edid::extension::*;

rules! {
    /// DI-EXT says that the input is analog, and gives details of a digital interface. Name the
    /// interface, or clear them.
    ANALOG_WITH_DETAILS: Warning = "di-ext-analog-with-digital-details";
    /// DI-EXT's data format is reserved, or is not the one that its kind of dual link carries.
    DATA_FORMAT_WRONG: Warning = "di-ext-data-format-wrong";
    /// DI-EXT gives a polarity for the data enable signal, and says that the signal is not used.
    DATA_ENABLE_UNUSED: Note = "di-ext-data-enable-unused";
    /// DI-EXT's subpixel layout, configuration or shape is a reserved code. Some makers store the
    /// pixel pitch a byte or two early, which lands here.
    SUBPIXELS_RESERVED: Note = "di-ext-subpixels-reserved";
    /// A number in DI-EXT is beyond what the standard allows for its field.
    VALUE_OUT_OF_RANGE: Warning = "di-ext-value-out-of-range";
}

const MAX_DEPTH_BITS: u8 = 16;
const MAX_FRACTION: u8 = 99;

pub(super) fn check(information: &DisplayInformation, findings: &mut Findings) {
    check_interface(&information.interface, findings);
    check_subpixels(&information.device, findings);
    check_capabilities(&information.capabilities, findings);
    check_reserved_bits(&information.transfer, "Transfer curves", findings);
}

fn check_interface(interface: &DigitalInterface, findings: &mut Findings) {
    let DigitalInterface { standard, data_format, max_pixel_clock_mhz: most_mhz, .. } = interface;
    if *standard == InterfaceStandard::Analog {
        if *data_format != DataFormat::Analog || *most_mhz > 0 || interface.data_enable {
            let message = "the input is analog, and has a digital format, clock or data enable";
            findings.report(ANALOG_WITH_DETAILS, standard, message);
        }
        return;
    }
    check_code(standard, "digital interface", findings);
    check_data_format(interface, findings);
    check_version(&interface.standard_version, findings);
    if interface.data_enable_high && !interface.data_enable {
        let message = "data enable is flagged as high, and as not used";
        findings.report(DATA_ENABLE_UNUSED, &interface.data_enable_high, message);
    }
    if *most_mhz > 0 {
        check_range((&interface.min_pixel_clock_mhz, *most_mhz), ("clock", "MHz"), findings);
    }
}

fn check_data_format(interface: &DigitalInterface, findings: &mut Findings) {
    let DigitalInterface { standard, data_format, .. } = interface;
    let fits = match standard {
        InterfaceStandard::DviDualResolution => *data_format == DataFormat::DualResolution,
        InterfaceStandard::DviDualColor => *data_format == DataFormat::DualColor,
        _ => !matches!(data_format, DataFormat::Analog | DataFormat::Other(_)),
    };
    if !fits {
        let message = format!("the data format is {data_format}, which {standard} does not carry");
        findings.report(DATA_FORMAT_WRONG, data_format, message);
    }
}

fn check_between(field: &u8, what: &str, [min, max]: [u8; 2], findings: &mut Findings) {
    if !(min..=max).contains(field) {
        let message = format!("the {what} is {field}; expected {min} to {max}");
        findings.report(VALUE_OUT_OF_RANGE, field, message);
    }
}

fn check_version(version: &StandardVersion, findings: &mut Findings) {
    match version {
        StandardVersion::Numbers(numbers) => {
            for fraction in [&numbers.version_fraction, &numbers.revision_fraction] {
                check_between(fraction, "number after the point", [0, MAX_FRACTION], findings);
            }
        }
        StandardVersion::Date(date) => {
            check_between(&date.release_month, "month", [1, 12], findings);
            check_between(&date.release_day, "day", [1, 31], findings);
        }
        StandardVersion::Letter(_) | StandardVersion::Unstated(_) => {}
    }
}

fn check_subpixels(device: &DeviceTraits, findings: &mut Findings) {
    let complaint = reserved_code(device.subpixel_layout, "subpixel layout")
        .or_else(|| reserved_code(device.subpixel_configuration, "subpixel configuration"))
        .or_else(|| reserved_code(device.subpixel_shape, "subpixel shape"));
    if let Some(message) = complaint {
        findings.report(SUBPIXELS_RESERVED, device, message);
    }
}

fn check_capabilities(it: &Capabilities, findings: &mut Findings) {
    check_code(&it.stereo, "kind of stereo", findings);
    check_code(&it.scan_direction, "scan direction", findings);
    check_code(&it.default_decoding, "default decoding", findings);
    check_code(&it.preferred_decoding, "preferred decoding", findings);
    let depths =
        [&it.blue_bits, &it.green_bits, &it.red_bits, &it.cb_bits, &it.y_bits, &it.cr_bits];
    for depth in depths.into_iter().flatten() {
        check_between(depth, "colour depth", [1, MAX_DEPTH_BITS], findings);
    }
}
