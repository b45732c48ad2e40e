//! Both sides of `optimal` have evidence, and so has every claim about all algorithms.

use crate::support::{Sandbox, parsed};

#[test]
fn each_search_writes_a_certificate_of_its_upper_bound() {
    let sandbox = Sandbox::new();
    for (options, upper, kind) in [
        ("--n 3 --rounds 5", "1/9", "chain-bound"),
        ("--n 4 --model strong --rounds 2", "1/3", "chain-bound"),
        ("--n 7 --model async:2 --rounds 1", "1/3", "chain-bound"),
        ("--n 3 --rounds 3 --anonymous", "1/3", "chain-bound"),
        ("--n 3 --model link-faults:1 --rounds 2", "0", "hull-bound"),
        ("--n 3 --rounds 0", "1", "hull-bound"),
        ("--n 3 --rounds 3 --time-limit 0", "1", "hull-bound"),
    ] {
        let code = if options.contains("limit") { 3 } else { 0 };
        let result = sandbox.json(code, &format!("optimal {options} --out out"));
        assert_eq!(result["upper"], upper, "{options}");

        let certificate = parsed(&sandbox.read("out/optimal.certificate.json"));
        assert_eq!(certificate["spread"], upper, "{options}");
        assert_eq!(certificate["kind"], kind, "{options}");
        sandbox.exits(0, "check out");
    }
}

#[test]
fn a_refuted_claim_about_all_algorithms_has_evidence() {
    let sandbox = Sandbox::new();
    let claims = r#"
        [[claim]]
        id = "too-deep-for-a-table"
        n = 3
        rounds = 5
        no-algorithm-beats = "1/5"
        expect = "refuted"

        [[claim]]
        id = "exact-consensus"
        n = 3
        model = "strong"
        rounds = 2
        no-algorithm-beats = "1/100"
        expect = "refuted"
    "#;
    sandbox.write("claims.toml", claims);

    let report = sandbox.json(0, "verify --claims claims.toml --out out");
    assert_eq!(report["claims"][0]["found"], "1/9");
    assert_eq!(report["claims"][1]["found"], "0");
    sandbox.exits(0, "check out");
}
