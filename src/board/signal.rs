//! How a board's file sets up LVDS or DSI, in the words of Linux and of each vendor.

use super::scope::Scope;
use crate::timing::{DsiFormat, Key, Link, Mistake, Place};

type Reading<T> = Result<Option<(T, Place)>, Mistake>;

/// Each `data-mapping` with the name and the number of its `MEDIA_BUS_FMT_`.
const BUS_FORMATS: [(&str, &str, u32); 3] = [
    ("jeida-18", "RGB666_1X7X3_SPWG", 0x1010),
    ("vesa-24", "RGB888_1X7X4_SPWG", 0x1011),
    ("jeida-24", "RGB888_1X7X4_JEIDA", 0x1012),
];
const LANE_COUNTS: [&str; 4] = ["dsi,lanes", "dsi-lanes", "rockchip,dsi_lane", "num_data_lanes"];
const LANE_RATES: [&str; 3] = ["rockchip,lane-rate", "rockchip,dsi_hs_clk", "lane_bit_rate_mbps"];
/// Rockchip's DSI2 driver takes a rate from here up as kbit/s.
const MIN_RATE_IN_KBPS: f64 = 80_000.0;
const PI_LANES: [&str; 4] = ["one-lane", "two-lane", "three-lane", "four-lane"];
/// In the order of [`DsiFormat::ALL`].
const PI_FORMATS: [&str; 4] = ["rgb888", "rgb666", "rgb666p", "rgb565"];

/// The transmitter's own setting comes before the panel's, which it overrides.
pub(super) fn data_mapping(scope: &Scope) -> Reading<String> {
    let stated = |key: &Key, name: String| Ok(Some((name, key.place.clone())));
    if let Some(key) = scope.get(&["fsl,data-mapping", "rockchip,data-mapping"])?
        && let Some(width) = scope.get(&["fsl,data-width", "rockchip,data-width"])?
    {
        return stated(key, format!("{}-{}", key.strings().concat(), width.number()?));
    }
    if let Some(key) = scope.get(&["data-mapping"])? {
        return stated(key, key.strings().concat());
    }
    let Some(key) = scope.get(&["bus-format"])? else { return Ok(None) };
    let mut formats = BUS_FORMATS.into_iter();
    let format =
        formats.find(|(_, name, code)| key.value.contains(name) || key.cell(0) == Ok(*code));
    format.map_or(Ok(None), |(mapping, ..)| stated(key, mapping.into()))
}

/// Two for `dual-lvds-odd-pixels`, `fsl,dual-channel` or `rockchip,output = "duallvds"`. No key
/// says one, so that takes an LVDS panel with a single port.
pub(super) fn lvds_channels(scope: &Scope) -> Reading<u8> {
    let is_dual = |key: &&&Key| {
        key.name.starts_with("dual-lvds")
            || key.name.ends_with("dual-channel")
            || key.value == "\"duallvds\""
    };
    let mapping = data_mapping(scope)?;
    Ok(match scope.keys.iter().find(is_dual).filter(|_| mapping.is_some() || !scope.is_on_dsi) {
        Some(key) => Some((2, key.certain()?.place.clone())),
        None => mapping.filter(|_| scope.has_one_port).map(|(_, place)| (1, place)),
    })
}

pub(super) fn dsi(scope: &Scope) -> Reading<Link> {
    let Some((lanes, key)) = dsi_lanes(scope)? else { return Ok(None) };
    let lane_mbps = match (scope.get(&LANE_RATES)?, scope.get(&["samsung,burst-clock-frequency"])?)
    {
        (Some(key), _) => {
            Some(key.number()?).map(|it| if it < MIN_RATE_IN_KBPS { it } else { it / 1e3 })
        }
        (_, Some(hz)) => Some(hz.number()? / 1e6),
        _ => None,
    };
    let lane_mbps = lane_mbps.filter(|mbps| *mbps > 0.0).map(|mbps| mbps.round() as u32);
    let link =
        Link::dsi(lanes as u8, lane_mbps, dsi_format(scope)?).map_err(|why| key.mistake(why))?;
    Ok(Some((link, key.place.clone())))
}

fn dsi_lanes<'a>(scope: &Scope<'a>) -> Result<Option<(f64, &'a Key)>, Mistake> {
    if let Some(key) = scope.get(&LANE_COUNTS)? {
        return Ok(Some((key.number()?, key)));
    }
    if let Some(key) = scope.get(&["data-lanes"])?.filter(|_| scope.is_on_dsi) {
        // Linux lists the lanes, `<1 2 3 4>`, and Zephyr counts them, `<4>`.
        let lanes = match key.numbers()?[..] {
            [count] => count.max(1.0),
            ref each => each.len() as f64,
        };
        return Ok(Some((lanes, key)));
    }
    let states = (0..4).map(|lane| scope.get(&[&format!("qcom,mdss-dsi-lane-{lane}-state")]));
    let states: Vec<_> = states.filter_map(Result::transpose).collect::<Result<_, _>>()?;
    Ok(states.first().map(|key| (states.len() as f64, *key)))
}

fn dsi_format(scope: &Scope) -> Result<Option<DsiFormat>, Mistake> {
    let Some(key) = scope.get(&["dsi,format", "qcom,mdss-dsi-bpp"])? else { return Ok(None) };
    let name = key.value.trim_matches(['<', '>', '(', ')', ' ']).strip_prefix("MIPI_DSI_FMT_");
    let format = match name {
        Some(name) => DsiFormat::named(name),
        None if key.name == "dsi,format" => DsiFormat::ALL.get(key.cell(0)? as usize).copied(),
        None => {
            DsiFormat::ALL.into_iter().find(|format| key.cell(0) == Ok(format.name_and_bits().1))
        }
    };
    format
        .map(Some)
        .ok_or_else(|| key.mistake("it is none of RGB888, RGB666, RGB666_PACKED and RGB565"))
}

/// The last flag of each kind holds. The overlay at `place` starts with the first.
pub(super) fn pi_dsi(scope: &Scope, place: &Place) -> Reading<Link> {
    let last = |flags: [&str; 4]| {
        let index = |key: &Key| flags.iter().position(|flag| *flag == key.name);
        scope
            .keys
            .iter()
            .find_map(|key| Some((index(key)?, key.place.clone())))
            .unwrap_or((0, place.clone()))
    };
    let ((lanes, place), (format, _)) = (last(PI_LANES), last(PI_FORMATS));
    Ok(Link::dsi(lanes as u8 + 1, None, Some(DsiFormat::ALL[format]))
        .ok()
        .map(|link| (link, place)))
}
