//! Audio formats and speakers.

use super::survey::{Survey, blocks_of};
use crate::check::{Findings, rules};
use crate::edid::cta::{
    AudioDescriptor, CtaFeatures, DataBlock, Room, SPEAKERS_TAG, SpeakerLocation, UnknownBlock,
};
use crate::edid::field::{Named, Slot};
use crate::text::{counted, spaced_hex};

rules! {
    /// The EDID describes audio, and no CTA-861 header flags basic audio, which every display
    /// with sound must take. Some sources then send none. Set basic_audio, or remove the blocks.
    BASIC_AUDIO_CLEAR: Warning = "basic-audio-clear";
    /// An audio descriptor has a format code that is reserved or was withdrawn. Sources skip it.
    FORMAT_UNKNOWN: Warning = "audio-format-unknown";
    /// An audio descriptor sets bits that its format reserves. Clear them.
    RESERVED_BITS: Note = "audio-reserved-bits";
    /// The room configuration and the speaker locations disagree: on whether there are locations,
    /// or on how many speakers are active.
    ROOM_CONTRADICTED: Warning = "room-configuration-contradicted";
    /// Two active speakers have the same channel. Give each its own.
    CHANNEL_REPEATED: Warning = "speaker-channel-repeated";
    /// A speaker location has a reserved speaker code. Use "unspecified" with a position instead.
    SPEAKER_UNKNOWN: Warning = "speaker-unknown";
}

pub(super) fn check(survey: &Survey, findings: &mut Findings) {
    check_basic_audio(survey, findings);
    // A run of equal descriptors, such as zeros that fill up the block, is one mistake.
    for run in blocks_of!(survey, Audio).flat_map(|audio| audio.formats.chunk_by(PartialEq::eq)) {
        check_format(&run[0], findings);
    }
    let locations: Vec<_> =
        blocks_of!(survey, SpeakerLocations).flat_map(|block| &block.locations).collect();
    check_locations(&locations, findings);
    match (blocks_of!(survey, Room).next(), locations.first()) {
        (Some(room), _) => check_room(room, &locations, findings),
        (None, Some(&first)) => {
            let message = "there are speaker locations, and no room configuration";
            findings.report(ROOM_CONTRADICTED, first, message);
        }
        (None, None) => {}
    }
}

fn check_basic_audio(survey: &Survey, findings: &mut Findings) {
    let Some(block) = survey.blocks.iter().find(|block| is_about_audio(block)) else { return };
    let message = |state| format!("{state}, yet there is a data block \"{}\"", block.label());
    match survey.features() {
        Some(features) if features.basic_audio => {}
        Some(CtaFeatures { basic_audio, .. }) => {
            findings.report(BASIC_AUDIO_CLEAR, basic_audio, message("basic audio is denied"))
        }
        None => findings.report(
            BASIC_AUDIO_CLEAR,
            *block,
            message("no CTA-861 header flags basic audio"),
        ),
    }
}

fn is_about_audio(block: &DataBlock) -> bool {
    use DataBlock::*;
    matches!(
        block,
        Audio(_)
            | Speakers(_)
            | HdmiAudio(_)
            | Room(_)
            | SpeakerLocations(_)
            | DolbyAudio(_)
            | VendorAudio(_)
            | Unknown(UnknownBlock { tag: SPEAKERS_TAG, .. })
    )
}

fn check_format(format: &Slot<AudioDescriptor>, findings: &mut Findings) {
    match (format.format_name(), &format.content) {
        (None, AudioDescriptor::Extended(audio)) => {
            let message = format!("extended audio format {} is not defined", audio.format.code());
            findings.report(FORMAT_UNKNOWN, &audio.format, message);
        }
        (None, _) => findings.report(FORMAT_UNKNOWN, format, "audio format 0 is reserved"),
        (Some(name), _) if !format.reserved.is_empty() => {
            let bits = spaced_hex(&format.reserved);
            let message = format!("the descriptor of {name} has these reserved bits set: {bits}");
            findings.report(RESERVED_BITS, &format.reserved, message);
        }
        (Some(_), _) => {}
    }
}

fn check_locations(locations: &[&SpeakerLocation], findings: &mut Findings) {
    for (index, location) in locations.iter().enumerate() {
        let shares_channel =
            |other: &&SpeakerLocation| other.active && other.channel == location.channel;
        if location.active && locations[..index].iter().any(shares_channel) {
            let message = format!("channel {} already has an active speaker", location.channel);
            findings.report(CHANNEL_REPEATED, &location.channel, message);
        }
        if location.speaker.name().is_none() {
            let message = format!("speaker {} is reserved", location.speaker);
            findings.report(SPEAKER_UNKNOWN, &location.speaker, message);
        }
    }
}

fn check_room(room: &Room, locations: &[&SpeakerLocation], findings: &mut Findings) {
    let active = locations.iter().filter(|location| location.active).count();
    let declared = usize::from(room.speaker_count.unwrap_or(0));
    if room.has_speaker_locations == locations.is_empty() {
        let announced = if room.has_speaker_locations { "announced" } else { "denied" };
        let message =
            format!("speaker locations are {announced}, and the EDID has {}", locations.len());
        findings.report(ROOM_CONTRADICTED, &room.has_speaker_locations, message);
    } else if room.has_speaker_locations && declared != active {
        let declared = counted(declared, "speaker");
        let message = format!("the room counts {declared}, and the locations make {active} active");
        findings.report(ROOM_CONTRADICTED, &room.speaker_count, message);
    }
}
