//! The words in which people name the parameters of a timing.

use crate::timing::units::{KHZ, MHZ};

/// What follows the `h` or the `v`: the size, the front porch, the sync, the back porch, the total.
const PARTS: [&str; 5] = [
    "active act actv visible disp display vd res resolution valid area adr pixels size data lines",
    "fp fpd front frontporch fporch syncfrontporch syncfp",
    "sync synch sw spw pw sa syncpulse pulse pulsewidth syncpulsewidth syncw",
    "bp bpd back backporch bporch syncbackporch syncbp",
    "t total tot period whole",
];
/// The spellings of each direction.
const DIRECTIONS: [&str; 2] = ["h hor horz horiz horizontal", "v ver vert vertical"];
/// Names of the size that may as well count millimetres.
const VAGUE_SIZES: [&str; 2] = [
    "width xres xsize ppl activepixels activecols",
    "height heigh yres ysize lpp activelines activerows",
];
const CLOCKS: &str = "pclk dclk pxclk pxclock pixclk pixelclk pixelclock dotclk dotclock \
    outclk outputclk outputclock panelclk clock clk";
const UNITS: [(&str, f64); 3] = [("hz", 1.0), ("khz", KHZ), ("mhz", MHZ)];
/// Words after a parameter that add nothing.
const FILLERS: &str =
    "width height len length cnt count pixels lines cycles time area size freq frequency";
/// What shows the name of a size or a clock to be the display's.
const DISPLAY_WORDS: &str = "lcd panel screen disp display tft frame vga rgb";
const MAX_WORDS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Slot {
    /// The axis, and the index in [`PARTS`].
    Length(usize, usize),
    Clock,
}

impl Slot {
    pub fn of_axis(axis: usize) -> [Self; 5] {
        [0, 1, 2, 3, 4].map(|part| Self::Length(axis, part))
    }

    pub fn blanking() -> impl Iterator<Item = Self> {
        (0..2).flat_map(Self::of_axis).filter(|slot| slot.is_blanking())
    }

    /// A porch, a sync or a total.
    pub fn is_blanking(self) -> bool {
        matches!(self, Self::Length(_, 1..))
    }
}

pub(super) struct Meaning {
    pub slot: Slot,
    /// The other words of the name: `lcd` for `LCD_HBP`.
    pub family: String,
    pub is_vague: bool,
    pub is_of_display: bool,
    /// Of a clock, if its name has one.
    pub unit_hz: Option<f64>,
}

fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|own| own == word)
}

/// The longest run of its words that names a parameter holds.
pub(super) fn meaning(name: &str) -> Option<Meaning> {
    let words = Some(words(name)).filter(|words| words.len() <= MAX_WORDS)?;
    let lengths = (1..=words.len().min(4)).rev();
    let runs = lengths.flat_map(|length| (0..=words.len() - length).map(move |at| at..at + length));
    let found = runs.filter_map(|run| Some((slot(&words[run.clone()].concat())?, run)));
    let ((slot, is_vague), run) = found.min_by_key(|((_, is_vague), _)| *is_vague)?;
    let unit = |word: &String| UNITS.iter().find(|(unit, _)| unit == word).map(|(_, hz)| *hz);
    // Of a clock's range, the typical value is the clock.
    let is_filler = |word: &str| has(FILLERS, word) || (slot == Slot::Clock && word == "typ");
    let after = words[run.end..].iter().filter(|it| !is_filler(it) && unit(it).is_none());
    let family = Vec::from_iter(words[..run.start].iter().chain(after).map(String::as_str));
    let is_plain =
        words[run.end..].iter().all(|it| has(DISPLAY_WORDS, it) || !family.contains(&it.as_str()));
    let is_named = family.iter().any(|word| has(DISPLAY_WORDS, word));
    // Any module has a `clk`, and any buffer a `width`.
    if slot == Slot::Clock && is_vague && !is_named {
        return None;
    }
    Some(Meaning {
        slot,
        is_vague,
        is_of_display: is_plain && (is_named || !is_vague),
        family: family.join("_"),
        unit_hz: words[run.end..].iter().find_map(unit),
    })
}

/// With whether the word is vague.
fn slot(word: &str) -> Option<(Slot, bool)> {
    let of_axis = |axis: usize| {
        let mut rests = DIRECTIONS[axis].split(' ').filter_map(|it| word.strip_prefix(it));
        let part = rests.find_map(|rest| PARTS.iter().position(|list| has(list, rest)));
        let part = part.filter(|_| !has(DIRECTIONS[axis], word));
        let vague = has(VAGUE_SIZES[axis], word).then_some((Slot::Length(axis, 0), true));
        part.map(|part| (Slot::Length(axis, part), false)).or(vague)
    };
    let clock = || has(CLOCKS, word).then(|| (Slot::Clock, has("clock clk", word)));
    of_axis(0).or_else(|| of_axis(1)).or_else(clock)
}

/// `LCD_HBP` and `lcdHBP` are both `lcd` and `hbp`.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut previous) = (String::new(), '_');
    for letter in name.chars() {
        spaced
            .extend((previous.is_ascii_lowercase() && letter.is_ascii_uppercase()).then_some('_'));
        spaced.push(letter.to_ascii_lowercase());
        previous = letter;
    }
    spaced.split('_').filter(|word| !word.is_empty()).map(String::from).collect()
}
