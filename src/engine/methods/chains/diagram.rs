//! Sets of executions as decision diagrams: level 0 branches on the input, and level t on the graph
//! of round t.
//!
//! Equal subsets are stored once, so a set of 10¹¹ executions can take megabytes. The executions
//! that a set of processes cannot tell from a given one form a product, with one group of choices
//! at each level, so that step works on the diagram as a whole.

use std::rc::Rc;

use hashbrown::{DefaultHashBuilder, HashMap, HashSet};
use indexmap::IndexSet;
use itertools::Itertools;
use smallvec::SmallVec;

use super::grouping::Grouping;
use crate::engine::shared::listing::packed::Packed;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::graph::{Set, everyone};

/// A set of executions. One of *height* h makes the choices of the first h levels, and is known by
/// its number in level h − 1. Its children have height h − 1.
pub type Diagram = u32;

/// These two have the same number at every height, and are the only ones of height 0.
const NONE: Diagram = 0;
const ALL: Diagram = 1;

/// What a full table takes for each of its entries when it grows.
const BYTES_PER_DIAGRAM: usize = 96;
const BYTES_PER_UNION: usize = 80;

/// The operands of a union.
type Operands = SmallVec<[Diagram; 4]>;

/// By process, the executions in which it has one of some views.
pub type Layer = Operands;

/// One execution, as its choice at each level.
#[derive(Clone, Default)]
pub struct Choices(Vec<usize>);

impl Choices {
    /// The processes whose input is 1.
    pub fn ones(&self) -> Set {
        self.0[0] as Set
    }

    /// The number of each round's graph.
    pub fn graphs(&self) -> &[usize] {
        &self.0[1..]
    }

    /// The same execution with 0 and 1 exchanged in its input.
    pub fn flipped(mut self, n: usize) -> Self {
        self.0[0] ^= everyone(n) as usize;
        self
    }
}

/// The diagrams of one height, and the results of operations on them.
#[derive(Default)]
struct DiagramLevel {
    /// By diagram, its child for each choice.
    children: IndexSet<Rc<[Diagram]>, DefaultHashBuilder>,
    unions: HashMap<Operands, Diagram>,
    blurs: HashMap<Blur, Diagram>,
    flips: HashMap<Diagram, Diagram>,
}

impl DiagramLevel {
    fn new(choices: usize) -> Self {
        let constants = [NONE, ALL].map(|constant| vec![constant; choices].into());
        Self {
            children: constants.into_iter().collect(),
            ..Self::default()
        }
    }
}

/// The arguments of [`Diagrams::blur`].
#[derive(PartialEq, Eq, Hash)]
struct Blur {
    diagram: Diagram,
    observers: u8,
}

/// Two diagrams of one height, in which a common execution is sought.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Intersection {
    height: u8,
    sides: [Diagram; 2],
}

/// The store of all diagrams. Its operations take and give those of full height.
pub struct Diagrams<'a> {
    n: usize,
    graphs: &'a [Packed],
    levels: Vec<DiagramLevel>,
    /// By observers.
    input_groupings: HashMap<Set, Rc<Grouping>>,
    graph_groupings: HashMap<Set, Rc<Grouping>>,
    budget: &'a Budget,
}

impl<'a> Diagrams<'a> {
    pub fn new(n: usize, graphs: &'a [Packed], rounds: usize, budget: &'a Budget) -> Self {
        let mut levels = vec![DiagramLevel::new(1 << n)];
        levels.resize_with(rounds + 1, || DiagramLevel::new(graphs.len()));
        Self {
            n,
            graphs,
            levels,
            input_groupings: HashMap::new(),
            graph_groupings: HashMap::new(),
            budget,
        }
    }

    /// The executions in which every input is 0.
    pub fn zeros(&mut self) -> Result<Diagram, Stop> {
        let mut inputs = vec![NONE; 1 << self.n];
        inputs[0] = ALL;

        let mut zeros = self.intern(0, inputs)?;
        for level in 1..self.levels.len() {
            zeros = self.intern(level, vec![zeros; self.graphs.len()])?;
        }
        Ok(zeros)
    }

    /// The views that occur in the executions of `diagram`.
    pub fn views(&mut self, diagram: Diagram) -> Result<Layer, Stop> {
        let height = self.levels.len();
        (0..self.n)
            .map(|p| self.blur(height, diagram, 1 << p))
            .try_collect()
    }

    /// The executions in which some process has one of these views.
    pub fn executions(&mut self, views: &Layer) -> Result<Diagram, Stop> {
        self.union(self.levels.len(), views.clone())
    }

    /// Frees what is kept only to save work, which is most of the store.
    pub fn forget_operations(&mut self) {
        for level in &mut self.levels {
            level.unions = HashMap::new();
            level.blurs = HashMap::new();
            level.flips = HashMap::new();
        }
    }

    /// The executions that `process` cannot tell from `execution`.
    pub fn lookalikes(&mut self, execution: &Choices, process: usize) -> Result<Diagram, Stop> {
        let mut single = ALL;
        for (level, &choice) in execution.0.iter().enumerate() {
            let mut children = self.children(level, NONE).to_vec();
            children[choice] = single;
            single = self.intern(level, children)?;
        }
        self.blur(self.levels.len(), single, 1 << process)
    }

    /// The same executions with 0 and 1 exchanged in their inputs.
    pub fn flipped(&mut self, diagram: Diagram) -> Result<Diagram, Stop> {
        self.flip(self.levels.len() - 1, diagram)
    }

    /// The first execution that is in both sets.
    pub fn common(&self, first: Diagram, second: Diagram) -> Result<Option<Choices>, Stop> {
        let both = Intersection {
            height: self.levels.len() as u8,
            sides: [first, second],
        };
        self.first_in(both, &mut HashSet::new())
    }

    /// The diagram with these children, which is stored unless it is known.
    fn intern(&mut self, level: usize, children: Vec<Diagram>) -> Result<Diagram, Stop> {
        let stored = &mut self.levels[level].children;
        if let Some(known) = stored.get_index_of(&children[..]) {
            return Ok(known as Diagram);
        }

        let growth = entries_to_move(stored.len(), stored.capacity());
        self.budget.reserve(BYTES_PER_DIAGRAM * growth)?;
        Ok(stored.insert_full(children.into()).0 as Diagram)
    }

    /// By choice, the child of a diagram of this level.
    pub fn children(&self, level: usize, diagram: Diagram) -> Rc<[Diagram]> {
        self.levels[level].children[diagram as usize].clone()
    }

    fn grouping(&mut self, level: usize, observers: Set) -> Rc<Grouping> {
        let grouping = if level == 0 {
            self.input_groupings
                .entry(observers)
                .or_insert_with(|| Grouping::of_inputs(self.n, observers).into())
        } else {
            self.graph_groupings
                .entry(observers)
                .or_insert_with(|| Grouping::of_graphs(self.graphs, observers).into())
        };
        grouping.clone()
    }

    fn union(&mut self, height: usize, mut operands: Operands) -> Result<Diagram, Stop> {
        operands.sort_unstable();
        operands.dedup();
        operands.retain(|operand| *operand != NONE);
        match operands[..] {
            [] => return Ok(NONE),
            [ALL, ..] => return Ok(ALL),
            [only] => return Ok(only),
            _ => {}
        }

        let level = height - 1;
        if let Some(&known) = self.levels[level].unions.get(&operands) {
            return Ok(known);
        }

        let rows = operands
            .iter()
            .map(|&operand| self.children(level, operand))
            .collect_vec();
        let mut children = Vec::with_capacity(rows[0].len());
        for choice in 0..rows[0].len() {
            let column = rows.iter().map(|row| row[choice]).collect();
            children.push(self.union(height - 1, column)?);
        }
        let union = self.intern(level, children)?;

        let unions = &mut self.levels[level].unions;
        let growth = entries_to_move(unions.len(), unions.capacity());
        self.budget.reserve(BYTES_PER_UNION * growth)?;
        unions.insert(operands, union);
        Ok(union)
    }

    /// All that the `observers`, together, cannot tell from an execution of `diagram`.
    ///
    /// They see the group of the last choice, and before it whatever those whom they hear saw.
    fn blur(&mut self, height: usize, diagram: Diagram, observers: Set) -> Result<Diagram, Stop> {
        if matches!(diagram, NONE | ALL) || observers == everyone(self.n) {
            return Ok(diagram);
        }

        let level = height - 1;
        let key = Blur {
            diagram,
            observers: observers as u8,
        };
        if let Some(&known) = self.levels[level].blurs.get(&key) {
            return Ok(known);
        }

        let children = self.children(level, diagram);
        let grouping = self.grouping(level, observers);
        let mut by_group = Vec::new();
        for (choices, &heard) in grouping.groups.iter().zip(&grouping.heard) {
            let blurred_children = choices
                .iter()
                .map(|&choice| self.blur(height - 1, children[choice as usize], heard))
                .try_collect()?;
            by_group.push(self.union(height - 1, blurred_children)?);
        }

        let groups = grouping.group_of.iter();
        let by_choice = groups.map(|&group| by_group[group as usize]).collect();
        let blurred = self.intern(level, by_choice)?;
        self.levels[level].blurs.insert(key, blurred);
        Ok(blurred)
    }

    fn flip(&mut self, level: usize, diagram: Diagram) -> Result<Diagram, Stop> {
        if let Some(&known) = self.levels[level].flips.get(&diagram) {
            return Ok(known);
        }

        let children = self.children(level, diagram);
        let flipped_children = if level == 0 {
            // Complements of sets come in the reverse order.
            children.iter().rev().copied().collect()
        } else {
            children
                .iter()
                .map(|&child| self.flip(level - 1, child))
                .try_collect()?
        };

        let flipped = self.intern(level, flipped_children)?;
        self.levels[level].flips.insert(diagram, flipped);
        Ok(flipped)
    }

    /// Depth first. The first find ends the search, so all that was `tried` before is empty.
    fn first_in(
        &self,
        both: Intersection,
        tried: &mut HashSet<Intersection>,
    ) -> Result<Option<Choices>, Stop> {
        if both.sides.contains(&NONE) {
            return Ok(None);
        }
        if both.height == 0 {
            return Ok(Some(Choices::default()));
        }
        if !tried.insert(both) {
            return Ok(None);
        }
        self.budget.check()?;

        let height = both.height - 1;
        let stored = &self.levels[usize::from(height)].children;
        let [first, second] = both.sides.map(|side| &stored[side as usize]);
        for choice in 0..first.len() {
            let sides = [first[choice], second[choice]];
            if let Some(mut execution) = self.first_in(Intersection { height, sides }, tried)? {
                execution.0.push(choice);
                return Ok(Some(execution));
            }
        }
        Ok(None)
    }
}

/// How many entries one more insertion moves: all if the table is full, and otherwise none.
fn entries_to_move(entries: usize, capacity: usize) -> usize {
    if entries == capacity { entries } else { 0 }
}
