//! Words from text, whichever way its tables are drawn: with spaces, tabs, bars or commas.

use super::clean::{plain_words, without_markup};
use super::line::{Line, Span, TextKind, Word};

const PAGE_BREAK: char = '\u{C}';
const RULES: [char; 3] = ['|', '│', '┃'];

pub(crate) fn of_text(text: &str) -> Vec<Line> {
    let mut lines = match csv_delimiter(text) {
        Some(delimiter) => records(text, delimiter),
        None => laid_out(text),
    };
    for line in &mut lines {
        line.words = plain_words(std::mem::take(&mut line.words));
    }
    // Markdown draws a rule under a heading, as in `|---|:--:|`.
    let is_rule = |word: &Word| word.text.len() > 1 && word.text.chars().all(|c| "-:=".contains(c));
    lines.retain(|line| !line.words.iter().all(is_rule));
    lines
}

fn laid_out(text: &str) -> Vec<Line> {
    let mut page = 1;
    let read = |(text, number): (&str, usize)| {
        page += text.matches(PAGE_BREAK).count();
        let text = text.trim_start_matches(PAGE_BREAK);
        if text.contains('\t') {
            divided(number, page, text.split('\t'))
        } else if text.matches(RULES).count() > 2 || text.trim_start().starts_with(RULES) {
            divided(number, page, text.split(RULES))
        } else {
            line(number, page, None, spaced(&without_markup(text)))
        }
    };
    text.lines().zip(1..).map(read).collect()
}

fn line(number: usize, page: usize, cells: Option<usize>, words: Vec<Word>) -> Line {
    let borders = cells.iter().flat_map(|count| 0..=*count).map(|at| at as f32).collect();
    Line { text_kind: TextKind::Text, number, page, y: number as f32, cells, borders, words }
}

/// The comma or semicolon that most lines hold, if they are not divided in another way.
fn csv_delimiter(text: &str) -> Option<u8> {
    let lines = || text.lines().filter(|line| !line.trim().is_empty());
    // In columns that are set with spaces, the comma of `1,400` divides nothing.
    let is_divided = |line: &str, delimiter: u8| {
        let is_digit = |at: usize| line.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
        let mut places = line.match_indices(char::from(delimiter)).map(|(at, _)| at);

        places.any(|at| !(is_digit(at.wrapping_sub(1)) && is_digit(at + 1) && line.contains("  ")))
    };
    let count = |delimiter| lines().filter(|line| is_divided(line, delimiter)).count();
    let counts = b",;\t|".map(|delimiter| (delimiter, count(delimiter)));
    let (commonest, count) = counts.into_iter().max_by_key(|(_, count)| *count)?;
    (b",;".contains(&commonest) && count * 2 > lines().count()).then_some(commonest)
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
        divided(number, 1, record.iter())
    };
    format.from_reader(text.as_bytes()).into_records().flatten().map(line).collect()
}

fn divided<'a>(number: usize, page: usize, cells: impl Iterator<Item = &'a str>) -> Line {
    let (mut words, mut count) = (Vec::new(), 0);
    for (cell, text) in cells.enumerate() {
        let span = Span { left: cell as f32, right: cell as f32 + 1.0 };
        words.extend(spaced(&without_markup(text)).into_iter().map(|word| Word {
            cell,
            span,
            ..word
        }));
        count += 1;
    }
    line(number, page, Some(count), words)
}

fn spaced(text: &str) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    for (column, character) in text.chars().enumerate().filter(|(_, c)| !c.is_whitespace()) {
        let span = Span { left: column as f32, right: column as f32 + 1.0 };
        let gap = words.last().map_or(0.0, |word| span.left - word.span.right);
        match words.last_mut() {
            Some(word) if gap == 0.0 => {
                word.text.push(character);
                word.span.right = span.right;
            }
            last => {
                let cell = last.map_or(0, |word| word.cell + usize::from(gap > 1.0));
                words.push(Word { text: character.into(), cell, span });
            }
        }
    }
    words
}

#[cfg(test)]
mod tests {
    use super::super::line::joined;
    use super::*;

    fn cells(text: &str) -> Vec<String> {
        of_text(text)[0].filled_cells().map(joined).collect()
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
            of_text("a,b\r\n\r\nc,d\r\ne,f").iter().map(|line| line.number).collect();
        assert_eq!(numbers, [1, 3, 4]);
    }
}
