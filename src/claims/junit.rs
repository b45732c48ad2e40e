//! Results as JUnit XML.

use std::fmt::Write;

use crate::evidence::report::{ClaimResult, Outcome};
use crate::formats::xml::escaped;
use crate::vocabulary::verdict::Verdict;

pub fn xml(claims: &[ClaimResult]) -> String {
    let count = |verdict: Verdict| {
        claims
            .iter()
            .filter(|claim| claim.verdict() == verdict)
            .count()
    };
    let skipped = claims
        .iter()
        .filter(|claim| claim.outcome == Outcome::Skipped)
        .count();
    let totals = format!(
        r#"name="nonsplit" tests="{}" failures="{}" errors="{}" skipped="{skipped}""#,
        claims.len(),
        count(Verdict::Violated),
        count(Verdict::Inconclusive)
    );
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite {totals}>\n"
    );
    for claim in claims {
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
        let name = escaped(&format!("{} (n={})", claim.id, claim.n));
        _ = writeln!(
            xml,
            r#"    <testcase classname="nonsplit" name="{name}">{content}</testcase>"#
        );
    }
    xml + "  </testsuite>\n</testsuites>\n"
}
