//! Allwinner's `lcd_` keys, in a fex file or a vendor's device tree.
//!
//! The back porch includes the sync. On the A10, A13 and A20, `lcd_vt` is twice the total.

use super::entry::{Entry, Rank, TimingResult};
use super::parts::{lengths, whole_clock_mhz};
use crate::syntax::{Key, Mistake, ModeFile, NodeId, Record};
use crate::timing::stated::Timing;
use crate::timing::units::MHZ;

const MARK: &str = "lcd_x";
const KEYS: [&str; 7] = [MARK, "lcd_y", "lcd_ht", "lcd_vt", "lcd_hbp", "lcd_vbp", "lcd_dclk_freq"];

/// Bit 0 is a positive vsync, and bit 1 a positive hsync.
const POLARITY: &str = "lcd_hv_sync_polarity";

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    entries(file, false)
}

pub(super) fn read_doubled(file: &ModeFile) -> Vec<Entry> {
    entries(file, true)
}

fn entries(file: &ModeFile, wants_doubled: bool) -> Vec<Entry> {
    // A file has a section of zeros for a port without a panel.
    let is_wanted = |record: &Record| {
        record.number(MARK) != Ok(Some(0.0)) && is_doubled(record) == wants_doubled
    };
    let entry = |record: &Record| {
        let is_off = record.number("lcd_used") == Ok(Some(0.0));
        Entry::of(record, timing(record)).ranked_if(is_off, Rank::Disabled)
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
    let sections = if file.mentions(MARK) { file.keys().records(&KEYS) } else { Vec::new() };
    sections.iter().filter(|section| is_wanted(section)).map(entry).collect()
}

/// Nothing names the chip, but no panel has more blanking than picture.
fn is_doubled(record: &Record) -> bool {
    let [total, active] = ["lcd_vt", "lcd_y"].map(|name| record.number(name).ok().flatten());
    total.zip(active).is_some_and(|(total, active)| total >= 2.0 * active)
}

fn timing(record: &Record) -> TimingResult {
    let axis = |[active, total, back]: [&str; 3], syncs: [&str; 2], factor| -> Result<_, Mistake> {
        let [active, total, back] =
            [active, total, back].map(|name| record.required(name)?.length());
        let [new, old] = syncs.map(|name| record.get(name)?.map_or(Ok(0), Key::length));
        let (active, total, back) = (active?, total? / factor, back?);
        let sync = [new?, old?].into_iter().find(|sync| *sync > 0).unwrap_or(1);
        Ok([active, total - active - back, sync, back - sync])
    };
    let h = axis(["lcd_x", "lcd_ht", "lcd_hbp"], ["lcd_hspw", "lcd_hv_hspw"], 1)?;
    let v_factor = if is_doubled(record) { 2 } else { 1 };
    let v = axis(["lcd_y", "lcd_vt", "lcd_vbp"], ["lcd_vspw", "lcd_hv_vspw"], v_factor)?;
    let clock_mhz = record.number("lcd_dclk_freq")?.unwrap_or_default();
    let polarity = record.get(POLARITY)?.map(Key::length).transpose()?;
    let is_set = |bit: i32| polarity.map(|bits| bits >> bit & 1 == 1);
    let timing = Timing::new(clock_mhz * MHZ, h, v)?.with_syncs(is_set(1), is_set(0));
    Ok(timing.with_keys_of(record))
}

pub(super) fn write(timing: &Timing) -> Vec<String> {
    section(timing, "lcd_", 1)
}

pub(super) fn write_doubled(timing: &Timing) -> Vec<String> {
    section(timing, "lcd_hv_", 2)
}

fn section(Timing { mode, .. }: &Timing, sync_prefix: &str, v_factor: i32) -> Vec<String> {
    let [[width, _, h_sync, h_back], [height, _, v_sync, v_back]] = lengths(mode);
    let polarity = u8::from(mode.h.sync_positive) << 1 | u8::from(mode.v.sync_positive);
    vec![
        format!("; {mode}"),
        format!("lcd_x = {width}"),
        format!("lcd_y = {height}"),
        format!("lcd_dclk_freq = {}", whole_clock_mhz(mode)),
        format!("lcd_ht = {}", mode.h.total()),
        format!("lcd_hbp = {}", h_sync + h_back),
        format!("{sync_prefix}hspw = {h_sync}"),
        format!("lcd_vt = {}", mode.v_total() * v_factor),
        format!("lcd_vbp = {}", v_sync + v_back),
        format!("{sync_prefix}vspw = {v_sync}"),
        format!("{POLARITY} = {polarity}"),
    ]
}
