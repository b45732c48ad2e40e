//! Views: all that a process has heard, when the inputs are 0 or 1. Within a round, views are numbered.

use itertools::Itertools;

use super::graph::{Set, elements, has};

/// The number of a view among those of its round.
pub type ViewNumber = u32;

/// The view of each process before the first round, where `ones` have the input 1.
///
/// With the input b, process p has the view 2p + b, or b if it is anonymous.
pub fn first_views(n: usize, ones: Set, anonymous: bool) -> Vec<ViewNumber> {
    let mut views = Vec::with_capacity(n);
    for (p, name) in (0..n).zip(0..) {
        let input = ViewNumber::from(has(ones, p));
        views.push(if anonymous { input } else { 2 * name + input });
    }
    views
}

/// The view of q after it hears `heard`: its own view of the round before, and then the others, ascending.
pub fn view(before: &[ViewNumber], q: usize, heard: Set) -> Vec<ViewNumber> {
    let others = elements(heard).filter(|&p| p != q).map(|p| before[p]);
    std::iter::once(before[q]).chain(others.sorted()).collect()
}
