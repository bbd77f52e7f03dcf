//! The blocks of an EDID, put together.

use super::base::Base;
use super::cta::{self, Cta};
use super::displayid::DisplayId;
use super::extension::Extension;
use super::field::*;
use super::framing::MAX_BLOCKS;
use crate::edid::framing::BLOCK_BYTES;

const BASE: &str = "base";
const EXTENSIONS: &str = "extensions";
const BLOCK: SlotCodec = slot_of(BLOCK_BYTES);

/// All that an EDID stores.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Model {
    pub base: Slot<Base>,
    pub extensions: Vec<Slot<Extension>>,
}

impl Model {
    /// `None` only for a wrong length: every block has a variant that takes any content.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let ([base, extensions @ ..], []) = bytes.as_chunks::<BLOCK_BYTES>() else { return None };
        if extensions.len() >= MAX_BLOCKS {
            return None;
        }
        let reader = |block| Reader::new(block, extensions.len());
        let base = BLOCK.read(&mut reader(base))?;
        let extensions = extensions.iter().map(|block| BLOCK.read(&mut reader(block)));
        Some(Self { base, extensions: extensions.collect::<Option<_>>()? })
    }

    /// The CTA-861 extensions.
    pub fn ctas(&self) -> impl Iterator<Item = &Cta> {
        self.extensions.iter().filter_map(|extension| extension.as_cta())
    }

    /// The data blocks of the CTA-861 extensions, then those that DisplayID wraps.
    pub fn cta_blocks(&self) -> impl Iterator<Item = &cta::DataBlock> {
        let wrapped = self.displayids().flat_map(DisplayId::cta_blocks);
        self.ctas().flat_map(Cta::data_blocks).chain(wrapped).map(|block| &block.content)
    }

    /// The DisplayID sections.
    pub fn displayids(&self) -> impl Iterator<Item = &DisplayId> {
        self.extensions.iter().filter_map(|extension| match &extension.content {
            Extension::DisplayId(section) => Some(section),
            _ => None,
        })
    }
}

impl Whole for Model {
    fn write(&self, writer: &mut Writer) -> Written {
        writer.set_extension_count(self.extensions.len());
        write_field(writer, BASE, "Base block", &self.base, &BLOCK)?;
        writer.finish_block();
        writer.field(Step::Key(EXTENSIONS), "Extensions", &self.extensions, &|writer| {
            if self.extensions.len() >= MAX_BLOCKS {
                return refuse(format!(
                    "has {} entries; there is room for 255",
                    self.extensions.len()
                ));
            }
            for (index, extension) in self.extensions.iter().enumerate() {
                if !writer.passes_over(FieldRef::to(extension), Some(0..BLOCK_BYTES)) {
                    writer.field(Step::Index(index), "", extension, &|writer| {
                        BLOCK.write(extension, writer)
                    })?;
                }
                writer.finish_block();
            }
            Ok(())
        })
    }
}

impl Object for Model {
    fn keys(_: &JsonMap) -> Result<Vec<&'static str>, EncodeError> {
        Ok(vec![BASE, EXTENSIONS])
    }

    fn save(&self, visit: &mut Visit) {
        save_field(visit, BASE, &self.base);
        save_field(visit, EXTENSIONS, &self.extensions);
    }

    fn load(map: &JsonMap) -> Result<Self, EncodeError> {
        Ok(Self {
            base: load_field(map, BASE, None)?,
            extensions: load_field(map, EXTENSIONS, None)?,
        })
    }

    fn search_lists(&self, field: FieldRef) -> Option<FieldRef> {
        self.base.list_holding(field).or_else(|| self.extensions.list_holding(field))
    }
}

#[cfg(test)]
impl shape::Shaped for Model {
    fn shape(_: Option<Range>) -> shape::Shape {
        let base = shape::Key::of::<Slot<Base>>(BASE, &["Base block"], None);
        let extensions = shape::Key::of::<Vec<Slot<Extension>>>(EXTENSIONS, &["Extensions"], None);
        shape::Shape::record("Description", vec![base, extensions])
    }
}
