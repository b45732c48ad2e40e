//! Algorithm 3 as printed. It starts and resets V_p as ∅, where it must be {x_p}.

use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance};
use crate::evidence::statement::Statement;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;

pub fn claim() -> Claim {
    let id = "amortized-mean-value-as-printed";
    let statement = "Algorithm 3 as printed yields a value.";
    Claim::built_in(id, "Alg. 3", statement, instance).expect_refuted()
}

fn instance(n: usize) -> Result<Instance> {
    let rooted = Model::named("rooted", n)?;
    let case = Case::new("one block", &rooted, Statement::YieldsAValue {});
    Ok(Instance::new("one block, with V_p starting empty", [case]))
}
