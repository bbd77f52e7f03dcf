//! Linux's rule for a `panel-timing` on a panel that its driver knows.

use super::{Driver, PanelNode};
use crate::syntax::Mistake;
use crate::timing::{Parameter, Part, Timing};

/// The first can override a driver's timing, and the second never does.
pub(super) const NODES: [&str; 2] = ["panel-timing", "display-timings"];

/// The node's own timing, if Linux sends it in place of the driver's `timings`. If it has one that
/// is not sent, the reason goes to `ignored`.
pub(super) fn accepted(
    driver: &Driver,
    timings: &[Timing],
    node: PanelNode,
    ignored: &mut Vec<Mistake>,
) -> Result<Option<Timing>, Mistake> {
    let takes_one = driver.is("panel-simple.c") || driver.is("panel-edp.c");
    let mut accepted = None;
    for (name, id) in NODES.into_iter().filter_map(|name| Some((name, node.child(name)?))) {
        let mut entries = node.file.entries(None).into_iter().flatten();
        let own = entries.find(|it| it.node == Some(id)).filter(|_| takes_one && name == NODES[0]);
        let reason = match own.map(|entry| entry.timing).transpose()? {
            Some(own) => {
                let misses = timings.iter().map(|table| miss(table, &own));
                let Some(misses) = misses.collect::<Option<Vec<_>>>() else {
                    accepted = Some(own);
                    continue;
                };
                misses.into_iter().next().unwrap_or_default()
            }
            None => "the panel's driver reads no such node".into(),
        };
        let position = &node.tree.nodes[id].position;
        ignored.push(position.mistake(format!("Linux ignores this {name}, since {reason}")));
    }
    Ok(accepted)
}

/// Why `own` does not fit `table`. Linux does not look at the clock's value.
fn miss(table: &Timing, own: &Timing) -> Option<String> {
    let Some((ranges, values)) = table.ranges.as_ref().zip(own.ranges.as_ref()) else {
        return Some("the driver has a fixed mode for the panel".into());
    };
    if own.mode.pixel_clock_khz == 0 {
        return Some("it has no clock-frequency".into());
    }
    let is_stated = |it: &Parameter| !matches!(it.part(), Some(Part::Total | Part::Blank));
    let lengths =
        Parameter::lengths().filter(is_stated).zip(ranges.all().zip(values.all()).skip(1));
    for (parameter, (range, value)) in lengths {
        if !(range.min..=range.max).contains(&value.typ) {
            let (value, min, max) = (value.typ, range.min, range.max);
            return Some(format!("{parameter} is {value}, and the driver takes {min} to {max}"));
        }
    }
    own.display_flags().miss(table.display_flags())
}
