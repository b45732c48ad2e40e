//! `optimal`: a chain gives the lower end of the bracket, and an algorithm the upper.

use indexmap::IndexMap;

use crate::checker::rejection::{Result, require};
use crate::checker::results::fields::require_equal;
use crate::checker::results::row::{Row, bracket_in_words, misplaced};
use crate::evidence::Body;
use crate::vocabulary::counts::counted;
use crate::vocabulary::error::quoted;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

/// The algorithms that `algorithms` may name.
const COMPARED: [&str; 4] = [
    "two-process",
    "midpoint",
    "equal-neighbor",
    "amortized midpoint",
];

/// Which algorithms count.
#[derive(Clone, Copy)]
struct Question {
    rounds: usize,
    anonymous: bool,
}

pub fn check(row: &mut Row, rounds: usize) -> Result<Option<Verdict>> {
    let anonymous = row.fields.take("anonymous")?;
    let question = Question { rounds, anonymous };
    let lower = question.unavoidable_spread(row)?;
    row.fields.expect("lower", &lower)?;

    let upper: Ratio = row.fields.take("upper")?;
    require!(
        lower <= upper && upper <= Ratio::ONE,
        "`upper` does not lie from `lower` to 1"
    );
    let is_exact = lower == upper;
    row.require_stop_unless(is_exact)?;

    let guaranteed = question.guaranteed_spread(row)?;
    if let Some(guaranteed) = &guaranteed {
        // A stopped search may know less than a table that was made after it.
        let is_weaker = !is_exact && upper > *guaranteed;
        if !is_weaker {
            require_equal("upper", &upper, guaranteed)?;
        }
    } else if upper < Ratio::ONE {
        row.doubt("upper", "no evidence shows that an algorithm guarantees it");
        if is_exact {
            row.doubt("spread", "it is confirmed only as a lower bound");
        }
    }

    let is_consensus_decided = upper.is_zero() || !lower.is_zero();
    row.fields
        .expect("spread", &is_exact.then(|| upper.clone()))?;
    row.fields.expect(
        "exact_consensus",
        &is_consensus_decided.then_some(upper.is_zero()),
    )?;
    row.fields.expect("exact_for_real_inputs", &is_exact)?;
    check_compared(row, &upper)?;

    question.confirm(row, &lower, guaranteed);
    Ok(Some(row.verdict_without_gate()))
}

impl Question {
    fn require_same(self, rounds: usize, anonymous: bool) -> Result<()> {
        require_equal("rounds", &self.rounds, &rounds)?;
        require_equal("anonymous", &self.anonymous, &anonymous)
    }

    /// Takes out the chain.
    fn unavoidable_spread(self, row: &mut Row) -> Result<Ratio> {
        let Some(witness) = row.evidence_or_null("witness")? else {
            return Ok(Ratio::ZERO);
        };
        let Body::Chain(chain) = &witness.body else {
            return Err(misplaced(&witness, "chain"));
        };

        // A valid chain has an execution, and all have as many rounds.
        self.require_same(chain.executions[0].rounds.len(), chain.anonymous)?;
        Ok(chain.spread.clone())
    }

    /// Takes out the evidence for the upper end, if there is any.
    fn guaranteed_spread(self, row: &mut Row) -> Result<Option<Ratio>> {
        let Some(evidence) = row.evidence_if_any("table")? else {
            return Ok(None);
        };
        let Body::ViewTable(table) = &evidence.body else {
            return Err(misplaced(&evidence, "table of views"));
        };

        self.require_same(table.views.len(), table.anonymous)?;
        Ok(Some(table.spread.clone()))
    }

    fn confirm(self, row: &mut Row, lower: &Ratio, guaranteed: Option<Ratio>) {
        let figure = match guaranteed {
            Some(upper) => bracket_in_words(lower, &upper),
            None if lower.is_zero() => return,
            None if *lower == Ratio::ONE => lower.brief(),
            None => format!("at least {}", lower.brief()),
        };
        let algorithm = if self.anonymous {
            "an anonymous algorithm"
        } else {
            "an algorithm"
        };
        let rounds = counted(self.rounds, "round");
        row.confirm(format!(
            "the least spread that {algorithm} guarantees after {rounds} is {figure}"
        ));
    }
}

/// The worst cases of the paper's algorithms come without evidence, but none can beat the best.
fn check_compared(row: &mut Row, upper: &Ratio) -> Result<()> {
    let compared: IndexMap<String, Ratio> = row.fields.take("algorithms")?;
    for (name, spread) in &compared {
        require!(
            COMPARED.contains(&name.as_str()),
            "`algorithms` has no place for {}",
            quoted(name)
        );
        require!(
            upper <= spread && *spread <= Ratio::ONE,
            "`algorithms`: the spread of {name} does not lie from `upper` to 1"
        );
        row.doubt("algorithms", "`worst` gives these figures with evidence");
    }
    Ok(())
}
