//! A report of claims as one page: a table, and then each case with its witnesses.

use std::collections::BTreeMap;

use super::page::{figure, page};
use super::story::Story;
use crate::evidence::Evidence;
use crate::evidence::report::{CaseResult, ClaimResult, ReportFile};
use crate::formats::xml::escaped;
use crate::vocabulary::error::Result;
use crate::vocabulary::ratio::Ratio;

/// Evidence, by the name that the report has for it.
type EvidenceByName = BTreeMap<String, Evidence>;

/// The page of a report. A piece that `evidence` lacks is left out.
pub fn render_report(report: &ReportFile, evidence: &EvidenceByName) -> Result<String> {
    let verdict = report.verdict;
    let mut body = format!("<h1>Verdict: <span class=\"{verdict}\">{verdict}</span></h1>\n");
    body += &table(&report.claims);
    for (index, claim) in report.claims.iter().enumerate() {
        body += &claim_section(index, claim, evidence)?;
    }
    Ok(page("nonsplit report", &body))
}

fn table(claims: &[ClaimResult]) -> String {
    let names = ["claim", "n", "expected", "bound", "found", "outcome"];
    let head = names.map(|name| format!("<th>{name}</th>")).concat();

    let mut rows = String::new();
    for (index, claim) in claims.iter().enumerate() {
        rows += &table_row(index, claim);
    }
    format!("<table>\n<tr>{head}</tr>\n{rows}</table>\n")
}

fn table_row(index: usize, claim: &ClaimResult) -> String {
    let words = [
        claim.n.to_string(),
        claim.expected.to_string(),
        number(&claim.bound),
        number(&claim.found),
    ];
    let cells = words.map(|word| format!("<td class=\"word\">{word}</td>"));
    format!(
        "<tr><td><a href=\"#claim-{index}\">{}</a></td>{}<td class=\"word {}\">{}</td></tr>\n",
        escaped(&claim.id),
        cells.concat(),
        claim.verdict(),
        claim.outcome
    )
}

fn claim_section(index: usize, claim: &ClaimResult, evidence: &EvidenceByName) -> Result<String> {
    let mut section = format!(
        "<h2 id=\"claim-{index}\">{}, n={}: <span class=\"{}\">{}</span></h2>\n",
        escaped(&claim.id),
        claim.n,
        claim.verdict(),
        claim.outcome
    );
    section += &format!(
        "<p><b>{}</b> {}<br>Covered: {}</p>\n",
        escaped(&claim.source),
        escaped(&claim.statement),
        escaped(&claim.scope)
    );

    let leading = claim.leading_case();
    for case in &claim.cases {
        let is_leading = leading.is_some_and(|leading| std::ptr::eq(leading, case));
        let open = if is_leading { " open" } else { "" };
        let summary = escaped(&case_summary(case));
        let pieces = case_evidence(case, evidence)?;
        section += &format!("<details{open}><summary>{summary}</summary>\n{pieces}</details>\n");
    }
    Ok(section)
}

fn case_summary(case: &CaseResult) -> String {
    let mut summary = format!(
        "{}: {}; bound {}, found {}",
        case.case,
        case.outcome,
        number(&case.bound),
        number(&case.found)
    );
    if let Some(note) = &case.note {
        summary += &format!("; {note}");
    }
    summary
}

/// A figure for each witness of a case, and the name of each certificate.
fn case_evidence(case: &CaseResult, evidence: &EvidenceByName) -> Result<String> {
    let mut pieces = String::new();
    for name in &case.evidence {
        let Some(piece) = evidence.get(name) else {
            continue;
        };
        if piece.is_witness() {
            let story = Story::of(piece).map_err(|error| error.at(name))?;
            pieces += &figure(&story);
        } else {
            pieces += &format!("<p>Certificate: <code>{}</code></p>\n", escaped(name));
        }
    }
    Ok(pieces)
}

fn number(value: &Option<Ratio>) -> String {
    value.as_ref().map_or("–".to_owned(), Ratio::brief)
}
