//! Choosing claims by their names and groups.

use std::path::PathBuf;

use itertools::Itertools;
use serde_json::{Value, json};

use super::files_read::FilesRead;
use super::results::{WithFiles, result_json};
use super::workspace::Note;
use crate::claims::Claim;
use crate::vocabulary::error::{Error, Result, quoted, suggestion};

const LATER: &str = "later";

/// A claim with its group.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ListedClaim {
    /// `paper`, `later` or `file`.
    pub group: &'static str,
    /// The claim.
    pub claim: Claim,
}

/// Some claims, not yet verified.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClaimList {
    /// The claims, in the order of their sources.
    pub claims: Vec<ListedClaim>,
}

/// What is chosen when no claim is named.
#[derive(PartialEq)]
pub(super) enum Unnamed {
    All,
    AllButLater,
}

/// One name in a user's list.
struct Choice<'a> {
    name: &'a str,
    /// An id as it is spelt wins over a group, and over ids that differ in case.
    is_id: bool,
}

impl Choice<'_> {
    fn selects(&self, entry: &ListedClaim) -> bool {
        if self.is_id {
            return entry.claim.id() == self.name;
        }
        let names = [entry.claim.id(), entry.group, "all"];
        names
            .iter()
            .any(|name| name.eq_ignore_ascii_case(self.name))
    }
}

impl ListedClaim {
    fn to_value(&self) -> Value {
        json!({
            "id": self.claim.id(),
            "group": self.group,
            "source": self.claim.source(),
            "expected": self.claim.expected(),
            "statement": self.claim.statement(),
        })
    }
}

impl ClaimList {
    /// The claims that `lists` name, among those of `files` or else the built-in ones.
    pub(super) fn choose(files: &[PathBuf], lists: &[String], unnamed: Unnamed) -> Result<Self> {
        let mut known = Self::known(files)?;
        let choices = known.choices(lists)?;

        if !choices.is_empty() {
            let is_chosen = |entry: &_| choices.iter().any(|choice| choice.selects(entry));
            known.claims.retain(is_chosen);
        } else if unnamed == Unnamed::AllButLater {
            known.claims.retain(|entry| entry.group != LATER);
        }
        Ok(known)
    }

    fn known(files: &[PathBuf]) -> Result<Self> {
        let mut known = Self { claims: Vec::new() };
        if files.is_empty() {
            known.add("paper", Claim::paper());
            known.add(LATER, Claim::later());
        }
        for path in files {
            known.add("file", Claim::read(path)?);
        }
        Ok(known)
    }

    fn add(&mut self, group: &'static str, claims: Vec<Claim>) {
        for claim in claims {
            self.claims.push(ListedClaim { group, claim });
        }
    }

    /// The names in `lists`, each of which must select a claim. An id may hold commas.
    fn choices<'a>(&self, lists: &'a [String]) -> Result<Vec<Choice<'a>>> {
        let ids = self.claims.iter().map(|entry| entry.claim.id());
        let ids = ids.collect_vec();
        let mut names = Vec::new();
        for list in lists {
            if ids.contains(&list.as_str()) {
                names.push(list.as_str());
            } else {
                names.extend(list.split(',').map(str::trim));
            }
        }

        let mut choices = Vec::new();
        for name in names {
            let is_id = ids.contains(&name);
            let choice = Choice { name, is_id };
            if !self.claims.iter().any(|entry| choice.selects(entry)) {
                let hint = suggestion(name, &ids);
                return Err(Error::input(format!(
                    "unknown claim {}; {hint}",
                    quoted(name)
                )));
            }
            choices.push(choice);
        }
        Ok(choices)
    }

    fn files(&self) -> FilesRead {
        FilesRead::of_claims(self.claims.iter().map(|entry| &entry.claim))
    }

    /// What there is to say about the model files of these claims.
    pub fn notes(&self) -> Vec<Note> {
        self.files().notes()
    }

    /// The result of `verify --list` as JSON text.
    pub fn to_json(&self) -> String {
        let claims = self.claims.iter().map(ListedClaim::to_value).collect_vec();
        let fields = json!({ "claims": claims });
        result_json("verify", WithFiles::new(&self.files().read, fields))
    }
}
