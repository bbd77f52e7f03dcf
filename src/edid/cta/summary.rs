//! A CTA-861 block's part of the summary.

use super::*;
use crate::edid::summary::{Summary, add_once};
use crate::edid::{AudioCoding, AudioSupport, ColorFormat, DynamicHdr, Luminance};
use crate::text::rounded;

const BASIC_AUDIO_RATES_HZ: [u32; 3] = [32_000, 44_100, 48_000];

impl Cta {
    pub fn summarise(&self, summary: &mut Summary) {
        if let Some(features) = &self.features {
            let formats = [
                (true, ColorFormat::Rgb444),
                (features.ycbcr_444, ColorFormat::Ycbcr444),
                (features.ycbcr_422, ColorFormat::Ycbcr422),
            ];
            for (_, format) in formats.into_iter().filter(|(is_taken, _)| *is_taken) {
                summary.offer_color_format(format);
            }
            if features.basic_audio {
                summary.offer_stereo_pcm(BASIC_AUDIO_RATES_HZ.into());
            }
        }
        self.data_blocks().iter().for_each(|block| block.summarise(summary));
        self.descriptors.iter().for_each(|descriptor| descriptor.summarise(summary));
    }
}

impl DataBlock {
    pub fn summarise(&self, summary: &mut Summary) {
        if self.offers_ycbcr_420() {
            summary.offer_color_format(ColorFormat::Ycbcr420);
        }
        match self {
            Self::Audio(audio) => {
                for format in &audio.formats {
                    summary.offer_audio(format.support(), format.format_name());
                    if format.has_dts_x() {
                        let support =
                            AudioSupport { coding: AudioCoding::DtsX, ..format.support() };
                        summary.offer_audio(support, Some("DTS:X"));
                    }
                }
            }
            Self::Hdmi(hdmi) => {
                let address = &mut summary.hdmi_physical_address;
                address.get_or_insert_with(|| hdmi.physical_address.to_string());
                summary.bits_per_color = summary.bits_per_color.or(hdmi.deep_color_bits());
                raise_link(summary, hdmi.tmds_limit_mhz(), None);
            }
            Self::HdmiForum(forum) | Self::HdmiSink(forum) => {
                raise_link(summary, forum.max_tmds_rate_mhz, forum.max_frl.rate_gbps());
                if let Some((min_hz, max_hz)) = forum.vrr_min_hz.zip(forum.vrr_max_hz) {
                    summary.offer_vrr([min_hz.into(), max_hz.into()]);
                }
            }
            Self::FreeSync(freesync) => summary.offer_vrr(freesync.range_hz()),
            Self::Colorimetry(block) => {
                let known = &mut summary.capabilities.colorimetry;
                block.color_spaces.iter().for_each(|space| add_once(known, space));
            }
            Self::HdrStatic(hdr) => hdr.summarise(summary),
            Self::HdrDynamic(hdr) => {
                for kind in hdr.metadata.iter().filter_map(|entry| entry.kind.metadata()) {
                    summary.offer_dynamic_hdr(DynamicHdr::Cta(kind), kind.name());
                }
            }
            Self::Hdr10Plus(_) => {
                summary.offer_dynamic_hdr(DynamicHdr::Hdr10Plus, Some(self.label()))
            }
            Self::DolbyVision0(_) | Self::DolbyVision1(_) | Self::DolbyVision2(_) => {
                summary.offer_dynamic_hdr(DynamicHdr::DolbyVision, Some("Dolby Vision"));
            }
            _ => {}
        }
    }

    /// HDMI's depths: 8 bits in any format, and the deep colour that its blocks announce.
    pub fn summarise_depths(&self, summary: &mut Summary) {
        use ColorFormat::*;
        match self {
            Self::Hdmi(hdmi) => {
                [Rgb444, Ycbcr444, Ycbcr420]
                    .into_iter()
                    .for_each(|it| summary.offer_depths(it, [8]));
                // 4:2:2 always travels in 12 bits, of which fewer may be used.
                summary.offer_depths(Ycbcr422, [8, 10, 12]);
                summary.offer_depths(Rgb444, hdmi.deep_color_depths());
                if hdmi.features.is_some_and(|all| all.contains(HdmiFeature::DeepColorYcbcr)) {
                    summary.offer_depths(Ycbcr444, hdmi.deep_color_depths());
                }
            }
            Self::HdmiForum(forum) | Self::HdmiSink(forum) => {
                summary.offer_depths(Ycbcr420, forum.deep_color_420.picks(&[10, 12, 16]));
            }
            _ => {}
        }
    }

    fn offers_ycbcr_420(&self) -> bool {
        match self {
            Self::Ycbcr420All(_) => true,
            Self::Ycbcr420Map(map) => !map.video_indexes.is_empty(),
            Self::Ycbcr420Video(video) => !video.formats.is_empty(),
            Self::VideoFormats(block) => block.ycbcr_420,
            Self::TypeVii(block) => block.timing.ycbcr_420,
            Self::TypeViii(block) => block.ycbcr_420,
            Self::TypeX(block) => block.timings.iter().any(|timing| timing.ycbcr_420),
            _ => false,
        }
    }
}

impl HdrStatic {
    fn summarise(&self, summary: &mut Summary) {
        self.transfer_functions.iter().for_each(|curve| summary.offer_transfer_function(curve));
        let stated = |value: Option<f64>| value.filter(|value| *value > 0.0);
        let max_nits = stated(self.max_luminance_nits);
        let black = max_nits.zip(stated(self.min_luminance_percent));
        let known = summary.capabilities.luminance;
        summary.capabilities.luminance = Luminance {
            max_nits: max_nits.or(known.max_nits),
            max_frame_average_nits: stated(self.max_frame_average_nits)
                .or(known.max_frame_average_nits),
            min_nits: black
                .map(|(peak, percent)| rounded(peak * percent / 100.0, 4))
                .or(known.min_nits),
        };
        summary.hdr_max_luminance_nits = max_nits.or(summary.hdr_max_luminance_nits);
    }
}

fn raise_link(summary: &mut Summary, tmds_mhz: Option<u16>, frl_gbps: Option<u8>) {
    summary.max_tmds_clock_mhz = summary.max_tmds_clock_mhz.max(tmds_mhz.map(u32::from));
    let tmds_gbps = tmds_mhz.map(|mhz| tmds_rate_gbps(mhz.into()));
    let rates = [summary.max_link_rate_gbps, tmds_gbps, frl_gbps.map(f64::from)];
    summary.max_link_rate_gbps = rates.into_iter().flatten().reduce(f64::max);
}
