//! What a piece of evidence shows, in the terms that every kind of picture needs.

use itertools::Itertools;

use crate::evidence::statement::Statement;
use crate::evidence::witnesses::{BareRound, Chain, Cycle, Execution, Polynomial};
use crate::evidence::{Body, Evidence};
use crate::vocabulary::counts::counted;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::{Graph, check_size};
use crate::vocabulary::ratio::{Ratio, spread};

#[derive(Default)]
pub struct Story {
    pub n: usize,
    pub title: String,
    pub caption: String,
    /// The statement that is broken.
    pub alarm: Option<String>,
    pub pattern: Vec<Graph>,
    /// The inputs, and then the values after each round.
    pub values: Vec<Vec<Ratio>>,
    pub bound: Option<Ratio>,
    pub loop_from: Option<usize>,
    /// Two processes whose ancestors never meet.
    pub split: Option<[usize; 2]>,
    pub links: Vec<ChainLink>,
    /// Upper bounds on the spread, by round.
    pub ceiling: Vec<(usize, Ratio)>,
}

pub struct ChainLink {
    pub initial: Vec<Ratio>,
    pub pattern: Vec<Graph>,
    pub from: usize,
    pub to: usize,
}

fn listed(processes: &[usize]) -> String {
    format!("{{{}}}", processes.iter().join(", "))
}

impl Story {
    pub fn of(evidence: &Evidence) -> Result<Self> {
        let n = evidence.n;
        check_size(n)?;
        let algorithm = evidence
            .algorithm()
            .map(|algorithm| format!("{algorithm}; "))
            .unwrap_or_default();
        let mut story = Self {
            n,
            title: format!("{}: {algorithm}{}, n={n}", evidence.kind(), evidence.model),
            caption: evidence
                .proves
                .as_ref()
                .map(|statement| format!("It proves that {statement}."))
                .unwrap_or_default(),
            alarm: evidence
                .breaks
                .as_ref()
                .map(|statement| format!("It breaks the statement that {statement}.")),
            pattern: evidence.pattern().unwrap_or_default(),
            bound: evidence
                .breaks
                .as_ref()
                .and_then(Statement::spread_bound)
                .cloned(),
            ..Self::default()
        };
        story.tell(&evidence.body)?;
        let inputs = story.links.iter().map(|link| &link.initial);
        let named = story
            .links
            .iter()
            .flat_map(|link| [link.from, link.to])
            .chain(story.split.into_iter().flatten());
        let lacks_graphs =
            !story.values.is_empty() && story.values.len() != story.pattern.len() + 1;
        if lacks_graphs
            || story
                .values
                .iter()
                .chain(inputs)
                .any(|values| values.len() != n)
            || named.max().is_some_and(|p| p >= n)
        {
            return Err(Error::input(format!(
                "the evidence does not fit its {n} processes; `check` says where"
            )));
        }
        Ok(story)
    }

    fn tell(&mut self, body: &Body) -> Result<()> {
        let rounds = counted(self.pattern.len(), "round");
        let endless = |loop_from: &Option<usize>| {
            if loop_from.is_some() {
                ", however often repeated,"
            } else {
                ""
            }
        };
        match body {
            Body::Execution(execution) => self.tell_execution(execution),
            Body::Cycle(cycle) => self.tell_cycle(cycle),
            Body::Chain(chain) => self.tell_chain(chain)?,
            Body::SplitProduct(product) => {
                let ([p, q], [left, right]) = (
                    product.processes,
                    product.ancestors.each_ref().map(|set| listed(set)),
                );
                self.caption = format!(
                    "After {rounds}{} process {p} has heard of {left} and process {q} of {right}: nobody in common.",
                    endless(&product.loop_from)
                );
                self.split = Some(product.processes);
            }
            Body::SlowBroadcast(pattern) => {
                self.caption = format!(
                    "After {rounds}{} no process is heard by all.",
                    endless(&pattern.loop_from)
                )
            }
            Body::EmptyAverage(run) => {
                self.pattern = run
                    .rounds
                    .iter()
                    .map(|round| Graph::from_edges(self.n, &round.edges))
                    .collect::<Result<_>>()?;
                self.caption = format!(
                    "Every set V stays empty, so process {} has nothing to average.",
                    run.process
                );
            }
            Body::HullBound(bound) => {
                let later = bound.bounds.iter().enumerate().map(|(index, spread)| {
                    (
                        (index + 1).saturating_mul(bound.algorithm.block),
                        spread.clone(),
                    )
                });
                self.ceiling = std::iter::once((0, Ratio::ONE)).chain(later).collect();
                self.caption = format!(
                    "No execution has a spread above {} after {}.",
                    bound.spread.brief(),
                    counted(bound.rounds, "round")
                );
            }
            _ => {
                return Err(Error::input(
                    "this kind of certificate has no picture; render the witness that was written beside it",
                ));
            }
        }
        Ok(())
    }

    fn tell_execution(&mut self, execution: &Execution) {
        self.values = std::iter::once(&execution.initial)
            .chain(execution.rounds.iter().map(|round| &round.values))
            .cloned()
            .collect();
        self.loop_from = execution
            .loop_from
            .filter(|&first| first < execution.rounds.len());
        let looping = self
            .loop_from
            .map(|first| format!(" From round {} on it repeats for ever.", first + 1))
            .unwrap_or_default();
        self.caption = format!(
            "The spread is {} after {}.{looping}",
            execution.spread.brief(),
            counted(execution.rounds.len(), "round")
        );
    }

    fn tell_cycle(&mut self, cycle: &Cycle) {
        let z = (cycle.root[0].to_f64() + cycle.root[1].to_f64()) / 2.0;
        let value = |polynomial: &Polynomial| {
            polynomial
                .iter()
                .rev()
                .fold(0.0, |sum, coefficient| sum * z + coefficient.to_f64())
        };
        let (low, high) = cycle
            .initial
            .iter()
            .map(value)
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
                (low.min(value), high.max(value))
            });
        let scaled = |values: &Vec<Polynomial>| {
            values
                .iter()
                .map(|polynomial| {
                    Ratio::from_f64((value(polynomial) - low) / (high - low)).unwrap_or_default()
                })
                .collect()
        };
        self.values = std::iter::once(&cycle.initial)
            .chain(cycle.rounds.iter().map(|round| &round.values))
            .map(scaled)
            .collect();
        self.caption = format!(
            "These rounds scale the state by ≈{z:.6} and can repeat, so the rate is at least {}.",
            cycle.rate.brief()
        );
    }

    fn tell_chain(&mut self, chain: &Chain) -> Result<()> {
        for link in &chain.executions {
            let pattern = link
                .rounds
                .iter()
                .map(|BareRound { edges }| Graph::from_edges(self.n, edges))
                .collect::<Result<_>>()?;
            self.links.push(ChainLink {
                initial: link.initial.clone(),
                pattern,
                from: link.from,
                to: link.to,
            });
        }
        self.caption = format!(
            "The process between two executions cannot tell them apart. Outputs climb from 0 to 1 in {}, so any algorithm ends at least {} apart in one of them.",
            counted(chain.executions.len(), "execution"),
            chain.spread.brief()
        );
        Ok(())
    }

    /// One line for each step that a page shows, from step 0.
    pub fn steps(&self) -> Vec<String> {
        let shown = |values: &[Ratio]| values.iter().map(Ratio::brief).join(", ");
        if !self.links.is_empty() {
            let line = |(index, link): (usize, &ChainLink)| {
                format!(
                    "execution {}: inputs {}; rounds {}; from process {} to {}",
                    index + 1,
                    shown(&link.initial),
                    link.pattern.iter().join(" | "),
                    link.from,
                    link.to
                )
            };
            return self.links.iter().enumerate().map(line).collect();
        }
        let values = |step: usize| {
            self.values
                .get(step)
                .map(|values| {
                    format!(
                        "; values {}; spread {}",
                        shown(values),
                        spread(values).brief()
                    )
                })
                .unwrap_or_default()
        };
        let rounds = self
            .pattern
            .iter()
            .enumerate()
            .map(|(index, graph)| format!("round {}: {graph}{}", index + 1, values(index + 1)));
        std::iter::once(format!("start{}", values(0)))
            .chain(rounds)
            .collect()
    }
}
