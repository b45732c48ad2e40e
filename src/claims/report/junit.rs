//! Results as JUnit XML, in the schema of Jenkins' xUnit plugin, `junit-10.xsd`.

use crate::evidence::report::{ClaimResult, Outcome};
use crate::formats::xml::escaped;
use crate::vocabulary::verdict::Verdict;

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

/// How many test cases a suite has, and how many of them did not pass.
#[derive(Default)]
struct Totals {
    tests: usize,
    failures: usize,
    errors: usize,
    skipped: usize,
}

/// One suite, with a test case for each claim and n. If there is a reason `why_empty`, one more
/// is an error, since CI servers pass a suite in which all is skipped.
pub fn xml(claims: &[ClaimResult], why_empty: Option<&str>) -> String {
    let count = |counts: fn(&&ClaimResult) -> bool| claims.iter().filter(counts).count();
    let mut totals = Totals {
        tests: claims.len(),
        failures: count(|claim| claim.verdict() == Verdict::Violated),
        errors: count(|claim| claim.verdict() == Verdict::Inconclusive),
        skipped: count(|claim| claim.outcome == Outcome::Skipped),
    };

    let mut cases: Vec<String> = claims.iter().map(test_case).collect();
    if let Some(reason) = why_empty {
        cases.push(error_case("failed", reason));
        totals.tests += 1;
        totals.errors += 1;
    }
    suite(&totals, &cases)
}

/// A suite with one error of this `kind`, for a run that has no report.
pub fn junit_error(kind: &str, message: &str) -> String {
    let totals = Totals {
        tests: 1,
        errors: 1,
        ..Totals::default()
    };
    suite(&totals, &[error_case(kind, message)])
}

/// Whether the root element of the XML that starts with `text` is that of a JUnit file.
pub fn is_junit(text: &str) -> bool {
    let mut rest = text.trim_start();
    while let Some(after) = past(rest, "<?", "?>")
        .or_else(|| past(rest, "<!--", "-->"))
        .or_else(|| past(rest, "<!DOCTYPE", ">"))
    {
        rest = after.trim_start();
    }

    let ends_name = |character: char| character.is_whitespace() || "/>".contains(character);
    let root = rest.split(ends_name).next();
    matches!(root, Some("<testsuites" | "<testsuite"))
}

/// What follows the markup from `start` to `end`, if `text` opens with that.
fn past<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    let (_, after) = text.strip_prefix(start)?.split_once(end)?;
    Some(after)
}

fn suite(totals: &Totals, cases: &[String]) -> String {
    let Totals {
        tests,
        failures,
        errors,
        skipped,
    } = totals;
    let counts =
        format!(r#"name="nonsplit" tests="{tests}" failures="{failures}" errors="{errors}""#);

    // The schema has `skipped` on a suite, but not on the root.
    let mut xml = format!("{DECLARATION}\n<testsuites {counts}>\n");
    xml += &format!("  <testsuite {counts} skipped=\"{skipped}\">\n");
    for case in cases {
        xml += &format!("    {case}\n");
    }
    xml + "  </testsuite>\n</testsuites>\n"
}

fn error_case(kind: &str, message: &str) -> String {
    let message = escaped(message);
    let error = format!(r#"<error type="{kind}" message="{message}">{message}</error>"#);
    format!(r#"<testcase classname="nonsplit" name="run">{error}</testcase>"#)
}

fn test_case(claim: &ClaimResult) -> String {
    let name = escaped(&format!("{} (n={})", claim.id, claim.n));
    let summary = escaped(&claim.summary());
    let details = escaped(&format!(
        "{}\nscope: {}\nevidence: {}",
        claim.statement,
        claim.scope,
        claim.evidence.join(" ")
    ));

    let content = match claim.verdict() {
        Verdict::Violated => {
            format!(r#"<failure type="violated" message="{summary}">{details}</failure>"#)
        }
        Verdict::Inconclusive => {
            format!(r#"<error type="inconclusive" message="{summary}">{details}</error>"#)
        }
        Verdict::Holds if claim.outcome == Outcome::Skipped => {
            format!(r#"<skipped message="{}"/>"#, escaped(&claim.scope))
        }
        Verdict::Holds => format!("<system-out>{summary}&#10;{details}</system-out>"),
    };
    format!(r#"<testcase classname="nonsplit" name="{name}">{content}</testcase>"#)
}
