//! Things that are mistaken for an EDID, since they come from the same port and the same tools.

use crate::system::FileError;
use crate::text::decode_text;

/// Neither is longer in any spelling. A longer file that names one is a log.
const MAX_FILE_BYTES: usize = 16 << 10;

const INFOFRAME: FileError = FileError::Foreign {
    what: "an HDMI InfoFrame, which a source sends with the picture",
    advice: "dump the display's EDID instead, as from /sys/class/drm/*/edid",
};
const ELD: FileError = FileError::Foreign {
    what: "an ELD, the audio part that a driver takes from an EDID",
    advice: "dump the EDID itself, as from /sys/class/drm/*/edid",
};

/// What `content` is, given that it holds no EDID.
pub(super) fn refusal(content: &[u8]) -> Option<FileError> {
    let text = (content.len() <= MAX_FILE_BYTES).then(|| decode_text(content).to_lowercase())?;
    let spelt = hex_bytes(&text);
    let has_bytes = |are: fn(&[u8]) -> bool| are(content) || are(&spelt);
    if has_bytes(is_eld) || ["eld_valid", "eld_version", "'eld'"].iter().any(|it| text.contains(it))
    {
        Some(ELD)
    } else {
        (has_bytes(is_infoframe) || text.contains("infoframe")).then_some(INFOFRAME)
    }
}

/// The words of `text` that are bytes in hex, without the addresses before their rows.
fn hex_bytes(text: &str) -> Vec<u8> {
    let words = text.split(|it: char| it.is_whitespace() || ",;={}[]".contains(it));
    let bytes = |word: &str| hex::decode(word.trim_start_matches("0x").replace(':', "")).ok();
    words.filter(|word| !word.ends_with(':')).filter_map(bytes).flatten().collect()
}

/// A type, a version, the length of the payload and a checksum, in a packet of up to 31 bytes that
/// a controller may pad (CTA-861 section 6).
fn is_infoframe(bytes: &[u8]) -> bool {
    matches!(bytes, [0x81..=0x87, 1..=4, length @ 1..=27, _, rest @ ..]
        if (usize::from(*length)..=32).contains(&rest.len()))
}

/// Version 2, and a length in words that has room for the 16 bytes before the monitor's name.
fn is_eld(bytes: &[u8]) -> bool {
    matches!(bytes, [0x10, 0, words @ 4..=20, 0, rest @ ..] if rest.len() >= 4 * usize::from(*words))
}
