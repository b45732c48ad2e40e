//! The answers of a sweep: their joint verdict, and their JSON and CSV.

use std::path::PathBuf;

use serde_json::json;

use super::answer::Answer;
use super::atlas_pages::Atlas;
use super::columns;
use super::results::{WithFiles, result_json};
use super::tabulation::{CsvTable, FileNames, Shape, Summary};
use crate::evidence::json;
use crate::formats::FileReading;

use crate::vocabulary::model::Model;
use crate::vocabulary::verdict::Verdict;

/// The answers of a [`Sweep`](super::Sweep), one to a row.
#[derive(Clone, Debug)]
pub struct Table {
    pub(super) shape: Shape,
    pub(super) read: Vec<FileReading>,
    pub(super) answers: Vec<Answer>,
    /// The model of each answer.
    pub(super) models: Vec<Model>,
    /// Where its files go, if anywhere.
    pub(super) folder: Option<PathBuf>,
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
        let mut summary = Summary::default();
        for answer in &self.answers {
            summary.count(answer);
        }
        summary.verdict()
    }

    /// The theorems behind the paper's bound in the answer at `row`.
    pub fn paper_source(&self, row: usize) -> Option<&'static str> {
        self.answers.get(row)?.paper_source(self.models.get(row)?)
    }

    /// The file of the first counterexample, if there is one and a folder for it.
    pub fn counterexample(&self) -> Option<PathBuf> {
        let mut names = FileNames::new(self.shape.command, self.answers.len());
        let mut files = self.answers.iter().flat_map(|answer| names.next(answer));
        let file = files.find(|name| FileNames::is_counterexample(name))?;
        Some(self.folder.as_ref()?.join(file))
    }

    /// The result as JSON text: the fields of a single answer, or else `rows`.
    pub fn to_json(&self) -> String {
        if let [answer] = &self.answers[..] {
            return result_json(self.shape.command, WithFiles::new(&self.read, answer));
        }

        let mut fields = json!({ "rows": self.answers });
        if let Some(verdict) = self.verdict() {
            fields["verdict"] = json!(verdict);
        }
        result_json(self.shape.command, WithFiles::new(&self.read, fields))
    }

    /// Every field that holds one value, in full, as CSV.
    pub fn to_csv(&self) -> String {
        let mut table = CsvTable::new(&self.shape);
        let mut bytes = Vec::new();
        for (answer, model) in self.answers.iter().zip(&self.models) {
            let text = json::compact(answer);
            let entries = columns::exact(columns::entries(answer, &text), model);
            // Writing to memory cannot fail.
            _ = table.write_entries(entries, &mut bytes);
        }
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// Headings and then a row for each answer, shortened for reading.
    pub fn overview(&self) -> Vec<Vec<String>> {
        if let Some(atlas) = Atlas::of(&self.answers) {
            return atlas.rows();
        }

        let has_something_to_decide =
            |answer: &Answer| !answer.gates().is_empty() || answer.open_stop().is_some();
        let shows_verdict = self.answers.iter().any(has_something_to_decide);

        let texts: Vec<String> = self.answers.iter().map(json::compact).collect();
        let mut rows = Vec::new();
        for (answer, text) in self.answers.iter().zip(&texts) {
            let mut row = columns::brief(columns::entries(answer, text));
            row.retain(|entry| shows_verdict || entry.column != "verdict");
            rows.push(row);
        }

        let mut table = columns::under_headings(&rows, "-");
        for heading in &mut table[0] {
            *heading = columns::spoken(heading);
        }
        table
    }
}
