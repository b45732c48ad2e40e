//! `chain`: what no algorithm can do.
//!
//! **Lemma.** Take d executions with 0/1 inputs, in which the process `to` of each has the view of the process
//! `from` of the next. Let the first `from` have seen only 0, and the last `to` only 1. Then in one of the
//! executions any algorithm leaves a spread of at least 1/d.
//!
//! *Proof.* An output depends only on the view, and lies among the inputs seen. So along the chain the outputs go
//! from 0 to 1 in d steps, each between two processes of one execution. ∎

use hashbrown::HashMap;
use itertools::Itertools;

use crate::checker::rejection::{Result, Site, require};
use crate::checker::shared::graph::{self, Rows, Set, are_disjoint, is_subset};
use crate::checker::shared::models::network::Network;
use crate::checker::shared::numbers::narrowed;
use crate::checker::shared::patterns::bare_pattern;
use crate::checker::shared::views::{ViewNumber, first_views, view};
use crate::evidence::witnesses::{Chain, Link};
use crate::vocabulary::ratio::Ratio;

pub fn check(network: &Network, chain: &Chain) -> Result<()> {
    let n = network.n;
    let count = chain.executions.len();
    require!(count > 0, "the chain is empty");
    let rounds = chain.executions[0].rounds.len();

    let mut numbering = Numbering::default();
    let mut previous_view = None;
    for (execution, link) in (1..).zip(&chain.executions) {
        network.budget.check()?;
        let Run { ones, pattern } = read_run(network, link, rounds)
            .map_err(|failure| failure.within(format!("execution {execution}")))?;
        let product = graph::product(n, &pattern);
        let views = numbering.views_after(first_views(n, ones, chain.anonymous), &pattern)?;

        let site = |process| Site::Link { execution, process };
        require!(
            execution > 1 || are_disjoint(product[link.from], ones),
            site(link.from) => "it has seen a 1, so its output is not forced to 0"
        );
        require!(
            execution < count || is_subset(product[link.to], ones),
            site(link.to) => "it has seen a 0, so its output is not forced to 1"
        );
        require!(
            previous_view.is_none_or(|view| view == views[link.from]),
            site(link.from) => "it can tell this execution from the one before"
        );
        previous_view = Some(views[link.to]);
    }

    require!(
        &chain.spread * Ratio::count(count) == Ratio::ONE,
        "{count} executions show a spread of 1/{count}, not {}",
        chain.spread.brief()
    );
    Ok(())
}

/// One execution of a chain.
struct Run {
    /// The processes with the input 1.
    ones: Set,
    pattern: Vec<Rows>,
}

fn read_run(network: &Network, link: &Link, rounds: usize) -> Result<Run> {
    let n = network.n;
    require!(
        link.from < n && link.to < n,
        "it names a process outside 0..{}",
        n - 1
    );
    require!(
        link.rounds.len() == rounds,
        "its number of rounds differs from the first's"
    );
    let is_bit = |value: &Ratio| value.is_zero() || *value == Ratio::ONE;
    require!(
        link.initial.len() == n && link.initial.iter().all(is_bit),
        "it needs {n} inputs, each 0 or 1"
    );

    let ones = link.initial.iter().positions(|value| !value.is_zero());
    Ok(Run {
        ones: graph::set_of(n, &ones.collect_vec())?,
        pattern: bare_pattern(network, &link.rounds)?,
    })
}

/// Gives equal views of one round the same number, in all executions, and unequal views different ones.
#[derive(Default)]
struct Numbering {
    by_round: Vec<HashMap<Vec<ViewNumber>, ViewNumber>>,
}

impl Numbering {
    fn views_after(
        &mut self,
        mut views: Vec<ViewNumber>,
        pattern: &[Rows],
    ) -> Result<Vec<ViewNumber>> {
        self.by_round.resize_with(pattern.len(), HashMap::new);
        for (rows, numbers) in pattern.iter().zip(&mut self.by_round) {
            let mut next = Vec::with_capacity(rows.len());
            for (q, &heard) in rows.iter().enumerate() {
                let fresh = narrowed(numbers.len())?;
                next.push(*numbers.entry(view(&views, q, heard)).or_insert(fresh));
            }
            views = next;
        }
        Ok(views)
    }
}
