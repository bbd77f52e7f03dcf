//! Allwinner's `lcd_` keys, in a fex file or a vendor's device tree.

use super::entry::{Entry, Rank};
use super::form::{ALLWINNER, ALLWINNER_A20, Form};
use super::parts::{levels, whole_clock_mhz};
use crate::syntax::{ModeFile, NodeId, Record};
use crate::timing::stated::Timing;

const MARK: &str = "lcd_x";
const POLARITY: &str = "lcd_hv_sync_polarity";

pub(super) fn read(file: &ModeFile, on_a20: bool) -> Vec<Entry> {
    // A file has a section of zeros for a port without a panel.
    let is_wanted =
        |record: &Record| record.number(MARK) != Ok(Some(0.0)) && is_a20(record) == on_a20;
    let entry = |record: &Record| {
        let mut entry = if on_a20 { ALLWINNER_A20 } else { ALLWINNER }.entry(record);
        if let Ok(timing) = &mut entry.timing
            && on_a20
            && record.is_set(POLARITY) == Ok(true)
        {
            timing
                .warnings
                .push(format!("the A10, A13 and A20 ignore {POLARITY}; set lcd_io_cfg0"));
        }
        entry.ranked_if(record.number("lcd_used") == Ok(Some(0.0)), Rank::Disabled)
    };
    if let Ok(Some(tree)) = file.tree_with(&[MARK]) {
        let has_cells =
            |id: &NodeId| tree.nodes[*id].get(MARK).is_some_and(|key| key.value.starts_with('<'));
        let nodes: Vec<_> = tree.ids().filter(has_cells).map(|id| (id, tree.record(id))).collect();
        if !nodes.is_empty() {
            let wanted = nodes.iter().filter(|(_, node)| is_wanted(node));
            return wanted.map(|(id, node)| entry(node).in_node(tree, *id)).collect();
        }
    }
    ALLWINNER.records(file).iter().filter(|section| is_wanted(section)).map(entry).collect()
}

/// Nothing names the chip, but no panel has more blanking than picture.
fn is_a20(record: &Record) -> bool {
    let [total, active] = ["lcd_vt", "lcd_y"].map(|name| record.number(name).ok().flatten());
    total.zip(active).is_some_and(|(total, active)| total >= 2.0 * active)
}

pub(super) fn write(form: &Form, timing @ Timing { mode, .. }: &Timing) -> Vec<String> {
    let [[width, h_total, h_sync, h_back], [height, v_total, v_sync, v_back]] = form.numbers(mode);
    let clock = ("lcd_dclk_freq", whole_clock_mhz(mode) as i32);
    let numbers = [width, height, clock, h_total, h_back, h_sync, v_total, v_back, v_sync];
    let mut lines = vec![format!("; {mode}")];
    lines.extend(numbers.map(|(name, number)| format!("{name} = {number}")));
    lines.extend(form.flags.iter().map(|flags| {
        match (flags.key, flags.bits(&form.set(timing, levels(timing)))) {
            (POLARITY, bits) => format!("{POLARITY} = {bits}"),
            (register, bits) => format!("{register} = {bits:#010x}"),
        }
    }));
    lines
}
