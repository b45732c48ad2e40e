//! The cases of a lower bound that holds for each stretch of rounds.

use crate::claims::case::Case;
use crate::evidence::statement::Statement;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// How many rounds of a per-round bound are tried: the search grows steeply with n.
pub fn affordable_rounds(n: usize) -> usize {
    match n {
        ..=4 => 3,
        5 => 2,
        6.. => 1,
    }
}

/// That no algorithm beats `factor` a round, for the first `rounds` rounds.
pub fn per_round(model: &Model, factor: Ratio, rounds: usize) -> Vec<Case> {
    per_stretch(model, factor, 1, rounds)
}

/// That no algorithm beats `factor` in each stretch of `stride` rounds, for the first `stretches`.
/// The longest case leads.
pub fn per_stretch(model: &Model, factor: Ratio, stride: usize, stretches: usize) -> Vec<Case> {
    let mut cases = Vec::new();
    for count in (1..=stretches).rev() {
        let rounds = count * stride;
        let bound = factor.pow(count);
        let none_beats = Statement::NoAlgorithmBeats { rounds, bound };
        cases.push(Case::new(format!("{model}, T={rounds}"), model, none_beats));
    }
    cases
}
