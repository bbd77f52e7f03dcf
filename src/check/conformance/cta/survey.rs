//! The CTA-861 content of an EDID, gathered once from all its blocks for the rules to share.

use crate::edid::base::{Base, DetailedTiming};
use crate::edid::cta::{Cta, CtaFeatures, DataBlock, Hdmi, VideoCode};
use crate::edid::extension::Extension;
use crate::edid::field::Slot;
use crate::edid::{Edid, Model};

/// The records of one variant among a survey's data blocks.
macro_rules! blocks_of {
    ($survey:expr, $($variant:ident)|+) => {
        $survey.blocks.iter().filter_map(|block| match &block.content {
            $($crate::edid::cta::DataBlock::$variant(record))|+ => Some(record),
            _ => None,
        })
    };
}

pub(super) use blocks_of;

pub(super) struct Survey<'a> {
    pub model: &'a Model,
    pub base: &'a Base,
    /// Every extension, of whatever kind.
    pub extensions: &'a [Slot<Extension>],
    /// The data blocks of the CTA-861 extensions, then those inside DisplayID.
    pub blocks: Vec<&'a Slot<DataBlock>>,
    first_in_displayid: usize,
    /// The entries of the video blocks, in the order that indexes into them count.
    pub video_codes: Vec<&'a VideoCode>,
}

impl<'a> Survey<'a> {
    /// `None` for an EDID with no CTA-861 content.
    pub fn of(edid: &'a Edid) -> Option<Self> {
        let mut survey = Self {
            model: edid.model(),
            base: edid.base(),
            extensions: &edid.model().extensions,
            blocks: Vec::new(),
            first_in_displayid: 0,
            video_codes: Vec::new(),
        };
        survey.blocks.extend(survey.ctas().flat_map(Cta::data_blocks));
        survey.first_in_displayid = survey.blocks.len();
        survey.blocks.extend(survey.extensions.iter().flat_map(|it| it.cta_blocks_in_displayid()));
        survey.video_codes = blocks_of!(survey, Video).flat_map(|video| &video.formats).collect();
        Some(survey).filter(|survey| !survey.blocks.is_empty() || survey.first_cta().is_some())
    }

    /// The blocks of CTA-861 and those of DisplayID, which may say the same for other sources.
    pub fn collections(&self) -> [&[&'a Slot<DataBlock>]; 2] {
        self.blocks.split_at(self.first_in_displayid).into()
    }

    pub fn ctas(&self) -> impl Iterator<Item = &'a Cta> + use<'a> {
        self.model.ctas()
    }

    pub fn first_cta(&self) -> Option<&'a Cta> {
        self.ctas().next()
    }

    /// The flags of the first block that has some. All later blocks must repeat them.
    pub fn features(&self) -> Option<&'a CtaFeatures> {
        self.ctas().find_map(|cta| cta.features.as_ref())
    }

    pub fn hdmi(&self) -> Option<&'a Hdmi> {
        blocks_of!(self, Hdmi).next()
    }

    /// Whether a video block lists `vic`.
    pub fn lists(&self, vic: u8) -> bool {
        self.video_codes.iter().any(|code| code.vic == vic)
    }

    /// The 18-byte timings, in the order that CTA-861 numbers them.
    pub fn detailed_timings(&self) -> impl Iterator<Item = &'a DetailedTiming> + use<'a> {
        self.base.detailed_timings().chain(self.ctas().flat_map(Cta::detailed_timings))
    }
}
