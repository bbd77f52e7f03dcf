//! The codes of the display information extension.

use crate::edid::field::*;

named! {
    pub enum InterfaceStandard {
        Analog = 0 "analog",
        Dvi = 1 "DVI",
        DviSingle = 2 "DVI single link",
        DviDualResolution = 3 "DVI dual link, high resolution",
        DviDualColor = 4 "DVI dual link, high colour",
        DviConsumer = 5 "DVI for consumer electronics",
        PlugAndDisplay = 6 "Plug and Display",
        Dfp = 7 "DFP",
        LdiSingle = 8 "OpenLDI single link",
        LdiDual = 9 "OpenLDI dual link",
        LdiConsumer = 10 "OpenLDI for consumer electronics",
    }

    pub enum ClockEdge {
        Unspecified = 0 "unspecified",
        Rising = 1 "rising",
        Falling = 2 "falling",
        Both = 3 "both",
    }

    pub enum DataFormat {
        Analog = 0x00 "analog",
        Over8 = 0x15 "8-bit over 8-bit RGB",
        Over12 = 0x19 "12-bit over 12-bit RGB",
        Single = 0x24 "24-bit RGB, single link",
        DualResolution = 0x48 "48-bit RGB, dual link, high resolution",
        DualColor = 0x49 "48-bit RGB, dual link, high colour",
    }

    pub enum SubpixelLayout {
        Undefined = 0 "undefined",
        Rgb = 1 "RGB",
        Bgr = 2 "BGR",
        QuadRising = 3 "quad, green at bottom left and top right",
        QuadFalling = 4 "quad, green at top left and bottom right",
    }

    pub enum SubpixelConfiguration {
        Undefined = 0 "undefined",
        Delta = 1 "delta",
        Stripe = 2 "stripe",
        OffsetStripe = 3 "offset stripe",
        Quad = 4 "quad",
    }

    pub enum SubpixelShape {
        Undefined = 0 "undefined",
        Round = 1 "round",
        Square = 2 "square",
        Rectangular = 3 "rectangular",
        Oval = 4 "oval",
        Elliptical = 5 "elliptical",
    }

    pub enum View {
        Unspecified = 0 "unspecified",
        Direct = 1 "directly",
        Reflected = 2 "by reflection",
        Both = 3 "directly and by reflection",
    }

    pub enum Audience {
        Unspecified = 0 "unspecified",
        Group = 1 "a group",
        Desktop = 2 "a desktop",
        Eyepiece = 3 "an eyepiece",
    }

    pub enum DirectStereo {
        Mono = 0 "none",
        Sequential = 1 "field sequential",
        Columns = 2 "autostereoscopic, by column",
        Lines = 3 "autostereoscopic, by line",
    }

    pub enum RateConversion {
        Unconverted = 0 "none",
        Vertical = 1 "to one refresh rate",
        Horizontal = 2 "to one line rate",
        Both = 3 "to one refresh rate and line rate",
    }

    pub enum Pivot {
        Undefined = 0 "undefined",
        Fixed = 1 "fixed",
        DefaultGiven = 2 "pivots; this is the default orientation",
        CurrentGiven = 3 "pivots; this is the current orientation",
    }

    pub enum Decoding {
        Undefined = 0 "undefined",
        Bgr = 1 "BGR",
        Ntsc = 2 "S-Video NTSC",
        Pal = 3 "S-Video PAL",
        Secam = 4 "S-Video SECAM",
        Ycrcb444 = 5 "YCrCb 4:4:4",
        Ycrcb422 = 6 "YCrCb 4:2:2",
        Ycrcb420 = 7 "YCrCb 4:2:0",
        Ycrcb260m = 8 "YCrCb, SMPTE 260M",
        Ypbpr240m = 9 "YPbPr, SMPTE 240M",
        Ycrcb274m = 10 "YCrCb, SMPTE 274M",
        Ypbpr274m = 11 "YPbPr, SMPTE 274M",
        Betacam = 12 "Betacam",
        M2 = 13 "M-2",
        Monochrome = 14 "monochrome",
    }

    pub enum PreferredDecoding {
        AsDefault = 0 "the default",
        Bgr = 1 "BGR",
        SVideo = 2 "S-Video",
        Component = 3 "component",
        Monochrome = 4 "monochrome",
    }

    pub enum AspectConversion {
        Full = 3 "full",
        Zoom = 2 "zoom",
        Squeeze = 1 "squeeze",
        Variable = 0 "variable",
    }
}

/// The codec of the supported decodings, whose bits run down from the top in the order of the codes.
pub(super) struct DecodingFlags;

impl DecodingFlags {
    const FIRST_BYTE: usize = 0x1D;

    fn places() -> impl Iterator<Item = (Decoding, Bits)> {
        Decoding::NAMES.iter().skip(1).enumerate().map(|(place, &(code, _))| {
            (Decoding::from_code(code), bit(Self::FIRST_BYTE + place / 8, 7 - place % 8))
        })
    }
}

impl Codec<Set<Decoding>> for DecodingFlags {
    fn read(&self, reader: &mut Reader) -> Option<Set<Decoding>> {
        let set = Self::places().filter(|(_, flag)| flag.read(reader) == Some(true));
        Some(set.map(|(decoding, _)| decoding).collect())
    }

    fn write(&self, decodings: &Set<Decoding>, writer: &mut Writer) -> Written {
        let has_no_flag =
            |decoding: &_| matches!(decoding, Decoding::Undefined | Decoding::Other(_));
        if let Some(decoding) = decodings.iter().find(has_no_flag) {
            return refuse(format!("has no flag for {decoding}"));
        }
        Self::places()
            .try_for_each(|(decoding, flag)| flag.write(&decodings.contains(decoding), writer))
    }
}
