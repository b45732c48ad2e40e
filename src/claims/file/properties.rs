//! The keys by which a `[[claim]]` asserts something, each with the statement that it stands for.

use itertools::Itertools;

use super::algorithm::AlgorithmKeys;
use super::keys::{Entry, Keys, mistake_at};
use crate::claims::case::{Case, Hints};
use crate::engine::Depth;
use crate::evidence::statement::Statement;
use crate::vocabulary::error::Result;
use crate::vocabulary::method_names::MethodName;
use crate::vocabulary::model::Model;

/// Makes a claim's one case, once its model and so its n are known.
pub type CaseMaker = Box<dyn Fn(&Model) -> Result<Case> + Send + Sync>;

/// Takes the further keys that a property needs, given its own key and that key's value.
type PropertyReader = fn(&'static str, Entry, &mut Keys) -> Result<CaseMaker>;

const PROPERTIES: [(&str, PropertyReader); 6] = [
    ("spread-at-most", spread_at_most),
    ("decides-within", decides_within),
    ("rate-at-most", rate_at_most),
    ("nonsplit-after", nonsplit_after),
    ("broadcast-within", broadcast_within),
    ("no-algorithm-beats", no_algorithm_beats),
];

pub fn property_keys() -> impl Iterator<Item = &'static str> {
    PROPERTIES.into_iter().map(|(key, _)| key)
}

/// The one key of a claim that asserts something.
pub struct PropertyKey {
    pub key: &'static str,
    pub value: Entry,
    reader: PropertyReader,
}

impl PropertyKey {
    pub fn take(keys: &mut Keys) -> Result<Self> {
        let mut given = Vec::new();
        for (key, reader) in PROPERTIES {
            if let Some(value) = keys.take(key) {
                given.push(Self { key, value, reader });
            }
        }

        given.into_iter().exactly_one().map_err(|_| {
            let choices = property_keys().join(", ");
            mistake_at(keys.line, format!("a claim needs exactly one of {choices}"))
        })
    }

    /// Takes the further keys that the property needs.
    pub fn read(self, keys: &mut Keys) -> Result<CaseMaker> {
        (self.reader)(self.key, self.value, keys)
    }
}

fn take_method(keys: &mut Keys) -> Result<Option<MethodName>> {
    keys.optional("method", str::parse)
}

fn spread_at_most(key: &'static str, bound: Entry, keys: &mut Keys) -> Result<CaseMaker> {
    let algorithm = AlgorithmKeys::take(keys)?;
    let method = take_method(keys)?;
    let rounds = keys.need("rounds", &format!("`{key}`"))?;

    Ok(Box::new(move |model| {
        let n = model.n();
        let algorithm = algorithm.at(n)?;
        let statement = Statement::SpreadAtMost {
            rounds: rounds.count(n)?,
            bound: bound.nonnegative(n)?,
        };
        Ok(Case::new(key, model, statement)
            .about(&algorithm)
            .by(method))
    }))
}

fn decides_within(key: &'static str, rounds: Entry, keys: &mut Keys) -> Result<CaseMaker> {
    let algorithm = AlgorithmKeys::take(keys)?;
    let method = take_method(keys)?;
    let epsilon = keys.need("epsilon", &format!("`{key}`"))?;

    Ok(Box::new(move |model| {
        let n = model.n();
        let algorithm = algorithm.at(n)?;
        let rounds = rounds.count(n)?;
        let bound = epsilon.nonnegative(n)?;

        // Twice the claim is deep enough to say by how much it fails.
        let blocks = rounds / algorithm.block.max(1);
        let depth = Depth::AtMost(blocks.saturating_mul(2).saturating_add(1));

        let case = Case::new(key, model, Statement::SpreadAtMost { rounds, bound });
        Ok(case.about(&algorithm).by(method).counting_rounds(depth))
    }))
}

fn rate_at_most(key: &'static str, bound: Entry, keys: &mut Keys) -> Result<CaseMaker> {
    let algorithm = AlgorithmKeys::take(keys)?;
    let method = take_method(keys)?;
    let tolerance = keys.take("tolerance");

    Ok(Box::new(move |model| {
        let n = model.n();
        let tolerance = match &tolerance {
            Some(tolerance) => tolerance.positive(n)?,
            None => Hints::default().tolerance,
        };
        let algorithm = algorithm.at(n)?;
        let bound = bound.nonnegative(n)?;

        let case = Case::new(key, model, Statement::RateAtMost { bound });
        Ok(case.about(&algorithm).by(method).with_tolerance(tolerance))
    }))
}

fn nonsplit_after(key: &'static str, rounds: Entry, _: &mut Keys) -> Result<CaseMaker> {
    Ok(Box::new(move |model| {
        let rounds = rounds.count(model.n())?;
        Ok(Case::new(key, model, Statement::NonsplitAfter { rounds }))
    }))
}

fn broadcast_within(key: &'static str, rounds: Entry, _: &mut Keys) -> Result<CaseMaker> {
    Ok(Box::new(move |model| {
        let rounds = rounds.count(model.n())?;
        Ok(Case::new(key, model, Statement::BroadcastWithin { rounds }))
    }))
}

fn no_algorithm_beats(key: &'static str, bound: Entry, keys: &mut Keys) -> Result<CaseMaker> {
    let rounds = keys.need("rounds", &format!("`{key}`"))?;

    Ok(Box::new(move |model| {
        let statement = Statement::NoAlgorithmBeats {
            rounds: rounds.count(model.n())?,
            bound: bound.positive(model.n())?,
        };
        Ok(Case::new(key, model, statement))
    }))
}
