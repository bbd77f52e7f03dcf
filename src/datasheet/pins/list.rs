//! Lists of pins, known by numbers that count on: over pages, in halves, or as ranges.

use crate::datasheet::doubt::Place;
use crate::datasheet::quantity::is_placeholder;
use crate::datasheet::table::is_heading;
use crate::datasheet::words::{Line, Span, Word, joined};

/// No connector has more.
const MAX_PINS: usize = 200;

/// How many lines of notes and page headers may stand between two pins.
const MAX_GAP_LINES: usize = 24;

/// How many numbers in a row may be illegible.
const MAX_LOST_PINS: usize = 3;

/// How far from its column a number may stand, in characters.
const COLUMN_SLACK: f32 = 4.0;

/// How many lines above or below its number a pin's name or description may stand.
const WRAP_REACH: f32 = 0.95;

/// A cell that may hold the numbers of pins.
struct Numbers {
    line: usize,
    /// The first word after it.
    end: usize,
    span: Span,
    pins: Vec<usize>,
}

/// One pin as it is printed.
#[derive(Clone)]
pub(super) struct Printed {
    pub place: Place,
    pub name: String,
    pub description: String,
}

/// Each list of the sheet, from pin 1 on. A pin whose row is illegible is `None`.
pub(super) fn lists(lines: &[Line]) -> Vec<Vec<Option<Printed>>> {
    let cells: Vec<_> =
        lines.iter().enumerate().flat_map(|(index, line)| numbers_in(line, index)).collect();
    let (mut lists, mut taken_to) = (Vec::new(), None);
    for (at, cell) in cells.iter().enumerate() {
        let is_under_heading = || cell.line > 0 && is_heading(&lines[cell.line - 1]);
        let is_free = taken_to.is_none_or(|line| cell.line > line);
        if is_free && (cell.pins[0] == 1 || is_under_heading()) {
            let line_above = cells[..at].partition_point(|it| it.line + 1 < cell.line);
            let chain = chain(&cells[line_above..], cell, lines);
            if chain.len() > MAX_LOST_PINS {
                taken_to = chain.iter().map(|cell| cell.line).max();
                lists.push(printed(&chain, lines));
            }
        }
    }
    lists
}

/// The cells of a line that hold numbers, which may be set with spaces: `5 - 12` or `1, 3`.
fn numbers_in(line: &Line, index: usize) -> Vec<Numbers> {
    let is_link = |word: &Word| word.text.chars().all(|c| "-~,".contains(c)) || word.text == "to";
    let cell = |start: usize| {
        let words = &line.words[start..];
        let mut count = 1;
        while let [last, next, rest @ ..] = &words[count - 1..] {
            if next.cell != last.cell {
                break;
            } else if last.text.ends_with([',', '~']) {
                count += 1;
            } else if is_link(next)
                && rest
                    .first()
                    .is_some_and(|it| it.cell == last.cell && it.text.parse::<u8>().is_ok())
            {
                count += 2;
            } else {
                break;
            }
        }
        let span = Span { left: words[0].span.left, right: words[count - 1].span.right };
        Some(Numbers {
            line: index,
            end: start + count,
            span,
            pins: pins(&joined(&words[..count]))?,
        })
    };
    let starts = (0..line.words.len()).filter(|at| line.starts_cell(*at));
    starts
        .filter(|at| line.words[*at].text.starts_with(|c: char| c.is_ascii_digit()))
        .filter_map(cell)
        .collect()
}

/// `7`, `5-12`, `16~33` or `1, 3, 5`.
fn pins(text: &str) -> Option<Vec<usize>> {
    let mut pins = Vec::new();
    for part in text.replace("to", "-").trim_end_matches(['.', ':']).split([',', '/', '&']) {
        let mut ends = part.split(['-', '~']).map(str::trim).filter(|end| !end.is_empty());
        let first: usize = ends.next()?.parse().ok()?;
        let last = ends.next().map_or(Some(first), |end| end.parse().ok())?;
        if ends.next().is_some()
            || !(first..=MAX_PINS).contains(&last)
            || Some(&first) <= pins.last()
            || first == 0
        {
            return None;
        }
        pins.extend(first..=last);
    }
    Some(pins)
}

/// The cells that count on from `first`. `cells` start just above it.
fn chain<'a>(cells: &'a [Numbers], first: &'a Numbers, lines: &[Line]) -> Vec<&'a Numbers> {
    let (mut chain, mut last) = (vec![first], first);
    loop {
        let is_aligned = |a: &Numbers, b: &Numbers| {
            let slack = match lines[a.line].cells {
                Some(_) => 0.5,
                None if lines[a.line].page == lines[b.line].page => COLUMN_SLACK,
                None => 3.0 * COLUMN_SLACK,
            };
            a.span.distance(b.span) < slack
        };
        let bottom = chain.iter().map(|cell| cell.line).max().unwrap_or(0);
        let starts_anew = |cell: &Numbers| {
            cell.line > bottom
                && cell.pins[0] == 1
                && is_aligned(cell, first)
                && cell.end < lines[cell.line].words.len()
        };
        let near = cells
            .iter()
            .take_while(|cell| cell.line <= bottom + MAX_GAP_LINES && !starts_anew(cell));
        let is_open = |pin: &usize| !chain.iter().any(|cell| cell.pins.contains(pin));
        let follows = |cell: &Numbers, is_next: bool| {
            let name = lines[cell.line].words.get(cell.end);
            let is_named = name.is_some_and(|name| name.text.contains(char::is_alphabetic));
            let above = chain.iter().rfind(|old| is_aligned(old, cell));
            match above {
                Some(above) => {
                    above.line < cell.line
                        && (is_next || is_named && cell.line <= above.line + 2 * MAX_LOST_PINS)
                }
                // The second half starts at the top, or the even pins stand beside the odd ones.
                None => {
                    is_next
                        && is_named
                        && cell.span.left > last.span.right
                        && cell.line <= last.line + 1
                }
            }
        };
        let next = (last.pins[0]..).filter(is_open).take(1 + MAX_LOST_PINS).enumerate().find_map(
            |(lost, pin)| near.clone().find(|cell| cell.pins[0] == pin && follows(cell, lost == 0)),
        );
        let Some(next) = next.filter(|next| next.pins.iter().all(is_open)) else { return chain };
        chain.push(next);
        last = next;
    }
}

fn printed(chain: &[&Numbers], lines: &[Line]) -> Vec<Option<Printed>> {
    let count = chain.iter().flat_map(|cell| &cell.pins).max();
    let mut pins = vec![None; count.map_or(0, |count| *count)];
    for cell in chain {
        let line = &lines[cell.line];
        let Some((name, description)) = name_and_description(texts(cell, chain, lines), line)
        else {
            continue;
        };
        for (offset, pin) in cell.pins.iter().enumerate() {
            let name = member(&name, offset, cell.pins.len()).unwrap_or_else(|| name.clone());
            pins[pin - 1] =
                Some(Printed { place: line.place(), name, description: description.clone() });
        }
    }
    if let Some(first_half) = unnumbered_half(chain, lines) {
        pins.splice(..first_half.len(), first_half.into_iter().map(Some));
    }
    pins
}

/// A converter may lose the first column of a table in two halves. If the second half starts at 16
/// and has 15 rows, the pins to the left of those rows are 1 to 15.
fn unnumbered_half(chain: &[&Numbers], lines: &[Line]) -> Option<Vec<Printed>> {
    let pin = |cell: &&Numbers| {
        let line = &lines[cell.line];
        let before = line.filled_cells().take_while(|words| words[0].span.left < cell.span.left);
        let (name, description) = name_and_description(before.map(joined).collect(), line)?;
        let is_named = name.starts_with(char::is_alphabetic) && cell.pins.len() == 1;
        is_named.then(|| Printed { place: line.place(), name, description })
    };
    (chain[0].pins[0] == chain.len() + 1).then(|| chain.iter().map(pin).collect())?
}

/// The cells between a pin's number and the next half of the table, with those that wrap onto
/// the lines above and below, from left to right.
fn texts(cell: &Numbers, chain: &[&Numbers], lines: &[Line]) -> Vec<String> {
    let line = &lines[cell.line];
    let beyond = cell.span.right + if line.is_divided() { 0.5 } else { 2.0 * COLUMN_SLACK };
    let halves =
        chain.iter().filter(|it| lines[it.line].page == line.page && it.span.left > beyond);
    let right = halves.map(|it| it.span.left).fold(f32::MAX, f32::min);
    let room = Span { left: cell.span.right, right };
    let has_own_pin = |at: usize| {
        chain.iter().any(|it| it.line == at && it.span.distance(cell.span) <= COLUMN_SLACK)
    };
    let around = cell.line.saturating_sub(2)..lines.len().min(cell.line + 3);
    let wraps = around.filter(|at| lines[*at].distance(line) <= WRAP_REACH && !has_own_pin(*at));
    let own = line.words[cell.end..].chunk_by(|a, b| a.cell == b.cell);
    let mut cells: Vec<_> = own.chain(wraps.flat_map(|at| lines[at].filled_cells())).collect();
    cells.retain(|words| room.holds(words[0].span));
    cells.sort_by(|a, b| a[0].span.left.total_cmp(&b[0].span.left));
    cells.into_iter().map(joined).collect()
}

fn name_and_description(mut texts: Vec<String>, line: &Line) -> Option<(String, String)> {
    // A column of directions may come before the names.
    if texts.len() > 1 && ["I", "O", "P", "I/O"].contains(&texts[0].as_str()) {
        texts.remove(0);
    }
    // So may a merged cell such as `LVDS Signal`, which then describes each of its pins.
    if let [group, name] = &texts[..]
        && group.split(' ').filter(|word| word.len() > 2).count() == 2
        && !group.contains(char::is_numeric)
        && !name.contains(' ')
        && name.contains(char::is_numeric)
        && name.matches(char::is_uppercase).count() > 2
    {
        texts.swap(0, 1);
    }
    let (name, rest) = texts.split_first()?;
    // A long name leaves no gap before its description.
    let words = name.split(' ').count();
    let is_run_on =
        words > 3 || (rest.is_empty() && (words > 2 || line.filled_cells().count() == 1));
    let (name, start) = name.split_once(' ').filter(|_| is_run_on).unwrap_or((name, ""));
    let rest = rest.iter().filter(|it| it.len() > 1 || !is_placeholder(it));
    Some((name.into(), rest.fold(start.to_owned(), |all, text| all + " " + text)))
}

/// The name of one of `count` pins that are printed as `R0-R7` or `B7~B0`.
fn member(range: &str, offset: usize, count: usize) -> Option<String> {
    let (first, last) = range.split_once(['-', '~'])?;
    let stem = first.trim().trim_end_matches(|c: char| c.is_ascii_digit());
    let number = |name: &str| name.trim().trim_start_matches(stem).parse::<usize>().ok();
    let (first, last) = (number(first)?, number(last)?);
    let is_whole = first.abs_diff(last) == count - 1;
    is_whole
        .then(|| format!("{stem}{}", if first < last { first + offset } else { first - offset }))
}
