//! The fragments of an overlay, merged as the loader merges them: in order, each into its target.

use std::mem;

use super::key::Key;
use super::tree::{NodeId, State, Tree};

impl Tree {
    /// A target that is not in the file becomes a node of its own, as `&panel { ... }` does.
    pub(super) fn apply_fragments(&mut self) {
        let mut fragments = Vec::from_iter(self.nodes[Self::ROOT].children.values().copied());
        fragments.sort_unstable();
        for fragment in fragments {
            if let Some(&content) = self.nodes[fragment].children.get("__overlay__")
                && let Some(target) = self.target_of(fragment)
                && self.ancestors(target).all(|id| id != fragment)
            {
                self.merge(content, target);
            }
        }
    }

    fn target_of(&mut self, fragment: NodeId) -> Option<NodeId> {
        let node = &self.nodes[fragment];
        let name = match node.get("target-path") {
            Some(path) => format!("&{{{}}}", path.strings().first()?),
            None => self.fixup(&node.name).or(Some(node.get("target")?.cell_texts().concat()))?,
        };
        let position = node.position.clone();
        self.referred(&name).or_else(|| Some(self.add_node(Self::ROOT, &name, position)))
    }

    /// In a compiled overlay the label of a target is in `__fixups__`: `panel = "/fragment@0:target:0"`.
    fn fixup(&self, fragment: &str) -> Option<String> {
        let fixups = &self.nodes[*self.nodes[Self::ROOT].children.get("__fixups__")?];
        let wanted = format!("/{fragment}:target:0");
        let names_it = |key: &&Key| key.strings().contains(&wanted.as_str());
        fixups.properties.values().find(names_it).map(|key| format!("&{}", key.name))
    }

    fn merge(&mut self, content: NodeId, target: NodeId) {
        let mut pending = vec![(content, target)];
        while let Some((from, to)) = pending.pop() {
            let node = &mut self.nodes[from];
            if mem::replace(&mut node.state, State::Deleted) == State::Deleted {
                continue;
            }
            let (properties, labels) =
                (mem::take(&mut node.properties), mem::take(&mut node.labels));
            let undecided = mem::take(&mut node.undecided);
            let mut children = Vec::from_iter(mem::take(&mut node.children));
            children.sort_unstable_by_key(|(_, id)| *id);
            self.nodes[to].properties.extend(properties);
            self.nodes[to].undecided.extend(undecided);
            labels.iter().for_each(|label| self.add_label(to, label));
            for (name, child) in children {
                let position = self.nodes[child].position.clone();
                let known = self.nodes[to].children.get(&name).copied();
                pending.push((child, known.unwrap_or_else(|| self.add_node(to, &name, position))));
            }
        }
        self.index_phandles();
    }
}

#[cfg(test)]
mod tests {
    use crate::syntax::{ModeFile, State};

    #[test]
    fn a_later_fragment_overrides_and_a_dormant_one_is_off() {
        let overlay =
            "/ { fragment@2 { target = <&dpi>; __overlay__ { p: p { a = <1>; b = <1>; }; }; };
            fragment@10 { target = <&p>; __overlay__ { a = <2>; }; };
            fragment@11 { target = <&dpi>; __dormant__ { p { b = <3>; }; }; }; };";
        let file = ModeFile::alone(overlay).unwrap();
        let tree = file.tree().unwrap().unwrap();
        let live = tree.ids().filter(|id| tree.state(*id) == State::Enabled);
        let values =
            live.filter(|id| tree.nodes[*id].name == "p").flat_map(|id| tree.record(id).keys);
        assert_eq!(Vec::from_iter(values.map(|key| &*key.value)), ["<2>", "<1>"]);
    }
}
