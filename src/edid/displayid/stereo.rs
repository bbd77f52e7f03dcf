//! The stereo interface (DisplayID 1.3 and 2.0).

use super::timing::CodeType;
use crate::edid::field::*;

const FIRST_OPTION: Bits = bit(1, 0);

record! {
    pub struct StereoInterface {
        /// Applies to
        applies_to: StereoTimings = bits(1, 7, 6),
        /// Method
        method: Slot<StereoMethod> = sized_next(byte(3), slot()),
        /// Timing codes
        code_lists: Vec<StereoCodes> = list(Nested),
    }

    pub struct StereoCodes {
        /// Kind of code
        code_type: CodeType = bits(0, 7, 6),
        /// Codes
        codes: Vec<u8> = counted(bits(0, 4, 0), byte(0)),
    }

    pub struct FieldSequential {
        /// Stereo sync is high for the right eye
        right_on_high: bool = FIRST_OPTION,
    }

    pub struct SplitFrame {
        /// The first half is for the right eye
        right_first: bool = FIRST_OPTION,
    }

    pub struct PixelInterleaved {
        /// Eight rows of eight pixels, set for the left eye
        pattern_hex: Bytes = raw(1, 8),
    }

    pub struct DualInterface {
        /// This interface is for the right eye
        carries_right: bool = FIRST_OPTION,
        /// Mirroring
        mirroring: Mirroring = bits(1, 2, 1),
    }

    pub struct MultiView {
        /// Views
        views: u8 = byte(1),
        /// Interleaving method
        interleaving_code: u8 = byte(2),
    }

    pub struct OtherMethod {
        /// Code
        code: u8 = byte(0),
    }
}

choice! {
    pub enum StereoMethod {
        /// Field sequential
        FieldSequential(FieldSequential) = "field_sequential" if tag(0, 0),
        /// Side by side
        SideBySide(SplitFrame) = "side_by_side" if tag(0, 1),
        /// Pixel interleaved
        PixelInterleaved(PixelInterleaved) = "pixel_interleaved" if tag(0, 2),
        /// An interface for each eye
        DualInterface(DualInterface) = "dual_interface" if tag(0, 3),
        /// Multi-view
        MultiView(MultiView) = "multi_view" if tag(0, 4),
        /// Stacked frame
        Stacked(SplitFrame) = "stacked_frame" if tag(0, 5),
        /// Proprietary or unknown
        Other(OtherMethod) = "other" if UNTAGGED,
    }
}

named! {
    pub enum StereoTimings {
        Marked = 0 "timings marked as stereo",
        MarkedAndListed = 1 "timings marked as stereo, and those listed here",
        All = 2 "all timings",
        Listed = 3 "the timings listed here",
    }

    pub enum Mirroring {
        Unmirrored = 0 "none",
        LeftRight = 1 "left to right",
        TopBottom = 2 "top to bottom",
    }
}
