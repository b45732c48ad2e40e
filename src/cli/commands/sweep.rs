//! The commands that answer one question or a table of them: what they print and write.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::cli::context::{self, Context};
use crate::cli::jobs::Source;
use crate::cli::layout;
use crate::cli::options::Sweep;
use crate::cli::questions::{Answer, Question, Table, atlas, rows};
use crate::evidence::json;
use crate::formats::names::{slug, unused};
use crate::vocabulary::counts::counted;
use crate::vocabulary::error::Result;
use crate::vocabulary::verdict::Verdict;

/// Puts the `questions` for its n to each model.
pub fn run<Questions: IntoIterator<Item = Question>>(
    options: Sweep,
    context: &Context,
    questions: impl Fn(usize) -> Result<Questions>,
) -> Result<Verdict> {
    let table = Table::new(options.models.models(None)?, questions)?;
    answer(
        &table,
        Source::Compute(options.splitting),
        options.csv,
        context,
    )
}

pub fn answer(table: &Table, source: Source, csv: bool, context: &Context) -> Result<Verdict> {
    let run = table.start(source, context)?;
    if run.is_shard() {
        return table.write_shard(run);
    }
    let (command, answers) = (table.command(), table.answers(&run, &context.budget)?);
    // A table holds only if every row does, and a mined row has no verdict.
    let is_earned = |verdict: &Verdict| {
        *verdict != Verdict::Holds || answers.iter().all(|answer| answer.verdict().is_some())
    };
    let verdict = answers
        .iter()
        .filter_map(Answer::verdict)
        .max()
        .filter(is_earned);
    let mut fields = match &answers[..] {
        [answer] => answer.to_json(),
        _ => json!({ "rows": answers.iter().map(Answer::to_json).collect::<Vec<_>>() }),
    };
    verdict
        .iter()
        .for_each(|verdict| fields["verdict"] = json!(verdict));
    let result = context::result(command, fields);

    let evidence = evidence_files(command, &answers);
    let counterexample = evidence
        .iter()
        .map(|(name, _)| name)
        .find(|name| name.ends_with(".counterexample.json"));
    let pointer = counterexample.map(|name| {
        format!(
            "counterexample: {}\n",
            context.folder().join(name).display()
        )
    });
    let text = if csv {
        layout::csv(&rows::exact(&answers))
    } else {
        text(command, &answers, &pointer.unwrap_or_default(), verdict)
    };
    if context.out.is_some() || verdict == Some(Verdict::Violated) || table.exports() {
        let mut files: Vec<_> = evidence
            .into_iter()
            .map(|(name, piece)| (name, json::pretty(piece)))
            .collect();
        files.extend((answers.len() > 1).then(|| {
            (
                format!("{command}.csv"),
                layout::csv(&rows::exact(&answers)),
            )
        }));
        files.extend(if command == atlas::COMMAND {
            atlas::pages(&answers)
        } else {
            Vec::new()
        });
        files.push((format!("{command}.json"), json::pretty(&result)));
        // Long work is not lost to a full disk: the result is printed before the error.
        context
            .write(&files)
            .or_else(|error| context.print(&result, &text).and(Err(error)))?;
    }
    run.finish();
    context.print(&result, &text)?;
    Ok(verdict.unwrap_or(Verdict::Holds))
}

fn text(command: &str, answers: &[Answer], pointer: &str, verdict: Option<Verdict>) -> String {
    let count = |verdict: Verdict| {
        answers
            .iter()
            .filter(|answer| answer.verdict() == Some(verdict))
            .count()
    };
    let (body, reason) = match (answers, verdict) {
        ([answer], _) => (
            format!("{}{pointer}{}\n", answer.details, answer.conclusion),
            answer.reason(),
        ),
        (_, verdict) => {
            let rows = if command == atlas::COMMAND {
                atlas::rows(answers)
            } else {
                rows::brief(answers)
            };
            let is_telling = |verdict: &Verdict| {
                *verdict != Verdict::Holds || answers.iter().any(Answer::is_gate)
            };
            let reason = verdict.filter(is_telling).map(|verdict| {
                format!("in {} of {}", count(verdict), counted(answers.len(), "row"))
            });
            (layout::aligned(&rows) + pointer, reason)
        }
    };
    body + &verdict
        .zip(reason)
        .map(|(verdict, reason)| format!("verdict: {verdict}; {reason}\n"))
        .unwrap_or_default()
}

/// Each piece of evidence, with the name of its file.
fn evidence_files<'a>(command: &str, answers: &'a [Answer]) -> Vec<(String, &'a Value)> {
    let (mut stems, mut files) = (BTreeSet::new(), Vec::new());
    for answer in answers {
        let stem = if answers.len() > 1 {
            format!("{command}.{}", unused(slug(&answer.label), &mut stems))
        } else {
            command.to_owned()
        };
        files.extend(
            answer
                .evidence()
                .map(|(role, piece)| (format!("{stem}.{role}.json"), piece)),
        );
    }
    files
}
