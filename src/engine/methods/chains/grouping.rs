//! The adversary's choices at one time, in groups that a set of processes cannot tell apart.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;
use itertools::Itertools;

use crate::engine::shared::listing::packed::Packed;
use crate::vocabulary::graph::{Set, heard_by, members};

/// A choice is a graph or an input. Choices and groups go by their numbers.
pub struct Grouping {
    /// By choice, its group.
    pub group_of: Vec<u32>,
    /// By group, its choices.
    pub groups: Vec<Vec<u32>>,
    /// By group, all that the observers hear.
    pub heard: Vec<Set>,
}

impl Grouping {
    /// Graphs that agree on what each of the `observers` hears.
    pub fn of_graphs(graphs: &[Packed], observers: Set) -> Self {
        let visible = bytes_of(observers);
        let sights = graphs.iter().map(|graph| graph.0 & visible);
        Self::by_sight(sights, |sight| heard_by(&Packed(sight).rows(), observers))
    }

    /// The 0/1 inputs that agree on the `observers`. An input's number is the set that holds 1.
    pub fn of_inputs(n: usize, observers: Set) -> Self {
        let sights = (0..1 << n).map(|ones| ones & observers);
        Self::by_sight(sights, |_| observers)
    }

    /// The choices that look like `choice`, itself included.
    pub fn lookalikes(&self, choice: u32) -> &[u32] {
        let group = self.group_of[choice as usize];
        &self.groups[group as usize]
    }

    /// `sights` has, for each choice, the part of it that the observers see.
    fn by_sight(sights: impl Iterator<Item = u64>, heard: impl Fn(u64) -> Set) -> Self {
        let mut distinct: IndexSet<u64, DefaultHashBuilder> = IndexSet::default();
        let group_of = sights
            .map(|sight| distinct.insert_full(sight).0 as u32)
            .collect_vec();

        let mut groups = vec![Vec::new(); distinct.len()];
        for (choice, &group) in group_of.iter().enumerate() {
            groups[group as usize].push(choice as u32);
        }

        Self {
            group_of,
            groups,
            heard: distinct.into_iter().map(heard).collect(),
        }
    }
}

/// The bits of a packed graph that say whom the members of `set` hear.
fn bytes_of(set: Set) -> u64 {
    members(set).fold(0, |bytes, q| bytes | 0xff << (8 * q))
}
