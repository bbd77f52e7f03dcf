//! What a row of a timing table is about, from its words, its symbol and its unit.

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Axis {
    H,
    V,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    Active,
    Total,
    Blank,
    Front,
    Sync,
    Back,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Meaning {
    Clock {
        is_khz: bool,
    },
    Refresh,
    /// A count of clocks or lines. The axis may be left to a cell that several rows share.
    Count(Option<Axis>, Part),
}

/// Units of what is neither a frequency nor a count.
const OTHER_UNITS: &str = "ns us µs μs ms ps s sec nsec usec msec % mv ma mm ui ppm mbps gbps";
const CLOCK_WORDS: &str = "clock clk dclk fclk pclk dotclk fdclk tclk tclock lvclk clkin fc tc ck";
const FRAME_WORDS: &str = "frame refresh vertical vsync vs v fv tv fvsync fr";
const RATE_WORDS: &str = "frequency freq rate";

/// Other things that have a frequency or a period.
const FOREIGN_WORDS: &str = "pwm dimming led lamp backlight spread modulation deviation ssc aux scl spi i2c setup hold skew jitter duty";

const AXIS_WORDS: [(Axis, &str); 2] = [
    (Axis::H, "horizontal horizontai hor horiz hsync hs hsd h scanning"),
    (Axis::V, "vertical ver vert vsync vs vsd v frame"),
];
const AXIS_UNITS: [(Axis, &str); 2] = [
    (Axis::H, "clock clocks clk clks dclk tclk tclock tc pclk pixel pixels dots"),
    (Axis::V, "line lines tline th thp h hs hsd"),
];

/// In the order in which they prevail: "Active blanking period" is the blanking.
const PART_WORDS: [(Part, &str); 6] = [
    (Part::Blank, "blank blanking"),
    (Part::Front, "front"),
    (Part::Back, "back"),
    (Part::Sync, "pulse width"),
    (Part::Active, "active display valid addressable resolution"),
    (Part::Total, "total period cycle scanning one"),
];

/// What follows the letter of the axis in a symbol such as `tHFP`.
const PART_SYMBOLS: [(Part, &str); 6] = [
    (Part::Blank, "b bl blk blank"),
    (Part::Front, "fp f"),
    (Part::Back, "bp"),
    (Part::Sync, "pw w sw spw sa"),
    (Part::Active, "d a act active disp adr"),
    (Part::Total, " p t total"),
];

/// Lower-case words, with `T_{VB}` and `T VB` as `tvb`.
pub(super) struct Words(Vec<String>);

impl Words {
    pub fn new(text: &str) -> Self {
        let text = text.to_lowercase().replace("\\text", "");
        let mut words: Vec<String> = Vec::new();
        for word in text.split(|c: char| !c.is_alphanumeric() && c != '%').filter(|w| !w.is_empty())
        {
            match words.last_mut() {
                Some(last) if last == "t" || last == "f" => last.push_str(word),
                _ => words.push(word.into()),
            }
        }
        Self(words)
    }

    pub fn has(&self, list: &str) -> bool {
        list.split(' ').any(|listed| self.0.iter().any(|word| word == listed))
    }

    /// The axis and the part that the first symbol stands for. A later one may be the unit.
    fn symbol(&self) -> Option<(Axis, Part)> {
        self.0.iter().filter(|word| word.len() > 1).find_map(|word| {
            let name = word.strip_prefix("tw").or_else(|| word.strip_prefix('t')).unwrap_or(word);
            let (letter, rest) = name.split_at_checked(1)?;
            let axis =
                [("h", Axis::H), ("v", Axis::V)].into_iter().find(|(own, _)| *own == letter)?.1;
            let is_part = |(_, symbols): &&(Part, &str)| symbols.split(' ').any(|own| own == rest);
            Some((axis, PART_SYMBOLS.iter().find(is_part)?.0))
        })
    }

    /// The axis that the words name, unless they name both.
    pub fn axis(&self) -> Option<Axis> {
        self.only(&AXIS_WORDS)
    }

    fn only(&self, lists: &[(Axis, &str); 2]) -> Option<Axis> {
        let mut named = lists.iter().filter(|(_, list)| self.has(list));
        named.next().filter(|_| named.next().is_none()).map(|(axis, _)| *axis)
    }
}

pub(super) fn meaning(label: &str, unit: &str) -> Option<Meaning> {
    // Some tables put the unit before the values, and a remark may follow it.
    let all = Words::new(&format!("{label} {unit}"));
    let (label, mut unit) = (Words::new(label), Words::new(unit));
    unit.0.truncate(1);
    let has_unit = |list| unit.has(list) || label.has(list);
    let is_rate = label.has(RATE_WORDS);
    if label.has(FOREIGN_WORDS)
        || unit.has(OTHER_UNITS)
        || label.0.last().is_some_and(|last| Words::new(last).has(OTHER_UNITS))
    {
        None
    } else if has_unit("mhz") || (has_unit("khz") && label.has(CLOCK_WORDS)) {
        let is_clock = label.has(CLOCK_WORDS) || (is_rate && label.axis().is_none());
        is_clock.then(|| Meaning::Clock { is_khz: !has_unit("mhz") })
    } else if has_unit("hz fps") {
        (label.has(FRAME_WORDS) || is_rate).then_some(Meaning::Refresh)
    } else if all.has("khz") {
        None
    } else if is_rate && !label.has("cycle period") && unit.only(&AXIS_UNITS).is_none() {
        let clock = label.has(CLOCK_WORDS).then_some(Meaning::Clock { is_khz: false });
        clock.or(label.has(FRAME_WORDS).then_some(Meaning::Refresh))
    } else {
        count(&label, &unit)
    }
}

pub(super) fn is_time(unit: &str) -> bool {
    Words::new(unit).has("us µs μs ms hz khz")
}

/// Whether a row in `unit` can have this meaning.
pub(super) fn suits(meaning: Meaning, unit: &str) -> bool {
    match (meaning, Words::new(unit).only(&AXIS_UNITS)) {
        (Meaning::Count(Some(axis), _), Some(counted)) => axis == counted,
        _ => true,
    }
}

fn count(label: &Words, unit: &Words) -> Option<Meaning> {
    let symbol = label.symbol();
    let named = PART_WORDS.iter().find(|(_, list)| label.has(list)).map(|(part, _)| *part);
    let part = match (named, symbol.map(|(_, part)| part)) {
        // "Width-Active" and "Period (High)" mean one thing to one vendor and another to the next.
        (Some(Part::Sync | Part::Total), Some(Part::Active)) => Part::Active,
        (Some(Part::Active), _) if label.has("total") => Part::Total,
        (Some(Part::Front | Part::Back), _) if label.has("front") && label.has("back") => {
            return None;
        }
        (named, by_symbol) => named.or(by_symbol)?,
    };
    let axis = label.axis().or(symbol.map(|(axis, _)| axis)).or(unit.only(&AXIS_UNITS));
    (axis.is_some() || !label.has(CLOCK_WORDS)).then_some(Meaning::Count(axis, part))
}

#[cfg(test)]
mod tests {
    use super::Axis::{H, V};
    use super::Part::{Active, Back, Blank, Sync, Total};
    use super::*;

    #[test]
    fn each_vendor_s_wording_is_understood() {
        let count = |axis, part| Some(Meaning::Count(Some(axis), part));
        for (label, unit, expected) in [
            ("Clock frequency 1/ T_{Clock}", "MHz", Some(Meaning::Clock { is_khz: false })),
            ("Frequency 1/Tc", "MHz -", Some(Meaning::Clock { is_khz: false })),
            ("LVDS clock Fclk MHz", "", Some(Meaning::Clock { is_khz: false })),
            ("Frame Period Tv", "Hz", Some(Meaning::Refresh)),
            ("Frame Period Tv", "lines", count(V, Total)),
            ("Frame Period Tv", "ms", None),
            ("Frame Frequency Cycle TV", "Lines", count(V, Total)),
            ("One line Scanning Period", "clocks", count(H, Total)),
            ("Vertical Active Blanking Period TVB", "TH", count(V, Blank)),
            ("Width-Active tWH", "", count(H, Sync)),
            ("Width-Active tWHA", "", count(H, Active)),
            ("Horizontal period (High) THd", "clock", count(H, Active)),
            ("Data Vertical back porch tVBP", "tHP", count(V, Back)),
            ("H Total Time HT", "Clocks", count(H, Total)),
            ("Horizontal frequency fH", "kHz", None),
            ("PWM frequency", "Hz", None),
            ("Clock period", "", None),
            ("HS setup time Thst", "", None),
        ] {
            assert_eq!(meaning(label, unit), expected, "{label} in {unit}");
        }
    }
}
