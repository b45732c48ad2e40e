//! `inspect`.

use super::answer::Answer;
use crate::engine::{Selection, Threshold, broadcast_time, count_graphs, nonsplit_index};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::model::Model;

pub fn answer(model: &Model, broadcast: bool, answer: &mut Answer, budget: &Budget) -> Result<()> {
    let index = nonsplit_index(model, budget)?;
    let graphs = match count_graphs(model, Selection::default(), budget) {
        Err(Error::Limit(_)) => None,
        other => Some(other?.to_string()),
    };
    answer.say("graphs", graphs.as_deref().unwrap_or("too many to count"));
    answer.set("graphs", graphs);
    // Products stay split for ever exactly if some graph is not rooted.
    for (property, holds) in [
        ("rooted", index.rounds.is_some()),
        ("nonsplit", index.rounds == Some(1)),
    ] {
        answer.set(property, holds);
        answer.say(
            &format!("every graph is {property}"),
            if holds { "yes" } else { "no" },
        );
    }
    report(&index, "nonsplit index", "", answer);
    if broadcast {
        report(
            &broadcast_time(model, budget)?,
            "broadcast time",
            "broadcast_",
            answer,
        );
    }
    Ok(())
}

fn report(threshold: &Threshold, name: &str, prefix: &str, answer: &mut Answer) {
    answer.set(&name.replace(' ', "_"), threshold.rounds);
    answer.show(&format!("{prefix}witness"), Some(&threshold.witness));
    answer.set(&format!("{prefix}certificate"), &threshold.certificate);
    let line = format!(
        "{name}: {}",
        threshold
            .rounds
            .map_or("never".to_owned(), |rounds| rounds.to_string())
    );
    answer.conclusion = format!("{}\n{line}", answer.conclusion)
        .trim_start()
        .to_owned();
}
