//! Network models: the sets of graphs that the adversary picks from.

use std::fmt;
use std::sync::{Arc, OnceLock};

use indexmap::IndexSet;

use super::counts::counted;
use super::error::{Error, Result};
use super::families::Family;
use super::graph::{Graph, Set, check_size};
use super::limits;

pub type GraphSet = IndexSet<Graph, hashbrown::DefaultHashBuilder>;

/// A nonempty set of graphs on the same processes. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Model {
    n: usize,
    source: Source,
}

#[derive(Clone, Debug)]
enum Source {
    Named(Family),
    Listed(Arc<Listed>),
}

#[derive(Debug)]
struct Listed {
    graphs: GraphSet,
    symmetric: OnceLock<bool>,
}

impl Model {
    /// One of `all`, `rooted`, `nonsplit`, `strong`, `trees`, `bidirectional`, `deaf`, `async:F`,
    /// `link-faults:K`, `snapshot` and `psi`, on `n` processes.
    pub fn named(name: &str, n: usize) -> Result<Self> {
        Self::of(name.parse()?, n)
    }

    /// The model with these graphs. Repeats count once.
    pub fn from_graphs(graphs: impl IntoIterator<Item = Graph>) -> Result<Self> {
        let graphs: GraphSet = graphs.into_iter().collect();
        let n = graphs
            .first()
            .ok_or_else(|| Error::input("the model is empty; it needs at least one graph"))?
            .n();
        if let Some(other) = graphs.iter().find(|graph| graph.n() != n) {
            return Err(Error::input(format!(
                "the model has graphs on {n} and on {} processes",
                other.n()
            )));
        }
        limits::at_most(
            "the number of graphs in the model",
            graphs.len(),
            limits::LISTED_GRAPHS,
        )?;
        Ok(Self {
            n,
            source: Source::Listed(Arc::new(Listed {
                graphs,
                symmetric: OnceLock::new(),
            })),
        })
    }

    /// The model with every relabelling of its graphs.
    pub fn closure(&self) -> Result<Self> {
        if self.is_symmetric() {
            return Ok(self.clone());
        }
        let mut graphs: GraphSet = match &self.source {
            Source::Listed(listed) => listed.graphs.clone(),
            Source::Named(_) => (0..3)
                .map(|deaf| super::families::psi_graph(self.n, deaf))
                .collect(),
        };
        let generators = generators(self.n);
        // Wide graphs take more memory each.
        let limit = limits::LISTED_GRAPHS / self.n.div_ceil(8).pow(2);
        let mut next = 0;
        while let Some(graph) = graphs.get_index(next).cloned() {
            graphs.extend(generators.iter().map(|names| graph.relabelled(names)));
            if graphs.len() > limit {
                return Err(Error::limit(format!(
                    "the closure under relabelling is past the limit of {limit} graphs"
                )));
            }
            next += 1;
        }
        Self::from_graphs(graphs)
    }

    /// The number of processes.
    pub fn n(&self) -> usize {
        self.n
    }

    /// Whether `graph` belongs to the model.
    pub fn contains(&self, graph: &Graph) -> bool {
        graph.n() == self.n && self.contains_rows(graph.rows())
    }

    pub(crate) fn of(family: Family, n: usize) -> Result<Self> {
        check_size(n)?;
        if family == Family::Psi && n < 4 {
            return Err(Error::input(format!(
                "the model `psi` needs n of at least 4, not {n}"
            )));
        }
        Ok(Self {
            n,
            source: Source::Named(family),
        })
    }

    /// The model of every graph on the same processes.
    pub(crate) fn unrestricted(&self) -> Self {
        Self {
            n: self.n,
            source: Source::Named(Family::All),
        }
    }

    #[inline]
    pub(crate) fn contains_rows(&self, rows: &[Set]) -> bool {
        match &self.source {
            Source::Named(family) => family.contains(rows),
            Source::Listed(listed) => listed
                .graphs
                .contains(&Graph::from_rows(rows.iter().copied())),
        }
    }

    pub(crate) fn family(&self) -> Option<Family> {
        match self.source {
            Source::Named(family) => Some(family),
            Source::Listed(_) => None,
        }
    }

    pub(crate) fn listed(&self) -> Option<&GraphSet> {
        match &self.source {
            Source::Named(_) => None,
            Source::Listed(listed) => Some(&listed.graphs),
        }
    }

    /// Whether the model is closed under relabelling.
    pub(crate) fn is_symmetric(&self) -> bool {
        match &self.source {
            Source::Named(family) => *family != Family::Psi,
            Source::Listed(listed) => *listed.symmetric.get_or_init(|| {
                let closed_under = |names: &Vec<usize>| {
                    listed
                        .graphs
                        .iter()
                        .all(|graph| listed.graphs.contains(&graph.relabelled(names)))
                };
                generators(self.n).iter().all(closed_under)
            }),
        }
    }

    /// Whether the model is known to be closed under adding edges.
    pub(crate) fn is_upward_closed(&self) -> bool {
        self.family().is_some_and(Family::is_upward_closed)
    }

    /// Refuses a size at which there is nothing to agree on, or which no complete search reaches.
    pub(crate) fn check_searchable(&self) -> Result<()> {
        self.check_plural()?;
        limits::at_most(
            "for a complete search (`mine` goes further), n",
            self.n,
            limits::EXACT_PROCESSES,
        )
    }

    pub(crate) fn check_plural(&self) -> Result<()> {
        if self.n < 2 {
            return Err(Error::input("n is 1; agreement needs at least 2 processes"));
        }
        Ok(())
    }
}

/// A rotation and a swap, which together generate every relabelling.
fn generators(n: usize) -> [Vec<usize>; 2] {
    [
        (0..n).map(|p| (p + 1) % n).collect(),
        (0..n)
            .map(|p| if p < 2 { (1 - p) % n } else { p })
            .collect(),
    ]
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.source {
            Source::Named(family) => family.fmt(f),
            Source::Listed(listed) => f.write_str(&counted(listed.graphs.len(), "listed graph")),
        }
    }
}
