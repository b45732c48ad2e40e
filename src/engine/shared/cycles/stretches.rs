//! How much each stretch of an execution would keep of the spread if it repeated, estimated in floats.

use std::ops::Range;

use itertools::Itertools;

use super::linearised::Linearised;
use crate::engine::shared::running::system::System;
use crate::vocabulary::ratio::{Ratio, spread};

/// The most blocks in a stretch.
const LONGEST: usize = 16;
/// The blocks of power iteration that an estimate takes.
const ITERATED: usize = 200;
/// By how much two values may change places and still count as keeping their order.
const ORDER_NOISE: f64 = 1e-6;
/// A growth below this is taken as agreement.
const NO_GROWTH: f64 = 1e-12;

type FloatMatrix = Vec<Vec<f64>>;

pub struct Stretch {
    pub blocks: Range<usize>,
    /// After the stretch, process `heirs[p]` has the role that p had before it.
    pub heirs: Vec<usize>,
    /// The factor by which the spread changes, per block.
    pub growth: f64,
}

/// The stretches that look as if they could repeat.
pub fn stretches(system: &System, execution: &Linearised) -> Vec<Stretch> {
    let in_floats = |matrix: &Vec<Vec<Ratio>>| matrix.iter().map(|row| floats(row)).collect();
    let matrices: Vec<FloatMatrix> = execution.matrices.iter().map(in_floats).collect();

    (0..matrices.len())
        .cartesian_product(1..=LONGEST)
        .map(|(first, length)| first..first + length)
        .filter(|blocks| blocks.end <= matrices.len())
        .filter_map(|blocks| estimate(system, execution, &matrices, blocks))
        .collect()
}

fn estimate(
    system: &System,
    execution: &Linearised,
    matrices: &[FloatMatrix],
    blocks: Range<usize>,
) -> Option<Stretch> {
    let start = &execution.states[blocks.start];
    let order = ascending(start);

    // In a symmetric model, whoever ends in a place can take over the role of that place.
    let mut heirs = (0..order.len()).collect_vec();
    if system.model().is_symmetric() {
        for (&p, heir) in order.iter().zip(ascending(&execution.states[blocks.end])) {
            heirs[p] = heir;
        }
    }

    let least = &start[order[0]];
    let width = spread(start);
    let mut values = start
        .iter()
        .map(|value| ((value - least) / &width).to_f64())
        .collect_vec();
    let mut growth = 0.0;
    for _ in 0..ITERATED / blocks.len() {
        growth = take_turn(&matrices[blocks.clone()], &heirs, &mut values);
    }

    // The maps are the rule's only as long as the values keep their order.
    let mut neighbours = order.iter().tuple_windows();
    let keeps_order = neighbours.all(|(&p, &q)| values[p] <= values[q] + ORDER_NOISE);
    let can_repeat = (keeps_order || system.rule.is_linear()) && growth > NO_GROWTH;
    can_repeat.then(|| Stretch {
        growth: growth.powf(1.0 / blocks.len() as f64),
        blocks,
        heirs,
    })
}

/// Applies the matrices, stretches the values back to [0, 1], and gives the spread that they had.
fn take_turn(matrices: &[FloatMatrix], heirs: &[usize], values: &mut Vec<f64>) -> f64 {
    for matrix in matrices {
        let new_value = |row: &Vec<f64>| row.iter().zip(&*values).map(|(a, b)| a * b).sum();
        *values = matrix.iter().map(new_value).collect();
    }

    let low = values.iter().copied().fold(f64::MAX, f64::min);
    let high = values.iter().copied().fold(f64::MIN, f64::max);
    let width = high - low;
    *values = heirs
        .iter()
        .map(|&heir| (values[heir] - low) / width)
        .collect();
    width
}

fn floats(row: &[Ratio]) -> Vec<f64> {
    row.iter().map(Ratio::to_f64).collect()
}

/// The processes by ascending value.
fn ascending(values: &[Ratio]) -> Vec<usize> {
    (0..values.len()).sorted_by_key(|&p| &values[p]).collect()
}
