//! What was imported, under the keys of the panel file.

use maud::{Markup, html};
use serde_json::{Value as Json, json};

use crate::datasheet::excerpt::Excerpt;
use crate::edid::value_text::{formatted, number};
use crate::panel::{Fact, Limits, Panel, Place};

/// The keys of `[signal]`, with what each may be.
const SIGNALS: [(&str, &str); 5] = [
    ("sample_edge", "rising or falling"),
    ("hsync_active", "low or high"),
    ("vsync_active", "low or high"),
    ("de_active", "low or high"),
    ("sync_mode", "de, sync or de_or_sync"),
];

/// The values that an excerpt gave, in its order.
pub(super) fn table(panel: &Panel, places: &[(String, Place)], excerpt: &Excerpt) -> Markup {
    let facts = panel.facts();
    let is_recognised =
        |key: &str| places.iter().any(|(own, place)| own == key && place.recognised);
    let keys = || excerpt.keys.iter().map(|(key, _)| key);
    let has_limits = keys().any(|key| limits(panel, &facts, key).is_some());
    html! {
        table {
            @if has_limits { (heading("Key")) }
            @for key in keys() {
                @if let Some(cells) = cells(panel, &facts, key, has_limits) {
                    tr {
                        th { code { (key) } @if is_recognised(key) { " " mark { "recognised" } } }
                        (cells)
                    }
                }
            }
        }
    }
}

fn heading(first: &str) -> Markup {
    html! { thead { tr { th { (first) } @for it in ["Min", "Typ", "Max"] { th.number { (it) } } } } }
}

fn numbers(limits: Limits) -> Markup {
    html! { @for value in [limits.min, limits.typ, limits.max] { td.number { (number(value)) } } }
}

fn limits(panel: &Panel, facts: &[Fact], key: &str) -> Option<Limits> {
    match key.strip_prefix("power_sequence.steps.") {
        Some(name) => Some(panel.power_sequence.steps.iter().find(|it| it.name == name)?.time_ms),
        None => facts.iter().find(|fact| fact.path() == key)?.limits(),
    }
}

/// `None` for a list, whose entries have keys of their own.
fn cells(panel: &Panel, facts: &[Fact], key: &str, has_limits: bool) -> Option<Markup> {
    if let Some(limits) = limits(panel, facts, key) {
        return Some(numbers(limits));
    }
    let text = if let Some(number) = key.strip_prefix("connector.pins.") {
        let pin = panel.connector.pins.iter().find(|pin| pin.number.to_string() == number)?;
        html! { (pin.name) ": " (word(&json!(pin.role))) }
    } else if key == "edid_hex" {
        html! { @for row in panel.edid.as_ref()?.rows() { code.row { (row) } } }
    } else {
        html! { (formatted(&facts.iter().find(|fact| fact.path() == key)?.value, None)) }
    };
    Some(html! { td.single[has_limits] colspan="3" { (text) } })
}

/// As a panel file spells it.
fn word(value: &Json) -> &str {
    value.as_str().unwrap_or_default()
}

pub(super) fn roles(panel: &Panel) -> Markup {
    let steps = &panel.power_sequence.steps;
    html! {
        p {
            "Give a step its " code { "role" } " if the diagram shows it to be "
            code { "power_off" } " (the least time off), " code { "hpd" } " (supply on to HPD), "
            code { "backlight_on" } " (video to backlight) or " code { "backlight_off" }
            " (backlight off to the end of video)."
        }
        @if steps.is_empty() { p { mark { "No step was read." } } } @else {
            table {
                (heading("Step and role, in ms"))
                @for step in steps {
                    tr { th { (step.name) " " code { (word(&json!(step.role))) } } (numbers(step.time_ms)) }
                }
            }
        }
    }
}

pub(super) fn signals(panel: &Panel) -> Markup {
    let signal = json!(panel.signal);
    html! {
        p { "These matter for a parallel RGB panel, and " code { "sync_mode" } " for LVDS too." }
        table {
            @for (key, choices) in SIGNALS {
                tr {
                    th { code { "signal." (key) } }
                    td {
                        @match word(&signal[key]) {
                            "" => { mark { "not read" } " " small { (choices) } }
                            value => (value),
                        }
                    }
                }
            }
        }
    }
}
