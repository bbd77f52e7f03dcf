//! How a board's file sets up LVDS or DSI, in the words of Linux and of each vendor.

use super::panel_keys::{PanelKeys, Setting};
use crate::syntax::{Key, Mistake, Position};
use crate::timing::link_keys::{PI_FORMATS, PI_LANES, lvds_mapping};
use crate::timing::{DsiFormat, Link};

type SettingResult<T> = Result<Setting<T>, Mistake>;

const LANE_COUNTS: [&str; 5] =
    ["dsi,lanes", "dsi-lanes", "ti,dsi-lanes", "rockchip,dsi_lane", "num_data_lanes"];
const MEDIATEK_LANES: &str = "LANE_NUM";
const LANE_RATES: [&str; 3] = ["rockchip,lane-rate", "rockchip,dsi_hs_clk", "lane_bit_rate_mbps"];
/// Rockchip's DSI2 driver takes a rate from here up as kbit/s.
const MIN_RATE_IN_KBPS: f64 = 80_000.0;
/// Values of Allwinner's `lcd_if`. Its files list the keys of other interfaces too.
const ALLWINNER_LVDS: f64 = 3.0;
const ALLWINNER_DSI: f64 = 4.0;

fn is_allwinner(keys: &PanelKeys, interface: f64) -> Result<bool, Mistake> {
    Ok(keys.number(&["lcd_if"])?.is_some_and(|(stated, _)| stated == interface))
}

/// The transmitter's own setting comes before the panel's, which it overrides.
pub(super) fn data_mapping(keys: &PanelKeys) -> SettingResult<String> {
    let stated = |key: &Key, name: String| Ok(Some((name, key.position.clone())));
    if let Some(key) = keys.get(&["fsl,data-mapping", "rockchip,data-mapping"])?
        && let Some(width) = keys.get(&["fsl,data-width", "rockchip,data-width"])?
    {
        return stated(key, format!("{}-{}", key.strings().concat(), width.number()?));
    }
    if is_allwinner(keys, ALLWINNER_LVDS)? {
        let depth = keys.number(&["lcd_lvds_colordepth", "lcd_lvds_bitwidth"])?;
        return Ok(match (depth, keys.number(&["lcd_lvds_mode"])?) {
            // A depth of 1 is 6 bits per colour.
            (Some((1.0, place)), _) => Some(("jeida-18".into(), place)),
            (_, Some((0.0, place))) => Some(("vesa-24".into(), place)),
            (_, Some((1.0, place))) => Some(("jeida-24".into(), place)),
            _ => None,
        });
    }
    if let Some(key) = keys.get(&["data-mapping"])? {
        return stated(key, key.strings().concat());
    }
    let Some(key) = keys.get(&["bus-format"])? else { return Ok(None) };
    lvds_mapping(key).map_or(Ok(None), |mapping| stated(key, mapping.into()))
}

/// Two for `dual-lvds-odd-pixels`, `fsl,dual-channel` or `rockchip,output = "duallvds"`. Without
/// those it is one for an i.MX's channel, for Rockchip's `"lvds"`, and for a panel with one port.
pub(super) fn lvds_channels(keys: &PanelKeys) -> SettingResult<u8> {
    if is_allwinner(keys, ALLWINNER_LVDS)? {
        // 2 sends the whole picture to each of two panels.
        let link = keys.number(&["lcd_lvds_if", "lcd_lvds_ch"])?;
        return Ok(link.map(|(link, position)| (if link == 1.0 { 2 } else { 1 }, position)));
    }
    let is_dual = |key: &&&Key| {
        key.name.starts_with("dual-lvds")
            || key.name.ends_with("dual-channel")
            || key.name == "split-mode"
            || key.value == "\"duallvds\""
    };
    let mapping = data_mapping(keys)?;
    let is_single = |key: &&Key| {
        key.name == "fsl,data-mapping" || (key.name == "rockchip,output" && key.value == "\"lvds\"")
    };
    let has_one = keys.has_one_port || keys.all.iter().any(is_single);
    // Two bonded DSI links are called `dual-channel` too.
    let may_be_lvds = mapping.is_some() || keys.is_bridged || !keys.is_on_dsi;
    Ok(match keys.all.iter().find(is_dual).filter(|_| may_be_lvds) {
        Some(key) => Some((2, key.certain()?.position.clone())),
        None => mapping.filter(|_| has_one).map(|(_, position)| (1, position)),
    })
}

pub(super) fn dsi(keys: &PanelKeys) -> SettingResult<Link> {
    let Some((lanes, key)) = dsi_lanes(keys)? else { return Ok(None) };
    let lane_mbps = dsi_lane_mbps(keys, key)?;
    let link =
        Link::dsi(lanes as u8, lane_mbps, dsi_format(keys)?).map_err(|why| key.mistake(why))?;
    Ok(Some((link, key.position.clone())))
}

fn dsi_lane_mbps(keys: &PanelKeys, lanes: &Key) -> Result<Option<u32>, Mistake> {
    // An ESP32's camera has a `lane_bit_rate_mbps` too, so the one nearest to the lanes counts.
    let rates = keys.all.iter().filter(|rate| LANE_RATES.contains(&rate.name.as_str()));
    let distance =
        |rate: &&&Key| rate.position.line.zip(lanes.position.line).map(|(a, b)| a.abs_diff(b));
    let rate = rates.min_by_key(distance).map(|rate| keys.certain(rate)).transpose()?;
    let lane_mbps = match (rate, keys.get(&["samsung,burst-clock-frequency"])?) {
        (Some(key), _) => {
            Some(key.number()?).map(|it| if it < MIN_RATE_IN_KBPS { it } else { it / 1e3 })
        }
        (_, Some(hz)) => Some(hz.number()? / 1e6),
        // MediaTek's `PLL_CLOCK` is the DSI clock, on both edges of which data moves.
        _ if lanes.name == MEDIATEK_LANES => match keys.number(&["data_rate"])? {
            Some((mbps, _)) if mbps > 0.0 => Some(mbps),
            _ => keys.number(&["PLL_CLOCK"])?.map(|(mhz, _)| 2.0 * mhz),
        },
        _ => None,
    };
    Ok(lane_mbps.filter(|mbps| *mbps > 0.0).map(|mbps| mbps.round() as u32))
}

fn dsi_lanes<'a>(keys: &PanelKeys<'a>) -> Result<Option<(f64, &'a Key)>, Mistake> {
    let is_allwinner = is_allwinner(keys, ALLWINNER_DSI)?;
    if let Some(key) = keys.get(if is_allwinner { &["lcd_dsi_lane"] } else { &LANE_COUNTS })? {
        // ESP-IDF takes 0 for as many as the chip has.
        let is_stated = |lanes: &f64| *lanes != 0.0 || key.name != "num_data_lanes";
        return Ok(Some(key.number()?).filter(is_stated).map(|lanes| (lanes, key)));
    }
    if let Some(key) = keys.get(&[MEDIATEK_LANES])? {
        let mut counts = (1..).zip(["ONE", "TWO", "THREE", "FOUR"]);
        let named = counts.find(|(_, word)| key.value == format!("LCM_{word}_LANE"));
        return Ok(Some((named.map_or_else(|| key.number(), |(count, _)| Ok(count.into()))?, key)));
    }
    if let Some(key) = keys.get(&["data-lanes"])?.filter(|_| keys.is_on_dsi) {
        // Linux lists the lanes, `<1 2 3 4>`, and Zephyr counts them, `<4>`.
        let lanes = match key.numbers()?[..] {
            [count] => count.max(1.0),
            ref each => each.len() as f64,
        };
        return Ok(Some((lanes, key)));
    }
    let states = (0..4).map(|lane| keys.get(&[&format!("qcom,mdss-dsi-lane-{lane}-state")]));
    let states: Vec<_> = states.filter_map(Result::transpose).collect::<Result<_, _>>()?;
    Ok(states.first().map(|key| (states.len() as f64, *key)))
}

fn dsi_format(keys: &PanelKeys) -> Result<Option<DsiFormat>, Mistake> {
    // Each of ESP-IDF's overrides the next. What is chosen at run time is left open.
    if let Some(key) = keys.get(&["out_color_format", "in_color_format", "pixel_format"])? {
        let names = ["LCD_COLOR_FMT_", "LCD_COLOR_PIXEL_FORMAT_"];
        return Ok(names.iter().find_map(|it| DsiFormat::named(key.value.strip_prefix(it)?)));
    }
    if let Some(name) =
        keys.get(&["format"])?.and_then(|it| it.value.strip_prefix("LCM_DSI_FORMAT_"))
    {
        return Ok(DsiFormat::named(name));
    }
    if dsi_bits_per_color(keys)?.is_some() {
        return Ok(None);
    }
    let names = ["dsi,format", "lcd_dsi_format", "qcom,mdss-dsi-bpp"];
    let Some(key) = keys.get(&names)? else { return Ok(None) };
    let name = key.value.trim_matches(['<', '>', '(', ')', ' ']).strip_prefix("MIPI_DSI_FMT_");
    let format = match name {
        Some(name) => DsiFormat::named(name),
        None if key.name.ends_with("format") => DsiFormat::ALL.get(key.length()? as usize).copied(),
        None => {
            DsiFormat::ALL.into_iter().find(|format| key.cell(0) == Ok(format.bits_per_pixel()))
        }
    };
    format
        .map(Some)
        .ok_or_else(|| key.mistake("it is none of RGB888, RGB666, RGB666_PACKED and RGB565"))
}

fn has_dsc(keys: &PanelKeys) -> Result<bool, Mistake> {
    Ok(keys.get(&["qcom,compression-mode"])?.is_some_and(|key| key.strings() == ["dsc"]))
}

/// The depth of a Qualcomm panel that none of Linux's formats holds: a compressed or a deep one.
pub(super) fn dsi_bits_per_color(keys: &PanelKeys) -> Result<Option<u8>, Mistake> {
    let stated = keys.number(&["qcom,mdss-dsc-bit-per-component"])?.map(|(bits, _)| bits);
    let by_pixel = keys.number(&["qcom,mdss-dsi-bpp"])?.map(|(bits, _)| bits / 3.0);
    let bits = match has_dsc(keys)? {
        true => stated.or(by_pixel).filter(|bits| [8.0, 10.0, 12.0].contains(bits)),
        false => by_pixel.filter(|bits| [10.0, 12.0].contains(bits)),
    };
    Ok(bits.map(|bits| bits as u8))
}

/// What DSC leaves of each pixel.
pub(super) fn dsc_bits_per_pixel(keys: &PanelKeys) -> Result<Option<u8>, Mistake> {
    const BITS: &str = "qcom,mdss-dsc-bit-per-pixel";
    let Some(mode) = keys.get(&["qcom,compression-mode"])?.filter(|_| has_dsc(keys) == Ok(true))
    else {
        return Ok(None);
    };
    let bits = keys.number(&[BITS])?.filter(|(bits, _)| (1.0..=36.0).contains(bits));
    let (bits, _) = bits.ok_or_else(|| mode.mistake(format!("DSC takes a {BITS} from 1 to 36")))?;
    Ok(Some(bits as u8))
}

/// The last flag of each kind holds. The overlay at `place` starts with the first.
pub(super) fn pi_dsi(keys: &PanelKeys, position: &Position) -> SettingResult<Link> {
    let last = |flags: [&str; 4]| {
        let index = |key: &Key| flags.iter().position(|flag| *flag == key.name);
        keys.all
            .iter()
            .find_map(|key| Some((index(key)?, key.position.clone())))
            .unwrap_or((0, position.clone()))
    };
    let ((lanes, position), (format, _)) = (last(PI_LANES), last(PI_FORMATS));
    Ok(Link::dsi(lanes as u8 + 1, None, Some(DsiFormat::ALL[format]))
        .ok()
        .map(|link| (link, position)))
}
