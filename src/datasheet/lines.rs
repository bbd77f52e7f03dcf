//! A sheet's text as lines of words that know their place, whichever way its tables are drawn.

use std::ops::Range;

const PAGE_BREAK: char = '\u{C}';
const RULES: [char; 3] = ['|', '│', '┃'];
const TAGS: [&str; 9] = ["b", "i", "u", "br", "em", "sub", "sup", "span", "strong"];

/// Letters that text recognition mistakes for Latin ones, and those.
const LOOKALIKES: (&str, &str) = ("АВСЕНМТХаеорсухΑΒΕΗΜΤ", "ABCEHMTXaeopcyxABEHMT");

/// A line that is not blank.
#[derive(Clone)]
pub(super) struct Line {
    pub number: usize,
    pub page: usize,
    /// How many cells tabs, bars or commas divide it into; `None` if it is laid out with spaces.
    pub cells: Option<usize>,
    pub words: Vec<Word>,
}

#[derive(Clone)]
pub(super) struct Word {
    pub text: String,
    /// The number of its cell. In a line laid out with spaces, two of them start a new cell.
    pub cell: usize,
    /// The columns of characters that it covers, or in a divided line its cell.
    pub span: Range<usize>,
}

impl Line {
    pub fn is_divided(&self) -> bool {
        self.cells.is_some()
    }

    /// The words of each cell that has any.
    pub fn filled_cells(&self) -> impl Iterator<Item = &[Word]> {
        self.words.chunk_by(|a, b| a.cell == b.cell)
    }

    pub fn starts_cell(&self, index: usize) -> bool {
        index == 0 || self.words[index - 1].cell != self.words[index].cell
    }

    /// Whether a word has its cell to itself.
    pub fn is_alone(&self, index: usize) -> bool {
        self.starts_cell(index) && (index + 1 == self.words.len() || self.starts_cell(index + 1))
    }
}

/// The words with a space between them.
pub(super) fn joined<'a>(words: impl IntoIterator<Item = &'a Word>) -> String {
    words.into_iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ")
}

pub(super) fn split(text: &str) -> Vec<Line> {
    let mut lines = match csv_delimiter(text) {
        Some(delimiter) => records(text, delimiter),
        None => plain(text),
    };
    lines.retain(|line| !line.words.is_empty());
    lines
}

fn plain(text: &str) -> Vec<Line> {
    let mut page = 0;
    let line = |(text, number): (&str, usize)| {
        page += text.matches(PAGE_BREAK).count();
        let text = text.trim_start_matches(PAGE_BREAK);
        if text.matches(RULES).count() >= 2 {
            divided(number, page, text.split(RULES))
        } else if text.contains('\t') {
            divided(number, page, text.split('\t'))
        } else {
            Line { number, page, cells: None, words: spaced(&cleaned(text)) }
        }
    };
    text.lines().zip(1..).map(line).collect()
}

/// The comma or semicolon that most lines hold, if they are not divided in another way.
fn csv_delimiter(text: &str) -> Option<u8> {
    let lines = || text.lines().filter(|line| !line.trim().is_empty());
    let count =
        |delimiter: &u8| lines().filter(|line| line.contains(char::from(*delimiter))).count();
    let commonest = b",;\t|".iter().max_by_key(|delimiter| count(delimiter))?;
    (b",;".contains(commonest) && count(commonest) * 2 > lines().count()).then_some(*commonest)
}

fn records(text: &str, delimiter: u8) -> Vec<Line> {
    let mut format = csv::ReaderBuilder::new();
    format.delimiter(delimiter).has_headers(false).flexible(true);
    // The reader's own count of lines lags behind after a blank line or a carriage return.
    let starts: Vec<_> = text.match_indices('\n').map(|(offset, _)| offset + 1).collect();
    let line = |record: csv::StringRecord| {
        let offset = record.position().map_or(0, |position| position.byte() as usize);
        let line_ends = text.bytes().skip(offset).take_while(|byte| b"\r\n".contains(byte)).count();
        let number = 1 + starts.partition_point(|start| *start <= offset + line_ends);
        divided(number, 0, record.iter())
    };
    format.from_reader(text.as_bytes()).into_records().flatten().map(line).collect()
}

fn divided<'a>(number: usize, page: usize, cells: impl Iterator<Item = &'a str>) -> Line {
    let (mut words, mut count) = (Vec::new(), 0);
    for (cell, text) in cells.enumerate() {
        let word = |text: &str| Word { text: text.into(), cell, span: cell..cell + 1 };
        words.extend(cleaned(text).split_whitespace().map(word));
        count += 1;
    }
    Line { number, page, cells: Some(count), words }
}

fn spaced(text: &str) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    for (column, character) in text.chars().enumerate().filter(|(_, c)| !c.is_whitespace()) {
        match words.last_mut() {
            Some(word) if word.span.end == column => {
                word.text.push(character);
                word.span.end += 1;
            }
            last => {
                let cell =
                    last.map_or(0, |word| word.cell + usize::from(column > word.span.end + 1));
                words.push(Word { text: character.into(), cell, span: column..column + 1 });
            }
        }
    }
    words
}

/// The text without markup. A tag leaves a space, so that a footnote does not join its number.
fn cleaned(text: &str) -> String {
    let mut parts = text.split('<');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.split_once('>') {
            Some((tag, rest)) if TAGS.contains(&tag.trim_matches(['/', ' '])) => {
                plain.extend([" ", rest]);
            }
            _ => plain.extend(["<", part]),
        }
    }
    plain.chars().map(folded).collect()
}

fn folded(character: char) -> char {
    const FULL_WIDTH_SHIFT: u32 = '！' as u32 - '!' as u32;
    match character {
        '*' | '`' | '$' => ' ',
        _ if character.is_ascii() => character,
        '‐'..='―' | '−' | '─' => '-',
        '！'..='～' => {
            char::from_u32(u32::from(character) - FULL_WIDTH_SHIFT).unwrap_or(character)
        }
        _ => {
            let mut pairs = LOOKALIKES.0.chars().zip(LOOKALIKES.1.chars());
            pairs.find(|(foreign, _)| *foreign == character).map_or(character, |(_, latin)| latin)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cells(text: &str) -> Vec<String> {
        split(text)[0].filled_cells().map(joined).collect()
    }

    #[test]
    fn every_way_of_drawing_a_table_gives_the_same_cells() {
        for text in [
            "0A   Product code   2C",
            "0A\tProduct code\t2C",
            "| **0A** | Product<br>code | <u>2С</u> |",
            "0A,\"Product\ncode\",2C",
            "0A;Product code;２Ｃ\r\n",
        ] {
            assert_eq!(cells(text), ["0A", "Product code", "2C"], "{text}");
        }
    }

    #[test]
    fn a_footnote_does_not_join_its_number() {
        assert_eq!(cells("Rate\t60<sup>1</sup>"), ["Rate", "60 1"]);
    }

    #[test]
    fn records_keep_the_number_of_their_line() {
        let numbers: Vec<_> =
            split("a,b\r\n\r\nc,d\r\ne,f").iter().map(|line| line.number).collect();
        assert_eq!(numbers, [1, 3, 4]);
    }
}
