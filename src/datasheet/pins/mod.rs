//! The connector that carries the video: its pins, their roles and its part numbers.

mod list;
mod parts;

use serde_json::json;

use super::doubt::{Doubt, DoubtKind, Place};
use super::found::Found;
use super::vocabulary::{Pattern, PinRule, Words, vocabulary};
use super::words::Line;
use crate::panel::{Pin, PinRole, unknown_pins};
use list::Printed;
pub(super) use parts::read as read_parts;

/// A later list is taken over the first only if it has this many times as many known pins. The
/// drawing at the end often repeats the pins, without their descriptions.
const CLEARLY_MORE: f32 = 1.3;

/// No video connector has fewer.
const MIN_KNOWN_PINS: usize = 8;

#[derive(Default)]
pub(super) struct Pins {
    pub all: Vec<Pin>,
    /// The names and descriptions of those that carry the picture.
    pub video_words: Words,
    /// Where the first of those stands.
    pub video_place: Option<Place>,
}

/// `layers` are the lines of the text, and those that were recognised.
pub(super) fn read(layers: &[Vec<Line>; 2], found: &mut Found) -> Pins {
    let lists = layers.iter().flat_map(|lines| list::lists(lines));
    let lists = lists.map(|list| (with_roles(&list), list)).filter(|(pins, _)| carries_video(pins));
    let lists: Vec<_> = lists.collect();
    let is_better =
        |next: &[Pin], best: &[Pin]| known(next) as f32 > CLEARLY_MORE * known(best) as f32;
    let best =
        lists.iter().reduce(|best, next| if is_better(&next.0, &best.0) { next } else { best });
    let Some((pins, list)) = best else { return Pins::default() };
    let rival = lists.iter().find(|(other, _)| is_wired_otherwise(pins, other));
    if let Some(other) = rival.and_then(|(_, list)| list.iter().flatten().next()) {
        let message = "another list of as many pins starts here, with supplies on other pins";
        found.doubt("connector.pins", other.place, message);
    }
    enter(confirmed(pins, list, layers), list, found).unwrap_or_default()
}

/// As in a sheet for two models.
fn is_wired_otherwise(pins: &[Pin], other: &[Pin]) -> bool {
    let is_clash = |(a, b): (&Pin, &Pin)| {
        (is_supply(a.role), is_supply(b.role)) == (true, false) && b.role != PinRole::Unknown
    };
    pins.len() == other.len() && pins.iter().zip(other).any(is_clash)
}

fn is_supply(role: PinRole) -> bool {
    use PinRole::{BacklightSupply, BiasSupply, DdcSupply, LedAnode, LogicSupply, TouchSupply};
    matches!(role, LogicSupply | DdcSupply | BacklightSupply | TouchSupply | BiasSupply | LedAnode)
}

/// One misread letter makes VDD of AVDD. So a recognised pin keeps its role only if its description,
/// a neighbour or another line of the sheet bears it out.
fn confirmed(pins: &[Pin], list: &[Option<Printed>], layers: &[Vec<Line>; 2]) -> Vec<Pin> {
    let mentions = |name: &str| {
        let words = layers.iter().flatten().flat_map(|line| &line.words);
        words
            .filter(|word| word.text.trim_matches([',', '.', '(', ')']).eq_ignore_ascii_case(name))
            .count()
    };
    let is_confirmed = |at: usize, printed: &Printed| {
        let own = pins[at].role;
        let described = role(&Printed { name: String::new(), ..printed.clone() });
        let has_like_neighbour = [at.wrapping_sub(1), at + 1]
            .iter()
            .any(|at| pins.get(*at).is_some_and(|it| it.role == own));
        if is_supply(own) {
            // "Power supply" or "LED power" leaves open which, but "analog power" does not.
            let is_denied = [own, described].contains(&PinRole::BiasSupply) && is_supply(described);
            let is_power = vocabulary().cues.power.fits_text(&printed.description);
            described == own || (!is_denied && (is_power || mentions(&printed.name) > 1))
        } else {
            (described != PinRole::Unknown && !is_supply(described))
                || has_like_neighbour
                || mentions(&printed.name) > 1
        }
    };
    let mut checked = pins.to_vec();
    for (at, printed) in list.iter().enumerate() {
        if printed.as_ref().is_some_and(|it| it.place.recognised && !is_confirmed(at, it)) {
            checked[at].role = PinRole::Unknown;
        }
    }
    checked
}

fn enter(pins: Vec<Pin>, list: &[Option<Printed>], found: &mut Found) -> Option<Pins> {
    let start = list.iter().flatten().next()?.place;
    found.set("connector.pins", json!(pins), start);
    let (mut video_words, mut video_place) = (Words::default(), None);
    for (pin, printed) in pins.iter().zip(list) {
        let Some(Printed { place, name, description }) = printed else { continue };
        found.places.push((format!("connector.pins.{}", pin.number), *place));
        if [PinRole::Video, PinRole::Aux].contains(&pin.role) {
            video_place = video_place.or(Some(*place));
            video_words = video_words.and(&Words::new(&format!("{name} {description}")));
        }
    }
    if let Some(unknown) = unknown_pins(&pins) {
        // The role `unknown` itself tells a verdict so.
        let message = format!("the role of these pins is unknown: {unknown}");
        found.doubts.push(Doubt::new(DoubtKind::Value, message).at(start));
    }
    Some(Pins { all: pins, video_words, video_place })
}

fn known(pins: &[Pin]) -> usize {
    pins.iter().filter(|pin| pin.role != PinRole::Unknown).count()
}

/// Other lists count too: contents, tests, a transmitter's pins, the backlight's connector.
fn carries_video(pins: &[Pin]) -> bool {
    PinRole::Ground.is_among(pins)
        && (PinRole::Video.is_among(pins) || PinRole::HotPlug.is_among(pins))
        && known(pins) >= MIN_KNOWN_PINS
        && known(pins) * 2 >= pins.len()
}

fn with_roles(list: &[Option<Printed>]) -> Vec<Pin> {
    let pin = |(printed, number): (&Option<Printed>, usize)| match printed {
        Some(printed) => Pin { number, name: printed.name.clone(), role: role(printed) },
        None => Pin { number, name: "?".into(), role: PinRole::Unknown },
    };
    let mut pins: Vec<_> = list.iter().zip(1..).map(pin).collect();
    let has = |role: PinRole| role.is_among(&pins);
    let lacks_anode = has(PinRole::LedCathode) && !has(PinRole::LedAnode);
    let lacks_logic = !has(PinRole::LogicSupply);
    for pin in &mut pins {
        pin.role = match pin.role {
            // Beside bare cathodes, `VLED` or `Backlight power` is the anode.
            PinRole::BacklightSupply if lacks_anode => PinRole::LedAnode,
            PinRole::BiasSupply
                if lacks_logic && vocabulary().cues.analogue_supply.fits_text(&pin.name) =>
            {
                PinRole::LogicSupply
            }
            role => role,
        };
    }
    pins
}

fn role(printed: &Printed) -> PinRole {
    let (name, text) = (Words::new(&printed.name), Words::new(&printed.description));
    let fits = |pattern: &Option<Pattern>, words| pattern.as_ref().is_none_or(|it| it.fits(words));
    let applies = |rule: &&PinRule| fits(&rule.name, &name) && fits(&rule.text, &text);
    vocabulary().pin.iter().find(applies).map_or(PinRole::Unknown, |rule| rule.role)
}
