//! VESA's data blocks: the display transfer characteristic (DTCDB) and the display device (DDDB).

use crate::edid::field::*;

/// A 10-bit fraction whose two low bits are packed with those of others.
const fn coordinate(low_bits: Bits, high_index: usize) -> NoneIf {
    low_bits.high(byte(high_index)).over(1024).none_if(0)
}

record! {
    /// Luminance at evenly spaced inputs, on a scale that ends at 1023.
    pub struct VesaTransfer {
        /// Colour
        color: TransferColor = bits(1, 7, 6),
        /// First value
        first: u8 = bits(1, 5, 0),
        /// Steps to the next values
        increments: Vec<u8> = list(byte(0)),
    }

    pub struct VesaDevice {
        /// Interface
        interface: DeviceInterface = bits(2, 7, 4),
        /// Lanes or channels
        /// For an analog interface this is the connector: 0 VGA, 1 NAVI-V, 2 NAVI-D.
        lanes: u8 = bits(2, 3, 0),
        /// Interface version
        interface_version: u8 = bits(3, 7, 4),
        /// Interface release
        interface_release: u8 = bits(3, 3, 0),
        /// Content protection
        content_protection: ContentProtection = byte(4) => Features,
        /// Minimum clock
        min_clock_mhz: u8 = bits(5, 7, 2),
        /// Maximum clock
        max_clock_mhz: u16 = byte(6).high(bits(5, 1, 0)),
        /// Native width
        h_active: u16 = le(7, 2),
        /// Native height
        v_active: u16 = le(9, 2),
        /// Aspect ratio
        aspect_ratio: f64 = byte(11).plus(100).over(100) => Picture,
        /// Orientation
        orientation: DeviceOrientation = bits(12, 7, 6),
        /// Rotation
        rotation: DeviceRotation = bits(12, 5, 4),
        /// First pixel
        zero_pixel: Corner = bits(12, 3, 2),
        /// Fast scan
        scan_direction: ScanDirection = bits(12, 1, 0),
        /// Subpixels
        subpixels: Subpixels = byte(13) => Picture,
        /// Horizontal pitch
        h_pitch_mm: f64 = byte(14).over(100) => Picture,
        /// Vertical pitch
        v_pitch_mm: f64 = byte(15).over(100) => Picture,
        /// Dithering
        dithering: Dithering = bits(16, 7, 6) => Picture,
        /// Direct drive
        direct_drive: bool = bit(16, 5),
        /// Source should not overdrive
        overdrive_discouraged: bool = bit(16, 4),
        /// Deinterlacing
        deinterlacing: bool = bit(16, 3),
        /// Audio
        audio: DeviceAudio = at(17, Nested),
        /// Frame rate conversion
        rate_conversion: RateConversion = bits(19, 7, 6),
        /// Native refresh rate
        refresh_hz: u8 = byte(20),
        /// Its range either way
        refresh_range_hz: u8 = bits(19, 5, 0),
        /// Bits per colour on the interface
        interface_bits_per_color: u8 = bits(21, 7, 4).plus(1),
        /// Bits per colour in the panel
        panel_bits_per_color: u8 = bits(21, 3, 0).plus(1),
        /// Further primaries
        extra_primaries: ExtraPrimaries = at(22, Nested),
        /// Response time
        response_time_ms: u8 = bits(30, 6, 0),
        /// Measured from white to black
        response_white_to_black: bool = bit(30, 7),
        /// Horizontal overscan
        h_overscan_percent: u8 = bits(31, 7, 4),
        /// Vertical overscan
        v_overscan_percent: u8 = bits(31, 3, 0),
    }

    pub struct DeviceAudio {
        /// On the video interface
        on_video_interface: bool = bit(0, 7),
        /// Separate inputs
        separate_inputs: bool = bit(0, 6),
        /// Overrides other inputs
        input_override: bool = bit(0, 5),
        /// Delay
        delay_ms: u8 = bits(1, 6, 0).times(2),
        /// Delay is positive
        delay_positive: bool = bit(1, 7),
    }

    pub struct ExtraPrimaries {
        /// Count
        count: u8 = bits(1, 1, 0),
        /// Fourth x
        fourth_x: Option<f64> = coordinate(bits(0, 7, 6), 2),
        /// Fourth y
        fourth_y: Option<f64> = coordinate(bits(0, 5, 4), 3),
        /// Fifth x
        fifth_x: Option<f64> = coordinate(bits(0, 3, 2), 4),
        /// Fifth y
        fifth_y: Option<f64> = coordinate(bits(0, 1, 0), 5),
        /// Sixth x
        sixth_x: Option<f64> = coordinate(bits(1, 7, 6), 6),
        /// Sixth y
        sixth_y: Option<f64> = coordinate(bits(1, 5, 4), 7),
    }
}

named! {
    pub enum TransferColor {
        White = 0 "white",
        Red = 1 "red",
        Green = 2 "green",
        Blue = 3 "blue",
    }

    pub enum DeviceInterface {
        Analog = 0 "analog",
        Lvds = 1 "LVDS",
        Rsds = 2 "RSDS",
        DviD = 3 "DVI-D",
        DviIAnalog = 4 "DVI-I analog",
        DviIDigital = 5 "DVI-I digital",
        HdmiA = 6 "HDMI-A",
        HdmiB = 7 "HDMI-B",
        Mddi = 8 "MDDI",
        DisplayPort = 9 "DisplayPort",
        Ieee1394 = 10 "IEEE 1394",
        M1Analog = 11 "M1 analog",
        M1Digital = 12 "M1 digital",
    }

    pub enum ContentProtection {
        None = 0 "none",
        Hdcp = 1 "HDCP",
        Dtcp = 2 "DTCP",
        Dpcp = 3 "DPCP",
    }

    pub enum DeviceOrientation {
        Landscape = 0 "landscape",
        Portrait = 1 "portrait",
        NotFixed = 2 "not fixed",
        Undefined = 3 "undefined",
    }

    pub enum DeviceRotation {
        None = 0 "none",
        Clockwise = 1 "clockwise",
        Anticlockwise = 2 "anticlockwise",
        Either = 3 "either way",
    }

    pub enum Corner {
        UpperLeft = 0 "upper left",
        UpperRight = 1 "upper right",
        LowerLeft = 2 "lower left",
        LowerRight = 3 "lower right",
    }

    pub enum ScanDirection {
        Undefined = 0 "undefined",
        LongAxis = 1 "along the long side",
        ShortAxis = 2 "along the short side",
    }

    pub enum Subpixels {
        Undefined = 0 "undefined",
        RgbVertical = 1 "RGB vertical stripes",
        RgbHorizontal = 2 "RGB horizontal stripes",
        Vertical = 3 "vertical stripes in the order of the primaries",
        Horizontal = 4 "horizontal stripes in the order of the primaries",
        QuadRedTop = 5 "quad, red at top left",
        QuadRedBottom = 6 "quad, red at bottom left",
        Delta = 7 "delta",
        Mosaic = 8 "mosaic",
        FourColors = 9 "RGB and one more colour",
        FiveColors = 10 "RGB and two more colours",
        SixColors = 11 "RGB and three more colours",
        PenTile = 12 "PenTile",
    }

    pub enum Dithering {
        None = 0 "none",
        Spatial = 1 "spatial",
        Temporal = 2 "temporal",
        Both = 3 "spatial and temporal",
    }

    pub enum RateConversion {
        None = 0 "none",
        SingleBuffer = 1 "single buffering",
        DoubleBuffer = 2 "double buffering",
        Advanced = 3 "advanced",
    }
}
