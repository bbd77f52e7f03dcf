//! A datasheet's import together with the pages or lines that it rests on.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use rayon::prelude::*;

use super::recognition::{Progress, Reading};
use super::{Document, InputError};
use crate::datasheet::excerpt::{self, Excerpt};
use crate::panel::{Doubt, DoubtKind, InterfaceKind, Place};
use crate::system::pdf::{self, Picture};
use crate::text::decode_text;

/// The long side of a page, at which small print is still legible.
const PAGE_PIXELS: u16 = 1600;

pub(crate) struct Evidence {
    pub sheet: Document,
    pub excerpts: Vec<Excerpt>,
    /// The lines of a text.
    pub lines: Vec<String>,
    /// Those pages of a PDF that anything here refers to, by their numbers.
    pub pictures: BTreeMap<usize, Picture>,
    sections: Vec<(&'static str, usize)>,
}

impl Evidence {
    /// With `progress`, pictures are recognised too.
    pub fn gather(input: &Path, progress: Option<Progress>) -> Result<Self, InputError> {
        let Reading { sheet, content, pages, recognised } = Reading::of(input, progress)?;
        let sections = excerpt::sections(&pages, &recognised);
        let page_of = |place: &Place| match place.page? {
            page if place.recognised => recognised.iter().find(|it| it.0 == page).map(|it| &it.1),
            page => pages.get(page - 1),
        };
        let excerpts = excerpt::excerpts(&sheet.places, page_of);
        let text = if pages.is_empty() { decode_text(&content) } else { "".into() };
        let lines = text.lines().map(String::from).collect();
        let mut evidence = Self { sheet, excerpts, lines, pictures: BTreeMap::new(), sections };
        let draw = |page| Ok((page, pdf::picture(&content, page, PAGE_PIXELS)?));
        let drawn: Result<_, pdf::PdfError> = evidence.pages().into_par_iter().map(draw).collect();
        evidence.pictures = drawn.map_err(|error| InputError::new(input.display(), error))?;
        Ok(evidence)
    }

    fn pages(&self) -> BTreeSet<usize> {
        let of_values = self.excerpts.iter().filter_map(|excerpt| excerpt.page);
        let of_doubts = self.sheet.doubts.iter().flat_map(|doubt| self.pages_about(doubt));
        of_values
            .chain(of_doubts)
            .chain(self.power_diagrams())
            .chain(self.timing_diagrams())
            .collect()
    }

    /// The page that a doubt names, or those on which a missing part would stand.
    pub fn pages_about(&self, doubt: &Doubt) -> Vec<usize> {
        let topic = doubt.keys.first().and_then(|key| excerpt::topic_of(key));
        match topic.filter(|_| doubt.kind == DoubtKind::Missing) {
            Some(topic) => self.section(topic),
            None => doubt.page.into_iter().collect(),
        }
    }

    pub fn power_diagrams(&self) -> Vec<usize> {
        self.section("@sequence")
    }

    /// A link that sends packets has no clock edges and polarities to look up.
    pub fn has_signals(&self) -> bool {
        let kind = self.sheet.panel().and_then(|panel| panel.interface.kind);
        !matches!(kind, Some(InterfaceKind::Edp | InterfaceKind::Dsi))
    }

    pub fn timing_diagrams(&self) -> Vec<usize> {
        if self.has_signals() { self.section("@timing") } else { Vec::new() }
    }

    fn section(&self, topic: &str) -> Vec<usize> {
        self.sections.iter().filter(|(own, _)| *own == topic).map(|(_, page)| *page).collect()
    }
}
