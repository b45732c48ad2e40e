//! Section 6.2: asynchronous rounds are nonsplit if a minority of the processes is faulty.

use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance};
use crate::evidence::statement::Statement;
use crate::vocabulary::error::Result;
use crate::vocabulary::families::Family;
use crate::vocabulary::model::Model;

pub fn claim() -> Claim {
    let statement = "The model async:F is nonsplit exactly when 2F < n.";
    Claim::built_in("minority-faults", "§6.2", statement, instance)
}

fn instance(n: usize) -> Result<Instance> {
    let mut cases = Vec::new();
    for faults in 0..n {
        let model = Model::of(Family::Async(faults), n)?;
        let is_nonsplit = Statement::NonsplitAfter { rounds: 1 };
        let case = Case::new(format!("F={faults}"), &model, is_nonsplit);

        let is_minority = 2 * faults < n;
        cases.push(if is_minority { case } else { case.negated() });
    }

    let scope = format!("async:F for F = 0 to {}", n - 1);
    Ok(Instance::new(scope, cases))
}
