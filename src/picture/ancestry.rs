//! The two ancestor sets of a split product, round by round.

use super::colour::{Colour, FAINT, GREY};
use super::scene::{MARGIN, Pen, Point, Scene, Style, WIDTH, point};
use super::story::Story;
use crate::vocabulary::graph::{Graph, Set, heard_by, members};

const SIDE_COLOURS: [Colour; 2] = [Colour(0x5e3c99), Colour(0xe08214)];
/// Rounds that fit side by side; of more, the last are shown.
const COLUMNS: usize = 64;
/// The characters of a name that fit before its row.
const NAME_WIDTH: usize = 11;

/// For each of two processes, its ancestors before the first round and after each.
pub struct Sides([Vec<Set>; 2]);

impl Sides {
    pub fn new(pattern: &[Graph], processes: [usize; 2]) -> Self {
        Self(processes.map(|process| ancestors_by_round(pattern, process)))
    }

    /// The colour of the ancestor set that `p` is in after `round`, if it is in one.
    pub fn colour(&self, round: usize, p: usize) -> Option<Colour> {
        let holds_p = |sets: &Vec<Set>| members(sets[round]).any(|member| member == p);
        let side = self.0.iter().position(holds_p)?;
        Some(SIDE_COLOURS[side])
    }
}

/// Before the first round and after each, those whom `process` will have heard of in the end.
fn ancestors_by_round(pattern: &[Graph], process: usize) -> Vec<Set> {
    let mut ancestors = 1 << process;
    let mut sets = vec![ancestors];
    for graph in pattern.iter().rev() {
        ancestors = heard_by(graph.rows(), ancestors);
        sets.push(ancestors);
    }
    sets.reverse();
    sets
}

/// A column for each round that is shown, and a row for each process.
struct Placement {
    first_round: usize,
    top: f64,
    across: f64,
    down: f64,
}

impl Placement {
    fn below(scene: &Scene, n: usize, rounds: usize) -> Self {
        let shown = rounds.min(COLUMNS);
        Self {
            first_round: rounds - shown,
            top: scene.bottom + 24.0,
            across: ((WIDTH - 200.0) / shown.max(1) as f64).min(150.0),
            down: (400.0 / n as f64).clamp(11.0, 32.0),
        }
    }

    fn place(&self, round: usize, row: usize) -> Point {
        let column = round - self.first_round;
        point(MARGIN + 80.0, self.top).moved(self.across * column as f64, self.down * row as f64)
    }

    fn label(&self, round: usize) -> String {
        match round {
            0 => "start".to_owned(),
            _ if self.across > 60.0 => format!("round {round}"),
            _ => round.to_string(),
        }
    }
}

pub fn draw(scene: &mut Scene, story: &Story, processes: [usize; 2]) {
    let n = story.n;
    let pattern = &story.pattern;
    let sides = Sides::new(pattern, processes);
    let placement = Placement::below(scene, n, pattern.len());
    let first = placement.first_round;
    let radius = (placement.down / 4.5).min(placement.across / 4.0);
    let label_style = Style::centred(f64::min(11.0, placement.across * 0.7), GREY);

    let labels = story.names.labels(NAME_WIDTH);
    for p in 0..n {
        let name = if labels.are_numbers() {
            format!("process {p}")
        } else {
            labels.of(p)
        };
        let end = point(MARGIN + 62.0, placement.place(first, p).y);
        scene.text(end, name, Style::ending(11.0, GREY));
    }

    for round in first..=pattern.len() {
        scene.step = round;
        for q in 0..n {
            let place = placement.place(round, q);
            let pen = match sides.colour(round, q) {
                Some(colour) => Pen::new(colour, 1.6),
                None => Pen::new(FAINT, 0.8),
            };
            if round > first {
                for p in members(pattern[round - 1].rows()[q]) {
                    scene.arrow(placement.place(round - 1, p), place, radius, pen);
                }
            }
            scene.disc(place, radius, pen.colour, pen.colour);
        }
        scene.text(
            placement.place(round, n),
            placement.label(round),
            label_style,
        );
    }

    scene.step = 0;
    scene.bottom = placement.place(first, n).y + 10.0;
}
