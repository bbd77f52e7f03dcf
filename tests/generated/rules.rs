//! `docs/rules.md`.

use crate::check::Rule;
use crate::rulebook::AREAS;

const INTRODUCTION: &str = "# Rules

`panelscope check --explain RULE` prints one of these. A rule's name never changes.

| Severity | Meaning | Fails `check` |
|---|---|---|
| error | The data is damaged, a timing cannot be driven, or a timing, link or power limit is broken | Yes |
| warning | It breaks a standard or disagrees with the datasheet, and displays ship like that | With `--strict` |
| note | Worth knowing | No |
";

pub(super) fn page() -> String {
    let area = |(heading, sets): &(&str, &[&[&Rule]])| {
        let rows: String = sets.iter().flat_map(|set| set.iter().copied()).map(row).collect();
        format!("\n## {heading}\n\n| Rule | Severity | Explanation |\n|---|---|---|\n{rows}")
    };
    AREAS.iter().map(area).fold(INTRODUCTION.into(), |page, area| page + &area)
}

fn row(rule: &Rule) -> String {
    let explanation = rule.explanation().replace('|', "\\|");
    format!("| `{}` | {} | {explanation} |\n", rule.name, rule.severity)
}
