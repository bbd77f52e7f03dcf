//! The source text of `panel export`, and the comment above a fitted timing.

pub(crate) mod driver;
pub(crate) mod node;

use crate::board::Fitted;
use crate::panel::Panel;
use crate::text::listed;
use crate::timing::Notation;

/// Marks what the datasheet does not give.
pub(crate) const FILL_IN: &str = "FILL IN";

const COMMENT_COLUMNS: usize = 76;

/// The makers whose prefix in Linux is not the first word of their name.
const VENDOR_PREFIXES: [(&str, &str); 3] = [("au", "auo"), ("chi", "chimei"), ("japan", "jdi")];

/// Text from a panel file, with nothing left that could end a comment or a string.
fn tame(text: &str) -> String {
    let is_harmless = |c: char| c.is_ascii_alphanumeric() || " .-_+(),:;%".contains(c);
    text.chars().map(|c| if is_harmless(c) { c } else { '_' }).collect()
}

/// Each paragraph on lines of its own, after `mark`.
fn marked_lines(mark: &str, paragraphs: &[String]) -> String {
    let wrapped = paragraphs.iter().map(|text| textwrap::fill(text, COMMENT_COLUMNS) + "\n");
    textwrap::indent(&String::from_iter(wrapped), mark)
}

fn c_comment(paragraphs: &[String]) -> String {
    match paragraphs {
        [only] if only.len() < COMMENT_COLUMNS => format!("/* {only} */\n"),
        _ => format!("/*\n{} */\n", marked_lines(" * ", paragraphs)),
    }
}

/// What is to be checked before `fitted` is used.
fn caveats(fitted: &Fitted) -> Vec<String> {
    let assumed = (!fitted.assumed.is_empty())
        .then(|| format!("Assumed, as the panel does not give them: {}.", listed(&fitted.assumed)));
    assumed.into_iter().chain(doubt_lines(&fitted.doubts)).collect()
}

fn doubt_lines(doubts: &[String]) -> impl Iterator<Item = String> {
    doubts.iter().map(|doubt| format!("In doubt: {}.", tame(doubt)))
}

/// The caveats of `fitted` as a comment in `notation`. Empty if there are none.
pub(crate) fn comment(notation: Notation, fitted: &Fitted) -> String {
    use Notation::*;
    let caveats = caveats(fitted);
    match notation {
        _ if caveats.is_empty() => String::new(),
        Allwinner | AllwinnerA20 => marked_lines("; ", &caveats),
        Modeline | FbModes | HdmiTimings | DpiTimings | DpiGeneric | DsiGeneric | UBoot => {
            marked_lines("# ", &caveats)
        }
        _ => c_comment(&caveats),
    }
}

/// Where the timing is from, and its caveats.
fn heading(panel: &Panel, fitted: &Fitted) -> Vec<String> {
    let origin = match (panel.sound_printed_mode(), &panel.edid) {
        (Some(printed), _) if printed.without_borders() == fitted.mode => {
            "the first timing of the EDID in its datasheet"
        }
        (Some(_), _) => "the first timing of its EDID, fitted to its other limits",
        (None, Some(_)) => "from the timing table, as its EDID is unsound",
        (None, None) => "from its timing table",
    };
    [format!("{}: {origin}.", tame(&panel.name))].into_iter().chain(caveats(fitted)).collect()
}

/// `text` with `value` in place of its `{}`, or else as a comment for the user to complete.
fn filled(text: &str, value: Option<impl std::fmt::Display>) -> String {
    match value {
        Some(value) => text.replace("{}", &value.to_string()),
        None => format!("/* {FILL_IN}: {} */", text.replace("{}", "...")),
    }
}

fn indented(lines: impl IntoIterator<Item = String>) -> String {
    textwrap::indent(&String::from_iter(lines.into_iter().map(|line| line + "\n")), "\t")
}

/// The active area, to the nearest millimetre.
fn size_mm(panel: &Panel) -> [Option<f64>; 2] {
    [panel.mechanical.active_width_mm, panel.mechanical.active_height_mm]
        .map(|mm| Some(mm?.round()))
}

/// The panel's `compatible`, and a comment to go above it if its vendor is not known.
fn compatible(panel: &Panel) -> (String, Option<String>) {
    let words = |text: &str| -> Vec<_> {
        let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '.');
        words.filter(|word| !word.is_empty()).map(str::to_ascii_lowercase).collect()
    };
    let name = panel.model.as_ref().unwrap_or(&panel.name);
    // A panel from a driver is named by its compatible.
    let (maker, model) = match name.split_once(',') {
        Some((vendor, model)) if panel.manufacturer.is_none() => (vendor, model),
        _ => (panel.manufacturer.as_deref().unwrap_or_default(), &**name),
    };
    let maker = words(maker).into_iter().next();
    let known = VENDOR_PREFIXES.iter().find(|(word, _)| maker.as_deref() == Some(word));
    let vendor = known.map(|(_, prefix)| *prefix).or(maker.as_deref());
    let remark = vendor.is_none().then(|| format!("/* {FILL_IN}: the vendor's prefix */"));
    (format!("{},{}", vendor.unwrap_or("vendor"), words(model).join("-")), remark)
}
