//! `result`: what a command prints with `--json`, as one answer or as a table of them.
//!
//! A result is valid if all its evidence is valid and about the question that it names, each figure is what that
//! evidence gives, and each verdict follows. A field that can be neither confirmed nor refuted is listed.

mod commands;
mod counts;
mod fields;
mod formulas;
mod methods;
mod paper;
mod row;

use indexmap::IndexMap;
use itertools::Itertools;
use serde_json::Value;

use super::account::Account;
use super::ledger::Ledger;
use super::rejection::{Result, rejected, require};
use crate::formats::FileReading;
use crate::vocabulary::budget::Stop;
use crate::vocabulary::counts::counted;
use crate::vocabulary::error::quoted;
use crate::vocabulary::verdict::Verdict;
use commands::{COMMANDS, Command, check_record};
use fields::{Fields, require_equal};
use row::{Context, Doubt, Row};

/// The most rows that are named beside an unconfirmed field.
const NAMED_ROWS: usize = 4;

pub fn check(ledger: &mut Ledger, result: Value) -> Result<Account> {
    let mut fields = Fields::of(result)?;
    // These two were read to tell what the file is.
    fields.raw("format")?;
    fields.raw("kind")?;

    let mut account = match fields.optional::<String>("command")?.as_deref() {
        None => check_bare_stop(fields)?,
        Some("check") => check_record::check(fields)?,
        Some(name) => check_answers(ledger, command_named(name)?, fields)?,
    };
    account.is_hollow = account.confirmed.is_empty();
    Ok(account)
}

fn command_named(name: &str) -> Result<&'static Command> {
    let command = COMMANDS.iter().find(|command| command.name == name);
    command.ok_or_else(|| rejected(format!("no command {} writes a result", quoted(name))))
}

/// The result of a run that was stopped before it had anything to report.
fn check_bare_stop(mut fields: Fields) -> Result<Account> {
    require!(fields.has("stopped"), "`command` is missing");
    fields.take::<Stop>("stopped")?;
    fields.expect("verdict", &Verdict::Inconclusive)?;
    fields.finish()?;

    let mut account = Account {
        summary: "result of a stopped run".to_owned(),
        ..Account::default()
    };
    account.leave_unconfirmed("stopped", "no evidence says why a search ended");
    Ok(account)
}

/// What the rows so far have come to.
#[derive(Default)]
struct Tally {
    verdicts: Vec<Option<Verdict>>,
    /// The n of each row.
    sizes: Vec<usize>,
    confirmed: Vec<String>,
    /// The rows of each doubt, counted from 0.
    doubts: IndexMap<Doubt, Vec<usize>>,
}

fn check_answers(ledger: &mut Ledger, command: &Command, mut fields: Fields) -> Result<Account> {
    let files: Vec<FileReading> = fields.optional("read")?.unwrap_or_default();
    let mut context = Context::new(ledger, fields.has("rows"));
    let mut tally = Tally::default();
    if context.is_table {
        tally.add_table(&mut context, command, fields)?;
    } else {
        tally.add_row(&mut context, command, fields)?;
    }

    for file in &files {
        let processes = file.reading.processes;
        require!(
            tally.sizes.contains(&processes),
            "`read` has a file of {processes} processes, and no answer has that n"
        );
    }
    let mut account = tally.into_account(command);
    if !files.is_empty() {
        account.leave_files_unconfirmed();
    }
    Ok(account)
}

impl Tally {
    fn add_table(
        &mut self,
        context: &mut Context,
        command: &Command,
        mut fields: Fields,
    ) -> Result<()> {
        let Value::Array(rows) = fields.raw("rows")? else {
            return Err(rejected("`rows` is no list"));
        };
        require!(!rows.is_empty(), "the table has no rows");
        let stated: Option<Verdict> = fields.optional("verdict")?;
        fields.finish()?;

        for (index, row) in rows.into_iter().enumerate() {
            let added = Fields::of(row).and_then(|row| self.add_row(context, command, row));
            added.map_err(|failure| failure.within(format!("`rows.{index}`")))?;
        }
        require_equal("verdict", &stated, &self.verdict())
    }

    fn add_row(
        &mut self,
        context: &mut Context,
        command: &Command,
        mut fields: Fields,
    ) -> Result<()> {
        context.ledger.budget().check()?;
        let stated: Option<Verdict> = fields.optional("verdict")?;

        let mut row = Row::new(context, fields)?;
        let verdict = command.check(&mut row)?;
        row.fields.finish()?;
        require_equal("verdict", &stated, &verdict)?;

        for doubt in row.doubts {
            self.doubts
                .entry(doubt)
                .or_default()
                .push(self.verdicts.len());
        }
        self.confirmed.extend(row.confirmed);
        self.sizes.push(row.subject.n);
        self.verdicts.push(verdict);
        Ok(())
    }

    /// The worst verdict of a row. A table holds only if every row does, and a mined row has no verdict.
    fn verdict(&self) -> Option<Verdict> {
        let worst = self.verdicts.iter().flatten().max().copied();
        let is_unearned = worst == Some(Verdict::Holds) && self.verdicts.contains(&None);
        worst.filter(|_| !is_unearned)
    }

    fn into_account(self, command: &Command) -> Account {
        let rows = self.verdicts.len();
        let recorded = self.verdict();
        let mut summary = format!("result of `{}`", command.name);
        if rows > 1 {
            summary += &format!(" in {rows} rows");
        }
        if let Some(verdict) = recorded {
            summary += &format!(", with the verdict `{verdict}`");
        }

        let mut account = Account {
            summary,
            recorded,
            confirmed: self.confirmed,
            ..Account::default()
        };
        for (Doubt { field, why }, doubted) in self.doubts {
            account.leave_unconfirmed(field, format!("{why}{}", place(&doubted, rows)));
        }
        account
    }
}

/// Which rows are meant, unless all are.
fn place(meant: &[usize], rows: usize) -> String {
    if meant.len() == rows {
        String::new()
    } else if meant.len() <= NAMED_ROWS {
        let mut names = meant.iter().map(|index| format!("`rows.{index}`"));
        format!(" (in {})", names.join(", "))
    } else {
        format!(" (in {})", counted(meant.len(), "row"))
    }
}
