//! Every kind of answer survives its JSON, and its record in a shard or a checkpoint.

use std::time::Duration;

use super::record::Recorded;
use super::*;
use crate::engine::Mining;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

fn midpoint() -> Algorithm {
    "midpoint".parse().unwrap()
}

/// Each kind of question, with and without what it can add.
fn questions(n: usize) -> Vec<Question> {
    let half = Ratio::new(1, 2);
    let worst = WorstQuestion::new(midpoint(), 2);
    let rate = RateQuestion::new(midpoint(), Ratio::new(1, 100));
    let time = DecisionTimeQuestion::new(midpoint(), half.clone());
    let mining = Mining::new(1);

    let mut questions = vec![
        InspectQuestion::default().into(),
        InspectQuestion::default().broadcast().into(),
        worst.clone().into(),
        worst.at_most(half.clone()).into(),
        rate.clone().into(),
        rate.at_most(half.clone()).into(),
        time.clone().into(),
        time.at_most(1).into(),
        OptimalQuestion::new(1).into(),
        OptimalQuestion::new(1).anonymous().table().into(),
        MineQuestion::new(midpoint(), mining.clone()).into(),
        MineQuestion::new(midpoint(), mining.top(2).at_most(half)).into(),
    ];
    let atlas = AtlasOptions {
        algorithm: vec!["midpoint".to_owned()],
        ..AtlasOptions::default()
    };
    questions.extend(atlas.at(n).unwrap().map(Question::from));
    questions
}

fn answers(model: &str, n: usize, budget: &Budget) -> Vec<Answer> {
    let model = Model::named(model, n).unwrap();
    let ask = |question: &Question| question.ask(&model, budget).unwrap();
    questions(n).iter().map(ask).collect()
}

#[track_caller]
fn assert_survives(answer: &Answer) {
    let record = serde_json::to_string(&Recorded(answer.clone())).unwrap();
    let Recorded(restored) = serde_json::from_str(&record).unwrap();
    assert_eq!(&restored, answer);

    let json = serde_json::to_string(answer).unwrap();
    let mut read: Answer = serde_json::from_str(&json).unwrap();
    assert_eq!(serde_json::to_string(&read).unwrap(), json);
    read.limit.clone_from(&answer.limit);
    assert_eq!(&read, answer);
}

#[test]
fn whole_answers_survive() {
    // In `all` nothing converges, so its answers have null where those of `rooted` have numbers.
    for model in ["rooted", "all"] {
        for answer in answers(model, 2, &Budget::default()) {
            assert!(answer.findings.is_some() && answer.stopped.is_none());
            assert_survives(&answer);
        }
    }
}

#[test]
fn stopped_answers_survive_and_never_hold_unanswered() {
    let answers = answers("rooted", 3, &Budget::default().time(Duration::ZERO));
    assert!(answers.iter().any(|answer| answer.findings.is_none()));

    for answer in &answers {
        assert_eq!(answer.stopped, Some(Stop::Time), "{answer:?}");
        assert_ne!(answer.verdict(), Some(Verdict::Holds), "{answer:?}");
        assert_survives(answer);
    }
}

#[test]
fn answers_that_were_given_up_survive_with_their_reason() {
    for mut answer in answers("rooted", 2, &Budget::default()) {
        answer.findings = None;
        answer.give_up("past a limit".to_owned());
        assert_eq!(answer.why_open().as_deref(), Some("past a limit"));
        assert_eq!(answer.verdict(), Some(Verdict::Inconclusive));
        assert_survives(&answer);
    }
}

#[test]
fn a_stop_after_the_findings_leaves_all_but_a_closed_worst_case_open() {
    for mut answer in answers("rooted", 2, &Budget::default()) {
        answer.stopped = Some(Stop::Memory);
        let is_worst = matches!(answer.findings, Some(Findings::Worst(_)));
        assert_eq!(answer.why_open().is_none(), is_worst);
        assert_survives(&answer);
    }
}

#[test]
fn a_mined_row_of_the_atlas_survives_with_no_verdict() {
    let mut answer = answers("rooted", 2, &Budget::default()).pop().unwrap();
    let Some(Findings::Atlas(row)) = &mut answer.findings else {
        panic!("{answer:?}");
    };
    row.rate_upper = None;
    row.rate_certificate = None;
    row.decision_witness = None;
    row.decision_certificate = None;

    assert_eq!(answer.verdict(), None);
    assert_survives(&answer);
}

#[test]
fn a_verdict_is_worked_out_and_never_read() {
    let question = Question::from(WorstQuestion::new(midpoint(), 1).at_most(Ratio::ZERO));
    let model = Model::named("rooted", 2).unwrap();
    let answer = question.ask(&model, &Budget::default()).unwrap();
    let mut json = serde_json::to_value(answer).unwrap();
    let verdict = |json| serde_json::from_value::<Answer>(json).map(|answer| answer.verdict());

    json["verdict"] = "holds".into();
    assert_eq!(verdict(json.clone()).unwrap(), Some(Verdict::Violated));

    json["upper"] = true.into();
    assert!(verdict(json.clone()).is_err());

    json.as_object_mut().unwrap().remove("by_round");
    assert_eq!(verdict(json).unwrap(), Some(Verdict::Inconclusive));
}
