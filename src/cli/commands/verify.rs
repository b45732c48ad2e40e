//! `verify`: claims in, a table and a folder of evidence out.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde_json::json;

use crate::claims::{Claim, Report, Verified, Verifier};
use crate::cli::context::{self, Context};
use crate::cli::jobs::{Job, Part, Run, Shards, Source, Splitting};
use crate::cli::layout::{Row, aligned, printable};
use crate::evidence::report::{ClaimResult, Outcome};
use crate::formats::files;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::counts::{counted, parse_counts};
use crate::vocabulary::error::{Error, Result, quoted, suggestion};
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

const COMMAND: &str = "verify";
const DEFAULT_SIZE: usize = 4;

#[derive(clap::Args)]
pub struct Options {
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

impl Part for Verified {
    fn is_final(&self) -> bool {
        self.result
            .cases
            .iter()
            .all(|case| case.outcome != Outcome::Inconclusive)
    }

    fn verdict(&self) -> Verdict {
        self.result.verdict()
    }
}

/// The claims that the options choose, each with its group.
fn chosen(options: &Options) -> Result<Vec<(&'static str, Claim)>> {
    let grouped = |group, claims: Vec<Claim>| claims.into_iter().map(move |claim| (group, claim));
    let mut known = Vec::new();
    for path in &options.claims {
        known.extend(grouped("file", Claim::read(path)?));
    }
    if options.claims.is_empty() {
        known.extend(grouped("paper", Claim::paper()).chain(grouped("later", Claim::later())));
    }
    let is_id = |name: &str| known.iter().any(|(_, claim)| claim.id() == name);
    let names = options
        .claim
        .iter()
        .flat_map(|list| {
            if is_id(list) {
                vec![list.as_str()]
            } else {
                list.split(',').map(str::trim).collect()
            }
        })
        .collect_vec();
    let selects = |name: &str, (group, claim): &(&str, Claim)| {
        if is_id(name) {
            claim.id() == name
        } else {
            [claim.id(), group, "all"]
                .iter()
                .any(|known| known.eq_ignore_ascii_case(name))
        }
    };
    if let Some(unknown) = names
        .iter()
        .find(|name| !known.iter().any(|entry| selects(name, entry)))
    {
        let ids = known.iter().map(|(_, claim)| claim.id()).collect_vec();
        return Err(Error::input(format!(
            "unknown claim {}; {}",
            quoted(unknown),
            suggestion(unknown, &ids)
        )));
    }
    let is_chosen = |entry: &&(&str, Claim)| {
        if names.is_empty() {
            options.list || entry.0 != "later"
        } else {
            names.iter().any(|name| selects(name, entry))
        }
    };
    Ok(known.iter().filter(is_chosen).cloned().collect())
}

pub fn run(options: Options, context: &Context) -> Result<Verdict> {
    let chosen = chosen(&options)?;
    if options.list {
        return list(&chosen, context);
    }
    let sizes = match &options.n {
        Some(text) => parse_counts(text, "n", limits::PROCESSES)?,
        None => options
            .claims
            .is_empty()
            .then_some(DEFAULT_SIZE)
            .into_iter()
            .collect(),
    };
    let claims = chosen.into_iter().map(|(_, claim)| claim).collect_vec();
    let verifier = Verifier::new(&claims, &sizes)?;
    options
        .junit
        .as_deref()
        .map(files::prepare_file)
        .transpose()?;
    let run = start(
        &verifier.fingerprint(),
        verifier.rows(),
        Source::Compute(options.splitting),
        context,
    )?;
    let work = |row: usize, budget: &Budget| verifier.run(row, budget);
    if run.is_shard() {
        return run.write_shard(work);
    }
    deliver(
        &Report::of(run.parts(work)?),
        run,
        options.junit.as_deref(),
        context,
    )
}

pub fn merge(shards: Shards, junit: Option<&Path>, context: &Context) -> Result<Verdict> {
    let run = start("", shards.units(), Source::Merge(shards), context)?;
    let rows = run.parts(|_, _: &Budget| Err(Error::internal("merging computes no claim")))?;
    deliver(&Report::of(rows), run, junit, context)
}

fn start<'a>(
    fingerprint: &str,
    units: usize,
    source: Source,
    context: &'a Context,
) -> Result<Run<'a>> {
    let description = json!({ "claims": fingerprint });
    Job {
        command: COMMAND,
        description,
        units,
        per_thread: 0,
        folder: Some(context.folder()),
    }
    .start(source, context)
}

fn list(claims: &[(&str, Claim)], context: &Context) -> Result<Verdict> {
    let heading = ["claim", "group", "source", "expected", "statement"]
        .map(str::to_owned)
        .into();
    let row = |(group, claim): &(&str, Claim)| {
        [
            claim.id(),
            group,
            claim.source(),
            &claim.expected().to_string(),
            claim.statement(),
        ]
        .map(str::to_owned)
        .into()
    };
    let entry = |(group, claim): &(&str, Claim)| json!({ "id": claim.id(), "group": group, "source": claim.source(), "expected": claim.expected(), "statement": claim.statement() });
    let result = context::result(
        COMMAND,
        json!({ "claims": claims.iter().map(entry).collect_vec() }),
    );
    context.print(
        &result,
        &aligned(
            &std::iter::once(heading)
                .chain(claims.iter().map(row))
                .collect_vec(),
        ),
    )?;
    Ok(Verdict::Holds)
}

fn deliver(report: &Report, run: Run, junit: Option<&Path>, context: &Context) -> Result<Verdict> {
    let folder = context.folder();
    // The file names its evidence from its own folder; here the paths start from the working directory.
    let mut result = report.to_value();
    for (index, claim) in report.claims().iter().enumerate() {
        result["claims"][index]["evidence"] = claim
            .evidence
            .iter()
            .map(|name| folder.join(name).display().to_string())
            .collect();
    }
    let text = text(report, folder);
    let write_junit = |()| {
        junit.map_or(Ok(()), |path| {
            files::write(path, report.to_junit().as_bytes())
        })
    };
    report
        .write(folder)
        .and_then(write_junit)
        .or_else(|error| context.print(&result, &text).and(Err(error)))?;
    run.finish();
    context.print(&result, &text)?;
    Ok(report.verdict())
}

fn row(claim: &ClaimResult) -> Row {
    let number = |value: &Option<Ratio>| value.as_ref().map_or("-".to_owned(), Ratio::terse);
    let outcome = match (claim.verdict(), claim.outcome) {
        (Verdict::Violated, Outcome::Refuted) => "REFUTED".to_owned(),
        (Verdict::Violated, _) => "HOLDS, unexpectedly".to_owned(),
        (_, Outcome::Refuted) => "refuted, as expected".to_owned(),
        (_, outcome) => outcome.to_string(),
    };
    let compared = claim
        .cases
        .iter()
        .filter(|case| case.bound.is_some() && !case.negated)
        .collect_vec();
    let tight = match compared
        .iter()
        .filter(|case| case.tight == Some(true))
        .count()
    {
        _ if claim.tight.is_none() => "-".to_owned(),
        0 => "no".to_owned(),
        count if count == compared.len() => "yes".to_owned(),
        count => format!("{count} of {}", compared.len()),
    };
    let (id, source, scope) = (claim.id.clone(), claim.source.clone(), claim.scope.clone());
    vec![
        id,
        source,
        claim.n.to_string(),
        outcome,
        number(&claim.bound),
        number(&claim.found),
        tight,
        scope,
    ]
}

fn text(report: &Report, folder: &Path) -> String {
    let claims = report.claims();
    let heading = [
        "claim", "source", "n", "outcome", "bound", "found", "tight", "covered",
    ]
    .map(str::to_owned)
    .into();
    let mut rows: Vec<Row> = std::iter::once(heading)
        .chain(claims.iter().map(row))
        .collect();
    if claims.iter().all(|claim| claim.source.is_empty()) {
        rows.iter_mut().for_each(|row| _ = row.remove(1));
    }
    let mut text = aligned(&rows) + "\n";
    for claim in claims
        .iter()
        .filter(|claim| claim.verdict() != Verdict::Holds)
    {
        text += &format!(
            "{}\n",
            printable(&format!(
                "{} at n={}: {}",
                claim.id,
                claim.n,
                claim.summary()
            ))
        );
        let file = claim.leading_case().and_then(|case| case.evidence.first());
        let role = if claim.outcome == Outcome::Refuted {
            "counterexample"
        } else {
            "evidence"
        };
        text.extend(file.map(|name| format!("  {role}: {}\n", folder.join(name).display())));
    }
    let count = |verdict: Verdict| {
        claims
            .iter()
            .filter(|claim| claim.verdict() == verdict && claim.outcome != Outcome::Skipped)
            .count()
    };
    let skipped = claims
        .iter()
        .filter(|claim| claim.outcome == Outcome::Skipped)
        .count();
    let tallies = [
        (count(Verdict::Holds), "as expected"),
        (count(Verdict::Violated), "not as expected"),
        (count(Verdict::Inconclusive), "inconclusive"),
        (skipped, "skipped"),
    ];
    let tally = tallies
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, words)| format!("{count} {words}"))
        .join(", ");
    let files = counted(
        claims.iter().map(|claim| claim.evidence.len()).sum(),
        "evidence file",
    );
    format!(
        "{text}report: {}, with {files}\nverdict: {}; {tally}\n",
        folder.join("report.json").display(),
        report.verdict()
    )
}
