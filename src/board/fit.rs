//! The timing nearest to a panel's typical one that its sources and link can send.

use serde::Serialize;

use super::Source;
use super::chain::{Chain, PLAUSIBLE_REFRESH_HZ, SourceRow};
use super::search::{Bound, Demand, Search, USUAL_REFRESH_HZ};
use crate::panel::{Limits, Panel, TimingTable};
use crate::text::rounded;
use crate::timing::{Link, Mode, Signals, Timing, link_keys};

/// How far the refresh rate may be from the one asked for, as CTA-861 allows of its formats.
const REFRESH_TOLERANCE: f64 = 0.005;
/// The distance to keep from a limit, as a share of it.
const MARGIN: f64 = 0.02;
/// A margin is worth this share of the refresh rate, and no more.
const PRICE_OF_MARGIN: f64 = 0.001;
const PORCHES: [&str; 4] = ["h_front", "h_back", "v_front", "v_back"];

/// What a timing is to meet.
///
/// ```
/// use panelscope::board::{Fit, Source};
/// use panelscope::panel::Panel;
///
/// let sources = [Source::open("stm32-ltdc-1.2".as_ref())?];
/// let mut fit = Fit::new(Panel::named("B133XW01-V7")?);
/// fit.sources = &sources;
/// assert!(fit.find()?.mode.pixel_clock_mhz() <= 65.0);
/// fit.refresh_hz = Some(60.0);
/// assert!(fit.find().is_err(), "the smallest frame takes 66.7 MHz");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Fit<'a> {
    /// Gives the typical timing, and the limits around it.
    pub panel: &'a Panel,
    /// The display controller, and any bridge.
    pub sources: &'a [Source],
    /// The link, if not the panel's own.
    pub link: Option<Link>,
    /// The depth on that link, if not the panel's.
    pub bits_per_color: Option<u8>,
    /// The refresh rate, to within 0.5%.
    pub refresh_hz: Option<f64>,
    /// The pixel clock, exactly.
    pub pixel_clock_khz: Option<u32>,
}

/// The outcome of a [`Fit`].
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fitted {
    /// The timing that meets every limit.
    #[serde(flatten)]
    pub mode: Mode,
    /// The panel's own, from its printed EDID or its timing table. `None` if they give no
    /// blanking, so that a usual one was taken.
    pub typical: Option<Mode>,
    /// The limits that are not known, and so could not be met.
    pub not_judged: Vec<String>,
    #[serde(skip)]
    link: Option<Link>,
    /// Only a printed EDID states them.
    #[serde(skip)]
    has_polarities: bool,
}

impl Fitted {
    /// The timing to write, with the link for a notation that holds one.
    pub(crate) fn timing(&self) -> Timing {
        let mut timing = Timing::from(self.mode);
        timing.keys = self.link.map(link_keys::pi_flags).unwrap_or_default();
        if !self.has_polarities {
            timing.signals = Signals::default();
        }
        timing
    }
}

/// Why no timing fits.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum FitError {
    #[error("the timing table says too little: it needs h_active and v_active")]
    NoResolution,
    #[error("{name} has no limit for this timing; for DSI, give the lanes and rate with --link")]
    #[non_exhaustive]
    NoSourceLimit { name: String },
    #[error("no timing of {resolution} meets these together: {}", limits.join("; "))]
    #[non_exhaustive]
    Conflict { resolution: String, limits: Vec<String> },
}

impl<'a> Fit<'a> {
    /// A fit to `panel` alone.
    pub fn new(panel: &'a Panel) -> Self {
        Self {
            panel,
            sources: &[],
            link: None,
            bits_per_color: None,
            refresh_hz: None,
            pixel_clock_khz: None,
        }
    }

    /// The timing, or else limits that cannot all be met, none of which is idle.
    pub fn find(&self) -> Result<Fitted, FitError> {
        let Self { panel, sources, link: asked, bits_per_color: asked_bits, .. } = *self;
        let chain = Chain {
            sources,
            asked,
            asked_bits,
            stated_channels: None,
            panel: Some(panel),
            edid: None,
        };
        let printed = panel.sound_printed_mode().filter(|mode| !mode.interlaced);
        let column = || panel.typical_mode().or_else(|| panel.typical_column(0.0));
        let mut aim = printed.or_else(column).ok_or(FitError::NoResolution)?.without_borders();
        let typical = (printed.is_some() || panel.has_blanking()).then_some(aim);
        let conflict = |limits| FitError::Conflict { resolution: aim.resolution(), limits };
        let mismatches = chain.mismatches();
        if !mismatches.is_empty() {
            return Err(conflict(mismatches));
        }
        if let Some(idle) = chain.idle_source(&aim) {
            return Err(FitError::NoSourceLimit { name: idle.name.clone() });
        }
        let mut demands = self.demands(&chain, &aim);
        if !Search::is_possible(&demands, &aim) {
            return Err(conflict(culprits(demands, &aim)));
        }
        let own_hz = aim.refresh_hz().filter(|hz| PLAUSIBLE_REFRESH_HZ.admits(*hz));
        let aim_hz = self.refresh_hz.or(own_hz).unwrap_or(USUAL_REFRESH_HZ);
        let frame_px = f64::from(aim.h.total()) * f64::from(aim.v_total());
        aim.pixel_clock_khz = (aim_hz * frame_px / 1e3).round() as u32;

        for wish in self.wishes(&chain, &aim) {
            demands.push(wish);
            if !Search::is_possible(&demands, &aim) {
                demands.pop();
            }
        }
        let bare = Search::nearest(&demands, &aim, aim_hz).ok_or(FitError::NoResolution)?;
        demands.extend(self.margins(&demands, &aim, printed.is_some()));
        let error = |mode: &Mode| (mode.refresh_hz().unwrap_or(0.0) / aim_hz - 1.0).abs();
        let is_out_of_reach = error(&bare) > MARGIN;
        let roomy = Search::nearest(&demands, &aim, aim_hz)
            .filter(|roomy| is_out_of_reach || error(roomy) <= error(&bare) + PRICE_OF_MARGIN);

        let mut not_judged = chain.gaps();
        not_judged
            .extend(typical.is_none().then(|| "the blanking, as the panel gives none".into()));
        let (link, has_polarities) = (chain.link(), panel.whole_edid().is_some());
        Ok(Fitted { mode: roomy.unwrap_or(bare), typical, not_judged, link, has_polarities })
    }

    fn demands(&self, chain: &Chain, aim: &Mode) -> Vec<Demand> {
        // Of limits that would do equally to explain a conflict, the later one is named.
        let mut demands = Demand::between("refresh", PLAUSIBLE_REFRESH_HZ, "any display");
        demands.extend(self.panel.timing.demands(&self.panel.name).into_iter().rev());
        for (index, row) in chain.source_rows(aim).iter().enumerate() {
            demands.extend(row.bounds.max.map(|max| at_most(chain, aim, index, max)));
            let SourceRow { parameter, bounds, source, .. } = *row;
            // A host raises the lane rate to its minimum by itself.
            let min = bounds.min.filter(|_| parameter != "lane_rate").map(Bound::Min);
            let others = [min, bounds.multiple_of.map(|factor| Bound::MultipleOf(factor.get()))];
            let demand = |bound| Demand { parameter, bound, owner: source.name.clone() };
            demands.extend(others.into_iter().flatten().map(demand));
        }
        if let Some(link) = chain.rated_link() {
            let bits = link.bits_per_pixel(chain.bits_per_color());
            let owner = format!("{link} at {bits} bits per pixel");
            demands.push(clock_at_most(aim, owner, &|mode| chain.carries(mode)));
        }
        let around = |hz: f64| {
            Limits::between(Some(1.0 - REFRESH_TOLERANCE), Some(1.0 + REFRESH_TOLERANCE))
                .map(|share| share * hz)
        };
        let clock = Limits::exactly(self.pixel_clock_khz.map(|khz| f64::from(khz) / 1000.0));
        demands.extend(Demand::between(
            "refresh",
            self.refresh_hz.map_or(Limits::NONE, around),
            "--refresh",
        ));
        demands.extend(Demand::between("pixel_clock", clock, "--clock"));
        demands
    }

    /// Demands that keep each value clear of its limits, unless the datasheet puts it there.
    fn margins(&self, demands: &[Demand], aim: &Mode, is_printed: bool) -> Vec<Demand> {
        let rows: Vec<_> = self.panel.timing.rows(aim).collect();
        let is_stated = |name: &str| {
            let mut kin = rows.iter().filter(|row| {
                row.parameter[..2] == name[..2] && !row.parameter.ends_with("active")
            });
            is_printed || name == "refresh" || kin.any(|row| row.limits.typ.is_some())
        };
        let no_limits = TimingTable::default();
        let margins = no_limits.rows(aim).flat_map(|row| {
            let limits = Demand::limits(demands, row.parameter);
            let quarter =
                limits.max.map_or(f64::MAX, |max| (max - limits.min.unwrap_or(0.0)) / 4.0);
            // A total can only move within its blanking.
            let fixed = match row.parameter {
                "h_total" => aim.h.active,
                "v_total" => aim.v.active,
                _ => 0,
            };
            let room = |limit: f64| {
                let room = ((limit - f64::from(fixed)) * MARGIN).min(quarter);
                if ["px", "lines"].contains(&row.unit) { room.floor() } else { room }
            };
            let kept = row.value.filter(|value| limits.admits(*value) && is_stated(row.parameter));
            let inner = Limits::between(
                limits.min.map(|min| (min + room(min)).min(kept.unwrap_or(f64::MAX))),
                limits.max.map(|max| (max - room(max)).max(kept.unwrap_or(0.0))),
            );
            Demand::between(row.parameter, inner, "")
        });
        margins.collect()
    }

    /// Demands that are met as far as they can be: those whose breach is a warning, half the
    /// usual blanking where the panel does not say how little it takes, and a fixed sum of sync and
    /// back porch.
    fn wishes(&self, chain: &Chain, aim: &Mode) -> Vec<Demand> {
        let at_least =
            |parameter, min| Demand { parameter, bound: Bound::Min(min), owner: String::new() };
        let mut wishes = PORCHES.map(|porch| at_least(porch, 1.0)).to_vec();
        let rows = chain.source_rows(aim).into_iter().enumerate();
        wishes.extend(
            rows.filter_map(|(index, row)| {
                Some(at_most(chain, aim, index, row.bounds.warn_above?))
            }),
        );
        let table = &self.panel.timing;
        for (parameter, limits, axis) in
            [("h_blank", table.h(), aim.h), ("v_blank", table.v(), aim.v)]
        {
            if [limits.total, limits.blank, limits.back].iter().all(|row| row.min.is_none()) {
                wishes.push(at_least(parameter, f64::from(axis.blank()) / 2.0));
            }
        }
        for (names, limits, axis) in
            [(["h_sync", "h_back"], table.h(), aim.h), (["v_sync", "v_back"], table.v(), aim.v)]
        {
            // Ranges that mirror each other, such as 1/48/87 and 87/40/1, stand for a fixed sum.
            let (sync, back) = (limits.sync, limits.back);
            let sum = f64::from(axis.sync + axis.back);
            let adds_up =
                |(a, b): (Option<f64>, Option<f64>)| a.zip(b).is_some_and(|(a, b)| a + b == sum);
            if [(sync.min, back.max), (sync.max, back.min)].into_iter().all(adds_up) {
                for (name, typical) in names.into_iter().zip([axis.sync, axis.back]) {
                    wishes.extend(Demand::between(name, Limits::exactly(Some(typical.into())), ""));
                }
            }
        }
        wishes
    }
}

/// A maximum for one of the chain's source rows, in terms that the search knows.
fn at_most(chain: &Chain, aim: &Mode, index: usize, max: f64) -> Demand {
    let SourceRow { parameter, unit, owner, source, .. } =
        chain.source_rows(aim).swap_remove(index);
    let margin = source.lane_margin_percent.filter(|_| parameter == "lane_rate");
    let margin = margin.map(|percent| format!(", less a margin of {percent}%")).unwrap_or_default();
    let reason = format!("{parameter} of {max} {unit} for {owner}{margin}");
    match parameter {
        "tmds_clock" | "lane_rate" => {
            clock_at_most(aim, reason, &|mode| chain.source_rows(mode)[index].value <= max)
        }
        "active_rate" => {
            let whole_hz =
                rounded(max * 1e6 / f64::from(aim.h.active) / f64::from(aim.v.active), 6).floor();
            Demand { parameter: "refresh", bound: Bound::Max(whole_hz + 0.499), owner: reason }
        }
        _ => Demand { parameter, bound: Bound::Max(max), owner: owner.into() },
    }
}

fn clock_at_most(aim: &Mode, owner: String, passes: &dyn Fn(&Mode) -> bool) -> Demand {
    let mhz = f64::from(aim.max_clock_khz(u32::MAX, passes)) / 1000.0;
    Demand { parameter: "pixel_clock", bound: Bound::Max(mhz), owner }
}

/// Of demands that no mode meets, drops each one without which that is still so.
fn culprits(mut demands: Vec<Demand>, aim: &Mode) -> Vec<String> {
    let mut index = 0;
    while index < demands.len() {
        let demand = demands.remove(index);
        if Search::is_possible(&demands, aim) {
            demands.insert(index, demand);
            index += 1;
        }
    }
    let spelt = |Demand { parameter, bound, owner }| {
        let unit = match parameter {
            "pixel_clock" => "MHz",
            "refresh" => "Hz",
            _ if parameter.starts_with('h') => "px",
            _ => "lines",
        };
        match bound {
            Bound::Min(min) => format!("{parameter} at least {min} {unit} ({owner})"),
            Bound::Max(max) => format!("{parameter} at most {max} {unit} ({owner})"),
            Bound::MultipleOf(factor) => format!("{parameter} a multiple of {factor} ({owner})"),
        }
    };
    demands.into_iter().map(spelt).collect()
}
