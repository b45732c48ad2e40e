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
use crate::checker::shared::numbers::{Ends, Form, Sign, combination};
use crate::checker::shared::places::{places, step_state};
use crate::checker::shared::rules::facts::RuleFacts;
use crate::checker::shared::rules::hearing::Hearing;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::integer::{direction, dot};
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
