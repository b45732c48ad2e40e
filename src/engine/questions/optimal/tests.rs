use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use itertools::Itertools;
use rand::seq::IndexedMutRandom;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use super::*;
use crate::engine::methods::chains::words::deepening::deepen;
use crate::engine::methods::method::Query;
use crate::engine::testing::{graphs, sample_models};
use crate::evidence::chain_bound::{ChainBound, ChainProof};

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

/// The certificate is valid, and for this spread.
fn assert_certifies(certificate: &Evidence, upper: &Ratio) {
    let spread = match &certificate.body {
        Body::ChainBound(bound) => Some(&bound.spread),
        _ => certificate.certified_spread(),
    };
    assert_eq!(spread, Some(upper));
    crate::check(certificate, &Budget::default()).unwrap();
}

/// The proofs that diagrams and words give where no algorithm is known.
fn proofs(model: &Model, rounds: usize) -> Vec<ChainBound> {
    let budget = Budget::default();
    let query = ChainQuery::new(model, rounds, false, best_guarantee(model, rounds, &[]));
    let mut by_diagrams = query.nothing_known();
    ByDiagrams
        .narrow(&query, &mut by_diagrams, &budget)
        .unwrap();
    let mut by_words = query.nothing_known();
    deepen(&query, &mut by_words, 12, &budget).unwrap();

    let mut proofs = Vec::new();
    for bracket in [by_diagrams, by_words] {
        let certificate = bracket.upper.evidence.unwrap();
        assert_certifies(&certificate, &bracket.upper.value);
        if let Body::ChainBound(bound) = certificate.body {
            proofs.push(bound);
        }
    }
    proofs
}

/// Changes a few numbers of a proof, and fits its layers to its spread.
fn tamper(bound: &mut ChainBound, changes: usize, random: &mut Xoshiro256PlusPlus) {
    let mut numbers: Vec<&mut u32> = match &mut bound.proof {
        ChainProof::Diagrams(proof) => {
            let length = (!bound.spread.is_zero()).then(|| Ratio::ONE / &bound.spread);
            let needed = length.map_or(1, |length| length.to_usize().unwrap().div_ceil(2));
            let last = proof.layers.last().unwrap().clone();
            proof.layers.resize(needed, last);

            let nodes = proof.levels.iter_mut().flatten();
            let branches = nodes.flat_map(|node| node.0.iter_mut());
            branches.chain(proof.layers.iter_mut().flatten()).collect()
        }
        ChainProof::Automata(automata) => {
            let rows = automata.iter_mut().flat_map(|one| &mut one.next);
            rows.flatten().collect()
        }
        ChainProof::Listing => Vec::new(),
    };

    for _ in 0..changes {
        if let Some(number) = numbers.choose_mut(random) {
            **number = random.random_range(0..=**number + 1);
        }
    }
}

#[test]
fn no_proof_passes_for_less_than_the_truth() {
    let budget = Budget::default();
    on_small_cases(|model, rounds| {
        let best = optimal(model, rounds, Processes::Named, &budget).unwrap();
        if rounds == 0 {
            return;
        }

        let mut random = Xoshiro256PlusPlus::seed_from_u64(rounds as u64);
        for proof in proofs(model, rounds) {
            if best.lower.is_zero() {
                continue;
            }
            let one_more = Ratio::ONE / (Ratio::ONE / &best.lower + Ratio::ONE);
            for (spread, changes) in [one_more, Ratio::ZERO].into_iter().cartesian_product(0..6) {
                let mut forged = ChainBound {
                    spread,
                    ..proof.clone()
                };
                tamper(&mut forged, changes, &mut random);

                let forged = Evidence::new(model, Body::ChainBound(forged));
                let verdict = crate::check(&forged, &budget);
                assert!(matches!(verdict, Err(Error::Rejected(_))), "{forged:?}");
            }
        }
    });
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
            assert_certifies(&found.certificate, &found.upper);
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

        let query = ChainQuery::new(model, rounds, false, best_guarantee(model, rounds, &[]));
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
    let found = optimal_below(&rooted, 4, Processes::Named, &[], &budget).unwrap();
    assert_eq!(found.lower, Ratio::ZERO);
    assert_eq!(found.upper, Ratio::new(1, 4));
    assert_eq!(found.stopped, Some(Stop::Interrupted));
    assert_certifies(&found.certificate, &found.upper);
}

#[test]
fn too_many_executions_leave_a_bracket_unless_an_algorithm_settles_it() {
    let strong = Model::named("strong", 4).unwrap();
    let budget = Budget::default();
    let consensus = worst(&strong, &Algorithm::of(Rule::Midpoint).block(3), 3, &budget).unwrap();
    assert_eq!(consensus.upper, Ratio::ZERO);

    let best = |known| optimal_below(&strong, 3, Processes::Anonymous, known, &budget).unwrap();
    assert_eq!(best(&[]).stopped, Some(Stop::Reach));
    assert_eq!(best(std::slice::from_ref(&consensus)).stopped, None);
}
