//! A claims file as a test: `cargo test --example gate` fails once a claim does not come out as expected.

use nonsplit::{Budget, Claim, Report, Result, verify};

fn report() -> Result<Report> {
    let claims = Claim::read(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/examples/gate/claims.toml"
    ))?;
    verify(&claims, &[], &Budget::default())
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
    assert_eq!(
        report.verdict(),
        nonsplit::Verdict::Holds,
        "{}",
        report.to_json()
    );
    let mut files = report.claims().iter().flat_map(|claim| &claim.evidence);
    files.try_for_each(|name| nonsplit::check(report.evidence(name).unwrap(), &Budget::default()))
}
