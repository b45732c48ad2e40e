//! The shortest chain of one round, among the views up to relabelling.
//!
//! In a model that is closed under relabelling, a relabelled chain is a chain. So a view's distance from those that
//! saw only 0 depends only on its class: its own input, and how many zeros and ones it heard. There are about n²
//! classes. If the model is also closed under adding edges, two views are of one execution exactly if it has the
//! graph in which all other processes hear everyone.

use hashbrown::HashMap;
use indexmap::IndexMap;
use itertools::{Itertools, iproduct};

use super::links::{Executions, link};
use super::query::ChainQuery;
use crate::engine::methods::method::{Bracket, Decline, Method};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::{Graph, Set, everyone, members, only, set_of, without};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// Up to this n all views are searched, which also shows that no chain is shorter.
const FEW_PROCESSES: usize = 6;

/// The method. Its evidence bounds the spread from below only.
pub struct ByClasses;

impl Method<ChainQuery<'_>> for ByClasses {
    fn admit(&self, query: &ChainQuery) -> Result<(), Decline> {
        let model = query.model;
        let is_closed = model.is_symmetric() && model.is_upward_closed();
        if query.anonymous || query.rounds != 1 || !is_closed || model.n() <= FEW_PROCESSES {
            return Err(Decline::OtherKind);
        }
        Ok(())
    }

    fn narrow(
        &self,
        query: &ChainQuery,
        bracket: &mut Bracket<Ratio>,
        budget: &Budget,
    ) -> Result<()> {
        query.offer_chain(bracket, shortest_chain(query.model, budget)?);
        Ok(())
    }
}

/// A number for the input 0, and one for the input 1.
type ByInput = [usize; 2];

/// What a process knows, but for names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Class {
    own: usize,
    /// The other processes that it heard.
    heard: ByInput,
}

/// How the view of a first process and that of a second lie in one execution.
#[derive(Clone, Copy)]
struct Meeting {
    first_hears_second: bool,
    second_hears_first: bool,
    /// The processes besides these two that the second hears, and that both do.
    second: ByInput,
    shared: ByInput,
}

/// What decides whether the model has a meeting: who of the two hears the other, and how many others the first,
/// the second and both hear.
type Shape = ([bool; 2], [usize; 3]);

struct ClassSearch<'a> {
    model: &'a Model,
    has_shape: HashMap<Shape, bool>,
}

/// A breadth-first search from the views that saw only 0.
fn shortest_chain(model: &Model, budget: &Budget) -> Result<Executions> {
    let n = model.n();
    let mut search = ClassSearch {
        model,
        has_shape: HashMap::new(),
    };

    let can_hear =
        |count: usize| model.contains(&Graph::complete(n).with_row(0, everyone(count + 1)));
    let counts = (0..n).filter(|&count| can_hear(count));
    let class_of = |(count, own)| {
        (0..=count).map(move |ones| Class {
            own,
            heard: [count - ones, ones],
        })
    };
    let mut unreached = counts
        .cartesian_product(0..2)
        .flat_map(class_of)
        .collect_vec();

    // Each class that is reached, with the index of the one before it and how the two meet.
    let mut reached: IndexMap<Class, Option<(usize, Meeting)>> = IndexMap::new();
    let starts = unreached.extract_if(.., |class| class.saw_only(0));
    reached.extend(starts.map(|class| (class, None)));

    let mut index = 0;
    while let Some((&first, _)) = reached.get_index(index) {
        budget.check()?;
        if first.saw_only(1) {
            return Ok(chain_to(n, &reached, index));
        }

        unreached.retain(|&second| {
            let meeting = search.meeting(first, second);
            reached.extend(meeting.map(|meeting| (second, Some((index, meeting)))));
            meeting.is_none()
        });
        index += 1;
    }
    Ok(Executions::new())
}

impl Class {
    fn saw_only(self, input: usize) -> bool {
        self.own == input && self.heard[1 - input] == 0
    }

    /// Those that it heard besides the `other` process, which it `hears` or not.
    fn besides(self, other: Self, hears: bool) -> Option<ByInput> {
        let mut heard = self.heard;
        heard[other.own] = heard[other.own].checked_sub(usize::from(hears))?;
        Some(heard)
    }
}

impl ClassSearch<'_> {
    /// Some way in which views of these classes lie in one execution.
    fn meeting(&mut self, first_class: Class, second_class: Class) -> Option<Meeting> {
        let others = self.model.n() - 2;

        for (first_hears_second, second_hears_first) in iproduct!([true, false], [true, false]) {
            let first = first_class.besides(second_class, first_hears_second);
            let second = second_class.besides(first_class, second_hears_first);
            let Some((first, second)) = first.zip(second) else {
                continue;
            };

            // The two share at least what does not fit beside each other, and can share only equal inputs.
            let [first_count, second_count] = [first, second].map(|heard| heard[0] + heard[1]);
            let most_shared = [0, 1].map(|input| first[input].min(second[input]));
            let fewest = (first_count + second_count).saturating_sub(others);
            for shared in (fewest..=most_shared[0] + most_shared[1]).rev() {
                let hearings = [first_hears_second, second_hears_first];
                if self.has((hearings, [first_count, second_count, shared])) {
                    let zeros = shared.min(most_shared[0]);
                    let shared = [zeros, shared - zeros];
                    return Some(Meeting {
                        first_hears_second,
                        second_hears_first,
                        second,
                        shared,
                    });
                }
            }
        }
        None
    }

    /// Whether the model has the widest graph of this shape, with the two as processes 0 and 1.
    fn has(&mut self, shape: Shape) -> bool {
        let model = self.model;
        *self.has_shape.entry(shape).or_insert_with(|| {
            let ([first_hears_second, second_hears_first], [first, second, shared]) = shape;
            let others = |skipped: usize, count: usize| {
                everyone(2 + skipped + count) & !everyone(2 + skipped)
            };

            let first_row = others(0, first) | Set::from(first_hears_second) << 1;
            let second_row = others(first - shared, second) | Set::from(second_hears_first);
            model.contains(
                &Graph::complete(model.n())
                    .with_row(0, first_row)
                    .with_row(1, second_row),
            )
        })
    }
}

/// A view with names.
struct View {
    process: usize,
    /// Those that it heard, itself included, by their inputs.
    heard: [Set; 2],
}

/// The executions from a view that saw only 0 to one of the class with this index.
fn chain_to(
    n: usize,
    reached: &IndexMap<Class, Option<(usize, Meeting)>>,
    mut index: usize,
) -> Executions {
    let mut steps = Vec::new();
    let start = loop {
        match reached.get_index(index) {
            Some((class, Some((before, meeting)))) => {
                steps.push((class.own, *meeting));
                index = *before;
            }
            Some((class, None)) => break class.heard[0],
            None => return Executions::new(),
        }
    };

    let mut view = View {
        process: 0,
        heard: [everyone(start + 1), 0],
    };
    let mut chain = Executions::new();
    for &(own, meeting) in steps.iter().rev() {
        let next = view.partner(n, own, meeting);
        let graph = Graph::complete(n)
            .with_row(view.process, view.row())
            .with_row(next.process, next.row());
        let ones = view.heard[1] | next.heard[1];
        chain.push(link(n, ones, &[graph], view.process, next.process));
        view = next;
    }
    chain
}

impl View {
    fn row(&self) -> Set {
        self.heard[0] | self.heard[1]
    }

    /// The view of a second process, which has the input `own`, that lies to this one as `meeting` says.
    fn partner(&self, n: usize, own: usize, meeting: Meeting) -> Self {
        let mut known = self.heard.map(|set| without(set, self.process));
        let mut unheard = everyone(n) & !self.row();
        let pool = if meeting.first_hears_second {
            &mut known[own]
        } else {
            &mut unheard
        };
        let process = take(pool, 1).trailing_zeros() as usize;

        let mut heard = [0, 1].map(|input| {
            let fresh = meeting.second[input] - meeting.shared[input];
            take(&mut known[input], meeting.shared[input]) | take(&mut unheard, fresh)
        });
        heard[own] |= only(process);
        if meeting.second_hears_first {
            heard = [0, 1].map(|input| heard[input] | self.heard[input] & only(self.process));
        }
        Self { process, heard }
    }
}

/// Takes the first `count` members out of `pool`.
fn take(pool: &mut Set, count: usize) -> Set {
    let taken = set_of(members(*pool).take(count));
    *pool &= !taken;
    taken
}

#[cfg(test)]
mod tests {
    use super::super::links::spread_of;
    use super::super::one_round;
    use super::*;
    use crate::evidence::witnesses::Chain;
    use crate::evidence::{Body, Evidence};
    use crate::vocabulary::families::Family;

    #[test]
    fn classes_give_a_valid_chain_as_short_as_all_views_do() {
        let budget = Budget::default();
        for n in 2..=5 {
            for family in Family::with_parameters(n, &[0, 1, 2, 3, 5]) {
                let model = Model::of(family, n).unwrap();
                if !model.is_upward_closed() {
                    continue;
                }

                let executions = shortest_chain(&model, &budget).unwrap();
                let naive = one_round::chain(&model, &budget).unwrap();
                assert_eq!(executions.len(), naive.len(), "{family}, n={n}");

                if !executions.is_empty() {
                    let chain = Chain {
                        anonymous: false,
                        spread: spread_of(executions.len()),
                        executions,
                    };
                    crate::check(&Evidence::new(&model, Body::Chain(chain)), &budget).unwrap();
                }
            }
        }
    }
}
