//! Simulated annealing. A walk takes changes for the worse too, so that it can leave a local optimum,
//! and takes fewer of them as its work runs out.

use rand::RngExt;

use super::candidate::Candidate;
use super::changes::try_change;
use super::proposals::Random;
use super::walk::{NOISE, Walk};
use crate::vocabulary::budget::{Budget, Stop};

/// The changes that are tried at one temperature.
const CHANGES_PER_TEMPERATURE: usize = 16;
/// The rule evaluations between two looks at the budget, if one change takes no more.
const WORK_UNCHECKED: usize = 4096;

/// How a walk cools down.
pub struct Cooling {
    /// The first temperature. It is a share of the loss, which spans many orders of magnitude.
    pub heat: f64,
    /// The rule evaluations until the temperature is 0.
    pub work: usize,
}

impl Cooling {
    fn temperature_after(&self, work: usize) -> f64 {
        let left = 1.0 - work as f64 / self.work as f64;
        self.heat * left.powi(3)
    }
}

/// Walks until it is cold or the spread is 1, and offers each execution on the way to `records`.
pub fn anneal(
    walk: &mut Walk,
    cooling: &Cooling,
    random: &mut Random,
    records: &mut Records,
    budget: &Budget,
) -> Result<(), Stop> {
    walk.work = 0;
    records.offer(walk);

    let mut next_look = 0;
    while walk.work < cooling.work && walk.loss() > 0.0 && walk.setting.blocks > 0 {
        let temperature = cooling.temperature_after(walk.work);
        for _ in 0..CHANGES_PER_TEMPERATURE {
            if walk.work >= next_look {
                budget.check()?;
                next_look = walk.work + WORK_UNCHECKED;
            }

            let allowed = walk.loss() * (1.0 + NOISE + temperature * leeway(random));
            try_change(walk, allowed, random);
            records.offer(walk);
        }
    }
    Ok(())
}

/// A random number from 0 up, with mean 1. Its tail is heavy, so even a cool walk leaps now and then.
fn leeway(random: &mut Random) -> f64 {
    let uniform = 1.0 - random.random::<f64>();
    1.0 / uniform.sqrt() - 1.0
}

/// The last few executions that were each the best so far.
pub struct Records {
    /// The best one comes last.
    pub kept: Vec<Candidate>,
    capacity: usize,
}

impl Records {
    /// The capacity must not be 0.
    pub fn new(capacity: usize) -> Self {
        Self {
            kept: Vec::new(),
            capacity,
        }
    }

    pub fn best(&self) -> Option<&Candidate> {
        self.kept.last()
    }

    fn offer(&mut self, walk: &Walk) {
        let is_beaten =
            |best: &Candidate| walk.loss() < f64::from_bits(best.loss) * (1.0 - 10.0 * NOISE);
        if self.best().is_none_or(is_beaten) {
            if self.kept.len() == self.capacity {
                self.kept.remove(0);
            }
            self.kept.push(walk.candidate());
        }
    }
}
