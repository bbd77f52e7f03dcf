//! The `qcom,mdss-dsi-` properties of Qualcomm's vendor kernels. They have a rate and no clock.

use super::entry::{Entry, Rank, TimingResult};
use crate::syntax::{Key, Mistake, ModeFile, NodeId, Record, Tree};
use crate::timing::stated::Timing;

const PREFIX: &str = "qcom,mdss-dsi-";
const MARK: &str = "qcom,mdss-dsi-h-front-porch";
const DEFAULT: &str = "qcom,mdss-dsi-timing-default";

/// A timing's node, the `qcom,mdss-dsi-display-timings` above it, and the panel above that.
const NESTED_NODES: usize = 3;

/// Active, front porch, sync, back porch, and the borders beside those porches.
const AXES: [[&str; 6]; 2] = [
    [
        "panel-width",
        "h-front-porch",
        "h-pulse-width",
        "h-back-porch",
        "h-right-border",
        "h-left-border",
    ],
    [
        "panel-height",
        "v-front-porch",
        "v-pulse-width",
        "v-back-porch",
        "v-bottom-border",
        "v-top-border",
    ],
];

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    let entries =
        Entry::of_nodes(file, &[MARK], |tree, id| tree.nodes[id].get(MARK).is_some(), timing);
    let Ok(Some(tree)) = file.tree_with(&[MARK]) else { return entries };
    let ranked = |entry: Entry| {
        let is_default = entry.node.is_some_and(|id| tree.nodes[id].get(DEFAULT).is_some());
        entry.ranked_if(is_default, Rank::Native)
    };
    entries.into_iter().map(ranked).collect()
}

fn timing(tree: &Tree, id: NodeId, node: &Record) -> TimingResult {
    // A timing may leave a property to its panel.
    let get = |name: &str| {
        let name = format!("{PREFIX}{name}");
        tree.ancestors(id)
            .take(NESTED_NODES)
            .find_map(|id| tree.nodes[id].get(&name))
            .map(Key::certain)
            .transpose()
    };
    let required = |name| get(name)?.map_or_else(|| node.required(&format!("{PREFIX}{name}")), Ok);
    let border = |name| get(name)?.map_or(Ok(0), Key::length);
    let [h, v] = AXES.map(|[active, front, sync, back, before, after]| -> Result<_, Mistake> {
        let [active, front, sync, back] =
            [active, front, sync, back].map(|name| required(name)?.length());
        Ok([active?, front? + border(before)?, sync?, back? + border(after)?])
    });
    let (h, v) = (h?, v?);
    let total = |axis: [i32; 4]| f64::from(axis.iter().sum::<i32>());
    let refresh_hz = get("panel-framerate")?.map_or(Ok(0.0), Key::number)?;
    let mut timing = Timing::new(total(h) * total(v) * refresh_hz, h, v)?;
    if get("panel-clockrate")?.is_some_and(|key| key.number() != Ok(0.0)) {
        timing.leave_out(format!("{PREFIX}panel-clockrate, which may override the frame rate,"));
    }
    Ok(timing)
}
