//! `mine`.

use crate::reference::{WORST, rounds_of};
use crate::support::{Sandbox, TRAP, column};

#[test]
fn it_finds_the_known_worst_cases() {
    let sandbox = Sandbox::new();
    for (options, spreads) in WORST {
        if !options.contains("mean-value") {
            let result = sandbox.checked(&format!("mine {options} {}", rounds_of(spreads)));
            assert_eq!(column(&result, "lower"), spreads, "{options}");
        }
    }

    sandbox.write("trap.txt", TRAP);
    let trapped = sandbox.checked("mine --model trap.txt --rounds 3");
    assert_eq!(trapped["lower"], "1/16");
}

#[test]
fn it_prints_its_seed_and_claims_no_more_than_a_lower_bound() {
    let sandbox = Sandbox::new();
    let text = sandbox.prints("mine --n 4 --rounds 6 --seed 5 --top 3 --out out");
    assert!(text.contains("seed: 5"));
    assert!(text.contains("period of"));
    assert!(!text.contains("worst"));
    assert!(!text.contains("holds"));

    let names = sandbox.files("out").into_keys();
    assert_eq!(names.filter(|name| name.contains("witness")).count(), 3);
    sandbox.exits(0, "check out");
}

#[test]
fn it_samples_every_named_model() {
    let models =
        "all,rooted,nonsplit,strong,trees,bidirectional,deaf,async:2,link-faults:9,snapshot,psi";
    let result = Sandbox::new().checked(&format!("mine --n 9 --rounds 1 --model {models}"));
    assert_eq!(column(&result, "lower"), "1 1 1/2 1 1 1 1/2 1/2 1 1/2 1");
}
