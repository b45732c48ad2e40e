//! From a ladder's run to a witness of its spread.

use super::run::Run;
use super::table::Table;
use crate::engine::methods::queries::spread::{NearWitness, SpreadQuery};
use crate::engine::shared::cycles::sorted::Lasting;
use crate::engine::shared::running::plan::{fits_a_file, run_bytes, slack};
use crate::engine::shared::running::simplify::simplified_if_short;
use crate::engine::shared::running::system::System;
use crate::evidence::Evidence;
use crate::vocabulary::budget::{Budget, Grace};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::ratio::Ratio;

/// Only a worst execution is simplified. Any other might get wider, and so differ from the figure without evidence.
#[derive(Clone, Copy)]
enum Tidying {
    Simplified,
    None,
}

/// For a run that is a limit, its ladder from the inputs 0 and 1 themselves, if that keeps up with `table`.
pub fn attaining_run(
    system: &System,
    run: &Run,
    table: &Table,
    blocks: usize,
    budget: &Budget,
) -> Result<Option<Run>> {
    let fits = fits_a_file(&system.algorithm, system.n(), blocks * system.block());
    if !run.is_a_limit(system) || !fits {
        return Ok(None);
    }

    let mut played = Run::played(&run.ladder, system);
    while played.latest() == table.spread(played.depth()) {
        if played.depth() == blocks {
            return Ok(Some(played));
        }
        budget.check()?;
        played.advance(system);
    }
    Ok(None)
}

/// The spread of a run that meets the table. Of a limit, the witness only comes near to it.
pub fn supremum(query: &SpreadQuery, run: &Run, budget: &Budget) -> Result<NearWitness> {
    let spread = run.spreads[query.blocks()].clone();
    let parted = if run.is_a_limit(query.system) {
        slack(&spread, query.at_most)
    } else {
        Ratio::ZERO
    };

    let witness = query
        .wants_evidence
        .then(|| witness(query, run, &parted, Tidying::Simplified, budget));
    Ok(NearWitness {
        spread,
        witness: witness.transpose()?,
    })
}

/// The spread of a run that does not meet the table. Of a limit, that is what its witness reaches.
pub fn lower_bound(query: &SpreadQuery, run: &Run, budget: &Budget) -> Result<NearWitness> {
    let spread = &run.spreads[query.blocks()];
    if !run.is_a_limit(query.system) {
        let witness = query
            .wants_evidence
            .then(|| witness(query, run, &Ratio::ZERO, Tidying::None, budget));
        return Ok(NearWitness {
            spread: spread.clone(),
            witness: witness.transpose()?,
        });
    }

    // A spread near 1 keeps three digits of its distance from there.
    let near_one = slack(&Ratio::ONE, Some(spread)) / Ratio::from(1000);
    let parted = slack(spread, query.at_most).min(near_one);
    let witness = witness(query, run, &parted, Tidying::None, budget)?;
    Ok(NearWitness {
        spread: witness.reached_spread().cloned().unwrap_or_default(),
        witness: query.wants_evidence.then_some(witness),
    })
}

/// The run as evidence, which must bear out its spread but for the share by which the inputs are `parted`.
fn witness(
    query: &SpreadQuery,
    run: &Run,
    parted: &Ratio,
    tidying: Tidying,
    budget: &Budget,
) -> Result<Evidence> {
    let system = query.system;
    let needed = &run.spreads[query.blocks()] * (Ratio::ONE - parted);
    let gaps = run.ladder.first_gaps(parted);
    let bits = run.bits();

    let plan = match run.sorted_block() {
        Some(block) if block.holds_for_ever() && (bits.is_some() || is_too_long(query)) => {
            let lasting = Lasting {
                rounds: query.rounds,
                spread: needed,
                bits,
            };
            return Ok(block.witness(&gaps, lasting));
        }
        Some(block) => block.plan(&gaps, query.rounds),
        None => run.ladder.plan(system, query.rounds),
    };

    let plan = match tidying {
        Tidying::Simplified => simplified_if_short(plan, system, &needed, budget),
        Tidying::None => plan,
    };

    // On a worker, which shares out the blocks.
    let grace = budget.with_grace(Grace::Witness);
    let witness = rayon::scope(|_| plan.witness_within(system, &grace))?;
    let reached = witness.reached_spread();
    if reached.is_none_or(|reached| *reached < needed) {
        return Err(Error::internal(
            "a ladder's execution is narrower than its matrix",
        ));
    }
    Ok(witness)
}

/// At the sizes of hulls a witness is an execution wherever a file can hold that, whichever method finds it.
fn is_too_long(query: &SpreadQuery) -> bool {
    let system = query.system;
    if system.model().check_searchable().is_ok() {
        return !fits_a_file(&system.algorithm, system.n(), query.rounds);
    }
    run_bytes(&system.algorithm, system.n(), query.rounds) > query.longest_execution
}
