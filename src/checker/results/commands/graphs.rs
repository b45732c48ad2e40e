//! `graphs --count`: a count has no evidence, so the checker counts again.

use crate::checker::rejection::Result;
use crate::checker::results::counts::{Selection, check_count, recount};
use crate::checker::results::row::Row;
use crate::vocabulary::counts::counted;
use crate::vocabulary::verdict::Verdict;

pub fn check(row: &mut Row) -> Result<Option<Verdict>> {
    let selection = Selection {
        up_to_iso: row.fields.take("up_to_iso")?,
        minimal: row.fields.take("minimal")?,
    };
    let stated: String = row.fields.take("count")?;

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
