//! Every kind of data block (CTA-861-I section 7.5), and the list that holds them.
//!
//! In each block's record, byte 0 is the header with the tag and the length.

use super::*;
use crate::edid::identifiers::Oui;

/// The codec of data blocks that fill a part.
pub(crate) const DATA_BLOCKS: List<Entry> = list(Entry);

/// The length of a block, header included.
const LENGTH: Bits = bits(0, 4, 0).plus(1);
const VENDOR_TAG: u8 = 3;
pub(crate) const SPEAKERS_TAG: u8 = 4;
const EXTENDED_TAG: u8 = 7;
const VENDOR_VIDEO_TAG: u8 = 0x01;
const VENDOR_AUDIO_TAG: u8 = 0x11;

const fn plain(code: u8) -> Tag {
    tag_bits(0, 7, 5, code)
}

const fn extended(code: u8) -> Tag {
    plain(EXTENDED_TAG).and(1, code)
}

/// `tag`, then from `index` on an OUI with its least significant byte first.
const fn with_oui(tag: Tag, index: usize, oui: u32) -> Tag {
    let [first, second, third, _] = oui.to_le_bytes();
    tag.and(index, first).and(index + 1, second).and(index + 2, third)
}

const fn vendor(oui: u32) -> Tag {
    with_oui(plain(VENDOR_TAG), 1, oui)
}

const fn vendor_video(oui: u32) -> Tag {
    with_oui(extended(VENDOR_VIDEO_TAG), 2, oui)
}

const DOLBY_OUI: u32 = 0x00_D046;

const fn dolby_vision(version: u8) -> Tag {
    vendor_video(DOLBY_OUI).and_bits(5, 7, 5, version)
}

choice! {
    /// A block that is too short for its fields falls through to one of the raw variants.
    pub enum DataBlock {
        /// Block that overruns
        Overrun(Overrun) = "overrun" if UNTAGGED.provided(overruns),
        /// Audio
        Audio(Audio) = "audio" if plain(1) => Features,
        /// Video
        Video(Video) = "video" if plain(2),
        /// HDMI
        Hdmi(Hdmi) = "hdmi" if vendor(0x00_0C03),
        /// Speaker allocation
        Speakers(SpeakerAllocation) = "speaker_allocation" if plain(SPEAKERS_TAG) => Features,
        /// VESA transfer characteristic
        VesaTransfer(VesaTransfer) = "vesa_transfer" if plain(5) => Picture,
        /// Video formats
        VideoFormats(VideoFormats) = "video_formats" if plain(6),
        /// Video capability
        VideoCapability(VideoCapability) = "video_capability" if extended(0x00) => Picture,
        /// VESA display device
        VesaDevice(VesaDevice) = "vesa_device" if extended(0x02),
        /// Colorimetry
        Colorimetry(Colorimetry) = "colorimetry" if extended(0x05) => Picture,
        /// HDR static metadata
        HdrStatic(HdrStatic) = "hdr_static" if extended(0x06) => Picture,
        /// HDR dynamic metadata
        HdrDynamic(HdrDynamic) = "hdr_dynamic" if extended(0x07) => Picture,
        /// Native resolution
        NativeResolution(NativeResolution) = "native_resolution" if extended(0x08),
        /// Format preference
        FormatPreference(FormatPreference) = "format_preference" if extended(0x0D),
        /// YCbCr 4:2:0 video
        Ycbcr420Video(Ycbcr420Video) = "ycbcr_420_video" if extended(0x0E),
        /// YCbCr 4:2:0 for every VIC
        Ycbcr420All(Ycbcr420All) = "ycbcr_420_all" if extended(0x0F).and_bits(0, 4, 0, 1),
        /// YCbCr 4:2:0 capability map
        Ycbcr420Map(Ycbcr420Map) = "ycbcr_420_map" if extended(0x0F),
        /// HDMI audio
        HdmiAudio(HdmiAudio) = "hdmi_audio" if extended(0x12) => Features,
        /// Room configuration
        Room(Room) = "room_configuration" if extended(0x13) => Features,
        /// Speaker locations
        SpeakerLocations(SpeakerLocations) = "speaker_locations" if extended(0x14) => Features,
        /// InfoFrames
        InfoFrames(InfoFrames) = "infoframes" if extended(0x20) => Features,
        /// Product information
        Product(ProductInformation) = "product_information" if extended(0x21) => Identity,
        /// Type VII timing
        TypeVii(TypeViiBlock) = "type_7_timing" if extended(0x22),
        /// Type VIII timings
        TypeViii(TypeViiiBlock) = "type_8_timings" if extended(0x23),
        /// Type X timings
        TypeX(TypeXBlock) = "type_10_timings" if extended(0x2A),
        /// HDMI extension override
        ExtensionOverride(ExtensionOverride) = "hdmi_extension_override" if extended(0x78),
        /// HDMI sink capability
        HdmiSink(HdmiForum) = "hdmi_sink_capability" if extended(0x79),
        /// HDMI tone mapping
        ToneMapping(ToneMapping) = "hdmi_tone_mapping" if extended(0x7A) => Picture,
        /// HDMI Forum
        HdmiForum(HdmiForum) = "hdmi_forum" if vendor(0xC4_5DD8),
        /// AMD FreeSync
        FreeSync(FreeSync) = "amd_freesync" if vendor(0x00_001A),
        /// NVIDIA
        Nvidia(Nvidia) = "nvidia" if vendor(0x00_044B),
        /// Apple
        Apple(Apple) = "apple" if vendor(0x00_10FA) => Identity,
        /// Microsoft
        Microsoft(Microsoft) = "microsoft" if vendor(0xCA_125C) => Features,
        /// Filmmaker Mode
        Filmmaker(Filmmaker) = "filmmaker_mode" if vendor(0x1A_BBFB) => Picture,
        /// HDR10+
        Hdr10Plus(Hdr10Plus) = "hdr10_plus" if vendor_video(0x90_848B) => Picture,
        /// Dolby Vision, version 0
        DolbyVision0(DolbyVision0) = "dolby_vision_0" if dolby_vision(0) => Picture,
        /// Dolby Vision, version 1
        DolbyVision1(DolbyVision1) = "dolby_vision_1" if dolby_vision(1) => Picture,
        /// Dolby Vision, version 2
        DolbyVision2(DolbyVision2) = "dolby_vision_2" if dolby_vision(2) => Picture,
        /// Dolby audio
        DolbyAudio(DolbyAudio) = "dolby_audio" if with_oui(extended(VENDOR_AUDIO_TAG), 2, DOLBY_OUI) => Features,
        /// Vendor-specific
        Vendor(VendorBlock) = "vendor" if plain(VENDOR_TAG) => Identity,
        /// Vendor-specific video
        VendorVideo(ExtendedVendorBlock) = "vendor_video" if extended(VENDOR_VIDEO_TAG) => Picture,
        /// Vendor-specific audio
        VendorAudio(ExtendedVendorBlock) = "vendor_audio" if extended(VENDOR_AUDIO_TAG) => Features,
        /// Unknown extended block
        UnknownExtended(UnknownExtendedBlock) = "unknown_extended" if plain(EXTENDED_TAG) => Features,
        /// Unknown block
        Unknown(UnknownBlock) = "unknown" if UNTAGGED => Features,
    }
}

record! {
    /// The last block of a list, which claims more bytes than the list has left.
    pub struct Overrun {
        /// Tag
        tag: u8 = bits(0, 7, 5),
        /// Declared length
        declared_payload_bytes: u8 = bits(0, 4, 0),
        /// Data
        data_hex: Bytes = Rest,
    }

    pub struct VendorBlock {
        /// OUI
        oui: Oui = le(1, 3),
        /// Data
        data_hex: Bytes = Rest,
    }

    pub struct ExtendedVendorBlock {
        /// OUI
        oui: Oui = le(2, 3),
        /// Data
        data_hex: Bytes = Rest,
    }

    pub struct UnknownExtendedBlock {
        /// Extended tag
        extended_tag: u8 = byte(1),
        /// Data
        data_hex: Bytes = Rest,
    }

    pub struct UnknownBlock {
        /// Tag
        tag: u8 = bits(0, 7, 5),
        /// Data
        data_hex: Bytes = Rest,
    }
}

impl DataBlock {
    /// The OUI of a vendor's block that has no variant of its own.
    pub fn unknown_vendor(&self) -> Option<Oui> {
        match self {
            Self::Vendor(block) => Some(block.oui),
            Self::VendorVideo(block) | Self::VendorAudio(block) => Some(block.oui),
            _ => None,
        }
    }
}

impl Slot<DataBlock> {
    /// The label of the kind that this block's tag names, if it was too short to be read as one.
    pub fn cut_short_kind(&self) -> Option<&'static str> {
        let is_unknown = matches!(**self, DataBlock::Unknown(_) | DataBlock::UnknownExtended(_));
        if !is_unknown && self.unknown_vendor().is_none() {
            return None;
        }
        let mut writer = Writer::new();
        Entry.write(self, &mut writer).ok()?;
        Reader::new(writer.block(), 0)
            .window(0, Some(writer.used()), |reader| DataBlock::label_by_tag(reader))
            .filter(|label| *label != self.label())
    }
}

fn overruns(reader: &Reader) -> bool {
    matches!(reader.peek(), [header, payload @ ..] if usize::from(header & 0x1F) > payload.len())
}

/// The codec of one data block. Its length is computed, unless it overruns.
pub(crate) struct Entry;

impl Codec<Slot<DataBlock>> for Entry {
    fn read(&self, reader: &mut Reader) -> Option<Slot<DataBlock>> {
        match reader.peek() {
            [] => None,
            _ if overruns(reader) => slot().read(reader),
            _ => sized(LENGTH, slot()).read(reader),
        }
    }

    fn write(&self, block: &Slot<DataBlock>, writer: &mut Writer) -> Written {
        match block.content {
            DataBlock::Overrun(_) => slot().write(block, writer),
            _ => sized(LENGTH, slot()).write(block, writer),
        }
    }

    #[inline]
    fn extent(&self, entry: &Slot<DataBlock>, block: &Block, start: usize) -> Extent {
        let overruns = matches!(entry.content, DataBlock::Overrun(_));
        sized(LENGTH, slot()).extent(entry, block, start).filter(|_| !overruns)
    }
}
