//! Web pages that need no other file, no network and no script.

mod bytes;
pub(crate) mod comparison;
mod gamut;
pub(crate) mod lot;
mod ranges;
pub(crate) mod report;
pub(crate) mod review;
mod spectrum;
pub(crate) mod timing;
mod waveform;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::{Cell, Tone, findings};
use crate::check::Finding;
use crate::edid::Summary;
use crate::text::printable;

const STYLE: &str = include_str!("style.css");

/// Should foreign text ever get through as markup, it could still run and fetch nothing.
const CONTENT_POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

fn document(title: &str, body: &Markup) -> String {
    document_with(CONTENT_POLICY, "", title, body)
}

/// With another content policy, and more `style`.
fn document_with(policy: &str, style: &str, title: &str, body: &Markup) -> String {
    // The templates escape markup. Control codes are spelt out here, once for the whole page.
    let body = PreEscaped(printable(&body.0));
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(policy);
                title { (printable(title)) }
                style { (PreEscaped(STYLE)) (PreEscaped(style)) }
            }
            body {
                (body)
                footer { "Made by panelscope " (env!("CARGO_PKG_VERSION")) }
            }
        }
    };
    page.into_string() + "\n"
}

fn class(tone: Tone) -> &'static str {
    match tone {
        Tone::Plain => "plain",
        Tone::Good => "good",
        Tone::Doubtful => "doubtful",
        Tone::Bad => "bad",
    }
}

fn banner(verdict: &Cell) -> Markup {
    html! { p.verdict.(class(verdict.tone)) { (verdict.text) } }
}

fn finding_list(found: &[Finding]) -> Markup {
    html! {
        ul.findings {
            @for finding in found {
                li.(class(Tone::from(finding.severity))) {
                    b { (finding.severity) } " " code { (finding.rule) }
                    @if let Some(place) = findings::place(finding) { small { " at " (place) } }
                    p { (finding.message) }
                }
            }
        }
    }
}

/// A coordinate of a drawing, with no more digits than the eye can use.
fn at(coordinate: f64) -> f64 {
    crate::text::rounded(coordinate, 1)
}

/// "AUO B140XW02", or the product code where the EDID names no model.
fn product(summary: &Summary) -> String {
    let code = || format!("0x{:04X}", summary.product_code);
    format!("{} {}", summary.manufacturer, summary.model.clone().unwrap_or_else(code))
}
