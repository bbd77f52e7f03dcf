//! A mode by its formula or by its code in a standard's table: `cvt:1920x1080@60`, `vic:16`.

use crate::timing::cvt::{Blanking, cvt};
use crate::timing::gtf::gtf;
use crate::timing::mode::Mode;
use crate::timing::ovt::ovt;
use crate::timing::tables::{dmt, vic, vic_of_hdmi_vic};

pub(in crate::timing) const SPELLINGS: &str =
    "cvt:1920x1080@60 (or cvt-rb:, cvt-rb2:, cvt-rb3:, gtf:, ovt:), vic:16, hdmi-vic:1, dmt:0x52";

/// `None` if the text names no formula or table.
pub(in crate::timing) fn read(text: &str) -> Option<Result<Mode, String>> {
    let (kind, request) = text.trim().split_once(':')?;
    let with_cvt = |blanking| computed(request, &|w, h, hz| cvt(w, h, hz, blanking));
    Some(match kind.to_lowercase().as_str() {
        "cvt" => with_cvt(Blanking::Standard),
        "cvt-rb" => with_cvt(Blanking::Reduced),
        "cvt-rb2" => with_cvt(Blanking::Reduced2),
        "cvt-rb3" => with_cvt(Blanking::Reduced3),
        "gtf" => computed(request, &gtf),
        "ovt" => computed(request, &any_ovt)
            .map_err(|why| why + "; OVT has whole rates from 24 to 480 Hz"),
        "vic" => from_table(request, vic, "VICs are 1 to 127 and 193 to 219"),
        "hdmi-vic" => {
            from_table(request, |code| vic(vic_of_hdmi_vic(code)?), "HDMI VICs are 1 to 4")
        }
        "dmt" => from_table(request, dmt, "DMT ids are 0x01 to 0x58"),
        _ => return None,
    })
}

fn any_ovt(width: u16, height: u16, refresh_hz: f64) -> Option<Mode> {
    let is_defined = refresh_hz.fract() == 0.0 && (24.0..=480.0).contains(&refresh_hz);
    (is_defined && width.min(height) > 0).then(|| ovt(width, height, refresh_hz as u16))?
}

fn computed(
    request: &str,
    compute: &dyn Fn(u16, u16, f64) -> Option<Mode>,
) -> Result<Mode, String> {
    let request = request.to_lowercase();
    let parts = || {
        let (size, rate) = request.trim().split_once('@')?;
        let (width, height) = size.split_once('x')?;
        Some((width.parse().ok()?, height.parse().ok()?, rate.trim_end_matches("hz").parse().ok()?))
    };
    let (width, height, refresh_hz) =
        parts().ok_or("expected WIDTHxHEIGHT@HZ, such as 1920x1080@60")?;
    compute(width, height, refresh_hz).ok_or_else(|| {
        "the formula has no mode of that size and rate; the rate is in Hz, as in @60".into()
    })
}

fn from_table(code: &str, table: fn(u8) -> Option<Mode>, known: &str) -> Result<Mode, String> {
    let code = code.trim().to_lowercase();
    let number = code.strip_prefix("0x").map_or(code.parse(), |hex| u8::from_str_radix(hex, 16));
    number.ok().and_then(table).ok_or_else(|| known.into())
}
