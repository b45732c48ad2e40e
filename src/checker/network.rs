//! The model that a piece of evidence is about: which graphs belong to it, and a list of them.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;

use super::graph::{self, Rows, Set, all, has};
use super::rejection::{Result, Site, rejected, require};
use crate::evidence::{Edges, ModelSpec};
use crate::formats::{ReadOptions, parse_graphs};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Error;
use crate::vocabulary::families::Family;
use crate::vocabulary::limits;

/// Processes up to which every row of a graph can be tried.
const LISTABLE: usize = 10;

/// The products of a block, by its rounds and outages.
type Products = HashMap<(usize, usize), Rc<Vec<Rows>>>;

pub struct Network {
    pub n: usize,
    /// `None` for a model that is given by its graphs.
    pub family: Option<Family>,
    pub budget: Budget,
    pub products: RefCell<Products>,
    given: HashSet<Rows>,
    listed: OnceCell<Vec<Rows>>,
    symmetric: OnceCell<bool>,
}

impl Network {
    pub fn new(n: usize, model: &ModelSpec, budget: &Budget) -> Result<Self> {
        require!(
            (2..=limits::PROCESSES).contains(&n),
            "n is {n}; it must be from 2 to {}",
            limits::PROCESSES
        );
        match model {
            ModelSpec::Name(name) => {
                let family = name
                    .parse()
                    .map_err(|error: Error| rejected(error.to_string()))?;
                require!(
                    family != Family::Psi || n >= 4,
                    "the model `psi` needs n of at least 4"
                );
                Ok(Self::named(n, family, budget))
            }
            ModelSpec::Lines { digraph6 } => {
                require!(
                    digraph6.starts_with('&'),
                    "the model's `digraph6` is no digraph6"
                );
                let graphs = parse_graphs(
                    digraph6,
                    &ReadOptions {
                        n: Some(n),
                        first_node: None,
                    },
                )?;
                Self::new(
                    n,
                    &ModelSpec::Graphs(graphs.iter().map(|graph| graph.edges()).collect()),
                    budget,
                )
            }
            ModelSpec::Graphs(graphs) => {
                require!(!graphs.is_empty(), "the model is empty");
                let given = graphs
                    .iter()
                    .map(|edges| graph::from_edges(n, edges))
                    .collect::<Result<_>>()?;
                Ok(Self {
                    family: None,
                    given,
                    ..Self::named(n, Family::All, budget)
                })
            }
        }
    }

    pub fn named(n: usize, family: Family, budget: &Budget) -> Self {
        Self {
            n,
            family: Some(family),
            budget: budget.clone(),
            products: RefCell::default(),
            given: HashSet::new(),
            listed: OnceCell::new(),
            symmetric: OnceCell::new(),
        }
    }

    pub fn contains(&self, rows: &[Set]) -> bool {
        let (n, roots) = (self.n, || graph::heard_by_all(&graph::paths(rows)));
        let missing = || rows.iter().map(|row| n - row.count_ones() as usize);
        match self.family {
            None => self.given.contains(rows),
            Some(Family::All) => true,
            Some(Family::Rooted) => roots() != 0,
            Some(Family::Nonsplit) => graph::is_nonsplit(rows),
            Some(Family::Strong) => roots() == all(n),
            Some(Family::Trees) => missing().sum::<usize>() == (n - 1) * (n - 1) && roots() != 0,
            Some(Family::Bidirectional) => self.may_start_with(rows) && roots() != 0,
            Some(Family::Deaf | Family::Psi) => {
                self.few_graphs().iter().any(|graph| graph[..] == *rows)
            }
            Some(Family::Async(faults)) => missing().all(|count| count <= faults),
            Some(Family::LinkFaults(faults)) => missing().sum::<usize>() <= faults,
            Some(Family::Snapshot) => {
                self.may_start_with(rows) && graph::then(rows, rows)[..] == *rows
            }
        }
    }

    /// False only if no graph of the model has these first rows.
    fn may_start_with(&self, rows: &[Set]) -> bool {
        let mut pairs = (0..rows.len()).flat_map(|p| (0..p).map(move |q| (p, q)));
        match self.family {
            Some(Family::Trees) => {
                rows.iter().all(|row| row.count_ones() <= 2)
                    && rows.iter().filter(|row| row.count_ones() == 1).count() <= 1
            }
            Some(Family::Bidirectional) => pairs.all(|(p, q)| has(rows[p], q) == has(rows[q], p)),
            Some(Family::Snapshot) => {
                pairs.all(|(p, q)| [rows[p], rows[q]].contains(&(rows[p] & rows[q])))
            }
            _ => self.contains(
                &rows
                    .iter()
                    .copied()
                    .pad_using(self.n, |_| all(self.n))
                    .collect::<Rows>(),
            ),
        }
    }

    /// The graphs of `deaf`, or else of `psi`.
    fn few_graphs(&self) -> Vec<Rows> {
        let n = self.n;
        let is_deaf = self.family == Some(Family::Deaf);
        let senders = |q: usize| match q {
            _ if is_deaf => all(n),
            0..=2 => 1 << (n - 1),
            3 => all(3),
            _ => 1 << (q - 1),
        };
        let with_deaf = |deaf: usize| {
            (0..n)
                .map(|q| 1 << q | if q == deaf { 0 } else { senders(q) })
                .collect()
        };
        (0..if is_deaf { n } else { 3 }).map(with_deaf).collect()
    }

    /// Whether adding an edge never leaves the model.
    pub fn is_upward_closed(&self) -> bool {
        use Family::{All, Async, LinkFaults, Nonsplit, Rooted, Strong};
        matches!(
            self.family,
            Some(All | Rooted | Nonsplit | Strong | Async(_) | LinkFaults(_))
        )
    }

    /// Whether relabelling never leaves the model. Swaps with process 0 generate every relabelling.
    pub fn is_symmetric(&self) -> bool {
        let allows_swap = |other: usize| {
            let mut names = (0..self.n).collect_vec();
            names.swap(0, other);
            self.given
                .iter()
                .all(|graph| self.given.contains(&graph::renamed(graph, &names)))
        };
        *self
            .symmetric
            .get_or_init(|| self.family != Some(Family::Psi) && (1..self.n).all(allows_swap))
    }

    /// The relabellings that keep the model: all of them, or only the identity.
    pub fn relabellings(&self) -> Vec<Vec<usize>> {
        (0..self.n)
            .permutations(self.n)
            .take(if self.is_symmetric() { usize::MAX } else { 1 })
            .collect()
    }

    pub fn graphs(&self) -> Result<&[Rows]> {
        if let Some(listed) = self.listed.get() {
            return Ok(listed);
        }
        let mut listed = Vec::new();
        match self.family {
            None => listed.extend(self.given.iter().cloned().sorted()),
            Some(Family::Deaf | Family::Psi) => listed = self.few_graphs(),
            Some(_) => {
                self.check_listable()?;
                self.complete(&mut Rows::new(), &mut listed)?;
            }
        }
        Ok(self.listed.get_or_init(|| listed))
    }

    pub fn check_listable(&self) -> Result<()> {
        Ok(limits::at_most(
            "for checking this kind of evidence, n",
            self.n,
            LISTABLE,
        )?)
    }

    fn complete(&self, rows: &mut Rows, listed: &mut Vec<Rows>) -> Result<()> {
        let q = rows.len();
        if q == self.n {
            listed.extend(self.contains(rows).then(|| rows.clone()));
            return Ok(limits::at_most(
                "the number of graphs that the checker lists",
                listed.len(),
                limits::LISTED_GRAPHS,
            )?);
        }
        self.budget.check()?;
        for row in (0..=all(self.n)).filter(|&row| has(row, q)) {
            rows.push(row);
            if self.may_start_with(rows) {
                self.complete(rows, listed)?;
            }
            rows.pop();
        }
        Ok(())
    }

    /// The graphs of these rounds, of which at most `outages` in each block lie outside the model.
    pub fn pattern<'a>(
        &self,
        rounds: impl Iterator<Item = &'a Edges>,
        block: usize,
        outages: usize,
    ) -> Result<Vec<Rows>> {
        let (mut pattern, mut used) = (Vec::new(), 0);
        for (index, edges) in rounds.enumerate() {
            let round = index + 1;
            let graph =
                graph::from_edges(self.n, edges).map_err(|error| error.at(Site::Round(round)))?;
            used = if index % block == 0 { 0 } else { used } + usize::from(!self.contains(&graph));
            let excuse = if outages > 0 {
                ", and its block has no outage left"
            } else {
                ""
            };
            require!(
                used <= outages,
                Site::Round(round) => "the graph is not in the model{excuse}"
            );
            pattern.push(graph);
        }
        Ok(pattern)
    }
}
