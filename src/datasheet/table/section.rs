//! Titles, and the topics that hold under them.

use std::collections::HashMap;

use crate::datasheet::vocabulary::{Words, vocabulary};
use crate::datasheet::words::{Line, joined};

const MAX_TITLE_WORDS: usize = 10;

/// A longer title needs a number or a table under it, and may not end in a full stop.
const MAX_SHORT_WORDS: usize = 5;

/// A line that is printed this often is the header of each page.
const MIN_HEADER_REPEATS: usize = 5;

/// A page with this many titles that have nothing under them is the list of contents.
const MIN_CONTENTS_TITLES: usize = 3;

/// How many lines above its table's heading a caption may stand.
const CAPTION_REACH: usize = 4;

// Below any numbered title come a caption, and then a line such as `Backlight :` within a table.
const CAPTION_DEPTH: usize = 8;
const GROUP_DEPTH: usize = 9;

struct Title {
    /// 1 for `3.`, 2 for `3.1` and so on.
    depth: usize,
    /// The first part of its number.
    chapter: Option<u8>,
    page: usize,
    topics: Words,
}

/// The titles that the current line stands under, the outermost first.
pub(super) struct Outline<'a> {
    lines: &'a [Line],
    /// For each line, whether it is the heading of a table.
    are_headings: &'a [bool],
    titles: Vec<Title>,
    /// How often each short line is printed.
    repeats: HashMap<String, usize>,
    last_title_line: usize,
    /// How many titles on the page of the last one had nothing under them.
    bare_titles: usize,
}

impl<'a> Outline<'a> {
    pub fn new(lines: &'a [Line], are_headings: &'a [bool]) -> Self {
        let mut repeats = HashMap::new();
        for line in lines.iter().filter(|line| line.words.len() <= MAX_TITLE_WORDS) {
            *repeats.entry(line.text()).or_default() += 1;
        }
        Self {
            lines,
            are_headings,
            titles: Vec::new(),
            repeats,
            last_title_line: 0,
            bare_titles: 0,
        }
    }

    pub fn topics(&self) -> Words {
        self.titles.iter().fold(Words::default(), |all, title| all.and(&title.topics))
    }

    /// Moves on to a line, and tells whether it is a title that ends any table.
    pub fn enter(&mut self, index: usize, is_in_table: bool) -> bool {
        let line = &self.lines[index];
        // The title after a list of revisions is easily missed, and few lists outlast their page.
        self.titles.retain(|title| title.page == line.page || !title.topics.has("@revision"));
        if self.titles.last().is_some_and(|title| title.page != line.page)
            && std::mem::take(&mut self.bare_titles) >= MIN_CONTENTS_TITLES
        {
            self.titles.clear();
        }
        let Some(title) = self.title(index, is_in_table) else { return false };
        let is_bare = index <= self.last_title_line + 1
            && self.titles.last().is_some_and(|it| it.depth >= title.depth);
        self.last_title_line = index;
        self.bare_titles += usize::from(is_bare);
        let is_parent = |outer: &Title| {
            outer.depth < title.depth && (title.chapter.is_none() || outer.chapter == title.chapter)
        };
        self.titles.retain(is_parent);
        let ends_table = title.depth < GROUP_DEPTH;
        self.titles.push(title);
        ends_table
    }

    fn title(&self, index: usize, is_in_table: bool) -> Option<Title> {
        let line = &self.lines[index];
        // Test conditions, as in `Ta = 25 °C`, may stand to the right of a title.
        let cells = line.filled_cells().map(joined).enumerate();
        let cells = cells.take_while(|(at, cell)| *at == 0 || !cell.contains('='));
        let text = cells.map(|(_, cell)| cell).collect::<Vec<_>>().join("\t");
        let text = text.trim_start_matches(['#', '<', '[', ' ']);
        let (number, name) =
            text.split_at(text.find(|c: char| !c.is_ascii_digit() && !".-".contains(c))?);
        let name = name.trim_start();
        let is_caption = name.to_lowercase().starts_with("table");
        let word_count = name.split(' ').count();
        let is_sentence = name.ends_with('.') && word_count > MAX_SHORT_WORDS;
        if (name.contains('\t') && !is_caption)
            || word_count > MAX_TITLE_WORDS
            || is_sentence
            || name.starts_with(|c: char| c.is_lowercase() && number.len() < 3)
            || self.repeats.get(&line.text()).is_some_and(|count| *count >= MIN_HEADER_REPEATS)
        {
            return None;
        }
        let mut numbers =
            number.split(['.', '-']).filter(|part| !part.is_empty()).map(str::parse::<u8>);
        let chapter = numbers.next().transpose().ok()?;
        let heads_table = self.are_headings[index + 1..].iter().take(CAPTION_REACH).any(|it| *it);
        let depth = match chapter {
            Some(_) => {
                (1 + numbers.filter(|number| *number != Ok(0)).count()).min(CAPTION_DEPTH - 1)
            }
            None if is_caption || heads_table && (!is_in_table || word_count > 1) => CAPTION_DEPTH,
            None if is_in_table && name.contains(':') && !name.contains(char::is_numeric) => {
                GROUP_DEPTH
            }
            None if !is_in_table
                && (2..=MAX_SHORT_WORDS).contains(&word_count)
                && is_worded_as_title(name) =>
            {
                CAPTION_DEPTH
            }
            None => return None,
        };
        let words = Words::new(name);
        let topics = vocabulary().topics.all(&words).map(Words::topic).reduce(|a, b| a.and(&b))?;
        Some(Title { depth, chapter, page: line.page, topics })
    }
}

/// Whether words without a number are worded as titles are, and not as the labels of a figure.
fn is_worded_as_title(name: &str) -> bool {
    vocabulary().cues.title.fits_text(name) && !name.contains(char::is_numeric)
}
