//! One EDID that an input gave.

use anyhow::Result;
use serde::Serialize;

use super::format::{Format, versioned};
use super::output;
use crate::check::{self, Finding};
use crate::dump::Dump;
use crate::edid::Edid;
use crate::panel::Panel;
use crate::render::{Page, Style};
use crate::text::listed;

pub(super) struct Item {
    /// The path as it was given.
    pub source: String,
    /// Which of the source's EDIDs it is, from 1, if there are several.
    pub number: Option<usize>,
    pub dump: Dump,
    pub edid: Edid,
    /// The panel whose datasheet printed the EDID.
    pub panel: Option<Box<Panel>>,
    /// What the user should know about how the input was read.
    pub remarks: Vec<String>,
}

/// A result with the keys that say what it is about.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Sourced<'a, T> {
    source: &'a str,
    form: &'static str,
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

impl Item {
    pub fn new(source: &str, dump: Dump) -> Result<Self> {
        Ok(Self {
            source: source.into(),
            number: None,
            edid: Edid::parse(dump.edid_bytes())?,
            dump,
            panel: None,
            remarks: Vec::new(),
        })
    }

    /// The source, and what tells this EDID from others in it.
    pub fn name(&self) -> String {
        let mut name = match (self.dump.line, self.number) {
            (Some(line), _) => format!("{}:{line}", self.source),
            (None, Some(number)) => format!("{}#{number}", self.source),
            (None, None) => self.source.clone(),
        };
        name.extend(self.dump.connector.iter().flat_map(|connector| [" ", connector]));
        name
    }

    /// The input that stands for this EDID alone, and what a person knows it by.
    pub fn choice(&self) -> String {
        let summary = self.edid.summary();
        let number = self.number.map(|number| format!("#{number}")).unwrap_or_default();
        let display = format!("{} {:04X}", summary.manufacturer, summary.product_code);
        let line = self.dump.line.map(|line| format!("line {line}"));
        let marks = self.dump.connector.iter().chain([&display]).chain(&line);
        format!("{}{number} ({})", self.source, listed(marks))
    }

    /// The errors that say that the dump is not sound.
    pub fn damage(&self) -> Vec<Finding> {
        let mut findings = check::verify(&self.dump, &self.edid).findings;
        findings.retain(Finding::is_error);
        findings
    }

    pub fn has_bytes_of(&self, other: &Self) -> bool {
        self.edid.bytes() == other.edid.bytes() && self.dump.unread == other.dump.unread
    }

    pub fn print_remarks(&self) {
        self.remarks
            .iter()
            .for_each(|remark| output::remark(format_args!("note: {}: {remark}", self.name())));
    }

    /// A page headed by the item's name.
    pub fn page(&self, style: Style) -> Page {
        let mut page = Page::new(style);
        let offset = self.dump.image_offset.map(|offset| format!(", at 0x{offset:X}"));
        page.heading(&format!(
            "{} ({}{})",
            self.name(),
            self.dump.form,
            offset.unwrap_or_default()
        ));
        page
    }

    /// `result` as the JSON object of this item.
    pub fn json(&self, format: Format, result: impl Serialize) -> Result<String> {
        let Dump { form, line, connector, image_offset, .. } = &self.dump;
        format.json(&versioned(Sourced {
            source: &self.source,
            form,
            number: self.number,
            line: *line,
            image_offset: *image_offset,
            connector: connector.as_deref(),
            result,
        }))
    }
}
