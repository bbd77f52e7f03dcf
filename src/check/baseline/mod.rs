//! Findings that are known and accepted, so that only new ones fail.

mod entry;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub(crate) use entry::Scope;
use entry::{Entry, Extent, Identity};

use super::Finding;
use crate::SCHEMA;
use crate::edid::Field;
use crate::text::{printable_json, strict_json};

/// The findings that a gate lets through. See [`super::Policy`] for an example.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Baseline {
    /// Sorted, so that the file reads well under version control.
    accepted: BTreeMap<Identity, Vec<Extent>>,
}

#[derive(Serialize, Deserialize)]
struct File {
    schema: u32,
    accepted: Vec<Entry>,
}

/// Why a file is no baseline.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum BaselineError {
    #[error("it is not a baseline: {0}")]
    Malformed(serde_json::Error),
    #[error("it has schema {0}, and this version of panelscope reads schema {SCHEMA}")]
    OtherSchema(u32),
    #[error("entry {number} has the key {typed:?}; did you mean {meant:?}?")]
    #[non_exhaustive]
    Misspelt { number: usize, typed: String, meant: &'static str },
}

impl Baseline {
    /// Reads a baseline file.
    pub fn from_json(text: &str) -> Result<Self, BaselineError> {
        let file: File =
            serde_json::from_str(&strict_json(text)).map_err(BaselineError::Malformed)?;
        if file.schema != SCHEMA {
            return Err(BaselineError::OtherSchema(file.schema));
        }
        let mut baseline = Self::default();
        for (entry, number) in file.accepted.into_iter().zip(1..) {
            if let Some((typed, meant)) = entry.misspelt_key() {
                return Err(BaselineError::Misspelt { number, typed: typed.into(), meant });
            }
            baseline.add(entry.identity, entry.extent);
        }
        Ok(baseline)
    }

    /// Writes a baseline file.
    pub fn to_json(&self) -> String {
        let file = File { schema: SCHEMA, accepted: self.entries().collect() };
        printable_json(&serde_json::to_string_pretty(&file).unwrap_or_default()).into_owned() + "\n"
    }

    /// How many findings it accepts.
    pub fn count(&self) -> usize {
        self.accepted.values().map(Vec::len).sum()
    }

    /// Also accepts all that `other` does.
    pub fn merge(&mut self, other: Self) {
        other.entries().for_each(|entry| self.add(entry.identity, entry.extent));
    }

    /// Accepts `findings`.
    pub(super) fn accept(&mut self, scope: Scope, findings: &[Finding]) {
        let mut fields = None;
        for finding in findings {
            let extent = extent(finding, scope, &mut fields).recorded(finding, scope);
            self.add(Identity::of(finding, scope), extent);
        }
    }

    /// Takes out those `findings` that are accepted, and no worse than they were.
    pub(super) fn keep_new(&self, scope: Scope, findings: &mut Vec<Finding>) {
        let mut fields = None;
        findings.retain(|finding| {
            let Some(known) = self.accepted.get(&Identity::of(finding, scope)) else { return true };
            let found = extent(finding, scope, &mut fields);
            !known.iter().any(|accepted| accepted.covers(&found))
        });
    }

    /// Keeps the extents in one order, whichever thread found them first.
    fn add(&mut self, identity: Identity, extent: Extent) {
        let known = self.accepted.entry(identity).or_default();
        if let Err(place) = known.binary_search_by_key(&extent.sort_key(), Extent::sort_key) {
            known.insert(place, extent);
        }
    }

    fn entries(&self) -> impl Iterator<Item = Entry> {
        self.accepted.iter().flat_map(|(identity, extents)| {
            extents.iter().map(|extent| Entry {
                identity: identity.clone(),
                extent: extent.clone(),
                other_keys: Default::default(),
            })
        })
    }
}

/// The EDID's `fields` are costly, and so are listed once and only when needed.
fn extent(finding: &Finding, scope: Scope, fields: &mut Option<Option<Field>>) -> Extent {
    let fields = fields.get_or_insert_with(|| Some(scope.unit()?.edid()?.fields()));
    Extent::of(finding, scope, fields.as_ref())
}
