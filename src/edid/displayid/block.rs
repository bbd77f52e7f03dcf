//! The kinds of data block. Indexes count from a block's tag, so its payload starts at 3.

use super::*;
use crate::edid::cta;
use crate::edid::framing::BLOCK_BYTES;

/// A data block with its revision and its leftovers.
pub(crate) type Entry = Slot<Revised>;

/// The tag, the revision and the length.
pub(crate) const HEADER_BYTES: usize = 3;
pub(super) const ENTRY: Measured<SlotCodec> = sized(byte(2).plus(HEADER_BYTES as i64), slot());
const REVISION: Bits = bits(1, 2, 0);
const REVISION_KEY: &str = "revision";

const fn block(code: u8) -> Tag {
    tag(0, code)
}

const fn vendor(code: u8, oui: [u8; 3]) -> Tag {
    block(code).and(3, oui[0]).and(4, oui[1]).and(5, oui[2])
}

choice! {
    /// Tags below 0x20 and 0x7F are those of DisplayID 1.x; 0x20 to 0x7E are those of 2.x.
    pub enum DataBlock {
        /// Product identification
        Product(Product) = "product" if block(0x00) => Identity,
        /// Display parameters
        Parameters(Parameters) = "parameters" if block(0x01) => Picture,
        /// Colour characteristics
        Color(ColorCharacteristics) = "color" if block(0x02) => Picture,
        /// Type I detailed timings
        TypeI(TypeIBlock) = "type_1_timings" if block(0x03),
        /// Type II detailed timings
        TypeIi(TypeIiBlock) = "type_2_timings" if block(0x04),
        /// Type III short timings
        TypeIii(TypeIiiBlock) = "type_3_timings" if block(0x05),
        /// Type IV timing codes
        TypeIv(TypeIvBlock) = "type_4_timings" if block(0x06),
        /// Supported DMT timings
        Dmts(DmtBitmap) = "dmt_timings" if block(0x07),
        /// Supported CTA timings
        Vics(VicBitmap) = "cta_timings" if block(0x08),
        /// Timing range limits
        RangeLimits(RangeLimits) = "range_limits" if block(0x09),
        /// Serial number
        Serial(SerialText) = "serial" if block(0x0A) => Unit,
        /// Text
        Text(FreeText) = "text" if block(0x0B) => Identity,
        /// Display device
        Device(Device) = "device" if block(0x0C) => Picture,
        /// Power sequencing
        PowerSequencing(PowerSequencing) = "power_sequencing" if block(0x0D),
        /// Transfer curves
        TransferCurves(TransferCurves) = "transfer_curves" if block(0x0E).and_bits(3, 5, 5, 0) => Picture,
        /// Transfer parameters
        TransferParameters(TransferParameters) = "transfer_parameters" if block(0x0E).and_bits(3, 5, 5, 1) => Picture,
        /// Display interface
        Interface(DisplayInterface) = "interface" if block(0x0F),
        /// Stereo interface
        Stereo(StereoInterface) = "stereo" if block(0x10) => Features,
        /// Type V short timings
        TypeV(TypeVBlock) = "type_5_timings" if block(0x11),
        /// Tiled display
        Tiles(Tiles) = "tiles" if block(0x12),
        /// Type VI detailed timings
        TypeVi(TypeViBlock) = "type_6_timings" if block(0x13),
        /// Product identification
        Product2(Product) = "product_v2" if block(0x20) => Identity,
        /// Display parameters
        Parameters2(Parameters2) = "parameters_v2" if block(0x21) => Picture,
        /// Type VII detailed timings
        TypeVii(TypeViiBlock) = "type_7_timings" if block(0x22).and_bits(1, 2, 1, 0),
        /// Type VII detailed timings
        TypeViiRevision2(TypeViiRevision2Block) = "type_7_timings_revision_2" if block(0x22).and_bits(1, 2, 1, 1),
        /// Type VIII timing codes
        TypeViii(TypeViiiBlock) = "type_8_timings" if block(0x23),
        /// Type IX formula timings
        TypeIx(TypeIxBlock) = "type_9_timings" if block(0x24),
        /// Dynamic range limits
        DynamicRange(DynamicRange) = "dynamic_range_limits" if block(0x25),
        /// Interface features
        InterfaceFeatures(InterfaceFeatures) = "interface_features" if block(0x26),
        /// Stereo interface
        Stereo2(StereoInterface) = "stereo_v2" if block(0x27) => Features,
        /// Tiled display
        Tiles2(Tiles) = "tiles_v2" if block(0x28),
        /// Container id
        Container(Container) = "container_id" if block(0x29) => Unit,
        /// Type X formula timings
        TypeX(TypeXBlock) = "type_10_timings" if block(0x2A),
        /// Adaptive sync
        AdaptiveSync(AdaptiveSync) = "adaptive_sync" if block(0x2B),
        /// Brightness range
        BrightnessRange(BrightnessRange) = "brightness_range" if block(0x2E) => Picture,
        /// VESA vendor block
        Vesa(Vesa) = "vesa" if vendor(0x7E, VESA_OUI),
        /// Apple panel module
        AppleModule(AppleModule) = "apple_module" if vendor(0x7F, APPLE_OUI_REVERSED).and(6, 3).and(7, 1) => Identity,
        /// Vendor block
        Vendor2(VendorBlock) = "vendor_v2" if block(0x7E) => Identity,
        /// Vendor block
        Vendor(VendorBlock) = "vendor" if block(0x7F) => Identity,
        /// CTA-861 blocks
        Cta(CtaBlocks) = "cta" if block(0x81),
        /// Unknown block
        Unknown(UnknownBlock) = "unknown" if UNTAGGED.provided(|reader| !is_filler(reader.peek())) => Features,
    }
}

record! {
    pub struct CtaBlocks {
        /// Data blocks
        data_blocks: Vec<Slot<cta::DataBlock>> = cta::DATA_BLOCKS,
    }

    /// A block whose tag is unknown, or that is too short for its fields.
    pub struct UnknownBlock {
        /// Tag
        tag: u8 = byte(0),
        /// Data
        data_hex: Bytes = Rest,
    }
}

impl UnknownBlock {
    /// What a block with this tag is, if the tag is known and the block merely too short.
    pub fn intended_label(&self) -> Option<&'static str> {
        let mut header = [0; BLOCK_BYTES];
        header[0] = self.tag;
        let label = DataBlock::label_by_tag(&Reader::new(&header, 0));
        label.filter(|label| *label != DataBlock::Unknown(self.clone()).label())
    }
}

/// Filler would read as a product block with no payload.
pub(crate) fn is_filler(bytes: &[u8]) -> bool {
    matches!(bytes, [0, _, 0, ..] | [0, _] | [0] | [])
}

/// Whether the block that starts with these bytes has a tag of DisplayID 2.x.
pub(crate) fn has_version_2_tag(block: &[u8]) -> bool {
    matches!(block, [0x20..=0x7E, ..])
}

/// A data block and its revision, which the description lists beside the block's own keys.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Revised {
    pub revision: u8,
    pub block: DataBlock,
}

impl Layout for Revised {
    fn read(reader: &mut Reader) -> Option<Self> {
        Some(Self { revision: REVISION.read(reader)?, block: DataBlock::read(reader)? })
    }

    fn write(&self, writer: &mut Writer) -> Written {
        write_field(writer, REVISION_KEY, "Revision", &self.revision, &REVISION)?;
        self.block.write(writer)
    }
}

impl Object for Revised {
    fn keys(map: &JsonMap) -> Result<Vec<&'static str>, EncodeError> {
        Ok([DataBlock::keys(map)?, vec![REVISION_KEY]].concat())
    }

    fn save(&self, visit: &mut Visit) {
        self.block.save(&mut |key, value| {
            visit(key, value);
            if key == TYPE_KEY {
                save_field(visit, REVISION_KEY, &self.revision);
            }
        });
    }

    fn load(map: &JsonMap) -> Result<Self, EncodeError> {
        let revision: Option<u8> = load_field(map, REVISION_KEY, Codec::<u8>::range(&REVISION))?;
        Ok(Self { revision: revision.unwrap_or(0), block: DataBlock::load(map)? })
    }

    fn search_lists(&self, field: FieldRef) -> Option<FieldRef> {
        self.block.search_lists(field)
    }
}

#[cfg(test)]
impl shape::Shaped for Revised {
    fn shape(_: Option<Range>) -> shape::Shape {
        let range = Codec::<u8>::range(&REVISION);
        DataBlock::shape(None)
            .with_keys(|| [shape::Key::of::<Option<u8>>(REVISION_KEY, &["Revision"], range)])
    }
}
