//! The two ancestor sets of a split product, round by round.

use super::scene::{Anchor, Colour, FAINT, GREY, MARGIN, Pen, Scene, WIDTH};
use crate::vocabulary::graph::{Graph, Set, heard_by, members};

const SIDES: [Colour; 2] = [Colour(0x5e3c99), Colour(0xe08214)];
/// Rounds that fit side by side; of more, the last are shown.
const COLUMNS: usize = 64;

/// Before the first round and after each, those whom `process` will have heard of in the end.
pub fn ancestors_by_round(pattern: &[Graph], process: usize) -> Vec<Set> {
    let mut sets = vec![1 << process];
    pattern
        .iter()
        .rev()
        .for_each(|graph| sets.push(heard_by(graph.rows(), sets[sets.len() - 1])));
    sets.reverse();
    sets
}

/// The colour of the ancestor set that `p` is in after `round`, if it is in one.
pub fn side_colour(sets: &[Vec<Set>; 2], round: usize, p: usize) -> Option<Colour> {
    (0..2)
        .find(|&side| sets[side][round] >> p & 1 == 1)
        .map(|side| SIDES[side])
}

pub fn draw(scene: &mut Scene, n: usize, pattern: &[Graph], processes: [usize; 2]) {
    let (sets, first) = (
        processes.map(|p| ancestors_by_round(pattern, p)),
        pattern.len().saturating_sub(COLUMNS),
    );
    let (across, down) = (
        ((WIDTH - 200.0) / (pattern.len() - first).max(1) as f64).min(150.0),
        (400.0 / n as f64).clamp(11.0, 32.0),
    );
    let (top, radius) = (scene.bottom + 24.0, (down / 4.5).min(across / 4.0));
    let place = |round: usize, p: usize| {
        (
            MARGIN + 80.0 + across * (round - first) as f64,
            top + down * p as f64,
        )
    };
    (0..n).for_each(|p| {
        scene.text(
            (MARGIN + 62.0, place(first, p).1),
            format!("process {p}"),
            11.0,
            Anchor::End,
            GREY,
        )
    });
    for round in first..=pattern.len() {
        scene.step = round;
        let colour = |p: usize| side_colour(&sets, round, p).unwrap_or(FAINT);
        for q in 0..n {
            if round > first {
                let pen = Pen::new(colour(q), if colour(q) == FAINT { 0.8 } else { 1.6 });
                members(pattern[round - 1].rows()[q])
                    .for_each(|p| scene.arrow(place(round - 1, p), place(round, q), radius, pen));
            }
            scene.disc(place(round, q), radius, colour(q), colour(q));
        }
        let label = match round {
            0 => "start".to_owned(),
            _ if across > 60.0 => format!("round {round}"),
            _ => round.to_string(),
        };
        scene.text(
            (place(round, 0).0, top + down * n as f64),
            label,
            11f64.min(across * 0.7),
            Anchor::Middle,
            GREY,
        );
    }
    scene.step = 0;
    scene.bottom = top + down * n as f64 + 10.0;
}
