//! The device trees that spread a timing over a node and those above it: Zephyr's and Qualcomm's.

use super::dts::{self, DISPLAY_TIMINGS};
use super::entry::{Entry, Rank};
use super::form::{Form, QUALCOMM, ZEPHYR, ZEPHYR_STM32};
use super::parts::levels;
use crate::syntax::{ModeFile, NodeId, Record, Tree};
use crate::timing::stated::Timing;

const QUALCOMM_MARK: &str = "qcom,mdss-dsi-h-front-porch";
const QUALCOMM_DEFAULT: &str = "qcom,mdss-dsi-timing-default";

/// The properties of a node, and those that `is_inherited` of the `levels` nodes above it.
fn inheriting<'a>(
    tree: &'a Tree,
    id: NodeId,
    levels: usize,
    is_inherited: fn(&str) -> bool,
) -> Record<'a> {
    let mut record = tree.record(id);
    for above in tree.ancestors(id).skip(1).take(levels) {
        let keys = tree.nodes[above].properties.values();
        record.keys.splice(..0, keys.filter(|key| is_inherited(&key.name)));
    }
    record
}

pub(super) fn read_qualcomm(file: &ModeFile) -> Vec<Entry> {
    Entry::of_nodes(file, &[QUALCOMM_MARK], |tree, id| {
        tree.nodes[id].get(QUALCOMM_MARK)?;
        let record = inheriting(tree, id, 2, |name| name.starts_with("qcom,"));
        let is_default = tree.nodes[id].get(QUALCOMM_DEFAULT).is_some();
        Some(QUALCOMM.entry(&record).in_node(tree, id).ranked_if(is_default, Rank::Native))
    })
}

pub(super) fn read_zephyr(file: &ModeFile, on_stm32: bool) -> Vec<Entry> {
    let mut entries = Entry::of_nodes(file, &[DISPLAY_TIMINGS], |tree, id| {
        let (node, parent) = (&tree.nodes[id], &tree.nodes[tree.nodes[id].parent]);
        let compatible = parent.get("compatible").map(|key| &key.value);
        let mut names = [&parent.name].into_iter().chain(&parent.labels).chain(compatible);
        let is_wanted = node.name == DISPLAY_TIMINGS
            && node.get("hfront-porch").is_some()
            && node.get("hactive").is_none()
            && names.any(|name| name.contains("ltdc")) == on_stm32;
        let form = is_wanted.then_some(if on_stm32 { ZEPHYR_STM32 } else { ZEPHYR })?;
        let record = inheriting(tree, id, 1, |name| matches!(name, "width" | "height"));
        Some(form.entry(&record).in_node(tree, id))
    });
    // `dts` reports a tree that cannot be read.
    entries.retain(|entry| entry.node.is_some());
    entries
}

/// The lines go inside the node of the display controller.
pub(super) fn write_zephyr(timing: &Timing) -> Vec<String> {
    let [_, _, de, edge] = timing.signals.levels();
    let remark = "/* Not for an STM32, whose driver reverses two levels: see zephyr-stm32. */";
    de.or(edge).map(|_| remark.into()).into_iter().chain(zephyr(&ZEPHYR, timing)).collect()
}

pub(super) fn write_zephyr_stm32(timing: &Timing) -> Vec<String> {
    let lines = zephyr(&ZEPHYR_STM32, timing).into_iter().map(|line| format!("\t{line}"));
    ["&ltdc {".into()].into_iter().chain(lines).chain(["};".into()]).collect()
}

fn zephyr(form: &Form, timing: &Timing) -> Vec<String> {
    let sizes = form.numbers(&timing.mode).map(|[(name, size), ..]| format!("{name} = <{size}>;"));
    let mut lines = Vec::from(sizes);
    lines.extend([
        format!("{DISPLAY_TIMINGS} {{"),
        "\tcompatible = \"zephyr,panel-timing\";".into(),
    ]);
    lines.extend(dts::properties(form, &timing.mode, levels(timing), false));
    let unstated = form.levels.iter().zip(levels(timing)).filter(|(_, level)| level.is_none());
    let names = unstated.map(|(own, _)| own.spelling(true).0);
    lines.extend(names.map(|name| format!("\t/* Zephyr requires {name}: see the datasheet. */")));
    lines.push("};".into());
    lines
}
