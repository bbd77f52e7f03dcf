//! Each value drawn on the range that its limits allow.

use maud::{Markup, html};

use super::{at, class};
use crate::check::{Measurement, Verdict};
use crate::edid::value_text::number;
use crate::render::{Cell, measurements};
use crate::text::counted;

/// The share of the bar at each end that is left for showing an open or a broken limit.
const MARGIN_PERCENT: f64 = 10.0;

/// Around a typical value with no limits the bar spans this share, so that near looks near.
const TYPICAL_SPAN: f64 = 0.25;

/// The values that have any limit, and the others folded away.
pub(super) fn table<'a>(checks: impl IntoIterator<Item = &'a Measurement>) -> Markup {
    let (open, judged): (Vec<_>, Vec<_>) =
        checks.into_iter().partition(|check| check.verdict == Verdict::Unspecified);
    let rows = |checks: &[&Measurement]| {
        html! {
            table.ranges {
                thead {
                    tr {
                        th { "Parameter" } th.number { "Value" } th.bar { "Range" }
                        @for title in ["Min", "Typ", "Max"] { th.number { (title) } }
                        th { "Verdict" }
                    }
                }
                tbody { @for check in checks { (row(check)) } }
            }
        }
    };
    html! {
        @if !judged.is_empty() { (rows(&judged)) }
        @if !open.is_empty() {
            details {
                summary { (counted(open.len(), "value")) " with no limit, so not judged" }
                (rows(&open))
            }
        }
    }
}

fn row(check: &Measurement) -> Markup {
    let limits = [check.limits.min, check.limits.typ, check.limits.max];
    let Cell { text: outcome, tone } = measurements::outcome(check);
    html! {
        tr.(class(tone)) {
            th { (check.parameter) }
            td.number { (check.value) " " small { (check.unit) } }
            td.bar { @if limits.iter().any(Option::is_some) { (bar(check.value, limits)) } }
            @for limit in limits { td.number { (number(limit)) } }
            td.outcome { (outcome) }
        }
    }
}

fn bar(value: f64, limits @ [min, typ, max]: [Option<f64>; 3]) -> Markup {
    let percent = scale(value, limits);
    let (left, right) = (min.map_or(0.0, &percent), max.map_or(100.0, &percent));
    html! {
        svg aria-hidden="true" {
            line.track x1="0" x2="100%" y1="8" y2="8" {}
            @if min.or(max).is_some() && right > left {
                rect.allowed x={ (left) "%" } width={ (at(right - left)) "%" } y="4" height="8" {}
            }
            @for (class, limit) in [("limit", min), ("typical", typ), ("limit", max)] {
                @if let Some(x) = limit.map(&percent) {
                    line.(class) x1={ (x) "%" } x2={ (x) "%" } y1="0" y2="16" {}
                }
            }
            circle cx={ (percent(value)) "%" } cy="8" r="4.5" {}
        }
    }
}

/// Places numbers along the bar so that the value and every limit are on it.
fn scale(value: f64, limits: [Option<f64>; 3]) -> impl Fn(f64) -> f64 {
    let limits = match limits {
        [None, Some(typ), None] => {
            [-1.0, 0.0, 1.0].map(|side| Some(typ * (1.0 + side * TYPICAL_SPAN)))
        }
        limits => limits,
    };
    let shown = || limits.into_iter().flatten();
    let (low, high) = (shown().fold(value, f64::min), shown().fold(value, f64::max));
    move |number| {
        let share = if high > low { (number - low) / (high - low) } else { 0.5 };
        at(MARGIN_PERCENT + share * (100.0 - 2.0 * MARGIN_PERCENT))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_beyond_its_limit_is_drawn_beyond_it() {
        let percent = scale(30.0, [Some(10.0), None, Some(20.0)]);
        assert_eq!([10.0, 20.0, 30.0].map(percent), [10.0, 50.0, 90.0]);
    }

    #[test]
    fn a_value_that_equals_its_only_limit_is_in_the_middle() {
        assert_eq!(scale(60.0, [Some(60.0), None, None])(60.0), 50.0);
    }

    #[test]
    fn a_value_near_the_typical_one_is_drawn_near_it() {
        assert_eq!(scale(60.3, [None, Some(60.0), None])(60.3), 50.8);
    }
}
