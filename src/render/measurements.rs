//! Values beside their limits, each drawn where it sits between them.

use super::{Cell, Page, Tone};
use crate::check::{Measurement, Severity, Verdict};
use crate::edid::value_text::number;
use crate::panel::Limits;

const TITLES: [&str; 8] =
    ["~Parameter", ">Value", "Unit", ">Min", ">Typ", ">Max", ">Margin", "Verdict"];
const COLUMN_GAP: usize = 2;
const WIDEST_BAR: usize = 17;
const NARROWEST_BAR: usize = 7;

/// How a value fared, in one word.
pub(super) fn outcome(check: &Measurement) -> Cell {
    match (check.verdict, check.severity) {
        (_, Some(Severity::Warning | Severity::Note)) => Tone::Doubtful.cell("warn"),
        (Verdict::Pass, _) => Tone::Good.cell(check.verdict),
        (Verdict::Fail, _) => Tone::Bad.cell(check.verdict),
        (Verdict::Unspecified, _) => Tone::Doubtful.cell(check.verdict),
    }
}

pub(super) fn table(page: &mut Page, checks: &[Measurement]) {
    let figures: Vec<_> = checks.iter().map(figures).collect();
    let column_width = |(column, title): (usize, &&str)| {
        let lengths =
            figures.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count());
        COLUMN_GAP + lengths.fold(title.trim_start_matches(['~', '>']).len(), usize::max)
    };
    // The bar follows a verdict of four letters, which is shorter than that column's title.
    let used = TITLES.iter().enumerate().map(column_width).sum::<usize>()
        - ("Verdict".len() - "pass ".len());
    let bar_width = page.width().saturating_sub(used).min(WIDEST_BAR);
    let rows = checks.iter().zip(&figures).map(|(check, figures)| {
        let bar = bar(check, bar_width).map(|bar| format!(" {bar}")).unwrap_or_default();
        let Cell { text, tone } = outcome(check);
        let verdict = tone.cell(format!("{text}{bar}").trim_end());
        figures.iter().map(Cell::from).chain([verdict])
    });
    page.table(&TITLES, rows);
}

fn figures(check: &Measurement) -> [String; 7] {
    let Limits { min, typ, max } = check.limits;
    let [min, typ, max, margin] = [min, typ, max, check.margin].map(number);
    [check.parameter.clone(), check.value.to_string(), check.unit.into(), min, typ, max, margin]
}

/// ` [--*--|----] `: the limits, the value and the typical value. The first and last places are
/// for a value outside. An end without a limit has no bracket.
fn bar(check: &Measurement, width: usize) -> Option<String> {
    let Limits { min, typ, max } = check.limits;
    let low = min.unwrap_or(0.0);
    let high = max
        .unwrap_or_else(|| typ.filter(|typ| *typ > low).map_or(2.0 * low, |typ| 2.0 * typ - low));
    if check.verdict == Verdict::Unspecified || high <= low || width < NARROWEST_BAR {
        return None;
    }
    let inside = |value: f64| {
        let share = ((value - low) / (high - low)).clamp(0.0, 1.0);
        2 + (share * (width - 5) as f64).round() as usize
    };
    let mut places = vec!['-'; width];
    (places[0], places[width - 1]) = (' ', ' ');
    places[1] = min.map_or('-', |_| '[');
    places[width - 2] = max.map_or('-', |_| ']');
    if let Some(typ) = typ {
        places[inside(typ)] = '|';
    }
    let place = match check.verdict {
        Verdict::Fail if check.value <= low => 0,
        Verdict::Fail => width - 1,
        _ if check.value < low => 0,
        _ => inside(check.value),
    };
    places[place] = '*';
    Some(places.into_iter().collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_drawn_inside_or_beyond_its_limits() {
        let limits = Limits { min: Some(10.0), typ: Some(15.0), max: Some(20.0) };
        let draw = |value, limits| bar(&Measurement::new("", "", value, limits, ""), 9).unwrap();
        assert_eq!(
            [9.0, 10.0, 18.0, 1e9].map(|value| draw(value, limits)),
            ["*[--|--] ", " [*-|--] ", " [--|*-] ", " [--|--]*"]
        );
        assert_eq!(draw(1e9, Limits { max: None, ..limits }), " [--|-*- ");
    }
}
