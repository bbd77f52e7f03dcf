//! Building an EDID from modes, and editing one.
//!
//! Every change is made to the typed model, which is then encoded, so the codecs stay the
//! only place that knows what fits where. On the way, `references` corrects what counts entries.

mod assign;
mod block_map;
mod choice;
mod commit;
mod confirm;
mod fallback;
mod feature;
mod first_timing;
mod format_references;
mod fresh;
mod identity;
mod link;
mod missing;
mod moves;
mod outcome;
mod overflow;
mod pairs;
mod parts;
mod place;
mod prefer;
mod range;
mod rates;
mod references;
mod remove;
mod room;
mod section;
mod strike;
mod timings;
mod vrr;

pub use assign::{Assignment, AssignmentError};
pub use choice::ModeChoice;
pub(super) use choice::is_same_format;
pub use feature::{Feature, UnknownFeature};
pub(crate) use fresh::Traits;
pub use outcome::{EditError, Edited, Remark};
pub(crate) use outcome::{NO_DEFAULT, NO_FREE_DESCRIPTOR, NO_VRR_RANGE, chosen};
pub use pairs::{PictureSize, RefreshRange};

use self::link::{MayChange, Rates};
use self::outcome::MAX_MODES;
use self::parts::has;
use self::vrr::VrrRange;
use super::{Edid, ListedMode};
use crate::timing::{self, Mode};

/// What HDR10 is sent with.
const HDR_BITS_PER_COLOR: u8 = 10;

/// Changes to an EDID, or all that a new one is made from.
///
/// ```
/// use panelscope::edid::{Edit, Feature};
///
/// let mut edit = Edit::default();
/// edit.modes = vec!["vic:97".parse()?, "vic:16".parse()?];
/// edit.add = vec![Feature::Hdr, Feature::Audio];
/// edit.assignments.push("base.serial_number=42".parse()?);
/// let television = edit.build()?.edid;
///
/// let mut edit = Edit::default();
/// edit.prefer = Some("1920x1080@60".parse()?);
/// edit.remove.push(Feature::Audio);
/// let edid = edit.apply(&television)?.edid;
/// assert_eq!(edid.modes()[0].mode.h.active, 1920);
/// assert!(edid.summary().audio_formats.is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// Modes to offer. A new EDID prefers the first.
    pub modes: Vec<Mode>,
    /// Further modes by size and rate, each with the blanking that the EDID has for that size.
    pub rates: Vec<ModeChoice>,
    /// The product name.
    pub name: Option<String>,
    /// The width and height of the picture.
    pub size_mm: Option<(u16, u16)>,
    /// Fields to set, once all else is done.
    pub assignments: Vec<Assignment>,
    /// The VICs to list `modes` by, where two share a timing. Otherwise the lower is taken.
    pub vics: Vec<u8>,
    /// Modes to take out, before any are added.
    pub remove_modes: Vec<ModeChoice>,
    /// The mode to prefer. A timing that the EDID lacks is added.
    pub prefer: Option<ModeChoice>,
    /// Features to take out, before any are added.
    pub remove: Vec<Feature>,
    /// Features to add with plain defaults: audio, HDR or HDMI.
    pub add: Vec<Feature>,
    /// Features to take from other EDIDs, in place of the EDID's own.
    pub copy: Vec<(Feature, Edid)>,
    /// The minimum and maximum of variable refresh.
    pub vrr_hz: Option<(u16, u16)>,
}

impl Edit {
    /// A new EDID for a digital sRGB display: version 1.4, or 1.3 where HDMI requires that.
    pub fn build(&self) -> Result<Edited, EditError> {
        self.build_with(Traits::default())
    }

    /// The same for a display of which more is known.
    pub(crate) fn build_with(&self, mut traits: Traits) -> Result<Edited, EditError> {
        let modes = self.checked_modes(&[])?;
        let (mut edited, first) = fresh::start(&modes)?;
        self.set_identity(&mut edited)?;
        let is_hdr = self.add.contains(&Feature::Hdr) || self.copies(Feature::Hdr);
        traits.bits_per_color = traits.bits_per_color.or(is_hdr.then_some(HDR_BITS_PER_COLOR));
        traits.apply(&mut edited)?;
        let mut features = self.add.iter().chain(self.copy.iter().map(|(feature, _)| feature));
        if !traits.is_display_port && features.any(|feature| feature.needs_hdmi()) {
            feature::add(&mut edited, Feature::Hdmi)?;
        }
        self.add_features(&mut edited)?;
        self.list_modes(&mut edited, &modes, &first)?;
        self.take_out(&mut edited)?;
        self.prefer.iter().try_for_each(|choice| prefer::apply(&mut edited, choice))?;
        let has_own_hdmi = has!(edited.edid.model(), Hdmi) && !self.copies(Feature::Hdmi);
        link::cover(
            &mut edited,
            &[],
            if has_own_hdmi { MayChange::New } else { MayChange::Rates },
        )?;
        if let Some(range) = self.vrr() {
            edited.try_change(|model| vrr::introduce(model, range))?;
        }
        block_map::add_if_demanded(&mut edited)?;
        self.finish(edited, &modes)
    }

    /// `edid` with these changes, and with no others but those that follow from them: references
    /// to entries, range limits, link rates, counts and checksums.
    pub fn apply(&self, edid: &Edid) -> Result<Edited, EditError> {
        let mut edited = Edited { edid: edid.clone(), remarks: Vec::new() };
        if *self == Self::default() {
            return Ok(edited);
        }
        let modes = self.checked_modes(&edid.modes())?;
        self.set_identity(&mut edited)?;
        self.take_out(&mut edited)?;
        let had_hdmi = has!(edited.edid.model(), Hdmi);
        self.add_features(&mut edited)?;
        if edid.base().is_1_4() && !edited.edid.base().is_1_4() {
            // Only 1.4 lets a listed mode lie outside the range limits.
            edid.modes().iter().try_for_each(|listed| range::widen(&mut edited, &listed.mode))?;
        }
        for &mode in &modes {
            place::add(&mut edited, mode, self.vic_of(&mode), false)?;
        }
        self.prefer.iter().try_for_each(|choice| prefer::apply(&mut edited, choice))?;
        let gains_hdmi =
            !had_hdmi && has!(edited.edid.model(), Hdmi) && !self.copies(Feature::Hdmi);
        let may_add = gains_hdmi || self.add.contains(&Feature::Hdmi);
        let may_change = if may_add { MayChange::Blocks } else { MayChange::Rates };
        link::cover(&mut edited, &edid.modes(), may_change)?;
        // Scripts that only add modes rely on the blocks keeping their places.
        let is_by_intent = self.prefer.is_some() || !self.add.is_empty() || !self.copy.is_empty();
        if is_by_intent && edid.model().extensions.len() <= 1 {
            block_map::add_if_demanded(&mut edited)?;
        }
        self.finish(edited, &modes)
    }

    /// `own` are the modes that the EDID has.
    fn checked_modes(&self, own: &[ListedMode]) -> Result<Vec<Mode>, EditError> {
        let at_rates = self.rates.iter().map(|choice| rates::mode_for(choice, own));
        let modes = self.modes.iter().copied().map(Ok).chain(at_rates);
        match self.modes.len() + self.rates.len() {
            ..=MAX_MODES => modes.map(|mode| timings::checked(&mode?)).collect(),
            count => Err(EditError::TooManyModes { count }),
        }
    }

    fn vic_of(&self, mode: &Mode) -> Option<u8> {
        self.vics.iter().copied().find(|vic| timing::vic(*vic) == Some(*mode))
    }

    fn vrr(&self) -> Option<VrrRange> {
        self.vrr_hz.map(|(min_hz, max_hz)| VrrRange { min_hz, max_hz })
    }

    fn copies(&self, feature: Feature) -> bool {
        self.copy.iter().any(|(copied, _)| *copied == feature)
    }

    fn set_identity(&self, edited: &mut Edited) -> Result<(), EditError> {
        self.name.iter().try_for_each(|name| identity::set_name(edited, name))?;
        self.size_mm.map_or(Ok(()), |size_mm| identity::set_size(edited, size_mm))
    }

    /// Two removals may overlap, so each has only to match something in the EDID as it was.
    fn take_out(&self, edited: &mut Edited) -> Result<(), EditError> {
        let before = edited.edid.clone();
        for choice in &self.remove_modes {
            let found: Vec<_> = chosen(choice, &before.modes())?.iter().map(|it| it.mode).collect();
            if edited.edid.modes().iter().any(|listed| found.contains(&listed.mode)) {
                remove::modes(edited, choice, self.prefer.as_ref().and_then(ModeChoice::mode))?;
            }
        }
        for &feature in &self.remove {
            if !feature::is_in(before.model(), feature) {
                return Err(EditError::NoSuchFeature { feature });
            }
            feature::remove(edited, feature)?;
        }
        Ok(())
    }

    /// Gives a new EDID its `modes`, of which the base block spells out `first` already.
    fn list_modes(
        &self,
        edited: &mut Edited,
        modes: &[Mode],
        first: &Mode,
    ) -> Result<(), EditError> {
        place::add_as_vic(edited, first, self.vic_of(first))?;
        for mode in modes.iter().filter(|mode| *mode != first) {
            place::add(edited, *mode, self.vic_of(mode), modes.first() == Some(mode))?;
        }
        if edited.edid.model().ctas().count() > 0 {
            prefer::mark(edited, &modes[0], self.vic_of(&modes[0]))?;
        }
        Ok(())
    }

    fn add_features(&self, edited: &mut Edited) -> Result<(), EditError> {
        for (feature, from) in &self.copy {
            feature::copy(edited, *feature, from, self.vrr())?;
        }
        self.add.iter().try_for_each(|feature| feature::add(edited, *feature))
    }

    fn finish(&self, mut edited: Edited, modes: &[Mode]) -> Result<Edited, EditError> {
        self.vrr().map_or(Ok(()), |range| vrr::set(&mut edited, range))?;
        confirm::asked_for(self, modes, &edited.edid)?;
        if !self.assignments.is_empty() {
            let before = edited.edid.clone();
            edited.accept(assign::all(&before, &self.assignments)?);
            // Link rates that the user has set are taken as meant.
            if Rates::of(before.model()) == Rates::of(edited.edid.model()) {
                link::cover(&mut edited, &before.modes(), MayChange::Rates)?;
            }
        }
        Ok(edited)
    }
}
