//! Which panel an EDID is held against.

use anyhow::Result;

use super::input;
use super::item::Item;
use crate::panel::Panel;

#[derive(clap::Args)]
pub(super) struct PanelArg {
    /// A built-in panel or a panel file [default: the one that the EDID comes from]
    #[arg(long = "panel", value_name = "PANEL")]
    pub given: Option<String>,
}

impl PanelArg {
    pub fn read(&self) -> Result<PanelChoice> {
        self.given.as_deref().map(input::panel).transpose().map(PanelChoice)
    }
}

pub(super) struct PanelChoice(Option<Panel>);

impl PanelChoice {
    /// The panel that the user named, with `--panel` or as the input.
    pub fn named<'a>(&'a self, item: Option<&'a Item>) -> Option<&'a Panel> {
        self.0.as_ref().or_else(|| item?.panel.as_deref())
    }

    /// That one, or else the built-in panel that the EDID comes from.
    pub fn of<'a>(&'a self, item: Option<&'a Item>) -> Option<&'a Panel> {
        self.named(item).or_else(|| Panel::matching(&item?.edid))
    }
}
