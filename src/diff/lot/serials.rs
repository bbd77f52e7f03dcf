//! Serial numbers that two units share.

use serde::Serialize;

use super::{Group, Order, SERIAL_REPEATED, Unit};
use crate::check::{Baseline, Finding, Scope};

/// What makers store for no serial number, beside one byte four times over.
const PLACEHOLDER_NUMBERS: [u32; 5] =
    [0x1234_5678, 12_345_678, 123_456_789, 0x8000_0000, 0x0100_0E00];

/// The same as text, by its letters and digits in lower case, beside one character over and over.
const PLACEHOLDER_TEXTS: [&str; 8] =
    ["serialnumber", "serialno", "serial", "na", "none", "default", "h1ak500000", "demoset1"];
const COUNTING: &str = "01234567890123";
const MIN_COUNTING_DIGITS: usize = 6;

/// Units of one model that have the same serial number.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct RepeatedSerial {
    /// The serial text and the serial number, as far as they are no placeholders.
    pub serial: String,
    /// The name of each unit, with its line or number if its file has several.
    pub sources: Vec<String>,
}

/// What tells a unit from the others of its model. It takes both parts to be a repeat, since many
/// displays count in one and leave the other as it is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Serial<'a> {
    text: Option<&'a str>,
    number: Option<u32>,
}

impl<'a> Serial<'a> {
    fn of(unit: &'a Unit) -> Option<Self> {
        let is_real = |number: &u32| {
            number.rotate_left(8) != *number && !PLACEHOLDER_NUMBERS.contains(number)
        };
        let text = unit.serial_text.as_deref().filter(|text| !is_placeholder(text));
        let number = unit.serial_number.filter(is_real);
        (text.is_some() || number.is_some()).then_some(Self { text, number })
    }

    fn is_one(self) -> bool {
        self.number.is_none_or(|it| it == 1) && self.text.is_none_or(|it| it.parse() == Ok(1))
    }

    fn spelt(self) -> String {
        match (self.text, self.number) {
            (Some(text), Some(number)) => format!("{text} ({number})"),
            (text, number) => text.map_or_else(|| number.unwrap_or(0).to_string(), String::from),
        }
    }
}

fn is_placeholder(text: &str) -> bool {
    let plain = String::from_iter(text.chars().filter(|it| it.is_alphanumeric())).to_lowercase();
    let is_uniform = plain.chars().all(|it| plain.starts_with(it));
    // 7 and 777 may well be units of a short run.
    let is_short_number =
        plain.len() < MIN_COUNTING_DIGITS && plain.parse().is_ok_and(|it: u32| it > 0);
    let is_counting = COUNTING.starts_with(&plain) || COUNTING[1..].starts_with(&plain);
    (is_uniform || is_counting) && !is_short_number || PLACEHOLDER_TEXTS.contains(&&*plain)
}

/// The repeats that the policy does not accept, whose units it fails, and how many it does.
pub(super) fn repeats(
    order: &Order,
    groups: &[Group],
    units: &mut [Unit],
    baseline: &mut Baseline,
) -> (Vec<RepeatedSerial>, usize) {
    let marked = units.iter().enumerate();
    let marked = marked
        .filter_map(|(index, unit)| Some((&groups[unit.group?].product, Serial::of(unit)?, index)));
    let mut marked = Vec::from_iter(marked);
    marked.sort_unstable();
    // 1 is the commonest placeholder, unless other units go on counting.
    let models =
        marked.chunk_by(|a, b| a.0 == b.0).filter(|all| !all.iter().all(|it| it.1.is_one()));
    let (mut repeats, mut members, mut accepted) = (Vec::new(), Vec::new(), 0);
    for same in models.flat_map(|model| model.chunk_by(|a, b| a.1 == b.1)) {
        let [(product, serial, _), _, ..] = same else { continue };
        let sources = same.iter().map(|(.., index)| units[*index].name()).collect();
        let repeat = RepeatedSerial { serial: serial.spelt(), sources };
        let scope = Scope::Product { id: product, value: &repeat.serial.as_str().into() };
        if order.sift(scope, vec![repeat.finding()], baseline).passed {
            accepted += 1;
        } else {
            members.extend(same.iter().map(|(.., index)| (*index, repeats.len())));
            repeats.push(repeat);
        }
    }
    for (index, repeat) in members {
        (units[index].passed, units[index].repeated_serial) = (false, Some(repeat));
    }
    (repeats, accepted)
}

impl RepeatedSerial {
    pub(super) fn finding(&self) -> Finding {
        let message =
            format!("{} units have the serial number {}", self.sources.len(), self.serial);
        Finding::new(SERIAL_REPEATED, message)
    }
}
