//! `graphs --count`: a count has no evidence, so the checker counts again.

use crate::checker::rejection::{Result, require};
use crate::checker::results::counts::{Selection, check_count, recount};
use crate::checker::results::row::Row;
use crate::evidence::{Edges, ModelSpec};
use crate::vocabulary::counts::counted;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

pub fn check(row: &mut Row) -> Result<Option<Verdict>> {
    let selection = Selection {
        up_to_iso: row.fields.take("up_to_iso")?,
        minimal: row.fields.take("minimal")?,
    };
    let stated: String = row.fields.take("count")?;
    let listed: Option<Vec<Edges>> = row.fields.optional("listed")?;

    // No network has fewer than two processes, and one process has one graph.
    if row.subject.n == 1 {
        check_count(row, "count", &stated, Some(Ratio::ONE))?;
        row.confirmed
            .push("n=1: every model has 1 graph".to_owned());
        return Ok(None);
    }
    if let Some(graphs) = listed {
        let tied = row.tie_model(&ModelSpec::Graphs(graphs));
        tied.map_err(|failure| failure.within("`listed`"))?;
    }

    let count = recount(row, selection)?;
    if let Some(count) = check_count(row, "count", &stated, count)? {
        let noun = if selection.minimal {
            "minimal graph"
        } else {
            "graph"
        };
        let classes = if selection.up_to_iso {
            " up to isomorphism"
        } else {
            ""
        };
        row.confirm(format!("it has {}{classes}", counted(count, noun)));
    } else {
        check_against_size(&row.subject.model, &stated, selection)?;
    }
    Ok(None)
}

/// A list that is too long to come with its count is still called by its size.
fn check_against_size(model: &str, stated: &str, selection: Selection) -> Result<()> {
    let Some((size, _)) = model.split_once(" listed graph") else {
        return Ok(());
    };
    let fits = match (stated.parse::<usize>(), size.parse::<usize>()) {
        (Ok(count), Ok(size)) if selection == Selection::default() => count == size,
        (Ok(count), Ok(size)) => (1..=size).contains(&count),
        (Err(_), _) | (_, Err(_)) => false,
    };
    require!(fits, "`count` does not fit the size of the list");
    Ok(())
}
