//! One accepted finding: which it is, and how far it may go.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json};

use crate::check::{Finding, Severity, damage};
use crate::document::Document;
use crate::dump::Dump;
use crate::edid::Field;

/// What some findings are about.
#[derive(Clone, Copy)]
pub(crate) enum Scope<'a> {
    /// All that one input holds.
    Unit(&'a Document),
    /// Timings and settings, which need not be those of an input.
    Timing { unit: Option<&'a Document>, panel: Option<&'a str> },
    /// Every unit of a product that has this value, whatever its file is called.
    Product { id: &'a str, value: &'a Json },
}

#[derive(Serialize, Deserialize)]
pub(super) struct Entry {
    #[serde(flatten)]
    pub identity: Identity,
    #[serde(flatten)]
    pub extent: Extent,
    /// What people add, such as a reason.
    #[serde(flatten, skip_serializing)]
    pub other_keys: Map<String, Json>,
}

/// Which finding it is.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Identity {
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
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Extent {
    /// Only for an error: which EDID of its file, from 1, as a log may hold a whole lot.
    #[serde(skip_serializing_if = "Option::is_none")]
    number: Option<usize>,
    /// The value of the field at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<Json>,
    /// How far the value is beyond its limit, where the rule has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    excess: Option<f64>,
    /// Only for damage, which has no value: any other bytes are other damage.
    #[serde(skip_serializing_if = "Option::is_none")]
    edid_crc32: Option<String>,
    /// Only where nothing else tells two findings apart, as its wording may change between releases.
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
}

impl<'a> Scope<'a> {
    pub fn unit(self) -> Option<&'a Document> {
        match self {
            Self::Unit(unit) => Some(unit),
            Self::Timing { unit, .. } => unit,
            Self::Product { .. } => None,
        }
    }
}

impl Entry {
    /// A key that is nearly one of an [`Extent`], and that one. Without it the entry accepts more.
    pub fn misspelt_key(&self) -> Option<(&str, &'static str)> {
        self.other_keys.keys().find_map(|typed| {
            let is_meant =
                |key: &&str| strsim::damerau_levenshtein(&typed.to_lowercase(), key) <= 1;
            let keys = ["number", "value", "excess", "edid_crc32", "message"];
            Some((&**typed, keys.into_iter().find(is_meant)?))
        })
    }
}

impl Identity {
    pub fn of(finding: &Finding, scope: Scope) -> Self {
        let unit = scope.unit();
        let product = match (unit.and_then(Document::edid), scope) {
            (Some(edid), _) => Some(edid.base().product_id()),
            (_, Scope::Unit(unit)) => unit.panel().map(|panel| panel.name.clone()),
            (_, Scope::Timing { panel, .. }) => panel.map(String::from),
            (_, Scope::Product { id, .. }) => Some(id.into()),
        };
        let source = unit.filter(|_| finding.is_error()).map(|unit| unit.source.replace('\\', "/"));
        Self {
            product: product.unwrap_or_default(),
            source: source.map(|source| source.trim_start_matches("./").into()),
            rule: finding.rule.into(),
            block: finding.block,
            path: finding.path.clone(),
        }
    }
}

impl Extent {
    /// All that is known of `finding`. `fields` are those of the scope's EDID.
    pub fn of(finding: &Finding, scope: Scope, fields: Option<&Field>) -> Self {
        if let Scope::Product { value, .. } = scope {
            return Self { value: Some(value.clone()), ..Self::default() };
        }
        // What differs from unit to unit is left out, and so is a part as large as a whole block.
        let is_telling = |field: &&Field| {
            !field.walk().any(|part| part.is_serial() || part.is_date())
                && field.children.iter().all(|part| part.children.is_empty())
        };
        let field = fields.zip(finding.path.as_ref()).and_then(|(all, path)| all.find(path));
        let unit = scope.unit();
        Self {
            number: unit.filter(|_| finding.is_error()).map(|unit| unit.number.unwrap_or(1)),
            value: field.filter(is_telling).map(Field::json).filter(|value| !value.is_null()),
            excess: finding.excess_millionths.map(|millionths| millionths as f64 / 1e6),
            edid_crc32: unit.and_then(Document::dump).filter(|_| finding.is_damage()).map(crc32),
            message: Some(finding.message.clone()),
        }
    }

    /// What a baseline keeps of it.
    pub fn recorded(self, finding: &Finding, scope: Scope) -> Self {
        let has_field = finding.offset.is_some() && finding.path.is_some();
        // A link or a source may get slower while the field stays as it is.
        let is_told_apart = match scope {
            Scope::Timing { .. } => has_field && self.excess.is_some(),
            _ => has_field || self.excess.is_some(),
        };
        let needs_message =
            !is_told_apart && !finding.is_damage() && finding.severity > Severity::Note;
        Self { message: self.message.filter(|_| needs_message), ..self }
    }

    /// Where nothing says which way is worse, any other value may be.
    pub fn covers(&self, found: &Self) -> bool {
        fn admits<T: PartialEq>(accepted: &Option<T>, found: &Option<T>) -> bool {
            accepted.is_none() || accepted == found
        }
        let is_no_worse = match self.excess.zip(found.excess) {
            Some((accepted, found)) => found <= accepted,
            // Reading a long fraction may change its last bit.
            None => [
                found.value.clone(),
                found.value.as_ref().and_then(|it| it.to_string().parse().ok()),
            ]
            .iter()
            .any(|value| admits(&self.value, value)),
        };
        is_no_worse
            && admits(&self.number, &found.number)
            && admits(&self.edid_crc32, &found.edid_crc32)
            && admits(&self.message, &found.message)
    }

    pub fn sort_key(&self) -> impl Ord + use<> {
        let Self { number, value, excess, edid_crc32, message } = self.clone();
        (number, value.map(|it| it.to_string()), excess.map(f64::to_bits), edid_crc32, message)
    }
}

impl Finding {
    /// Whether it says that a dump is not sound.
    pub(crate) fn is_damage(&self) -> bool {
        let mut rules = damage::RULE_SETS.iter().copied().flatten();
        self.is_error() && rules.any(|it| it.name == self.rule && it.severity == Severity::Error)
    }
}

/// A byte that was not read counts as another byte than a zero.
fn crc32(dump: &Dump) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(dump.edid_bytes());
    dump.unread.iter().for_each(|offset| crc.update(&(*offset as u32).to_le_bytes()));
    format!("{:08x}", crc.sum())
}
