//! A total that is printed in the row of the blanking.

use super::rows::Rows;
use crate::timing::{Direction, Parameter, Part};

const LEAST_TOTAL: f64 = 64.0;

/// Puts the two rows back if they differ by exactly the `active` part. Otherwise a blanking whose
/// every value would hold the picture is left out.
pub(super) fn restore(rows: &mut Rows, axis: Direction, active: Option<f64>) {
    let [total_row, blank_row] = [Part::Total, Part::Blank].map(|it| Parameter::Length(axis, it));
    let (total, blank) = (rows.get(total_row), rows.get(blank_row));
    let Some(active) = active else {
        if total.values().any(|value| value < LEAST_TOTAL) {
            rows.leave_out(total_row, "no panel has such a value");
        }
        return;
    };
    let is_total = blank.min.or(blank.typ).is_some_and(|least| least > active);
    if !is_total || total.min.or(total.typ).is_some_and(|least| least > 2.0 * active) {
        return;
    }
    let mut columns = total.columns().into_iter().zip(blank.columns());
    if columns.any(|((_, total), (_, blank))| total.is_some_and(|it| Some(it + active) == blank)) {
        rows.exchange(total_row, blank_row);
        let message = format!("{total_row} and {blank_row} are printed in each other's row");
        rows.remark(total_row, &format!("{message}, and are read the other way round"));
    } else {
        rows.leave_out(blank_row, &format!("it is longer than the {active} that are active"));
    }
}
