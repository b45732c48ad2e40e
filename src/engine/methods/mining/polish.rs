//! The best inputs for a pattern. While the order of the values in each block stays as it is, every value is a
//! linear form in the inputs, so an LP finds them. Its answer is only a proposal.

use good_lp::{Expression, ProblemVariables, Solution, SolverModel, microlp, variable};
use itertools::Itertools;

use super::trajectory::{Schedule, Setting, Trajectory};
use crate::vocabulary::ratio::Ratio;

/// Orders are kept for at most this many coefficients; later ones hardly depend on the inputs.
const COEFFICIENTS: usize = 4000;

pub fn best_inputs(
    setting: &Setting,
    trajectory: &Trajectory,
    schedule: Schedule,
) -> Option<Vec<Ratio>> {
    let n = trajectory.steps[0].state.values.len();
    let mut problem = ProblemVariables::new();
    let inputs = problem.add_vector(variable().min(0).max(1), n);
    let linear = |form: &[f64]| {
        let size = form
            .iter()
            .fold(f64::MIN_POSITIVE, |size, weight| size.max(weight.abs()));
        form.iter()
            .zip(&inputs)
            .filter(|(weight, _)| weight.abs() > 1e-9 * size)
            .map(|(weight, input)| weight / size * *input)
            .sum::<Expression>()
    };
    let mut forms = (0..n)
        .map(|p| {
            (0..n)
                .map(|input| f64::from(u8::from(input == p)))
                .collect_vec()
        })
        .collect_vec();
    let mut rises: Vec<Vec<f64>> = Vec::new();
    for (block, step) in trajectory.steps[..setting.blocks.min(COEFFICIENTS / (n * n) + 1)]
        .iter()
        .enumerate()
    {
        let neighbours = step
            .state
            .order
            .iter()
            .map(|&p| &forms[usize::from(p)])
            .tuple_windows();
        rises.extend(
            neighbours
                .map(|(low, high)| high.iter().zip(low).map(|(high, low)| high - low).collect()),
        );
        let rows = schedule.products[block % schedule.products.len()].rows();
        let combine = |q: usize| {
            let mut form = vec![0.0; n];
            setting
                .rule
                .weigh(&step.state, q, rows[q], schedule.lows, |p, share| {
                    form.iter_mut()
                        .zip(&forms[p])
                        .for_each(|(sum, part)| *sum += share * part)
                });
            form
        };
        forms = (0..n).map(combine).collect();
    }
    let mut weights = Vec::new();
    trajectory.weigh(setting, schedule, &mut weights);
    let mut program = problem.maximise(linear(&weights[0])).using(microlp);
    for rise in rises
        .iter()
        .filter(|rise| rise.iter().any(|weight| weight.abs() > 1e-6))
    {
        program.add_constraint(linear(rise).geq(0));
    }
    let solution = program.solve().ok()?;
    let end = |value: f64| Ratio::from_f64(value.clamp(0.0, 1.0));
    inputs
        .iter()
        .map(|&input| {
            Some(Ratio::simplest_in(
                &end(solution.value(input) - 1e-7)?,
                &end(solution.value(input) + 1e-7)?,
            ))
        })
        .collect()
}
