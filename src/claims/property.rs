//! The properties that a claim can assert of a model.

use super::finding::Finding;
use super::spreads;
use super::{graphs, lower_bounds};
use crate::engine::Searches;
use crate::engine::{check_worst, empty_average};
use crate::evidence::statement::Statement;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

pub enum Property {
    SpreadAtMost {
        algorithm: Algorithm,
        rounds: usize,
        bound: Ratio,
    },
    /// Hulls go `depth` blocks deep; beyond that, the decision time is only bounded.
    DecidesWithin {
        algorithm: Algorithm,
        epsilon: Ratio,
        rounds: usize,
        depth: usize,
    },
    Reaches {
        algorithm: Algorithm,
        epsilon: Ratio,
    },
    RateAtMost {
        algorithm: Algorithm,
        bound: Ratio,
        tolerance: Ratio,
    },
    ValuesAtMost {
        algorithm: Algorithm,
        rounds: usize,
        count: usize,
    },
    Settles {
        algorithm: Algorithm,
    },
    Safe {
        algorithm: Algorithm,
        rho: Ratio,
    },
    NonsplitProductsContract {
        rho: Ratio,
        rounds: usize,
        bound: Ratio,
    },
    NonsplitAfter {
        rounds: usize,
    },
    BroadcastWithin {
        rounds: usize,
    },
    NoAlgorithmBeats {
        rounds: usize,
        bound: Ratio,
    },
    NoAlgorithmAttains {
        rounds: usize,
        bound: Ratio,
    },
    FastTestsAgree,
    UnrootedGraphsStall,
    PrintedMeanValueYields,
}

impl Property {
    pub fn algorithm(&self) -> Option<Algorithm> {
        match self {
            Self::SpreadAtMost { algorithm, .. }
            | Self::DecidesWithin { algorithm, .. }
            | Self::Reaches { algorithm, .. }
            | Self::RateAtMost { algorithm, .. }
            | Self::ValuesAtMost { algorithm, .. }
            | Self::Settles { algorithm }
            | Self::Safe { algorithm, .. } => Some(algorithm.clone()),
            Self::NonsplitProductsContract { rho, .. } => {
                Some(Algorithm::of(Rule::Safe(rho.clone())))
            }
            _ => None,
        }
    }

    /// The statement for evidence to prove or break, and the bound that the value found is compared with.
    pub fn assertion(&self) -> (Option<Statement>, Option<Ratio>) {
        let count = |count: &usize| Some(Ratio::count(*count));
        let (statement, bound) = match self {
            Self::SpreadAtMost { rounds, bound, .. } => (
                Statement::SpreadAtMost {
                    rounds: *rounds,
                    bound: bound.clone(),
                },
                Some(bound.clone()),
            ),
            Self::DecidesWithin {
                epsilon, rounds, ..
            } => (
                Statement::SpreadAtMost {
                    rounds: *rounds,
                    bound: epsilon.clone(),
                },
                count(rounds),
            ),
            Self::Reaches { epsilon, .. } => (
                Statement::EventuallyWithin {
                    bound: epsilon.clone(),
                },
                Some(epsilon.clone()),
            ),
            Self::RateAtMost { bound, .. } => (
                Statement::RateAtMost {
                    bound: bound.clone(),
                },
                Some(bound.clone()),
            ),
            Self::ValuesAtMost {
                rounds,
                count: most,
                ..
            } => (
                Statement::ValuesAtMost {
                    rounds: *rounds,
                    count: *most,
                },
                count(most),
            ),
            Self::Settles { .. } => (Statement::Settles {}, None),
            Self::Safe { rho, .. } => (Statement::Safe { rho: rho.clone() }, Some(rho.clone())),
            Self::NonsplitProductsContract { rounds, bound, .. } => (
                Statement::NonsplitProductsContract {
                    rounds: *rounds,
                    bound: bound.clone(),
                },
                Some(bound.clone()),
            ),
            Self::NonsplitAfter { rounds } => {
                (Statement::NonsplitAfter { rounds: *rounds }, count(rounds))
            }
            Self::BroadcastWithin { rounds } => (
                Statement::BroadcastWithin { rounds: *rounds },
                count(rounds),
            ),
            Self::NoAlgorithmBeats { rounds, bound } => (
                Statement::NoAlgorithmBeats {
                    rounds: *rounds,
                    bound: bound.clone(),
                },
                Some(bound.clone()),
            ),
            Self::NoAlgorithmAttains { rounds, bound } => (
                Statement::NoAlgorithmAttains {
                    rounds: *rounds,
                    bound: bound.clone(),
                },
                Some(bound.clone()),
            ),
            Self::PrintedMeanValueYields => (Statement::YieldsAValue {}, None),
            // The bound is on the graphs that fail.
            Self::FastTestsAgree | Self::UnrootedGraphsStall => return (None, count(&0)),
        };
        (Some(statement), bound)
    }

    pub fn validate(&self, model: &Model) -> Result<()> {
        match self {
            Self::Safe { .. } => Ok(()),
            Self::NoAlgorithmBeats { rounds, .. } => crate::engine::check_optimal(model, *rounds),
            Self::SpreadAtMost {
                algorithm, rounds, ..
            }
            | Self::DecidesWithin {
                algorithm, rounds, ..
            } => limits::at_most("the number of rounds", *rounds, limits::ROUNDS)
                .and_then(|()| check_worst(model, algorithm)),
            _ => self.algorithm().map_or_else(
                || model.check_plural(),
                |algorithm| check_worst(model, &algorithm),
            ),
        }
    }

    pub fn decide(&self, model: &Model, grids: &Searches, budget: &Budget) -> Result<Finding> {
        match self {
            Self::SpreadAtMost {
                algorithm,
                rounds,
                bound,
            } => spreads::spread_at_most(model, algorithm, *rounds, bound, budget),
            Self::DecidesWithin {
                algorithm,
                epsilon,
                rounds,
                depth,
            } => {
                let time = grids.decision_time(model, algorithm, epsilon, *depth, budget)?;
                spreads::decides_within(time, *rounds, || {
                    spreads::spread_at_most(model, algorithm, *rounds, epsilon, budget)
                })
            }
            Self::Reaches { algorithm, epsilon } => Ok(spreads::reaches(
                grids.decision_time(model, algorithm, epsilon, 1, budget)?,
            )),
            Self::RateAtMost {
                algorithm,
                bound,
                tolerance,
            } => spreads::rate_at_most(model, algorithm, bound, tolerance, budget),
            Self::ValuesAtMost {
                algorithm,
                rounds,
                count,
            } => spreads::values_at_most(grids, model, algorithm, *rounds, *count, budget),
            Self::Settles { algorithm } => spreads::settles(grids, model, algorithm, budget),
            Self::Safe { algorithm, rho } => spreads::safe(model, algorithm, rho),
            Self::NonsplitProductsContract { rho, rounds, bound } => {
                spreads::products_contract(model.n(), rho, *rounds, bound, budget)
            }
            Self::NonsplitAfter { rounds } => graphs::nonsplit_after(model, *rounds, budget),
            Self::BroadcastWithin { rounds } => graphs::broadcast_within(model, *rounds, budget),
            Self::NoAlgorithmBeats { rounds, bound } => {
                lower_bounds::no_algorithm(model, *rounds, |spread| spread < bound, budget)
            }
            Self::NoAlgorithmAttains { rounds, bound } => {
                lower_bounds::no_algorithm(model, *rounds, |spread| spread <= bound, budget)
            }
            Self::FastTestsAgree => graphs::fast_tests_agree(model.n(), budget),
            Self::UnrootedGraphsStall => graphs::unrooted_graphs_stall(model.n(), budget),
            Self::PrintedMeanValueYields => Ok(match empty_average(model) {
                Some(run) => {
                    Finding::decided(false, Some(run), None).noting("it averages an empty set")
                }
                None => Finding::open("one run yields a value, which proves nothing"),
            }),
        }
    }
}
