//! Chains and tables: what no algorithm can do, and what one does.

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;

use super::graph::{self, Set, elements};
use super::network::Network;
use super::rejection::{Result, Site, rejected, require};
use crate::evidence::certificates::ViewTable;
use crate::evidence::witnesses::Chain;
use crate::vocabulary::ratio::Ratio;

/// The view of each process before the first round.
fn first_views(n: usize, ones: Set, anonymous: bool) -> Vec<u32> {
    (0..n)
        .map(|p| u32::from(graph::has(ones, p)) + if anonymous { 0 } else { 2 * p as u32 })
        .collect()
}

/// One's own view, and then the others heard.
fn view(before: &[u32], q: usize, heard: Set) -> Vec<u32> {
    [before[q]]
        .into_iter()
        .chain(
            elements(heard)
                .filter(|&p| p != q)
                .map(|p| before[p])
                .sorted(),
        )
        .collect()
}

/// The outputs along a chain of d executions go from 0 to 1, so in one of them two differ by 1/d.
pub fn check_chain(network: &Network, chain: &Chain) -> Result<()> {
    let (n, count) = (network.n, chain.executions.len());
    require!(count > 0, "the chain is empty");
    let (mut numbers, mut previous) = (HashMap::new(), None);
    for (number, link) in (1..).zip(&chain.executions) {
        network.budget.check()?;
        let (from, to, place) = (link.from, link.to, format!("execution {number}"));
        require!(
            from < n && to < n,
            "{place}: it names a process outside 0..{}",
            n - 1
        );
        require!(
            link.rounds.len() == chain.executions[0].rounds.len(),
            "{place}: its number of rounds differs from the first's"
        );
        let is_bit = |value: &Ratio| value.is_zero() || *value == Ratio::ONE;
        require!(
            link.initial.len() == n && link.initial.iter().all(is_bit),
            "{place}: it needs {n} inputs, each 0 or 1"
        );
        let ones = graph::set_of(
            n,
            &link
                .initial
                .iter()
                .positions(|value| !value.is_zero())
                .collect_vec(),
        )?;
        let pattern = network
            .pattern(link.rounds.iter().map(|round| &round.edges), 1, 0)
            .map_err(|error| error.within(&place))?;
        let mut views = first_views(n, ones, chain.anonymous);
        for (round, rows) in pattern.iter().enumerate() {
            let numbered = |q: usize| {
                let fresh = numbers.len() as u32;
                *numbers
                    .entry((round, view(&views, q, rows[q])))
                    .or_insert(fresh)
            };
            views = (0..n).map(numbered).collect();
        }
        let product = graph::product(n, &pattern);
        require!(
            number > 1 || product[from] & ones == 0,
            Site::Link { execution: number, process: from } => "it has seen a 1, so its output is not forced to 0"
        );
        require!(
            number < count || product[to] & !ones == 0,
            Site::Link { execution: number, process: to } => "it has seen a 0, so its output is not forced to 1"
        );
        require!(
            previous.is_none_or(|view| view == views[from]),
            Site::Link { execution: number, process: from } => "it can tell this execution from the one before"
        );
        previous = Some(views[to]);
    }
    require!(
        &chain.spread * Ratio::count(count) == Ratio::ONE,
        "{count} executions show a spread of 1/{count}, not {}",
        chain.spread.brief()
    );
    Ok(())
}

pub fn check_table(network: &Network, table: &ViewTable) -> Result<()> {
    network.check_listable()?;
    let n = network.n;
    let mut executions: HashSet<Vec<u32>> = (0..1 << n)
        .map(|ones| first_views(n, ones, table.anonymous))
        .collect();
    // Per view, whether it has seen a 0 and whether it has seen a 1, as two bits.
    let mut seen = (0..if table.anonymous { 2 } else { 2 * n })
        .map(|view| 1u8 << (view % 2))
        .collect_vec();
    for (round, listed) in (1..).zip(&table.views) {
        require!(
            listed
                .iter()
                .flatten()
                .all(|&view| (view as usize) < seen.len()),
            Site::Round(round) => "a view lists one that the round before lacks"
        );
        seen = listed
            .iter()
            .map(|parts| {
                parts
                    .iter()
                    .fold(0, |bits, &view| bits | seen[view as usize])
            })
            .collect();
        let numbers: HashMap<&Vec<u32>, u32> = listed.iter().zip(0..).collect();
        let mut next = HashSet::new();
        for before in executions.iter().sorted() {
            network.budget.reserve(next.len() * 16)?;
            let mut known = vec![None; n << n];
            for rows in network.graphs()? {
                let number = |q: usize| {
                    let found = *known[q << n | rows[q] as usize]
                        .get_or_insert_with(|| numbers.get(&view(before, q, rows[q])));
                    found.copied().ok_or_else(|| {
                        rejected(format!(
                            "the view {:?} is missing",
                            view(before, q, rows[q])
                        ))
                        .at(Site::Update { round, process: q })
                    })
                };
                let mut after = (0..n).map(number).collect::<Result<Vec<u32>>>()?;
                // Who has which view no longer matters after the last round, or without names in a symmetric model.
                if round == table.views.len() || table.anonymous && network.is_symmetric() {
                    after.sort_unstable();
                }
                next.insert(after);
            }
        }
        executions = next;
    }
    require!(
        table.outputs.len() == seen.len(),
        "there are {} outputs for {} views",
        table.outputs.len(),
        seen.len()
    );
    for (number, (output, bits)) in table.outputs.iter().zip(seen).enumerate() {
        let (least, greatest) = (
            Ratio::from(i64::from(bits == 2)),
            Ratio::from(i64::from(bits != 1)),
        );
        require!(
            (least..=greatest).contains(output),
            "view {number}: the output {} is outside the inputs that it has seen",
            output.brief()
        );
    }
    let width = |views: &Vec<u32>| {
        views
            .iter()
            .map(|&view| &table.outputs[view as usize])
            .minmax()
            .into_option()
            .map(|(low, high)| high - low)
    };
    let widest = executions
        .iter()
        .filter_map(width)
        .max()
        .unwrap_or_default();
    require!(
        widest <= table.spread,
        "an execution ends {} apart, which is above {}",
        widest.brief(),
        table.spread.brief()
    );
    Ok(())
}
