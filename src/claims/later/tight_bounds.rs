//! Függer, Nowak and Schwarz, *Tight Bounds for Asymptotic and Approximate Consensus*.

use super::stretches::{affordable_rounds, per_round, per_stretch};
use crate::claims::claim::{Claim, Instance, LARGEST_LISTED};
use crate::vocabulary::error::Result;
use crate::vocabulary::families::Family;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

const SOURCE: &str = "Függer, Nowak, Schwarz";

pub fn two_processes() -> Claim {
    let statement = "For n=2 no algorithm beats 1/3 a round on rooted graphs.";
    Claim::built_in("two-processes", SOURCE, statement, on_two_processes)
}

fn on_two_processes(n: usize) -> Result<Instance> {
    if n != 2 {
        return Ok(Instance::skipped("only for n=2"));
    }

    let cases = per_round(&Model::named("rooted", n)?, Ratio::new(1, 3), 4);
    Ok(Instance::new("rooted; every algorithm; T up to 4", cases))
}

pub fn deaf() -> Claim {
    let statement = "For n≥3 no algorithm beats 1/2 a round on deaf.";
    Claim::built_in("deaf", SOURCE, statement, on_deaf)
}

fn on_deaf(n: usize) -> Result<Instance> {
    if let Some(skipped) = Instance::unlisted(n) {
        return Ok(skipped);
    }

    if n < 3 {
        return Ok(Instance::skipped("needs n of at least 3"));
    }

    let cases = per_round(&Model::named("deaf", n)?, Ratio::new(1, 2), 3);
    Ok(Instance::new("deaf; every algorithm; T up to 3", cases))
}

pub fn psi() -> Claim {
    let statement = "For n≥4 no algorithm beats 1/2 in each n−2 rounds on psi.";
    Claim::built_in("psi", SOURCE, statement, on_psi)
}

fn on_psi(n: usize) -> Result<Instance> {
    if let Some(skipped) = Instance::unlisted(n) {
        return Ok(skipped);
    }

    if n < 4 {
        return Ok(Instance::skipped("needs n of at least 4"));
    }

    let stride = n - 2;
    let stretches = 2;
    let cases = per_stretch(
        &Model::named("psi", n)?,
        Ratio::new(1, 2),
        stride,
        stretches,
    );

    let scope = format!("psi; every algorithm; T up to {}", stretches * stride);
    Ok(Instance::new(scope, cases))
}

pub fn asynchronous() -> Claim {
    let statement = "For 0 < F < n/2 no algorithm beats 1/(⌈n/F⌉+1) a round on async:F.";
    Claim::built_in("async", SOURCE, statement, on_async)
}

fn on_async(n: usize) -> Result<Instance> {
    let most_rounds = affordable_rounds(n);

    let mut cases = Vec::new();
    for faults in (1..n).filter(|faults| 2 * faults < n) {
        let model = Model::of(Family::Async(faults), n)?;
        let factor = Ratio::ONE / Ratio::count(n.div_ceil(faults) + 1);
        let rounds = if faults == 1 { most_rounds } else { 1 };
        cases.extend(per_round(&model, factor, rounds));
    }

    let covered = if n > LARGEST_LISTED {
        "T=1, over all views up to relabelling".to_owned()
    } else {
        format!("T up to {most_rounds}, and T=1 for F > 1")
    };
    let scope = format!("async:F for each 0 < F < n/2; every algorithm; {covered}");
    Ok(Instance::new(scope, cases))
}
