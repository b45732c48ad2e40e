//! Searches that are kept, since several claims ask about the same ones.

use std::cell::{RefCell, RefMut};

use super::search::GridSearch;
use crate::engine::shared::running::system::System;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::error::Result;

/// The method. It keeps its searches in the latest named model.
#[derive(Default)]
pub struct Grids {
    searches: RefCell<Vec<GridSearch>>,
    /// Whether all its questions are about one model, named or not.
    has_one_model: bool,
}

impl Grids {
    /// For questions that are all about the same model.
    pub fn of_one_model() -> Self {
        Self {
            has_one_model: true,
            ..Self::default()
        }
    }

    /// The search of `system`, as far as earlier questions have taken it.
    pub fn search(&self, system: &System) -> Result<RefMut<'_, GridSearch>> {
        let mut searches = self.searches.borrow_mut();
        searches
            .retain(|search| self.has_one_model || is_in_same_named_model(&search.system, system));

        let known = searches
            .iter()
            .position(|search| search.system.algorithm == system.algorithm);
        let index = known.unwrap_or(searches.len());

        if known.is_none() {
            let mut fresh = GridSearch::new(system)?;
            let has_same_moves = |search: &&GridSearch| {
                without_grid(&search.system.algorithm) == without_grid(&system.algorithm)
            };
            if let Some(relative) = searches.iter().find(has_same_moves) {
                fresh.share_moves_of(relative);
            }
            searches.push(fresh);
        }
        Ok(RefMut::map(searches, |searches| &mut searches[index]))
    }
}

fn is_in_same_named_model(first: &System, second: &System) -> bool {
    let family = first.model().family();
    family.is_some() && family == second.model().family() && first.n() == second.n()
}

/// The rule with its block and schedule.
fn without_grid(algorithm: &Algorithm) -> Algorithm {
    algorithm.clone().with_grid(None, None)
}
