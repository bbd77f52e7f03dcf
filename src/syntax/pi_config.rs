//! A Raspberry Pi's config.txt as the firmware reads it: with its includes, under its filters.

use std::collections::BTreeMap;

use super::position::{Mistake, Position};
use super::preprocess::Includes;

/// The starts of the settings that bear on a timing.
const DISPLAY_SETTINGS: [&str; 4] = ["hdmi_", "dpi_", "dtoverlay", "dtparam"];
/// Far more of each than a real file has.
const MAX_INCLUDES: usize = 64;
const MAX_SECTIONS: usize = 64;

/// The models that also pass the filter of their family.
const FAMILIES: [(&str, &[&str]); 6] = [
    ("pi0", &["pi0w", "pi02", "cm0"]),
    ("pi1", &["cm1"]),
    ("pi3", &["pi3+", "cm3", "cm3+"]),
    ("pi3+", &["cm3+"]),
    ("pi4", &["pi400", "cm4", "cm4s"]),
    ("pi5", &["pi500", "cm5"]),
];

/// The filters in force, by kind. One replaces another of its kind, and all must hold.
type Filters = BTreeMap<String, String>;

pub(crate) struct ConfigLine {
    /// Without its comment.
    pub text: String,
    pub position: Position,
    filters: Filters,
}

impl ConfigLine {
    /// The two sides of `name=value`, or of `name value`.
    pub fn setting(&self) -> (&str, &str) {
        let (name, value) = self.text.split_once(['=', ' ', '\t']).unwrap_or((&self.text, ""));
        (name, value.trim_start_matches(['=', ' ', '\t']))
    }
}

/// The lines that one kind of board obeys.
pub(crate) struct Section<'a> {
    /// Its filters, such as `pi4`. Empty for a board that passes none.
    pub name: String,
    /// Whether it is under `[none]`.
    pub is_off: bool,
    pub lines: Vec<&'a ConfigLine>,
}

#[derive(Default)]
pub(crate) struct PiConfig {
    lines: Vec<ConfigLine>,
    /// Each set of filters that a setting stands under.
    sections: Vec<Filters>,
    pub not_applied: Vec<Mistake>,
    /// What holds at the line that is being read.
    filters: Filters,
    include_count: usize,
}

impl PiConfig {
    pub(super) fn read(text: &str, includes: Includes) -> Self {
        let mut config = Self { sections: vec![Filters::new()], ..Self::default() };
        config.add(text, None, includes);
        config
    }

    fn add(&mut self, text: &str, file: Option<&str>, includes: Includes) {
        for (line, number) in text.lines().zip(1..) {
            let text = line.split('#').next().unwrap_or_default().trim();
            let position = || Position { file: file.map(Into::into), ..Position::line(number) };
            if let Some(filter) = text.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
                self.filter(filter.trim().to_ascii_lowercase());
            } else if let Some(name) = included_name(text) {
                self.include(name, position(), includes);
            } else if DISPLAY_SETTINGS.iter().any(|start| text.contains(start)) {
                self.push(text, position());
            }
        }
    }

    fn filter(&mut self, filter: String) {
        let is_model = ["pi", "cm"]
            .iter()
            .filter_map(|it| filter.strip_prefix(it))
            .any(|rest| rest.starts_with(|it: char| it.is_ascii_digit()));
        let kind = match filter.split_once(['=', ':', '<', '>', '&']) {
            _ if filter == "all" => return self.filters.clear(),
            _ if is_model => "model",
            _ if filter.starts_with("0x") => "serial",
            Some((kind, _)) => kind,
            None if ["none", "tryboot"].contains(&&*filter) => &filter,
            // A forum's `[code]`.
            None => return,
        };
        self.filters.insert(kind.into(), filter.clone());
    }

    fn include(&mut self, name: &str, position: Position, includes: Includes) {
        if self.filters.contains_key("none") {
            return;
        }
        self.include_count += 1;
        // Every name counts from the folder of config.txt.
        match (self.include_count <= MAX_INCLUDES).then(|| includes(None, name)) {
            Some(Some((path, text))) => self.add(&text, Some(&path), includes),
            Some(None) => self.not_applied.push(position.missing_include(name)),
            None if self.include_count > MAX_INCLUDES + 1 => {}
            None => self.not_applied.push(
                position.mistake(format!("too much is included; does {name} include itself?")),
            ),
        }
    }

    fn push(&mut self, text: &str, position: Position) {
        if !self.sections.contains(&self.filters) {
            if self.sections.len() == MAX_SECTIONS {
                let reason = format!("only {MAX_SECTIONS} sets of filters are followed");
                if self.not_applied.last().is_none_or(|last| last.reason != reason) {
                    self.not_applied.push(position.mistake(reason));
                }
                return;
            }
            self.sections.push(self.filters.clone());
        }
        self.lines.push(ConfigLine { text: text.into(), position, filters: self.filters.clone() });
    }

    /// What each kind of board that the file tells apart obeys. There is none if no line has `mark`.
    pub fn sections(&self, mark: &str) -> impl Iterator<Item = Section<'_>> {
        let has_mark = self.lines.iter().any(|line| line.text.contains(mark));
        self.sections.iter().filter(move |_| has_mark).map(|board| {
            let holds = |(kind, filter): (&String, &String)| {
                board.get(kind).is_some_and(|own| passes(own, filter))
            };
            Section {
                name: Vec::from_iter(board.values().cloned()).join(","),
                is_off: board.contains_key("none"),
                lines: self.lines.iter().filter(|line| line.filters.iter().all(holds)).collect(),
            }
        })
    }
}

/// Whether a board that passes the filter `own` passes `filter` too.
fn passes(own: &str, filter: &str) -> bool {
    own == filter || FAMILIES.iter().any(|(name, models)| *name == filter && models.contains(&own))
}

/// A sentence may start with the word too.
fn included_name(line: &str) -> Option<&str> {
    let name = line.strip_prefix("include")?.strip_prefix([' ', '\t'])?.trim();
    (!name.contains([' ', '\t', '"', '<'])).then_some(name)
}
