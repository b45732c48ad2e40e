//! The commands that answer one question or a table of them: what they print.

use crate::cli::console::Console;
use crate::cli::layout::aligned;
use crate::cli::questions::{self, Account, QuestionCommand};
use crate::study::{Answer, Delivery, Table};
use crate::vocabulary::counts::counted;
use crate::{Result, Verdict};

pub fn run(command: QuestionCommand, console: &Console) -> Result<Verdict> {
    let request = command.request()?;
    let workspace = console.workspace_for(&request.splitting);
    match request.splitting.shard {
        Some(shard) => {
            let stream = console.shard_stream(console.has_out);
            request.sweep.run_shard(shard, &workspace, stream)
        }
        None => print(request.sweep.run(&workspace)?, request.csv, console),
    }
}

/// Prints the table even if its files could not be written.
pub fn print(delivery: Delivery<Table>, csv: bool, console: &Console) -> Result<Verdict> {
    let table = delivery.result;
    let text = || if csv { table.to_csv() } else { text(&table) };
    console.print(|| table.to_json(), text)?;

    delivery.written?;
    // A table without a verdict has nothing to fail on.
    Ok(table.verdict().unwrap_or(Verdict::Holds))
}

fn text(table: &Table) -> String {
    match table.answers() {
        [answer] => one_answer(answer, table),
        _ => aligned(&table.overview()) + &pointer(table) + &tally(table),
    }
}

fn one_answer(answer: &Answer, table: &Table) -> String {
    let mut account = Account::new(answer, table.paper_source(0));
    if let Some(findings) = &answer.findings {
        questions::tell(findings, &mut account);
    }
    if let Some(reason) = answer.why_open() {
        account.reasons.push(reason);
    }

    let mut text = account.details + &pointer(table) + &account.conclusion + "\n";
    if let Some(verdict) = account.verdict
        && !account.reasons.is_empty()
    {
        text += &format!("verdict: {verdict}; {}\n", account.reasons.join("; "));
    }
    text
}

/// The line that names the counterexample, if there is one.
fn pointer(table: &Table) -> String {
    match table.counterexample() {
        Some(path) => format!("counterexample: {}\n", path.display()),
        None => String::new(),
    }
}

/// The line with the verdict, unless every question was simply answered.
fn tally(table: &Table) -> String {
    let answers = table.answers();
    let has_gate = answers.iter().any(|answer| !answer.gates().is_empty());
    match table.verdict() {
        Some(verdict) if verdict != Verdict::Holds || has_gate => {
            let alike = answers.iter().filter(|row| row.verdict() == Some(verdict));
            let rows = counted(answers.len(), "row");
            format!("verdict: {verdict}; in {} of {rows}\n", alike.count())
        }
        _ => String::new(),
    }
}
