//! The best inputs for a pattern.
//!
//! While the order of the values in each block stays as it is, every value is a linear form in the
//! inputs, so a linear program finds them. Its answer is only a proposal, which the walk tries like any other.

use good_lp::{Expression, ProblemVariables, Solution, SolverModel, Variable, microlp, variable};
use itertools::Itertools;

use super::walk::{Opening, Walk};
use crate::vocabulary::ratio::Ratio;

/// Orders are kept for about this many coefficients. Later ones hardly depend on the inputs.
const COEFFICIENTS: usize = 4000;
/// A coefficient below this share of its form's largest is left out.
const NEGLIGIBLE_SHARE: f64 = 1e-9;
/// A gap with no coefficient above this is rounding error, and its sign says nothing.
const NEGLIGIBLE_GAP: f64 = 1e-6;
/// How far an input may move to become a simple fraction.
const SOLVER_ERROR: f64 = 1e-7;

/// A weight for each input.
type InputForm = Vec<f64>;

/// Gives the walk the best inputs that keep its orders, if they are no worse than its own.
pub fn polish(walk: &mut Walk) {
    // A linear rule is worst on 0/1 inputs, and a loss of 0 cannot fall.
    let may_gain = walk.setting.is_smooth() && !walk.system.rule.is_linear() && walk.loss() > 0.0;
    if may_gain && let Some(inputs) = best_inputs(walk) {
        let lows = walk.opening().lows;
        walk.try_opening(Opening { inputs, lows }, walk.loss());
    }
}

/// `None` if the solver fails, as it can in floats. The walk then goes on from its own inputs.
fn best_inputs(walk: &Walk) -> Option<Vec<Ratio>> {
    let mut problem = ProblemVariables::new();
    let inputs = problem.add_vector(variable().min(0).max(1), walk.system.n());

    let spread = expression(walk.input_weights(), &inputs);
    let mut program = problem.maximise(spread).using(microlp);
    for gap in gaps(walk) {
        if gap.iter().any(|weight| weight.abs() > NEGLIGIBLE_GAP) {
            program.add_constraint(expression(&gap, &inputs).geq(0));
        }
    }

    let solution = program.solve().ok()?;
    let values = inputs.iter().map(|&input| solution.value(input));
    values.map(simple_fraction).collect()
}

/// The differences between neighbouring values, before each of the first blocks.
fn gaps(walk: &Walk) -> Vec<InputForm> {
    let n = walk.system.n();
    let blocks = walk.setting.blocks.min(COEFFICIENTS / (n * n) + 1);

    let mut values = vec![vec![0.0; n]; n];
    for (p, value) in values.iter_mut().enumerate() {
        value[p] = 1.0;
    }

    let mut gaps = Vec::new();
    for block in 0..blocks {
        let order = &walk.trajectory().stages[block].state.order;
        let ascending = order.iter().map(|&p| &values[usize::from(p)]);
        for (low, high) in ascending.tuple_windows() {
            gaps.push(high.iter().zip(low).map(|(high, low)| high - low).collect());
        }
        values = (0..n)
            .map(|q| value_after(walk, block, q, &values))
            .collect();
    }
    gaps
}

/// The value of `q` after `block`, where `before` has the value of each process before it.
fn value_after(walk: &Walk, block: usize, q: usize, before: &[InputForm]) -> InputForm {
    let rule = &walk.setting.rule;
    let state = &walk.trajectory().stages[block].state;
    let play = walk.play();

    let mut value = vec![0.0; before.len()];
    rule.weigh(state, q, play.rows(block)[q], play.lows, |p, share| {
        for (sum, weight) in value.iter_mut().zip(&before[p]) {
            *sum += share * weight;
        }
    });
    value
}

/// `form` for the solver, scaled so that its largest coefficient has size 1.
fn expression(form: &[f64], inputs: &[Variable]) -> Expression {
    let sizes = form.iter().map(|weight| weight.abs());
    let largest = sizes.fold(f64::MIN_POSITIVE, f64::max);

    form.iter()
        .zip(inputs)
        .filter(|(weight, _)| weight.abs() > NEGLIGIBLE_SHARE * largest)
        .map(|(weight, input)| weight / largest * *input)
        .sum()
}

/// The simplest fraction in [0, 1] that the solver may have meant by `value`.
fn simple_fraction(value: f64) -> Option<Ratio> {
    let exact = |end: f64| Ratio::from_f64(end.clamp(0.0, 1.0));
    let least = exact(value - SOLVER_ERROR)?;
    let most = exact(value + SOLVER_ERROR)?;
    Some(Ratio::simplest_in(&least, &most))
}
