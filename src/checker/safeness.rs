//! That a rule is ρ-safe: on each of its linear pieces, at each vertex.

use itertools::Itertools;

use super::pieces::{Piece, places, state};
use super::rejection::{Result, require};
use super::rule::{Hearing, combination};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::integer::{direction, dot};
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

/// Merging ties only lowers the number of values, and every number is tried.
pub fn check(n: usize, rule: &Rule, rho: &Ratio, budget: &Budget) -> Result<()> {
    for count in 2..=n {
        let step = |first_one: usize| {
            state(
                &(0..count)
                    .map(|place| Ratio::from(i64::from(place >= first_one)))
                    .collect_vec(),
            )
        };
        let (sorted_states, values) = (
            Piece::hull(count, (1..=count).map(step), None, budget)?,
            places(count),
        );
        for own in 0..count {
            let hearing = Hearing {
                own: &values[own],
                sorted: values.iter().collect(),
            };
            sorted_states.for_each(budget, &|sign| hearing.range(rule, sign), &mut |piece, [low, high]| {
                let top = &values[count - 1];
                let margins = [
                    combination([(Ratio::ONE, &low), (-rho.clone(), top)]),
                    combination([(Ratio::ONE - rho, top), (-Ratio::ONE, &high)]),
                ];
                let is_kept = margins
                    .iter()
                    .map(|margin| direction(margin))
                    .all(|margin| piece.vertices().all(|vertex| dot(&margin, vertex).sign().is_ge()));
                require!(
                    is_kept,
                    "the rule is not {}-safe for a process that hears {count} values and holds number {}",
                    rho.brief(),
                    own + 1
                );
                Ok(())
            })?;
        }
    }
    Ok(())
}
