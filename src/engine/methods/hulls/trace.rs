//! Tracing the upper bound back to an input.
//!
//! A demand is pulled back through one arrival after another. At the inputs it is a linear program
//! whose solution is a real worst case. If instead a hull meets a demand that none of its arrivals
//! meets, that is a *dead end*: the hull holds a state that is not reachable.

use std::sync::Arc;

use hashbrown::HashSet;

use super::arrival::Arrival;
use super::constraint::Constraint;
use super::demand::{Aim, Demand, Solutions, SolvedDemand};
use super::finish::Goal;
use super::level::Level;
use crate::engine::shared::listing::dynamics::{Dynamics, Finish, OrderCell};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;

/// Dead ends to collect before dividing, since each division means computing levels again.
const DEAD_ENDS: usize = 24;

/// A real way to the bound, or arbitrarily close to it.
#[derive(Clone)]
pub struct Trail {
    pub first_cell: OrderCell,
    pub inputs: Solutions,
    /// One for each block but the last.
    pub steps: Vec<TrailStep>,
    pub finish: Finish,
}

/// One block of a trail.
#[derive(Clone)]
pub struct TrailStep {
    pub arrival: Arc<Arrival>,
    /// What the state after the block must meet.
    pub demand: Vec<Constraint>,
}

/// How a trace ends.
pub enum Traced {
    Found(Box<Trail>),
    DeadEnds(Vec<Demand>),
}

/// Searches depth first for a trail from the inputs to one of `goals`.
///
/// With [`Aim::Attain`] the search is complete and collects no dead ends: no trail means that the
/// bound is only approached.
pub fn trace(
    dynamics: &Dynamics,
    levels: &[Level],
    goals: impl Iterator<Item = Goal>,
    aim: Aim,
    budget: &Budget,
) -> Result<Traced> {
    let mut tracer = Tracer {
        dynamics,
        levels,
        aim,
        visited: HashSet::new(),
        dead_ends: Vec::new(),
    };
    for goal in goals {
        if let Some(trail) = tracer.trace_goal(goal, budget)? {
            return Ok(Traced::Found(Box::new(trail)));
        }
        if tracer.has_enough_dead_ends() {
            break;
        }
    }
    Ok(Traced::DeadEnds(tracer.dead_ends))
}

/// What the searches from all goals share.
struct Tracer<'a> {
    dynamics: &'a Dynamics,
    levels: &'a [Level],
    aim: Aim,
    visited: HashSet<Demand>,
    dead_ends: Vec<Demand>,
}

/// A demand on the search's stack.
struct OpenDemand {
    demand: Demand,
    /// How many arrivals of its leaf have been tried. The search is following the last of them.
    tried: usize,
    /// Whether one of them led to a demand that the level before meets.
    has_way_back: bool,
}

impl Tracer<'_> {
    fn has_enough_dead_ends(&self) -> bool {
        self.dead_ends.len() >= DEAD_ENDS
    }

    fn trace_goal(&mut self, goal: Goal, budget: &Budget) -> Result<Option<Trail>> {
        let mut stack: Vec<OpenDemand> = Vec::new();
        let mut next = Some(Demand {
            level: self.levels.len() - 1,
            leaf: goal.leaf,
            constraints: goal.constraints,
        });

        while !self.has_enough_dead_ends() {
            budget.check()?;
            if let Some(demand) = next
                && let Some(solved) = demand.solve(self.levels, self.aim)
            {
                if solved.demand.level == 0 {
                    return Ok(Some(self.trail(solved, stack, goal.finish)));
                }
                self.descend(solved.demand, &mut stack);
            }

            let Some(open) = stack.last_mut() else {
                break;
            };
            next = self.try_next_arrival(open);
            if next.is_none() {
                self.backtrack(&mut stack);
            }
        }
        Ok(None)
    }

    /// Goes on with a demand that its leaf meets, unless the search has been there.
    fn descend(&mut self, demand: Demand, stack: &mut Vec<OpenDemand>) {
        if let Some(later) = stack.last_mut() {
            later.has_way_back = true;
        }
        if self.visited.insert(demand.clone()) {
            stack.push(OpenDemand {
                demand,
                tried: 0,
                has_way_back: false,
            });
        }
    }

    /// The demand one block earlier, through the next arrival that may meet `open`.
    fn try_next_arrival(&self, open: &mut OpenDemand) -> Option<Demand> {
        let arrivals = &open.demand.leaf_in(self.levels).arrivals;
        for arrival in &arrivals[open.tried..] {
            open.tried += 1;
            if open.demand.may_be_met_by(arrival) {
                return Some(open.demand.before(self.dynamics, arrival));
            }
        }
        None
    }

    fn backtrack(&mut self, stack: &mut Vec<OpenDemand>) {
        if let Some(open) = stack.pop()
            && !open.has_way_back
            && self.aim == Aim::Approach
        {
            self.dead_ends.push(open.demand);
        }
    }

    /// The trail that starts with the inputs `first`, and goes on from the top of `stack` down.
    fn trail(&self, first: SolvedDemand, stack: Vec<OpenDemand>, finish: Finish) -> Trail {
        let steps = stack.into_iter().rev().map(|open| TrailStep {
            arrival: open.demand.leaf_in(self.levels).arrivals[open.tried - 1].clone(),
            demand: open.demand.constraints,
        });
        Trail {
            first_cell: first.demand.leaf_in(self.levels).region.cell.clone(),
            inputs: first.solutions,
            steps: steps.collect(),
            finish,
        }
    }
}
