//! What a program gets from the library, without the command.

use panelscope::check::{self, TimingCheck, Unjudgeable};
use panelscope::edid::*;
use panelscope::panel::{PowerTime, Pwm};

use crate::support::*;

#[test]
fn what_cannot_be_judged_is_no_pass() {
    let power = [PowerTime::new("T12", 500.0).unwrap()];
    let mut question = TimingCheck::default();
    assert_eq!(question.try_run(), Err(Unjudgeable::NothingGiven));
    question.pwm = Pwm::new(200.0, None).ok();
    assert_eq!(question.try_run(), Err(Unjudgeable::NoPanel));
    (question.pwm, question.power) = (None, &power);
    assert_eq!(question.run().findings[0].rule, "not-judgeable");
}

#[test]
fn the_timings_of_a_damaged_edid_do_not_pass() {
    let mut bytes = sound_edid();
    bytes[127] ^= 1;
    let edid = Edid::parse(&bytes).unwrap();
    let mut question = TimingCheck::default();
    question.edid = Some(&edid);
    assert!(!check::passes(&question.run().findings));
}

#[test]
fn equal_edids_have_equal_modes() {
    let [one, other] = [sound_edid(), sound_edid()].map(|bytes| Edid::parse(&bytes).unwrap());
    assert_eq!(one.modes(), other.modes());
    assert_ne!(one.modes(), Edid::parse(&printed_edid("B140XW02-V4")).unwrap().modes());
}

#[test]
fn a_television_says_what_it_can_do() {
    let blocks: [&[u8]; 6] = [
        // AC-3 with six channels at 44.1 and 48 kHz.
        &[0x23, 0x15, 0x06, 0x50],
        // HDMI with 10 and 12 bits, in YCbCr too.
        &[0x66, 0x03, 0x0C, 0x00, 0x10, 0x00, 0x38],
        // The HDMI Forum: 10 bits in 4:2:0, and VRR from 48 to 120 Hz.
        &[0x6A, 0xD8, 0x5D, 0xC4, 0x01, 0x78, 0x80, 0x01, 0x00, 48, 120],
        &[0xE3, 0x05, 0x80, 0x00],
        &[0xE6, 0x06, 0x05, 0x01, 128, 96, 51],
        &[0xE2, 0x0E, 97],
    ];
    let blocks = blocks.concat();
    let cta = [&[0x02, 0x03, 4 + blocks.len() as u8, 0x20], &blocks[..]].concat();
    let edid = Edid::parse(&with_extensions(sound_edid(), &[&cta])).unwrap();
    let can = edid.summary().capabilities;
    assert_eq!(can.transfer_functions, [TransferFunction::Sdr, TransferFunction::Pq]);
    assert_eq!(can.colorimetry, [ColorSpace::Bt2020Rgb]);
    let Luminance { max_nits, max_frame_average_nits, min_nits, .. } = can.luminance;
    assert_eq!([max_nits, max_frame_average_nits, min_nits], [800.0, 400.0, 0.32].map(Some));
    assert_eq!(can.bits_per_color(ColorFormat::Ycbcr444), Some(&[8, 10, 12][..]));
    assert_eq!(can.bits_per_color(ColorFormat::Ycbcr420), Some(&[8, 10][..]));
    assert_eq!(can.bits_per_color(ColorFormat::Ycbcr422), None);
    let audio = &can.audio[0];
    assert_eq!((audio.coding, audio.max_channels), (AudioCoding::Basic(AudioFormat::Ac3), Some(6)));
    assert_eq!(audio.sample_rates_hz, [44_100, 48_000]);
    assert_eq!(can.vrr.map(|range| [range.min_hz, range.max_hz]), Some([48, 120]));
    assert_eq!(edid.modes().last().unwrap().defined_by(), Origin::Vic420(97));
}

#[test]
fn whatever_a_flag_takes_parses() {
    use panelscope::edid::{PictureSize, RefreshRange};
    use panelscope::{check::Rule, diff::Ignore, dump::Form, panel::PowerTime, timing::Notation};

    assert_eq!(("port".parse(), "IHEX".parse()), (Ok(Ignore::Port), Ok(Form::IntelHex)));
    assert_eq!("dts".parse(), Ok(Notation::DeviceTree));
    assert_eq!("read-failed".parse::<&Rule>().unwrap().name, "read-failed");
    assert_eq!("T12=0.5s".parse::<PowerTime>().unwrap().time_ms, 500.0);
    assert_eq!("344x194 mm".parse::<PictureSize>().unwrap().mm, (344, 194));
    assert_eq!("48-144".parse::<RefreshRange>().unwrap().hz, (48, 144));
    assert!("yaml".parse::<Form>().unwrap_err().to_string().contains("one of: bin, hex"));
}
