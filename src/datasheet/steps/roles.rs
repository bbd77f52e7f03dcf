//! Which interval each step is: from the words that define it, or else from VESA's numbers.

use super::step::{Step, name};
use crate::datasheet::table::Sheet;
use crate::datasheet::vocabulary::{Words, vocabulary};
use crate::datasheet::words::{Line, joined};
use crate::panel::{Limits, StepRole};

/// A definition has at least this many words.
const MIN_MEANING_WORDS: usize = 3;

/// No standard's time off is shorter, and no supply may take longer to rise or fall.
const MIN_OFF_MS: f64 = 150.0;
const MAX_SLOPE_MS: f64 = 20.0;

/// Gives `steps` their meanings and roles, and adds those that are defined but have no time.
pub(super) fn assign(sheet: &Sheet, is_edp: bool, steps: &mut Vec<Step>) {
    let lines = sheet.lines_with_topics().filter(|(_, topics)| topics.has("@sequence"));
    for defined in lines.filter_map(|(line, _)| definition(line)) {
        match steps.iter_mut().find(|step| step.is_called(&defined.name)) {
            Some(step) => step.meaning = step.meaning.take().or(defined.meaning),
            None => steps.push(defined),
        }
    }
    let roles: Vec<_> = steps.iter().map(|step| role(step.meaning.as_ref()?)).collect();
    for (step, role) in steps.iter_mut().zip(&roles) {
        step.role = role.filter(|_| roles.iter().filter(|other| *other == role).count() == 1);
    }
    if is_edp && follows_vesa(steps) {
        for step in steps.iter_mut() {
            step.role = StepRole::of_edp_step(&step.name);
        }
    }
    steps.retain(|step| step.time_ms != Limits::NONE || step.role.is_some());
}

fn role(meaning: &str) -> Option<StepRole> {
    let words = Words::new(meaning);
    let mut roles = vocabulary().sequence.roles.iter();
    roles.find(|(_, pattern)| pattern.fits(&words)).map(|(role, _)| *role)
}

/// `T4 : time off` or `[8] T14 defines the least time off`.
fn definition(line: &Line) -> Option<Step> {
    let start = usize::from(line.words[0].text.starts_with(['[', '(', '-', '•']));
    let (first, rest) = line.words[start..].split_first()?;
    let second = rest.first()?.text.as_str();
    let is_defining = first.text.ends_with(':')
        || second.starts_with(':')
        || ["is", "defines", "means"].contains(&second)
        || line.is_alone(start);
    let meaning = joined(rest).trim_start_matches([':', ' ']).trim_end_matches('.').to_owned();
    let words = meaning.split(' ').filter(|word| word.len() > 2 && name(word, false).is_none());
    let is_worded =
        words.filter(|it| it.chars().all(char::is_alphabetic)).count() >= MIN_MEANING_WORDS;
    let step = Step::new(name(&first.text, false)?, Limits::NONE, line.place());
    (is_defining && is_worded).then_some(Step { meaning: Some(meaning), ..step })
}

/// Some makers number the steps of an eDP panel in their own way. In VESA's, T1 and T11 are the
/// slopes of the supply, T3 and T7 have a maximum, and T12 is a long minimum.
fn follows_vesa(steps: &[Step]) -> bool {
    let time =
        |name| steps.iter().find(|it| it.is_called(name)).map_or(Limits::NONE, |it| it.time_ms);
    let is_slope = |name| time(name).max.is_some_and(|max| max <= MAX_SLOPE_MS);
    let agrees =
        |step: &Step| step.role.is_none() || step.role == StepRole::of_edp_step(&step.name);
    steps.iter().all(agrees)
        && is_slope("T1")
        && (is_slope("T11") || time("T7").max.is_some())
        && time("T3").max.is_some_and(|max| max > MAX_SLOPE_MS)
        && time("T12").min.is_some_and(|min| min >= MIN_OFF_MS)
}
