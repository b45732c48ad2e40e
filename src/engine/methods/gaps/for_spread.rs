//! The worst spread by gaps: the tables and the ladders in turn, until one of each meet.
//!
//! What they give after some blocks does not depend on how many are asked about, so a question about more
//! rounds goes on where the last one ended, and gets the answer that it would get alone.

use std::cell::RefCell;
use std::sync::Arc;

use super::ladder::Ladder;
use super::run::Run;
use super::table::{Recurrence, Table, admit};
use crate::engine::methods::method::{Decline, Method};
use crate::engine::methods::queries::spread::{
    NearWitness, SpreadBracket, SpreadDetail, SpreadQuery,
};
use crate::engine::shared::cycles::decay::working_bits;
use crate::engine::shared::cycles::sorted::Lasting;
use crate::engine::shared::running::plan::{fits_a_file, run_bytes, slack};
use crate::engine::shared::running::system::System;
use crate::engine::shared::stopping::{ending, stopped};
use crate::evidence::Evidence;
use crate::vocabulary::budget::{Budget, Grace};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::limits;
use crate::vocabulary::method_names::MethodName;
use crate::vocabulary::ratio::Ratio;

/// The method. It keeps its search, so all its questions must be about one system.
#[derive(Default)]
pub struct KeptGaps(RefCell<Option<GapSearch>>);

struct GapSearch {
    system: System,
    recurrences: Vec<Arc<Recurrence>>,
    /// The precision, if exact numbers would get too long.
    bits: Option<usize>,
    tables: Vec<Table>,
    runs: Vec<Run>,
}

/// The indices of the tables and of the runs that a question has used.
#[derive(Default)]
struct Used {
    tables: Vec<usize>,
    /// Each of them has come to the last block.
    runs: Vec<usize>,
}

impl Method<SpreadQuery<'_>> for KeptGaps {
    fn name(&self) -> Option<MethodName> {
        Some(MethodName::Gaps)
    }

    fn admit(&self, query: &SpreadQuery) -> Result<(), Decline> {
        admit(query.system)
    }

    fn narrow(
        &self,
        query: &SpreadQuery,
        bracket: &mut SpreadBracket,
        budget: &Budget,
    ) -> Result<()> {
        let mut kept = self.0.borrow_mut();
        let search = match &mut *kept {
            Some(search) => search,
            none => none.insert(GapSearch::new(query.system, budget)?),
        };
        search.fit_precision(query.blocks());

        let mut used = Used::default();
        let stop = stopped(search.deepen(query, &mut used, budget))?;
        search.offer(query, &used, bracket, &budget.ended_by(stop))?;
        ending(stop)
    }
}

impl GapSearch {
    fn new(system: &System, budget: &Budget) -> Result<Self> {
        Ok(Self {
            system: system.clone(),
            recurrences: Recurrence::all(system, budget)?,
            bits: None,
            tables: Vec::new(),
            runs: Vec::new(),
        })
    }

    /// Starts afresh if so many blocks need another precision than the search has.
    fn fit_precision(&mut self, blocks: usize) {
        let system = &self.system;
        let growth = self
            .recurrences
            .iter()
            .map(|recurrence| recurrence.growth())
            .max();
        let is_exact = growth.unwrap_or(0) * blocks <= limits::PRECISION_BITS;
        let bits = (!is_exact).then(|| working_bits(system, &Ratio::ONE));
        if bits == self.bits && !self.tables.is_empty() {
            return;
        }

        self.bits = bits;
        self.tables = self
            .recurrences
            .iter()
            .map(|recurrence| Table::new(recurrence, bits))
            .collect();
        self.runs.clear();
        for ladder in Ladder::all(system) {
            let sorted = ladder.sorted_block(system);
            if sorted.is_none() || system.rule.merges_ties {
                self.runs.push(Run::played(&ladder, system));
            }
            self.runs
                .extend(sorted.map(|block| Run::sorted(&ladder, block, bits)));
        }
        // Matrices are quick, and a stable sort keeps the most promising first.
        self.runs.sort_by_key(|run| run.sorted_block().is_none());
    }

    /// Whether a run over the query's blocks is real, and has a witness that can be written.
    fn is_of_use(&self, run: &Run, query: &SpreadQuery) -> bool {
        let system = &self.system;
        let fits = fits_a_file(&system.algorithm, system.n(), query.rounds);
        match run.sorted_block() {
            Some(block) => {
                let is_short = self.bits.is_some()
                    || block.growth() * query.blocks() <= 2 * limits::PRECISION_BITS;
                is_short && (block.holds_for_ever() || query.blocks() <= 1 && fits)
            }
            None => fits,
        }
    }

    /// Takes the cheapest table, the first run, the other table and the other runs, until two meet.
    fn deepen(&mut self, query: &SpreadQuery, used: &mut Used, budget: &Budget) -> Result<()> {
        let blocks = query.blocks();
        let mut tables = 0..self.tables.len();
        let mut runs = (0..self.runs.len())
            .filter(|&run| self.is_of_use(&self.runs[run], query))
            .collect::<Vec<_>>()
            .into_iter();

        while tables.len() + runs.len() > 0 {
            if let Some(table) = tables.next() {
                used.tables.push(table);
                self.tables[table].deepen_to(blocks, budget)?;
            }
            if self.have_met(used, blocks) {
                break;
            }
            if let Some(run) = runs.next() {
                self.runs[run].deepen_to(&self.system, blocks, budget)?;
                used.runs.push(run);
            }
            if self.have_met(used, blocks) {
                break;
            }
        }
        Ok(())
    }

    fn best_table(&self, used: &Used, blocks: usize) -> &Table {
        let tables = used.tables.iter().map(|&table| &self.tables[table]);
        tables
            .min_by_key(|table| table.spread(blocks))
            .unwrap_or(&self.tables[0])
    }

    /// The first of the widest.
    fn best_run(&self, used: &Used, blocks: usize) -> Option<&Run> {
        let runs = used.runs.iter().rev().map(|&run| &self.runs[run]);
        runs.max_by_key(|run| &run.spreads[blocks])
    }

    fn have_met(&self, used: &Used, blocks: usize) -> bool {
        let upper = self.best_table(used, blocks).spread(blocks);
        self.best_run(used, blocks)
            .is_some_and(|run| run.spreads[blocks] == *upper)
    }

    /// The worst case after each of the first blocks at which some run meets `table`.
    fn exact_blocks(&self, query: &SpreadQuery, table: &Table, used: &Used) -> Vec<Ratio> {
        if !query.wants_evidence || self.bits.is_some() {
            return Vec::new();
        }

        let is_met = |&blocks: &usize| {
            let meets = |&run: &usize| self.runs[run].spreads[blocks] == table.spreads[blocks];
            used.runs.iter().any(meets)
        };
        let known = (1..=query.blocks().min(table.depth())).take_while(is_met);
        known.map(|blocks| table.spreads[blocks].clone()).collect()
    }

    fn offer(
        &self,
        query: &SpreadQuery,
        used: &Used,
        bracket: &mut SpreadBracket,
        budget: &Budget,
    ) -> Result<()> {
        let blocks = query.blocks();
        let table = self.best_table(used, blocks);
        let upper = table.spread(blocks);
        let certificate = query
            .wants_evidence
            .then(|| table.certificate(query.rounds));
        query.offer_certificate(bracket, upper.clone(), certificate.clone(), Vec::new());

        let Some(run) = self.best_run(used, blocks) else {
            return Ok(());
        };
        let by_block = self.exact_blocks(query, table, used);
        let budget = &budget
            .beside(by_block.iter().map(Ratio::text_bytes).sum::<usize>() * self.system.block());

        if run.spreads[blocks] != *upper {
            query.offer_witness(bracket, self.near_witness(query, run, budget)?);
            query.offer_certificate(bracket, upper.clone(), certificate, by_block);
            return Ok(());
        }

        let attaining = self.attaining_run(run, table, blocks, budget)?;
        let is_attained = attaining.is_some() || !self.is_a_limit(run);
        let attained = if is_attained {
            Some(true)
        } else {
            // The table of means is the last, and the only one that knows how a mean weighs ties.
            let mut means = self.tables[self.tables.len() - 1].clone();
            means.deepen_to(blocks, budget)?;
            (self.bits.is_none() && means.is_out_of_reach(blocks, budget)?).then_some(false)
        };

        let near = NearWitness {
            spread: upper.clone(),
            witness: self.witness(query, attaining.as_ref().unwrap_or(run), budget)?,
        };
        query.offer_whole(
            bracket,
            near,
            certificate,
            SpreadDetail { by_block, attained },
        );
        Ok(())
    }

    /// Whether executions only come near to the run.
    fn is_a_limit(&self, run: &Run) -> bool {
        self.system.rule.merges_ties && run.sorted_block().is_some()
    }

    /// For a run that is a limit, its ladder from the inputs 0 and 1 themselves, if that keeps up with `table`.
    fn attaining_run(
        &self,
        run: &Run,
        table: &Table,
        blocks: usize,
        budget: &Budget,
    ) -> Result<Option<Run>> {
        let system = &self.system;
        if !self.is_a_limit(run)
            || !fits_a_file(&system.algorithm, system.n(), blocks * system.block())
        {
            return Ok(None);
        }

        let mut played = Run::played(&run.ladder, system);
        while played.latest() == table.spread(played.depth()) {
            if played.depth() == blocks {
                return Ok(Some(played));
            }
            budget.check()?;
            played.advance(system);
        }
        Ok(None)
    }

    /// The lower bound of a run that does not meet the table. Of a limit, that is what its witness reaches.
    fn near_witness(&self, query: &SpreadQuery, run: &Run, budget: &Budget) -> Result<NearWitness> {
        if !self.is_a_limit(run) {
            return Ok(NearWitness {
                spread: run.spreads[query.blocks()].clone(),
                witness: self.witness(query, run, budget)?,
            });
        }

        let witness = self.make_witness(query, run, budget)?;
        Ok(NearWitness {
            spread: witness.reached_spread().cloned().unwrap_or_default(),
            witness: query.wants_evidence.then_some(witness),
        })
    }

    fn witness(&self, query: &SpreadQuery, run: &Run, budget: &Budget) -> Result<Option<Evidence>> {
        query
            .wants_evidence
            .then(|| self.make_witness(query, run, budget))
            .transpose()
    }

    /// The run as evidence, which must bear out its spread.
    fn make_witness(&self, query: &SpreadQuery, run: &Run, budget: &Budget) -> Result<Evidence> {
        let system = &self.system;
        let found = &run.spreads[query.blocks()];
        let parted = if self.is_a_limit(run) {
            slack(found, query.at_most)
        } else {
            Ratio::ZERO
        };
        let needed = found * (Ratio::ONE - &parted);
        let gaps = run.ladder.first_gaps(&parted);

        let plan = match run.sorted_block() {
            Some(block) if block.holds_for_ever() && !self.wants_an_execution(query) => {
                let lasting = Lasting {
                    rounds: query.rounds,
                    spread: needed,
                    bits: self.bits,
                };
                return Ok(block.witness(&gaps, lasting));
            }
            Some(block) => block.plan(&gaps, query.rounds),
            None => run.ladder.plan(system, query.rounds),
        };

        // On a worker, which shares out the blocks.
        let grace = budget.with_grace(Grace::Witness);
        let witness = rayon::scope(|_| plan.witness_within(system, &grace))?;
        if witness
            .reached_spread()
            .is_none_or(|reached| *reached < needed)
        {
            return Err(Error::internal(
                "a ladder's execution is narrower than its matrix",
            ));
        }
        Ok(witness)
    }

    fn wants_an_execution(&self, query: &SpreadQuery) -> bool {
        let system = &self.system;
        let is_short =
            run_bytes(&system.algorithm, system.n(), query.rounds) <= query.longest_execution;
        let is_small = system.model().check_searchable().is_ok();
        self.bits.is_none()
            && (is_short || is_small && fits_a_file(&system.algorithm, system.n(), query.rounds))
    }
}
