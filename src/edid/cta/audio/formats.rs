//! The audio data block and its short audio descriptors (CTA-861-I section 7.5.2).

use crate::edid::field::*;
use crate::edid::{AudioCoding, AudioSupport};

const DESCRIPTOR_BYTES: usize = 3;
const FORMAT: Bits = bits(0, 6, 3);
const EXTENDED_FORMAT: Bits = bits(2, 7, 3);
const CHANNELS: Bits = bits(0, 2, 0).plus(1);
const RATES: Bits = bits(1, 6, 0);
const SIZES: Bits = bits(2, 2, 0);

/// By the code of each `SampleRate`.
const RATES_HZ: [u32; 7] = [32_000, 44_100, 48_000, 88_200, 96_000, 176_400, 192_000];

const fn format(code: u8) -> Tag {
    tag_bits(0, 6, 3, code)
}

/// The format code that leaves the choice to the third byte.
const EXTENDED: Tag = format(15);

const fn extended(code: u8) -> Tag {
    EXTENDED.and_bits(2, 7, 3, code)
}

fn is_mpeg_4_aac(reader: &Reader) -> bool {
    matches!(reader.peek(), [_, _, third] if matches!(third >> 3, 4..=6 | 8 | 10))
}

choice! {
    pub enum AudioDescriptor {
        /// Linear PCM
        Lpcm(Lpcm) = "lpcm" if format(1),
        /// Compressed
        Compressed(CompressedAudio) = "compressed" if UNTAGGED,
        /// Enhanced AC-3
        EnhancedAc3(EnhancedAc3) = "enhanced_ac3" if format(10),
        /// MAT (TrueHD)
        Mat(Mat) = "mat" if format(12),
        /// WMA Pro
        WmaPro(WmaPro) = "wma_pro" if format(14),
        /// MPEG-4 AAC
        Aac(Mpeg4Aac) = "mpeg_4_aac" if EXTENDED.provided(is_mpeg_4_aac),
        /// MPEG-H 3D Audio
        MpegH(MpegH) = "mpeg_h" if extended(11),
        /// AC-4
        Ac4(Ac4) = "ac4" if extended(12),
        /// Linear PCM 3D
        Lpcm3d(Lpcm3d) = "lpcm_3d" if extended(13),
        /// Extended format
        Extended(ExtendedAudio) = "extended" if EXTENDED,
        /// Other format
        Other(OtherAudio) = "other" if UNTAGGED,
    }
}

record! {
    pub struct Audio {
        /// Formats
        formats: Vec<Slot<AudioDescriptor>> = list(slot_of(DESCRIPTOR_BYTES)),
    }

    pub struct Lpcm {
        /// Maximum channels
        max_channels: u8 = CHANNELS,
        /// Sample rates
        sample_rates: Set<SampleRate> = RATES,
        /// Sample sizes
        sample_sizes: Set<SampleSize> = SIZES,
    }

    /// The formats that state a bit rate.
    pub struct CompressedAudio {
        /// Format
        format: AudioFormat = FORMAT.codes(2, 8),
        /// Maximum channels
        max_channels: u8 = CHANNELS,
        /// Sample rates
        sample_rates: Set<SampleRate> = RATES,
        /// Maximum bit rate
        max_bit_rate_kbps: u16 = byte(2).times(8),
    }

    pub struct EnhancedAc3 {
        /// Maximum channels
        max_channels: u8 = CHANNELS,
        /// Sample rates
        sample_rates: Set<SampleRate> = RATES,
        /// Features
        features: Set<EnhancedAc3Feature> = byte(2),
    }

    pub struct Mat {
        /// Maximum channels
        max_channels: u8 = CHANNELS,
        /// Sample rates
        sample_rates: Set<SampleRate> = RATES,
        /// Features
        features: Set<MatFeature> = byte(2),
    }

    pub struct WmaPro {
        /// Maximum channels
        max_channels: u8 = CHANNELS,
        /// Sample rates
        sample_rates: Set<SampleRate> = RATES,
        /// Profile
        profile: u8 = bits(2, 2, 0),
    }

    pub struct Mpeg4Aac {
        /// Format
        format: ExtendedAudioFormat = EXTENDED_FORMAT,
        /// Maximum channels
        max_channels: u8 = CHANNELS,
        /// Sample rates
        sample_rates: Set<SampleRate> = bits(1, 4, 0),
        /// Frames of 1024 samples
        frames_1024: bool = bit(2, 2),
        /// Frames of 960 samples
        frames_960: bool = bit(2, 1),
        /// Surround extension
        /// With MPEG Surround this is explicit signalling; with AAC LC, 22.2 channels.
        surround_extension: bool = bit(2, 0),
    }

    pub struct MpegH {
        /// Level
        level: Option<u8> = bits(0, 2, 0).none_if(0),
        /// Sample rates
        sample_rates: Set<SampleRate> = RATES,
        /// Low complexity profile
        low_complexity_profile: bool = bit(2, 0),
        /// Baseline profile
        baseline_profile: bool = bit(2, 1),
    }

    pub struct Ac4 {
        /// Sample rates
        sample_rates: Set<SampleRate> = RATES,
        /// Format's own value
        format_value: u8 = bits(2, 2, 0),
    }

    pub struct Lpcm3d {
        /// Maximum channels
        max_channels: u8 = CHANNELS.high(bit(0, 7)).high(bit(1, 7)),
        /// Sample rates
        sample_rates: Set<SampleRate> = RATES,
        /// Sample sizes
        sample_sizes: Set<SampleSize> = SIZES,
    }

    pub struct ExtendedAudio {
        /// Format
        format: ExtendedAudioFormat = EXTENDED_FORMAT,
        /// Maximum channels
        max_channels: u8 = CHANNELS,
        /// Sample rates
        sample_rates: Set<SampleRate> = RATES,
        /// Format's own value
        format_value: u8 = bits(2, 2, 0),
    }

    pub struct OtherAudio {
        /// Format
        format: AudioFormat = FORMAT,
        /// Maximum channels
        max_channels: u8 = CHANNELS,
        /// Sample rates
        sample_rates: Set<SampleRate> = RATES,
        /// Format's own value
        format_value: u8 = byte(2),
    }
}

named! {
    /// A coding of audio (CTA-861-I section 7.5.2).
    pub enum AudioFormat {
        Lpcm = 1 "Linear PCM",
        Ac3 = 2 "AC-3",
        Mpeg1 = 3 "MPEG-1",
        Mp3 = 4 "MP3",
        Mpeg2 = 5 "MPEG-2",
        AacLc = 6 "AAC LC",
        Dts = 7 "DTS",
        Atrac = 8 "ATRAC",
        OneBit = 9 "One Bit Audio",
        EnhancedAc3 = 10 "Enhanced AC-3",
        DtsHd = 11 "DTS-HD",
        Mat = 12 "MAT (TrueHD)",
        Dst = 13 "DST",
        WmaPro = 14 "WMA Pro",
    }

    /// A coding of audio under the extension code. Codes 1 to 3 were withdrawn.
    pub enum ExtendedAudioFormat {
        HeAac = 4 "MPEG-4 HE AAC",
        HeAacV2 = 5 "MPEG-4 HE AAC v2",
        AacLc = 6 "MPEG-4 AAC LC",
        Dra = 7 "DRA",
        HeAacSurround = 8 "MPEG-4 HE AAC with MPEG Surround",
        AacLcSurround = 10 "MPEG-4 AAC LC with MPEG Surround",
        AuroCx = 14 "Auro-Cx",
        Usac = 15 "MPEG-D USAC",
    }

    pub enum SampleRate {
        Khz32 = 0 "32 kHz",
        Khz44 = 1 "44.1 kHz",
        Khz48 = 2 "48 kHz",
        Khz88 = 3 "88.2 kHz",
        Khz96 = 4 "96 kHz",
        Khz176 = 5 "176.4 kHz",
        Khz192 = 6 "192 kHz",
    }

    pub enum SampleSize {
        Bits16 = 0 "16 bits",
        Bits20 = 1 "20 bits",
        Bits24 = 2 "24 bits",
    }

    pub enum EnhancedAc3Feature {
        JointObjectCoding = 0 "joint object coding (Atmos)",
        Acmod28 = 1 "joint object coding with ACMOD 28",
    }

    pub enum MatFeature {
        ObjectAudio = 0 "object audio and PCM (Atmos)",
        NoHashNeeded = 1 "PCM needs no hash",
    }
}

impl AudioDescriptor {
    pub fn support(&self) -> AudioSupport {
        use AudioCoding::{Basic, Extended};
        let (coding, max_channels, rates) = match self {
            Self::Lpcm(it) => (Basic(AudioFormat::Lpcm), Some(it.max_channels), it.sample_rates),
            Self::Compressed(it) => (Basic(it.format), Some(it.max_channels), it.sample_rates),
            Self::EnhancedAc3(it) => {
                (Basic(AudioFormat::EnhancedAc3), Some(it.max_channels), it.sample_rates)
            }
            Self::Mat(it) => (Basic(AudioFormat::Mat), Some(it.max_channels), it.sample_rates),
            Self::WmaPro(it) => {
                (Basic(AudioFormat::WmaPro), Some(it.max_channels), it.sample_rates)
            }
            Self::Other(it) => (Basic(it.format), Some(it.max_channels), it.sample_rates),
            Self::Aac(it) => (Extended(it.format), Some(it.max_channels), it.sample_rates),
            Self::Extended(it) => (Extended(it.format), Some(it.max_channels), it.sample_rates),
            Self::MpegH(it) => (AudioCoding::MpegH, None, it.sample_rates),
            Self::Ac4(it) => (AudioCoding::Ac4, None, it.sample_rates),
            Self::Lpcm3d(it) => (AudioCoding::Lpcm3d, Some(it.max_channels), it.sample_rates),
        };
        AudioSupport { coding, max_channels, sample_rates_hz: rates.picks(&RATES_HZ).collect() }
    }

    /// DTS does not publish what DTS-HD's own value means. Receivers with DTS:X set its bit 1.
    pub fn has_dts_x(&self) -> bool {
        matches!(self, Self::Other(it) if it.format == AudioFormat::DtsHd && it.format_value & 2 != 0)
    }

    /// `None` for a reserved code.
    pub fn format_name(&self) -> Option<&'static str> {
        match self {
            Self::Compressed(CompressedAudio { format, .. })
            | Self::Other(OtherAudio { format, .. }) => format.name(),
            Self::Aac(Mpeg4Aac { format, .. }) | Self::Extended(ExtendedAudio { format, .. }) => {
                format.name()
            }
            _ => Some(self.label()),
        }
    }
}
