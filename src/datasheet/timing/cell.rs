//! What a cell of a timing table may hold.

pub(super) fn is_dash(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|character| character == '-')
}

/// Whether the word can fill a cell: a number, a dash, TBD, or a formula such as `768+A`.
pub(super) fn is_value(word: &str) -> bool {
    let bare = word.trim_matches(['(', ')', '.']);
    let is_formula = bare.split_once(['+', '-']).is_some_and(|(left, right)| {
        let is_term =
            |term: &str| (1..=4).contains(&term.len()) && term.chars().all(char::is_alphanumeric);
        is_term(left) && is_term(right)
    });
    number(word).is_some()
        || is_dash(word)
        || is_formula
        || ["TBD", "T.B.D", "N/A", "NA"].contains(&bare)
}

pub(super) fn number(word: &str) -> Option<f64> {
    measure(word).map(|(number, _)| number)
}

/// A number and the unit that is joined to it. Brackets mark a number as provisional.
pub(super) fn measure(word: &str) -> Option<(f64, &str)> {
    let word = word.trim_matches(['(', ')', '[', ']']);
    let (digits, unit) = word.split_at(
        word.find(|c: char| !c.is_ascii_digit() && !".,".contains(c)).unwrap_or(word.len()),
    );
    if !["", "hz", "khz", "mhz"].contains(&unit.to_lowercase().as_str())
        || !digits.starts_with(|c: char| c.is_ascii_digit())
    {
        return None;
    }
    let groups_thousands =
        digits.split_once(',').is_some_and(|(high, low)| high.len() == 1 && low.len() == 3);
    let number: f64 = digits.replace(',', if groups_thousands { "" } else { "." }).parse().ok()?;
    number.is_finite().then_some((number, unit))
}
