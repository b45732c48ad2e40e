//! Removing what an earlier run of the same command left in a folder.
//!
//! A file goes only if the command could have given it that very name, and it also opens as such a
//! file does. So a user's file stays, whatever it is called, and so does a renamed copy of ours.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::questions::{AnyQuestion, AtlasQuestion, COUNTEREXAMPLE};
use super::workspace::{Note, Workspace};
use crate::evidence::report::beside;
use crate::formats::files;
use crate::formats::names::{LONGEST_SLUG, is_slug};
use crate::vocabulary::counts::is_digits;
use crate::vocabulary::verdict::Verdict;

/// The kinds of our JSON files that are not evidence.
const OTHER_KINDS: [&str; 4] = ["result", "report", "shard", "checkpoint"];

/// Files of a command in one folder, which go unless a new run has written them again.
pub(super) struct Leftovers {
    folder: PathBuf,
    names: Vec<String>,
}

impl Leftovers {
    /// The files of the command that asks `question`, its result last.
    pub fn of_question(question: &dyn AnyQuestion, folder: &Path) -> Self {
        let command = question.command();
        let roles = question.roles();

        let mut names = Vec::new();
        for path in files::list(folder).unwrap_or_default() {
            if let Some(name) = path.file_name().and_then(|name| name.to_str())
                && is_exhibit_name(name, question, &roles)
                && is_evidence(&path)
            {
                names.push(name.to_owned());
            }
        }

        let table = format!("{command}.csv");
        if files::beginning(&folder.join(&table)).starts_with("model,n,") {
            names.push(table);
        }
        if command == AtlasQuestion::COMMAND {
            names.extend(atlas_pages(folder));
        }
        names.extend(Self::of_result(&format!("{command}.json"), folder).names);

        let folder = folder.to_owned();
        Self { folder, names }
    }

    /// Those of the same files that tell of a violated gate: all, if the result does.
    pub fn of_violation(question: &dyn AnyQuestion, folder: &Path) -> Self {
        #[derive(Deserialize)]
        struct Judged {
            verdict: Verdict,
        }

        let mut leftovers = Self::of_question(question, folder);
        let result = fields_of::<Judged>(&folder.join(format!("{}.json", question.command())));
        if result.is_none_or(|result| result.verdict != Verdict::Violated) {
            let ending = format!(".{COUNTEREXAMPLE}.json");
            leftovers.names.retain(|name| name.ends_with(&ending));
        }
        leftovers
    }

    /// The file of this name, if it is a result.
    pub fn of_result(name: &str, folder: &Path) -> Self {
        let is_result = kind_of(&folder.join(name)).as_deref() == Some("result");
        Self {
            folder: folder.to_owned(),
            names: Vec::from_iter(is_result.then(|| name.to_owned())),
        }
    }

    /// The evidence that the report in `folder` cites. A claim may have any name, so only the report
    /// can tell which files are its own.
    pub fn of_report(folder: &Path) -> Self {
        #[derive(Default, Deserialize)]
        struct Citing {
            claims: Vec<CitingClaim>,
        }
        #[derive(Deserialize)]
        struct CitingClaim {
            evidence: Vec<String>,
        }

        let report = folder.join("report.json");
        let claims = fields_of::<Citing>(&report).unwrap_or_default().claims;
        let cited = claims.into_iter().flat_map(|claim| claim.evidence);

        let mut names = Vec::new();
        for name in BTreeSet::from_iter(cited) {
            if is_case_name(&name) && beside(&report, &name).is_ok_and(|path| is_evidence(&path)) {
                names.push(name);
            }
        }
        let folder = folder.to_owned();
        Self { folder, names }
    }

    /// Removes all but those that the run has `written`, and its `inputs`. To be called only once
    /// the new files are in place.
    pub fn remove(self, written: impl Fn(&str) -> bool, inputs: &[PathBuf], workspace: &Workspace) {
        let inputs = inputs.iter().filter_map(|path| files::resolved(path));
        let inputs = BTreeSet::from_iter(inputs);

        let mut removed = Vec::new();
        for name in self.names {
            let path = self.folder.join(&name);
            // No run makes links.
            if written(&name) || path.is_symlink() {
                continue;
            }

            if files::resolved(&path).is_some_and(|path| inputs.contains(&path)) {
                let reason = "this run read it".to_owned();
                workspace.note(Note::Kept { path, reason });
            } else if let Err(error) = files::remove(&path) {
                let reason = error.to_string();
                workspace.note(Note::Kept { path, reason });
            } else {
                removed.push(path);
            }
        }

        if !removed.is_empty() {
            workspace.note(Note::Removed(removed));
        }
    }
}

/// Whether `name` is `COMMAND.ROLE.json`, or `COMMAND.ROW.ROLE.json`.
fn is_exhibit_name(name: &str, question: &dyn AnyQuestion, roles: &[String]) -> bool {
    let parts: Vec<&str> = name.split('.').collect();
    let is_own =
        |command, role| command == question.command() && roles.iter().any(|own| own == role);

    match parts[..] {
        [command, role, "json"] => is_own(command, role),
        [command, row, role, "json"] => is_own(command, role) && is_row_name(row, question),
        _ => false,
    }
}

/// Whether `row` is what the label of an answer becomes, with a number if two are alike.
fn is_row_name(row: &str, question: &dyn AnyQuestion) -> bool {
    is_label(row, question) || without_number(row).is_some_and(|row| is_label(row, question))
}

/// Whether `text` is `[ALGORITHM-on-]MODEL-n-N[-T-rounds]`, or was cut short.
fn is_label(text: &str, question: &dyn AnyQuestion) -> bool {
    if !is_slug(text) {
        return false;
    }
    if text.len() == LONGEST_SLUG {
        return true;
    }

    let mut sized = Some(text);
    if question.rounds().is_some() {
        let counted = text.strip_suffix("-rounds").or(text.strip_suffix("-round"));
        sized = counted.and_then(without_number);
    }
    let system = sized.and_then(|sized| without_number(sized)?.strip_suffix("-n"));
    system.is_some_and(|system| question.algorithm().is_none() || system.contains("-on-"))
}

/// What stands before the `-7` that ends `text`.
fn without_number(text: &str) -> Option<&str> {
    let (start, number) = text.rsplit_once('-')?;
    is_digits(number).then_some(start)
}

/// Whether `name` is `CLAIM.nN.CASE.KIND.json`.
fn is_case_name(name: &str) -> bool {
    let parts: Vec<&str> = name.split('.').collect();
    matches!(parts[..], [_, n, _, _, "json"] if n.strip_prefix('n').is_some_and(is_digits))
}

/// The atlas's page, and the plot that it shows.
fn atlas_pages(folder: &Path) -> Vec<String> {
    let page = format!("{}.md", AtlasQuestion::COMMAND);
    let plot = format!("{}.svg", AtlasQuestion::COMMAND);
    if !files::beginning(&folder.join(&page)).starts_with(&format!("# Atlas\n\n![]({plot})")) {
        return Vec::new();
    }

    if files::beginning(&folder.join(&plot)).starts_with("<svg") {
        vec![plot, page]
    } else {
        vec![page]
    }
}

fn is_evidence(path: &Path) -> bool {
    kind_of(path).is_some_and(|kind| !OTHER_KINDS.contains(&kind.as_str()))
}

/// The `kind` of a file that opens as all of our JSON does.
fn kind_of(path: &Path) -> Option<String> {
    let text: String = files::beginning(path).split_whitespace().collect();
    let (_, rest) = text.strip_prefix(r#"{"format":"#)?.split_once(',')?;
    let (kind, _) = rest.strip_prefix(r#""kind":""#)?.split_once('"')?;
    Some(kind.to_owned())
}

/// Some fields of one of our JSON files, read without holding the rest in memory.
fn fields_of<Fields: DeserializeOwned>(path: &Path) -> Option<Fields> {
    kind_of(path)?;
    serde_json::from_reader(BufReader::new(File::open(path).ok()?)).ok()
}
