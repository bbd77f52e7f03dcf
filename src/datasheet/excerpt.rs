//! The parts of a sheet that a person must look at to check an import.

use super::doubt::Place;
use super::grid::Grid;
use super::pictures::{PARTS, pages_of_section};
use super::table::Sheet;
use crate::system::pdf::Page;

/// What is shown above and below a value outside a ruled table, and around such a table: in
/// points on a page, and in lines of a text.
const AROUND_VALUE: [f32; 2] = [45.0, 25.0];
const AROUND_TABLE: [f32; 2] = [30.0, 8.0];
const AROUND_LINE: [f32; 2] = [5.0, 2.0];

/// Rows that are further apart, in points, belong to two tables.
const ROW_GAP: f32 = 4.0;

/// A section seldom has more pages, and a list of contents has more titles.
const MAX_SECTION_PAGES: usize = 4;
const MAX_TITLES_A_PAGE: usize = 4;

/// A table or a passage that gave values. It is measured in lines of a text, or else in shares of
/// the height of its page.
pub(crate) struct Excerpt {
    pub page: Option<usize>,
    pub top: f32,
    pub bottom: f32,
    /// Each key of the panel file with where it stands, from the top down.
    pub keys: Vec<(String, f32)>,
}

/// In the order of the sheet. `page_of` gives the page on which a value was read.
pub(crate) fn excerpts<'a>(
    places: &[(String, Place)],
    page_of: impl Fn(&Place) -> Option<&'a Page>,
) -> Vec<Excerpt> {
    let single = |(key, place): &(String, Place)| {
        let (y, [top, bottom], unit) = match page_of(place) {
            Some(page) => {
                let y = f32::from(place.y_points);
                let table = table_around(page, y).map(|table| widened(table, AROUND_TABLE));
                (y, table.unwrap_or(widened([y, y], AROUND_VALUE)), page.size[1].max(1.0))
            }
            None => {
                let line = place.line? as f32;
                (line, widened([line, line], AROUND_LINE), 1.0)
            }
        };
        let keys = vec![(key.clone(), y / unit)];
        Some(Excerpt { page: place.page, top: top / unit, bottom: bottom / unit, keys })
    };
    let mut excerpts: Vec<_> = places.iter().filter_map(single).collect();
    excerpts.sort_by(|a, b| a.page.cmp(&b.page).then(a.top.total_cmp(&b.top)));
    excerpts.dedup_by(|next, last| {
        let overlaps = next.page == last.page && next.top <= last.bottom;
        if overlaps {
            last.bottom = last.bottom.max(next.bottom);
            last.keys.append(&mut next.keys);
        }
        overlaps
    });
    excerpts.iter_mut().for_each(|it| it.keys.sort_by(|a, b| a.1.total_cmp(&b.1)));
    excerpts
}

fn widened([top, bottom]: [f32; 2], [above, below]: [f32; 2]) -> [f32; 2] {
    [(top - above).max(0.0), bottom + below]
}

/// The top and the bottom of the ruled table that reaches the height `y`.
fn table_around(page: &Page, y: f32) -> Option<[f32; 2]> {
    let rows = Grid::new(&page.rules).rows();
    let tables = rows.chunk_by(|above, below| below.top - above.bottom < ROW_GAP);
    let mut tables = tables.map(|rows| [rows[0].top, rows[rows.len() - 1].bottom]);
    tables.find(|[top, bottom]| (*top..*bottom).contains(&y))
}

/// The topic of the section in which `key` would stand.
pub(crate) fn topic_of(key: &str) -> Option<&'static str> {
    PARTS.iter().find(|part| part.keys.contains(&key))?.topic
}

/// Each topic with a page of its section, where diagrams stand and missing values may.
pub(crate) fn sections(pages: &[Page], recognised: &[(usize, Page)]) -> Vec<(&'static str, usize)> {
    let sheet = Sheet::new(super::lines_of(pages, recognised));
    let mut sections = Vec::new();
    for topic in PARTS.iter().filter_map(|part| part.topic) {
        let pages = pages_of_section(&sheet, |_, topics| {
            topics.has(topic) && !topics.has("@aside") && !topics.has("@revision")
        });
        sections.extend(pages.into_iter().map(|page| (topic, page)));
    }
    let titles = |page: usize| sections.iter().filter(|(_, own)| *own == page).count();
    let pages_of = |topic: &[(&'static str, usize)]| -> Vec<_> {
        let pages = topic.iter().filter(|(_, page)| titles(*page) <= MAX_TITLES_A_PAGE);
        pages.take(MAX_SECTION_PAGES).copied().collect()
    };
    sections.chunk_by(|a, b| a.0 == b.0).flat_map(pages_of).collect()
}
