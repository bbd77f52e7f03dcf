//! Values that are no members of a structure: macros, arguments, and the items of a list.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::constants::Constants;
use super::file::ModeFile;
use super::key::Key;
use super::lexer::{is_name, nesting, split_at_commas, tokens, words};
use super::macros::Macros;
use super::position::Branch;

/// No list of a timing is longer, and no value.
const MAX_BYTES: usize = 4096;
/// How many names deep a value is followed.
const MAX_DEPTH: usize = 6;

impl ModeFile {
    /// The arguments of each `name(...)` or `name variable(...)`, as keys without names.
    pub fn arguments_of(&self, name: &str) -> Vec<Vec<Key>> {
        let code = self.source().code();
        let open = |(at, _): (usize, &str)| {
            let rest = &code[at + name.len()..];
            let open = rest.bytes().take(MAX_BYTES).position(|byte| byte == b'(')?;
            let is_call = words(&rest[..open]).all(is_name) && words(&rest[..open]).count() <= 1;
            is_call.then_some(at + name.len() + open)
        };
        self.items(code.match_indices(name).filter_map(open))
    }

    /// Each list in braces whose items have no names and are as many as `count`.
    pub fn lists(&self, count: RangeInclusive<usize>) -> Vec<Vec<Key>> {
        let mut lists = self.items(self.source().code().match_indices('{').map(|(at, _)| at));
        let is_plain = |list: &[Key]| list.iter().all(|key| !key.value.contains(['{', '=', ';']));
        lists.retain(|list| count.contains(&list.len()) && is_plain(list));
        lists
    }

    /// What stands between the commas, after each of the brackets at `opens`.
    fn items(&self, opens: impl Iterator<Item = usize>) -> Vec<Vec<Key>> {
        let (source, mut constants) = (self.source(), None);
        let list = |open: usize| {
            let (text, mut depth) = (&source.code()[open..], 0);
            let mut near = tokens(text).take_while(|(offset, _)| *offset < MAX_BYTES);
            let (end, _) = near.find(|(_, token)| {
                depth += nesting(token);
                depth == 0
            })?;
            let constants = constants.get_or_insert_with(|| Constants::read(source));
            let items = split_at_commas(text.get(1..end)?).into_iter().filter(|it| !it.is_empty());
            let mut offset = 0;
            let key = |item: &str| {
                offset += text[offset..].find(item).unwrap_or(0);
                let position = source.position(open + offset);
                offset += item.len();
                Key::new("", &constants.replaced(item, position.branch), position)
            };
            Some(items.map(key).collect())
        };
        opens.filter_map(list).collect()
    }

    /// Each macro and key that `is_wanted`, with the number of its block and with a value for each
    /// name in it. Verilog's parameters refer to each other, and are no constants of C.
    pub fn definitions(&self, is_wanted: fn(&str) -> bool) -> Vec<(usize, Key)> {
        let macros = self.source().definitions.iter().map(|key| (0, key));
        let all = Vec::from_iter(macros.chain(self.keys().by_group()));
        let mut by_name = HashMap::<_, Vec<_>>::new();
        all.iter().for_each(|(_, key)| by_name.entry(&*key.name).or_default().push(*key));
        let well_known = Macros::new();
        let with_values = |&(group, key): &(usize, &Key)| {
            let value = (0..MAX_DEPTH).fold(key.value.replace('`', ""), |value, _| {
                substituted(&value, key.position.branch, &by_name)
            });
            (group, Key { value: well_known.expand(&value).unwrap_or(value), ..key.clone() })
        };
        all.iter().filter(|(_, key)| is_wanted(&key.name)).map(with_values).collect()
    }
}

/// `text` with what each name stands for under `branch`, where that is one thing.
fn substituted(text: &str, branch: Option<Branch>, by_name: &HashMap<&str, Vec<&Key>>) -> String {
    let value_of = |name| {
        let all = by_name.get(name).filter(|_| text.len() < MAX_BYTES)?;
        let own = all.iter().find(|key| branch.is_some() && key.position.branch == branch);
        let is_only =
            |it: &&&Key| it.certain().is_ok() && all.iter().all(|key| key.value == it.value);
        let key = own.or(all.first().filter(is_only)).filter(|key| key.value.len() < MAX_BYTES)?;
        Some(format!("({})", key.value.replace('`', "")))
    };
    tokens(text).map(|(_, token)| value_of(token).unwrap_or_else(|| token.into())).collect()
}
