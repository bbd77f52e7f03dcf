//! The options of `encode` that change the EDID.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::cli::{inputs, mode};
use crate::edid::{Assignment, Edit, Edited, Feature, ModeChoice, PictureSize, RefreshRange};

#[derive(clap::Args)]
#[command(next_help_heading = "Edits")]
pub(super) struct Edits {
    /// Add a mode, written as for `panelscope mode`, or WxH@HZ for another rate with the EDID's own
    /// blanking. A new EDID prefers the first
    #[arg(long = "mode", value_name = "MODE")]
    pub modes: Vec<OsString>,
    /// Remove modes wherever they are listed: 4096x2160, 3840x2160@120 or vic:97
    #[arg(long = "remove-mode", value_name = "WHICH")]
    remove_modes: Vec<ModeChoice>,
    /// Prefer one of the EDID's modes, or add a mode and prefer it
    #[arg(long, value_name = "WHICH|MODE")]
    prefer: Option<OsString>,
    /// Remove every trace of a feature. Without ycbcr a source sends RGB
    #[arg(long, value_name = "FEATURE", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = one_of(Feature::ALL))]
    remove: Vec<Feature>,
    /// Add a feature with plain defaults, and the blocks that it needs
    #[arg(long, value_name = "FEATURE", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = one_of(&[Feature::Audio, Feature::Hdr, Feature::Hdmi]))]
    add: Vec<Feature>,
    /// Take a feature from another EDID, in place of this one's own
    #[arg(long, value_name = "FEATURE", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = one_of(Feature::ALL), hide_possible_values = true, requires = "from")]
    copy: Vec<Feature>,
    /// The EDID to copy from
    #[arg(long, value_name = "INPUT", requires = "copy")]
    from: Option<PathBuf>,
    /// Set the range of variable refresh, in Hz, in every block that states one
    #[arg(long, value_name = "MIN-MAX")]
    vrr: Option<RefreshRange>,
    /// Set the product name: at most 13 characters
    #[arg(long, value_name = "TEXT")]
    name: Option<String>,
    /// Set the size of the picture, in mm
    #[arg(long, value_name = "WxH")]
    size: Option<PictureSize>,
    /// Set one field, by the path that decode --paths shows; null removes it
    #[arg(long = "set", value_name = "PATH=VALUE")]
    assignments: Vec<Assignment>,
}

fn one_of(features: &[Feature]) -> impl TypedValueParser<Value = Feature> + use<> {
    let names = PossibleValuesParser::new(features.iter().map(|feature| feature.name()));
    names.try_map(|name| name.parse::<Feature>())
}

/// A WHICH, or a MODE, which may be a file.
fn preferred(argument: &OsString) -> Result<ModeChoice> {
    let choice = argument.to_string_lossy().parse::<ModeChoice>();
    if choice.is_ok() || !crate::document::file_of(argument.as_ref()).exists() {
        return Ok(choice?);
    }
    let modes = inputs::modes(std::slice::from_ref(argument))?;
    ensure!(
        modes.len() == 1,
        "{} holds several modes; choose one as FILE#NAME",
        argument.display()
    );
    Ok(modes[0].into())
}

impl Edits {
    /// Every argument that may name a file to read.
    pub fn files(&self) -> Vec<PathBuf> {
        self.modes.iter().chain(&self.prefer).map(PathBuf::from).chain(self.from.clone()).collect()
    }

    pub fn resolve(&self) -> Result<Edit> {
        let donor = self.from.as_deref().map(inputs::single).transpose()?;
        // An empty edit refuses an EDID with unread bytes, which must not be copied as zeros.
        let donor = donor.map(|donor| donor.edit(&Edit::default())).transpose()?;
        let copy = |donor: Edited| self.copy.iter().map(move |it| (*it, donor.edid.clone()));
        let vic = |mode: &OsString| mode.to_str()?.parse::<ModeChoice>().ok()?.vic();
        let (rates, modes) = mode::choices_and_others(&self.modes);
        Ok(Edit {
            modes: inputs::modes(&modes)?,
            rates,
            vics: self.modes.iter().filter_map(vic).collect(),
            remove_modes: self.remove_modes.clone(),
            prefer: self.prefer.as_ref().map(preferred).transpose()?,
            remove: self.remove.clone(),
            add: self.add.clone(),
            copy: donor.into_iter().flat_map(copy).collect(),
            vrr_hz: self.vrr.map(|range| range.hz),
            name: self.name.clone(),
            size_mm: self.size.map(|size| size.mm),
            assignments: self.assignments.clone(),
        })
    }
}
