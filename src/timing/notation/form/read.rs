//! The one reader of every [`Form`].

use super::{Counting, Form, Level, Name, Unit};
use crate::syntax::{Key, MinTypMax, Mistake, ModeFile, Record};
use crate::text::listed;
use crate::timing::notation::entry::{Entry, TimingResult};
use crate::timing::notation::parts::clock_hz_of_period;
use crate::timing::stated::{Ranges, Signals, Timing};
use crate::timing::units::{KHZ, MHZ};

type Result<T> = std::result::Result<T, Mistake>;

/// The last words of the values that mean on and off. ST's are `_AH`, `_IIPC`, `_AL` and `_IPC`.
const ON: [&str; 8] = ["", "on", "yes", "true", "high", "ah", "iipc", "interlaced"];
const OFF: [&str; 7] = ["off", "no", "false", "low", "al", "ipc", "progressive"];

impl Form {
    /// Each structure, section or run of assignments that is in this form.
    pub fn entries(&self, file: &ModeFile) -> Vec<Entry> {
        self.records(file).iter().map(|record| self.entry(record)).collect()
    }

    pub fn entry(&self, record: &Record) -> Entry {
        Entry::of(record, self.timing(record))
    }

    pub fn records<'a>(&self, file: &'a ModeFile) -> Vec<Record<'a>> {
        if !self.marks.iter().all(|mark| file.mentions(&self.full(mark))) {
            return Vec::new();
        }
        let lengths =
            self.lengths.iter().flat_map(|axis| &axis[usize::from(self.has_size_apart)..]);
        let lengths = lengths.flat_map(|it| it.split('|'));
        let lengths = Vec::from_iter(lengths.map(|name| self.full(name)));
        let others = (self.clocks.iter().map(|(name, _)| *name))
            .chain(self.levels.iter().flat_map(|level| [level.high, level.low]))
            .filter(|name| !name.is_empty());
        // U-Boot's drivers write `.hactive.typ = 800`.
        let names = lengths.iter().cloned().chain(others.map(|name| self.full(name)));
        let names = Vec::from_iter(names.flat_map(|name| [format!("{name}.typ"), name]));
        let mut records = file.keys().records(&Vec::from_iter(names.iter().map(String::as_str)));
        if self.has_size_apart {
            self.share_settings(file, &mut records, &lengths);
        }
        records.retain(|record| {
            let has = |mark: &Name| {
                record.keys.iter().any(|key| key.name.split('.').next() == Some(&self.full(mark)))
            };
            // `var->xres = mode->xres;` hands a mode on, and states none.
            let is_copy = |key: &&Key| key.value.contains(['.', '>']) && key.numbers().is_err();
            let own = Vec::from_iter(record.keys.iter().filter(|key| lengths.contains(&key.name)));
            self.marks.iter().all(has) && (own.is_empty() || !own.into_iter().all(is_copy))
        });
        for record in records.iter_mut().filter(|_| self.has_size_apart) {
            self.lengths.iter().for_each(|[size, ..]| record.borrow_key(size, &file.keys().all));
        }
        records
    }

    /// Lends the clock and the levels that are set around an `if` to the lengths in its branches.
    fn share_settings<'a>(
        &self,
        file: &'a ModeFile,
        records: &mut [Record<'a>],
        lengths: &[String],
    ) {
        let is_branch = |record: &&mut Record| {
            record.names.is_empty() && record.keys.iter().any(|key| lengths.contains(&key.name))
        };
        let mut branches = Vec::from_iter(records.iter_mut().filter(is_branch));
        let levels = self.levels.iter().flat_map(|level| [level.high, level.low]);
        for name in self.clocks.iter().map(|(name, _)| *name).chain(levels).map(|it| self.full(it))
        {
            // What one branch sets is not another's.
            if branches.iter().any(|record| record.keys.iter().any(|key| key.name == name)) {
                continue;
            }
            for record in &mut branches {
                record.borrow_key(&name, &file.keys().all);
                if let Ok(Some(key)) = record.get(&name) {
                    record.not_applied.retain(|it| it.position != key.position);
                }
            }
        }
    }

    fn full(&self, name: &str) -> String {
        format!("{}{name}", self.prefix)
    }

    /// Of several names, the first that is not 0.
    fn key<'a>(&self, record: &Record<'a>, names: &str) -> Result<Option<&'a Key>> {
        let keys =
            names.split('|').filter(|it| !it.is_empty()).map(|it| record.get(&self.full(it)));
        let keys = keys.filter_map(Result::transpose).collect::<Result<Vec<_>>>()?;
        Ok(keys.into_iter().min_by_key(|key| key.number() == Ok(0.0)))
    }

    fn range(&self, record: &Record, name: &str, limit: u32) -> Result<Option<MinTypMax>> {
        let column = |column| record.get(&format!("{name}.{column}"));
        let Some(typical) = column("typ")? else {
            let read = |key: &Key| match self.has_ranges {
                true => key.range(limit),
                false => key.number().and_then(|_| key.range(limit)),
            };
            return self.key(record, name)?.map(read).transpose();
        };
        let [min, typ, max] =
            ["min", "typ", "max"].map(|name| column(name)?.unwrap_or(typical).range(limit));
        Ok(Some(MinTypMax { min: min?.typ, typ: typ?.typ, max: max?.typ }))
    }

    /// The numbers of an axis as they are written. The names that have a default go to `missing`.
    fn stated(
        &self,
        record: &Record,
        axis: usize,
        missing: &mut Vec<Name>,
    ) -> Result<[MinTypMax; 4]> {
        let limit = if self.counting == Counting::PackedEnds { u32::MAX } else { u16::MAX.into() };
        let [a, b, c, d] = [0, 1, 2, 3].map(|part| {
            let name = self.lengths[axis][part];
            let default = self.defaults.map_or(0, |it| it.lengths[axis][part].cast_unsigned());
            match self.range(record, name, limit)? {
                Some(range) => Ok(range),
                None if default == 0 => Err(record.lacks(&self.full(name))),
                None => {
                    missing.push(name);
                    Ok(MinTypMax::exactly(default))
                }
            }
        });
        Ok([a?, b?, c?, d?])
    }

    /// Active, front porch, sync and back porch.
    fn lengths_of(&self, record: &Record, axis: usize, stated: [MinTypMax; 4]) -> Result<[i32; 4]> {
        let shift = if self.counting == Counting::PackedEnds && axis == 0 { u16::BITS } else { 0 };
        let [a, b, c, d] = stated.map(|range| i32::from((range.typ >> shift) as u16));
        let mut lengths = match self.counting {
            Counting::Lengths => [a, b, c, d],
            Counting::Edges => [a, b - a, c - b, d - c],
            Counting::Ends | Counting::PackedEnds => [c - b, d - c, a + 1, b - a],
            Counting::Totals { v_total_factor } => {
                [a, b / [1, v_total_factor][axis] - a - d, c.max(1), d - c.max(1)]
            }
        };
        for (length, name) in lengths[1..].iter_mut().zip(self.added[axis]) {
            *length += self.key(record, name)?.map_or(Ok(0), Key::length)?;
        }
        Ok(lengths)
    }

    fn clock_hz(&self, record: &Record, axes: [[i32; 4]; 2]) -> Result<Option<f64>> {
        for (name, unit) in self.clocks {
            let Some(key) = self.key(record, name)? else { continue };
            let frame = axes.iter().map(|axis| f64::from(axis.iter().sum::<i32>()));
            return Ok(Some(match unit {
                Unit::Hz => key.number()?,
                Unit::Khz => key.number()?.trunc() * KHZ,
                Unit::Mhz => key.number()? * MHZ,
                Unit::Picoseconds => clock_hz_of_period(key.number()?),
                Unit::FramesPerSecond => key.number()? * frame.product::<f64>(),
            }));
        }
        Ok(None)
    }

    pub fn timing(&self, record: &Record) -> TimingResult {
        let mut missing = Vec::new();
        let (h, v) = (self.stated(record, 0, &mut missing)?, self.stated(record, 1, &mut missing)?);
        let timing = if self.has_ranges {
            let clock = self.range(record, self.clocks[0].0, u32::MAX)?;
            Timing::from_ranges(Ranges { pixel_clock_hz: clock.unwrap_or_default(), h, v })?
        } else {
            let [h, v] = [self.lengths_of(record, 0, h)?, self.lengths_of(record, 1, v)?];
            let clock_hz = self.clock_hz(record, [h, v])?;
            missing.extend(self.clocks.first().filter(|_| clock_hz.is_none()).map(|it| it.0));
            Timing::new(clock_hz.or(self.defaults.map(|it| it.clock_hz)).unwrap_or(0.0), h, v)?
        };
        let mut timing = self.with_switches(timing, record)?.with_keys_of(record);
        if let Some(it) = self.defaults.filter(|it| !it.warning.is_empty() && !missing.is_empty()) {
            timing.warnings.push(format!("{}; give {}", it.warning, listed(missing)));
        }
        let rate_hz = self.key(record, self.rate).ok().flatten().and_then(|key| key.number().ok());
        Ok(timing.said_to_run_at(rate_hz))
    }

    /// Whether a flag or a key is set. `None` if it is not stated.
    fn is_on(&self, record: &Record, name: Name) -> Result<Option<bool>> {
        let names = Vec::from_iter(name.split('|').filter(|it| !it.is_empty()));
        if let Some(own) = self.flags.iter().find(|it| it.bits(&names) != 0) {
            let bits = self.key(record, own.key)?.map(|key| key.flags(own.prefix, own.names).0);
            return Ok(bits.map(|bits| bits & own.bits(&names) != 0));
        }
        let Some(key) = self.key(record, name)? else { return Ok(None) };
        let word = key.value.rsplit('_').next().unwrap_or_default().to_ascii_lowercase();
        match (ON.contains(&&*word), OFF.contains(&&*word)) {
            (false, false) => key.number().map(|number| Some(number != 0.0)),
            (is_on, _) => Ok(Some(is_on)),
        }
    }

    fn level(&self, record: &Record, level: Level) -> Result<Option<bool>> {
        Ok(match (self.is_on(record, level.high)?, self.is_on(record, level.low)?) {
            (Some(true), _) | (None, Some(false)) => Some(true),
            (_, Some(true)) | (Some(false), None) => Some(false),
            _ => level.otherwise,
        })
    }

    /// Follows all of `record` that is no length and no clock.
    pub fn with_switches(&self, mut timing: Timing, record: &Record) -> TimingResult {
        for name in self.refused {
            if self.is_on(record, name)? == Some(true) {
                let position = self.key(record, name)?.map_or(&record.position, |it| &it.position);
                return Err(position.mistake(format!("{name} is not supported")));
            }
        }
        for name in self
            .left_out
            .iter()
            .filter(|it| !matches!(self.is_on(record, it), Ok(None | Some(false))))
        {
            timing.leave_out(self.full(name));
        }
        let (signals, not_applied) = self.signals(record);
        timing.not_applied.extend(not_applied);
        (timing.sync_edge, timing.are_signals_derived) =
            (self.level(record, self.sync_edge)?, self.is_derived);
        let is_interlaced = self.is_on(record, self.interlace)? == Some(true);
        Ok(timing.with_levels(signals.levels()).interlaced_if(is_interlaced))
    }

    /// With the flags and the levels that could not be read.
    pub fn signals(&self, record: &Record) -> (Signals, Vec<Mistake>) {
        let unknown = self.flags.iter().filter_map(|flags| {
            let key = self.key(record, flags.key).ok()??;
            let names =
                Some(listed(key.flags(flags.prefix, flags.names).1)).filter(|it| !it.is_empty())?;
            Some(key.mistake(format!("{names} is not known here, and is left out")))
        });
        let mut not_applied = Vec::from_iter(unknown);
        let level = |it| self.level(record, it).map_err(|why| not_applied.push(why)).ok().flatten();
        (Signals::from_levels(self.levels.map(level)), not_applied)
    }
}
