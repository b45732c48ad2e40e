//! Running the rows of a report one at a time, so that a run can be split and resumed.

use std::collections::BTreeSet;
use std::hash::Hasher;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use twox_hash::XxHash64;

use super::results::JudgedCase;
use super::row::{ClaimRow, Fit, Posed, Verified};
use super::skips::expect_work;
use crate::claims::case::Case;
use crate::claims::claim::Claim;
use crate::claims::deciding::decide;
use crate::engine::Searches;
use crate::formats::FileReading;
use crate::formats::names::{slug, unused};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result, quoted};

/// The rows of a report, ready to run.
pub struct Verifier<'a> {
    rows: Vec<ClaimRow<'a>>,
    read: Vec<FileReading>,
    /// Searches that several claims from a file may ask about.
    searches: Mutex<Searches>,
}

impl<'a> Verifier<'a> {
    /// A row for each claim at each of `sizes`, or, if that is empty, at the n that the claim names.
    pub fn new(claims: &'a [Claim], sizes: &[usize]) -> Result<Self> {
        let mut rows = Vec::new();
        let mut stems = BTreeSet::new();
        for claim in claims {
            let stem = unused(slug(&claim.id), &mut stems);
            for n in sizes_of(claim, sizes)? {
                let row = ClaimRow::new(claim, n, &stem);
                rows.push(row.map_err(|error| located(error, claim, n))?);
            }
        }
        if rows.is_empty() {
            return Err(Error::input("there is no claim to verify"));
        }

        // Built-in claims go by n. A file keeps its own order.
        rows.sort_by_key(|row| row.claim.is_built_in().then_some(row.n));
        Ok(Self {
            rows,
            read: Claim::files_of(claims),
            searches: Mutex::default(),
        })
    }

    /// Refuses rows that would all be skipped, before any is run or shared out.
    pub fn expect_work(&self) -> Result<()> {
        if self.rows.iter().any(|row| !row.instance.cases.is_empty()) {
            return Ok(());
        }
        let skipped = self.rows.iter().map(|row| row.conclude(Vec::new()).result);
        expect_work(&skipped.collect::<Vec<_>>())
    }

    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// How each model file of the claims was read.
    pub fn read(&self) -> &[FileReading] {
        &self.read
    }

    /// A hash of all that decides the rows' results, for telling whether a checkpoint or a shard belongs to them.
    pub fn fingerprint(&self) -> String {
        let mut hasher = XxHash64::default();
        for row in &self.rows {
            row.describe(&mut hasher);
        }
        format!("{:016x}", hasher.finish())
    }

    /// What each row asks.
    pub fn posed(&self) -> Vec<Posed> {
        self.rows.iter().map(ClaimRow::posed).collect()
    }

    /// Whether `saved`, which another release may have written, can stand for the row at `index`.
    pub fn fit(&self, index: usize, saved: &Verified) -> Fit {
        match self.rows.get(index) {
            Some(row) => row.fit(&saved.result),
            None => Fit::Foreign,
        }
    }

    /// Decides every case of the row at `index`.
    pub fn run(&self, index: usize, budget: &Budget) -> Result<Verified> {
        let row = &self.rows[index];
        let judge = |case: &Case, searches: &Searches| {
            let task = format!("{} at n={}: {}", row.claim.id, row.n, case.label);
            budget.report(&task, index, self.rows.len());

            let finding = decide(case, searches, &budget.silent())?;
            Ok(JudgedCase::new(case, finding))
        };

        // Several cases are searched side by side, and each then keeps its searches to itself.
        let judged: Vec<Result<JudgedCase>> = match &row.instance.cases[..] {
            [case] => {
                let shared = self.searches.lock().unwrap_or_else(PoisonError::into_inner);
                vec![judge(case, &shared)]
            }
            cases => cases
                .par_iter()
                .map(|case| judge(case, &Searches::default()))
                .collect(),
        };
        Ok(row.conclude(judged.into_iter().collect::<Result<_>>()?))
    }
}

/// The values of n at which to verify `claim`: those `asked` for, or else its own.
fn sizes_of(claim: &Claim, asked: &[usize]) -> Result<BTreeSet<usize>> {
    let sizes = if asked.is_empty() {
        &claim.sizes
    } else {
        asked
    };
    if sizes.is_empty() {
        return Err(Error::input(format!(
            "claim {} names no n, so one must be given, as in --n 4",
            quoted(&claim.id)
        )));
    }
    Ok(sizes.iter().copied().collect())
}

/// Names the claim if the mistake may lie in it. For a built-in claim it lies in n.
fn located(error: Error, claim: &Claim, n: usize) -> Error {
    if claim.is_built_in() {
        return error;
    }
    error.at(format!("claim {} at n={n}", quoted(&claim.id)))
}
