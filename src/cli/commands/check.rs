//! `check`: files and folders of evidence.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde_json::json;

use crate::checker::files::FileChecker;
use crate::cli::context::{self, Context};
use crate::cli::jobs::is_shard_name;
use crate::cli::layout::printable;
use crate::cli::verdict_of;
use crate::evidence::Document;
use crate::formats::files;
use crate::vocabulary::counts::counted;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::verdict::Verdict;

/// What the file is, if it is valid; nothing for a file in a folder that is not meant as evidence.
fn check_file(checker: &mut FileChecker, path: &Path, is_named: bool) -> Result<Option<String>> {
    match Document::read(path)? {
        document if !is_named && !document.has_evidence() => Ok(None),
        document => checker
            .check(path, document)
            .map(Some)
            .map_err(|failure| failure.within(files::display_name(path)).into()),
    }
}

pub fn run(paths: &[PathBuf], context: &Context) -> Result<Verdict> {
    let is_json = |path: &Path| {
        path.extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
    };
    let all = files::expand(paths, |path| is_json(path) && !is_shard_name(path))?;
    let mut checker = FileChecker::new(&context.budget.silent());
    let (mut entries, mut text, mut verdicts, mut unreadable) =
        (Vec::new(), String::new(), Vec::new(), Vec::new());
    for (index, path) in all.iter().enumerate() {
        let name = files::display_name(path);
        context.budget.report(&name, index, all.len());
        let (status, detail) = match check_file(&mut checker, path, paths.contains(path)) {
            Ok(None) => ("skipped", format!("{name}: it holds no evidence")),
            Ok(Some(summary)) => {
                verdicts.push(Verdict::Holds);
                ("valid", format!("{name}: {summary}"))
            }
            Err(error) => {
                verdicts.extend(verdict_of(&error));
                match verdict_of(&error) {
                    Some(Verdict::Violated) => ("rejected", error.to_string()),
                    Some(_) => ("unchecked", format!("{name}: {error}")),
                    None => {
                        unreadable.push(error.to_string());
                        ("unreadable", error.to_string())
                    }
                }
            }
        };
        text += &format!("{status:<10} {}\n", printable(&detail));
        entries.push(json!({ "path": name, "status": status, "detail": detail }));
    }
    let verdict = verdicts.iter().copied().max();
    // A rejection is a verdict whatever else is wrong; short of one, a file that cannot be read allows none.
    if verdict != Some(Verdict::Violated) && !unreadable.is_empty() {
        return Err(Error::input(unreadable.join("\n")));
    }
    let verdict = verdict.ok_or_else(|| {
        Error::input(format!(
            "there is no evidence in {}",
            paths.iter().map(|path| path.display()).join(", ")
        ))
    })?;
    let valid = verdicts
        .iter()
        .filter(|&&verdict| verdict == Verdict::Holds)
        .count();
    text += &format!(
        "verdict: {verdict}; {valid} of {} valid\n",
        counted(verdicts.len() + unreadable.len(), "file")
    );
    context.deliver(
        "check.json",
        &context::result("check", json!({ "files": entries, "verdict": verdict })),
        &text,
    )?;
    Ok(verdict)
}
