//! Text for a terminal: headings, paragraphs and tables that fit its width.
//!
//! Everything passes through [`printable`] here, so no caller can forget to.

use std::borrow::Cow;
use std::iter;

use anstyle::AnsiColor;
use comfy_table::{CellAlignment, Color, ColumnConstraint, ContentArrangement, Table, presets};

use crate::check::Verdict;
use crate::text::printable;

/// What the terminal can do.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Style {
    pub width: u16,
    pub color: bool,
}

/// The meaning that colour gives to text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tone {
    Plain,
    Good,
    Doubtful,
    Bad,
}

impl From<Verdict> for Tone {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Pass => Self::Good,
            Verdict::Fail => Self::Bad,
            Verdict::Unspecified => Self::Doubtful,
        }
    }
}

impl Tone {
    fn colors(self) -> Option<(AnsiColor, Color)> {
        match self {
            Self::Plain => None,
            Self::Good => Some((AnsiColor::Green, Color::DarkGreen)),
            Self::Doubtful => Some((AnsiColor::Yellow, Color::DarkYellow)),
            Self::Bad => Some((AnsiColor::Red, Color::DarkRed)),
        }
    }

    fn style(self) -> anstyle::Style {
        anstyle::Style::new().fg_color(self.colors().map(|(color, _)| color.into()))
    }

    pub fn cell(self, text: impl ToString) -> Cell {
        Cell { text: text.to_string(), tone: self }
    }
}

/// A piece of text with its tone.
pub(crate) struct Cell {
    pub(super) text: String,
    pub(super) tone: Tone,
}

impl Cell {
    /// As `from`, without a copy of the text.
    pub fn plain(text: String) -> Self {
        Self { text, tone: Tone::Plain }
    }
}

impl<T: ToString> From<T> for Cell {
    fn from(text: T) -> Self {
        Tone::Plain.cell(text)
    }
}

/// Text being put together.
pub(crate) struct Page {
    style: Style,
    text: String,
}

impl Page {
    pub fn new(style: Style) -> Self {
        Self { style, text: String::new() }
    }

    pub fn width(&self) -> usize {
        self.style.width.into()
    }

    pub fn finish(self) -> String {
        self.text
    }

    /// Leaves an empty line, unless the page is empty.
    pub fn gap(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    pub fn heading(&mut self, text: &str) {
        self.gap();
        self.wrapped("", text, anstyle::Style::new().bold());
    }

    pub fn paragraph(&mut self, indent: usize, text: impl Into<Cell>) {
        let Cell { text, tone } = text.into();
        self.wrapped(&" ".repeat(indent), &text, tone.style());
    }

    /// Labels with their values lined up beside them.
    pub fn pairs(&mut self, pairs: &[(impl AsRef<str>, Cell)]) {
        let room = usize::from(self.style.width) / 2;
        let lengths = pairs.iter().map(|(label, _)| label.as_ref().chars().count());
        let column = lengths.filter(|length| *length < room).max().unwrap_or(0);
        let (mut lead, spaces) = (String::new(), " ".repeat(column + 2));
        for (label, value) in pairs {
            let label = label.as_ref();
            let overhangs = label.chars().count() > column;
            if overhangs || value.text.is_empty() {
                self.paragraph(2 + label.len() - label.trim_start().len(), label.trim_start());
            }
            if !value.text.is_empty() {
                let label = printable(if overhangs { "" } else { label });
                lead.clear();
                lead.extend(["  ", &label, &spaces[label.chars().count().min(column)..]]);
                self.wrapped(&lead, &value.text, value.tone.style());
            }
        }
    }

    /// A table. A title that starts with `>` sets its column to the right, and one that starts
    /// with `~` lets it wrap.
    pub fn table(
        &mut self,
        titles: &[&str],
        rows: impl IntoIterator<Item = impl IntoIterator<Item = Cell>>,
    ) {
        let rows: Vec<Vec<Cell>> = rows.into_iter().map(Vec::from_iter).collect();
        let is_plain = |cell: &Cell| cell.tone == Tone::Plain && cell.text.is_ascii();
        if titles.iter().all(|title| !title.starts_with('~')) && rows.iter().flatten().all(is_plain)
        {
            return self.plain_table(titles, &rows);
        }
        let mut table = Table::new();
        table
            .load_style(presets::NOTHING)
            .force_no_tty()
            .set_width(self.style.width)
            .set_content_arrangement(ContentArrangement::Dynamic);
        if self.style.color {
            table.enforce_styling();
        }
        table.set_header(titles.iter().map(|title| title.trim_start_matches(['>', '~'])));
        table.add_rows(rows.into_iter().map(|row| row.into_iter().map(table_cell)));
        for (column, title) in table.column_iter_mut().zip(titles) {
            column.set_padding((2, 0));
            if title.starts_with('>') {
                column.set_cell_alignment(CellAlignment::Right);
            }
            if !title.starts_with('~') {
                column.set_constraint(ColumnConstraint::ContentWidth);
            }
        }
        self.text += &table.trim_fmt();
        self.text.push('\n');
    }

    /// With nothing to wrap or colour, padding does it. The general layout would add a twentieth to
    /// the time that a whole `decode` takes.
    fn plain_table(&mut self, titles: &[&str], rows: &[Vec<Cell>]) {
        let header = titles.iter().map(|title| title.trim_start_matches('>').into()).collect();
        let texts = rows.iter().map(|row| row.iter().map(|cell| printable(&cell.text)).collect());
        let lines: Vec<Vec<Cow<str>>> = iter::once(header).chain(texts).collect();
        let width = |column| {
            lines.iter().filter_map(|line| line.get(column)).map(|text: &Cow<str>| text.len()).max()
        };
        let widths: Vec<_> = (0..titles.len()).filter_map(width).collect();
        for line in &lines {
            for ((text, width), title) in line.iter().zip(&widths).zip(titles) {
                let spare = width - text.len();
                let before = if title.starts_with('>') { spare } else { 0 };
                self.text.extend(iter::repeat_n(' ', 2 + before));
                self.text += text;
                self.text.extend(iter::repeat_n(' ', spare - before));
            }
            self.text.truncate(self.text.trim_end_matches(' ').len());
            self.text.push('\n');
        }
    }

    /// Writes `text` after `lead`, and its further lines indented as far.
    fn wrapped(&mut self, lead: &str, text: &str, style: anstyle::Style) {
        let style = if self.style.color { style } else { anstyle::Style::new() };
        let indent = lead.chars().count();
        let room = usize::from(self.style.width).saturating_sub(indent).max(16);
        let mut add = |lead: &str, line: &str| {
            self.text += lead;
            if style.is_plain() {
                self.text += line;
            } else {
                self.text += &format!("{style}{line}{style:#}");
            }
            self.text.push('\n');
        };
        let text = printable(text);
        if text.len() <= room {
            return add(lead, text.trim_end_matches(' '));
        }
        let hanging = " ".repeat(indent);
        let options =
            textwrap::Options::new(room).word_splitter(textwrap::WordSplitter::NoHyphenation);
        for (number, line) in textwrap::wrap(&text, options).iter().enumerate() {
            add(if number == 0 { lead } else { &hanging }, line);
        }
    }
}

fn table_cell(Cell { text, tone }: Cell) -> comfy_table::Cell {
    let cell = comfy_table::Cell::new(printable(&text));
    match tone.colors() {
        Some((_, color)) => cell.fg(color),
        None => cell,
    }
}
