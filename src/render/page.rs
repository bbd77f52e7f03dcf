//! Text for a terminal: headings, paragraphs and tables that fit its width.
//!
//! Everything passes through [`printable`] here, so no caller can forget to.

use anstyle::AnsiColor;
use comfy_table::{CellAlignment, Color, ColumnConstraint, ContentArrangement, Table, presets};

use crate::check::Severity;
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

impl From<Severity> for Tone {
    fn from(severity: Severity) -> Self {
        match severity {
            Severity::Error => Self::Bad,
            Severity::Warning => Self::Doubtful,
            Severity::Note => Self::Plain,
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
    pub fn text(&self) -> &str {
        &self.text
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
        for (label, value) in pairs {
            let label = label.as_ref();
            let overhangs = label.chars().count() > column;
            if overhangs || value.text.is_empty() {
                self.paragraph(2 + label.len() - label.trim_start().len(), label.trim_start());
            }
            if !value.text.is_empty() {
                let label = printable(if overhangs { "" } else { label });
                self.wrapped(&format!("  {label:column$}  "), &value.text, value.tone.style());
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
