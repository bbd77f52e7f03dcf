//! The InfoFrames that a display reads, and its product information (CTA-861-I section 7.5.9, and
//! CTA-861.7).

use crate::edid::field::*;
use crate::edid::identifiers::Oui;

record! {
    pub struct InfoFrames {
        /// Further vendor InfoFrames at once
        extra_vendor_infoframes: u8 = byte(3),
        /// Processing data
        processing_hex: Bytes = sized_next(bits(2, 7, 5), Rest),
        /// InfoFrames, best first
        infoframes: Vec<InfoFrame> = list(Nested),
    }

    pub struct InfoFrame {
        /// Kind
        kind: InfoFrameKind = bits(0, 4, 0),
        /// OUI
        oui: Option<Oui> = announced(tag_bits(0, 4, 0, 1), le(1, 3)),
        /// Data
        data_hex: Bytes = sized_next(bits(0, 7, 5), Rest),
    }

    pub struct ProductInformation {
        /// Maker's OUI or CID
        oui: Oui = byte(4).high(byte(3)).high(byte(2)),
        /// Version
        version: Option<u8> = optional(byte(5)),
        /// Model name
        model_name: Option<String> = optional(at(6, Rest)),
    }
}

named! {
    pub enum InfoFrameKind {
        Vendor = 1 "vendor-specific",
        Avi = 2 "auxiliary video information",
        SourceProduct = 3 "source product description",
        Audio = 4 "audio",
        MpegSource = 5 "MPEG source",
        NtscVbi = 6 "NTSC VBI",
        DynamicRange = 7 "dynamic range and mastering",
    }
}
