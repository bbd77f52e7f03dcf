//! The `--format` option, and JSON as every command prints it.

use std::borrow::Cow;
use std::io;
use std::marker::PhantomData;

use anyhow::Result;
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde::Serialize;

use super::output::Output;
use crate::text::printable_json;

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    /// Tables for people
    Table,
    /// Indented JSON
    Json,
    /// One JSON object a line
    Jsonl,
    /// TOML, for editing
    Toml,
    /// One row an EDID
    Csv,
    /// JUnit XML, one test case an EDID
    Junit,
    /// GitHub Actions annotations
    Github,
    /// A web page that needs no other file
    Html,
}

/// The formats that a command offers.
pub(super) trait Offer: Send + Sync + 'static {
    const FORMATS: &[Format];
    const DEFAULT: &str = "table";
}

/// What every command offers.
pub(super) struct Plain;

impl Offer for Plain {
    const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Jsonl];
}

/// What the commands that pass or fail an input offer.
pub(super) struct Judging;

impl Offer for Judging {
    const FORMATS: &[Format] =
        &[Format::Table, Format::Json, Format::Jsonl, Format::Junit, Format::Github];
}

/// The same, for those that can also draw their result.
pub(super) struct JudgingOrPage;

impl Offer for JudgingOrPage {
    const FORMATS: &[Format] =
        &[Format::Table, Format::Json, Format::Jsonl, Format::Junit, Format::Github, Format::Html];
}

#[derive(clap::Args)]
pub(super) struct FormatArgs<O: Offer> {
    /// How to print the result
    #[arg(long, default_value = O::DEFAULT, value_parser = parser(O::FORMATS))]
    format: Format,
    /// Short for --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    #[arg(skip)]
    offer: PhantomData<O>,
}

fn parser(offered: &[Format]) -> impl TypedValueParser<Value = Format> + use<> {
    PossibleValuesParser::new(offered.iter().filter_map(Format::to_possible_value))
        .try_map(|name| Format::from_str(&name, false))
}

impl<O: Offer> FormatArgs<O> {
    pub fn get(&self) -> Format {
        if self.json { Format::Json } else { self.format }
    }
}

impl Format {
    /// As `--format` takes it.
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }

    /// `value` as JSON, indented or on one line, with no line end.
    pub fn json(self, value: &impl Serialize) -> Result<String> {
        let write =
            if self == Self::Json { serde_json::to_string_pretty } else { serde_json::to_string };
        let json = write(value)?;
        Ok(match printable_json(&json) {
            Cow::Owned(escaped) => escaped,
            Cow::Borrowed(_) => json,
        })
    }

    /// The whole output of a command that prints one object.
    pub fn object(self, value: impl Serialize) -> Result<String> {
        Ok(self.json(&value)? + "\n")
    }

    /// Prints one object as it is serialised, since it may be too large to hold as text.
    pub fn stream(self, value: &impl Serialize, out: &mut Output) -> Result<()> {
        let write =
            if self == Self::Json { serde_json::to_writer_pretty } else { serde_json::to_writer };
        write(JsonOutput(&mut *out), value)?;
        out.write("\n")
    }

    /// The whole output of a command that prints an array, or one object a line.
    pub fn objects(self, values: impl IntoIterator<Item = impl Serialize>) -> Result<String> {
        match self {
            Self::Json => self.object(Vec::from_iter(values)),
            _ => values.into_iter().map(|value| self.object(value)).collect(),
        }
    }
}

/// Takes JSON in pieces, which serde_json never cuts inside a character.
struct JsonOutput<'a>(&'a mut Output);

impl io::Write for JsonOutput<'_> {
    fn write(&mut self, piece: &[u8]) -> io::Result<usize> {
        let written = if piece.iter().all(|byte| *byte < 0x7F) {
            self.0.write(piece)
        } else {
            self.0.write(printable_json(&String::from_utf8_lossy(piece)).as_bytes())
        };
        written.map(|()| piece.len()).map_err(|error| io::Error::other(format!("{error:#}")))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
