//! A timing under names of the author's own: `#define LCD_HBP 46`, `parameter H_SYNC_PULSE = 20`.

use std::collections::BTreeMap;

use super::entry::{Entry, TimingResult};
use super::vocabulary::{Meaning, Slot, meaning};
use crate::syntax::{Key, Mistake, ModeFile};
use crate::timing::stated::Timing;
use crate::timing::units::MHZ;

/// Of the six porches and syncs and the two totals. Fewer are names for something else.
const MIN_PARTS: usize = 6;
/// Less is the number of a pin, or a divider.
const MIN_CLOCK_HZ: f64 = 1e6;
/// Far more than a real file has.
const MAX_NAMES: usize = 2000;

struct Named {
    key: Key,
    meaning: Meaning,
    /// The block of the file that it is in.
    scope: usize,
}

impl Named {
    /// Whether a clock is as `33.26`: no pin has such a number, and no panel so few Hz or kHz.
    fn seems_mhz(&self) -> bool {
        self.meaning.unit_hz.is_none()
            && !self.meaning.is_vague
            && self.key.value.contains('.')
            && self.key.number().is_ok_and(|mhz| (1.0..1000.0).contains(&mhz))
    }

    fn hz(&self) -> Result<f64, Mistake> {
        let unit_hz = self.meaning.unit_hz.unwrap_or(if self.seems_mhz() { MHZ } else { 1.0 });
        Ok(self.key.number()? * unit_hz)
    }
}

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    let named = file.definitions(|name| meaning(name).is_some()).into_iter().take(MAX_NAMES);
    let named =
        named.filter_map(|(scope, key)| Some(Named { meaning: meaning(&key.name)?, key, scope }));
    let all = Vec::from_iter(named);
    let mut families = BTreeMap::<_, Vec<_>>::new();
    for it in all.iter().filter(|it| it.meaning.slot.is_blanking()) {
        let branch = it.key.position.branch.map(|branch| (branch.condition, branch.number));
        families.entry((it.scope, &it.meaning.family, branch)).or_default().push(it);
    }
    let entry = |members: &Vec<&Named>| {
        let family = Family { first: members[0], all: &all };
        let parts =
            Slot::blanking().filter(|slot| matches!(family.find(*slot), Ok(Some(_)) | Err(_)));
        let has_numbers = members.iter().filter(|it| it.key.number().is_ok()).count() > 1;
        let Named { key, meaning, .. } = family.first;
        (has_numbers && parts.count() >= MIN_PARTS).then(|| {
            Entry::new(vec![meaning.family.clone()], key.position.clone(), family.timing())
        })
    };
    families.values().filter_map(entry).collect()
}

/// The names that differ from `first` only in the word for the parameter.
struct Family<'a> {
    first: &'a Named,
    all: &'a [Named],
}

impl<'a> Family<'a> {
    /// How far `other` is from belonging to the family. The size and the clock may be outsiders.
    fn distance(&self, other: &Named) -> Option<impl Ord + Copy + use<>> {
        let Named { key, meaning, scope } = self.first;
        let outsider = (other.meaning.family != meaning.family, other.scope != *scope);
        let is_sharing = other.key.position.branch != key.position.branch;
        let may_belong = match other.meaning.slot.is_blanking() {
            true => outsider == (false, false),
            false => !outsider.0 || other.meaning.is_of_display,
        };
        // Another branch of the family's own `#if` is another timing.
        let condition = |key: &Key| key.position.branch.map(|branch| branch.condition);
        let is_rival = is_sharing && condition(key).is_some() && condition(&other.key).is_some();
        // Verilog has registers of the same names, which start at 0 or 1.
        let is_doubtful = other.key.number().map_or(2, |it| u8::from(it <= 1.0));
        (may_belong && !is_rival).then_some((
            outsider,
            other.meaning.is_vague,
            is_sharing,
            is_doubtful,
        ))
    }

    /// The one value that the nearest names give to `slot`.
    fn find(&self, slot: Slot) -> Result<Option<&'a Named>, Mistake> {
        let is_clock =
            |it: &Named| it.meaning.unit_hz.is_some() || it.hz().is_ok_and(|hz| hz >= MIN_CLOCK_HZ);
        let candidates = (self.all.iter())
            .filter(|it| it.meaning.slot == slot && (slot != Slot::Clock || is_clock(it)))
            .filter_map(|it| Some((self.distance(it)?, it)));
        let least = candidates.clone().map(|(distance, _)| distance).min();
        let mut nearest =
            candidates.filter(|(distance, _)| Some(*distance) == least).map(|it| it.1);
        let Some(found) = nearest.next() else { return Ok(None) };
        if found.key.position.branch != self.first.key.position.branch {
            found.key.certain()?;
        }
        match nearest.find(|other| other.key.number().ok() != found.key.number().ok()) {
            Some(other) => Err(other.key.mistake(format!(
                "{} gives the same parameter another value; leave one of them out",
                found.key.name
            ))),
            None => Ok(Some(found)),
        }
    }

    fn timing(&self) -> TimingResult {
        let mut warnings = Vec::new();
        let (h, v) = (self.axis(0, &mut warnings)?, self.axis(1, &mut warnings)?);
        let clock = self.find(Slot::Clock);
        if let Ok(Some(clock)) = clock
            && clock.seems_mhz()
        {
            warnings.push(format!("{} has no unit, and is taken as MHz", clock.key.name));
        }
        let clock_hz = clock.and_then(|clock| clock.map_or(Ok(0.0), Named::hz));
        let mut timing = Timing::new(*clock_hz.as_ref().unwrap_or(&0.0), h, v)?;
        timing.not_applied.extend(clock_hz.err());
        warnings.dedup();
        timing.warnings.extend(warnings);
        Ok(timing)
    }

    /// By how much the parts of `axis` exceed its total, if all are stated.
    fn excess(&self, axis: usize) -> Option<i32> {
        let [active, front, sync, back, total] =
            Slot::of_axis(axis).map(|slot| self.find(slot).ok()??.key.length().ok());
        Some(active? + front? + sync? + back? - total?)
    }

    /// A stated total gives a part that is missing, or else checks what the names were taken to mean.
    fn axis(&self, axis: usize, warnings: &mut Vec<String>) -> Result<[i32; 4], Mistake> {
        let direction = ["horizontal", "vertical"][axis];
        let length = |slot| self.find(slot)?.map(|it| it.key.length()).transpose();
        let [active, front, sync, back, total] = Slot::of_axis(axis).map(length);
        let (parts, total) = ([active?, front?, sync?, back?], total?);
        let sum: i32 = parts.iter().flatten().sum();
        let missing = Vec::from_iter(PARTS.iter().zip(parts).filter(|(_, part)| part.is_none()));
        let rest = match (&missing[..], total) {
            ([], _) => 0,
            ([_], Some(total)) if parts[0].is_some() => total - sum,
            ([(name, _), ..], _) => {
                return Err(format!("no name gives the {direction} {name}").into());
            }
        };
        let [active, front, sync, mut back] = parts.map(|part| part.unwrap_or(rest));
        // A counter's last value is one short of the total, and a file counts both axes alike.
        let may_be_last = self.excess(1 - axis).is_none_or(|excess| excess == 1);
        match total.filter(|_| missing.is_empty()) {
            Some(total) if total == sum || (total == sum - 1 && may_be_last) => {
                return Ok([active, front, sync, back]);
            }
            Some(total) if total == sum - sync && back >= sync => {
                warnings
                    .push(format!("by the total, the {direction} back porch includes the sync"));
                back -= sync;
            }
            Some(total) => {
                return Err(format!(
                    "the {direction} parts add up to {sum}, and the total is {total}; {POSITIONS}"
                )
                .into());
            }
            // Rockchip's names have one meaning.
            None if self
                .find(Slot::of_axis(axis)[0])?
                .is_some_and(|it| it.key.name.ends_with("_VD")) => {}
            None => warnings.push(UNCHECKED.into()),
        }
        if rest < 0 || front.max(back) > active {
            return Err(format!("the {direction} porches do not suit the size; {POSITIONS}").into());
        }
        Ok([active, front, sync, back])
    }
}

const PARTS: [&str; 4] = ["size", "front porch", "sync", "back porch"];
const POSITIONS: &str = "the names may stand for positions, so give the timing as a modeline";
const UNCHECKED: &str = "no total checks the names, so they are taken as lengths, and the back porch as without the sync";
