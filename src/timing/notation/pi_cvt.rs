//! `hdmi_cvt` in a Raspberry Pi's config.txt: width, height, rate, and then perhaps aspect,
//! margins, interlace and reduced blanking.

use super::entry::Entry;
use super::parts::number;
use super::pi_timings::settings;
use crate::syntax::ModeFile;
use crate::timing::cvt::{Blanking, cvt, cvt_interlaced};
use crate::timing::stated::Timing;

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    settings(file, "hdmi_cvt", timing)
}

fn timing(words: &[&str]) -> Result<Timing, String> {
    let [width, height, rate, options @ ..] = words else {
        return Err("hdmi_cvt needs a width, a height and a rate".into());
    };
    let [has_margins, is_interlaced, is_reduced] =
        [1, 2, 3].map(|index| options.get(index).is_some_and(|word| number(word) != Some(0.0)));
    if has_margins {
        return Err("CVT's margins are not supported".into());
    }
    let formula = if is_interlaced { cvt_interlaced } else { cvt };
    let blanking = if is_reduced { Blanking::Reduced } else { Blanking::Standard };
    let mode = || formula(width.parse().ok()?, height.parse().ok()?, number(rate)?, blanking);
    let mode = mode().ok_or("CVT has no mode of that size and rate")?;
    Ok(Timing::from(mode).said_to_run_at(number(rate)))
}
