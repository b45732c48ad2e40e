//! The rate: the limit of worst(T)^(1/T), bracketed from both sides.

use super::worst::check_worst;
use crate::engine::methods::grid::Grids;
use crate::engine::methods::hulls::Hulls;
use crate::engine::methods::method::{Method, Query, ask};
use crate::engine::methods::queries::rate::RateQuery;
use crate::engine::methods::split_products::Stalling;
use crate::engine::shared::running::system::System;
use crate::evidence::Evidence;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// The finest tolerance, as a power of ten.
const FINEST: usize = 100;

/// The methods, cheapest first.
fn methods<'query>(grids: &Grids) -> Vec<&dyn Method<RateQuery<'query>>> {
    vec![&Stalling, &Hulls, grids]
}

/// A bracket on the rate per round.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rate {
    /// The rate is at least this.
    pub lower: Ratio,
    /// The rate is at most this.
    pub upper: Ratio,
    /// A repeating pattern that shows `lower`, unless that is 0.
    pub witness: Option<Evidence>,
    /// An invariant set that shows `upper`, or a bound after finitely many rounds if that is 0 or 1.
    pub certificate: Evidence,
    /// Why the bracket is wider than asked, if it is.
    pub stopped: Option<Stop>,
}

/// Brackets the limit of worst(T)^(1/T) to within `tolerance`.
///
/// It costs about as much as [`worst`](crate::worst) over some tens of blocks.
///
/// ```
/// use nonsplit::{Budget, Model, rate};
///
/// let rooted = Model::named("rooted", 3)?;
/// let tolerance = "1/1000".parse()?;
/// let answer = rate(&rooted, &"midpoint".parse()?, &tolerance, &Budget::default())?;
///
/// // The rate is half the golden ratio, 0.809…
/// assert!(answer.lower > "0.808".parse()? && answer.upper < "0.811".parse()?);
/// # Ok::<(), nonsplit::Error>(())
/// ```
pub fn rate(
    model: &Model,
    algorithm: &Algorithm,
    tolerance: &Ratio,
    budget: &Budget,
) -> Result<Rate> {
    rate_against(model, algorithm, tolerance, None, budget)
}

/// As [`rate`], but also ends once the bracket decides whether the rate is at most `at_most`.
pub fn rate_against(
    model: &Model,
    algorithm: &Algorithm,
    tolerance: &Ratio,
    at_most: Option<&Ratio>,
    budget: &Budget,
) -> Result<Rate> {
    check_worst(model, algorithm)?;
    check_tolerance(tolerance)?;

    let system = System::new(model, algorithm);
    let query = RateQuery {
        system: &system,
        tolerance,
        at_most,
    };
    let bracket = ask(&query, &methods(&Grids::default()), budget)?;

    let stopped = bracket.stopped.filter(|_| !query.is_settled(&bracket));
    let certificate = bracket.upper.evidence;
    Ok(Rate {
        lower: bracket.lower.value,
        upper: bracket.upper.value,
        witness: bracket.lower.evidence,
        certificate: certificate.unwrap_or_else(|| system.trivial_certificate(0)),
        stopped,
    })
}

fn check_tolerance(tolerance: &Ratio) -> Result<()> {
    if tolerance.sign().is_le() {
        let shown = tolerance.brief();
        return Err(Error::input(format!(
            "the tolerance is {shown}; it must be above 0"
        )));
    }
    if *tolerance < Ratio::new(1, 10).pow(FINEST) {
        return Err(Error::limit(format!(
            "the tolerance is past the limit of 1e-{FINEST}"
        )));
    }
    Ok(())
}
