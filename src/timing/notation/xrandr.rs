//! What `xrandr --verbose` prints:
//!
//! ```text
//! 800x480 (0x44) 30.000MHz -HSync -VSync *current +preferred
//!       h: width   800 start  844 end  850 total  920 skew    0 clock  32.61KHz
//!       v: height  480 start  498 end  501 total  525           clock  62.11Hz
//! ```

use super::entry::{Entry, Rank};
use super::modeline::with_flags;
use super::parts::{from_edge_words, number};
use crate::syntax::ModeFile;
use crate::timing::units::MHZ;

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    let lines: Vec<_> = file.lines_if("h: width").collect();
    let entry = |window: &[(&str, usize)]| {
        let &[(head, line), (h, _), (v, _)] = window else { return None };
        let (h, v) = (h.split_once("h: width")?.1, v.split_once("v: height")?.1);
        let head: Vec<_> = head.split_whitespace().collect();
        let clock = head.iter().position(|word| word.ends_with("MHz"))?;
        let clock_mhz = number(head[clock].trim_end_matches("MHz"))?;
        let name = head[..clock].iter().rfind(|word| !word.starts_with("(0x"))?;
        let flags = head[clock + 1..].join(" ").to_lowercase();
        let is_flag = |word: &&str| !matches!(*word, "*current" | "+preferred");
        let own_flags: Vec<_> = flags.split_whitespace().filter(is_flag).collect();
        let edges = [h, v].map(|axis| axis.split_whitespace().step_by(2).take(4));
        let edges: Vec<_> = edges.into_iter().flatten().collect();
        let rate_hz = v.split_whitespace().last().and_then(|word| number(word.strip_suffix("Hz")?));
        let timing =
            from_edge_words(clock_mhz * MHZ, &edges).and_then(|it| with_flags(it, &own_flags));
        let entry = Entry::at(line, name, timing.map(|it| it.said_to_run_at(rate_hz))).logged();
        Some(entry.ranked_if(flags.contains("*current"), Rank::Native))
    };
    lines.windows(3).filter_map(entry).collect()
}
