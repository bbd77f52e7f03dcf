//! Logs of one unit a line, in which a line that gave no EDID must not go unnoticed.

use std::collections::HashSet;

use crate::dump::Dump;

const HEADER_DIGITS: &str = "00ffffffffffff00";
const COMMENTS: [&str; 3] = ["#", "//", ";"];

/// No serial number is as long, so such a word is the EDID itself.
const MAX_LABEL_BYTES: usize = 64;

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
    let (mut labels, mut others, mut units) =
        (Vec::new(), Vec::new(), starts.iter().zip(dumps).peekable());
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        match units.next_if(|(start, _)| **start == number) {
            Some((_, dump)) if is_on_one_line(dump, line) => labels.push(label(line)),
            Some(_) => return Gaps::default(),
            None if line.is_empty() || COMMENTS.iter().any(|mark| line.starts_with(mark)) => {}
            None => others.push((number, line)),
        }
    }
    if others.is_empty() || units.peek().is_some() {
        return Gaps::default();
    }
    let are_most = labels.len() > others.len();
    let names = Names::of(&labels, are_most);
    let has_neighbours = starts.windows(2).any(|pair| pair[0] + 1 == pair[1]);
    let mut gaps = Gaps::default();
    for (number, line) in others {
        let has_digits =
            line.len() > MAX_LABEL_BYTES && line.to_lowercase().contains(HEADER_DIGITS);
        if has_digits && are_most || label(line).is_some_and(|label| names.could_have(label)) {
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

/// The first word of `line`, if it may be a unit's name.
fn label(line: &str) -> Option<&str> {
    let word = line
        .split(|it: char| it.is_whitespace() || ",;|".contains(it))
        .find(|it| !it.is_empty())?;
    (word.len() <= MAX_LABEL_BYTES && word.contains(|it: char| it.is_ascii_digit())).then_some(word)
}

/// What the units of a log are called, if each has a name of its own.
#[derive(Default)]
struct Names {
    letters: HashSet<String>,
    lengths: HashSet<usize>,
}

impl Names {
    /// Bare numbers may be times, which every line of a log has. They count if the units `are_most`.
    fn of(labels: &[Option<&str>], are_most: bool) -> Self {
        let is_name = |label: &&str| are_most || label.starts_with(char::is_alphabetic);
        let names: Option<HashSet<_>> = labels.iter().map(|label| label.filter(is_name)).collect();
        let names = names.filter(|names| names.len() * 2 > labels.len().max(2)).unwrap_or_default();
        Self {
            letters: names.iter().map(|name| letters(name)).collect(),
            lengths: names.iter().filter(|_| are_most).map(|name| name.len()).collect(),
        }
    }

    fn could_have(&self, label: &str) -> bool {
        self.lengths.contains(&label.len()) || self.letters.contains(&letters(label))
    }
}

fn letters(label: &str) -> String {
    label.replace(|it: char| it.is_ascii_digit(), "")
}
