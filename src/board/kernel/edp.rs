//! The table in which panel-edp looks up the delays of a display by its EDID.

use super::delays::{self, Helpers};
use super::driver::Members;
use super::{Board, Driver, PanelNode, Source, overrides};
use crate::edid::Edid;
use crate::syntax::lexer::{first_token, nesting, split_at_commas, tokens};
use crate::syntax::{Mistake, Position, Preprocessed, literal};
use crate::timing::Timing;

/// Also the start of `EDP_PANEL_ENTRY2`, which has a mode too.
const MACRO: &str = "EDP_PANEL_ENTRY";

#[derive(Debug, Clone)]
pub(super) struct Table {
    entries: Vec<Entry>,
    helpers: Helpers,
}

#[derive(Debug, Clone)]
struct Entry {
    vendor: String,
    product: i64,
    name: String,
    position: Position,
    delays: Members,
    /// Sent in place of the EDID's.
    mode: Option<Timing>,
}

impl Entry {
    /// `call` starts with the parenthesis of `('A', 'U', 'O', 0x405c, &delay, "NAME")`.
    fn read(driver: &Driver, call: &str, position: Position) -> Option<Self> {
        let mut depth = 0;
        let (end, _) = tokens(call).find(|(_, token)| {
            depth += nesting(token);
            depth == 0
        })?;
        let arguments = split_at_commas(call.get(1..end)?);
        let [a, b, c, product, delay, name, mode @ ..] = &arguments[..] else { return None };
        let text = |token: &&str| String::from_utf8(literal::string(token)?).ok();
        let symbol = |text: &str| first_token(text.trim_start_matches(['&', ' '])).to_owned();
        let mode = match mode.first() {
            Some(mode) => Some(driver.timings(&symbol(mode)).ok()?.into_iter().next()?),
            None => None,
        };
        Some(Self {
            vendor: [a, b, c].into_iter().map(text).collect::<Option<_>>()?,
            product: literal::number(product)?,
            name: text(name)?,
            position,
            delays: driver.members([&*symbol(delay)]),
            mode,
        })
    }
}

impl Board {
    pub(super) fn take_edp_table(
        &mut self,
        driver: &Driver,
        node: PanelNode,
    ) -> Result<Source, Mistake> {
        // Without their definitions the calls stay as they are written.
        let text = driver.file.text.replace(&format!("define {MACRO}"), "define UNUSED");
        let (source, mut entries) = (Preprocessed::alone(&text)?, Vec::new());
        for (offset, name) in tokens(source.code()).filter(|(_, it)| it.starts_with(MACRO)) {
            let position = driver.place(&source.position(offset));
            let call = source.code()[offset + name.len()..].trim_start();
            match Entry::read(driver, call, position.clone()) {
                Some(entry) => entries.push(entry),
                None => self.not_applied.push(position.mistake("this entry could not be read")),
            }
        }
        let unread = overrides::NODES.into_iter().filter_map(|name| node.child(name));
        self.driven.ignored.extend(unread.map(|id| {
            node.tree.nodes[id].position.mistake("Linux ignores this timing, and sends the EDID's")
        }));
        self.driven.edp_table = Some(Table { entries, helpers: Helpers::of(node) });
        Ok(Source::Driver)
    }

    /// The board with the display of `edid` on it. `None` if that makes no difference.
    pub(crate) fn with_display(&self, edid: impl FnOnce() -> Option<Edid>) -> Option<Self> {
        let Table { entries, helpers } = self.driven.edp_table.as_ref()?;
        let (mut board, node) = (self.clone(), &self.timing_position);
        board.driven.edp_table = None;
        let Some(edid) = edid() else {
            let reason = "an edp-panel's delays go by its EDID, and none was given";
            return Some(board.without(node.mistake(reason)));
        };
        let summary = edid.summary();
        let (vendor, product) = (&summary.manufacturer, i64::from(summary.product_code));
        let mut own = entries.iter().filter(|it| it.vendor == *vendor && it.product == product);
        let texts = || edid.base().texts().chain(summary.name.as_deref());
        let is_named = |entry: &&Entry| texts().any(|text| text == entry.name);
        match own.clone().find(is_named).or_else(|| own.next()) {
            Some(Entry { name, position, delays, mode, .. }) => {
                let origin = format!("{vendor} {product:#06x} is driven as {name}");
                board.driven.origin = Some(position.mistake(origin));
                mode.iter().for_each(|mode| board.send(mode));
                delays::take_edp(&mut board, delays, helpers, position);
            }
            None => {
                board.driven.unknown_display = Some(node.mistake(format!(
                    "panel-edp.c has no entry for {vendor} {product:#06x}; `panel export` writes one"
                )));
                delays::take_conservative(&mut board, helpers, node);
            }
        }
        Some(board)
    }
}
