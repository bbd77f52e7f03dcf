//! Logs of one unit a line, in which a line that gave no EDID must not go unnoticed.

use std::collections::HashSet;

use crate::dump::Dump;

const HEADER_DIGITS: &str = "00ffffffffffff00";
const COMMENTS: [&str; 3] = ["#", "//", ";"];

/// No serial number is as long, so such a word is the EDID itself.
const MAX_LABEL_BYTES: usize = 64;
/// How far into a line a unit's name is looked for. Spaced hex is still in its header there.
const MAX_LABEL_WORDS: usize = 8;
const FIELD_SEPARATORS: [char; 4] = [',', ';', '|', '\t'];

/// The lines of a log that gave no EDID, from 1.
#[derive(Default)]
pub(super) struct Gaps {
    /// Those of a unit, such as `SN003,no answer` under `SN002,00ff...`.
    pub failed: Vec<usize>,
    /// Others among the units, which may be remarks or failed reads.
    pub doubtful: Vec<usize>,
}

/// There are none unless `text` is such a log. `dumps` are those that were found in it.
pub(super) fn gaps(text: &str, dumps: &[Dump]) -> Gaps {
    // A list of connectors has lines for those with no display.
    let line_of = |dump: &Dump| dump.line.filter(|_| dump.connector.is_none());
    let Some(starts) = dumps.iter().map(line_of).collect::<Option<Vec<_>>>() else {
        return Gaps::default();
    };
    let (mut read, mut others, mut units) =
        (Vec::new(), Vec::new(), starts.iter().zip(dumps).peekable());
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        match units.next_if(|(start, _)| **start == number) {
            Some((_, dump)) if is_on_one_line(dump, line) => read.push(line),
            Some(_) => return Gaps::default(),
            None if line.is_empty() || COMMENTS.iter().any(|mark| line.starts_with(mark)) => {}
            None => others.push((number, line)),
        }
    }
    if others.is_empty() || units.peek().is_some() {
        return Gaps::default();
    }
    let are_most = read.len() > others.len();
    let columns = Names::in_columns(&read, are_most);
    let rows: HashSet<_> = read.iter().filter_map(|line| row_shape(line)).collect();
    let has_neighbours = starts.windows(2).any(|pair| pair[0] + 1 == pair[1]);
    let mut gaps = Gaps::default();
    for (number, line) in others {
        let has_digits =
            line.len() > MAX_LABEL_BYTES && line.to_lowercase().contains(HEADER_DIGITS);
        let is_row = row_shape(line).is_some_and(|shape| rows.contains(&shape));
        let is_named = columns.iter().any(|names| names.could_name(line, are_most));
        if is_named || are_most && (has_digits || is_row) {
            gaps.failed.push(number);
        } else if are_most
            && has_neighbours
            && (starts[0]..starts[starts.len() - 1]).contains(&number)
        {
            gaps.doubtful.push(number);
        }
    }
    gaps
}

fn is_on_one_line(dump: &Dump, line: &str) -> bool {
    let digits =
        if dump.form == "base64" { dump.held_length() * 4 / 3 } else { dump.held_length() * 2 };
    line.bytes().filter(|it| it.is_ascii_alphanumeric() || b"+/".contains(it)).count() >= digits
}

/// The word of `line` in `column`, from 0, if it may be a unit's name.
fn label(line: &str, column: usize) -> Option<&str> {
    let is_gap =
        |it: char| it.is_whitespace() || FIELD_SEPARATORS.contains(&it) || "[]\"".contains(it);
    let word = line.split(is_gap).filter(|it| it.contains(char::is_alphanumeric)).nth(column)?;
    Some(word).filter(|word| could_be_label(word))
}

fn could_be_label(word: &str) -> bool {
    word.len() <= MAX_LABEL_BYTES && word.contains(|it: char| it.is_ascii_digit())
}

/// What the rows of a table share even if one has no name, as in `10:06:00,,no answer`: the look
/// of the first field, and the number of fields. One comma may be that of `10:06:00,250`.
fn row_shape(line: &str) -> Option<(String, usize)> {
    let (first, _) = line.split_once(FIELD_SEPARATORS)?;
    let separators = line.matches(FIELD_SEPARATORS).count();
    (separators > 1 && could_be_label(first)).then(|| (letters(first), separators))
}

/// How surely a word names a unit, the least first.
#[derive(PartialEq, Eq, PartialOrd, Ord, Clone, Copy)]
enum LabelKind {
    Time,
    Number,
    Name,
}

impl LabelKind {
    fn of(label: &str) -> Self {
        match letters(label).as_str() {
            "" => Self::Number,
            marks
                if marks.chars().all(|mark| "-/:.+TZ".contains(mark))
                    && marks.contains(['-', '/', ':', '.'])
                    && !label.starts_with(char::is_alphabetic) =>
            {
                Self::Time
            }
            _ => Self::Name,
        }
    }
}

/// What the units of a log are called in one column, where most have a name of their own.
struct Names<'a> {
    column: usize,
    kind: LabelKind,
    taken: HashSet<&'a str>,
    letters: HashSet<String>,
    lengths: HashSet<usize>,
}

impl<'a> Names<'a> {
    /// The columns that tell the units on `lines` apart: the first, and those that do it best.
    /// So the time in `2026-12-24 10:06:00 SN006` gives way to the name.
    fn in_columns(lines: &[&'a str], are_most: bool) -> Vec<Self> {
        let columns = (0..MAX_LABEL_WORDS).filter_map(|column| Self::of(lines, column, are_most));
        let mut columns = Vec::from_iter(columns);
        let best = columns.iter().map(|names| names.kind).max();
        columns.retain(|names| names.column == 0 || Some(names.kind) == best);
        columns
    }

    /// Bare numbers may be times, which every line of a log has. They count if the units `are_most`.
    fn of(lines: &[&'a str], column: usize, are_most: bool) -> Option<Self> {
        let is_name = |label: &&str| are_most || label.starts_with(char::is_alphabetic);
        let names = lines.iter().map(|line| label(line, column).filter(is_name));
        let names: Option<HashSet<_>> = names.collect();
        let names = names.filter(|names| names.len() * 2 > lines.len().max(2))?;
        Some(Self {
            column,
            kind: names.iter().map(|name| LabelKind::of(name)).max()?,
            letters: names.iter().map(|name| letters(name)).collect(),
            lengths: names.iter().filter(|_| are_most).map(|name| name.len()).collect(),
            taken: names,
        })
    }

    /// Whether `line` has such a name. A wordy log also says `10:06:01 SN006 done` of a unit that
    /// was read.
    fn could_name(&self, line: &str, are_most: bool) -> bool {
        label(line, self.column).is_some_and(|label| {
            let is_remark = self.column > 0 && !are_most && self.taken.contains(label);
            !is_remark
                && (self.lengths.contains(&label.len()) || self.letters.contains(&letters(label)))
        })
    }
}

fn letters(label: &str) -> String {
    label.replace(|it: char| it.is_ascii_digit(), "")
}
