//! Timings that are spelt out in full: types I, II, VI and VII.

use super::{StereoUse, TimingAspect, stereo};
use crate::edid::field::*;
use crate::edid::{AxisFields, ModeList, TimingFields};
use crate::timing::{Axis, Mode};

/// The length of a type I or type VII descriptor.
pub(crate) const DETAILED_BYTES: usize = 20;

/// Declares a record in the layout of type I. Its kin differ in the clock's step and one flag.
macro_rules! type_i_layout {
    ($(#[$meta:meta])* $name:ident, $clock_step_khz:literal, #[doc = $label:tt] $flag:ident) => {
        record! {
            $(#[$meta])*
            pub struct $name {
                /// Pixel clock
                pixel_clock_khz: u32 = le(0, 3).plus(1).times($clock_step_khz).rounding(),
                /// Horizontal active
                h_active: i32 = le(4, 2).plus(1),
                /// Horizontal blanking
                h_blank: i32 = le(6, 2).plus(1),
                /// Horizontal front porch
                h_front: i32 = bits(8, 14, 0).plus(1),
                /// Horizontal sync width
                h_sync: i32 = le(10, 2).plus(1),
                /// Horizontal sync positive
                h_sync_positive: bool = bit(9, 7),
                /// Vertical active
                v_active: i32 = le(12, 2).plus(1),
                /// Vertical blanking
                v_blank: i32 = le(14, 2).plus(1),
                /// Vertical front porch
                v_front: i32 = bits(16, 14, 0).plus(1),
                /// Vertical sync width
                v_sync: i32 = le(18, 2).plus(1),
                /// Vertical sync positive
                v_sync_positive: bool = bit(17, 7),
                /// Aspect ratio
                aspect: TimingAspect = bits(3, 3, 0),
                /// Interlaced
                interlaced: bool = bit(3, 4),
                /// Stereo
                stereo: Option<StereoUse> = stereo(3),
                #[doc = $label]
                $flag: bool = bit(3, 7),
            }
        }
    };
}

type_i_layout! {
    /// From DisplayID 1.3.
    TypeI, 10,
    /// Preferred
    preferred
}

type_i_layout! {
    /// From DisplayID 2.0, in a block of revision 0 or 1.
    TypeVii, 1,
    /// Preferred
    preferred
}

type_i_layout! {
    /// Type VII in a block of revision 2, which is the one that CTA-861 carries.
    TypeViiRevision2, 1,
    /// YCbCr 4:2:0
    ycbcr_420
}

record! {
    /// From DisplayID 1.3.
    pub struct TypeIi {
        /// Pixel clock
        pixel_clock_khz: u32 = le(0, 3).plus(1).times(10).rounding(),
        /// Horizontal active
        h_active: i32 = bits(4, 8, 0).plus(1).times(8),
        /// Horizontal blanking
        h_blank: i32 = bits(5, 7, 1).plus(1).times(8),
        /// Horizontal front porch
        h_front: i32 = bits(6, 7, 4).plus(1).times(8),
        /// Horizontal sync width
        h_sync: i32 = bits(6, 3, 0).plus(1).times(8),
        /// Horizontal sync positive
        h_sync_positive: bool = bit(3, 3),
        /// Vertical active
        v_active: i32 = bits(7, 11, 0).plus(1),
        /// Vertical blanking
        v_blank: i32 = byte(9).plus(1),
        /// Vertical front porch
        v_front: i32 = bits(10, 7, 4).plus(1),
        /// Vertical sync width
        v_sync: i32 = bits(10, 3, 0).plus(1),
        /// Vertical sync positive
        v_sync_positive: bool = bit(3, 2),
        /// Interlaced
        interlaced: bool = bit(3, 4),
        /// Stereo
        stereo: Option<StereoUse> = stereo(3),
        /// Preferred
        preferred: bool = bit(3, 7),
    }

    /// From DisplayID 1.3.
    pub struct TypeVi {
        /// Pixel clock
        pixel_clock_khz: u32 = bits(0, 21, 0).plus(1),
        /// Horizontal active
        h_active: i32 = bits(3, 13, 0).plus(1),
        /// Horizontal blanking
        h_blank: i32 = byte(7).high(bits(9, 3, 0)).plus(1),
        /// Horizontal front porch
        h_front: i32 = byte(8).high(bits(9, 7, 4)).plus(1),
        /// Horizontal sync width
        h_sync: i32 = byte(10).plus(1),
        /// Horizontal sync positive
        h_sync_positive: bool = bit(4, 7),
        /// Vertical active
        v_active: i32 = bits(5, 13, 0).plus(1),
        /// Vertical blanking
        v_blank: i32 = byte(11).plus(1),
        /// Vertical front porch
        v_front: i32 = byte(12).plus(1),
        /// Vertical sync width
        v_sync: i32 = bits(13, 3, 0).plus(1),
        /// Vertical sync positive
        v_sync_positive: bool = bit(6, 7),
        /// Interlaced
        interlaced: bool = bit(13, 7),
        /// Stereo
        stereo: Option<StereoUse> = stereo(13),
        /// Preferred
        preferred: bool = bit(2, 7),
        /// Image size
        image: Option<ImageSize> = flagged(bit(2, 6), at(14, Nested)),
    }

    pub struct ImageSize {
        /// Width over height
        aspect_ratio: f64 = byte(0).times(3).over(256),
        /// Height, before it is multiplied
        base_height_mm: u16 = bits(1, 11, 0).plus(1),
        /// Multiplier
        size_multiplier: u8 = bits(2, 7, 4).plus(1),
    }
}

/// A descriptor that spells out its timing.
pub(crate) trait Detailed: Value + Sized {
    fn mode(&self) -> Mode;
    fn fields(&self) -> TimingFields;
    fn is_preferred(&self) -> bool;

    fn list_modes(&self, modes: &mut ModeList) {
        modes.add_detailed(self.mode(), self.is_preferred(), self, self.fields());
    }
}

/// Implements [`Detailed`] from the field names that all these records share.
macro_rules! detailed {
    ($($name:ident $(if $preferred:ident)?),+) => {$(
        impl Detailed for $name {
            fn mode(&self) -> Mode {
                let Self { h_active, h_blank, h_front, h_sync, h_sync_positive, .. } = *self;
                let Self { v_active, v_blank, v_front, v_sync, v_sync_positive, .. } = *self;
                let h = Axis::from_blank(h_active, h_blank, h_front, h_sync, h_sync_positive);
                let v = Axis::from_blank(v_active, v_blank, v_front, v_sync, v_sync_positive);
                let mode = Mode::new(self.pixel_clock_khz, h, v);
                if self.interlaced { in_two_fields(mode) } else { mode }
            }

            fn fields(&self) -> TimingFields {
                TimingFields {
                    pixel_clock: FieldRef::to(&self.pixel_clock_khz),
                    h: AxisFields::new(&self.h_active, &self.h_blank, &self.h_front, &self.h_sync),
                    v: AxisFields::new(&self.v_active, &self.v_blank, &self.v_front, &self.v_sync),
                }
            }

            fn is_preferred(&self) -> bool {
                false $(|| self.$preferred)?
            }
        }
    )+};
}

detailed!(TypeI if preferred, TypeIi if preferred, TypeVi if preferred);
detailed!(TypeVii if preferred, TypeViiRevision2);

/// DisplayID gives the vertical porches of a whole frame, and a [`Mode`] those of one field.
fn in_two_fields(mut mode: Mode) -> Mode {
    mode.v.front /= 2;
    mode.v.sync /= 2;
    mode.v.back /= 2;
    mode.with_interlace()
}
