//! The JSON of each command. `docs/schema/` is generated from these types.

use serde::Serialize;
use serde_json::{Map, Value as Json};

use super::byte_map::{self, ByteRow};
use crate::SCHEMA;
use crate::board::Fitted;
use crate::check::{self, ByteChange, Finding, Repair, Review, Severity, Verification};
use crate::diff::Difference;
use crate::document::{Document, Kind};
use crate::edid::field::Described;
use crate::edid::{AsRead, Edid, ListedMode, Summary};
use crate::eeprom::{Outcome, Plan};
use crate::panel::{Doubt, Panel};
use crate::system::i2c::Bus;
use crate::timing::{FlatMode, Pruned, Timing};

/// Gives each record its serialisation, and in tests its schema.
macro_rules! records {
    ($($record:item)+) => {$(
        #[derive(Serialize)]
        #[cfg_attr(test, derive(schemars::JsonSchema))]
        $record
    )+};
}

records! {
    #[cfg_attr(test, schemars(rename = "Report"))]
    pub(crate) struct Versioned<T> {
        schema: u32,
        #[serde(flatten)]
        content: T,
    }

    /// A result with the keys that say what it is about.
    pub(crate) struct Sourced<'a, T> {
        /// The input as it was given. Null for a check that had none.
        source: Option<&'a str>,
        #[serde(skip_serializing_if = "Option::is_none")]
        form: Option<&'static str>,
        #[serde(skip_serializing_if = "Option::is_none")]
        number: Option<usize>,
        #[serde(skip_serializing_if = "Option::is_none")]
        line: Option<usize>,
        #[serde(skip_serializing_if = "Option::is_none")]
        image_offset: Option<usize>,
        #[serde(skip_serializing_if = "Option::is_none")]
        connector: Option<&'a str>,
        #[serde(flatten)]
        result: T,
    }

    /// An input that could not be used.
    pub(crate) struct Unreadable<'a> {
        pub source: Option<&'a str>,
        pub line: Option<usize>,
        pub passed: bool,
        pub unreadable: &'a str,
    }

    pub(crate) struct Decode<'a> {
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        serials_hidden: bool,
        summary: Summary,
        modes: Vec<ListedMode>,
        findings: &'a [Finding],
        #[cfg_attr(test, schemars(schema_with = "crate::generated::description"))]
        edid: Described<'a>,
        #[serde(skip_serializing_if = "Option::is_none")]
        bytes: Option<Vec<ByteRow>>,
    }

    pub(crate) struct Verify<'a> {
        passed: bool,
        #[serde(flatten)]
        verification: &'a Verification,
        #[serde(flatten)]
        fix: Option<Fix<'a>>,
    }

    struct Fix<'a> {
        /// The file, unless the repair was refused.
        written: Option<&'a str>,
        changes: &'a [ByteChange],
        /// The rules that name the damage which a repair leaves.
        unmended: Vec<&'static str>,
        /// Why the bytes of sound units could not mend it.
        #[serde(skip_serializing_if = "Option::is_none")]
        refusal: Option<&'a str>,
        /// What to know before the file is used.
        warnings: &'a [String],
    }

    pub(crate) struct Diff<'a> {
        pub old: &'a str,
        pub new: &'a str,
        pub passed: bool,
        #[serde(flatten)]
        pub difference: &'a Difference,
    }

    pub(crate) struct Rule {
        rule: &'static str,
        severity: Severity,
        explanation: &'static str,
    }

    /// The keys of a mode, and what else its notation states.
    pub(crate) struct Mode<'a> {
        #[serde(flatten)]
        mode: FlatMode<Option<u32>>,
        de_positive: Option<bool>,
        drives_on_rising_edge: Option<bool>,
        name: Option<&'a str>,
        notation: Option<&'static str>,
        included_file: Option<&'a str>,
        line: Option<usize>,
        /// Why the kernel dropped it, if a log says so.
        #[serde(skip_serializing_if = "Option::is_none")]
        pruned: Option<&'a Pruned>,
        warnings: &'a [String],
        /// What may change the mode and could not be followed.
        findings: Vec<Finding>,
    }

    pub(crate) struct Fit<'a> {
        pub panel: &'a str,
        pub fits: bool,
        #[serde(flatten)]
        pub fitted: Option<&'a Fitted>,
        pub conflicts: &'a [String],
    }

    pub(crate) struct ShownPanel<'a> {
        #[serde(flatten)]
        panel: &'a Panel,
        #[serde(flatten)]
        review: Review,
        #[serde(flatten)]
        import: Option<Import<'a>>,
    }

    struct Import<'a> {
        #[cfg_attr(test, schemars(with = "std::collections::BTreeMap<String, crate::panel::Place>"))]
        places: Map<String, Json>,
        doubts: &'a [Doubt],
    }

    /// A result with the bus that it is about.
    pub(crate) struct OnBus<'a, T> {
        #[serde(flatten)]
        pub bus: &'a Bus,
        pub passed: bool,
        #[serde(flatten)]
        pub result: T,
    }

    pub(crate) struct Write<'a> {
        pub source: &'a str,
        /// Null without --yes.
        pub outcome: Option<&'a Outcome>,
        #[serde(flatten)]
        pub plan: &'a Plan,
    }
}

/// `content` as a top-level object.
pub(crate) fn versioned<T>(content: T) -> Versioned<T> {
    Versioned { schema: SCHEMA, content }
}

/// `result` as the top-level object of `document`.
pub(crate) fn sourced<T>(document: Option<&Document>, result: T) -> Versioned<Sourced<'_, T>> {
    let dump = document.and_then(Document::dump);
    versioned(Sourced {
        source: document.map(|it| &*it.source),
        form: document.map(Document::form),
        number: document.and_then(|it| it.number),
        line: dump.and_then(|dump| dump.line),
        image_offset: dump.and_then(|dump| dump.image_offset),
        connector: dump.and_then(|dump| dump.connector.as_deref()),
        result,
    })
}

impl<'a> Decode<'a> {
    pub fn new(
        edid: &'a Edid,
        findings: &'a [Finding],
        serials_hidden: bool,
        has_bytes: bool,
    ) -> Self {
        let modes = edid.modes();
        let bytes = has_bytes.then(|| byte_map::rows(&AsRead::whole(edid)));
        Self {
            serials_hidden,
            summary: edid.summary_with(&modes),
            modes,
            findings,
            edid: edid.described(),
            bytes,
        }
    }
}

impl<'a> Verify<'a> {
    pub fn new(verification: &'a Verification) -> Self {
        Self { passed: verification.is_sound(), verification, fix: None }
    }

    /// `written` is the file, unless the repair was refused.
    pub fn with_fix(self, repair: &'a Repair, written: Option<&'a str>) -> Self {
        let changes = if written.is_some() { &repair.changes[..] } else { &[] };
        let unmended = repair.unmended.iter().map(|finding| finding.rule).collect();
        let warnings = if written.is_some() { &repair.warnings[..] } else { &[] };
        let refusal = repair.refusal.as_deref();
        Self { fix: Some(Fix { written, changes, unmended, refusal, warnings }), ..self }
    }
}

pub(crate) fn rule(rule: &check::Rule) -> Versioned<Rule> {
    versioned(Rule { rule: rule.name, severity: rule.severity, explanation: rule.explanation() })
}

pub(crate) fn mode(timing: &Timing) -> Versioned<Mode<'_>> {
    versioned(Mode {
        mode: FlatMode::of(&timing.mode, Some(timing.mode.pixel_clock_khz).filter(|khz| *khz > 0))
            .without_unknown_rates(),
        de_positive: timing.signals.de_positive,
        drives_on_rising_edge: timing.signals.drives_on_rising_edge,
        name: timing.name.as_deref(),
        notation: Some(timing.notation).filter(|name| !name.is_empty()),
        included_file: timing.position.file.as_deref(),
        line: timing.position.line,
        pruned: timing.pruned.as_ref(),
        warnings: &timing.warnings,
        findings: timing.not_applied.iter().map(Finding::not_applied).collect(),
    })
}

/// `panel` is that of `document`.
pub(crate) fn panel<'a>(panel: &'a Panel, document: &'a Document) -> ShownPanel<'a> {
    let place =
        |(key, place): &(String, _)| (key.clone(), serde_json::to_value(place).unwrap_or_default());
    let import = (document.kind == Kind::Datasheet).then(|| Import {
        places: document.places.iter().map(place).collect(),
        doubts: &document.doubts,
    });
    ShownPanel { panel, review: check::review(panel), import }
}
