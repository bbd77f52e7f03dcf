//! Power times as a spreadsheet or an oscilloscope saves them: a table with a heading.

use super::settings::is_time_unit;

/// The likeliest first: with semicolons, a comma may be a decimal point.
const SEPARATORS: [u8; 4] = *b";\t|,";

/// The words that head each column. Of those for the step, the earliest counts.
const STEP_WORDS: [&str; 5] = ["symbol", "step", "name", "parameter", "item"];
const TIME_WORDS: [&str; 6] = ["time", "value", "measured", "delay", "duration", "actual"];
const UNIT_WORDS: [&str; 2] = ["unit", "units"];

/// Which column holds what.
pub(super) struct Columns {
    separator: u8,
    count: usize,
    step: usize,
    time: usize,
    unit: Option<usize>,
    /// What the time's heading adds, as in `Time (s)`. One that is no unit makes every row a mistake.
    heading_unit: String,
}

impl Columns {
    /// The columns that `line` is the heading of. There must be no doubt which has the time.
    pub fn of_heading(line: &str) -> Option<Self> {
        let separator = separator(line)?;
        let headings = Vec::from_iter(cells(line, separator)?.iter().map(|cell| words(cell)));
        let has =
            |at: &usize, wanted: &[&str]| headings[*at].iter().any(|it| wanted.contains(&&**it));
        let columns = || 0..headings.len();
        let step = STEP_WORDS.iter().find_map(|word| columns().find(|at| has(at, &[word])))?;
        let times = Vec::from_iter(columns().filter(|at| *at != step && has(at, &TIME_WORDS)));
        let [time] = times[..] else { return None };
        let rest = headings[time].iter().filter(|it| *it != "in" && !TIME_WORDS.contains(&&***it));
        Some(Self {
            separator,
            count: headings.len(),
            step,
            time,
            unit: columns().find(|at| *at != time && has(at, &UNIT_WORDS)),
            heading_unit: rest.map(String::as_str).collect(),
        })
    }

    /// The columns of a row such as `T1;2;ms`, which needs no heading.
    pub fn of_row(line: &str) -> Option<Self> {
        let separator = separator(line)?;
        let [_, _, unit] = &cells(line, separator)?[..] else { return None };
        let heading_unit = String::new();
        is_time_unit(unit).then_some(Self {
            separator,
            count: 3,
            step: 0,
            time: 1,
            unit: Some(2),
            heading_unit,
        })
    }

    pub fn has_row(&self, line: &str) -> bool {
        line.as_bytes().contains(&self.separator)
    }

    /// The step in `line`, and its time with the unit.
    pub fn read(&self, line: &str) -> Option<(String, String)> {
        let cells = cells(line, self.separator)?;
        // More cells than headings: a decimal comma has split a number.
        cells.iter().skip(self.count).all(String::is_empty).then_some(())?;
        let (step, time) = (cells.get(self.step)?, cells.get(self.time)?);
        let number = time.trim_end_matches(char::is_alphabetic);
        let beside = match self.unit {
            Some(at) => cells.get(at),
            None => cells.iter().find(|cell| is_time_unit(cell)),
        };
        let stated = [&time[number.len()..], beside.map_or("", String::as_str), &self.heading_unit];
        let mut units = stated.into_iter().filter(|unit| !unit.is_empty());
        // A gap in a column of units may mean "as above", so it is not taken for the default.
        let unit = units.next().or(self.unit.is_none().then_some(""))?;
        units.all(|other| other.eq_ignore_ascii_case(unit)).then_some(())?;
        let point = if self.separator == b';' { "." } else { "," };
        Some((step.clone(), number.replace(',', point) + unit))
    }
}

fn separator(line: &str) -> Option<u8> {
    SEPARATORS.into_iter().find(|separator| line.as_bytes().contains(separator))
}

fn cells(line: &str, separator: u8) -> Option<Vec<String>> {
    let row = line.trim_matches(' ').trim_matches('|').as_bytes();
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).delimiter(separator).from_reader(row);
    let record = reader.records().next()?.ok()?;
    Some(record.iter().map(|cell| cell.trim().trim_matches(['"', '\'', '`']).into()).collect())
}

fn words(cell: &str) -> Vec<String> {
    let words = cell.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}
