//! Steps as inequalities beside a diagram.

use super::step::{MS, Step, name};
use crate::datasheet::quantity::{self, MAX, MIN};
use crate::datasheet::vocabulary::{Dimension, Unit};
use crate::datasheet::words::Line;
use crate::panel::Limits;

/// A piece of an inequality.
enum Term {
    Name(String),
    Time(f64, Option<Unit>),
    Less,
    More,
    Other,
}

/// In the Symbol font, ≤ and ≥ come out as `d` and `t`.
fn terms(line: &Line) -> Vec<Term> {
    let mut terms = Vec::new();
    for word in &line.words {
        let text = word.text.replace("<=", "<").replace(">=", ">");
        let text =
            text.replace(['≤', '<'], " < ").replace(['≥', '>'], " > ").replace([',', ';'], " ; ");
        for part in text.split_whitespace() {
            let unit = Unit::parse(part).filter(|unit| unit.dimension == Dimension::Time);
            let term = match (part, terms.last_mut()) {
                (_, Some(Term::Time(_, own @ None))) if unit.is_some() => {
                    *own = unit;
                    continue;
                }
                ("<" | "d", _) => Term::Less,
                (">" | "t", _) => Term::More,
                _ => match (name(part, true), quantity::of_cell(part)) {
                    (Some(name), _) => Term::Name(name),
                    (_, Some((value, unit))) => Term::Time(value, unit),
                    _ => Term::Other,
                },
            };
            terms.push(term);
        }
    }
    terms
}

/// `0.5 ms ≤ T1 ≤ 10 ms` or `T3 ≥ 200 ms`.
pub(super) fn inequalities(line: &Line) -> Vec<Step> {
    let terms = terms(line);
    let step = |(at, term): (usize, &Term)| {
        let Term::Name(name) = term else { return None };
        let before = match terms[..at] {
            [.., Term::Time(value, unit), Term::Less] => Some((MIN, value, unit)),
            [.., Term::Time(value, unit), Term::More] => Some((MAX, value, unit)),
            _ => None,
        };
        let after = match terms[at + 1..] {
            [Term::Less, Term::Time(value, unit), ..] => Some((MAX, value, unit)),
            [Term::More, Term::Time(value, unit), ..] => Some((MIN, value, unit)),
            _ => None,
        };
        let shared = [before, after].into_iter().flatten().find_map(|(.., unit)| unit);
        let mut values = [None; 3];
        for (column, value, unit) in [before, after].into_iter().flatten() {
            let unit = unit.or(shared).or((value == 0.0).then_some(MS))?;
            values[column] = Some(value * unit.scale).filter(|_| unit.dimension == Dimension::Time);
        }
        let time_ms = quantity::limits(values).rounded();
        (time_ms != Limits::NONE).then(|| Step::new(name.clone(), time_ms, line.place()))
    };
    terms.iter().enumerate().filter_map(step).collect()
}
