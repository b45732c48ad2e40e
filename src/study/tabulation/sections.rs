//! What a table asks, model by model.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::evidence::EmbeddedModel;
use crate::study::files_read::FilesRead;
use crate::study::questions::Question;
use crate::vocabulary::model::Model;

/// A sweep as shards and checkpoints describe it.
#[derive(Serialize, Deserialize)]
pub struct Sections {
    pub sections: Vec<Section>,
    #[serde(skip)]
    pub files: FilesRead,
    /// The files that the models were read from.
    #[serde(skip)]
    pub inputs: Vec<PathBuf>,
}

/// The questions to one model.
#[derive(Serialize, Deserialize)]
pub struct Section {
    pub name: String,
    pub model: EmbeddedModel,
    pub questions: Vec<Question>,
}

/// One question to one model, which gives one row.
pub struct Asked<'a> {
    /// The index of its model.
    pub section: usize,
    pub name: &'a str,
    pub model: &'a Model,
    pub question: &'a Question,
}

impl Sections {
    pub fn asked(&self) -> Vec<Asked<'_>> {
        let mut asked = Vec::new();
        for (index, section) in self.sections.iter().enumerate() {
            asked.extend(section.questions.iter().map(|question| Asked {
                section: index,
                name: &section.name,
                model: &section.model.0,
                question,
            }));
        }
        asked
    }
}

impl Asked<'_> {
    /// Whether the two are about one algorithm in one model.
    pub fn has_system_of(&self, other: &Self) -> bool {
        self.section == other.section
            && self.question.as_any().method() == other.question.as_any().method()
            && self.question.as_any().algorithm() == other.question.as_any().algorithm()
    }
}
