//! The description: an EDID as JSON that holds each stored fact once.

use super::field::{
    Described, EncodeError, Json, Rounding, Step, Value, Whole, Writer, number_in, refuse,
};
use super::{Edid, Model};
use crate::SCHEMA;
use crate::edid::framing::{BLOCK_BYTES, checksum};

/// An EDID that was built from a description.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Encoded {
    /// The result.
    pub edid: Edid,
    /// The values that had to move to the format's nearest step.
    pub roundings: Vec<Rounding>,
}

impl Edid {
    /// The description, from which [`Edid::encode`] gives back the same bytes.
    pub fn description(&self) -> Json {
        self.described().to_json()
    }

    /// The same for serialising, which is twice as fast when no [`Json`] is built first.
    pub(crate) fn described(&self) -> Described<'_> {
        self.model.described()
    }

    /// The path of the field that keeps each block's wrong checksum in the description.
    pub(crate) fn wrong_checksums(&self) -> impl Iterator<Item = String> {
        let blocks = self.bytes.chunks(BLOCK_BYTES).enumerate();
        blocks.filter(|(_, block)| checksum(block) != 0).map(|(number, _)| match number {
            0 => "base.wrong_checksum".into(),
            _ => format!("extensions[{}].wrong_checksum", number - 1),
        })
    }

    /// Builds the EDID of a description, or of a `decode` report, whose `edid` is one.
    pub fn encode(document: &Json) -> Result<Encoded, EncodeError> {
        let is_other = |schema: &&Json| number_in(schema) != Some(SCHEMA.into());
        if let Some(schema) = document.get("schema").filter(is_other) {
            let reason =
                format!("is {schema}, and this version of panelscope reads schema {SCHEMA}");
            return refuse(reason).map_err(|error| error.within(Step::Key("schema")));
        }
        let model = match (document.get("edid"), document.as_object()) {
            (Some(description), _) => Model::from_json(description, None),
            (None, Some(keys)) if keys.contains_key("schema") => {
                let described = keys.iter().filter(|(key, _)| *key != "schema");
                Model::from_json(
                    &described.map(|(key, value)| (key, value.clone())).collect(),
                    None,
                )
            }
            _ => Model::from_json(document, None),
        };
        model?.encode()
    }
}

impl Model {
    /// Writes the bytes and reads them back, so that the result says what the bytes say.
    pub(crate) fn encode(&self) -> Result<Encoded, EncodeError> {
        let mut writer = Writer::new();
        self.write(&mut writer)?;
        let (bytes, roundings) = writer.finish();
        let edid = Edid::parse(&bytes).or_else(|error| refuse(error.to_string()))?;
        Ok(Encoded { edid, roundings })
    }
}
