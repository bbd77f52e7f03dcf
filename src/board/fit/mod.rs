//! The timing nearest to a panel's typical one that its sources and link can send.

mod assumed;
mod demand;
mod search;
mod terms;

use serde::Serialize;

use demand::Demand;
use search::{Search, USUAL_REFRESH_HZ};

use super::Source;
use super::chain::{Chain, PLAUSIBLE_REFRESH_HZ};
use crate::panel::{InterfaceKind, Limits, Panel, SyncMode, TimingTable};
use crate::text::listed;
use crate::timing::units::over_1000;
use crate::timing::{DisplayFlags, Link, Mode, Parameter, Part, Signals, Timing, link_keys};

/// How far the refresh rate may be from the one asked for, as CTA-861 allows of its formats.
const REFRESH_TOLERANCE: f64 = 0.005;
/// A margin is worth this share of the refresh rate, and no more.
const PRICE_OF_MARGIN: f64 = 0.001;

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
#[cfg_attr(test, derive(schemars::JsonSchema))]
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
    /// The values that the panel does not give, and that were filled in or left to a default.
    pub assumed: Vec<String>,
    /// What an import could not read, of the values that the timing rests on.
    pub doubts: Vec<String>,
    #[serde(skip)]
    link: Option<Link>,
    #[serde(skip)]
    signals: Signals,
    #[serde(skip)]
    table_flags: Option<DisplayFlags>,
    #[serde(skip)]
    bits_per_color: Option<u8>,
}

impl Fitted {
    /// The timing to write, with the link for a notation that holds one.
    pub(crate) fn timing(&self) -> Timing {
        let mut timing = Timing::from(self.mode);
        timing.keys = self.link.map(link_keys::pi_flags).unwrap_or_default();
        (timing.signals, timing.table_flags) = (self.signals, self.table_flags);
        timing.bits_per_pixel = self.bits_per_color.map(|bits| 3 * u32::from(bits));
        timing
    }
}

/// Why no timing fits.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum FitError {
    #[error(
        "the timing table says too little: it needs h_active and v_active. Add them under [timing] in a panel file, which `panel import` writes"
    )]
    NoResolution,
    #[error(
        "the timing table says too little: it has no pixel clock, and no totals, blanking or porches. Add them under [timing] in a panel file{}",
        String::from_iter(doubts.iter().map(|doubt| format!("; {doubt}")))
    )]
    #[non_exhaustive]
    OnlyResolution { doubts: Vec<String> },
    #[error("{name} has no limit for this timing; for DSI, give the lanes and rate")]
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

    /// The timing, or else limits that cannot all be met, though any fewer of them could.
    pub fn find(&self) -> Result<Fitted, FitError> {
        let (panel, chain) = (self.panel, self.chain());
        let printed = panel.sound_printed_mode().filter(|mode| !mode.interlaced);
        let column = || panel.typical_mode().or_else(|| panel.typical_column(0.0));
        let mut aim = printed.or_else(column).ok_or(FitError::NoResolution)?.without_borders();
        if printed.is_none() && !has_clock_or_blanking(&panel.timing) {
            return Err(FitError::OnlyResolution { doubts: panel.doubts_within(&["timing"]) });
        }
        let signals = self.signals();
        aim.h.sync_positive = signals.h_sync_positive == Some(true);
        aim.v.sync_positive = signals.v_sync_positive == Some(true);
        let typical = (printed.is_some() || panel.has_blanking()).then_some(aim);
        let conflict = |limits| FitError::Conflict { resolution: aim.resolution(), limits };
        let mismatches = chain.mismatches();
        if !mismatches.is_empty() {
            return Err(conflict(mismatches));
        }
        if let Some(idle) = chain.idle_source(&aim) {
            return Err(FitError::NoSourceLimit { name: idle.name.clone() });
        }
        let demands = self.demands(&chain, &aim);
        if !Search::is_possible(&demands, &aim) {
            return Err(conflict(culprits(demands, &aim)));
        }
        let mode = self.best(demands, aim, printed.is_some()).ok_or(FitError::NoResolution)?;
        let mut not_judged = chain.gaps();
        not_judged
            .extend(typical.is_none().then(|| "the blanking, as the panel gives none".into()));
        not_judged.extend(panel.timing.far_above_typical(&mode).map(|row| {
            format!("a {} far above the typical one, as the panel gives no maximum", row.parameter)
        }));
        not_judged.extend(self.shift(&mode));
        let mut assumed = if printed.is_some() { Vec::new() } else { assumed::values(self, &mode) };
        assumed.extend(assumed::levels(self, signals));
        let link = chain.link();
        Ok(Fitted {
            mode,
            typical,
            not_judged,
            assumed,
            doubts: self.doubts(link),
            link,
            signals,
            table_flags: panel.table_flags,
            bits_per_color: self.bits_per_color.or(panel.optical.bits_per_color),
        })
    }

    /// Those of the panel's `signal`, or else of its printed EDID.
    fn signals(&self) -> Signals {
        let mut signals = self.panel.signals();
        if let Some(Mode { h, v, .. }) = self.panel.sound_printed_mode() {
            signals.h_sync_positive.get_or_insert(h.sync_positive);
            signals.v_sync_positive.get_or_insert(v.sync_positive);
        }
        signals
    }

    /// Says so if a panel that may follow the syncs does not get its typical ones.
    fn shift(&self, mode: &Mode) -> Option<String> {
        let Panel { timing, signal, interface, .. } = self.panel;
        let moved = terms::picture_position(timing).filter(|(it, typ)| it.of(mode) != Some(*typ));
        let moved = listed(moved.map(|(parameter, _)| parameter));
        let may_follow_syncs = signal.sync_mode.map_or_else(
            || matches!(interface.kind, None | Some(InterfaceKind::Rgb)),
            |mode| mode != SyncMode::De,
        );
        (may_follow_syncs && !moved.is_empty())
            .then(|| format!("the picture's place in sync mode, as these are not typical: {moved}"))
    }

    fn doubts(&self, link: Option<Link>) -> Vec<String> {
        let mut keys = vec!["timing", "signal."];
        keys.extend(self.panel.edid.is_some().then_some("edid_hex"));
        keys.extend(link.iter().flat_map(|_| ["interface", "optical.bits_per_color"]));
        self.panel.doubts_within(&keys)
    }

    fn chain(&self) -> Chain<'a> {
        let Self { panel, sources, link: asked, bits_per_color: asked_bits, .. } = *self;
        Chain { sources, asked, asked_bits, panel: Some(panel), ..Chain::default() }
    }

    /// All that must be met. Of limits that would do equally to explain a conflict, the later one
    /// is named.
    fn demands(&self, chain: &Chain, aim: &Mode) -> Vec<Demand> {
        let tolerance =
            Limits::between(Some(1.0 - REFRESH_TOLERANCE), Some(1.0 + REFRESH_TOLERANCE));
        let refresh = self.refresh_hz.map_or(Limits::NONE, |hz| tolerance.map(|share| share * hz));
        let clock = Limits::exactly(self.pixel_clock_khz.map(over_1000));
        let mut demands = Demand::between(Parameter::Refresh, PLAUSIBLE_REFRESH_HZ, "any display");
        demands.extend(terms::of_panel(self.panel, aim).into_iter().rev());
        demands.extend(terms::of_chain(chain, aim));
        demands.extend(Demand::between(Parameter::Refresh, refresh, "the rate asked for"));
        demands.extend(Demand::between(Parameter::PixelClock, clock, "the clock asked for"));
        demands
    }

    /// The mode nearest to `aim` that meets `demands`, and such wishes and margins as can be had.
    fn best(&self, mut demands: Vec<Demand>, mut aim: Mode, is_printed: bool) -> Option<Mode> {
        let own_hz = aim.refresh_hz().filter(|hz| PLAUSIBLE_REFRESH_HZ.admits(*hz));
        let aim_hz = self.refresh_hz.or(own_hz).unwrap_or(USUAL_REFRESH_HZ);
        let frame_px = f64::from(aim.h.total()) * f64::from(aim.v_total());
        aim.pixel_clock_khz = (aim_hz * frame_px / 1e3).round() as u32;

        for wish in terms::wishes(&self.chain(), &self.panel.timing, &aim, is_printed) {
            demands.push(wish);
            if !Search::is_possible(&demands, &aim) {
                demands.pop();
            }
        }
        let tight = Search::nearest(&demands, &aim, aim_hz)?;
        demands.extend(terms::margins(&demands, &self.panel.timing, &aim, is_printed));
        let error = |mode: &Mode| (mode.refresh_hz().unwrap_or(0.0) / aim_hz - 1.0).abs();
        // A rate that is well missed anyway is no reason to go without margins.
        let is_out_of_reach = error(&tight) > terms::MARGIN;
        let roomy = Search::nearest(&demands, &aim, aim_hz)
            .filter(|roomy| is_out_of_reach || error(roomy) <= error(&tight) + PRICE_OF_MARGIN);
        Some(roomy.unwrap_or(tight))
    }
}

/// A resolution and a refresh rate alone would leave the whole timing to be made up.
fn has_clock_or_blanking(table: &TimingTable) -> bool {
    let lengths = Parameter::lengths().filter(|it| it.part() != Some(Part::Active));
    lengths.chain([Parameter::PixelClock]).any(|it| table.limits(it) != Limits::NONE)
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
    demands.iter().map(Demand::to_string).collect()
}
