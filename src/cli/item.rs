//! One EDID that an input gave.

use anyhow::Result;
use serde::Serialize;

use super::format::{Format, versioned};
use super::output;
use crate::dump::Dump;
use crate::edid::Edid;
use crate::panel::Panel;
use crate::render::{Page, Style};

pub(super) struct Item {
    /// The path as it was given.
    pub source: String,
    pub dump: Dump,
    pub edid: Edid,
    /// The panel whose datasheet printed the EDID.
    pub panel: Option<Panel>,
    /// What the user should know about how the input was read.
    pub remarks: Vec<String>,
}

/// A result with the keys that say what it is about.
#[derive(Serialize)]
struct Sourced<'a, T> {
    source: &'a str,
    form: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    connector: Option<&'a str>,
    #[serde(flatten)]
    result: T,
}

impl Item {
    pub fn new(source: &str, dump: Dump) -> Result<Self> {
        Ok(Self {
            source: source.into(),
            edid: Edid::parse(dump.edid_bytes())?,
            dump,
            panel: None,
            remarks: Vec::new(),
        })
    }

    /// The source, and what tells this EDID from others in it.
    pub fn name(&self) -> String {
        let line = self.dump.line.map(|line| format!(":{line}")).unwrap_or_default();
        let connector =
            self.dump.connector.as_ref().map(|name| format!(" {name}")).unwrap_or_default();
        format!("{}{line}{connector}", self.source)
    }

    pub fn print_remarks(&self) {
        self.remarks
            .iter()
            .for_each(|remark| output::remark(format_args!("note: {}: {remark}", self.name())));
    }

    /// A page headed by the item's name.
    pub fn page(&self, style: Style) -> Page {
        let mut page = Page::new(style);
        page.heading(&format!("{} ({})", self.name(), self.dump.form));
        page
    }

    /// `result` as the JSON object of this item.
    pub fn json(&self, format: Format, result: impl Serialize) -> Result<String> {
        let Dump { form, line, connector, .. } = &self.dump;
        format.json(&versioned(Sourced {
            source: &self.source,
            form,
            line: *line,
            connector: connector.as_deref(),
            result,
        }))
    }
}
