//! A CTA-861 block's part of the summary.

use super::*;
use crate::edid::summary::{Summary, add_once};

/// Three lanes, each with ten bits a clock.
const TMDS_BITS_PER_CLOCK: u32 = 30;

impl Cta {
    pub fn summarise(&self, summary: &mut Summary) {
        if let Some(features) = &self.features {
            let formats = [
                (true, "RGB 4:4:4"),
                (features.ycbcr_444, "YCbCr 4:4:4"),
                (features.ycbcr_422, "YCbCr 4:2:2"),
            ];
            for (_, format) in formats.into_iter().filter(|(is_taken, _)| *is_taken) {
                add_once(&mut summary.color_formats, format);
            }
            if features.basic_audio {
                add_once(&mut summary.audio_formats, AudioFormat::Lpcm.to_string());
            }
        }
        self.data_blocks().iter().for_each(|block| block.summarise(summary));
        self.descriptors.iter().for_each(|descriptor| descriptor.summarise(summary));
    }
}

impl DataBlock {
    pub fn summarise(&self, summary: &mut Summary) {
        if self.offers_ycbcr_420() {
            add_once(&mut summary.color_formats, "YCbCr 4:2:0");
        }
        match self {
            Self::Audio(audio) => {
                for name in audio.formats.iter().filter_map(|format| format.format_name()) {
                    add_once(&mut summary.audio_formats, name.into());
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
                if let Some((least, most)) = forum.vrr_min_hz.zip(forum.vrr_max_hz) {
                    summary.offer_vrr([least.into(), most.into()]);
                }
            }
            Self::FreeSync(freesync) => summary.offer_vrr(freesync.range_hz()),
            Self::HdrStatic(hdr) => {
                let curves = hdr.transfer_functions.iter();
                for name in curves.filter(|it| *it != TransferFunction::Sdr).filter_map(Named::name)
                {
                    add_once(&mut summary.hdr_formats, name);
                }
                let peak_nits = hdr.max_luminance_nits.filter(|nits| *nits > 0.0);
                summary.hdr_max_luminance_nits = peak_nits.or(summary.hdr_max_luminance_nits);
            }
            Self::HdrDynamic(hdr) => {
                for name in hdr.metadata.iter().filter_map(|metadata| metadata.kind.name()) {
                    add_once(&mut summary.hdr_formats, name);
                }
            }
            Self::Hdr10Plus(_) => add_once(&mut summary.hdr_formats, self.label()),
            Self::DolbyVision0(_) | Self::DolbyVision1(_) | Self::DolbyVision2(_) => {
                add_once(&mut summary.hdr_formats, "Dolby Vision");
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

fn raise_link(summary: &mut Summary, tmds_mhz: Option<u16>, frl_gbps: Option<u8>) {
    summary.max_tmds_clock_mhz = summary.max_tmds_clock_mhz.max(tmds_mhz.map(u32::from));
    let tmds_gbps = tmds_mhz.map(|mhz| f64::from(u32::from(mhz) * TMDS_BITS_PER_CLOCK) / 1000.0);
    let rates = [summary.max_link_rate_gbps, tmds_gbps, frl_gbps.map(f64::from)];
    summary.max_link_rate_gbps = rates.into_iter().flatten().reduce(f64::max);
}
