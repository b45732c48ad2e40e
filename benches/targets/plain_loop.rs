//! The peer for counting: each graph on six processes in turn, as rows of bits.

use crate::measure::Timed;

const N: usize = 6;

/// Row p is the set that hears p.
pub type Rows = [u8; N];

const EVERYONE: u8 = below(N);

/// The set of the processes below `p`.
const fn below(p: usize) -> u8 {
    (1 << p) - 1
}

fn has(set: u8, p: usize) -> bool {
    set >> p & 1 == 1
}

fn has_both(set: u8, p: usize, q: usize) -> bool {
    set >> p & set >> q & 1 == 1
}

pub fn is_rooted(rows: &Rows) -> bool {
    let mut reach = *rows;
    for through in 0..N {
        for from in 0..N {
            if has(reach[from], through) {
                reach[from] |= reach[through];
            }
        }
    }
    reach.contains(&EVERYONE)
}

pub fn is_nonsplit(rows: &Rows) -> bool {
    let have_common_sender = |p, q| rows.iter().any(|&row| has_both(row, p, q));
    (0..N).all(|p| (0..p).all(|q| have_common_sender(p, q)))
}

/// A code has N − 1 bits for each row, which leave out the loop.
fn decode(code: u32) -> Rows {
    std::array::from_fn(|p| {
        let others = (code >> ((N - 1) * p)) as u8 & below(N - 1);
        let earlier = others & below(p);
        let later = others >> p << (p + 1);
        earlier | 1 << p | later
    })
}

pub fn count(belongs: fn(&Rows) -> bool) -> Timed {
    Timed::of(|| {
        let codes = 0..1 << (N * (N - 1));
        let members = codes.filter(|&code| belongs(&decode(code)));
        members.count().to_string()
    })
}
