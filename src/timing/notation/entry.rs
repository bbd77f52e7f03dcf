//! What a notation finds in a file: a timing, or why that one cannot be read.

use crate::syntax::{ConfigLine, Mistake, ModeFile, NodeId, Position, Record, State, Tree};
use crate::text::and_more;
use crate::timing::stated::Timing;

pub(super) type TimingResult = Result<Timing, Mistake>;

/// How much a timing counts among those of its file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    /// A log lists it among many, and a `Mode` cannot hold it: a doublescan mode, say.
    Unsupported,
    /// It is switched off.
    Disabled,
    Ordinary,
    /// The file says that this is the one to use.
    Native,
}

pub(crate) struct Entry {
    /// What `FILE#NAME` knows it by, its own name first.
    pub names: Vec<String>,
    /// Its number in the file, from 1.
    pub number: usize,
    pub position: Position,
    pub node: Option<NodeId>,
    pub rank: Rank,
    pub notation: &'static str,
    pub timing: TimingResult,
}

impl Entry {
    pub(super) fn new(mut names: Vec<String>, position: Position, timing: TimingResult) -> Self {
        names.retain(|name| !name.is_empty());
        Self { names, number: 1, position, node: None, rank: Rank::Ordinary, notation: "", timing }
    }

    /// A timing that is the whole text.
    pub fn bare(notation: &'static str, timing: Timing) -> Self {
        Self::new(Vec::new(), Position::default(), Ok(timing)).written_in(notation)
    }

    pub(super) fn at(line: usize, name: &str, timing: Result<Timing, String>) -> Self {
        Self::new(vec![name.into()], Position::line(line), timing.map_err(Mistake::from))
    }

    pub(super) fn of(record: &Record, timing: TimingResult) -> Self {
        Self::new(record.names.clone(), record.position.clone(), timing)
            .leaving_out(record.not_applied.iter().cloned())
    }

    pub(super) fn leaving_out(mut self, not_applied: impl IntoIterator<Item = Mistake>) -> Self {
        if let Ok(timing) = &mut self.timing {
            timing.not_applied.extend(not_applied);
        }
        self
    }

    /// Reads a config.txt once for each kind of board that it tells apart, if it has `mark`.
    pub(super) fn of_config(
        file: &ModeFile,
        mark: &str,
        read: impl Fn(&[&ConfigLine]) -> Vec<Self>,
    ) -> Vec<Self> {
        let mut entries: Vec<Self> = Vec::new();
        for section in file.config.sections(mark) {
            let earlier = entries.len();
            for entry in read(&section.lines) {
                let mut entry = entry.leaving_out(file.config.not_applied.iter().cloned());
                let is_same =
                    |it: &&mut Self| it.position == entry.position && it.timing == entry.timing;
                if let Some(known) = entries[..earlier].iter_mut().find(is_same) {
                    known.names.extend((!section.is_off).then(|| section.name.clone()));
                } else {
                    entry.names.splice(..0, Some(section.name.clone()).filter(|it| !it.is_empty()));
                    entries.push(entry.ranked_if(section.is_off, Rank::Disabled));
                }
            }
        }
        entries
    }

    /// Adds what the rest of `file` means for it.
    pub(super) fn within(mut self, file: &ModeFile) -> Self {
        if self.node.is_none()
            && self.rank != Rank::Unsupported
            && file.is_switched_off(&self.position)
        {
            self.rank = Rank::Disabled;
        }
        let unread = file.unread_around(&self.position, self.node);
        self.leaving_out(unread)
    }

    /// What `read` finds in each node, if the file is a device tree with one of `marks`.
    pub(super) fn of_nodes(
        file: &ModeFile,
        marks: &[&str],
        read: impl Fn(&Tree, NodeId) -> Option<Self>,
    ) -> Vec<Self> {
        let tree = match file.tree_with(marks) {
            Ok(Some(tree)) => tree,
            Ok(None) => return Vec::new(),
            Err(mistake) => {
                return vec![Self::new(Vec::new(), mistake.position.clone(), Err(mistake))];
            }
        };
        tree.ids().filter_map(|id| read(tree, id)).collect()
    }

    pub(super) fn in_node(self, tree: &Tree, id: NodeId) -> Self {
        Self { node: Some(id), ..self }.ranked_if(tree.state(id) == State::Disabled, Rank::Disabled)
    }

    /// The first rank that it is given holds.
    pub(super) fn ranked_if(mut self, holds: bool, rank: Rank) -> Self {
        if holds && self.rank == Rank::Ordinary {
            self.rank = rank;
        }
        self
    }

    /// For a mode that a tool printed: one that cannot be read does not spoil the others.
    pub(super) fn logged(self) -> Self {
        let is_unread = self.timing.is_err();
        self.ranked_if(is_unread, Rank::Unsupported)
    }

    /// Passes on to the timing, or to the mistake, where it was found.
    pub(super) fn written_in(mut self, notation: &'static str) -> Self {
        self.notation = notation;
        match &mut self.timing {
            Ok(timing) => {
                (timing.notation, timing.node) = (notation, self.node);
                (timing.name, timing.position) =
                    (self.names.first().cloned(), self.position.clone());
                if self.rank == Rank::Disabled {
                    timing
                        .not_applied
                        .push("the timing is switched off in this file".to_owned().into());
                }
                timing.is_native = self.rank == Rank::Native;
                for it in timing.not_applied.iter_mut().filter(|it| it.position.line.is_none()) {
                    it.position = self.position.clone();
                }
            }
            Err(mistake) if mistake.position.line.is_none() => {
                mistake.position = self.position.clone()
            }
            Err(_) => {}
        }
        self
    }
}

/// Leaves out what is switched off or cannot be held, unless there is nothing else.
pub(in crate::timing) fn in_use(mut entries: Vec<Entry>) -> Vec<Entry> {
    let best = entries.iter().map(|entry| entry.rank.min(Rank::Ordinary)).max();
    let left_out: Vec<_> = entries.extract_if(.., |entry| Some(entry.rank) < best).collect();
    let unsupported = left_out.into_iter().filter(|entry| entry.rank == Rank::Unsupported);
    let mut reasons = unsupported.filter_map(|entry| entry.timing.err());
    if let Some((reason, first)) =
        reasons.next().zip(entries.iter_mut().find_map(|it| it.timing.as_mut().ok()))
    {
        let message = format!("another mode is left out: {reason}");
        first.not_applied.push(and_more(message, reasons.count(), "mode").into());
    }
    entries
}
