//! The named models: their names, and which graphs belong to them.

use std::fmt;
use std::str::FromStr;

use super::error::{Error, Result, quoted, suggestion};
use super::graph::{Graph, Set, everyone, heard_by, is_nonsplit, members, roots};

/// A named model, for any number of processes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    All,
    Rooted,
    Nonsplit,
    Strong,
    Trees,
    Bidirectional,
    Deaf,
    Async(usize),
    LinkFaults(usize),
    Snapshot,
    Psi,
}

const PLAIN: [(&str, Family); 9] = [
    ("all", Family::All),
    ("rooted", Family::Rooted),
    ("nonsplit", Family::Nonsplit),
    ("strong", Family::Strong),
    ("trees", Family::Trees),
    ("bidirectional", Family::Bidirectional),
    ("deaf", Family::Deaf),
    ("snapshot", Family::Snapshot),
    ("psi", Family::Psi),
];

impl Family {
    /// Whether the graph in which q hears `rows[q]` belongs to the family.
    #[inline]
    pub fn contains(self, rows: &[Set]) -> bool {
        let n = rows.len();
        let edges = || {
            rows.iter()
                .map(|row| row.count_ones() as usize)
                .sum::<usize>()
                - n
        };
        match self {
            Self::All => true,
            Self::Rooted => roots(rows) != 0,
            Self::Nonsplit => is_nonsplit(rows),
            Self::Strong => roots(rows) == everyone(n),
            Self::Trees => edges() == n - 1 && roots(rows) != 0,
            Self::Bidirectional => {
                (0..n).all(|q| members(rows[q]).all(|p| rows[p] >> q & 1 == 1)) && roots(rows) != 0
            }
            Self::Deaf => edges() == (n - 1) * (n - 1) && (0..n).any(|q| rows[q] == 1 << q),
            Self::Async(faults) => rows
                .iter()
                .all(|row| n - row.count_ones() as usize <= faults),
            Self::LinkFaults(faults) => n * (n - 1) - edges() <= faults,
            Self::Snapshot => {
                let nested = |a: Set, b: Set| a & b == a || a & b == b;
                rows.iter().all(|&row| {
                    heard_by(rows, row) == row && rows.iter().all(|&other| nested(row, other))
                })
            }
            Self::Psi => (0..3).any(|deaf| psi_graph(n, deaf).rows() == rows),
        }
    }

    /// Whether adding an edge never leaves the family.
    pub fn is_upward_closed(self) -> bool {
        matches!(
            self,
            Self::All
                | Self::Rooted
                | Self::Nonsplit
                | Self::Strong
                | Self::Async(_)
                | Self::LinkFaults(_)
        )
    }
}

/// The graph of `psi` in which `deaf`, one of 0, 1 and 2, hears nobody.
pub fn psi_graph(n: usize, deaf: usize) -> Graph {
    Graph::from_rows((0..n).map(|q| match q {
        0..3 if q == deaf => 0,
        0..3 => 1 << (n - 1),
        3 => 0b111,
        _ => 1 << (q - 1),
    }))
}

impl FromStr for Family {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let name = text.trim().to_lowercase().replace('_', "-");
        let (head, argument) = name.split_once(':').unwrap_or((&name, ""));
        let count = || {
            let hint = || {
                Error::input(format!(
                    "the model {} needs a whole number, as in `{head}:1`",
                    quoted(text)
                ))
            };
            argument.trim().parse().map_err(|_| hint())
        };
        match head.trim() {
            "async" => Ok(Self::Async(count()?)),
            "link-faults" => Ok(Self::LinkFaults(count()?)),
            _ => PLAIN
                .iter()
                .find(|(known, _)| *known == name)
                .map(|&(_, family)| family)
                .ok_or_else(|| {
                    let known: Vec<&str> = PLAIN
                        .iter()
                        .map(|&(name, _)| name)
                        .chain(["async:F", "link-faults:K"])
                        .collect();
                    Error::input(format!(
                        "unknown model {}; {}",
                        quoted(text),
                        suggestion(&name, &known)
                    ))
                }),
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Async(faults) => write!(f, "async:{faults}"),
            Self::LinkFaults(faults) => write!(f, "link-faults:{faults}"),
            _ => f.write_str(
                PLAIN
                    .iter()
                    .find(|(_, family)| family == self)
                    .map_or("", |&(name, _)| name),
            ),
        }
    }
}
