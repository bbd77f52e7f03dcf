//! Display range limits, with GTF and CVT support (E-EDID 1.4 section 3.10.3.3).

use super::{Aspect, is_1_4};
use crate::edid::field::*;

record! {
    pub struct RangeLimits {
        /// Minimum refresh rate
        min_refresh_hz: u16 = Rate { index: 5, flags: 0b0011 },
        /// Maximum refresh rate
        max_refresh_hz: u16 = Rate { index: 6, flags: 0b0010 },
        /// Minimum line rate
        min_line_rate_khz: u16 = Rate { index: 7, flags: 0b1100 },
        /// Maximum line rate
        max_line_rate_khz: u16 = Rate { index: 8, flags: 0b1000 },
        /// Maximum pixel clock
        max_pixel_clock_mhz: u16 = byte(9).times(10),
        /// Timing formula
        formula: Formula = at(10, Nested),
    }

    #[derive(Default)]
    pub struct NoParameters {
        /// Padding
        padding_hex: Bytes = usually(1, b"\n      "),
    }

    pub struct SecondaryGtf {
        /// Starts at line rate
        start_line_rate_khz: u16 = byte(2).times(2),
        /// Offset C
        c_percent: f64 = byte(3).over(2),
        /// Gradient M
        m: u16 = le(4, 2),
        /// Scaling K
        k: u8 = byte(6),
        /// Weighting J
        j_percent: f64 = byte(7).over(2),
    }

    pub struct CvtSupport {
        /// CVT version
        version: u8 = bits(1, 7, 4),
        /// CVT revision
        revision: u8 = bits(1, 3, 0),
        /// Clock limit lowered by
        clock_reduction_khz: u32 = bits(2, 7, 2).times(250),
        /// Maximum width
        max_h_active: Option<u16> = byte(3).high(bits(2, 1, 0)).times(8).none_if(0),
        /// Aspect ratios
        aspects: Set<CvtAspect> = bits(4, 7, 3),
        /// Preferred aspect ratio
        preferred_aspect: Aspect = bits(5, 7, 5),
        /// Reduced blanking
        reduced_blanking: bool = bit(5, 4),
        /// Standard blanking
        standard_blanking: bool = bit(5, 3),
        /// Scaling
        scaling: Set<Scaling> = bits(6, 7, 4),
        /// Preferred refresh rate
        preferred_refresh_hz: u8 = byte(7),
    }

    pub struct UnknownFormula {
        /// Code
        code: u8 = byte(0),
        /// Data
        data_hex: Bytes = raw(1, 7),
    }
}

choice! {
    pub enum Formula {
        /// Default GTF
        DefaultGtf(NoParameters) = "default_gtf" if tag(0, 0x00),
        /// None
        LimitsOnly(NoParameters) = "limits_only" if tag(0, 0x01),
        /// Secondary GTF
        SecondaryGtf(SecondaryGtf) = "secondary_gtf" if tag(0, 0x02),
        /// CVT
        Cvt(CvtSupport) = "cvt" if tag(0, 0x04),
        /// Unknown
        Unknown(UnknownFormula) = "unknown" if UNTAGGED,
    }
}

named! {
    pub enum CvtAspect {
        R4x3 = 4 "4:3",
        R16x9 = 3 "16:9",
        R16x10 = 2 "16:10",
        R5x4 = 1 "5:4",
        R15x9 = 0 "15:9",
    }

    pub enum Scaling {
        HorizontalShrink = 3 "horizontal shrink",
        HorizontalStretch = 2 "horizontal stretch",
        VerticalShrink = 1 "vertical shrink",
        VerticalStretch = 0 "vertical stretch",
    }
}

impl RangeLimits {
    /// The clock limit, with CVT's finer steps.
    pub fn max_pixel_clock_khz(&self) -> u32 {
        let reduction_khz = match &self.formula {
            Formula::Cvt(cvt) => cvt.clock_reduction_khz,
            _ => 0,
        };
        (u32::from(self.max_pixel_clock_mhz) * 1000).saturating_sub(reduction_khz)
    }
}

/// A rate in byte `index`, which from EDID 1.4 on is 255 higher when all of `flags` are set.
struct Rate {
    index: usize,
    flags: u8,
}

const RATE_FLAGS: usize = 4;

impl Codec<u16> for Rate {
    fn read(&self, reader: &mut Reader) -> Option<u16> {
        let stored: u16 = byte(self.index).read(reader)?;
        if !is_1_4(reader.block()) || reader.peek().get(RATE_FLAGS)? & self.flags != self.flags {
            return Some(stored);
        }
        reader.take(RATE_FLAGS, self.flags)?;
        // 0 + 255 would be written back as 255 + 0.
        (stored > 0).then_some(stored + 255)
    }

    fn write(&self, rate: &u16, writer: &mut Writer) -> Written {
        match (*rate, is_1_4(writer.block())) {
            (256.., false) => refuse(format!(
                "{rate} does not fit; allowed: 0 to 255, and up to 510 from EDID 1.4 on"
            )),
            (256.., true) => {
                writer.put(RATE_FLAGS, self.flags, self.flags)?;
                byte(self.index).plus(255).write(rate, writer)
            }
            (_, true) if writer.block()[writer.start() + RATE_FLAGS] & self.flags == self.flags => {
                refuse(format!("{rate} is below the minimum rate, which is above 255"))
            }
            _ => byte(self.index).write(rate, writer),
        }
    }

    #[inline]
    fn extent(&self, _: &u16, _: &Block, start: usize) -> Extent {
        Some(start + self.index..start + self.index + 1)
    }

    fn range(&self) -> Option<Range> {
        Codec::<u16>::range(&le(0, 2).codes(0, 510))
    }
}
