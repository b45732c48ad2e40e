//! `worst`.

use super::answer::{Answer, bracket};
use crate::claims::paper::Guarantee;
use crate::cli::describe;
use crate::engine::worst_against;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

pub fn answer(
    model: &Model,
    algorithm: &Algorithm,
    rounds: usize,
    at_most: Option<&Ratio>,
    answer: &mut Answer,
    budget: &Budget,
) -> Result<()> {
    let worst = worst_against(model, algorithm, rounds, at_most, budget)?;
    answer.set("lower", &worst.lower);
    answer.set("upper", &worst.upper);
    answer.set("exact", worst.lower == worst.upper);
    answer.set("attained", worst.attained);
    compare_with_paper(model, algorithm, rounds, answer);
    at_most
        .iter()
        .for_each(|bound| answer.gate("the spread", (&worst.lower, &worst.upper), bound));
    answer.set("by_round", &worst.by_round);
    if worst.by_round.len() > 1 {
        answer.say("by round", describe::numbers(&worst.by_round));
    }
    answer.show("witness", Some(&worst.witness));
    answer.set("certificate", &worst.certificate);
    let remark = if worst.attained == Some(false) {
        ", approached but not attained"
    } else {
        ""
    };
    answer.conclusion = format!(
        "worst spread: {}{remark}",
        bracket(&worst.lower, &worst.upper)
    );
    // The bracket can close although the search was stopped, and `by_round` is then cut short.
    worst
        .stopped
        .iter()
        .for_each(|stop| answer.set("stopped", stop));
    answer.stop(
        worst
            .stopped
            .filter(|_| worst.lower != worst.upper || worst.attained.is_none()),
    );
    Ok(())
}

pub fn compare_with_paper(
    model: &Model,
    algorithm: &Algorithm,
    rounds: usize,
    answer: &mut Answer,
) {
    let promised = Guarantee::of(model, algorithm)
        .map(|guarantee| (guarantee.spread(rounds), guarantee.source));
    answer.set("paper_bound", promised.as_ref().map(|(spread, _)| spread));
    if let Some((spread, source)) = promised {
        answer.say(
            "the paper's bound",
            format_args!("{} ({source})", spread.brief()),
        );
    }
}
