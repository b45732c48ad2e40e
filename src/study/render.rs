//! `render`: from a file of evidence to a picture.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::results::result_json;
use super::workspace::Workspace;
use crate::evidence::report::{ReportFile, beside};
use crate::evidence::{Document, Evidence, embedded};
use crate::formats::files;
use crate::picture::{Picture, render, render_page, render_report};
use crate::vocabulary::error::{Error, Result};

/// A picture that was written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rendered {
    /// Its file.
    pub output: PathBuf,
}

impl Rendered {
    /// The result as JSON text.
    pub fn to_json(&self) -> String {
        let output = self.output.display().to_string();
        result_json("render", json!({ "output": output }))
    }
}

/// Writes what [`draw_file`] gives to `output`, whose ending names the format. A relative path
/// starts from the workspace's [`out`](Workspace::out), if it has one.
pub fn render_file(file: &Path, output: &Path, workspace: &Workspace) -> Result<Rendered> {
    let picture = draw_file(file, Picture::of_path(output)?)?;

    let folder = workspace.out.as_deref().unwrap_or(Path::new(""));
    let output = folder.join(output);
    files::write(&output, picture.as_bytes())?;
    Ok(Rendered { output })
}

/// A picture of evidence, of the witnesses in a result, or of a report or the folder that holds
/// one. `-` is standard input.
pub fn draw_file(file: &Path, format: Picture) -> Result<String> {
    let mut file = file.to_owned();
    if file.is_dir() {
        file.push("report.json");
    }

    let picture = draw(Document::read(&file)?, &file, format);
    picture.map_err(|error| error.at(files::display_name(&file)))
}

fn draw(document: Document, file: &Path, format: Picture) -> Result<String> {
    match document {
        Document::Evidence(evidence) => render(&evidence, format),
        Document::Report(report) if format == Picture::Html => {
            render_report(&report, &evidence_of(&report, file)?)
        }
        Document::Report(_) => Err(Error::input(
            "a report becomes a page, so the output must end in .html",
        )),
        Document::Result(result) => draw_result(&result, format),
        Document::Other(error) => Err(error),
    }
}

/// A page has room for all witnesses, and any other picture for the first.
fn draw_result(result: &Value, format: Picture) -> Result<String> {
    let pieces = embedded(result)?.into_iter().map(|(_, piece)| piece);
    let witnesses: Vec<Evidence> = pieces.filter(Evidence::is_witness).collect();
    match &witnesses[..] {
        [] => Err(Error::input("this result holds no witness")),
        [_, _, ..] if format == Picture::Html => render_page(&witnesses),
        [first, ..] => render(first, format),
    }
}

/// The evidence that the report in `file` names.
fn evidence_of(report: &ReportFile, file: &Path) -> Result<BTreeMap<String, Evidence>> {
    let cases = report.claims.iter().flat_map(|claim| &claim.cases);
    let mut evidence = BTreeMap::new();
    for name in cases.flat_map(|case| &case.evidence) {
        evidence.insert(name.clone(), Evidence::read(beside(file, name)?)?);
    }
    Ok(evidence)
}
