//! What the keys of a panel file are called, and what they bear on.

use crate::edid::Impact;
use crate::edid::field::split_unit;
use crate::panel::Fact;

/// The words of a key that people spell another way.
const WORDS: [(&str, &str); 19] = [
    ("h", "horizontal"),
    ("v", "vertical"),
    ("blank", "blanking"),
    ("front", "front porch"),
    ("back", "back porch"),
    ("color", "colour"),
    ("view", "viewing angle"),
    ("absolute", "absolute maximum"),
    ("pins", "pin"),
    ("steps", "step"),
    ("led", "LED"),
    ("pwm", "PWM"),
    ("ntsc", "NTSC"),
    ("de", "DE"),
    ("avdd", "AVDD"),
    ("avee", "AVEE"),
    ("vgh", "VGH"),
    ("vgl", "VGL"),
    ("vcom", "VCOM"),
];

/// "Power sequence".
pub(super) fn section(fact: &Fact) -> String {
    if fact.section.is_empty() { "Datasheet".into() } else { spelt(&fact.section) }
}

/// "PWM frequency" and "Hz". `h_in_clocks` is that of the timing table.
pub(super) fn label_and_unit(fact: &Fact, h_in_clocks: bool) -> (String, Option<&'static str>) {
    if let Some((list, name)) = fact.key.split_once('.') {
        return (format!("{} {name}", spelt(list)), (list == "steps").then_some("ms"));
    }
    let of_length = match fact.key.split_once('_').filter(|_| fact.section == "timing") {
        Some(("v", _)) => Some("lines"),
        Some(("h", part)) if h_in_clocks && part != "active" => Some("clocks"),
        Some(("h", _)) => Some("px"),
        _ => None,
    };
    let (name, unit) = split_unit(&fact.key);
    (spelt(name), unit.or(of_length))
}

pub(super) fn impact(fact: &Fact) -> Impact {
    match (fact.section.as_str(), fact.key.as_str()) {
        ("", _) | (_, "notes") => Impact::Identity,
        ("optical", "bits_per_color") => Impact::Drive,
        ("optical" | "mechanical", _) => Impact::Picture,
        ("touch" | "environment", _) | ("backlight", "life_hours") => Impact::Features,
        _ => Impact::Drive,
    }
}

fn spelt(key: &str) -> String {
    let word = |word| WORDS.iter().find(|(short, _)| *short == word).map_or(word, |known| known.1);
    let mut text = Vec::from_iter(key.split('_').map(word)).join(" ");
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}
