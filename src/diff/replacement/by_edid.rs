//! Whether one panel can replace another, when their EDIDs are all that is known.

use serde::Serialize;

use super::electrical::{REPLACEMENT_INTERFACE, REPLACEMENT_TIMING};
use super::properties::{REPLACEMENT_LOOK, REPLACEMENT_RESOLUTION, REPLACEMENT_SIZE};
use super::{NOT_COMPARED, Replacement};
use crate::check::{self, Finding, Rule, rules};
use crate::diff::Difference;
use crate::edid::value_text::NOT_READ;
use crate::edid::{AsRead, Edid};
use crate::text::{counted, listed};
use crate::timing::{Link, Mode};

rules! {
    /// By their EDIDs, the new panel needs more eDP lanes or a faster rate than the old one, or
    /// another number of LVDS channels. A cable that was made for the old panel may lack the wires.
    REPLACEMENT_LANES: Warning = "replacement-lanes";
}

/// One thing that decides a swap, as each EDID states it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Aspect {
    /// What it is, such as `Resolution`.
    pub label: &'static str,
    /// The old panel's in words, or `not stated` or `not read`.
    pub old: String,
    /// The new panel's.
    pub new: String,
}

/// Lanes and Mbit/s, as laptops came to have them. Only 4K panels take more than 2.7 Gbit/s.
const EDP_LINKS: [(u8, u32); 5] = [(1, 2700), (2, 2700), (4, 2700), (4, 5400), (4, 8100)];
/// Intel's limit for one channel.
const LVDS_CHANNEL_KHZ: u32 = 112_000;
const ASSUMED_BITS: u8 = 8;
/// Makers round the size of one glass in different ways, some to whole centimetres.
const SLACK_MM: u32 = 3;
const COARSE_SLACK_MM: u32 = 9;

const LEFT_TO_CHECK: &str = "an EDID does not tell these, so check them on both panels: the \
    plug's pin count, pitch and place; its pinout and the backlight's supply, since a plug that fits \
    can still burn the panel; the lanes that the cable has wires for; touch; outline, thickness and \
    brackets";

struct Swap<'a> {
    sides: &'a [AsRead<'a>; 2],
    difference: &'a mut Difference,
    open: Vec<String>,
}

impl Swap<'_> {
    /// Lists an aspect, and gives it if both sides state it.
    fn both<T: PartialEq>(
        &mut self,
        label: &'static str,
        aspect: impl Fn(&Edid) -> Option<T>,
        words: impl Fn(&T) -> String,
    ) -> Option<[T; 2]> {
        let values = self.sides.each_ref().map(|side| side.known(&aspect));
        let [old, new] = values.each_ref().map(|value| match value {
            Some(Some(value)) => words(value),
            Some(None) => "not stated".into(),
            None => NOT_READ.into(),
        });
        self.difference.compared.push(Aspect { label, old, new });
        let [old, new] = values.map(Option::flatten);
        if old.is_none() || new.is_none() {
            self.open.push(label.to_lowercase());
        }
        Some([old?, new?])
    }

    /// Lists an aspect, and reports it under `rule` if the two `clash`.
    fn compare<T: PartialEq>(
        &mut self,
        (label, rule): (&'static str, &Rule),
        aspect: impl Fn(&Edid) -> Option<T>,
        words: impl Fn(&T) -> String,
        clash: impl Fn(&T, &T) -> bool,
    ) {
        if let Some([old, new]) = self.both(label, aspect, &words)
            && clash(&old, &new)
        {
            let verb = if rule == REPLACEMENT_LANES { "needs" } else { "has" };
            let message = format!("the new panel {verb} {} against {}", words(&new), words(&old));
            self.difference.findings.push(Finding::new(rule, message));
        }
    }
}

/// Gives `difference` its verdict, the aspects that were compared and the reasons.
pub(in crate::diff) fn judge(sides: &[AsRead; 2], difference: &mut Difference) {
    let mut swap = Swap { sides, difference, open: Vec::new() };
    let size = |[width, height]: &[u32; 2]| format!("{width} x {height} mm");
    swap.compare(("Size", REPLACEMENT_SIZE), size_mm, size, differ_in_size);
    let resolution = |edid: &Edid| native(edid).map(|mode| mode.resolution());
    swap.compare(("Resolution", REPLACEMENT_RESOLUTION), resolution, String::clone, String::ne);
    let signal = |edid: &Edid| Some(if edid.summary().digital { "digital" } else { "analog" });
    let input = |kind: &&str| format!("{kind} input");
    swap.compare(("Signal", REPLACEMENT_INTERFACE), signal, input, |old, new| old != new);
    let interface = |edid: &Edid| edid.summary().interface;
    swap.compare(("Interface", REPLACEMENT_INTERFACE), interface, String::clone, String::ne);
    let depth = |edid: &Edid| edid.summary().bits_per_color;
    swap.compare(
        ("Depth", REPLACEMENT_LOOK),
        depth,
        |bits| format!("{bits} bits a colour"),
        u8::ne,
    );
    swap.compare(
        ("Refresh", REPLACEMENT_TIMING),
        rates_hz,
        |hz| listed(hz) + " Hz",
        |old, new| old.last() != new.last(),
    );
    links(&mut swap);

    let Swap { difference, open, .. } = swap;
    if !open.is_empty() {
        let message = format!("one EDID or both do not give these: {}", listed(open));
        difference.findings.push(Finding::new(NOT_COMPARED, message));
    }
    difference.findings.push(Finding::new(NOT_COMPARED, LEFT_TO_CHECK));
    check::gravest_first(&mut difference.findings);
    let is_ruled_out = difference.findings.iter().any(|it| it.rule == REPLACEMENT_INTERFACE.name);
    difference.replacement = Some(if is_ruled_out { Replacement::No } else { Replacement::Maybe });
}

/// No EDID can say LVDS, so a digital panel that names no interface may have either.
fn links(swap: &mut Swap) {
    let summaries = swap.sides.each_ref().map(|side| side.edid.summary());
    let named = Vec::from_iter(summaries.iter().filter_map(|summary| summary.interface.as_deref()));
    if summaries.iter().any(|it| !it.digital) || named.iter().any(|name| *name != "DisplayPort") {
        return;
    }
    let label = if named.is_empty() { "Needs, if eDP" } else { "Needs" };
    swap.compare((label, REPLACEMENT_LANES), EdpNeed::of, EdpNeed::words, |old, new| {
        new.link > old.link
    });
    if named.is_empty() {
        let channels =
            |edid: &Edid| Some(fastest(edid)?.pixel_clock_khz.div_ceil(LVDS_CHANNEL_KHZ));
        let words = |count: &u32| counted(*count as usize, "channel");
        swap.compare(("Needs, if LVDS", REPLACEMENT_LANES), channels, words, u32::ne);
    }
}

/// The least eDP link that carries a panel's fastest mode.
#[derive(PartialEq)]
struct EdpNeed {
    /// Its place in [`EDP_LINKS`], or one past the end.
    link: usize,
    is_depth_assumed: bool,
}

impl EdpNeed {
    fn of(edid: &Edid) -> Option<Self> {
        let (mode, bits) = (fastest(edid)?, edid.summary().bits_per_color);
        let is_too_slow = |(lanes, mbps): &&(u8, u32)| {
            Link::edp(*lanes, *mbps)
                .is_ok_and(|it| !it.carries(&mode, bits.unwrap_or(ASSUMED_BITS)))
        };
        let link = EDP_LINKS.iter().take_while(is_too_slow).count();
        Some(Self { link, is_depth_assumed: bits.is_none() })
    }

    fn words(&self) -> String {
        let link = EDP_LINKS.get(self.link).map_or("4 lanes with DSC".into(), |(lanes, mbps)| {
            format!("{} at {} Gbit/s", counted((*lanes).into(), "lane"), f64::from(*mbps) / 1000.0)
        });
        match self.is_depth_assumed {
            true => format!("{link} ({ASSUMED_BITS} bits assumed)"),
            false => link,
        }
    }
}

fn native(edid: &Edid) -> Option<Mode> {
    edid.summary().native_mode
}

/// The modes of the panel's own resolution.
fn native_modes(edid: &Edid) -> impl Iterator<Item = Mode> {
    let resolution = native(edid).map(|mode| mode.resolution());
    let modes = edid.modes().into_iter().map(|listed| listed.mode);
    modes.filter(move |mode| Some(mode.resolution()) == resolution)
}

fn fastest(edid: &Edid) -> Option<Mode> {
    native_modes(edid).max_by_key(|mode| mode.pixel_clock_khz)
}

/// Ascending, in whole numbers.
fn rates_hz(edid: &Edid) -> Option<Vec<u32>> {
    let rates = native_modes(edid).filter_map(|mode| Some(mode.refresh_hz()?.round() as u32));
    let rates = std::collections::BTreeSet::from_iter(rates);
    (!rates.is_empty()).then(|| rates.into_iter().collect())
}

fn size_mm(edid: &Edid) -> Option<[u32; 2]> {
    let summary = edid.summary();
    Some([summary.width_mm?, summary.height_mm?])
}

fn differ_in_size(old: &[u32; 2], new: &[u32; 2]) -> bool {
    let is_coarse = |size: &[u32; 2]| size.iter().all(|mm| mm.is_multiple_of(10));
    let slack_mm = if is_coarse(old) || is_coarse(new) { COARSE_SLACK_MM } else { SLACK_MM };
    old.iter().zip(new).any(|(old, new)| old.abs_diff(*new) > slack_mm)
}
