//! `decision-time`.

use super::answer::Answer;
use crate::claims::paper::Guarantee;
use crate::engine::decision_time;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::counts::counted;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

pub fn answer(
    model: &Model,
    algorithm: &Algorithm,
    epsilon: &Ratio,
    at_most: Option<usize>,
    answer: &mut Answer,
    budget: &Budget,
) -> Result<()> {
    let time = decision_time(model, algorithm, epsilon, budget)?;
    answer.set("epsilon", epsilon);
    // A null would mean "never", so an open answer has no `rounds`.
    let found = if time.stopped.is_none() {
        answer.set("rounds", time.rounds);
        time.rounds.map_or("never".to_owned(), |rounds| {
            format!("{} (exact)", counted(rounds, "round"))
        })
    } else {
        answer.set("rounds_lower", time.at_least);
        answer.set("rounds_upper", time.at_most);
        let upper = time.at_most.map(|rounds| format!(", and at most {rounds}"));
        format!(
            "at least {}{}",
            counted(time.at_least, "round"),
            upper.unwrap_or_default()
        )
    };
    let promised = Guarantee::of(model, algorithm)
        .and_then(|guarantee| Some((guarantee.decision_time(epsilon)?, guarantee.source)));
    answer.set("paper_bound", promised.map(|(rounds, _)| rounds));
    if let Some((rounds, source)) = promised {
        answer.say(
            "the paper's bound",
            format_args!("{} ({source})", counted(rounds, "round")),
        );
    }
    if let Some(bound) = at_most {
        answer.set("at_most", bound);
        match counted(bound, "round") {
            text if time.is_never() || time.at_least > bound => {
                answer.decide(Verdict::Violated, format!("it can take more than {text}"))
            }
            text if time.at_most.is_some_and(|rounds| rounds <= bound) => {
                answer.decide(Verdict::Holds, format!("it takes at most {text}"))
            }
            text => answer.decide(
                Verdict::Inconclusive,
                format!("whether it takes at most {text} is open"),
            ),
        }
    }
    answer.show("witness", time.witness.as_ref());
    answer.set("certificate", &time.certificate);
    answer.conclusion = format!("decision time to ε = {}: {found}", epsilon.brief());
    answer.stop(time.stopped);
    Ok(())
}
