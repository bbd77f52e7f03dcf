//! The slips that text recognition makes within a word.

use crate::system::pdf::WordBox;
use crate::system::tesseract::Reading;

/// A number that Tesseract is less sure of than this, in percent, is not taken.
const MIN_CONFIDENCE: f32 = 50.0;

/// Each digit, and the letters that it is taken for.
const LOOKALIKES: [&str; 10] =
    ["0OoQ", "1lIi|t", "2Zz", "3", "4A", "5Ss", "6GEe", "7y", "8BSse", "9gSsQ3"];

pub(super) fn words(readings: Vec<Reading>) -> Vec<WordBox> {
    let mut words: Vec<_> = readings.into_iter().filter_map(word).collect();
    // A wide capital may be given alone, and again with the rest of its word.
    words.dedup_by(|rest, first| {
        let is_twice = first.text.len() == 1
            && rest.text.len() > 2
            && first.text.starts_with(char::is_uppercase)
            && rest.text.starts_with(&first.text)
            && (rest.left - first.right).abs() < first.height() / 8.0;
        if is_twice {
            (first.text, first.right) = (rest.text.clone(), rest.right);
        }
        is_twice
    });
    words.sort_by(|a, b| a.middle().total_cmp(&b.middle()));
    for at in (0..words.len()).chain((0..words.len()).rev()) {
        if let Some(number) = step_number(&words, at) {
            words[at].text = format!("T{number}");
        } else if is_times(&words, at) {
            words[at].text.replace_range(..1, "×");
        }
    }
    words
}

/// In a column of steps, `Ts` after `T7` is `T8`, and so is any short word between `T7` and `T9`.
fn step_number(words: &[WordBox], at: usize) -> Option<u8> {
    let word = Some(&words[at]).filter(|it| it.text.chars().count() <= 4)?;
    let is_in_column = |it: &&WordBox| it.left < word.right && word.left < it.right;
    let number = |it: &WordBox| it.text.strip_prefix(['T', 't'])?.parse::<u8>().ok();
    let by_above = words[..at].iter().rfind(is_in_column).and_then(|it| number(it)?.checked_add(1));
    let by_below =
        words[at + 1..].iter().find(is_in_column).and_then(|it| number(it)?.checked_sub(1));
    let own = number(word);
    if own.is_some() && [by_above, by_below].contains(&own) {
        return None;
    }
    // A small subscript may come out as any sign, or not at all.
    let looks_like = |number: &u8| {
        let (digits, printed) = (number.to_string(), word.text.chars().skip(1));
        let is_alike = |(digit, letter): (u8, char)| {
            LOOKALIKES[usize::from(digit - b'0')].contains(letter) || !letter.is_alphanumeric()
        };
        [0, digits.len()].contains(&printed.clone().count())
            && (word.text.starts_with('T') || word.text.len() > 1 && word.text.ends_with(&digits))
            && digits.bytes().zip(printed).all(is_alike)
    };
    let is_between = by_above.is_some() && by_above == by_below && own.is_none();
    [by_above, by_below].into_iter().flatten().find(|number| is_between || looks_like(number))
}

/// The sign in `162.5(W) <96.6(H)`.
fn is_times(words: &[WordBox], at: usize) -> bool {
    let word = &words[at];
    let is_side_before = |it: &WordBox| {
        ["(W)", "(H)", "(V)"].iter().any(|side| it.text.ends_with(side))
            && (it.top..it.bottom).contains(&word.middle())
            && (word.left - it.right).abs() < it.height()
    };
    word.text.starts_with('<') && words.iter().any(is_side_before)
}

fn word(Reading { word, confidence_percent }: Reading) -> Option<WordBox> {
    // What is left of a rule is read as a bar or a quote.
    let text = with_digits(word.text.trim().trim_matches(['|', '_', '‘', '“']));
    let is_unsure = confidence_percent < MIN_CONFIDENCE
        && text.starts_with(|c: char| !c.is_alphabetic())
        && text.contains(char::is_numeric);
    (!text.is_empty()).then(|| WordBox { text: if is_unsure { "?".into() } else { text }, ..word })
}

/// An `l` for an `I`. The letter O beside a digit, or alone before a unit, is a zero: `HANO7`, `Oms`.
fn with_digits(word: &str) -> String {
    if word.strip_suffix("ms").is_some_and(|it| ["O", "o", "Oo", "0O"].contains(&it)) {
        return "0ms".into();
    }
    if word == "lf" {
        return "If".into();
    }
    // In a code, Tesseract may give both for one character.
    let is_code = word.starts_with(|c: char| c.is_ascii_uppercase() && c != 'O');
    let single = if is_code { word.replace("O0", "0").replace("0O", "0") } else { word.into() };
    let letters: Vec<_> = single.chars().collect();
    let is_zero = |at: usize| {
        let beside = [at.wrapping_sub(1), at + 1].map(|at| letters.get(at));
        beside.iter().flatten().any(|it| it.is_ascii_digit()) || word == "O"
    };
    let letter = |(at, it): (usize, &char)| if *it == 'O' && is_zero(at) { '0' } else { *it };
    letters.iter().enumerate().map(letter).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_mended_only_where_counting_and_its_look_agree() {
        let reading = |(text, row): (&str, u8)| {
            let top = f32::from(row) * 50.0;
            let word =
                WordBox { text: text.into(), left: 0.0, top, right: 40.0, bottom: top + 30.0 };
            Reading { word, confidence_percent: 90.0 }
        };
        let column =
            ["TO", "Tl", "T2", "T4", "TS", "7?", "T7", "Tr"].into_iter().zip(0..).map(reading);
        let names: Vec<_> = words(column.collect()).into_iter().map(|it| it.text).collect();
        assert_eq!(names, ["T0", "T1", "T2", "T4", "T5", "T6", "T7", "Tr"]);
    }
}
