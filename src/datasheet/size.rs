//! The resolution, the active area and the outline: in one phrase, or a row for each side.

use std::cmp::Reverse;

use serde_json::json;

use super::doubt::Place;
use super::found::Found;
use super::quantity::{self, Token};
use super::table::{ABOVE, BELOW, Row, Sheet};
use super::vocabulary::{Dimension, Range, Words, vocabulary};
use crate::panel::Limits;

const PIXELS: Range = Range::new(64.0, 16384.0);
const SIDE_MM: Range = Range::new(5.0, 3000.0);
const THICKNESS_MM: Range = Range::new(0.3, 150.0);
const PITCH_MM: Range = Range::new(0.02, 1.5);

/// Pixels are seldom quite square, but an area and a resolution differ in shape by less than this.
const MAX_SHAPE_RATIO: f64 = 1.3;

/// An area as one place in the sheet gives it.
pub(super) struct Area {
    /// One of `areas` in `words.toml`.
    kind: &'static str,
    sides: Vec<(Limits, Place)>,
    thickness: Option<(Limits, Place)>,
    /// Whether it stands in columns of limits.
    is_tabled: bool,
}

fn usable_rows(rows: &[Row]) -> impl Iterator<Item = &Row> {
    rows.iter().filter(|row| !vocabulary().cues.aside.fits(&row.words))
}

pub(super) fn resolution(sheet: &Sheet, areas: &[Area]) -> Option<([f64; 2], Place)> {
    let stated = |row: &Row| {
        let phrase = row.phrase.split('\t').take(2).collect::<Vec<_>>().join(" ");
        // The 3 of `800 x 3 (RGB) x 480` is no side, and a fraction shows a size in millimetres.
        let counts = quantity::tokens(&phrase).into_iter().filter_map(|token| match token {
            Token::Number(count) if count >= PIXELS.min || count.fract() != 0.0 => Some(count),
            _ => None,
        });
        let size: [f64; 2] = Vec::from_iter(counts).try_into().ok()?;
        if size.iter().any(|count| count.fract() != 0.0 || *count > PIXELS.max) {
            return None;
        }
        row.understood(|words| {
            vocabulary().cues.resolution.fits(words).then_some((size, row.place))
        })
    };
    let sizes = sheet.tables.iter().flat_map(|table| usable_rows(&table.rows)).filter_map(stated);
    // `2400 x 480 dots` counts the red, green and blue of each pixel.
    let shape = best(areas, "active").and_then(shape);
    let suits = |([width, height], _): &([f64; 2], Place)| {
        shape.is_none_or(|shape| is_like(shape, width / height) || is_like(shape, height / width))
    };
    sizes.filter(suits).min_by_key(|(_, place)| place.recognised)
}

fn is_like(a: f64, b: f64) -> bool {
    (a / b).max(b / a) < MAX_SHAPE_RATIO
}

/// The first side over the second.
fn shape(area: &Area) -> Option<f64> {
    Some(area.sides[0].0.nominal()? / area.sides[1].0.nominal()?)
}

pub(super) fn read(sheet: &Sheet, areas: &[Area], found: &mut Found) {
    let [width, height] = ["timing.h_active", "timing.v_active"].map(|key| found.get(key).as_f64());
    let pixels = width.zip(height).map(|(width, height)| width / height);
    // The width runs along a line of pixels, whichever side the sheet gives first.
    let sides = |area: &Area| {
        let is_turned = shape(area)
            .zip(pixels)
            .is_some_and(|(own, pixels)| !is_like(own, pixels) && is_like(1.0 / own, pixels));
        [
            ("width", area.sides[usize::from(is_turned)]),
            ("height", area.sides[usize::from(!is_turned)]),
        ]
    };
    for (side, (limits, place)) in best(areas, "active").into_iter().flat_map(sides) {
        if let Some(typical) = limits.typ {
            found.set(&format!("mechanical.active_{side}_mm"), json!(typical), place);
        }
    }
    let outline = best(areas, "outline");
    for (side, (limits, place)) in outline.into_iter().flat_map(sides) {
        if limits.nominal() < found.get(&format!("mechanical.active_{side}_mm")).as_f64() {
            found.doubt(
                &format!("mechanical.outline_{side}_mm"),
                place,
                format!("the outline's {side} ({limits}) is left out: the active area is larger"),
            );
        } else {
            found.set_row(&format!("mechanical.outline_{side}_mm"), limits, place);
        }
    }
    if let Some((limits, place)) = outline.and_then(|area| area.thickness) {
        found.set_row("mechanical.thickness_mm", limits, place);
    }
    let is_pitch = |row: &&Row| vocabulary().cues.pitch.fits(&row.words);
    for row in sheet.rows().filter(is_pitch) {
        if let [across, down] = quantity::sides(&row.phrase)[..]
            && let Some(pitch) = across.typ
            && across == down
            && PITCH_MM.holds(across)
        {
            found.set("mechanical.pixel_pitch_mm", json!(pitch), row.place);
        }
    }
}

/// The detailed table comes before the summary.
fn best<'a>(areas: &'a [Area], kind: &str) -> Option<&'a Area> {
    areas.iter().filter(|area| area.kind == kind).min_by_key(|area| {
        let values = if kind == "outline" { area.sides[0].0.values().count() } else { 0 };
        (area.sides[0].1.recognised, !area.is_tabled, Reverse(values))
    })
}

/// Every area that the sheet gives.
pub(super) fn areas(sheet: &Sheet) -> Vec<Area> {
    let mut areas = Vec::new();
    for table in &sheet.tables {
        areas.extend(usable_rows(&table.rows).filter_map(in_phrase));
        areas.extend(groups(&table.rows).iter().filter_map(|group| in_rows(group)));
    }
    areas.retain(|area| {
        area.sides.len() == 2 && area.sides.iter().all(|(side, _)| SIDE_MM.holds(*side))
    });
    for area in &mut areas {
        // A lone minimum is a cell that spans the columns.
        area.thickness.take_if(|(it, _)| !THICKNESS_MM.holds(*it) || it.highest().is_none());
    }
    areas
}

fn is_in_mm(row: &Row) -> bool {
    row.unit.is_none_or(|unit| unit.dimension == Dimension::Length && unit.scale == 1.0)
}

fn in_phrase(row: &Row) -> Option<Area> {
    let mut sides: Vec<_> =
        quantity::sides(&row.phrase).into_iter().map(|side| (side, row.place)).collect();
    if !(2..=3).contains(&sides.len())
        || row.unit.is_some_and(|unit| {
            unit.dimension == Dimension::Clocks
                || unit.dimension == Dimension::Length && unit.scale != 1.0
        })
    {
        return None;
    }
    // Numbers that stand apart without a label are those of a figure.
    let is_figure = row.label.len() < 2
        && row.phrase.split('\t').next().is_some_and(|cell| quantity::sides(cell).len() < 2);
    let kind = row.understood(|words| vocabulary().areas.first(words)).filter(|_| !is_figure)?;
    let thickness = sides.drain(2..).next();
    Some(Area { kind, sides, thickness, is_tabled: false })
}

/// A row that gives one side of an area.
struct SideRow<'a> {
    row: &'a Row,
    is_thickness: bool,
}

/// The runs of rows that each give one side. A run ends where its first side comes round again.
fn groups(rows: &[Row]) -> Vec<Vec<SideRow<'_>>> {
    let side_name = |row: &Row| {
        let names = ["horizontal", "length", "width", "vertical", "height"];
        names.into_iter().find(|it| row.words.has(it))
    };
    let (mut groups, mut group) = (Vec::new(), Vec::<SideRow>::new());
    for row in usable_rows(rows) {
        let side = is_in_mm(row).then(|| vocabulary().sides.first(&row.words)).flatten();
        if group
            .first()
            .is_some_and(|first| side.is_none() || side_name(first.row) == side_name(row))
        {
            groups.push(std::mem::take(&mut group));
        }
        group.extend(side.map(|side| SideRow { row, is_thickness: side == "thickness" }));
    }
    groups.push(group);
    groups
}

fn in_rows(group: &[SideRow]) -> Option<Area> {
    let last = group.last()?.row;
    // The name of the area stands in any of the rows, or between them.
    let texts = group.iter().flat_map(|SideRow { row, .. }| {
        [&row.label, &row.shared[if row.index == last.index { ABOVE } else { BELOW }]]
    });
    let words = texts.fold(last.words.clone(), |words, text| words.and(&Words::new(text)));
    let sides = |is_thickness: bool| {
        let rows = group.iter().filter(move |it| it.is_thickness == is_thickness).map(|it| it.row);
        rows.map(|row| (if row.is_misaligned { Limits::NONE } else { row.limits }, row.place))
    };
    let thickness = sides(true).next();
    let kind = vocabulary().areas.first(&words).or(thickness.map(|_| "outline"))?;
    let sides = sides(false).take(2).filter(|(limits, _)| *limits != Limits::NONE).collect();
    Some(Area { kind, sides, thickness, is_tabled: last.cells.is_some() })
}
