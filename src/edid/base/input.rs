//! The video input (E-EDID 1.4 section 3.6.1).

use super::is_1_4;
use crate::edid::field::*;

const FROM_1_4: Condition = Condition { holds: is_1_4, wording: "from EDID 1.4 on" };
const BEFORE_1_4: Condition =
    Condition { holds: |block| !is_1_4(block), wording: "before EDID 1.4" };

choice! {
    pub enum Input {
        /// Digital
        Digital(DigitalInput) = "digital" if tag_bits(0, 7, 7, 1),
        /// Analog
        Analog(AnalogInput) = "analog" if tag_bits(0, 7, 7, 0),
    }
}

record! {
    #[derive(Default)]
    pub struct DigitalInput {
        /// Bits per colour
        bits_per_color: Option<u8> = only(FROM_1_4, bits(0, 6, 4).codes(1, 6).plus(2).times(2)),
        /// Interface
        interface: Option<Interface> = only(FROM_1_4, bits(0, 3, 0)),
        /// DFP 1.x compatible
        dfp_compatible: Option<bool> = only(BEFORE_1_4, bit(0, 0)),
    }

    pub struct AnalogInput {
        /// Signal level, video/sync
        signal_level: SignalLevel = bits(0, 6, 5),
        /// Blank-to-black setup
        blank_to_black_setup: bool = bit(0, 4),
        /// Separate sync
        separate_sync: bool = bit(0, 3),
        /// Composite sync
        composite_sync: bool = bit(0, 2),
        /// Sync on green
        sync_on_green: bool = bit(0, 1),
        /// Serrated vertical sync
        serrated_v_sync: bool = bit(0, 0),
    }
}

named! {
    pub enum Interface {
        Undefined = 0 "undefined",
        Dvi = 1 "DVI",
        HdmiA = 2 "HDMI-A",
        HdmiB = 3 "HDMI-B",
        Mddi = 4 "MDDI",
        DisplayPort = 5 "DisplayPort",
    }

    pub enum SignalLevel {
        Rs343 = 0 "0.700/0.300 V",
        Ntsc = 1 "0.714/0.286 V",
        Rs170 = 2 "1.000/0.400 V",
        VideoOnly = 3 "0.700/0.000 V",
    }
}
