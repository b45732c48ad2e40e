//! The answers of a sweep: their joint verdict, and their JSON, CSV and files.

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde_json::{Value, json};

use super::answer::Answer;
use super::atlas_pages::Atlas;
use super::questions::COUNTEREXAMPLE;
use super::results::{WithFiles, result_json};
use super::workspace::NamedText;
use super::{columns, text};
use crate::claims::paper::Guarantee;
use crate::evidence::{Evidence, json};
use crate::formats::FileReading;
use crate::formats::names::{slug, unused};
use crate::vocabulary::model::Model;
use crate::vocabulary::verdict::Verdict;

/// The answers of a [`Sweep`](super::Sweep), one to a row.
#[derive(Clone, Debug)]
pub struct Table {
    pub(super) command: &'static str,
    pub(super) read: Vec<FileReading>,
    pub(super) answers: Vec<Answer>,
    /// The model of each answer.
    pub(super) models: Vec<Model>,
    /// Where its files go, if anywhere.
    pub(super) folder: Option<PathBuf>,
}

/// A piece of evidence with the name of its file.
struct NamedEvidence<'a> {
    name: String,
    evidence: &'a Evidence,
}

impl Table {
    /// The answers, in the order of the models and then of their questions.
    pub fn answers(&self) -> &[Answer] {
        &self.answers
    }

    /// How each model file was read.
    pub fn read(&self) -> &[FileReading] {
        &self.read
    }

    /// The worst verdict of a row. A table holds only if every row does, so it has no verdict if a
    /// mined row has none and the others hold.
    pub fn verdict(&self) -> Option<Verdict> {
        let verdicts: Vec<_> = self.answers.iter().map(Answer::verdict).collect();
        let worst = verdicts.iter().flatten().max().copied();
        let is_unearned = worst == Some(Verdict::Holds) && verdicts.contains(&None);
        worst.filter(|_| !is_unearned)
    }

    /// The theorems behind the paper's bound in the answer at `row`.
    pub fn paper_source(&self, row: usize) -> Option<&'static str> {
        let algorithm = self.answers.get(row)?.algorithm.as_ref()?;
        let guarantee = Guarantee::of(self.models.get(row)?, algorithm)?;
        Some(guarantee.source)
    }

    /// The file of the first counterexample, if there is one and a folder for it.
    pub fn counterexample(&self) -> Option<PathBuf> {
        let ending = format!(".{COUNTEREXAMPLE}.json");
        let mut files = self.evidence_files().into_iter();
        let file = files.find(|file| file.name.ends_with(&ending))?;
        Some(self.folder.as_ref()?.join(file.name))
    }

    /// The result as JSON text: the fields of a single answer, or else `rows`.
    pub fn to_json(&self) -> String {
        if let [answer] = &self.answers[..] {
            return result_json(self.command, WithFiles::new(&self.read, answer));
        }

        let mut fields = json!({ "rows": self.answers });
        if let Some(verdict) = self.verdict() {
            fields["verdict"] = json!(verdict);
        }
        result_json(self.command, WithFiles::new(&self.read, fields))
    }

    /// Every field that holds one value, in full, as CSV.
    pub fn to_csv(&self) -> String {
        let mut rows = self.values();
        for (row, model) in rows.iter_mut().zip(&self.models) {
            if !model.names().is_empty() {
                // As a JSON list, names that hold commas or quotes stay apart in one cell.
                row["names"] = json!(model.names()).to_string().into();
            }
        }
        text::csv(&columns::exact(&rows))
    }

    /// Headings and then a row for each answer, shortened for reading.
    pub fn overview(&self) -> Vec<Vec<String>> {
        if let Some(atlas) = Atlas::of(&self.answers) {
            return atlas.rows();
        }

        let has_something_to_decide =
            |answer: &Answer| !answer.gates().is_empty() || answer.open_stop().is_some();
        let shows_verdict = self.answers.iter().any(has_something_to_decide);
        columns::brief(&self.values(), shows_verdict)
    }

    fn values(&self) -> Vec<Value> {
        self.answers.iter().map(json::to_value).collect()
    }

    fn evidence_files(&self) -> Vec<NamedEvidence<'_>> {
        let mut taken = BTreeSet::new();
        let mut files = Vec::new();
        for answer in &self.answers {
            let mut stem = self.command.to_owned();
            if self.answers.len() > 1 {
                stem = format!("{stem}.{}", unused(slug(&answer.label()), &mut taken));
            }
            for exhibit in answer.exhibits() {
                files.push(NamedEvidence {
                    name: format!("{stem}.{}.json", exhibit.role),
                    evidence: exhibit.evidence,
                });
            }
        }
        files
    }

    /// All its files, the result last.
    pub(super) fn files(&self) -> Vec<NamedText> {
        let command = self.command;
        let mut files = Vec::new();
        for file in self.evidence_files() {
            files.push(NamedText::new(file.name, file.evidence.to_json()));
        }
        if self.answers.len() > 1 {
            files.push(NamedText::new(format!("{command}.csv"), self.to_csv()));
        }
        if let Some(atlas) = Atlas::of(&self.answers) {
            files.extend(atlas.pages());
        }
        files.push(NamedText::new(format!("{command}.json"), self.to_json()));
        files
    }
}
