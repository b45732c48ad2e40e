//! The corner of a matrix with names, which may say what its rows are: `target`, or `to\from`.

use crate::formats::collector::Collector;
use crate::formats::lines::columns::{Role, role};
use crate::formats::reading::Sender;
use crate::vocabulary::error::quoted;

/// Whether the rows hear, by the `corner` on `line`. The summary says what came of it.
pub fn rows_hear(corner: &str, line: usize, collector: &mut Collector) -> bool {
    let of_rows = corner.split(['\\', '/']).next().unwrap_or(corner);
    let told = role(of_rows.trim());
    let (place, remark) = match told {
        Some(Role::Sender) => ("the row", "says that the rows send"),
        Some(Role::Hearer) => ("the column", "says that the rows hear"),
        _ => {
            collector.remark(line, &format!("the corner {} is ignored", quoted(corner)));
            return false;
        }
    };

    collector.remark(line, &format!("the corner {} {remark}", quoted(corner)));
    if !collector.has_graphs() {
        collector.notes.sender = Some(Sender {
            place: place.to_owned(),
            header: Some(corner.to_owned()),
        });
    }
    told == Some(Role::Hearer)
}
