//! /etc/fb.modes, and what `fbset` prints. The clock is a period, and back porches come first.

use super::entry::{Entry, Rank};
use super::parts::{
    NO_DOUBLESCAN, clock_hz_of_period, four_lengths, lengths, name, number, period_ps, rate_in_name,
};
use crate::syntax::ModeFile;
use crate::timing::stated::Timing;

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    let words = file
        .lines_if("geometry")
        .flat_map(|(line, number)| line.split_whitespace().map(move |it| (it, number)));
    let (words, lines): (Vec<_>, Vec<_>) = words.unzip();
    let is_geometry = |at: &usize| match words[*at..] {
        ["geometry", width, height, ..] => number(width).and(number(height)).is_some(),
        _ => false,
    };
    let starts: Vec<_> = (0..words.len()).filter(is_geometry).collect();
    let entry = |(index, &start): (usize, &usize)| {
        let options = &words[start..starts.get(index + 1).copied().unwrap_or(words.len())];
        let options = options.split(|word| *word == "endmode").next()?;
        let timings = &options[options.iter().position(|word| *word == "timings")? + 1..];
        // The name stands before the geometry: `mode "640x480-60"`.
        let earlier = index.checked_sub(1).map_or(0, |index| starts[index]);
        let head =
            (earlier..start).rfind(|at| words[*at] == "mode" && words[at + 1].starts_with('"'));
        let name = head.map(|head| words[head + 1..start].join(" ")).unwrap_or_default();
        let name = name.split('"').nth(1).unwrap_or_default();
        let timing = timing(options, timings).map(|it| it.said_to_run_at(rate_in_name(name)));
        let entry = Entry::at(lines[head.unwrap_or(start)], name, timing);
        // The file that comes with fbset has such modes among its many.
        Some(entry.ranked_if(is_on(options, "double"), Rank::Unsupported))
    };
    starts.iter().enumerate().filter_map(entry).collect()
}

fn is_on(options: &[&str], name: &str) -> bool {
    let last = options.windows(2).rfind(|pair| pair[0] == name);
    last.is_some_and(|pair| matches!(pair[1], "high" | "true" | "1"))
}

fn timing(options: &[&str], timings: &[&str]) -> Result<Timing, String> {
    if is_on(options, "double") {
        return Err(NO_DOUBLESCAN.into());
    }
    let ([_, width, height, ..], [period, left, right, upper, lower, h_sync, v_sync, ..]) =
        (options, timings)
    else {
        return Err("timings needs 7 numbers".into());
    };
    let period_ps =
        number(period).ok_or_else(|| format!("{period} is not a period in picoseconds"))?;
    let h = four_lengths([width, right, h_sync, left])?;
    let v = four_lengths([height, lower, v_sync, upper])?;
    let mut timing = Timing::new(clock_hz_of_period(period_ps), h, v)?;
    for option in ["csync", "gsync", "extsync", "bcast"].into_iter().filter(|it| is_on(options, it))
    {
        timing.leave_out(option);
    }
    let timing = timing.with_syncs(Some(is_on(options, "hsync")), Some(is_on(options, "vsync")));
    Ok(timing.interlaced_if(is_on(options, "laced")))
}

pub(super) fn write(Timing { mode, .. }: &Timing) -> Vec<String> {
    const BITS_PER_PIXEL: u8 = 32;
    let [[width, right, h_sync, left], [height, lower, v_sync, upper]] = lengths(mode);
    let [h_level, v_level] =
        [mode.h, mode.v].map(|axis| if axis.sync_positive { "high" } else { "low" });
    let mut lines = vec![
        format!("mode \"{}\"", name(mode, '-')),
        format!("\tgeometry {width} {height} {width} {height} {BITS_PER_PIXEL}"),
        format!("\ttimings {} {left} {right} {upper} {lower} {h_sync} {v_sync}", period_ps(mode)),
        format!("\thsync {h_level}"),
        format!("\tvsync {v_level}"),
    ];
    lines.extend(mode.interlaced.then(|| "\tlaced true".into()));
    lines.push("endmode".into());
    lines
}
