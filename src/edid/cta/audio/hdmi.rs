//! The HDMI audio data block (HDMI 2.0): several streams at once, and 3D audio.

use super::{AudioFormat, SampleRate, SampleSize, SpeakerGroup};
use crate::edid::field::*;

record! {
    pub struct HdmiAudio {
        /// Maximum streams
        max_streams: u8 = bits(2, 1, 0).plus(1),
        /// Keeps streams unmixed
        unmixed_streams: bool = bit(2, 2),
        /// 3D formats
        formats: Vec<HdmiAudioFormat> = counted(bits(3, 2, 0), Nested),
        /// 3D speakers
        allocation: Option<HdmiSpeakers> = optional(next(Nested)),
    }

    pub struct HdmiAudioFormat {
        /// Format
        format: AudioFormat = bits(0, 3, 0),
        /// Maximum channels
        max_channels: u8 = bits(1, 4, 0).plus(1),
        /// Sample rates
        sample_rates: Set<SampleRate> = bits(2, 6, 0),
        /// Sample sizes
        sample_sizes: Set<SampleSize> = bits(3, 2, 0),
    }

    pub struct HdmiSpeakers {
        /// Channels
        channels: ChannelAllocation = bits(3, 7, 4),
        /// Speakers
        speakers: Set<SpeakerGroup> = le(0, 3),
    }
}

named! {
    pub enum ChannelAllocation {
        Channels10 = 1 "10.2",
        Channels22 = 2 "22.2",
        Channels30 = 3 "30.2",
    }
}
