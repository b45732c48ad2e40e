//! The number of labelled graphs of a family, where a formula gives it at any n.

use crate::vocabulary::families::Family;
use crate::vocabulary::ratio::Ratio;

/// None if the family has no formula here. There are at least two processes.
pub fn labelled_count(family: Family, n: usize) -> Option<Ratio> {
    Some(match family {
        Family::All => subsets(n * (n - 1)),
        Family::Trees => Ratio::count(n).pow(n - 1),
        Family::Async(faults) => small_subsets(n - 1, faults).pow(n),
        Family::LinkFaults(faults) => small_subsets(n * (n - 1), faults),
        Family::Snapshot => ordered_partitions(n),
        Family::Bidirectional => connected(n),
        Family::Strong => Roots::up_to(n).strong.remove(n),
        Family::Rooted => {
            let roots = Roots::up_to(n);
            (1..=n).map(|k| choose(n, k) * roots.given(k, n)).sum()
        }
        Family::Nonsplit | Family::Deaf | Family::Psi => return None,
    })
}

fn subsets(items: usize) -> Ratio {
    Ratio::count(2).pow(items)
}

fn choose(items: usize, chosen: usize) -> Ratio {
    let with_one_more = |ways, k| ways * Ratio::count(items - k) / Ratio::count(k + 1);
    (0..chosen).fold(Ratio::ONE, with_one_more)
}

fn small_subsets(items: usize, most: usize) -> Ratio {
    let mut ways = Ratio::ONE;
    let mut total = Ratio::ONE;
    for k in 0..most.min(items) {
        ways = ways * Ratio::count(items - k) / Ratio::count(k + 1);
        total = total + &ways;
    }
    total
}

/// By the size k of the first group.
fn ordered_partitions(n: usize) -> Ratio {
    let mut counts = vec![Ratio::ONE];
    for m in 1..=n {
        counts.push((1..=m).map(|k| choose(m, k) * &counts[m - k]).sum());
    }
    counts.remove(n)
}

/// All undirected graphs, less those in which the component of process 0 has only k processes.
fn connected(n: usize) -> Ratio {
    let undirected = |m: usize| subsets(m * (m - 1) / 2);
    let mut counts = vec![Ratio::ZERO];
    for m in 1..=n {
        let apart = (1..m).map(|k| choose(m - 1, k - 1) * &counts[k] * undirected(m - k));
        counts.push(undirected(m) - apart.sum::<Ratio>());
    }
    counts.remove(n)
}

/// The roots of a graph are strongly connected, hear nobody else, and reach all others.
struct Roots {
    /// By the number of processes, the strongly connected graphs.
    strong: Vec<Ratio>,
    /// By k and m, the ways in which m others can listen so that k given processes reach them all.
    reaching: Vec<Vec<Ratio>>,
}

impl Roots {
    fn up_to(n: usize) -> Self {
        let mut roots = Self {
            strong: vec![Ratio::ZERO],
            reaching: (0..=n).map(|k| reaching(k, n - k)).collect(),
        };

        // All graphs in which process 0 is a root, less those with only k roots.
        for m in 1..=n {
            let from_first = subsets(m - 1) * &roots.reaching[1][m - 1];
            let fewer = (1..m).map(|k| choose(m - 1, k - 1) * roots.given(k, m));
            roots.strong.push(from_first - fewer.sum::<Ratio>());
        }
        roots
    }

    /// The graphs on n processes whose roots are k given ones.
    fn given(&self, k: usize, n: usize) -> Ratio {
        &self.strong[k] * &self.reaching[k][n - k]
    }
}

/// For each m up to `most`: all ways to listen, less those that reach only j. The rest then send to any of the m.
fn reaching(k: usize, most: usize) -> Vec<Ratio> {
    let mut counts = vec![Ratio::ONE];
    for m in 1..=most {
        let short = (0..m).map(|j| choose(m, j) * &counts[j] * subsets((m - j) * (m - 1)));
        counts.push(subsets(m * (k + m - 1)) - short.sum::<Ratio>());
    }
    counts
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;
    use crate::checker::shared::models::families::FamilyFacts;
    use crate::checker::shared::models::network::Network;
    use crate::vocabulary::budget::Budget;

    #[test]
    fn each_formula_counts_the_graphs_that_are_listed() {
        let names = "all trees async:0 async:1 async:9 link-faults:2 link-faults:99 snapshot \
                     bidirectional strong rooted";
        for (name, n) in iproduct!(names.split(' '), 2..=4) {
            let family = name.parse().unwrap();
            let network = Network::named(n, FamilyFacts::of(family), &Budget::default());
            let listed = Ratio::count(network.graphs().unwrap().len());
            assert_eq!(labelled_count(family, n), Some(listed), "{name}, n={n}");
        }
    }
}
