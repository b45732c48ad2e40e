//! Graphs, by their definitions.

use super::rejection::{Result, require};

/// A set of processes, one bit each.
pub type Set = u64;

/// Entry q is the set that q hears, itself included.
pub type Rows = smallvec::SmallVec<[Set; 6]>;

pub fn all(n: usize) -> Set {
    Set::MAX >> (64 - n)
}

pub fn has(set: Set, p: usize) -> bool {
    set >> p & 1 == 1
}

pub fn elements(set: Set) -> impl Iterator<Item = usize> + Clone {
    (0..64 - set.leading_zeros() as usize).filter(move |&p| has(set, p))
}

pub fn set_of(n: usize, processes: &[usize]) -> Result<Set> {
    require!(
        processes.iter().all(|&p| p < n),
        "a set names a process outside 0..{}",
        n - 1
    );
    Ok(processes.iter().fold(0, |set, p| set | 1 << p))
}

/// The graph in which each process hears only itself.
pub fn silent(n: usize) -> Rows {
    (0..n).map(|q| 1 << q).collect()
}

pub fn from_edges(n: usize, edges: &[(usize, usize)]) -> Result<Rows> {
    let mut rows = silent(n);
    for &(p, q) in edges {
        require!(
            p < n && q < n,
            "the edge {p}→{q} names a process outside 0..{}",
            n - 1
        );
        rows[q] |= 1 << p;
    }
    Ok(rows)
}

/// All that the members of `set` hear.
pub fn heard(rows: &[Set], set: Set) -> Set {
    rows.iter().enumerate().fold(
        0,
        |heard, (q, row)| if has(set, q) { heard | row } else { heard },
    )
}

pub fn then(first: &[Set], second: &[Set]) -> Rows {
    second.iter().map(|&row| heard(first, row)).collect()
}

pub fn product(n: usize, pattern: &[Rows]) -> Rows {
    pattern
        .iter()
        .fold(silent(n), |product, graph| then(&product, graph))
}

/// Who has a path to whom, by Warshall's algorithm.
pub fn paths(rows: &[Set]) -> Rows {
    let mut closed = Rows::from_slice(rows);
    for via in 0..rows.len() {
        let through = closed[via];
        closed
            .iter_mut()
            .filter(|row| has(**row, via))
            .for_each(|row| *row |= through);
    }
    closed
}

/// The processes that all hear.
pub fn heard_by_all(rows: &[Set]) -> Set {
    rows.iter().fold(Set::MAX, |common, row| common & row)
}

pub fn is_nonsplit(rows: &[Set]) -> bool {
    rows.iter().all(|a| rows.iter().all(|b| a & b != 0))
}

pub fn renamed_set(set: Set, names: &[usize]) -> Set {
    elements(set).fold(0, |renamed, p| renamed | 1 << names[p])
}

pub fn renamed(rows: &[Set], names: &[usize]) -> Rows {
    let mut result = Rows::from_slice(rows);
    rows.iter()
        .zip(names)
        .for_each(|(&row, &name)| result[name] = renamed_set(row, names));
    result
}
