//! Findings that are known and accepted, so that only new ones fail.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::Finding;
use crate::SCHEMA;
use crate::edid::Edid;

/// The content of a baseline file. It is sorted, so that it reads well under version control.
///
/// See [`super::Policy`] for an example.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Baseline {
    schema: u32,
    accepted: BTreeSet<Accepted>,
}

/// A finding without its message, whose wording may change between releases.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Accepted {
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

/// Why a file is no baseline.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum BaselineError {
    #[error("it is not a baseline: {0}; write one with --write-baseline")]
    Malformed(serde_json::Error),
    #[error("it has schema {0}, and this version of panelscope reads schema {SCHEMA}")]
    OtherSchema(u32),
}

impl Accepted {
    fn new(source: &str, edid: &Edid, finding: &Finding) -> Self {
        Self {
            product: edid.base().product_id(),
            source: finding
                .is_error()
                .then(|| source.replace('\\', "/").trim_start_matches("./").into()),
            rule: finding.rule.into(),
            block: finding.block,
            path: finding.path.clone(),
        }
    }
}

impl Default for Baseline {
    fn default() -> Self {
        Self { schema: SCHEMA, accepted: BTreeSet::new() }
    }
}

impl Baseline {
    /// Reads a baseline file.
    pub fn from_json(text: &str) -> Result<Self, BaselineError> {
        let baseline: Self = serde_json::from_str(text).map_err(BaselineError::Malformed)?;
        if baseline.schema == SCHEMA {
            Ok(baseline)
        } else {
            Err(BaselineError::OtherSchema(baseline.schema))
        }
    }

    /// Writes a baseline file.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }

    /// How many findings it accepts.
    pub fn count(&self) -> usize {
        self.accepted.len()
    }

    /// Also accepts all that `other` does.
    pub fn merge(&mut self, other: Self) {
        self.accepted.extend(other.accepted);
    }

    pub(super) fn accept(&mut self, source: &str, edid: &Edid, finding: &Finding) {
        self.accepted.insert(Accepted::new(source, edid, finding));
    }

    pub(super) fn accepts(&self, source: &str, edid: &Edid, finding: &Finding) -> bool {
        self.accepted.contains(&Accepted::new(source, edid, finding))
    }
}
