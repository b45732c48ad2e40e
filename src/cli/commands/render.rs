//! `render`: from a file of evidence to a picture.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::json;

use crate::cli::context::{self, Context};
use crate::evidence::report::{ReportFile, beside};
use crate::evidence::{Document, Evidence, embedded};
use crate::formats::files;
use crate::picture::{Picture, render, render_page, render_report};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::verdict::Verdict;

pub fn run(file: &Path, output: &Path, context: &Context) -> Result<Verdict> {
    let format = Picture::of_path(output)?;
    let file = if file.is_dir() {
        file.join("report.json")
    } else {
        file.to_owned()
    };
    let picture = draw(Document::read(&file)?, &file, format)
        .map_err(|error| error.at(files::display_name(&file)))?;
    let output = context.out.as_deref().unwrap_or(Path::new("")).join(output);
    files::write(&output, picture.as_bytes())?;
    let name = output.display().to_string();
    context.print(
        &context::result("render", json!({ "output": name })),
        &format!("wrote {name}\n"),
    )?;
    Ok(Verdict::Holds)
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
        Document::Result(result) => {
            let witnesses: Vec<Evidence> = embedded(&result)?
                .into_iter()
                .map(|(_, piece)| piece)
                .filter(Evidence::is_witness)
                .collect();
            match &witnesses[..] {
                [] => Err(Error::input("this result holds no witness")),
                [_, _, ..] if format == Picture::Html => render_page(&witnesses),
                [first, ..] => render(first, format),
            }
        }
        Document::Other(error) => Err(error),
    }
}

fn evidence_of(report: &ReportFile, file: &Path) -> Result<BTreeMap<String, Evidence>> {
    let names = report
        .claims
        .iter()
        .flat_map(|claim| &claim.cases)
        .flat_map(|case| &case.evidence);
    names
        .map(|name| Ok((name.clone(), Evidence::read(beside(file, name)?)?)))
        .collect()
}
