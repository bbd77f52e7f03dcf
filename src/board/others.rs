//! The other timings and panels of a board's file, which a verdict on the first does not cover.

use super::Board;
use super::panel_keys::wired_panels;
use crate::syntax::{Mistake, ModeFile, NodeId, Tree};
use crate::text::{counted, listed};
use crate::timing::Timing;

const MAX_NAMED: usize = 3;

/// `board` has the first of `timings`. `is_chosen` if the user named it.
pub(super) fn account_for(board: &mut Board, file: &ModeFile, timings: &[Timing], is_chosen: bool) {
    let Some((judged, others)) = timings.split_first() else { return };
    let tree = file.tree().ok().flatten().filter(|_| judged.node.is_some());
    let list = |timing: &Timing| Some(tree?.nodes[timing.node?].parent);
    let (spare, rivals): (Vec<_>, Vec<_>) = others.iter().partition(|other| {
        other.mode == judged.mode || (judged.is_native && list(other) == list(judged))
    });
    if !spare.is_empty() {
        let count = counted(spare.len(), "other timing");
        board.left_out.push(format!("{count} in the file (FILE#NAME chooses one)"));
    }
    if let Some(first) = rivals.first() {
        let name = |it: &&Timing| it.name.clone().unwrap_or_else(|| it.mode.to_string());
        let more = (rivals.len() > MAX_NAMED).then(|| "...".into());
        board.not_applied.push(first.position.mistake(format!(
            "only the first of {} timings was judged, and not {}; choose one with FILE#NAME",
            rivals.len() + 1,
            listed(rivals.iter().take(MAX_NAMED).map(name).chain(more))
        )));
    }
    let Some(tree) = tree.filter(|_| !is_chosen) else { return };
    let nodes = Vec::from_iter(timings.iter().filter_map(|timing| timing.node));
    board.not_applied.extend(panels(tree, &nodes));
    let unread = file.missing_includes().map(|(name, _)| name).filter(|it| it.contains(".dts"));
    let unread = listed(unread);
    board.left_out.extend((!unread.is_empty()).then(|| format!("the missing includes: {unread}")));
}

/// The first panel that holds none of the nodes that are `accounted` for.
pub(super) fn panels(tree: &Tree, accounted: &[NodeId]) -> Option<Mistake> {
    let holds =
        |panel: NodeId| accounted.iter().any(|id| tree.ancestors(*id).any(|it| it == panel));
    let node = &tree.nodes[wired_panels(tree).find(|panel| !holds(*panel))?];
    let reason =
        format!("{} is another panel, and was not judged; choose one with FILE#NAME", node.name);
    Some(node.position.mistake(reason))
}
