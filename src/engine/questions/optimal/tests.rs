use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::*;
use crate::engine::methods::chains::words::deepening::deepen;
use crate::engine::methods::method::Query;
use crate::engine::testing::{graphs, sample_models};
use crate::vocabulary::error::Error;

/// Runs `test` on small models, with each number of rounds whose views are few enough to list.
fn on_small_cases(test: impl Fn(&Model, usize)) {
    let mut models = sample_models(2, 20);
    models.extend(sample_models(3, 20));
    let larger = sample_models(4, 20).into_iter();
    models.extend(larger.skip(10));

    for model in models {
        let choices = graphs(&model).len();
        for rounds in (0..=5).filter(|&rounds| choices.pow(rounds) < 3000) {
            test(&model, rounds as usize);
        }
    }
}

#[test]
fn the_answer_agrees_with_listing_every_view() {
    let budget = Budget::default();
    on_small_cases(|model, rounds| {
        for processes in [Processes::Named, Processes::Anonymous] {
            let found = optimal(model, rounds, processes, &budget).unwrap();
            let table = optimal_table(model, rounds, processes, &budget).unwrap();
            let Body::ViewTable(listed) = &table.body else {
                panic!("the table is other evidence");
            };
            assert_eq!(found.lower, listed.spread, "{model:?} {rounds}");
            assert_eq!(found.upper, listed.spread, "{model:?} {rounds}");

            crate::check(&table, &budget).unwrap();
            if let Some(chain) = &found.witness {
                crate::check(chain, &budget).unwrap();
            }
        }
    });
}

#[test]
fn words_agree_with_the_answer_up_to_their_limit() {
    let budget = Budget::default();
    on_small_cases(|model, rounds| {
        if rounds <= 1 {
            return;
        }
        let exact = optimal(model, rounds, Processes::Named, &budget)
            .unwrap()
            .lower;

        let query = ChainQuery::new(model, rounds, false, Ratio::ONE);
        let mut by_words = query.nothing_known();
        deepen(&query, &mut by_words, 12, &budget).unwrap();

        assert!(by_words.lower.value <= exact, "{model:?} {rounds}");
        assert!(exact <= by_words.upper.value, "{model:?} {rounds}");
        assert!(
            query.is_settled(&by_words) || exact < Ratio::new(1, 12),
            "{model:?} {rounds}"
        );
        if let Some(chain) = &by_words.lower.evidence {
            crate::check(chain, &budget).unwrap();
        }
    });
}

#[test]
fn an_interrupted_search_keeps_what_it_has_ruled_out() {
    let flag = Arc::new(AtomicBool::new(false));
    let budget = Budget::default().interrupt_on(flag.clone());
    let budget = budget.on_progress(move |stage, length, _| {
        flag.store(stage == "length of chains" && length >= 4, Relaxed);
    });

    let rooted = Model::named("rooted", 3).unwrap();
    let found = optimal_below(&rooted, 4, Processes::Named, Ratio::ONE, &budget).unwrap();
    assert_eq!(found.lower, Ratio::ZERO);
    assert_eq!(found.upper, Ratio::new(1, 4));
    assert_eq!(found.stopped, Some(Stop::Interrupted));
}

#[test]
fn too_many_executions_are_refused_whatever_is_known() {
    let strong = Model::named("strong", 4).unwrap();
    let budget = Budget::default();
    let found = optimal_below(&strong, 3, Processes::Anonymous, Ratio::ZERO, &budget);
    assert!(matches!(found, Err(Error::Limit(_))));
}
