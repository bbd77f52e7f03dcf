//! An EDID of which some bytes were not read, and what is known of it all the same.
//!
//! A tag or a length decides what other bytes mean, so more rests on an unread byte than its own
//! field. The EDID is therefore parsed with several stand-ins, and only what all agree on is known.

use super::field::Json;
use super::framing::BLOCK_BYTES;
use super::{Edid, Field, ListedMode};

/// What a description has in place of a value that was not read. `encode` refuses it.
const UNREAD: &str = "??";

/// Between them they set and clear every bit, and give a length, a flag and a digit.
const STAND_INS: [u8; 5] = [0x00, 0xFF, 0xA5, 0x01, b'2'];

/// The fields that keep the tag of a block of no known kind, which another value may give one.
const KIND_KEYS: [&str; 3] = ["tag", "extended_tag", "oui"];

/// An EDID as far as it was read.
pub(crate) struct AsRead<'a> {
    pub edid: &'a Edid,
    /// Ascending.
    unread: &'a [usize],
    /// The EDID with each stand-in. There are none if all was read.
    alternatives: Vec<Edid>,
}

impl<'a> AsRead<'a> {
    pub fn new(edid: &'a Edid, unread: &'a [usize]) -> Self {
        let unread = &unread[..unread.partition_point(|offset| *offset < edid.bytes().len())];
        let with = |stand_in: &u8| {
            let mut bytes = edid.bytes().to_vec();
            unread.iter().for_each(|offset| bytes[*offset] = *stand_in);
            Edid::parse(&bytes).ok()
        };
        let stand_ins = if unread.is_empty() { &[][..] } else { &STAND_INS };
        Self { edid, unread, alternatives: stand_ins.iter().filter_map(with).collect() }
    }

    pub fn whole(edid: &'a Edid) -> Self {
        Self::new(edid, &[])
    }

    pub fn is_whole(&self) -> bool {
        self.unread.is_empty()
    }

    pub fn unread(&self) -> &[usize] {
        self.unread
    }

    /// What else the EDID may be.
    pub fn alternatives(&self) -> &[Edid] {
        &self.alternatives
    }

    pub fn byte(&self, offset: usize) -> Option<u8> {
        self.unread.binary_search(&offset).is_err().then(|| self.edid.bytes()[offset])
    }

    /// The answer to `question`, unless it rests on an unread byte.
    pub fn known<T: PartialEq>(&self, question: impl Fn(&Edid) -> T) -> Option<T> {
        let answer = question(self.edid);
        self.alternatives.iter().all(|other| question(other) == answer).then_some(answer)
    }

    /// The modes that rest on no unread byte.
    pub fn modes(&self) -> Vec<ListedMode> {
        let mut modes = self.edid.modes();
        for others in self.alternatives.iter().map(Edid::modes) {
            modes.retain(|listed| others.contains(listed));
        }
        modes
    }

    /// The fields, with those that rest on an unread byte emptied and marked.
    pub fn fields(&self) -> Field {
        let mut root = self.edid.fields();
        if !self.is_whole() {
            let others: Vec<_> = self.alternatives.iter().map(Edid::fields).collect();
            self.mask_within(&mut root, &Vec::from_iter(&others));
        }
        root
    }

    /// The description, with `??` for each field that rests on an unread byte.
    pub fn description(&self) -> Json {
        if self.is_whole() { self.edid.description() } else { self.fields().json() }
    }

    /// `others` are `group` in each of the alternatives.
    fn mask_within(&self, group: &mut Field, others: &[&Field]) {
        for field in &mut group.children {
            let alike = others.iter().map(|it| it.children.iter().find(|it| is_alike(field, it)));
            match alike.collect::<Option<Vec<_>>>() {
                Some(alike) if !self.holds_unread(field) => self.mask_within(field, &alike),
                _ => mask(field),
            }
        }
        // Zeros may read as no field at all, where other bytes would be one.
        for other in others.iter().flat_map(|other| &other.children) {
            let stands_for = |own: &Field| match other.index {
                Some(_) => own.is_unread || is_alike(own, other),
                None => own.key == other.key,
            };
            if !group.children.iter().any(stands_for) {
                let mut unseen = other.clone();
                mask(&mut unseen);
                group.children.push(unseen);
            }
        }
    }

    /// Whether a byte of the field itself is unread: of a record, its tag or its length.
    fn holds_unread(&self, field: &Field) -> bool {
        let is_unread = |offset: &usize| self.byte(*offset).is_none();
        if field.key.starts_with("wrong_") {
            let block = field.offsets.first().map(|offset| offset / BLOCK_BYTES);
            return self.unread.iter().any(|offset| Some(offset / BLOCK_BYTES) == block);
        }
        let inner = field.children.iter().filter(|it| !KIND_KEYS.contains(&it.key));
        let is_own = |at: &&usize| inner.clone().all(|it| !it.offsets.contains(at));
        let is_list = field.value.is_array() && !field.children.is_empty();
        !is_list && field.offsets.iter().filter(is_own).any(is_unread)
    }
}

/// An entry is known by its place in the bytes, since the entries before it may come and go.
fn is_alike(own: &Field, other: &Field) -> bool {
    let is_in_place = match own.index {
        _ if own.children.is_empty() => own.offsets == other.offsets && other.children.is_empty(),
        Some(_) => own.offsets.first() == other.offsets.first(),
        None => true,
    };
    is_in_place && (own.key, own.variant, &own.value) == (other.key, other.variant, &other.value)
}

fn mask(field: &mut Field) {
    if field.variant.take().is_some() && field.index.is_some() {
        field.label = "Kind unknown";
    }
    (field.value, field.is_unread) = (Json::from(UNREAD), true);
    field.children.clear();
}
