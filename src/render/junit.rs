//! Findings as JUnit XML: one test case an input.

use super::findings;
use super::markup::Escaped;
use crate::check::Finding;

/// Test cases so far. They are held back because the document opens with their counts.
#[derive(Default)]
pub(crate) struct Suite {
    cases: String,
    tests: usize,
    failures: usize,
    errors: usize,
    skipped: usize,
}

impl Suite {
    pub fn add(&mut self, name: &str, found: &[Finding], failed: bool, not_judged: &[String]) {
        let lines: String = found
            .iter()
            .map(|finding| {
                format!("{}: {}\n", Escaped(findings::title(finding)), Escaped(&finding.message))
            })
            .collect();
        let content = match found.first() {
            Some(gravest) if failed => format!(
                r#"<failure type="{}" message="{}">{lines}</failure>"#,
                gravest.rule,
                Escaped(&gravest.message)
            ),
            Some(_) => format!("<system-out>{lines}</system-out>"),
            None => String::new(),
        };
        self.failures += usize::from(failed);
        self.add_case(name, &content);
        // A case of its own, since CI systems show a skipped test and hide a passing one's output.
        if !not_judged.is_empty() {
            self.skipped += 1;
            let skipped = format!(r#"<skipped message="{}"/>"#, Escaped(not_judged.join("; ")));
            self.add_case(&format!("{name}: not judged"), &skipped);
        }
    }

    pub fn add_unreadable(&mut self, source: &str, message: &str) {
        self.errors += 1;
        self.add_case(
            source,
            &format!(r#"<error type="unreadable" message="{}"/>"#, Escaped(message)),
        );
    }

    pub fn append(&mut self, later: Self) {
        self.cases += &later.cases;
        self.tests += later.tests;
        self.failures += later.failures;
        self.errors += later.errors;
        self.skipped += later.skipped;
    }

    fn add_case(&mut self, name: &str, content: &str) {
        self.tests += 1;
        self.cases += &format!(
            "    <testcase classname=\"panelscope\" name=\"{}\">{content}</testcase>\n",
            Escaped(name)
        );
    }

    pub fn document(&self) -> String {
        let Self { cases, tests, failures, errors, skipped } = self;
        let counts = format!(
            r#"name="panelscope" tests="{tests}" failures="{failures}" errors="{errors}" skipped="{skipped}""#
        );
        format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n  <testsuite {counts}>\n{cases}  </testsuite>\n</testsuites>\n"
        )
    }
}
