//! The mode nearest to an aim that meets a list of limits.
//!
//! The clock, the refresh rate and the two totals hang together, so the search goes through the
//! frame heights and works out the rest. Porches and sync then share out each blanking.

use std::iter;

use super::demand::{Bound, Demand};
use crate::panel::Limits;
use crate::text::rounded;
use crate::timing::{Axis, Direction, Mode, Parameter, Part};

pub(super) const USUAL_REFRESH_HZ: f64 = 60.0;
/// No format for modes holds a longer line or frame.
const LONGEST_TOTAL: i64 = 65535;
/// A refresh rate that is off by 0.1% is as bad as a blanking that is doubled, or gone.
const REFRESH_WEIGHT: f64 = 10.0;
const BLANKING_WEIGHT: f64 = 0.01;
/// The share by which the refresh rate may be off at no cost, so that round totals are kept.
const REFRESH_SLACK: f64 = 1e-4;
/// Lengths that must be multiples repeat their remainders well within so many steps.
const MAX_TRIES: usize = 256;
/// The refresh rate is judged as it is printed, so it may be half a digit outside its limits.
const HALF_DIGIT_HZ: f64 = 0.0005;
/// The nearest value, and one on each side of it.
const CLOCKS_TRIED: usize = 3;
/// The best line length may lie between two that are allowed.
const LINES_TRIED: usize = 2;

/// The multiples of `step` from `min` to `max`.
#[derive(Clone, Copy)]
struct Span {
    min: i64,
    max: i64,
    step: i64,
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl Span {
    fn of(demands: &[Demand], parameter: Parameter) -> Self {
        let own = demands.iter().filter(|demand| demand.parameter == parameter);
        own.fold(Self { min: 0, max: LONGEST_TOTAL, step: 1 }, |span, demand| match demand.bound {
            Bound::Min(min) => span.within_real(min, f64::MAX),
            Bound::Max(max) => span.within_real(0.0, max),
            Bound::MultipleOf(factor) => {
                let step = span.step / gcd(span.step, factor.into()) * i64::from(factor);
                Self { step: step.min(LONGEST_TOTAL + 1), ..span }
            }
        })
    }

    fn within(self, min: i64, max: i64) -> Self {
        Self { min: self.min.max(min), max: self.max.min(max), ..self }
    }

    fn within_real(self, min: f64, max: f64) -> Self {
        let whole = |number: f64| number.clamp(-1.0, u32::MAX.into()) as i64;
        self.within(whole(min.ceil()), whole(max.floor()))
    }

    fn holds(self, value: i64) -> bool {
        (self.min..=self.max).contains(&value) && value % self.step == 0
    }

    /// Every value, the nearest to `aim` first.
    fn around(self, aim: i64) -> impl Iterator<Item = i64> {
        let Self { min, max, step } = self;
        let aim = aim.min(max).max(min);
        let mut down = aim.div_euclid(step) * step;
        let mut up = down + step;
        iter::from_fn(move || {
            let (next, change) = match ((min..=max).contains(&down), up <= max) {
                (false, false) => return None,
                (true, true) if up - aim < aim - down => (&mut up, step),
                (true, _) => (&mut down, -step),
                (false, true) => (&mut up, step),
            };
            *next += change;
            Some(*next - change)
        })
    }
}

/// What the demands leave of one direction.
struct Room {
    aim: Axis,
    total: Span,
    blank: Span,
    front: Span,
    sync: Span,
    back: Span,
    sync_and_back: Span,
}

impl Room {
    /// `None` if no total is possible.
    fn new(demands: &[Demand], direction: Direction, aim: Axis) -> Option<Self> {
        let span = |part| Span::of(demands, Parameter::Length(direction, part));
        let [picture, total, blank, front, sync, back] = Part::ALL.map(span);
        let (active, sync) = (i64::from(aim.active), sync.within(1, LONGEST_TOTAL));
        let sync_and_back =
            span(Part::SyncAndBack).within(sync.min + back.min, sync.max + back.max);
        let blank = blank.within(front.min + sync_and_back.min, front.max + sync_and_back.max);
        let total = total.within(active + blank.min, active + blank.max);
        let room = Self { aim, total, blank, front, sync, back, sync_and_back };
        let is_possible = active > 0
            && picture.holds(active)
            && [front, sync, back, sync_and_back]
                .iter()
                .all(|span| span.around(0).next().is_some())
            && total.around(aim.total().into()).any(|total| room.axis(total).is_some());
        is_possible.then_some(room)
    }

    /// Shares out the blanking. More than the aim has goes to the back porch; with less, all shrink.
    fn axis(&self, total: i64) -> Option<Axis> {
        let Self { aim, front, sync, back, sync_and_back, .. } = *self;
        let blank = total - i64::from(aim.active);
        if !self.blank.holds(blank) || blank % gcd(gcd(front.step, sync.step), back.step) != 0 {
            return None;
        }
        let front = front.within(blank - sync_and_back.max, blank - sync_and_back.min);
        let syncs = sync.within(blank - front.max - back.max, blank - front.min - back.min);
        let share = (blank as f64 / f64::from(aim.blank())).min(1.0);
        let scaled = |length: i32| (f64::from(length) * share).round() as i64;
        syncs.around(scaled(aim.sync)).take(MAX_TRIES).find_map(|sync| {
            let porches = blank - sync;
            let fronts =
                front.within(porches - back.max, porches - back.min).around(scaled(aim.front));
            let front = fronts.take(MAX_TRIES).find(|front| back.holds(porches - front))?;
            let [front, sync, back] = [front, sync, porches - front].map(|length| length as i32);
            Some(Axis { front, sync, back, ..aim })
        })
    }

    fn cost(&self, axis: Axis) -> f64 {
        BLANKING_WEIGHT
            * (f64::from(axis.blank()) / f64::from(self.aim.blank().max(1)) - 1.0).powi(2)
    }
}

/// What the demands leave of all modes.
pub(super) struct Search {
    h: Room,
    v: Room,
    clock_khz: Span,
    refresh_hz: Limits,
    aim_khz: f64,
    aim_hz: f64,
}

impl Search {
    /// The progressive mode that meets `demands`, with the picture and polarities of `aim`. Its
    /// refresh rate is as near to `aim_hz` as can be, and then its totals and clock to `aim`'s.
    pub fn nearest(demands: &[Demand], aim: &Mode, aim_hz: f64) -> Option<Mode> {
        let search = Self::new(demands, aim, aim_hz)?;
        let mut best: Option<(f64, Mode)> = None;
        for v in search.heights() {
            if best.is_some_and(|(cost, _)| cost <= search.v.cost(v)) {
                break;
            }
            for mode in search.modes_of(v).take(LINES_TRIED) {
                let cost = search.cost(&mode);
                best = best.filter(|(lowest, _)| *lowest <= cost).or(Some((cost, mode)));
            }
        }
        best.map(|(_, mode)| mode)
    }

    /// Whether any mode with the picture of `aim` meets `demands`.
    pub fn is_possible(demands: &[Demand], aim: &Mode) -> bool {
        let search = Self::new(demands, aim, USUAL_REFRESH_HZ);
        search.is_some_and(|search| search.heights().any(|v| search.modes_of(v).next().is_some()))
    }

    fn new(demands: &[Demand], aim: &Mode, aim_hz: f64) -> Option<Self> {
        let mhz = Demand::limits(demands, Parameter::PixelClock).map(|mhz| mhz * 1e3);
        let clock_khz = Span { min: 1, max: u32::MAX.into(), step: 1 }
            .within_real(mhz.min.unwrap_or(0.0), mhz.max.unwrap_or(f64::MAX));
        let refresh_hz = Demand::limits(demands, Parameter::Refresh);
        let aim_hz = refresh_hz.nearest(aim_hz);
        if clock_khz.min > clock_khz.max || !refresh_hz.admits(aim_hz) || aim_hz <= 0.0 {
            return None;
        }
        let (h, v) =
            (Room::new(demands, Direction::H, aim.h)?, Room::new(demands, Direction::V, aim.v)?);
        Some(Self { h, v, clock_khz, refresh_hz, aim_khz: aim.pixel_clock_khz.into(), aim_hz })
    }

    /// The totals of one direction that can go with one from `shortest` to `longest` of the other.
    fn totals(&self, own: &Room, shortest: i64, longest: i64) -> Span {
        let slowest_hz = (self.refresh_hz.min.unwrap_or(0.0) - HALF_DIGIT_HZ).max(1e-9);
        let fastest_hz = self.refresh_hz.max.unwrap_or(1e9) + HALF_DIGIT_HZ;
        own.total.within_real(
            self.clock_khz.min as f64 * 1e3 / fastest_hz / longest as f64,
            self.clock_khz.max as f64 * 1e3 / slowest_hz / shortest as f64,
        )
    }

    fn heights(&self) -> impl Iterator<Item = Axis> {
        let totals = self.totals(&self.v, self.h.total.min, self.h.total.max);
        totals.around(self.v.aim.total().into()).filter_map(|total| self.v.axis(total))
    }

    /// The modes of this height, those first whose line lets the clock reach the refresh rate.
    fn modes_of(&self, v: Axis) -> impl Iterator<Item = Mode> {
        let lines = i64::from(v.total());
        let line_at = |khz: i64| khz as f64 * 1e3 / self.aim_hz / lines as f64;
        let best = f64::from(self.h.aim.total())
            .clamp(line_at(self.clock_khz.min), line_at(self.clock_khz.max));
        self.totals(&self.h, lines, lines).around(best.round() as i64).filter_map(move |total| {
            let (h, khz_per_hz) = (self.h.axis(total)?, (total * lines) as f64 / 1e3);
            let clocks = self.clock_khz.around((self.aim_hz * khz_per_hz).round() as i64);
            clocks.take(CLOCKS_TRIED).map(|khz| Mode::new(khz as u32, h, v)).find(|mode| {
                mode.refresh_hz().is_some_and(|hz| self.refresh_hz.admits(rounded(hz, 3)))
            })
        })
    }

    fn cost(&self, mode: &Mode) -> f64 {
        let refresh_error = (mode.refresh_hz().unwrap_or(0.0) / self.aim_hz - 1.0).abs();
        REFRESH_WEIGHT * (refresh_error - REFRESH_SLACK).max(0.0)
            + (f64::from(mode.pixel_clock_khz) / self.aim_khz.max(1.0) - 1.0).powi(2)
            + self.h.cost(mode.h)
            + self.v.cost(mode.v)
    }
}
