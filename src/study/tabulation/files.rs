//! The files of a table: each row's evidence as the row finishes, and the CSV and the result, which
//! grow as drafts until the last row.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::SpooledTempFile;

use super::layouts::{CsvTable, JsonTable};
use super::reader::{FileNames, Row, Shape, Summary};
use super::sections::Asked;
use crate::evidence::layout::{self, JsonMember};
use crate::formats::draft::{Draft, WholeDraft};
use crate::study::answer::Answer;
use crate::study::atlas_pages::Atlas;
use crate::study::questions::Findings;
use crate::vocabulary::error::{Error, Result};

/// The bytes of rows that wait in memory. More of them wait in a temporary file.
const WAITING_BYTES: usize = 4 << 20;

/// Rows that are written only if a later one violates its gate.
pub struct WaitingRows(io::Result<SpooledTempFile>);

impl WaitingRows {
    pub fn new() -> Self {
        Self(Ok(SpooledTempFile::new(WAITING_BYTES)))
    }

    /// A failure shows only if the rows are ever needed.
    pub fn push(&mut self, row: &Row) {
        if let Ok(file) = &mut self.0
            && let Err(error) = writeln!(file, "{}", row.json())
        {
            self.0 = Err(error);
        }
    }

    /// Writes them, which are the first of those `asked`.
    pub fn write_to(self, files: &mut TableFiles, asked: &[Asked]) -> Result<()> {
        let failed = |error| Error::file(&std::env::temp_dir(), error);
        let mut file = self.0.map_err(failed)?;
        file.rewind().map_err(failed)?;

        for (line, asked) in BufReader::new(file).lines().zip(asked) {
            let answer = serde_json::from_str(&line.map_err(failed)?);
            let answer = answer.map_err(|error| failed(error.into()))?;
            files.write_row(&Row::new(answer, asked.model))?;
        }
        Ok(())
    }
}

/// The files of a table in its folder.
pub struct TableFiles {
    folder: PathBuf,
    /// The name of the result, which the drafts are named after too.
    result_name: String,
    result: Growing<JsonTable>,
    /// A single answer has none.
    csv: Option<Growing<CsvTable>>,
    names: FileNames,
    /// Files that are whole, and have yet to be put in place.
    pending: Vec<WholeDraft>,
    written: BTreeSet<String>,
    counterexample: Option<PathBuf>,
    /// The rows of an atlas, whose pages need them all.
    atlas: Vec<Answer>,
}

struct Growing<Layout> {
    layout: Layout,
    draft: Draft,
}

impl TableFiles {
    pub fn create(folder: &Path, shape: &Shape) -> Result<Self> {
        let result_name = format!("{}.json", shape.command);
        let mut written = BTreeSet::from([result_name.clone()]);
        let result = Growing {
            layout: JsonTable::new(shape),
            draft: Draft::create(&folder.join(&result_name), &result_name)?,
        };

        let mut csv = None;
        if shape.rows > 1 {
            let name = format!("{}.csv", shape.command);
            csv = Some(Growing {
                layout: CsvTable::new(shape),
                draft: Draft::create(&folder.join(&name), &result_name)?,
            });
            written.insert(name);
        }

        Ok(Self {
            folder: folder.to_owned(),
            result_name,
            result,
            csv,
            names: FileNames::new(shape.command, shape.rows),
            pending: Vec::new(),
            written,
            counterexample: None,
            atlas: Vec::new(),
        })
    }

    pub fn counterexample(&self) -> Option<&PathBuf> {
        self.counterexample.as_ref()
    }

    pub fn write_row(&mut self, row: &Row) -> Result<()> {
        let names = self.names.next(&row.answer);
        if !names.is_empty() {
            self.draft_evidence(names, row)?;
        }
        if let Some(Findings::Atlas(_)) = row.answer.findings {
            self.atlas.push(row.answer.clone());
        }

        let Growing { layout, draft } = &mut self.result;
        draft.append(|file| layout.write_row(row, file))?;

        // The files of a single answer replace the old ones together, or not at all.
        if let Some(Growing { layout, draft }) = &mut self.csv {
            draft.append(|file| layout.write_row(row, file))?;
            self.pending
                .drain(..)
                .try_for_each(WholeDraft::put_in_place)?;
        }
        Ok(())
    }

    /// The text of the evidence is cut out of the row's, since long numbers are slow to spell.
    fn draft_evidence(&mut self, names: Vec<String>, row: &Row) -> Result<()> {
        let mut texts = Vec::new();
        find_evidence(row.json(), &mut texts);
        let exhibits = row.answer.exhibits();
        let kinds = exhibits.iter().map(|exhibit| Some(exhibit.evidence.kind()));
        // Evidence that has no role, and so no file, comes last.
        if !kinds.eq(texts.iter().take(exhibits.len()).map(|text| kind_of(text))) {
            return Err(Error::internal(
                "the evidence of an answer does not match its roles",
            ));
        }

        for (name, text) in names.into_iter().zip(texts) {
            if self.counterexample.is_none() && FileNames::is_counterexample(&name) {
                self.counterexample = Some(self.folder.join(&name));
            }
            self.draft(name, |file| layout::write_document(text, file))?;
        }
        Ok(())
    }

    fn draft(
        &mut self,
        name: String,
        fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<()> {
        let mut draft = Draft::create(&self.folder.join(&name), &self.result_name)?;
        draft.append(fill)?;
        self.pending.push(draft.close()?);
        self.written.insert(name);
        Ok(())
    }

    /// Puts the rest in place, the result last, and gives the names of all files.
    pub fn finish(mut self, summary: &Summary) -> Result<BTreeSet<String>> {
        let pages = Atlas::of(&self.atlas).map_or(Vec::new(), |atlas| atlas.pages());
        for page in pages {
            self.draft(page.name, |file| file.write_all(page.text.as_bytes()))?;
        }
        if let Some(csv) = self.csv {
            self.pending.push(csv.draft.close()?);
        }

        let Growing { layout, mut draft } = self.result;
        draft.append(|file| layout.write_end(summary, file))?;
        self.pending.push(draft.close()?);

        self.pending
            .into_iter()
            .try_for_each(WholeDraft::put_in_place)?;
        Ok(self.written)
    }
}

/// Adds each piece of evidence within compact JSON to `found`, in order.
fn find_evidence<'a>(text: &'a str, found: &mut Vec<&'a str>) {
    for JsonMember { value, .. } in layout::members(text) {
        if value.starts_with(r#"{"format":"#) {
            found.push(value);
        } else if !layout::is_scalar(value) {
            find_evidence(value, found);
        }
    }
}

fn kind_of(evidence: &str) -> Option<&str> {
    let field = layout::members(evidence).find(|field| field.key == Some("kind"))?;
    Some(field.value.trim_matches('"'))
}
