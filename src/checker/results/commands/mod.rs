//! The commands that write results. Each has a file that takes its fields out of a row, and gives the verdict.

mod atlas;
pub mod check_record;
mod decision_time;
mod graphs;
mod inspect;
mod mine;
mod optimal;
mod rate;
mod worst;

use super::paper::check_algorithm;
use super::row::Row;
use crate::checker::rejection::Result;
use crate::vocabulary::verdict::Verdict;

pub struct Command {
    pub name: &'static str,
    /// Whether its rows have `algorithm` and `safeness`.
    has_algorithm: bool,
    findings: CheckFindings,
}

/// Gives the verdict that the evidence of a row amounts to, if any.
enum CheckFindings {
    Plain(fn(&mut Row) -> Result<Option<Verdict>>),
    /// For a question about some number of `rounds`.
    AfterRounds(fn(&mut Row, usize) -> Result<Option<Verdict>>),
}

const fn command(name: &'static str, has_algorithm: bool, findings: CheckFindings) -> Command {
    Command {
        name,
        has_algorithm,
        findings,
    }
}

pub const COMMANDS: [Command; 8] = {
    use CheckFindings::{AfterRounds, Plain};
    [
        command("graphs", false, Plain(graphs::check)),
        command("inspect", false, Plain(inspect::check)),
        command("worst", true, AfterRounds(worst::check)),
        command("decision-time", true, Plain(decision_time::check)),
        command("rate", true, Plain(rate::check)),
        command("optimal", false, AfterRounds(optimal::check)),
        command("mine", true, AfterRounds(mine::check)),
        command("atlas", true, AfterRounds(atlas::check)),
    ]
};

impl Command {
    pub fn check(&self, row: &mut Row) -> Result<Option<Verdict>> {
        if self.has_algorithm {
            check_algorithm(row)?;
        }

        // A search may be stopped before it knows anything, and its row then has only the question.
        let is_blank = |row: &Row| row.is_stopped && row.fields.is_empty();
        match self.findings {
            CheckFindings::Plain(check) if !is_blank(row) => check(row),
            CheckFindings::Plain(_) => Ok(Some(Verdict::Inconclusive)),
            CheckFindings::AfterRounds(check) => {
                let rounds = row.fields.take("rounds")?;
                if is_blank(row) {
                    return Ok(Some(Verdict::Inconclusive));
                }
                check(row, rounds)
            }
        }
    }
}
