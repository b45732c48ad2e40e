//! What the reader of a table is told: its shape, then each row, and then how it came out.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use indexmap::IndexSet;

use super::sections::Asked;
use crate::evidence::json;
use crate::formats::FileReading;
use crate::formats::names::{slug, unused};
use crate::study::answer::Answer;
use crate::study::columns::{self, Entry};
use crate::study::questions::{AT_MOST, COUNTEREXAMPLE};
use crate::study::results::{WithFiles, result_value};
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::verdict::Verdict;

pub trait Reader: Send {
    fn wanted(&self) -> Wanted;

    fn take(&mut self, row: Row) -> Result<()>;

    fn finish(&mut self, summary: &Summary) -> Result<()>;
}

/// How much of an answer a reader uses. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wanted {
    /// The fields that hold one value.
    #[cfg(feature = "cli")]
    Figures,
    Evidence,
    /// The evidence as text.
    Json,
}

/// What is known of a table before its rows.
#[derive(Clone, Debug)]
pub struct Shape {
    pub command: &'static str,
    pub rows: usize,
    /// The compact JSON of the fields that its result opens with.
    pub head: String,
    /// The columns of rows that are answered, less the verdict.
    pub columns: IndexSet<String>,
    /// Those that only open rows have.
    pub open_columns: Vec<&'static str>,
    /// The characters of the longest name of a model, and of an algorithm.
    pub widest_model: usize,
    pub widest_algorithm: usize,
    #[cfg(feature = "cli")]
    pub most_rounds: usize,
    /// Whether the processes of some model have names.
    pub has_names: bool,
}

impl Shape {
    /// There must be a row.
    pub(super) fn of(asked: &[Asked], read: &[FileReading]) -> Self {
        let first = asked[0].question.as_any();
        let head = result_value(first.command(), WithFiles::new(read, ()));
        let mut shape = Self {
            command: first.command(),
            rows: asked.len(),
            head: json::compact(&head),
            columns: IndexSet::new(),
            open_columns: [first.open_columns(), &["stopped"]].concat(),
            widest_model: 0,
            widest_algorithm: 0,
            #[cfg(feature = "cli")]
            most_rounds: asked
                .iter()
                .filter_map(|row| row.question.as_any().rounds())
                .max()
                .unwrap_or(0),
            has_names: false,
        };

        for series in asked.chunk_by(Asked::has_system_of) {
            // Rounds change the columns only in `optimal`, where the fewest have the most.
            let fewest = series
                .iter()
                .min_by_key(|row| row.question.as_any().rounds());
            shape.add(fewest.unwrap_or(&series[0]));
        }
        shape
    }

    fn add(&mut self, row: &Asked) {
        let question = row.question.as_any();
        self.has_names |= !row.model.names().is_empty();
        let mut own = vec!["model", "n"];
        self.widest_model = self.widest_model.max(row.name.chars().count());
        if let Some(algorithm) = question.algorithm() {
            own.extend(["algorithm", "safeness"]);
            self.widest_algorithm = self
                .widest_algorithm
                .max(algorithm.to_string().chars().count());
        }

        own.extend(question.rounds().map(|_| "rounds"));
        own.extend(question.columns(row.model));
        columns::add_columns(&mut self.columns, own);
    }

    pub fn has_gate(&self) -> bool {
        self.columns.contains(AT_MOST)
    }
}

pub struct Row {
    pub answer: Answer,
    pub model: Model,
    json: OnceCell<String>,
}

impl Row {
    pub fn new(answer: Answer, model: &Model) -> Self {
        Self {
            answer,
            model: model.clone(),
            json: OnceCell::new(),
        }
    }

    /// The answer as compact JSON, which is made once for all who write it.
    pub fn json(&self) -> &str {
        self.json.get_or_init(|| json::compact(&self.answer))
    }

    pub fn entries(&self) -> Vec<Entry<'_>> {
        columns::entries(&self.answer, self.json())
    }
}

/// How a table came out.
#[derive(Clone, Default)]
pub struct Summary {
    /// The number of rows with each verdict, and with none.
    pub verdicts: BTreeMap<Option<Verdict>, usize>,
    /// The file of the first counterexample, if there is one and a folder for it.
    pub counterexample: Option<PathBuf>,
}

impl Summary {
    pub fn count(&mut self, answer: &Answer) {
        *self.verdicts.entry(answer.verdict()).or_default() += 1;
    }

    /// The worst verdict of a row. A table holds only if every row does.
    pub fn verdict(&self) -> Option<Verdict> {
        let (&worst, _) = self.verdicts.last_key_value()?;
        let is_unearned = worst == Some(Verdict::Holds) && self.verdicts.contains_key(&None);
        worst.filter(|_| !is_unearned)
    }
}

/// Names the evidence files of a table's answers, which come in order.
pub struct FileNames {
    command: &'static str,
    is_single: bool,
    taken: BTreeSet<String>,
}

impl FileNames {
    pub fn new(command: &'static str, rows: usize) -> Self {
        Self {
            command,
            is_single: rows == 1,
            taken: BTreeSet::new(),
        }
    }

    pub fn is_counterexample(name: &str) -> bool {
        name.ends_with(&format!(".{COUNTEREXAMPLE}.json"))
    }

    /// A name for each exhibit of the next answer.
    pub fn next(&mut self, answer: &Answer) -> Vec<String> {
        if answer.findings.is_none() {
            return Vec::new();
        }

        let mut stem = self.command.to_owned();
        if !self.is_single {
            stem = format!("{stem}.{}", unused(slug(&answer.label()), &mut self.taken));
        }
        let exhibits = answer.exhibits().into_iter();
        exhibits
            .map(|exhibit| format!("{stem}.{}.json", exhibit.role))
            .collect()
    }
}
