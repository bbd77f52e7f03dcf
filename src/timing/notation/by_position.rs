//! Timings whose numbers have no names: the arguments of Arduino_GFX, and a bare `fb_videomode`.

use super::entry::Entry;
use super::form::{ARDUINO_GFX, FB_VIDEOMODE, Form};
use crate::syntax::{Key, ModeFile, Record};

const PORCHES: &str = "hsync_polarity hsync_front_porch hsync_pulse_width hsync_back_porch \
    vsync_polarity vsync_front_porch vsync_pulse_width vsync_back_porch pclk_active_neg prefer_speed";

/// Each constructor, with how many arguments come first, and the names of the next ones.
const CONSTRUCTORS: [(&str, usize, &str); 3] = [
    ("Arduino_ESP32RGBPanel", 20, PORCHES),
    (
        "Arduino_RPi_DPI_RGBPanel",
        1,
        "width hsync_polarity hsync_front_porch hsync_pulse_width hsync_back_porch height \
         vsync_polarity vsync_front_porch vsync_pulse_width vsync_back_porch pclk_active_neg \
         prefer_speed",
    ),
    (
        "Arduino_ST7701_RGBPanel",
        4,
        "width height init_operations init_operations_len bgr hsync_front_porch hsync_pulse_width \
         hsync_back_porch vsync_front_porch vsync_pulse_width vsync_back_porch",
    ),
];
/// The versions that take no timing have fewer.
const MIN_ARGUMENTS: usize = 8;

const FB_MEMBERS: &str = "name refresh xres yres pixclock left_margin right_margin upper_margin \
    lower_margin hsync_len vsync_len sync vmode";

fn named(names: &str, values: impl IntoIterator<Item = Key>) -> Vec<Key> {
    names.split(' ').zip(values).map(|(name, key)| Key { name: name.into(), ..key }).collect()
}

fn entry(form: &Form, name: &str, keys: &[Key], sizes: &[Key]) -> Entry {
    let mut record = Record::of(name, keys[0].position.clone(), keys);
    form.lengths.iter().for_each(|[size, ..]| record.borrow_key(size, sizes));
    form.entry(&record)
}

pub(super) fn read_arduino(file: &ModeFile) -> Vec<Entry> {
    let displays = file.arguments_of("Arduino_RGB_Display").into_iter();
    let sizes = Vec::from_iter(displays.flat_map(|arguments| named("width height", arguments)));
    let calls = CONSTRUCTORS.into_iter().flat_map(|(constructor, skipped, names)| {
        let calls = file.arguments_of(constructor).into_iter();
        calls.map(move |arguments| named(names, arguments.into_iter().skip(skipped)))
    });
    let entry = |mut keys: Vec<Key>| {
        keys.retain(|key| key.name != "prefer_speed" || key.value != "GFX_NOT_DEFINED");
        entry(&ARDUINO_GFX, "", &keys, &sizes)
    };
    calls.filter(|keys| keys.len() >= MIN_ARGUMENTS).map(entry).collect()
}

pub(super) fn read_fb_videomode(file: &ModeFile) -> Vec<Entry> {
    let mut entries = FB_VIDEOMODE.entries(file);
    if file.mentions("fb_videomode") || file.mentions("FB_VMODE_") {
        // All but the flags must be there, and the name comes first.
        let lists = file.lists(11..=14).into_iter();
        let is_mode = |list: &Vec<Key>| list[0].value == "NULL" || list[0].value.starts_with('"');
        let modes = lists.filter(is_mode).map(|list| named(FB_MEMBERS, list));
        entries.extend(
            modes.map(|keys| entry(&FB_VIDEOMODE, &keys[0].strings().concat(), &keys, &[])),
        );
    }
    entries
}
