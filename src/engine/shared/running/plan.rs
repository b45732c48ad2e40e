//! A plan is all that the adversary decides. Running it gives an execution.

use hashbrown::HashMap;

use super::system::{Allowed, System};
use crate::evidence::witnesses::{Execution, Round};
use crate::evidence::{Body, Evidence};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::{Graph, Set, has};
use crate::vocabulary::limits;
use crate::vocabulary::ratio::{Ratio, spread};

/// How the adversary picks within the safe range of `safe:RHO`. Other rules leave no choice.
#[derive(Clone, Debug, Default)]
pub enum Picks {
    /// The end that is further from the middle of all values; the upper one on a tie.
    #[default]
    Outward,
    /// These processes take the lower end, and the others the upper.
    Low(Set),
    /// The values after each block, moved into the range if need be; outward once they run out.
    Given(Vec<Vec<Ratio>>),
}

impl Picks {
    /// The value of `process` after the block with this index, which started from `before`.
    fn pick(&self, block: usize, process: usize, allowed: Allowed, before: &[Ratio]) -> Ratio {
        let Allowed { low, high } = allowed;
        if low == high {
            return low;
        }

        let goes_low = match self {
            Self::Given(given) if block < given.len() => {
                return given[block][process].clone().clamp(low, high);
            }
            Self::Low(lows) => has(*lows, process),
            Self::Outward | Self::Given(_) => &low + &high < sum_of_extremes(before),
        };
        if goes_low { low } else { high }
    }
}

fn sum_of_extremes(values: &[Ratio]) -> Ratio {
    match (values.iter().min(), values.iter().max()) {
        (Some(least), Some(greatest)) => least + greatest,
        _ => Ratio::ZERO,
    }
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub initial: Vec<Ratio>,
    /// The graph of each round.
    pub pattern: Vec<Graph>,
    pub picks: Picks,
}

impl Plan {
    /// The input in which the members of `ones` hold 1 and the others 0.
    pub fn zero_one(n: usize, ones: Set, pattern: Vec<Graph>) -> Self {
        let input = |p| Ratio::from(i64::from(has(ones, p)));
        Self {
            initial: (0..n).map(input).collect(),
            pattern,
            picks: Picks::Outward,
        }
    }

    /// No rounds yet, and an input in which process 0 alone holds 0.
    pub fn start(n: usize) -> Self {
        Self::zero_one(n, !1, Vec::new())
    }

    /// A plan for when nothing better is known, or when every plan is as bad.
    pub fn any(system: &System, rounds: usize) -> Result<Self> {
        let mut plan = Self::start(system.n());
        system.resize(&mut plan.pattern, rounds)?;
        Ok(plan)
    }

    /// The plan with its pattern cut or repeated to `rounds` rounds, whether or not that is allowed.
    /// The pattern must not be empty unless `rounds` is 0.
    pub fn cycled(&self, rounds: usize) -> Self {
        Self {
            initial: self.initial.clone(),
            pattern: self.pattern.iter().cycle().take(rounds).cloned().collect(),
            picks: self.picks.clone(),
        }
    }

    /// As [`Self::cycled`], if the adversary may play that.
    pub fn repeated(&self, system: &System, rounds: usize) -> Option<Self> {
        let plan = self.cycled(rounds);
        system.adversary.allows(&plan.pattern).then_some(plan)
    }

    /// The values after each complete block.
    pub fn states<'a>(&'a self, system: &'a System) -> impl Iterator<Item = Vec<Ratio>> + 'a {
        self.states_from(system, 0, self.initial.clone())
    }

    /// The same from block `first` on, which starts with `values`.
    pub fn states_from<'a>(
        &'a self,
        system: &'a System,
        first: usize,
        mut values: Vec<Ratio>,
    ) -> impl Iterator<Item = Vec<Ratio>> + 'a {
        let blocks = self.pattern.chunks_exact(system.block()).enumerate();
        blocks.skip(first).map(move |(block, graphs)| {
            let ranges = system.allowed_after(&values, graphs).into_iter();
            values = ranges
                .enumerate()
                .map(|(process, allowed)| self.picks.pick(block, process, allowed, &values))
                .collect();
            values.clone()
        })
    }

    /// The values at the end.
    pub fn last_values(&self, system: &System) -> Vec<Ratio> {
        let last = self.states(system).last();
        last.unwrap_or_else(|| self.initial.clone())
    }

    /// The spread at the end.
    pub fn spread(&self, system: &System) -> Ratio {
        spread(&self.last_values(system))
    }

    /// Every witness is made here, so none can break the adversary's rules, however it was built.
    fn execution(&self, system: &System) -> Result<Execution> {
        if !system.adversary.allows(&self.pattern) {
            return Err(Error::internal("a witness breaks its model or schedule"));
        }

        let mut states = self.states(system);
        let mut values = self.initial.clone();
        let mut rounds = Vec::with_capacity(self.pattern.len());
        for (round, graph) in (1_usize..).zip(&self.pattern) {
            if round.is_multiple_of(system.block())
                && let Some(next) = states.next()
            {
                values = next;
            }
            rounds.push(Round {
                edges: graph.edges(),
                values: values.clone(),
            });
        }

        Ok(Execution {
            algorithm: system.algorithm.clone(),
            initial: self.initial.clone(),
            rounds,
            loop_from: None,
            spread: spread(&values),
        })
    }

    pub fn witness(&self, system: &System) -> Result<Evidence> {
        Ok(system.evidence(Body::Execution(self.execution(system)?)))
    }

    /// The execution cut at the first block after which the values repeat, if there is one and the
    /// blocks between can be played for ever.
    pub fn looping_witness(&self, system: &System) -> Result<Option<Evidence>> {
        if !system.has_independent_blocks() {
            return Ok(None);
        }

        let mut first_seen = HashMap::new();
        let states = std::iter::once(self.initial.clone()).chain(self.states(system));
        for (blocks, values) in states.enumerate() {
            if let Some(start) = first_seen.insert(values, blocks) {
                let mut execution = self.cycled(blocks * system.block()).execution(system)?;
                execution.loop_from = Some(start * system.block());
                return Ok(Some(system.evidence(Body::Execution(execution))));
            }
        }
        Ok(None)
    }
}

/// The share by which a witness may miss `supremum`: it stays within 10⁻⁶, and above `at_most`.
pub fn slack(supremum: &Ratio, at_most: Option<&Ratio>) -> Ratio {
    let room = match at_most {
        Some(bound) if bound < supremum => (supremum - bound) / Ratio::from(2),
        _ => Ratio::ONE,
    };
    let tenth = Ratio::new(1, 10);
    tenth.pow(tenth.powers_to_reach(&room).max(6))
}

/// Refuses an execution whose numbers could grow past what an evidence file holds.
pub fn check_run(algorithm: &Algorithm, n: usize, rounds: usize) -> Result<()> {
    limits::at_most("the number of rounds", rounds, limits::ROUNDS)?;

    let digits = digits_after(algorithm, n, rounds);
    let most_digits = limits::EVIDENCE_DIGITS / 2;
    let bytes = (digits + 4 * n) * n * rounds;
    if digits > most_digits || bytes > limits::FILE_BYTES as usize {
        let mebibytes = limits::FILE_BYTES >> 20;
        return Err(Error::limit(format!(
            "{rounds} rounds at n={n} can need numbers of {digits} digits, and an execution is \
             limited to {mebibytes} MiB and {most_digits} digits; take fewer rounds"
        )));
    }
    Ok(())
}

/// About how many digits a denominator can gain in `rounds` rounds.
fn digits_after(algorithm: &Algorithm, n: usize, rounds: usize) -> usize {
    if algorithm.quantize.is_some() {
        return 0;
    }

    let rule = algorithm.rule.definition();
    let mut bits_per_block = rule.low.weight_bits();
    if !rule.needs_only_extremes() {
        // Means of up to n values have a common denominator of about 1.5 n bits.
        bits_per_block += 3 * n / 2;
    }
    bits_per_block * (rounds / algorithm.block) * 3 / 10
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vocabulary::model::Model;

    #[test]
    fn a_plan_repeats_only_as_far_as_the_schedule_allows() {
        let algorithm = "midpoint".parse::<Algorithm>().unwrap().block(3).outages(1);
        let system = System::new(&Model::named("rooted", 2).unwrap(), &algorithm);
        let plan = Plan::zero_one(2, 1, vec![Graph::empty(2), Graph::complete(2)]);

        assert!(plan.repeated(&system, 2).is_some());
        assert!(plan.repeated(&system, 3).is_none());
        assert!(plan.cycled(2).witness(&system).is_ok());
        assert!(plan.cycled(3).witness(&system).is_err());
    }
}
