//! Running an algorithm, message by message, as the paper's Algorithms 2, 3 and 4 do.

use std::collections::BTreeSet;

use super::safeness::check_system;
use crate::evidence::witnesses::{Execution, Round};
use crate::evidence::{Body, Evidence};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::{Graph, Set, members};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::{Ratio, spread};
use crate::vocabulary::rule::Definition;

/// What a process relays during a block.
#[derive(Clone)]
enum Message<'a> {
    /// Algorithm 4: the least and the greatest value.
    Extremes(&'a Ratio, &'a Ratio),
    /// Algorithm 3: the set of values. It starts as one's own value, where the paper prints ∅.
    Values(BTreeSet<&'a Ratio>),
    /// Algorithm 2: the values with their senders.
    Signed(BTreeSet<(usize, &'a Ratio)>),
}

impl<'a> Message<'a> {
    fn start(rule: &Definition, process: usize, value: &'a Ratio) -> Self {
        if rule.merges_ties {
            Self::Values([value].into())
        } else if rule.needs_only_extremes() {
            Self::Extremes(value, value)
        } else {
            Self::Signed([(process, value)].into())
        }
    }

    fn merge(mut self, other: &Self) -> Self {
        match (&mut self, other) {
            (Self::Extremes(low, high), Self::Extremes(other_low, other_high)) => {
                (*low, *high) = ((*low).min(other_low), (*high).max(other_high));
            }
            (Self::Values(values), Self::Values(more)) => values.extend(more),
            (Self::Signed(values), Self::Signed(more)) => values.extend(more),
            _ => {}
        }
        self
    }

    fn values(&self, own: &Ratio) -> Vec<Ratio> {
        match self {
            Self::Extremes(low, high) => [*low, own, *high].map(Ratio::clone).into(),
            Self::Values(values) => values.iter().copied().cloned().collect(),
            Self::Signed(values) => values.iter().map(|&(_, value)| value.clone()).collect(),
        }
    }
}

/// Each process's least and greatest possible value after the rounds of one block, rounded.
pub fn block_ranges(
    algorithm: &Algorithm,
    rule: &Definition,
    values: &[Ratio],
    block: &[Graph],
) -> Vec<(Ratio, Ratio)> {
    let mut messages: Vec<Message> = values
        .iter()
        .enumerate()
        .map(|(p, value)| Message::start(rule, p, value))
        .collect();
    for graph in block {
        messages = (0..values.len())
            .map(|q| {
                members(graph.rows()[q] & !(1 << q))
                    .fold(messages[q].clone(), |heard, p| heard.merge(&messages[p]))
            })
            .collect();
    }
    let ranges = messages
        .iter()
        .zip(values)
        .map(|(message, own)| rule.range(own, message.values(own)));
    ranges
        .map(|(low, high)| (algorithm.round(low), algorithm.round(high)))
        .collect()
}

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

/// All that the adversary decides.
#[derive(Clone, Debug)]
pub struct Plan {
    pub initial: Vec<Ratio>,
    pub pattern: Vec<Graph>,
    pub picks: Picks,
}

impl Plan {
    /// The input in which the members of `ones` hold 1 and the others 0.
    pub fn zero_one(n: usize, ones: Set, pattern: Vec<Graph>) -> Self {
        Self {
            initial: (0..n)
                .map(|p| Ratio::from((ones >> p & 1) as i64))
                .collect(),
            pattern,
            picks: Picks::Outward,
        }
    }

    /// The values after each complete block.
    pub fn states<'a>(&'a self, algorithm: &'a Algorithm) -> impl Iterator<Item = Vec<Ratio>> + 'a {
        self.states_from(algorithm, 0, self.initial.clone())
    }

    /// The same from block `first` on, which starts with `values`.
    pub fn states_from<'a>(
        &'a self,
        algorithm: &'a Algorithm,
        first: usize,
        values: Vec<Ratio>,
    ) -> impl Iterator<Item = Vec<Ratio>> + 'a {
        let rule = algorithm.rule.definition();
        self.pattern
            .chunks_exact(algorithm.block)
            .enumerate()
            .skip(first)
            .scan(values, move |values, (index, block)| {
                let ranges = block_ranges(algorithm, &rule, values, block);
                let doubled_middle = || {
                    values
                        .iter()
                        .min()
                        .into_iter()
                        .chain(values.iter().max())
                        .cloned()
                        .sum::<Ratio>()
                };
                let pick = |(p, (low, high)): (usize, (Ratio, Ratio))| match &self.picks {
                    _ if low == high => low,
                    Picks::Given(given) if index < given.len() => {
                        given[index][p].clone().clamp(low, high)
                    }
                    Picks::Low(set) if set >> p & 1 == 1 => low,
                    Picks::Outward | Picks::Given(_) if &low + &high < doubled_middle() => low,
                    _ => high,
                };
                *values = ranges.into_iter().enumerate().map(pick).collect();
                Some(values.clone())
            })
    }

    pub fn spread(&self, algorithm: &Algorithm) -> Ratio {
        spread(
            self.states(algorithm)
                .last()
                .as_ref()
                .unwrap_or(&self.initial),
        )
    }

    /// The plan with its pattern cut or repeated to `rounds` rounds. The pattern must not be empty
    /// unless `rounds` is 0.
    pub fn repeated(&self, rounds: usize) -> Self {
        Self {
            pattern: self.pattern.iter().cycle().take(rounds).cloned().collect(),
            initial: self.initial.clone(),
            picks: self.picks.clone(),
        }
    }

    pub fn execution(&self, algorithm: &Algorithm) -> Execution {
        let (mut states, mut values) = (self.states(algorithm), self.initial.clone());
        let mut rounds = Vec::with_capacity(self.pattern.len());
        for (index, graph) in self.pattern.iter().enumerate() {
            if (index + 1) % algorithm.block == 0 {
                values = states.next().unwrap_or(values);
            }
            rounds.push(Round {
                edges: graph.edges(),
                values: values.clone(),
            });
        }
        Execution {
            algorithm: algorithm.clone(),
            initial: self.initial.clone(),
            rounds,
            loop_from: None,
            spread: spread(&values),
        }
    }

    pub fn evidence(&self, model: &Model, algorithm: &Algorithm) -> Evidence {
        Evidence::new(model, Body::Execution(self.execution(algorithm)))
    }

    /// The execution cut at the first block after which the values repeat, if there is one.
    pub fn looping(&self, model: &Model, algorithm: &Algorithm) -> Option<Evidence> {
        let mut seen = hashbrown::HashMap::new();
        let mut states = std::iter::once(self.initial.clone())
            .chain(self.states(algorithm))
            .enumerate();
        let (start, end) =
            states.find_map(|(index, values)| Some((seen.insert(values, index)?, index)))?;
        let execution = self.repeated(end * algorithm.block).execution(algorithm);
        Some(Evidence::new(
            model,
            Body::Execution(Execution {
                loop_from: Some(start * algorithm.block),
                ..execution
            }),
        ))
    }
}

/// One execution from `initial`, in which `pattern` repeats up to `rounds` rounds.
///
/// Under `safe:RHO` each process takes the end of its range that is further from the middle of all values.
pub fn simulate(
    model: &Model,
    algorithm: &Algorithm,
    pattern: &[Graph],
    initial: &[Ratio],
    rounds: usize,
) -> Result<Evidence> {
    check_system(model, algorithm)?;
    let n = model.n();
    check_run(algorithm, n, rounds)?;
    if pattern.is_empty() {
        return Err(Error::input(
            "the pattern is empty; it needs at least one graph",
        ));
    }
    if initial.len() != n {
        return Err(Error::input(format!(
            "there are {} initial values for {n} processes",
            initial.len()
        )));
    }
    if let Some(graph) = pattern.iter().find(|graph| graph.n() != n) {
        return Err(Error::input(format!(
            "the pattern has a graph on {} processes, and the model has {n}",
            graph.n()
        )));
    }
    for (p, value) in initial.iter().enumerate() {
        let problem = match algorithm.quantize {
            _ if *value < Ratio::ZERO || *value > Ratio::ONE => "is outside [0, 1]".to_owned(),
            Some(q) if algorithm.round(value.clone()) != *value => {
                format!("is off the grid: it is no multiple of 1/{q}")
            }
            _ => continue,
        };
        return Err(Error::input(format!(
            "the initial value {} of process {p} {problem}",
            value.brief()
        )));
    }
    let plan = Plan {
        initial: initial.to_vec(),
        pattern: pattern.to_vec(),
        picks: Picks::Outward,
    }
    .repeated(rounds);
    if let Some(round) = first_round_outside(model, algorithm, &plan.pattern) {
        let excuse = if algorithm.outages > 0 {
            ", and its block has no outage left"
        } else {
            ""
        };
        return Err(Error::input(format!(
            "the graph of round {} ({}) is not in the model `{model}`{excuse}",
            round + 1,
            plan.pattern[round]
        )));
    }
    Ok(plan.evidence(model, algorithm))
}

/// Refuses an execution whose numbers could grow past what an evidence file holds.
pub fn check_run(algorithm: &Algorithm, n: usize, rounds: usize) -> Result<()> {
    limits::at_most("the number of rounds", rounds, limits::ROUNDS)?;
    let rule = algorithm.rule.definition();
    // Means of up to n values have a common denominator of about 1.5 n bits.
    let bits = rule.low.weight_bits()
        + if rule.needs_only_extremes() {
            0
        } else {
            3 * n / 2
        };
    let digits = if algorithm.quantize.is_some() {
        0
    } else {
        bits * (rounds / algorithm.block) * 3 / 10
    };
    if digits > limits::EVIDENCE_DIGITS / 2
        || (digits + 4 * n) * n * rounds > limits::FILE_BYTES as usize
    {
        let most = limits::FILE_BYTES >> 20;
        return Err(Error::limit(format!(
            "{rounds} rounds at n={n} can need numbers of {digits} digits, and an execution is limited to {most} MiB and {} digits; take fewer rounds",
            limits::EVIDENCE_DIGITS / 2
        )));
    }
    Ok(())
}

/// The index of the first round whose graph neither the model nor an outage allows.
pub fn first_round_outside(
    model: &Model,
    algorithm: &Algorithm,
    pattern: &[Graph],
) -> Option<usize> {
    pattern
        .chunks(algorithm.block)
        .enumerate()
        .find_map(|(index, block)| {
            let outside = (0..block.len())
                .filter(|&round| !model.contains(&block[round]))
                .nth(algorithm.outages)?;
            Some(index * algorithm.block + outside)
        })
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    #[test]
    fn messages_agree_with_the_rule_on_the_product() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(7);
        for rule in [
            "midpoint",
            "equal-neighbor",
            "mean-value",
            "safe:1/3",
            "median",
            "own/2 + max/2",
            "min(own, mean)",
        ]
        .repeat(40)
        {
            let algorithm: Algorithm = rule.parse().unwrap();
            let (n, definition) = (random.random_range(2..7), algorithm.rule.definition());
            let values: Vec<Ratio> = (0..n)
                .map(|_| Ratio::new(random.random_range(0..5), 4))
                .collect();
            let block: Vec<Graph> = (0..3)
                .map(|_| Graph::from_rows((0..n).map(|_| 1 << random.random_range(0..n))))
                .collect();
            let product = block[0].then(&block[1]).then(&block[2]);
            let direct = |q: usize| {
                definition.range(
                    &values[q],
                    members(product.rows()[q])
                        .map(|p| values[p].clone())
                        .collect(),
                )
            };
            assert_eq!(
                block_ranges(&algorithm, &definition, &values, &block),
                (0..n).map(direct).collect::<Vec<_>>(),
                "{rule}"
            );
        }
    }
}
