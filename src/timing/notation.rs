//! Reading a mode from one line of text: a modeline, a formula, or a code from a table.

use std::str::FromStr;

use super::{Axis, Blanking, Mode, cvt, dmt, gtf, vic};

/// Text that does not spell a mode.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{text:?} is not a mode: {reason}")]
#[non_exhaustive]
pub struct ModeError {
    /// What was given.
    pub text: String,
    /// Why it is no mode.
    pub reason: String,
}

const SPELLINGS: &str = "give a modeline (the clock in MHz, four horizontal and four vertical numbers), \
    cvt:1920x1080@60 (or cvt-rb:, cvt-rb2:, cvt-rb3:, gtf:), vic:16 or dmt:0x52";

impl FromStr for Mode {
    type Err = ModeError;

    /// Reads an X modeline, `cvt:1920x1080@60` (likewise `cvt-rb:`, `cvt-rb2:`, `cvt-rb3:` and
    /// `gtf:`), `vic:16` or `dmt:0x52`.
    fn from_str(text: &str) -> Result<Self, ModeError> {
        let lowercase = text.trim().to_lowercase();
        let with_cvt = |request, blanking| formula(request, |w, h, hz| cvt(w, h, hz, blanking));
        match lowercase.split_once(':') {
            Some(("cvt", request)) => with_cvt(request, Blanking::Standard),
            Some(("cvt-rb", request)) => with_cvt(request, Blanking::Reduced),
            Some(("cvt-rb2", request)) => with_cvt(request, Blanking::Reduced2),
            Some(("cvt-rb3", request)) => with_cvt(request, Blanking::Reduced3),
            Some(("gtf", request)) => formula(request, gtf),
            Some(("vic", code)) => listed(code, vic, "VICs are 1 to 127 and 193 to 219"),
            Some(("dmt", id)) => listed(id, dmt, "DMT ids are 0x01 to 0x58"),
            _ => modeline(&lowercase),
        }
        .map_err(|reason| ModeError { text: text.into(), reason })
    }
}

fn formula(request: &str, compute: impl Fn(u16, u16, f64) -> Option<Mode>) -> Result<Mode, String> {
    let parts = || {
        let (size, rate) = request.trim().split_once('@')?;
        let (width, height) = size.split_once('x')?;
        Some((width.parse().ok()?, height.parse().ok()?, rate.trim_end_matches("hz").parse().ok()?))
    };
    let (width, height, refresh_hz) =
        parts().ok_or("expected WIDTHxHEIGHT@HZ, such as 1920x1080@60")?;
    compute(width, height, refresh_hz)
        .ok_or_else(|| "the formula has no mode of that size and rate".into())
}

fn listed(code: &str, table: fn(u8) -> Option<Mode>, known: &str) -> Result<Mode, String> {
    let code = code.trim();
    let number = code.strip_prefix("0x").map_or(code.parse(), |hex| u8::from_str_radix(hex, 16));
    number.ok().and_then(table).ok_or_else(|| known.into())
}

fn modeline(text: &str) -> Result<Mode, String> {
    // `cvt` and `gtf` print a comment above their modeline.
    let uncommented: Vec<_> = text.lines().filter_map(|line| line.split('#').next()).collect();
    let text = uncommented.join(" ");
    let after_name = text.splitn(3, '"').last().unwrap_or_default();
    let is_number = |word: &&str| word.parse::<f64>().is_ok_and(f64::is_finite);
    let words: Vec<_> = after_name.split_whitespace().skip_while(|word| !is_number(word)).collect();
    let count = words.iter().copied().take_while(is_number).count();
    let (&[clock_mhz, ref edges @ ..], flags) = words.split_at(count) else {
        return Err(SPELLINGS.into());
    };
    let edge = |word: &&str| {
        word.parse::<u16>()
            .map(i32::from)
            .map_err(|_| format!("{word} is not a whole number from 0 to 65535"))
    };
    let &[h_active, h_start, h_end, h_total, v_active, v_start, v_end, v_total] =
        &edges.iter().map(edge).collect::<Result<Vec<_>, _>>()?[..]
    else {
        return Err(format!("a modeline has 9 numbers, not {count}; {SPELLINGS}"));
    };
    let clock_khz = clock_mhz.parse().ok().and_then(|mhz: f64| cvt::clock((mhz * 1000.0).round()));
    let mut mode = Mode::new(
        clock_khz.ok_or_else(|| format!("{clock_mhz} MHz is not a pixel clock"))?,
        Axis::new(h_active, h_start - h_active, h_end - h_start, h_total - h_end, false),
        Axis::new(v_active, v_start - v_active, v_end - v_start, v_total - v_end, false),
    );
    for flag in flags {
        match *flag {
            "+hsync" | "-hsync" => mode.h.sync_positive = flag.starts_with('+'),
            "+vsync" | "-vsync" => mode.v.sync_positive = flag.starts_with('+'),
            "interlace" | "interlaced" if !mode.interlaced => mode = mode.into_fields(),
            _ => {
                return Err(format!(
                    "the flag {flag:?} is not supported; allowed: +hsync, -hsync, +vsync, -vsync, interlace"
                ));
            }
        }
    }
    Ok(mode)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_full_hd_is_the_same_mode() {
        let numbers = "148.5 1920 2008 2052 2200 1080 1084 1089 1125 +HSync +VSync";
        let named = format!("Modeline \"1080p 60\" {numbers}");
        let commented = format!("# 1920x1080 60.00 Hz\n{named} # native");
        let bare_name = format!("1920x1080 {numbers}");
        for text in [numbers, &named, &commented, &bare_name, "VIC:16", "dmt:0x52", "dmt:82"] {
            assert_eq!(text.parse().ok(), vic(16), "{text}");
        }
    }

    #[test]
    fn an_interlaced_modeline_is_halved() {
        let text = "74.25 1920 2008 2052 2200 1080 1084 1094 1125 +hsync +vsync Interlace";
        assert_eq!(text.parse().ok(), vic(5));
    }

    #[test]
    fn a_mistake_is_named() {
        let reason = |text: &str| text.parse::<Mode>().unwrap_err().reason;
        assert!(reason("148.5 1920 2008").contains("9 numbers, not 3"));
        assert!(reason("vic:130").contains("193 to 219"));
        assert!(reason("cvt:1920x1080").contains("WIDTHxHEIGHT@HZ"));
        assert!(reason("25 640 656 752 800 480 490 492 525 doublescan").contains("doublescan"));
    }
}
