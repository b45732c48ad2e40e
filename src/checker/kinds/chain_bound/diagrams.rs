//! Sets of executions as decision diagrams, and how two of them compare.
//!
//! An execution is in the set of a node if following its choices, from the last round's graph back to
//! the inputs, ends at [`FULL`]. Nothing is built here: each test walks down the given nodes, and
//! remembers what has passed so that no node, or pair of nodes, is walked twice.

use std::borrow::Cow;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;

use crate::checker::rejection::{Result, require};
use crate::checker::shared::graph::{Rows, Set, all, elements, heard, only, table_index};
use crate::checker::shared::models::network::Network;
use crate::evidence::chain_bound::Branches;

/// A set of executions, by its number within its level.
pub type Node = u32;

/// These two are nodes of every level, and the only ones below level 0.
const EMPTY: Node = 0;
const FULL: Node = 1;
const CONSTANTS: usize = 2;

/// What a table of pairs takes for each entry when it grows.
const BYTES_PER_PAIR: usize = 24;

/// A way in which two sets can be related.
#[derive(Clone, Copy)]
enum Relation {
    /// The first lies within the second.
    Within,
    /// The first has no execution whose mirror image is in the second.
    AvoidsMirrorImage,
}

/// The nodes that branch on one choice, and the tests that they have passed.
struct Level<'a> {
    /// By node and choice, a node of the level before.
    nodes: Vec<Cow<'a, [Node]>>,
    /// Each node with the sets of observers that know whether an execution is in it.
    known: HashSet<(Node, Set)>,
    /// By relation.
    related: [HashSet<[Node; 2]>; 2],
}

/// How some observers see one choice.
#[derive(Clone, Copy)]
struct Appearance {
    /// The first choice that looks the same to them.
    like: usize,
    /// The processes whose earlier views they receive.
    heard: Set,
}

/// The nodes of all levels. Its public methods take those of the last.
pub struct Diagrams<'a> {
    network: &'a Network,
    /// In the order of the branches.
    graphs: Vec<&'a Rows>,
    levels: Vec<Level<'a>>,
    /// By observers, the appearance of each graph.
    appearances: HashMap<Set, Rc<[Appearance]>>,
}

impl<'a> Diagrams<'a> {
    pub fn read(network: &'a Network, rounds: usize, listed: &'a [Vec<Branches>]) -> Result<Self> {
        require!(
            listed.len() == rounds + 1,
            "{rounds} round(s) take {} levels of nodes, not {}",
            rounds + 1,
            listed.len()
        );
        let graphs = network.graphs()?.iter().sorted().collect_vec();

        let mut levels = Vec::new();
        let mut nodes_before = CONSTANTS;
        for (number, nodes) in listed.iter().enumerate() {
            network.budget.check()?;
            let choices = match number {
                0 => 1 << network.n,
                _ => graphs.len(),
            };
            let level = Level::read(nodes, choices, nodes_before)
                .map_err(|failure| failure.within(format!("level {number}")))?;
            nodes_before = level.nodes.len();
            levels.push(level);
        }

        Ok(Self {
            network,
            graphs,
            levels,
            appearances: HashMap::new(),
        })
    }

    fn last(&self) -> usize {
        self.levels.len() - 1
    }

    pub fn has(&self, node: Node) -> bool {
        (node as usize) < self.levels[self.last()].nodes.len()
    }

    /// Whether the set has every execution whose inputs are all 0.
    pub fn holds_all_from_zeros(&self, node: Node) -> bool {
        let mut reached: HashSet<Node> = HashSet::from([node]);
        for level in self.levels[1..].iter().rev() {
            let branches = reached.iter().flat_map(|&node| level.branches(node));
            reached = branches.copied().collect();
        }

        let inputs = &self.levels[0];
        reached.iter().all(|&node| inputs.branches(node)[0] == FULL)
    }

    /// True only if the view of `process` decides whether an execution is in the set.
    pub fn is_known_to(&mut self, node: Node, process: usize) -> Result<bool> {
        self.is_known_at(self.last(), node, only(process))
    }

    pub fn is_within(&mut self, part: Node, whole: Node) -> Result<bool> {
        self.are_related(Relation::Within, self.last(), [part, whole])
    }

    /// Whether no execution of `first` is one of `second` with 0 and 1 exchanged in its inputs.
    pub fn avoids_mirror_image(&mut self, first: Node, second: Node) -> Result<bool> {
        self.are_related(Relation::AvoidsMirrorImage, self.last(), [first, second])
    }

    /// The views of some observers are whom each of them heard in the last round, and the earlier views
    /// of all those. So graphs that look alike must lead to one node, which those earlier views decide.
    fn is_known_at(&mut self, level: usize, node: Node, observers: Set) -> Result<bool> {
        let see_everything = observers == all(self.network.n);
        if see_everything || matches!(node, EMPTY | FULL) {
            return Ok(true);
        }
        if level == 0 {
            let branches = self.levels[0].branches(node);
            let seen = |ones: Set| branches[table_index(ones & observers)];
            return Ok((0..).zip(branches).all(|(ones, &end)| end == seen(ones)));
        }
        if self.levels[level].known.contains(&(node, observers)) {
            return Ok(true);
        }
        self.network.budget.check()?;

        for (graph, appearance) in self.appearances(observers).iter().enumerate() {
            let branches = self.levels[level].branches(node);
            let before = branches[graph];
            let is_known = if appearance.like == graph {
                self.is_known_at(level - 1, before, appearance.heard)?
            } else {
                before == branches[appearance.like]
            };
            if !is_known {
                return Ok(false);
            }
        }

        self.levels[level].known.insert((node, observers));
        Ok(true)
    }

    fn appearances(&mut self, observers: Set) -> Rc<[Appearance]> {
        let appearances = self.appearances.entry(observers).or_insert_with(|| {
            let mut first_with = HashMap::new();
            let mut appearances = Vec::new();
            for (graph, rows) in self.graphs.iter().enumerate() {
                let visible: Rows = elements(observers).map(|q| rows[q]).collect();
                appearances.push(Appearance {
                    like: *first_with.entry(visible).or_insert(graph),
                    heard: heard(rows, observers),
                });
            }
            appearances.into()
        });
        appearances.clone()
    }

    /// Two sets are related exactly if, for each choice, the two nodes that it leads to are.
    fn are_related(&mut self, relation: Relation, level: usize, pair: [Node; 2]) -> Result<bool> {
        if relation.is_evident(pair) {
            return Ok(true);
        }
        if level == 0 {
            return Ok(relation.holds_of_inputs(pair.map(|node| self.levels[0].branches(node))));
        }
        if self.levels[level].related[relation as usize].contains(&pair) {
            return Ok(true);
        }

        for graph in 0..self.graphs.len() {
            let before = pair.map(|node| self.levels[level].branches(node)[graph]);
            if !self.are_related(relation, level - 1, before)? {
                return Ok(false);
            }
        }

        let related = &mut self.levels[level].related[relation as usize];
        let is_full = related.len() == related.capacity();
        let growth = if is_full { related.len() } else { 0 };
        self.network.budget.reserve(BYTES_PER_PAIR * growth)?;
        related.insert(pair);
        Ok(true)
    }
}

impl<'a> Level<'a> {
    fn read(listed: &'a [Branches], choices: usize, nodes_before: usize) -> Result<Self> {
        let mut nodes = vec![vec![EMPTY; choices].into(), vec![FULL; choices].into()];
        for Branches(branches) in listed {
            let number = nodes.len();
            require!(
                branches.len() == choices,
                "node {number} has {} branches for {choices} choices",
                branches.len()
            );
            require!(
                branches.iter().all(|&node| (node as usize) < nodes_before),
                "node {number} leads to a node that the level before lacks"
            );
            nodes.push(Cow::Borrowed(&branches[..]));
        }

        Ok(Self {
            nodes,
            known: HashSet::new(),
            related: Default::default(),
        })
    }

    fn branches(&self, node: Node) -> &[Node] {
        &self.nodes[node as usize]
    }
}

impl Relation {
    /// Whether it holds by the numbers of the nodes alone. Below level 0 it holds only then.
    fn is_evident(self, [first, second]: [Node; 2]) -> bool {
        match self {
            Self::Within => first == EMPTY || second == FULL || first == second,
            Self::AvoidsMirrorImage => first == EMPTY || second == EMPTY,
        }
    }

    /// Whether it holds of two nodes of level 0, which are given by their branches.
    fn holds_of_inputs(self, [first, second]: [&[Node]; 2]) -> bool {
        let holds = |(&one, &other)| self.is_evident([one, other]);
        match self {
            Self::Within => first.iter().zip(second).all(holds),
            // The complements of binary numbers come in the reverse order.
            Self::AvoidsMirrorImage => first.iter().zip(second.iter().rev()).all(holds),
        }
    }
}
