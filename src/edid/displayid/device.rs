//! The display device and its power sequence (DisplayID 1.3).

use super::aspect_ratio;
use crate::edid::cta::{Corner, DeviceOrientation, DeviceRotation, ScanDirection, Subpixels};
use crate::edid::field::*;

record! {
    pub struct Device {
        /// Technology
        technology: Technology = byte(3),
        /// Operating mode
        operating_mode: OperatingMode = bits(4, 7, 4),
        /// The backlight can be switched
        backlight_switchable: bool = bit(4, 3),
        /// The backlight can be dimmed
        backlight_dimmable: bool = bit(4, 2),
        /// Native width
        h_active: Option<u32> = le(5, 2).plus(1).none_if(0) => Drive,
        /// Native height
        v_active: Option<u32> = le(7, 2).plus(1).none_if(0) => Drive,
        /// Aspect ratio
        aspect_ratio: f64 = aspect_ratio(9),
        /// Orientation
        orientation: DeviceOrientation = bits(10, 7, 6),
        /// Rotation
        rotation: DeviceRotation = bits(10, 5, 4),
        /// First pixel
        zero_pixel: Corner = bits(10, 3, 2),
        /// Scan direction
        scan_direction: ScanDirection = bits(10, 1, 0),
        /// Subpixels
        subpixels: Subpixels = byte(11),
        /// Horizontal pitch
        h_pitch_mm: f64 = byte(12).over(100),
        /// Vertical pitch
        v_pitch_mm: f64 = byte(13).over(100),
        /// Bits per colour
        bits_per_color: u8 = bits(14, 3, 0).plus(1) => Drive,
        /// Response time
        response_time_ms: u8 = bits(15, 6, 0),
        /// Measured from white to black
        white_to_black: bool = bit(15, 7),
    }

    /// The intervals are numbered as in DisplayID, which is not as in eDP.
    pub struct PowerSequencing {
        /// T1, supply rise, minimum
        t1_min_ms: f64 = bits(3, 7, 4).over(10),
        /// T1, supply rise, maximum
        t1_max_ms: u16 = bits(3, 3, 0).times(2),
        /// T2, supply to signal, maximum
        t2_max_ms: u16 = bits(4, 5, 0).times(2),
        /// T3, signal off to supply off, maximum
        t3_max_ms: u16 = bits(5, 5, 0).times(2),
        /// T4, supply off, minimum
        t4_min_ms: u16 = bits(6, 6, 0).times(10),
        /// T5, signal to backlight, minimum
        t5_min_ms: u16 = bits(7, 5, 0).times(10),
        /// T6, backlight off to signal off, minimum
        t6_min_ms: u16 = bits(8, 5, 0).times(10),
    }
}

named! {
    pub enum Technology {
        MonochromeCrt = 0x00 "monochrome CRT",
        ColorCrt = 0x01 "colour CRT",
        OtherCrt = 0x02 "other CRT",
        PassiveTn = 0x10 "passive matrix TN",
        PassiveCholesteric = 0x11 "passive matrix cholesteric",
        PassiveFerroelectric = 0x12 "passive matrix ferroelectric",
        OtherPassive = 0x13 "other passive matrix LCD",
        Tn = 0x14 "active matrix TN",
        Ips = 0x15 "active matrix IPS",
        Va = 0x16 "active matrix VA",
        Ocb = 0x17 "active matrix OCB",
        Ferroelectric = 0x18 "active matrix ferroelectric",
        OtherLcd = 0x1F "other LCD",
        DcPlasma = 0x20 "DC plasma",
        AcPlasma = 0x21 "AC plasma",
        Electroluminescent = 0x30 "electroluminescent",
        Led = 0x40 "inorganic LED",
        Oled = 0x50 "OLED",
        FieldEmission = 0x60 "field emission",
        Electrophoretic = 0x70 "electrophoretic",
        Electrochromic = 0x80 "electrochromic",
        Electromechanical = 0x90 "electromechanical",
        Electrowetting = 0xA0 "electrowetting",
        Unlisted = 0xF0 "other",
    }

    pub enum OperatingMode {
        ReflectiveAmbient = 0 "reflective, by ambient light",
        ReflectiveEither = 1 "reflective, by ambient or own light",
        ReflectiveLit = 2 "reflective, by own light",
        TransmissiveAmbient = 3 "transmissive, by ambient light",
        TransmissiveEither = 4 "transmissive, by ambient or own light",
        TransmissiveLit = 5 "transmissive, by own light",
        Emissive = 6 "emissive",
        TransflectiveUnlit = 7 "transflective, backlight usually off",
        TransflectiveLit = 8 "transflective, backlight usually on",
        TransparentAmbient = 9 "transparent, by ambient light",
        TransparentEmissive = 10 "transparent, emissive",
        ReflectiveProjector = 11 "projector, reflective",
        TransmissiveProjector = 12 "projector, transmissive",
        EmissiveProjector = 13 "projector, emissive",
    }
}
