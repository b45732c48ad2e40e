//! `check`: files and folders of evidence.

use std::fmt;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::{Serialize, Serializer};

use super::check_claims::Checker;
use super::jobs::is_shard_name;
use super::results::{result_json, verdict_of};
use super::verify::VerifyOptions;
use super::workspace::Workspace;
use crate::checker::account::Account;
use crate::checker::{Failure, Rejection};
use crate::claims::Posed;
use crate::evidence::Document;
use crate::formats::files;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::verdict::Verdict;

/// What the checker made of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FileStatus {
    /// It shows what it says.
    Valid,
    /// It does not.
    Rejected,
    /// The check did not come to an end, or found nothing that it can confirm.
    Unchecked,
    /// It is malformed, or past a limit.
    Unreadable,
    /// It lies in a folder, and has nothing to confirm.
    Skipped,
}

impl FileStatus {
    fn verdict(self) -> Option<Verdict> {
        match self {
            Self::Valid => Some(Verdict::Holds),
            Self::Rejected => Some(Verdict::Violated),
            Self::Unchecked => Some(Verdict::Inconclusive),
            Self::Unreadable | Self::Skipped => None,
        }
    }
}

impl fmt::Display for FileStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Valid => "valid",
            Self::Rejected => "rejected",
            Self::Unchecked => "unchecked",
            Self::Unreadable => "unreadable",
            Self::Skipped => "skipped",
        })
    }
}

/// One file that was looked at.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CheckedFile {
    /// Its path, as messages spell it.
    pub path: String,
    /// What the checker made of it.
    pub status: FileStatus,
    /// Its path, and then what it is or what is wrong with it.
    pub detail: String,
    /// Why it is rejected, if it is. JSON has its `round` and `process`, where they are known.
    #[serde(flatten, serialize_with = "as_fault")]
    pub rejection: Option<Rejection>,
    /// The verdict that a valid result or report records. A true record of a violation is valid.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub recorded: Option<Verdict>,
    /// What a valid file shows, in the checker's own words.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub confirmed: Vec<String>,
    /// What the file says, and nothing bears out or contradicts. Each entry starts with a field's name.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unconfirmed: Vec<String>,
    /// Whether `detail` has all that is `confirmed`.
    #[serde(skip)]
    is_detail_whole: bool,
}

fn as_fault<S: Serializer>(
    rejection: &Option<Rejection>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Fault {
        #[serde(skip_serializing_if = "Option::is_none")]
        round: Option<usize>,
        #[serde(skip_serializing_if = "Option::is_none")]
        process: Option<usize>,
    }

    let fault = rejection.as_ref().map(|rejection| Fault {
        round: rejection.round(),
        process: rejection.process(),
    });
    fault.serialize(serializer)
}

/// Some files that were checked.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Checked {
    /// The files, in the order of their paths.
    pub files: Vec<CheckedFile>,
    /// Violated if one is rejected, and otherwise inconclusive if one is unchecked or none is valid.
    pub verdict: Verdict,
}

impl Checked {
    /// The result as JSON text.
    pub fn to_json(&self) -> String {
        result_json("check", self)
    }
}

/// Validates files of evidence, reports and results, and those in folders; `-` is standard input.
/// Each piece of evidence costs what [`check`](crate::check) does.
///
/// It is an error if there is no evidence, or if a file is unreadable and none is rejected.
///
/// ```
/// use nonsplit::study::{Workspace, check_paths};
/// use nonsplit::{Budget, Model, Verdict, worst};
///
/// let folder = tempfile::tempdir().unwrap();
/// let found = worst(&Model::named("rooted", 3)?, &"midpoint".parse()?, 2, &Budget::default())?;
/// found.certificate.write(folder.path().join("certificate.json"))?;
///
/// let checked = check_paths(&[folder.path().into()], &Workspace::default())?;
/// assert_eq!(checked.verdict, Verdict::Holds);
/// # Ok::<(), nonsplit::Error>(())
/// ```
pub fn check_paths(paths: &[PathBuf], workspace: &Workspace) -> Result<Checked> {
    let options = CheckOptions {
        paths: paths.to_vec(),
        ..CheckOptions::default()
    };
    options.run(workspace)
}

/// The options of `check`. With `claims`, `claim` or `n`, each report must answer exactly the claims
/// that [`VerifyOptions`] chooses by these.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// Files and folders; `-` is standard input.
    pub paths: Vec<PathBuf>,
    /// Claims files.
    pub claims: Vec<PathBuf>,
    /// The claims or groups to take.
    pub claim: Vec<String>,
    /// Processes: a number, or a range such as `2..5`.
    pub n: Option<String>,
}

impl CheckOptions {
    /// Does what [`check_paths`] does. If claims are chosen, it is an error that no file is a report.
    ///
    /// ```
    /// use nonsplit::study::{CheckOptions, Workspace};
    /// use nonsplit::{Budget, Claim, Verdict, verify};
    ///
    /// let folder = tempfile::tempdir().unwrap();
    /// let file = folder.path().join("claims.toml");
    /// std::fs::write(&file, "[[claim]]\nid = 'index'\nn = 3\nnonsplit-after = 2").unwrap();
    /// verify(&Claim::read(&file)?, &[], &Budget::default())?.write(folder.path())?;
    ///
    /// let mut options = CheckOptions::default();
    /// options.paths.push(folder.path().into());
    /// options.claims.push(file);
    /// assert_eq!(options.run(&Workspace::default())?.verdict, Verdict::Holds);
    /// # Ok::<(), nonsplit::Error>(())
    /// ```
    pub fn run(&self, workspace: &Workspace) -> Result<Checked> {
        let paths = &self.paths;
        let all = files::expand(paths, may_hold_evidence)?;
        let mut checker = Checker::new(self.asked(workspace)?, &workspace.budget.silent());

        let mut files = Vec::new();
        for (index, path) in all.iter().enumerate() {
            let name = files::display_name(path);
            workspace.budget.report(&name, index, all.len());
            files.push(check_file(&mut checker, path, paths.contains(path)));
        }

        let verdict = joint_verdict(&files, paths)?;
        if checker.misses_a_report() {
            let paths = paths.iter().map(|path| path.display()).join(", ");
            return Err(Error::input(format!(
                "--claims, --claim and --n are for a report of `verify`, and there is none in {paths}"
            )));
        }

        let checked = Checked { files, verdict };
        workspace.save("check.json", || checked.to_json())?;
        Ok(checked)
    }

    fn asked(&self, workspace: &Workspace) -> Result<Option<Vec<Posed>>> {
        if self.claims.is_empty() && self.claim.is_empty() && self.n.is_none() {
            return Ok(None);
        }
        let options = VerifyOptions {
            n: self.n.clone(),
            claim: self.claim.clone(),
            claims: self.claims.clone(),
            junit: None,
        };
        options.posed(workspace).map(Some)
    }
}

fn may_hold_evidence(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    extension.eq_ignore_ascii_case("json") && !is_shard_name(path)
}

/// A file that `is_named`, and not only found in a folder, must hold evidence.
fn check_file(checker: &mut Checker, path: &Path, is_named: bool) -> CheckedFile {
    let name = files::display_name(path);
    let document = match Document::read(path) {
        Ok(document) => document,
        Err(error) => return CheckedFile::failed(name, &error),
    };
    if !is_named && matches!(document, Document::Other(_)) {
        return CheckedFile::new(name, FileStatus::Skipped, "it holds no evidence");
    }

    match checker.check(path, document) {
        Ok(account) if account.is_hollow => CheckedFile::hollow(name, account, is_named),
        Ok(account) => CheckedFile::valid(name, account),
        Err(Failure::Rejected(rejection)) => CheckedFile {
            rejection: Some(rejection.clone()),
            ..CheckedFile::new(name, FileStatus::Rejected, rejection)
        },
        Err(Failure::Other(error)) => CheckedFile::failed(name.clone(), &error.at(name)),
    }
}

impl CheckedFile {
    /// What is `confirmed`, unless `detail` says all of it.
    pub fn confirmed_beyond_detail(&self) -> &[String] {
        if self.is_detail_whole {
            &[]
        } else {
            &self.confirmed
        }
    }
    fn new(path: String, status: FileStatus, remark: impl fmt::Display) -> Self {
        Self {
            detail: format!("{path}: {remark}"),
            path,
            status,
            rejection: None,
            recorded: None,
            confirmed: Vec::new(),
            unconfirmed: Vec::new(),
            is_detail_whole: true,
        }
    }

    fn valid(path: String, account: Account) -> Self {
        Self {
            recorded: account.recorded,
            confirmed: account.confirmed,
            unconfirmed: account.unconfirmed,
            is_detail_whole: account.is_summary_whole,
            ..Self::new(path, FileStatus::Valid, account.summary)
        }
    }

    /// A file with nothing false in it and nothing confirmed. In a folder it takes nothing from the others.
    fn hollow(path: String, account: Account, is_named: bool) -> Self {
        let status = if is_named {
            FileStatus::Unchecked
        } else {
            FileStatus::Skipped
        };
        let remark = format!("{}; nothing in it can be confirmed", account.summary);
        Self {
            recorded: account.recorded,
            unconfirmed: account.unconfirmed,
            ..Self::new(path, status, remark)
        }
    }

    fn failed(path: String, error: &Error) -> Self {
        let status = match verdict_of(error) {
            Some(Verdict::Violated) => FileStatus::Rejected,
            Some(_) => return Self::new(path, FileStatus::Unchecked, error),
            None => FileStatus::Unreadable,
        };
        // These errors name the file themselves.
        Self {
            detail: error.to_string(),
            ..Self::new(path, status, error)
        }
    }
}

/// A rejection is a verdict whatever else is wrong; short of one, an unreadable file allows none.
fn joint_verdict(files: &[CheckedFile], paths: &[PathBuf]) -> Result<Verdict> {
    let verdict = files.iter().filter_map(|file| file.status.verdict()).max();
    let unreadable = files
        .iter()
        .filter(|file| file.status == FileStatus::Unreadable);
    let complaints = unreadable.map(|file| &file.detail).collect_vec();
    if verdict != Some(Verdict::Violated) && !complaints.is_empty() {
        return Err(Error::input(complaints.iter().join("\n")));
    }

    let is_any_unconfirmed = files.iter().any(|file| !file.unconfirmed.is_empty());
    let verdict = verdict.or(is_any_unconfirmed.then_some(Verdict::Inconclusive));
    verdict.ok_or_else(|| {
        let paths = paths.iter().map(|path| path.display()).join(", ");
        Error::input(format!("there is no evidence in {paths}"))
    })
}
