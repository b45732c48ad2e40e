//! Results as JUnit XML.

use crate::evidence::report::{ClaimResult, Outcome};
use crate::formats::xml::escaped;
use crate::vocabulary::verdict::Verdict;

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

/// One suite, with a test case for each claim and n.
pub fn xml(claims: &[ClaimResult]) -> String {
    let totals = totals(claims);

    let mut xml = format!("{DECLARATION}\n<testsuites {totals}>\n  <testsuite {totals}>\n");
    for claim in claims {
        xml += &format!("    {}\n", test_case(claim));
    }
    xml + "  </testsuite>\n</testsuites>\n"
}

/// The attributes that count the suite's tests.
fn totals(claims: &[ClaimResult]) -> String {
    let count = |counts: fn(&&ClaimResult) -> bool| claims.iter().filter(counts).count();
    let tests = claims.len();
    let failures = count(|claim| claim.verdict() == Verdict::Violated);
    let errors = count(|claim| claim.verdict() == Verdict::Inconclusive);
    let skipped = count(|claim| claim.outcome == Outcome::Skipped);

    format!(
        r#"name="nonsplit" tests="{tests}" failures="{failures}" errors="{errors}" skipped="{skipped}""#
    )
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
