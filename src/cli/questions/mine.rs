//! `mine`.

use itertools::Itertools;
use serde_json::json;

use super::answer::Answer;
use super::worst::compare_with_paper;
use crate::engine::{Find, Haul, Miner};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::counts::counted;
use crate::vocabulary::error::Result;
use crate::vocabulary::verdict::Verdict;

fn period(find: &Find) -> String {
    find.period
        .map_or("the pattern does not repeat".to_owned(), |rounds| {
            format!("the pattern has a period of {}", counted(rounds, "round"))
        })
}

pub fn answer(miner: &Miner, hauls: Vec<Haul>, answer: &mut Answer, budget: &Budget) -> Result<()> {
    let (mining, mined) = (miner.mining, miner.conclude(hauls, budget)?);
    let (best, others) = (&mined.finds[0], &mined.finds[1..]);
    answer.is_one_sided = true;
    answer.say("seed", mining.seed);
    answer.set("seed", mining.seed);
    answer.set("effort", mining.effort);
    answer.set("lower", &mined.lower);
    answer.set("period", best.period);
    compare_with_paper(miner.model, miner.algorithm, mining.rounds, answer);
    if let Some(bound) = &mining.at_most {
        answer.set("at_most", bound);
        match bound.brief() {
            text if mined.lower > *bound => {
                answer.decide(Verdict::Violated, format!("the spread can exceed {text}"))
            }
            text => answer.decide(
                Verdict::Inconclusive,
                format!("no spread above {text} was found, which proves nothing"),
            ),
        }
    }
    answer.show("witness", Some(&best.witness));
    answer.details += &format!("  {}\n", period(best));
    let entry = |find: &Find| json!({ "spread": find.spread, "period": find.period, "witness": find.witness });
    answer.set("others", others.iter().map(entry).collect_vec());
    for (find, rank) in others.iter().zip(2_usize..) {
        answer.say(
            &format!("witness {rank}"),
            format_args!("spread {}; {}", find.spread.brief(), period(find)),
        );
    }
    answer.conclusion = format!("lower bound on the spread: {}", mined.lower.brief());
    answer.stop(mined.stopped);
    Ok(())
}
