//! A claims file as a test: `cargo test --example gate` fails once a claim does not come out as expected.

use nonsplit::{Budget, Claim, Report, Result, verify};

const CLAIMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/gate/claims.toml");

fn report() -> Result<Report> {
    verify(&Claim::read(CLAIMS)?, &[], &Budget::default())
}

fn main() -> Result<()> {
    for claim in report()?.claims() {
        println!(
            "{} at n={}: {} (expected: {})",
            claim.id, claim.n, claim.outcome, claim.expected
        );
    }
    Ok(())
}

#[test]
fn our_claims_come_out_as_expected() -> Result<()> {
    let report = report()?;
    let verdict = report.verdict();
    assert_eq!(verdict, nonsplit::Verdict::Holds, "{}", report.to_json());

    for claim in report.claims() {
        for name in &claim.evidence {
            nonsplit::check(report.evidence(name).unwrap(), &Budget::default())?;
        }
    }
    Ok(())
}
