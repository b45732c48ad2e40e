//! `graphs --count`: a count has no evidence, so the checker counts again.

use crate::checker::rejection::Result;
use crate::checker::results::counts::{Selection, check_count, recount};
use crate::checker::results::row::Row;
use crate::evidence::{Edges, ModelSpec};
use crate::vocabulary::counts::counted;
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
        check_count(row, "count", &stated, Some(1))?;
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
    }
    Ok(None)
}
