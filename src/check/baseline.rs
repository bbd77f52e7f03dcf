//! Findings that are known and accepted, so that only new ones fail.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use super::Finding;
use crate::SCHEMA;
use crate::document::Document;
use crate::edid::{Edid, Field};
use crate::text::strict_json;

/// The findings that a gate lets through. See [`super::Policy`] for an example.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Baseline {
    /// Sorted, so that the file reads well under version control.
    accepted: BTreeMap<Identity, Vec<Extent>>,
}

/// Which finding it is. The message is no part of that, as its wording may change between releases.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Identity {
    /// The manufacturer and product code: every unit of a model has the same warnings.
    product: String,
    /// Only for an error: one damaged unit does not excuse the next.
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<String>,
    rule: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    block: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    path: Option<String>,
}

/// How far a finding goes. An entry that has none of these keys accepts it at any value.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Extent {
    /// Only for an error: which EDID of its file, from 1, as a log may hold a whole lot.
    #[serde(skip_serializing_if = "Option::is_none")]
    number: Option<usize>,
    /// The value of the field at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<Json>,
    /// How far the value is beyond its limit, where the rule has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    excess: Option<f64>,
}

#[derive(Serialize, Deserialize)]
struct File {
    schema: u32,
    accepted: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    #[serde(flatten)]
    identity: Identity,
    #[serde(flatten)]
    extent: Extent,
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
}

impl Identity {
    fn of(finding: &Finding, unit: &Document) -> Self {
        let product = unit.edid().map(|edid| edid.base().product_id());
        Self {
            product: product.or_else(|| Some(unit.panel()?.name.clone())).unwrap_or_default(),
            source: finding
                .is_error()
                .then(|| unit.source.replace('\\', "/").trim_start_matches("./").into()),
            rule: finding.rule.into(),
            block: finding.block,
            path: finding.path.clone(),
        }
    }
}

impl Extent {
    fn of(finding: &Finding, unit: &Document, fields: Option<&Field>) -> Self {
        // What differs from unit to unit is left out, and so is a part as large as a whole block.
        let is_telling = |field: &&Field| {
            !field.walk().any(|part| part.is_serial() || part.is_date())
                && field.children.iter().all(|part| part.children.is_empty())
        };
        let field = fields.zip(finding.path.as_ref()).and_then(|(all, path)| all.find(path));
        Self {
            number: finding.is_error().then(|| unit.number.unwrap_or(1)),
            value: field.filter(is_telling).map(Field::json).filter(|value| !value.is_null()),
            excess: finding.excess_millionths.map(|millionths| millionths as f64 / 1e6),
        }
    }

    /// Where nothing says which way is worse, any other value may be.
    fn covers(&self, found: &Self) -> bool {
        let is_no_worse = match self.excess.zip(found.excess) {
            Some((accepted, found)) => found <= accepted,
            None => self.value.is_none() || self.value == found.value,
        };
        is_no_worse && (self.number.is_none() || self.number == found.number)
    }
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
        file.accepted.into_iter().for_each(|entry| baseline.add(entry));
        Ok(baseline)
    }

    /// Writes a baseline file.
    pub fn to_json(&self) -> String {
        let file = File { schema: SCHEMA, accepted: self.entries().collect() };
        serde_json::to_string_pretty(&file).unwrap_or_default() + "\n"
    }

    /// How many findings it accepts.
    pub fn count(&self) -> usize {
        self.accepted.values().map(Vec::len).sum()
    }

    /// Also accepts all that `other` does.
    pub fn merge(&mut self, other: Self) {
        other.entries().for_each(|entry| self.add(entry));
    }

    /// Accepts the `findings` of `unit`.
    pub(super) fn accept(&mut self, unit: &Document, findings: &[Finding]) {
        let fields = unit.edid().filter(|_| !findings.is_empty()).map(Edid::fields);
        for finding in findings {
            let extent = Extent::of(finding, unit, fields.as_ref());
            self.add(Entry { identity: Identity::of(finding, unit), extent });
        }
    }

    /// Takes out those `findings` of `unit` that are accepted, and no worse than they were.
    pub(super) fn keep_new(&self, unit: &Document, findings: &mut Vec<Finding>) {
        let mut fields = None;
        findings.retain(|finding| {
            let Some(known) = self.accepted.get(&Identity::of(finding, unit)) else { return true };
            let fields = fields.get_or_insert_with(|| unit.edid().map(Edid::fields));
            let found = Extent::of(finding, unit, fields.as_ref());
            !known.iter().any(|accepted| accepted.covers(&found))
        });
    }

    /// Keeps the extents in one order, whichever thread found them first.
    fn add(&mut self, Entry { identity, extent }: Entry) {
        let order = |extent: &Extent| {
            (
                extent.number,
                extent.value.as_ref().map(Json::to_string),
                extent.excess.map(f64::to_bits),
            )
        };
        let known = self.accepted.entry(identity).or_default();
        if let Err(place) = known.binary_search_by_key(&order(&extent), order) {
            known.insert(place, extent);
        }
    }

    fn entries(&self) -> impl Iterator<Item = Entry> {
        self.accepted.iter().flat_map(|(identity, extents)| {
            extents
                .iter()
                .map(|extent| Entry { identity: identity.clone(), extent: extent.clone() })
        })
    }
}
