//! /etc/fb.modes, what `fbset` prints, and its command line. Back porches come first.

use super::entry::{Entry, Rank};
use super::form::FBSET;
use super::parts::{lengths, name, number, period_ps, rate_in_name};
use crate::syntax::{Key, ModeFile, Position, Record};
use crate::timing::stated::Timing;

/// The options that take several values, each with its letter and the names of those.
const LISTS: [([&str; 2], &str); 2] = [
    (["geometry", "g"], "xres yres"),
    (["timings", "t"], "pixclock left right upper lower hslen vslen"),
];

type Word<'a> = (&'a str, usize);

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    let words = |mark| {
        let words = file.lines_if(mark).flat_map(|(line, number)| {
            line.split([' ', '\t', ';', '\\'])
                .filter(|it| !it.is_empty())
                .map(move |it| (it, number))
        });
        Vec::from_iter(words)
    };
    let mut entries = modes(&words("geometry"));
    entries.extend(commands(&words("fbset")));
    entries
}

/// Each option with the word after it, or with its list of numbers.
fn keys(words: &[Word]) -> Vec<Key> {
    let mut keys = Vec::new();
    for (at, (word, line)) in words.iter().enumerate() {
        let option = word.trim_start_matches('-');
        let list = LISTS.iter().find(|(spellings, _)| spellings.contains(&option));
        let names = list.map_or(option, |(_, names)| names).split(' ');
        let values =
            words[at + 1..].iter().take_while(|it| list.is_none() || number(it.0).is_some());
        keys.extend(
            names.zip(values).map(|(name, it)| Key::new(name, it.0, Position::line(*line))),
        );
    }
    keys
}

fn modes(words: &[Word]) -> Vec<Entry> {
    let is_geometry = |at: &usize| match words[*at..] {
        [("geometry", _), (width, _), (height, _), ..] => {
            number(width).and(number(height)).is_some()
        }
        _ => false,
    };
    let starts: Vec<_> = (0..words.len()).filter(is_geometry).collect();
    let entry = |(index, &start): (usize, &usize)| {
        let options = &words[start..starts.get(index + 1).copied().unwrap_or(words.len())];
        let options = options.split(|(word, _)| *word == "endmode").next()?;
        options.iter().find(|(word, _)| *word == "timings")?;
        // The name stands before the geometry: `mode "640x480-60"`.
        let earlier = index.checked_sub(1).map_or(0, |index| starts[index]);
        let head =
            (earlier..start).rfind(|at| words[*at].0 == "mode" && words[at + 1].0.starts_with('"'));
        let name = head.map(|head| Vec::from_iter(words[head + 1..start].iter().map(|it| it.0)));
        let name = name.unwrap_or_default().join(" ");
        let name = name.split('"').nth(1).unwrap_or_default();
        let position = Position::line(words[head.unwrap_or(start)].1);
        let low_syncs = ["hsync", "vsync"].map(|sync| Key::new(sync, "low", position.clone()));
        let keys = [&low_syncs[..], &keys(options)].concat();
        let record = Record::of(name, position, &keys);
        let timing = FBSET.timing(&record).map(|it| it.said_to_run_at(rate_in_name(name)));
        // The file that comes with fbset has such modes among its many.
        let is_double = timing.as_ref().is_err_and(|it| it.reason.starts_with("double"));
        Some(Entry::of(&record, timing).ranked_if(is_double, Rank::Unsupported))
    };
    starts.iter().enumerate().filter_map(entry).collect()
}

/// A command changes only what it names, so the last of a script has the whole timing.
fn commands(words: &[Word]) -> Vec<Entry> {
    let mut is_in_command = false;
    let own = words.iter().enumerate().filter(|(at, (word, line))| {
        let opens_line = *at == 0 || words[at - 1].1 != *line;
        // A command goes on over lines that start with an option or a number.
        let goes_on = !opens_line || word.starts_with('-') || number(word).is_some();
        is_in_command = word.ends_with("fbset") || (is_in_command && goes_on);
        is_in_command
    });
    let own = Vec::from_iter(own.map(|(_, word)| *word));
    let (mut state, mut states) = (Vec::<Key>::new(), Vec::new());
    let mut awaits_timings = false;
    for command in own.split(|(word, _)| word.ends_with("fbset")) {
        let Some((_, line)) = command.iter().find(|(word, _)| word.starts_with('-')) else {
            continue;
        };
        let keys = keys(command);
        let has = |name| keys.iter().any(|key| key.name == name && key.number().is_ok());
        // A new size belongs to the timings that follow it, if any do.
        let starts_mode = has("xres") || (has("left") && has("upper") && !awaits_timings);
        if !starts_mode {
            states.pop();
        }
        awaits_timings = !has("left") && (has("xres") || awaits_timings);
        state.retain(|old| keys.iter().all(|key| key.name != old.name));
        state.extend(keys);
        if state.iter().any(|key| key.name == "left" && key.number().is_ok()) {
            states.push(FBSET.entry(&Record::of("", Position::line(*line), &state)));
        }
    }
    states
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
