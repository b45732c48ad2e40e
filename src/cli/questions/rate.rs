//! `rate`.

use super::answer::{Answer, bracket};
use crate::engine::rate;
use crate::evidence::statement::Statement;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

pub fn answer(
    model: &Model,
    algorithm: &Algorithm,
    tolerance: &Ratio,
    at_most: Option<&Ratio>,
    answer: &mut Answer,
    budget: &Budget,
) -> Result<()> {
    let mut rate = rate(model, algorithm, tolerance, budget)?;
    answer.set("tolerance", tolerance);
    answer.set("lower", &rate.lower);
    answer.set("upper", &rate.upper);
    answer.set("exact", rate.lower == rate.upper);
    if let Some(bound) = at_most {
        answer.gate("the rate", (&rate.lower, &rate.upper), bound);
        let statement = Statement::RateAtMost {
            bound: bound.clone(),
        };
        if rate.lower > *bound {
            rate.witness = rate.witness.map(|witness| witness.breaking(statement));
        } else if rate.upper <= *bound {
            rate.certificate = rate.certificate.proving(statement);
        }
    }
    answer.show("witness", rate.witness.as_ref());
    answer.set("certificate", &rate.certificate);
    let meaning = match (&rate.lower, &rate.upper) {
        (lower, _) if *lower == Ratio::ONE => "; the spread need never shrink",
        (_, upper) if upper.is_zero() => "; all agree exactly after finitely many rounds",
        _ => "",
    };
    answer.conclusion = format!(
        "rate per round: {}{meaning}",
        bracket(&rate.lower, &rate.upper)
    );
    answer.stop(rate.stopped);
    Ok(())
}
