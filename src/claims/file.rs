//! Claims files, as docs/claims.md describes them.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;
use toml::de::DeTable;

use super::keys::{Entry, Keys};
use super::property::Property;
use super::{Case, Claim, Instance};
use crate::evidence::report::Outcome;
use crate::formats::{ModelSource, ReadOptions, files};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::counts::parse_counts;
use crate::vocabulary::error::{Error, Result, quoted, suggestion};
use crate::vocabulary::formula::{evaluate, evaluate_count};
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;

/// Something that a claim gives as a formula in n.
type AtSize<T> = Box<dyn Fn(usize) -> Result<T> + Send + Sync>;

impl Claim {
    /// Reads a claims file. Paths in it start from its folder.
    pub fn read(path: impl AsRef<Path>) -> Result<Vec<Self>> {
        let path = path.as_ref();
        let text = files::read_text(path, limits::CLAIMS_BYTES)?;
        parse(&text, path.parent().unwrap_or(Path::new("")))
            .map_err(|error| error.at(files::display_name(path)))
    }

    /// Reads the text of a claims file. Paths in it start from the working directory.
    pub fn parse(text: &str) -> Result<Vec<Self>> {
        limits::at_most(
            "the size in bytes",
            text.len(),
            limits::CLAIMS_BYTES as usize,
        )?;
        parse(text, Path::new(""))
    }
}

fn parse(text: &str, folder: &Path) -> Result<Vec<Claim>> {
    let breaks = text.match_indices('\n').map(|(at, _)| at).collect_vec();
    let line_of = |offset: usize| 1 + breaks.partition_point(|&at| at < offset);
    let malformed = |error: toml::de::Error| {
        Error::input(format!(
            "line {}: not valid TOML: {}",
            error.span().map_or(1, |span| line_of(span.start)),
            error.message()
        ))
    };
    let (mut claims, mut ids) = (Vec::new(), BTreeSet::new());
    for (key, value) in DeTable::parse(text).map_err(malformed)?.get_ref() {
        let line = line_of(key.span().start);
        if key.get_ref() != "claim" {
            return Err(Error::input(format!(
                "line {line}: unknown key {} outside a [[claim]] table; {}",
                quoted(key.get_ref()),
                suggestion(key.get_ref(), &["claim"])
            )));
        }
        let misshapen = || {
            Error::input(format!(
                "line {line}: each claim starts with [[claim]], in double brackets"
            ))
        };
        for item in value.get_ref().as_array().ok_or_else(misshapen)?.iter() {
            let keys = Keys::new(
                item.get_ref().as_table().ok_or_else(misshapen)?,
                line_of(item.span().start),
                line_of,
            )?;
            let line = keys.line;
            let claim = read_claim(keys, folder)?;
            if !ids.insert(claim.id.clone()) {
                return Err(Error::input(format!(
                    "line {line}: the id {} is used twice",
                    quoted(&claim.id)
                )));
            }
            claims.push(claim);
        }
    }
    if claims.is_empty() {
        return Err(Error::input(
            "the file has no [[claim]], so there is nothing to verify",
        ));
    }
    Ok(claims)
}

fn read_claim(mut keys: Keys, folder: &Path) -> Result<Claim> {
    let id = keys.need("id", "a claim")?.read(|id| match id.trim() {
        id if id.is_empty() || id.len() > 200 || id.contains(char::is_control) => {
            Err(Error::input("an id is one line of 1 to 200 bytes"))
        }
        id => Ok(id.to_owned()),
    })?;
    let expected = keys.take("expect").map_or(Ok(Outcome::Holds), |entry| {
        entry.read(|text| match text.trim().to_lowercase().as_str() {
            "holds" => Ok(Outcome::Holds),
            "refuted" => Ok(Outcome::Refuted),
            _ => Err(Error::input(format!(
                "unknown outcome {}; {}",
                quoted(text),
                suggestion(text, &["holds", "refuted"])
            ))),
        })
    })?;
    let sizes = keys.take("n").map_or(Ok(Vec::new()), |entry| {
        entry.read(|text| parse_counts(text, "n", limits::PROCESSES))
    })?;
    let first_node = keys
        .take("first-node")
        .map(|entry| entry.read(|text| evaluate_count(text, 0)))
        .transpose()?;
    let (options, closure) = (
        ReadOptions {
            n: sizes.iter().copied().exactly_one().ok(),
            first_node,
        },
        keys.flag("closure")?,
    );
    let named = keys.take("model");
    let name = named
        .as_ref()
        .map_or("rooted", |entry| &entry.text)
        .to_owned();
    let open = |text: &str| ModelSource::open(text, folder, &options);
    let source = named.map_or_else(|| open(&name), |entry| entry.read(open))?;
    let description = keys.take("description");
    let (key, bound) = keys.property()?;
    let statement = description.map_or_else(
        || format!("{key} {} on {name}", bound.text),
        |entry| entry.text,
    );
    let property = read_property(&mut keys, key, bound)?;
    keys.finish(key)?;
    let sizes = if sizes.is_empty() {
        source.own_size().into_iter().collect()
    } else {
        sizes
    };
    let instance = move |n: usize| {
        let (model, property) = (source.at(n, closure)?, property(n)?);
        let asserted = property
            .assertion()
            .0
            .map(|statement| statement.to_string());
        let scope = [
            Some(model.to_string()),
            property.algorithm().map(|algorithm| algorithm.to_string()),
            asserted,
        ]
        .into_iter()
        .flatten()
        .join("; ");
        Instance::new(scope, [Case::new(key, &model, property)])
    };
    Ok(Claim {
        id,
        source: String::new(),
        statement,
        expected,
        sizes,
        instance: Arc::new(instance),
    })
}

fn count(entry: &Entry, n: usize) -> Result<usize> {
    entry.read(|text| evaluate_count(text, n))
}

/// A value from 0 up, or, if it must be `positive`, above 0.
fn fraction(entry: &Entry, n: usize, positive: bool) -> Result<Ratio> {
    entry.read(|text| match evaluate(text, n)? {
        value if value.sign().is_lt() || positive && value.is_zero() => Err(Error::input(format!(
            "it is {} at n={n}, which says nothing",
            value.brief()
        ))),
        value => Ok(value),
    })
}

fn read_property(keys: &mut Keys, key: &str, bound: Entry) -> Result<AtSize<Property>> {
    let purpose = format!("`{key}`");
    Ok(match key {
        "nonsplit-after" => Box::new(move |n| {
            Ok(Property::NonsplitAfter {
                rounds: count(&bound, n)?,
            })
        }),
        "broadcast-within" => Box::new(move |n| {
            Ok(Property::BroadcastWithin {
                rounds: count(&bound, n)?,
            })
        }),
        "no-algorithm-beats" => {
            let rounds = keys.need("rounds", &purpose)?;
            Box::new(move |n| {
                Ok(Property::NoAlgorithmBeats {
                    rounds: count(&rounds, n)?,
                    bound: fraction(&bound, n, true)?,
                })
            })
        }
        "decides-within" => {
            let (algorithm, epsilon) = (read_algorithm(keys)?, keys.need("epsilon", &purpose)?);
            Box::new(move |n| {
                let (algorithm, rounds) = (algorithm(n)?, count(&bound, n)?);
                // Twice the claim is deep enough to say by how much it fails.
                let depth = (rounds / algorithm.block.max(1))
                    .saturating_mul(2)
                    .saturating_add(1);
                Ok(Property::DecidesWithin {
                    algorithm,
                    epsilon: fraction(&epsilon, n, false)?,
                    rounds,
                    depth,
                })
            })
        }
        "rate-at-most" => {
            let (algorithm, tolerance) = (read_algorithm(keys)?, keys.take("tolerance"));
            Box::new(move |n| {
                let tolerance = tolerance
                    .as_ref()
                    .map_or(Ok(Ratio::new(1, 1_000_000)), |entry| {
                        fraction(entry, n, true)
                    })?;
                Ok(Property::RateAtMost {
                    algorithm: algorithm(n)?,
                    bound: fraction(&bound, n, false)?,
                    tolerance,
                })
            })
        }
        _ => {
            let (algorithm, rounds) = (read_algorithm(keys)?, keys.need("rounds", &purpose)?);
            Box::new(move |n| {
                Ok(Property::SpreadAtMost {
                    algorithm: algorithm(n)?,
                    rounds: count(&rounds, n)?,
                    bound: fraction(&bound, n, false)?,
                })
            })
        }
    })
}

fn read_algorithm(keys: &mut Keys) -> Result<AtSize<Algorithm>> {
    let plain: Algorithm = keys
        .take("algorithm")
        .map_or_else(|| "midpoint".parse(), |entry| entry.read(str::parse))?;
    let rounding = keys
        .take("rounding")
        .map(|entry| entry.read(str::parse))
        .transpose()?;
    let (amortized, [block, outages, quantize]) = (
        keys.flag("amortized")?,
        ["block", "outages", "quantize"].map(|key| keys.take(key)),
    );
    if amortized && block.is_some() {
        return Err(Error::input(format!(
            "line {}: `amortized` sets the block to n−1, so `block` cannot stand beside it",
            keys.line
        )));
    }
    Ok(Box::new(move |n| {
        let at_size =
            |entry: &Option<Entry>| entry.as_ref().map(|entry| count(entry, n)).transpose();
        let block = at_size(&block)?.unwrap_or(if amortized { n - 1 } else { 1 });
        Ok(plain
            .clone()
            .block(block)
            .outages(at_size(&outages)?.unwrap_or(0))
            .with_grid(at_size(&quantize)?.map(|q| q as u64), rounding))
    }))
}
