//! Every rule can judge any blocks.
#![no_main]

use std::hash::{DefaultHasher, Hasher};

use panelscope::check::{self, TimingCheck};
use panelscope::edid::{Edid, Edit, Feature};
use panelscope::panel::Panel;
use panelscope::{diff, dump};

const HEADER: [u8; 8] = [0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00];
const SERIAL_NUMBER: usize = 12;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let bytes = &data[..data.len() / 128 * 128];
    let Ok(edid) = Edid::parse(bytes) else { return };
    // The rules for the standards pass over a damaged block, so the frame is made sound.
    let sound = Edid::parse(&with_sound_frame(bytes)).unwrap();
    // Comparing and editing take far longer than all the rest, so only some inputs get them. The
    // choice is by a hash, or the fuzzer would learn to prefer those inputs.
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    match hasher.finish() % 512 {
        0..8 => assert_eq!(diff::edids(&edid, &sound, &[]).unwrap().same, edid == sound),
        choice @ 8..16 => {
            let (mut edit, feature) =
                (Edit::default(), Feature::ALL[choice as usize % Feature::ALL.len()]);
            match bytes[SERIAL_NUMBER] % 6 {
                0 => edit.remove.push(feature),
                1 => edit.add.push(feature),
                2 => edit.copy.push((feature, edid)),
                3 => edit.remove_modes.extend("1920x1080".parse()),
                4 => edit.prefer = "vic:16".parse().ok(),
                _ => edit.vrr_hz = Some((48, 300)),
            }
            let _ = edit.apply(&sound);
        }
        _ => {}
    }
    let panel = Panel::named("B140XW02-V4").ok();
    for dump in dump::find(sound.bytes()).unwrap_or_default() {
        let edid = Edid::parse(dump.edid_bytes()).unwrap();
        let _ = (edid.summary(), check::inspect(&dump, &edid, panel));
        let mut timing = TimingCheck::default();
        (timing.edid, timing.panel) = (Some(&edid), panel);
        timing.run();
    }
});

fn with_sound_frame(bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    bytes[..HEADER.len()].copy_from_slice(&HEADER);
    bytes[126] = (bytes.len() / 128 - 1) as u8;
    for block in bytes.chunks_mut(128) {
        block[127] = block[..127].iter().fold(0, |sum: u8, byte| sum.wrapping_sub(*byte));
    }
    bytes
}
