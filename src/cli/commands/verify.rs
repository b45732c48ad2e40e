//! `verify`: its arguments, and the report as a table.

use std::path::PathBuf;

use itertools::Itertools;

use crate::cli::console::Console;
use crate::cli::layout::aligned;
use crate::cli::options::Splitting;
use crate::evidence::report::UNLISTED;
use crate::study::{
    ClaimList, Delivery, ListedClaim, Verification, VerifyOptions, printable, strings,
};
use crate::vocabulary::counts::counted;
use crate::{ClaimResult, Outcome, Ratio, Result, Verdict};

/// Verify the paper's claims, or your own
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nonsplit verify --n 2..4
  nonsplit verify --n 4 --claim contraction,quantized
  nonsplit verify --list
  nonsplit verify --claims claims.toml --junit junit.xml")]
pub struct VerifyCommand {
    /// Processes: a number, or a range such as 2..5 [default: 4, or what the claims file says]
    #[arg(long, short, value_name = "N", allow_hyphen_values = true)]
    n: Option<String>,
    /// Verify only these claims, or the groups `paper`, `later` and `all` [default: paper]
    #[arg(long, value_name = "ID")]
    claim: Vec<String>,
    /// Verify the claims of a TOML file in place of the built-in ones
    #[arg(long, value_name = "FILE")]
    claims: Vec<PathBuf>,
    /// List the claims, and verify none
    #[arg(long)]
    list: bool,
    /// Also write the report as JUnit XML
    #[arg(long, value_name = "FILE", conflicts_with = "shard")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    splitting: Splitting,
}

impl VerifyCommand {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        let options = VerifyOptions {
            n: self.n,
            claim: self.claim,
            claims: self.claims,
            junit: self.junit,
        };
        if self.list {
            let list = options.list()?;
            if options.junit.is_some() {
                console.note("--list verifies nothing, so the file of --junit is not written");
            }
            for note in list.notes() {
                console.note(note);
            }
            console.print(|| list.to_json(), || list_text(&list))?;
            return Ok(Verdict::Holds);
        }

        let workspace = console.workspace_for(&self.splitting);
        match self.splitting.shard {
            // Like a report, its shard is saved even without --out.
            Some(shard) => options.run_shard(shard, &workspace, console.shard_stream(true)),
            None => print(options.run(&workspace)?, console),
        }
    }
}

/// Prints the report even if its files could not be written.
pub fn print(delivery: Delivery<Verification>, console: &Console) -> Result<Verdict> {
    let verification = delivery.result;
    console.print(|| verification.to_json(), || text(&verification))?;

    delivery.written?;
    Ok(verification.report.verdict())
}

fn list_text(list: &ClaimList) -> String {
    let mut rows = vec![strings(&[
        "claim",
        "group",
        "source",
        "expected",
        "statement",
    ])];
    for ListedClaim { group, claim } in &list.claims {
        let expected = claim.expected().to_string();
        rows.push(strings(&[
            claim.id(),
            group,
            claim.source(),
            &expected,
            claim.statement(),
        ]));
    }
    aligned(&rows)
}

fn text(verification: &Verification) -> String {
    let claims = verification.report.claims();
    let mut text = table(claims) + "\n";
    for claim in claims {
        if claim.verdict() != Verdict::Holds {
            text += &surprise(claim, verification);
        }
    }

    let path = verification.path_of("report.json");
    let files: usize = claims.iter().map(|claim| claim.evidence.len()).sum();
    let files = counted(files, "evidence file");
    text += &format!("report: {}, with {files}\n", path.display());
    text + &format!(
        "verdict: {}; {}\n",
        verification.report.verdict(),
        tally(claims)
    )
}

fn table(claims: &[ClaimResult]) -> String {
    const HEADINGS: [&str; 8] = [
        "claim", "source", "n", "outcome", "bound", "found", "tight", "covered",
    ];
    const SOURCE_COLUMN: usize = 1;

    let mut rows = vec![strings(&HEADINGS)];
    rows.extend(claims.iter().map(row));
    if claims.iter().all(|claim| claim.source.is_empty()) {
        for row in &mut rows {
            row.remove(SOURCE_COLUMN);
        }
    }
    aligned(&rows)
}

fn row(claim: &ClaimResult) -> Vec<String> {
    let number = |value: &Option<Ratio>| value.as_ref().map_or("-".to_owned(), Ratio::terse);
    vec![
        claim.id.clone(),
        claim.source.clone(),
        claim.n.to_string(),
        outcome(claim),
        number(&claim.bound),
        number(&claim.found),
        tightness(claim),
        claim.scope.clone(),
    ]
}

fn outcome(claim: &ClaimResult) -> String {
    match (claim.verdict(), claim.outcome) {
        (Verdict::Violated, Outcome::Refuted) => "REFUTED".to_owned(),
        (Verdict::Violated, _) => "HOLDS, unexpectedly".to_owned(),
        (_, Outcome::Refuted) => "refuted, as expected".to_owned(),
        (_, outcome) => outcome.to_string(),
    }
}

/// In how many of the cases with a bound it is the best possible.
fn tightness(claim: &ClaimResult) -> String {
    if claim.tight.is_none() {
        return "-".to_owned();
    }

    let cases = claim.cases.iter();
    let compared = cases.filter(|case| case.bound.is_some() && !case.negated);
    let compared = compared.collect_vec();
    let tight = compared.iter().filter(|case| case.tight == Some(true));
    match tight.count() {
        0 => "no".to_owned(),
        count if count == compared.len() => "yes".to_owned(),
        count => format!("{count} of {}", compared.len()),
    }
}

/// The lines about a claim that did not come out as expected.
fn surprise(claim: &ClaimResult, verification: &Verification) -> String {
    let summary = format!("{} at n={}: {}", claim.id, claim.n, claim.summary());
    let mut text = printable(&summary) + "\n";

    if let Some(name) = claim.leading_case().and_then(|case| case.evidence.first()) {
        let role = match claim.outcome {
            Outcome::Refuted => "counterexample",
            _ => "evidence",
        };
        text += &format!("  {role}: {}\n", verification.path_of(name).display());
    }
    text
}

fn tally(claims: &[ClaimResult]) -> String {
    let run = claims
        .iter()
        .filter(|claim| claim.outcome != Outcome::Skipped);
    let verdicts = run.map(ClaimResult::verdict).collect_vec();
    let count = |wanted| {
        verdicts
            .iter()
            .filter(|&&verdict| verdict == wanted)
            .count()
    };

    let is_unlisted =
        |claim: &&ClaimResult| claim.outcome == Outcome::Skipped && claim.scope == UNLISTED;
    let unlisted = claims.iter().filter(is_unlisted).count();

    let tallies = [
        (count(Verdict::Holds), "as expected"),
        (count(Verdict::Violated), "not as expected"),
        (count(Verdict::Inconclusive), "inconclusive"),
        (claims.len() - verdicts.len() - unlisted, "skipped"),
        (unlisted, "skipped for needing a list of graphs"),
    ];
    let occurring = tallies.iter().filter(|(count, _)| *count > 0);
    occurring
        .map(|(count, words)| format!("{count} {words}"))
        .join(", ")
}
