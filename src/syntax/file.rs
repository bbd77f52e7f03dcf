//! A file that may hold timings, as lines, as keys and as a device tree.

use std::cell::OnceCell;

use super::keys::Keys;
use super::lexer::without_comments;
use super::pi_config::PiConfig;
use super::position::{Mistake, Position};
use super::preprocess::{Includes, Preprocessed};
use super::tree::Tree;
use super::tree_source;
use crate::text::unquoted;

/// Each view is made when a notation first asks for it.
#[derive(Default)]
pub(crate) struct ModeFile {
    /// With its comments and directives. Empty for a compiled tree.
    pub text: String,
    /// The text as a Raspberry Pi's config.txt.
    pub config: PiConfig,
    source: Preprocessed,
    live_lines: OnceCell<Vec<String>>,
    keys: OnceCell<Keys>,
    tree: OnceCell<Result<Option<Tree>, Mistake>>,
}

impl ModeFile {
    pub fn of_text(text: &str, includes: Includes) -> Result<Self, Mistake> {
        let text = unquoted(text).into_owned();
        let source = Preprocessed::new(&text, includes)?;
        Ok(Self { config: PiConfig::read(&text, includes), text, source, ..Self::default() })
    }

    /// Text that has no files beside it.
    pub fn alone(text: &str) -> Result<Self, Mistake> {
        Self::of_text(text, &|_, _| None)
    }

    pub fn of_tree(tree: Tree) -> Self {
        Self { tree: Ok(Some(tree.finish())).into(), ..Self::default() }
    }

    pub(super) fn source(&self) -> &Preprocessed {
        &self.source
    }

    /// Each line without C's comments. One that an `#if` switches off is empty.
    pub fn live_lines(&self) -> &[String] {
        self.live_lines.get_or_init(|| {
            let mut lines = Vec::from_iter(without_comments(&self.text).lines().map(String::from));
            for number in self.source.switched_off.iter().cloned().flatten() {
                if let Some(line) = lines.get_mut(number.wrapping_sub(1)) {
                    line.clear();
                }
            }
            lines
        })
    }

    /// Whether the line at `position` is all comment, or under an `#if` that is false.
    pub fn is_switched_off(&self, position: &Position) -> bool {
        let index = position.line.filter(|_| position.file.is_none()).map(|line| line - 1);
        let is_blank = |line: Option<&str>| line.is_none_or(|line| line.trim().is_empty());
        index.is_some_and(|index| {
            is_blank(self.live_lines().get(index).map(String::as_str))
                && !is_blank(self.text.lines().nth(index))
        })
    }

    /// Each line that is more than a `#` comment, without that comment and with its number.
    pub fn lines(&self) -> impl Iterator<Item = (&str, usize)> {
        let lines = self.text.lines().map(|line| line.split('#').next().unwrap_or_default());
        lines.zip(1..).filter(|(line, _)| !line.trim().is_empty())
    }

    /// The [`Self::lines`], or none if the file lacks `mark` and so is in another notation.
    pub fn lines_if(&self, mark: &str) -> impl Iterator<Item = (&str, usize)> + use<'_> {
        self.text.contains(mark).then(|| self.lines()).into_iter().flatten()
    }

    /// Each word with the number of its line, for notations whose lines a mail may have wrapped.
    /// There are none if the file lacks `mark`.
    pub fn words_if(&self, mark: &str) -> Vec<(&str, usize)> {
        let text = if self.text.contains(mark) { self.text.as_str() } else { "" };
        let lines = text.lines().zip(1..);
        lines
            .flat_map(|(line, number)| line.split_whitespace().map(move |word| (word, number)))
            .collect()
    }

    /// Whether the code has `word`, here or in an included file.
    pub fn mentions(&self, word: &str) -> bool {
        self.source.text.contains(word)
    }

    /// The files that it includes, and that do not lie beside it.
    pub fn missing_includes(&self) -> impl Iterator<Item = (&str, Position)> {
        self.source.missing.iter().map(|it| (&*it.name, it.position.clone()))
    }

    pub fn keys(&self) -> &Keys {
        self.keys.get_or_init(|| Keys::read(&self.source))
    }

    /// `None` if the file is no device tree.
    pub fn tree(&self) -> Result<Option<&Tree>, Mistake> {
        let read = || {
            let is_tree = self.has("=", "<")
                || self.has("/", "{")
                || self.has("-timing", "{")
                || self.has("-timings", "{");
            is_tree.then(|| tree_source::read(&self.source).map(Tree::finish)).transpose()
        };
        self.tree.get_or_init(read).as_ref().map(Option::as_ref).map_err(Mistake::clone)
    }

    /// The tree, if it is compiled or has one of `words`. A fault in it counts only if such a word
    /// stands as a node or a property, since prose and C have them too.
    pub fn tree_with(&self, words: &[&str]) -> Result<Option<&Tree>, Mistake> {
        if !self.text.is_empty() && !words.iter().any(|word| self.mentions(word)) {
            return Ok(None);
        }
        let is_stated = |word: &&str| ["{", "= <", "=<"].iter().any(|next| self.has(word, next));
        self.tree().or_else(|fault| if words.iter().any(is_stated) { Err(fault) } else { Ok(None) })
    }

    /// Whether the code has `word` somewhere before `next`, with only space between them.
    fn has(&self, word: &str, next: &str) -> bool {
        self.source.text.split(word).skip(1).any(|rest| rest.trim_start().starts_with(next))
    }
}
