//! The values inside DisplayID's data blocks, other than timings.

use crate::check::conformance::extension::{check_code, check_range};
use crate::check::{Findings, rules};
use crate::edid::base::Week;
use crate::edid::displayid::*;

rules! {
    /// The week in the product identification is above 54. Store 1 to 54, 0 for none, or 255 for a
    /// model year.
    WEEK_OUT_OF_RANGE: Warning = "displayid-week-out-of-range";
    /// The native resolution has a width and no height, or the reverse. Give both, or neither for
    /// a display without fixed pixels.
    NATIVE_SIZE_INCOMPLETE: Warning = "displayid-native-size-incomplete";
    /// The parameters call their luminance figures guidance for the source, and give no maximum
    /// luminance. Give the figures, or clear that field.
    LUMINANCE_MISSING: Note = "displayid-luminance-missing";
    /// A luminance is below zero, which the standard reserves. Store the true value, or leave the
    /// field out to say that there is none.
    LUMINANCE_NEGATIVE: Warning = "displayid-luminance-negative";
    /// A tile's serial number is zero. Sources group tiles by it, so two such displays on one
    /// computer are taken for one. Give all tiles of a unit the same number, and each unit its own.
    TILE_SERIAL_ZERO: Warning = "displayid-tile-serial-zero";
    /// A tile's column or row is beyond the size of the grid. Both count from 0.
    TILE_OUTSIDE_GRID: Warning = "displayid-tile-outside-grid";
    /// The flag that says that bezels are given disagrees with their multiplier, which must be
    /// above zero just when the flag is set.
    TILE_BEZEL_INCONSISTENT: Warning = "displayid-tile-bezel-inconsistent";
    /// The segments of a multi-SST panel overlap by more than the 8 pixels that eDP allows.
    OVERLAP_TOO_WIDE: Warning = "displayid-overlap-too-wide";
}

const LAST_WEEK: u8 = 54;
const MAX_OVERLAP_PX: u8 = 8;
const CLOCK: (&str, &str) = ("pixel clock", "kHz");
const REFRESH: (&str, &str) = ("refresh rate", "Hz");

pub(super) fn check(block: &DataBlock, findings: &mut Findings) {
    if let Some(Picture { h_active, v_active, .. }) = block.picture()
        && (*h_active == 0) != (v_active == 0)
    {
        let message = format!("the native resolution is {h_active}x{v_active}");
        findings.report(NATIVE_SIZE_INCOMPLETE, h_active, message);
    }
    check_ranges(block, findings);
    check_codes(block, findings);
    match block {
        DataBlock::Product(product) | DataBlock::Product2(product) => check_week(product, findings),
        DataBlock::Parameters2(parameters) => check_parameters(parameters, findings),
        DataBlock::BrightnessRange(range) => {
            let BrightnessRange { min_sdr_luminance_nits: min, .. } = range;
            let rising = [min, &range.max_sdr_luminance_nits, &range.boost_sdr_luminance_nits];
            check_luminances(rising, findings);
        }
        DataBlock::Tiles(tiles) | DataBlock::Tiles2(tiles) => check_tiles(tiles, findings),
        DataBlock::Vesa(vesa) if vesa.overlap_px > MAX_OVERLAP_PX => {
            let message =
                format!("the overlap is {} px; allowed: {MAX_OVERLAP_PX}", vesa.overlap_px);
            findings.report(OVERLAP_TOO_WIDE, &vesa.overlap_px, message);
        }
        _ => {}
    }
}

fn check_ranges(block: &DataBlock, findings: &mut Findings) {
    match block {
        DataBlock::RangeLimits(it) => {
            check_range((&it.min_pixel_clock_khz, it.max_pixel_clock_khz), CLOCK, findings);
            let line_rates = (&it.min_line_rate_khz, it.max_line_rate_khz);
            check_range(line_rates, ("line rate", "kHz"), findings);
            check_range((&it.min_refresh_hz, it.max_refresh_hz), REFRESH, findings);
        }
        DataBlock::DynamicRange(it) => {
            check_range((&it.min_pixel_clock_khz, it.max_pixel_clock_khz), CLOCK, findings);
            check_range((&it.min_refresh_hz, it.max_refresh_hz), REFRESH, findings);
        }
        DataBlock::AdaptiveSync(sync) => {
            for range in &sync.ranges {
                check_range((&range.min_refresh_hz, range.max_refresh_hz), REFRESH, findings);
            }
        }
        DataBlock::PowerSequencing(it) => {
            check_range((&it.t1_min_ms, it.t1_max_ms), ("T1", "ms"), findings);
        }
        _ => {}
    }
}

fn check_codes(block: &DataBlock, findings: &mut Findings) {
    match block {
        DataBlock::Parameters2(it) => {
            check_code(&it.luminance_meaning, "meaning of the luminance", findings);
            check_code(&it.technology, "technology", findings);
        }
        DataBlock::Color(ColorCharacteristics { gamut: Gamut::Standard(it), .. }) => {
            check_code(&it.color_space, "colour space", findings);
        }
        DataBlock::Device(it) => {
            check_code(&it.operating_mode, "operating mode", findings);
            check_code(&it.scan_direction, "scan direction", findings);
            check_code(&it.subpixels, "subpixel layout", findings);
        }
        DataBlock::Interface(it) => {
            if let Link::Digital(link) = &it.link {
                check_code(&link.standard, "interface", findings);
            }
            check_code(&it.content_protection, "content protection", findings);
            check_code(&it.spread_spectrum, "spread spectrum", findings);
        }
        DataBlock::InterfaceFeatures(features) => {
            for it in &features.more_color_spaces {
                check_code(&it.color_space, "colour space", findings);
                check_code(&it.transfer_function, "transfer function", findings);
            }
        }
        DataBlock::AdaptiveSync(sync) => {
            sync.ranges.iter().for_each(|it| check_code(&it.modes, "adaptive mode", findings));
        }
        DataBlock::Tiles(it) | DataBlock::Tiles2(it) => {
            check_code(&it.when_alone, "behaviour of a lone tile", findings);
            check_code(&it.when_incomplete, "behaviour with some tiles", findings);
        }
        DataBlock::Vesa(it) => {
            check_code(&it.interface, "interface", findings);
            check_code(&it.multi_sst, "multi-SST operation", findings);
        }
        _ => {}
    }
}

fn check_week(product: &Product, findings: &mut Findings) {
    if let Week::Other(week) = product.week
        && week > LAST_WEEK
    {
        let message = format!("the week is {week}; expected 1 to {LAST_WEEK}");
        findings.report(WEEK_OUT_OF_RANGE, &product.week, message);
    }
}

fn check_parameters(parameters: &Parameters2, findings: &mut Findings) {
    let Parameters2 { max_luminance_nits: full, peak_luminance_nits: peak, .. } = parameters;
    if parameters.luminance_meaning == LuminanceMeaning::Guidance && full.and(*peak).is_none() {
        let message = "the luminance is called guidance, and a maximum luminance is not given";
        findings.report(LUMINANCE_MISSING, &parameters.luminance_meaning, message);
    }
    check_luminances([&parameters.min_luminance_nits, full, peak], findings);
}

/// The first is the minimum luminance. Makers store zero for a maximum that they do not know.
fn check_luminances(luminances: [&Option<f64>; 3], findings: &mut Findings) {
    if let Some(nits) = luminances.into_iter().flatten().find(|nits| **nits < 0.0) {
        findings.report(LUMINANCE_NEGATIVE, nits, format!("a luminance is {nits} cd/m2"));
    } else if let [Some(min), Some(max), _] = luminances
        && *max > 0.0
    {
        check_range((min, *max), ("luminance", "cd/m2"), findings);
    }
}

fn check_tiles(tiles: &Tiles, findings: &mut Findings) {
    let Tiles { column, row, tiles_across, tiles_down, bezel_multiplier, .. } = tiles;
    if tiles.serial_number == 0 {
        findings.report(TILE_SERIAL_ZERO, &tiles.serial_number, "the tile's serial number is 0");
    }
    if column >= tiles_across || row >= tiles_down {
        let message = format!(
            "the tile is in column {column} and row {row}, counted from 0, of a grid of \
             {tiles_across} by {tiles_down}"
        );
        findings.report(TILE_OUTSIDE_GRID, column, message);
    }
    if tiles.has_bezels != (*bezel_multiplier > 0) {
        let flag = if tiles.has_bezels { "given" } else { "not given" };
        let message =
            format!("bezels are flagged as {flag}, and their multiplier is {bezel_multiplier}");
        findings.report(TILE_BEZEL_INCONSISTENT, bezel_multiplier, message);
    }
}
