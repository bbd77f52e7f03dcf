//! The first screen of `decode`: what the panel is, and its modes.

use super::{Cell, Page, findings};
use crate::check::Finding;
use crate::edid::cta::tmds_rate_gbps;
use crate::edid::{ListedMode, Summary};
use crate::text::{counted, listed, rounded};
use crate::timing::link::FIRST_128B_132B_RATE;
use crate::timing::units::over_1000;
use crate::timing::{Axis, Link, Mode};

pub(super) const NOT_STATED: &str = "not stated";

/// The summary as labelled lines. The questions that everyone asks are answered even by silence.
pub(crate) fn summary_rows(summary: &Summary) -> Vec<(&'static str, String)> {
    let stated = |answer: Option<String>| Some(answer.unwrap_or_else(|| NOT_STATED.into()));
    let all_of = |items: String| Some(items).filter(|items| !items.is_empty());
    let id = &summary.manufacturer;
    let rows = [
        (
            "Maker",
            Some(summary.manufacturer_name.map_or(id.clone(), |name| format!("{name} ({id})"))),
        ),
        ("Model", stated(summary.model.clone())),
        ("Product code", Some(format!("0x{0:04X} ({0})", summary.product_code))),
        ("Part number", summary.part_number.clone()),
        (
            "Serial",
            all_of(listed(
                summary
                    .serial_text
                    .clone()
                    .into_iter()
                    .chain(summary.serial_number.map(|number| number.to_string())),
            )),
        ),
        ("Size", stated(picture(summary))),
        ("Native mode", stated(summary.native_mode.as_ref().map(mode_line))),
        ("Link it needs", native_links(summary)),
        ("Largest mode", beyond_native(summary, summary.largest_mode)),
        ("Fastest mode", beyond_native(summary, summary.fastest_mode)),
        ("Depth", stated(summary.bits_per_color.map(|bits| format!("{bits} bits per colour")))),
        ("Gamut", gamut(summary)),
        ("Interface", Some(interface(summary))),
        ("Colour formats", all_of(listed(&summary.color_formats))),
        ("HDR", hdr(summary)),
        ("Variable refresh", variable_refresh(summary)),
        ("Audio", all_of(listed(&summary.audio_formats))),
        ("Maximum link", link_rate(summary)),
        ("Tiles", summary.tiles.map(|[across, down]| format!("{across} across, {down} down"))),
        ("Whole display", whole_display(summary)),
        ("Date", Some(date(summary))),
        (
            "EDID",
            Some(listed(
                std::iter::once(&*format!("version {}", summary.version))
                    .chain(summary.extensions.iter().copied()),
            )),
        ),
    ];
    rows.into_iter().filter_map(|(label, answer)| Some((label, answer?))).collect()
}

/// "1366x768 at 60.059 Hz, 76.3 MHz".
pub(crate) fn mode_line(mode: &Mode) -> String {
    format!("{mode}, {} MHz", mode.pixel_clock_mhz())
}

fn size(size_mm @ [width, height]: [u32; 2]) -> String {
    format!("{:.1} inches, {width} x {height} mm", Summary::diagonal_of(size_mm))
}

fn picture(summary: &Summary) -> Option<String> {
    let size_mm @ [width, height] = [summary.width_mm?, summary.height_mm?];
    if summary.size_is_placeholder {
        return Some(format!(
            "not known: {width} x {height} mm is a placeholder, which displays of every size state"
        ));
    }
    let density = summary.pixels_per_inch.map(|count| format!("{count} pixels per inch"));
    Some(listed([size(size_mm)].into_iter().chain(density)))
}

fn native_links(summary: &Summary) -> Option<String> {
    let spelt = |link: &Link| match *link {
        Link::DisplayPort { lanes, lane_mbps, .. } => {
            let or_dsc = if lane_mbps >= FIRST_128B_132B_RATE { ", or less with DSC" } else { "" };
            format!("{} at {} Gbit/s{or_dsc}", counted(lanes.into(), "lane"), over_1000(lane_mbps))
        }
        _ => format!("{link} at 8 bits per colour"),
    };
    summary.native_links.iter().map(spelt).reduce(|all, link| format!("{all}, or {link}"))
}

/// `mode`, unless the native mode has its size and rate.
fn beyond_native(summary: &Summary, mode: Option<Mode>) -> Option<String> {
    let gist = |mode: &Mode| (mode.resolution(), mode.refresh_hz().map(f64::round));
    mode.filter(|mode| summary.native_mode.is_none_or(|it| gist(&it) != gist(mode)))
        .as_ref()
        .map(mode_line)
}

fn gamut(summary: &Summary) -> Option<String> {
    let (srgb, p3) = (summary.srgb_coverage_percent?, summary.dci_p3_coverage_percent?);
    Some(format!("{srgb}% of sRGB, {p3}% of DCI-P3, by the stated primaries"))
}

fn hdr(summary: &Summary) -> Option<String> {
    let peak = summary.hdr_max_luminance_nits.map(|nits| format!("up to {nits:.0} cd/m2"));
    match &summary.hdr_formats[..] {
        [] => Some(format!("none: its block lists no HDR curve; SDR {}", peak?)),
        formats => Some(listed(formats.iter().map(|name| name.to_string()).chain(peak))),
    }
}

fn whole_display(summary: &Summary) -> Option<String> {
    let [width, height] = summary.tiled_resolution_px?;
    Some(listed([format!("{width}x{height}")].into_iter().chain(summary.tiled_size_mm.map(size))))
}

fn variable_refresh(summary: &Summary) -> Option<String> {
    let [min_hz, max_hz] = summary.vrr_range_hz?;
    let proviso =
        if summary.vrr_needs_link_support { ", if the DisplayPort link agrees" } else { "" };
    Some(format!("VRR from {min_hz} to {max_hz} Hz{proviso}"))
}

fn link_rate(summary: &Summary) -> Option<String> {
    let gbps = summary.max_link_rate_gbps?;
    Some(match summary.max_tmds_clock_mhz {
        Some(mhz) if tmds_rate_gbps(mhz) >= gbps => format!("{gbps} Gbit/s (TMDS at {mhz} MHz)"),
        Some(mhz) => format!("{gbps} Gbit/s (FRL), and TMDS at {mhz} MHz"),
        None => format!("{gbps} Gbit/s (FRL)"),
    })
}

fn interface(summary: &Summary) -> String {
    match (&summary.hdmi_physical_address, &summary.interface) {
        (Some(address), None) => format!("HDMI, address {address}"),
        (Some(address), Some(interface)) => format!("{interface}, HDMI address {address}"),
        (None, Some(interface)) => interface.clone(),
        (None, None) if summary.digital => "digital, kind not stated".into(),
        (None, None) => "analog".into(),
    }
}

fn date(summary: &Summary) -> String {
    match summary.week {
        Some(week) => format!("week {week} of {}", summary.year),
        None if summary.is_model_year => format!("model year {}", summary.year),
        None => summary.year.to_string(),
    }
}

/// `rows`, then whether the dump is sound.
pub(crate) fn soundness(page: &mut Page, mut rows: Vec<(&str, Cell)>, damage: &[Finding]) {
    rows.push(("Dump", findings::verdict(damage, "sound", "DAMAGED")));
    page.pairs(&rows);
    if !damage.is_empty() {
        page.gap();
        findings::list(page, damage);
    }
}

pub(crate) fn modes(page: &mut Page, modes: &[ListedMode]) {
    if modes.is_empty() {
        return;
    }
    let porches = |axis: Axis| {
        format!(
            "{}/{}/{} {}",
            axis.front,
            axis.sync,
            axis.back,
            if axis.sync_positive { '+' } else { '-' }
        )
    };
    let row = |listed: &ListedMode| {
        let mode = &listed.mode;
        [
            format!("{}{}", listed.origin, if listed.preferred { " *" } else { "" }),
            mode.resolution(),
            mode.refresh_hz().map_or("-".into(), |hz| format!("{:.3}", rounded(hz, 3))),
            format!("{:.3}", mode.pixel_clock_mhz()),
            porches(mode.h),
            porches(mode.v),
        ]
        .map(Cell::from)
    };
    page.heading("Modes (* preferred; porches are front/sync/back and sync polarity)");
    page.table(
        &["From", ">Size", ">Hz", ">MHz", ">H porches", ">V porches"],
        modes.iter().map(row),
    );
}
