//! `optimal`.

use indexmap::IndexMap;

use super::answer::{Answer, bracket};
use crate::engine::{Processes, QUICK_WORST, optimal_below, optimal_table, worst};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

/// The worst case of each of the paper's algorithms that is quick to search. None of them needs names.
fn paper_algorithms(
    model: &Model,
    rounds: usize,
    budget: &Budget,
) -> Result<IndexMap<&'static str, Ratio>> {
    let (n, mut spreads) = (model.n(), IndexMap::new());
    let algorithms = [
        ("two-process", Rule::TwoProcess, 1, n == 2),
        ("midpoint", Rule::Midpoint, 1, true),
        ("equal-neighbor", Rule::EqualNeighbor, 1, true),
        ("amortized midpoint", Rule::Midpoint, n - 1, n > 2),
    ];
    let is_quick = n <= QUICK_WORST + usize::from(rounds == 1);
    for (name, rule, block, _) in algorithms
        .into_iter()
        .filter(|algorithm| algorithm.3 && is_quick)
    {
        match worst(model, &Algorithm::of(rule).block(block), rounds, budget) {
            Ok(worst) if worst.lower == worst.upper => _ = spreads.insert(name, worst.upper),
            Ok(_) | Err(Error::Limit(_)) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(spreads)
}

pub fn answer(
    model: &Model,
    rounds: usize,
    anonymous: bool,
    table: bool,
    answer: &mut Answer,
    budget: &Budget,
) -> Result<()> {
    let processes = if anonymous {
        Processes::Anonymous
    } else {
        Processes::Named
    };
    let algorithms = paper_algorithms(model, rounds, budget)?;
    let known = algorithms.values().min().cloned().unwrap_or(Ratio::ONE);
    let best = optimal_below(model, rounds, processes, known, budget)?;
    let upper = &best.upper;
    let is_exact = best.lower == *upper;
    answer.set("anonymous", anonymous);
    answer.set("spread", is_exact.then_some(upper));
    answer.set("lower", &best.lower);
    answer.set("upper", upper);
    answer.set(
        "exact_consensus",
        (upper.is_zero() || !best.lower.is_zero()).then(|| upper.is_zero()),
    );
    answer.set("exact_for_real_inputs", is_exact);
    algorithms
        .iter()
        .for_each(|(name, spread)| answer.say(name, spread.brief()));
    answer.set("algorithms", &algorithms);
    answer.show("witness", best.witness.as_ref());
    let who = if anonymous {
        "any algorithm without names"
    } else {
        "any algorithm"
    };
    let remark = match is_exact {
        true if upper.is_zero() => "; exact consensus is possible",
        true if anonymous => ", for real inputs too",
        _ => "",
    };
    answer.conclusion = format!(
        "least spread of {who}: {}{remark}",
        bracket(&best.lower, upper)
    );
    answer.stop(best.stopped);
    if table {
        answer.set("table", optimal_table(model, rounds, processes, budget)?);
    }
    Ok(())
}
