//! Self-contained HTML pages that step through witnesses.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::story::Story;
use super::{scene_of, svg};
use crate::evidence::Evidence;
use crate::evidence::report::{CaseResult, ClaimResult, ReportFile};
use crate::formats::xml::escaped;
use crate::vocabulary::error::Result;
use crate::vocabulary::ratio::Ratio;

pub fn page(title: &str, body: &str) -> String {
    let (title, style, script) = (
        escaped(title),
        include_str!("page.css"),
        include_str!("page.js"),
    );
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n<title>{title}</title>\n<style>\n{style}</style>\n\
         </head>\n<body>\n{body}<script>\n{script}</script>\n</body>\n</html>\n"
    )
}

pub fn figure(story: &Story) -> String {
    let steps = story.steps();
    let (last, lines) = (
        steps.len() - 1,
        steps
            .iter()
            .map(|line| format!("<li>{}</li>", escaped(line)))
            .join("\n"),
    );
    let controls = format!(
        "<figcaption><button value=\"-1\">back</button><button value=\"1\">next</button>\
         <input type=\"range\" aria-label=\"step\" min=\"0\" max=\"{last}\" value=\"{last}\"></figcaption>\n\
         <ol class=\"steps\">\n{lines}\n</ol>\n"
    );
    format!(
        "<figure>\n{}{}</figure>\n",
        svg::write(&scene_of(story)),
        if last > 0 { &controls } else { "" }
    )
}

fn number(value: &Option<Ratio>) -> String {
    value.as_ref().map_or("–".to_owned(), Ratio::brief)
}

fn case_section(
    case: &CaseResult,
    is_open: bool,
    evidence: &BTreeMap<String, Evidence>,
) -> Result<String> {
    let pieces = case
        .evidence
        .iter()
        .filter_map(|name| Some((name, evidence.get(name)?)));
    let show = |(name, piece): (&String, &Evidence)| match piece.is_witness() {
        true => Story::of(piece)
            .map(|story| figure(&story))
            .map_err(|error| error.at(name)),
        false => Ok(format!(
            "<p>Certificate: <code>{}</code></p>\n",
            escaped(name)
        )),
    };
    let note = case
        .note
        .as_ref()
        .map(|note| format!("; {note}"))
        .unwrap_or_default();
    let summary = escaped(&format!(
        "{}: {}; bound {}, found {}{note}",
        case.case,
        case.outcome,
        number(&case.bound),
        number(&case.found)
    ));
    Ok(format!(
        "<details{}><summary>{summary}</summary>\n{}</details>\n",
        if is_open { " open" } else { "" },
        pieces.map(show).collect::<Result<String>>()?
    ))
}

fn table_row(index: usize, claim: &ClaimResult) -> String {
    let words = [
        claim.n.to_string(),
        claim.expected.to_string(),
        number(&claim.bound),
        number(&claim.found),
    ]
    .map(|word| format!("<td class=\"word\">{word}</td>"));
    format!(
        "<tr><td><a href=\"#claim-{index}\">{}</a></td>{}<td class=\"word {}\">{}</td></tr>\n",
        escaped(&claim.id),
        words.concat(),
        claim.verdict(),
        claim.outcome
    )
}

pub fn report(report: &ReportFile, evidence: &BTreeMap<String, Evidence>) -> Result<String> {
    let rows: String = report
        .claims
        .iter()
        .enumerate()
        .map(|(index, claim)| table_row(index, claim))
        .collect();
    let head = ["claim", "n", "expected", "bound", "found", "outcome"]
        .map(|name| format!("<th>{name}</th>"))
        .concat();
    let mut body = format!(
        "<h1>Verdict: <span class=\"{0}\">{0}</span></h1>\n<table>\n<tr>{head}</tr>\n{rows}</table>\n",
        report.verdict
    );
    for (index, claim) in report.claims.iter().enumerate() {
        let [id, source, statement, scope] =
            [&claim.id, &claim.source, &claim.statement, &claim.scope].map(|text| escaped(text));
        body += &format!(
            "<h2 id=\"claim-{index}\">{id}, n={}: <span class=\"{}\">{}</span></h2>\n",
            claim.n,
            claim.verdict(),
            claim.outcome
        );
        body += &format!("<p><b>{source}</b> {statement}<br>Covered: {scope}</p>\n");
        for case in &claim.cases {
            body += &case_section(
                case,
                claim
                    .leading_case()
                    .is_some_and(|leading| std::ptr::eq(leading, case)),
                evidence,
            )?;
        }
    }
    Ok(page("nonsplit report", &body))
}
