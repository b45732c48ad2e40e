//! Files: evidence on its own or inside a result, and reports that refer to it.

use std::path::Path;

use super::account::{Account, Shown, Subject};
use super::ledger::Ledger;
use super::rejection::Result;
use super::{report, results};
use crate::evidence::{Document, Evidence};
use crate::vocabulary::budget::Budget;

/// Checks files one after another, and does nothing twice.
pub struct FileChecker {
    ledger: Ledger,
}

impl FileChecker {
    pub fn new(budget: &Budget) -> Self {
        Self {
            ledger: Ledger::new(budget),
        }
    }

    /// Validates one file, and says what it is and what it shows.
    pub fn check(&mut self, path: &Path, document: Document) -> Result<Account> {
        match document {
            Document::Evidence(evidence) => {
                self.ledger.validate_file(path, &evidence)?;
                Ok(account_of_evidence(&evidence))
            }
            Document::Report(report) => report::check(&mut self.ledger, path, report),
            Document::Result(result) => results::check(&mut self.ledger, result),
            Document::Other(error) => Err(error.into()),
        }
    }
}

fn account_of_evidence(evidence: &Evidence) -> Account {
    let mut account = Account {
        summary: describe_evidence(evidence),
        is_summary_whole: true,
        ..Account::default()
    };

    let subject = Subject::of(evidence);
    if let Some(statement) = &evidence.breaks {
        account.confirm(subject.sentence(statement, Shown::Refuted));
    }
    if let Some(statement) = &evidence.proves {
        account.confirm(subject.sentence(statement, Shown::Proved));
    }
    if !evidence.read.is_empty() {
        account.leave_files_unconfirmed();
    }
    account
}

fn describe_evidence(evidence: &Evidence) -> String {
    let mut words = evidence.kind().to_owned();
    if let Some(algorithm) = evidence.algorithm() {
        words += &format!(" of {algorithm}");
    }
    words += &format!(" on {}, n={}", evidence.model, evidence.n);

    if let Some(statement) = &evidence.breaks {
        words += &format!("; breaks: {statement}");
    }
    if let Some(statement) = &evidence.proves {
        words += &format!("; proves: {statement}");
    }
    words
}
