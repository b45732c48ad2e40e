//! The peer for counting: each graph on six processes in turn, as rows of bits.

use crate::measure::Timed;

const N: usize = 6;

/// Row p is the set that hears p.
type Rows = [u8; N];

pub fn is_rooted(rows: &Rows) -> bool {
    let mut reach = *rows;
    for through in 0..N {
        for from in 0..N {
            if reach[from] >> through & 1 == 1 {
                reach[from] |= reach[through];
            }
        }
    }
    reach.contains(&((1 << N) - 1))
}

pub fn is_nonsplit(rows: &Rows) -> bool {
    (0..N).all(|p| (0..p).all(|q| rows.iter().any(|row| row >> p & row >> q & 1 == 1)))
}

pub fn count(belongs: fn(&Rows) -> bool) -> Timed {
    let rows = |code: u32| -> Rows {
        std::array::from_fn(|p| {
            let others = (code >> ((N - 1) * p)) as u8 & ((1 << (N - 1)) - 1);
            others & ((1 << p) - 1) | 1 << p | others >> p << (p + 1)
        })
    };
    Timed::of(|| {
        (0..1 << (N * (N - 1)))
            .filter(|&code| belongs(&rows(code)))
            .count()
            .to_string()
    })
}
