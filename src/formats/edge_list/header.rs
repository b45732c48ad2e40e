//! Reads a header: a row that names the columns.

use super::layout::{Columns, Layout};
use super::row::TextRow;
use crate::formats::lines::columns::{Certainty, Role, evident_end, is_among, is_neutral_pair};
use crate::formats::lines::fields::{Field, Fields, Separator};
use crate::formats::lines::text::{Line, Lines};
use crate::formats::messages::{TIME_OPTION, bad_line};
use crate::formats::options::ReadOptions;
use crate::vocabulary::error::{Result, quoted};

/// How many rows below a header are looked at, since titles and lone nodes may come first.
const ROWS_BELOW: usize = 4;

/// The layout that `line` gives, if it names both the sender and the hearer and fits the rows `below`.
/// Among numbered nodes, a word that could be a node is none.
pub fn evident<'a>(
    line: Line<'a>,
    below: &Lines,
    is_numbered: bool,
    options: &ReadOptions,
) -> Result<Option<Layout<'a>>> {
    let row = TextRow::split(line).ok();
    let pair = row.as_ref().and_then(leading_ends);
    let is_chain = row.is_some_and(|row| row.is_chain());

    if let Some(header) = Fields::guess(line.text).filter(|_| !is_chain) {
        let is_wide = header.filled().count() > 2;
        let has_only_words = !header.filled().any(|field| field.is_figure());
        let least = if is_numbered || (is_wide && has_only_words) {
            Certainty::Possible
        } else {
            Certainty::Likely
        };

        // Words between spaces may be prose: "edges from p to q".
        let has_marks = header.separator != Separator::Spaces;
        let columns = Columns::named(line.number, &header);
        let has_ends = |least| columns.has(Role::Sender, least) && columns.has(Role::Hearer, least);
        let is_sure = !is_wide || (has_marks && has_ends(Certainty::Likely));
        if has_ends(least)
            && (is_sure || fits(&header, below))
            && let Some(sender) = columns.find(Role::Sender)?
            && let Some(hearer) = columns.find(Role::Hearer)?
        {
            let time = columns.time(options)?;
            let mut layout = columns.layout(sender, hearer, time)?;
            for row in below.ahead().take(ROWS_BELOW) {
                if let Some(row) = Fields::split(row.text, layout.separator) {
                    layout.cover(&row, line.text);
                }
            }
            return Ok(Some(layout));
        }
    }

    let Some(pair) = pair else { return Ok(None) };
    let sender = usize::from(evident_end(pair.at(0).text) == Some(Role::Hearer));
    let columns = Columns::named(line.number, &pair);
    columns.layout(sender, 1 - sender, None).map(Some)
}

/// The two names that open a header such as `to node from node` or `from -> to`.
pub fn leading_ends<'a>(row: &TextRow<'a>) -> Option<Fields<'a>> {
    let words = row.cells.iter().map(|cell| cell.field);
    let mut names = words.filter(|word| !is_among(word.text, &["id", "node", "process"]));
    let first = names.next()?;
    let second = names.next()?;

    (evident_end(first.text)? != evident_end(second.text)?).then(|| Fields {
        separator: Separator::Spaces,
        cells: [first, second].into_iter().collect(),
        has_comment: false,
    })
}

/// Whether one of the next rows has the columns of `header`.
fn fits(header: &Fields, below: &Lines) -> bool {
    let has_columns = |line: Line| {
        let row = TextRow::split(line).ok();
        if row.as_ref().is_some_and(TextRow::is_chain) {
            return false;
        }

        let width = Fields::split(line.text, header.separator).map(|fields| fields.width());
        match header.separator {
            Separator::Spaces => {
                width >= Some(header.width()) && row.is_none_or(|row| row.cells.len() > 2)
            }
            // A row that does not split may have a cell that runs on into the next line.
            Separator::Mark(_) => width.is_none_or(|width| width > 2),
        }
    };
    below.ahead().take(ROWS_BELOW).any(has_columns)
}

/// The layout under a header that names one end at most. `row` is the first below it.
pub fn unfamiliar<'a>(
    line: Line<'a>,
    header: &Fields<'a>,
    row: &Fields,
    options: &ReadOptions,
) -> Result<Layout<'a>> {
    let columns = Columns::named(line.number, header);
    let time = columns.time(options)?;
    let free = columns.unexplained(time);
    let sender = columns.find(Role::Sender)?;
    let hearer = columns.find(Role::Hearer)?;

    match (sender, hearer, &free[..]) {
        (Some(sender), Some(hearer), _) | (Some(sender), None, &[hearer]) => {
            columns.layout(sender, hearer, time)
        }
        (None, Some(hearer), &[sender]) => columns.layout(sender, hearer, time),
        (None, None, &[first, second, ref others @ ..])
            if stand_out([first, second], others, &columns, row) || time.is_some() =>
        {
            columns.layout(first, second, time)
        }
        _ => {
            let cause = format!(
                "the header {} does not say which columns hold the nodes",
                quoted(line.text.trim())
            );
            let way_out = format!(
                "name them `source` and `target`, and name a column of times `time` or give {TIME_OPTION}. \
                An adjacency matrix is square and has only 0 and 1"
            );
            Err(bad_line(line.number, format!("{cause}; {way_out}")))
        }
    }
}

/// Whether the `pair` of columns, and none of the `others`, must hold the nodes.
fn stand_out(pair: [usize; 2], others: &[usize], columns: &Columns, row: &Fields) -> bool {
    let holds_figure = |&column: &usize| Field::is_figure(&row.at(column));
    let alone_hold_figures = pair.iter().all(holds_figure) && !others.iter().any(holds_figure);
    others.is_empty()
        || alone_hold_figures
        || is_neutral_pair(columns.name(pair[0]), columns.name(pair[1]))
}
