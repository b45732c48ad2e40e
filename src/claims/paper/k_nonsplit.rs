//! Theorem 10: K graphs whose product is nonsplit contract by 1−ρ^K.

use super::contraction_bound;
use crate::claims::property::Property;
use crate::claims::{Case, Claim, Instance};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

pub fn claim() -> Claim {
    let statement = "Over K graphs whose product is nonsplit, a ρ-safe rule contracts by 1−ρ^K.";
    Claim::built_in("k-nonsplit", "Thm. 10", statement, |n| {
        let model = Model::named("all", n)?;
        let case = |(parts, rounds): (i64, usize)| {
            let rho = Ratio::new(1, parts);
            Case::new(
                format!("ρ={rho}, K={rounds}"),
                &model,
                Property::NonsplitProductsContract {
                    bound: contraction_bound(&rho, rounds),
                    rho,
                    rounds,
                },
            )
        };
        Instance::new(
            format!("all such graphs; K = {n} down to 1; ρ = 1/2, 1/3, 1/4"),
            itertools::iproduct!(2..=4, (1..=n).rev()).map(case),
        )
    })
}
