//! Whether a rule is ρ-safe: its new value stays ρ times the range heard away from both ends of that range.
//!
//! **Lemma.** A rule is ρ-safe on n processes if it is so at each vertex of each of its linear pieces, for
//! each number of values up to n and each rank of one's own.
//!
//! *Proof.* By shifting and scaling, the sorted values heard lie in the hull of the sorted 0/1 vectors. Both
//! margins are linear on each piece, and so least at a vertex. Merging ties only lowers the number of values,
//! and every number is tried. ∎

use super::cone::Cone;
use super::pieces::Piece;
use crate::checker::rejection::{Result, require};
use crate::checker::shared::numbers::{Ends, Form, Sign, combination, no_sign};
use crate::checker::shared::places::{places, step_state};
use crate::checker::shared::rules::facts::RuleFacts;
use crate::checker::shared::rules::hearing::Hearing;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::integer::{Vector, direction, dot};
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;

pub fn require_safe(n: usize, rule: RuleFacts, rho: &Ratio, budget: &Budget) -> Result<()> {
    for count in 2..=n {
        let corners = (1..=count).map(|first_one| step_state(count, first_one));
        let sorted_states = Piece::hull(count, corners, None, budget)?;
        let values = places(count);

        for own in 0..count {
            let hearing = Hearing {
                own: &values[own],
                sorted: values.iter().collect(),
            };
            let range = |sign: &mut Sign| rule.range(&hearing, sign);
            sorted_states.for_each(budget, &range, &mut |piece, range| {
                require!(
                    keeps_margins(piece, &range, hearing.greatest(), rho),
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

/// The greatest ρ for which the rule is ρ-safe, which is below 0 if it can leave the range heard.
pub fn greatest_rho(n: usize, rule: RuleFacts, budget: &Budget) -> Result<Ratio> {
    let mut rho = Ratio::ONE;
    for count in 2..=n {
        let corners: Vec<Vector> = (1..=count)
            .map(|first_one| step_state(count, first_one))
            .collect();
        let values = places(count);

        for own in 0..count {
            budget.check()?;
            let hearing = Hearing {
                own: &values[own],
                sorted: values.iter().collect(),
            };
            let mut lower_to = |range: &Ends<Form>, vertex: &Vector| {
                if let Some(margin) = margin_at(vertex, range) {
                    rho = rho.clone().min(margin);
                }
            };

            // A rule that compares nothing is one piece, whose vertices are the corners at any n.
            if let Ok(range) = rule.range(&hearing, &mut no_sign) {
                for corner in &corners {
                    lower_to(&range, corner);
                }
                continue;
            }

            limits::at_most("for the pieces of a rule, n", n, limits::EXACT_PROCESSES)?;
            let sorted_states = Piece::hull(count, corners.clone(), None, budget)?;
            let range = |sign: &mut Sign| rule.range(&hearing, sign);
            sorted_states.for_each(budget, &range, &mut |piece, range| {
                for vertex in piece.vertices() {
                    lower_to(&range, vertex);
                }
                Ok(())
            })?;
        }
    }
    Ok(rho)
}

/// The share of a sorted state's spread by which `range` stays from its nearer end, unless all agree.
fn margin_at(state: &Vector, range: &Ends<Form>) -> Option<Ratio> {
    let top = state.last().filter(|top| !top.is_zero())?;
    let share = |form: &Form| {
        let terms = form
            .iter()
            .zip(state)
            .filter(|(weight, value)| !weight.is_zero() && !value.is_zero());
        terms
            .map(|(weight, value)| weight * Ratio::of(value, top))
            .sum::<Ratio>()
    };
    Some(share(&range.low).min(Ratio::ONE - share(&range.high)))
}

/// Rejects a rule that can leave the range heard. Any other never widens the spread.
pub fn require_within_range(n: usize, rule: RuleFacts, budget: &Budget) -> Result<()> {
    require_safe(n, rule, &Ratio::ZERO, budget)
}

/// Whether `range` lies from ρ·`top` to (1 − ρ)·`top` on the piece. The least value heard is 0.
fn keeps_margins(piece: &Cone, range: &Ends<Form>, top: &Form, rho: &Ratio) -> bool {
    let below = combination([(Ratio::ONE, &range.low), (-rho.clone(), top)]);
    let above = combination([(Ratio::ONE - rho, top), (-Ratio::ONE, &range.high)]);
    [below, above].iter().all(|margin| {
        let margin = direction(margin);
        let mut vertices = piece.vertices();
        vertices.all(|vertex| dot(&margin, vertex).sign().is_ge())
    })
}
