//! Sets of executions as decision diagrams: level 0 branches on the input, and level t on the graph of round t.
//!
//! Equal subsets are stored once, so a set of 10¹¹ executions can take megabytes. The executions that a set of
//! processes cannot tell from a given one form a product, with one group of choices at each level, so that step
//! works on the diagram as a whole.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use indexmap::IndexSet;
use itertools::Itertools;
use smallvec::SmallVec;

use super::grouping::Grouping;
use crate::engine::shared::listing::packed::Packed;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::graph::{Set, everyone};

/// A set of executions up to some level. The first two are the same at every level.
pub type Node = u32;
const NONE: Node = 0;
const ALL: Node = 1;

/// The input, and then the graph of each round.
pub type Path = Vec<usize>;

type Nodes = SmallVec<[Node; 4]>;

#[derive(Default)]
struct Level {
    /// Each node's children, one for each choice.
    nodes: IndexSet<Rc<[Node]>, hashbrown::DefaultHashBuilder>,
    unions: HashMap<Nodes, Node>,
    blurs: HashMap<(Node, u8), Node>,
    flips: HashMap<Node, Node>,
}

pub struct Diagrams<'a> {
    n: usize,
    graphs: &'a [Packed],
    levels: Vec<Level>,
    /// By set, and whether the choices are inputs.
    groupings: HashMap<(Set, bool), Rc<Grouping>>,
    budget: &'a Budget,
}

impl<'a> Diagrams<'a> {
    pub fn new(n: usize, graphs: &'a [Packed], rounds: usize, budget: &'a Budget) -> Self {
        let level = |index: usize| {
            let constant =
                |node: Node| vec![node; if index == 0 { 1 << n } else { graphs.len() }].into();
            Level {
                nodes: [constant(NONE), constant(ALL)].into_iter().collect(),
                ..Level::default()
            }
        };
        Self {
            n,
            graphs,
            levels: (0..=rounds).map(level).collect(),
            groupings: HashMap::new(),
            budget,
        }
    }

    fn node(&mut self, level: usize, children: Vec<Node>) -> Result<Node, Stop> {
        let nodes = &mut self.levels[level].nodes;
        if let Some(known) = nodes.get_index_of(&children[..]) {
            return Ok(known as Node);
        }
        self.budget.reserve(if nodes.len() == nodes.capacity() {
            96 * nodes.len()
        } else {
            0
        })?;
        Ok(nodes.insert_full(children.into()).0 as Node)
    }

    fn children(&self, level: usize, node: Node) -> Rc<[Node]> {
        self.levels[level].nodes[node as usize].clone()
    }

    fn grouping(&mut self, level: usize, set: Set) -> Rc<Grouping> {
        let group = || {
            if level == 0 {
                Grouping::of_inputs(self.n, set)
            } else {
                Grouping::of_graphs(self.graphs, set)
            }
        };
        self.groupings
            .entry((set, level == 0))
            .or_insert_with(|| group().into())
            .clone()
    }

    /// The executions in which every input is 0.
    pub fn zeros(&mut self) -> Result<Node, Stop> {
        let inputs = self.node(
            0,
            (0..1 << self.n)
                .map(|ones| if ones == 0 { ALL } else { NONE })
                .collect(),
        )?;
        (1..self.levels.len()).try_fold(inputs, |below, level| {
            self.node(level, vec![below; self.graphs.len()])
        })
    }

    /// The union of nodes at the level below `above`.
    fn union(&mut self, above: usize, mut parts: Nodes) -> Result<Node, Stop> {
        parts.sort_unstable();
        parts.dedup();
        parts.retain(|part| *part != NONE);
        match parts[..] {
            [] => return Ok(NONE),
            [first @ ALL, ..] | [first] => return Ok(first),
            _ => {}
        }
        let level = above - 1;
        if let Some(&known) = self.levels[level].unions.get(&parts) {
            return Ok(known);
        }
        let rows = parts
            .iter()
            .map(|&part| self.children(level, part))
            .collect_vec();
        let column =
            |choice: usize| self.union(level, rows.iter().map(|row| row[choice]).collect());
        let children = (0..rows[0].len()).map(column).try_collect()?;
        let union = self.node(level, children)?;
        let unions = &mut self.levels[level].unions;
        self.budget.reserve(if unions.len() == unions.capacity() {
            80 * unions.len()
        } else {
            0
        })?;
        unions.insert(parts, union);
        Ok(union)
    }

    /// All that the processes of `set`, together, cannot tell from an execution of a node below `above`.
    fn blur(&mut self, above: usize, node: Node, set: Set) -> Result<Node, Stop> {
        if node <= ALL || set == everyone(self.n) {
            return Ok(node);
        }
        let level = above - 1;
        if let Some(&known) = self.levels[level].blurs.get(&(node, set as u8)) {
            return Ok(known);
        }
        let (children, grouping, mut of_group) = (
            self.children(level, node),
            self.grouping(level, set),
            Vec::new(),
        );
        for (group, &heard) in grouping.graphs.iter().zip(&grouping.heard) {
            let parts = group
                .iter()
                .map(|&choice| self.blur(level, children[choice as usize], heard))
                .try_collect()?;
            of_group.push(self.union(level, parts)?);
        }
        let blurred = self.node(
            level,
            grouping
                .of_graph
                .iter()
                .map(|&group| of_group[group as usize])
                .collect(),
        )?;
        self.levels[level].blurs.insert((node, set as u8), blurred);
        Ok(blurred)
    }

    /// The executions that some process cannot tell from one of `set`.
    pub fn neighbours(&mut self, set: Node) -> Result<Node, Stop> {
        let top = self.levels.len();
        let parts = (0..self.n)
            .map(|p| self.blur(top, set, 1 << p))
            .try_collect()?;
        self.union(top, parts)
    }

    /// The same executions with 0 and 1 exchanged in their inputs.
    pub fn flipped(&mut self, set: Node) -> Result<Node, Stop> {
        self.flip(self.levels.len() - 1, set)
    }

    fn flip(&mut self, level: usize, node: Node) -> Result<Node, Stop> {
        if let Some(&known) = self.levels[level].flips.get(&node) {
            return Ok(known);
        }
        let children = self.children(level, node);
        let flipped = match level {
            0 => children.iter().rev().copied().collect(),
            _ => children
                .iter()
                .map(|&child| self.flip(level - 1, child))
                .try_collect()?,
        };
        let flipped = self.node(level, flipped)?;
        self.levels[level].flips.insert(node, flipped);
        Ok(flipped)
    }

    /// The first execution in both sets.
    pub fn common(&self, first: Node, second: Node) -> Result<Option<Path>, Stop> {
        self.search(self.levels.len(), [first, second], &mut HashSet::new())
    }

    fn search(
        &self,
        above: usize,
        pair: [Node; 2],
        failed: &mut HashSet<(u8, [Node; 2])>,
    ) -> Result<Option<Path>, Stop> {
        if pair.contains(&NONE) || above == 0 {
            return Ok((!pair.contains(&NONE)).then(Path::new));
        }
        if !failed.insert((above as u8, pair)) {
            return Ok(None);
        }
        self.budget.check()?;
        let [first, second] = pair.map(|node| &self.levels[above - 1].nodes[node as usize]);
        for choice in 0..first.len() {
            if let Some(mut path) =
                self.search(above - 1, [first[choice], second[choice]], failed)?
            {
                path.push(choice);
                return Ok(Some(path));
            }
        }
        Ok(None)
    }

    /// The executions that `process` cannot tell from `path`.
    pub fn lookalikes(&mut self, path: &Path, process: usize) -> Result<Node, Stop> {
        let mut single = ALL;
        for (level, &choice) in path.iter().enumerate() {
            let mut children = self.children(level, NONE).to_vec();
            children[choice] = single;
            single = self.node(level, children)?;
        }
        self.blur(path.len(), single, 1 << process)
    }
}
