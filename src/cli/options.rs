//! The options that commands share, and what they name.

use std::path::{Path, PathBuf};

use clap::Args;
use itertools::{Itertools, iproduct};

use super::jobs::Splitting;
use crate::formats::{ModelSource, ReadOptions};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::counts::parse_counts;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::model::Model;
use crate::vocabulary::{formula, limits};

#[derive(Args)]
#[command(next_help_heading = "Output and budget", next_display_order = 100)]
pub struct Common {
    /// Print the result as JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// Write the result and its evidence to this folder, and checkpoint there
    #[arg(long, global = true, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Threads to use; the result does not depend on them [default: all cores]
    #[arg(long, global = true, value_name = "K")]
    pub threads: Option<usize>,
    /// Stop after this long, report what is known, and exit with 3
    #[arg(
        long,
        global = true,
        value_name = "SECONDS",
        allow_hyphen_values = true
    )]
    pub time_limit: Option<String>,
    /// Stop likewise at this much memory, such as 500M or 4G [default: 3/4 of what is free]
    #[arg(long, global = true, value_name = "SIZE", allow_hyphen_values = true)]
    pub memory_limit: Option<String>,
}

#[derive(Args)]
pub struct ModelOptions {
    /// Processes: a number, or a range such as 2..5. A model file brings its own
    #[arg(long, short, value_name = "N", allow_hyphen_values = true)]
    n: Option<String>,
    /// all, rooted, nonsplit, strong, trees, bidirectional, deaf, async:F, link-faults:K, snapshot, psi, or a
    /// file (`-` is standard input); commas part several [default: rooted]
    #[arg(long, short, value_name = "MODEL")]
    model: Vec<String>,
    /// Add every relabelling of the model's graphs
    #[arg(long)]
    closure: bool,
    /// The number that a file gives to process 0, where it leaves that open
    #[arg(long, value_name = "0|1")]
    first_node: Option<usize>,
}

#[derive(Args)]
pub struct AlgorithmOptions {
    /// midpoint, equal-neighbor, mean-value, two-process, safe:RHO, or an expression such as
    /// '(min + 2*max) / 3'; commas part several
    #[arg(
        long,
        short,
        value_name = "RULE",
        default_value = "midpoint",
        allow_hyphen_values = true
    )]
    algorithm: Vec<String>,
    /// Relay for n−1 rounds, then apply the rule once
    #[arg(long, conflicts_with = "block")]
    amortized: bool,
    /// Relay for B rounds, then apply the rule once
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    block: Option<String>,
    /// Up to F rounds of each block may have any graph
    #[arg(
        long,
        value_name = "F",
        default_value = "0",
        allow_hyphen_values = true
    )]
    outages: String,
    /// Keep all values at multiples of 1/Q
    #[arg(long, value_name = "Q", allow_hyphen_values = true)]
    quantize: Option<String>,
    /// The direction in which --quantize rounds [default: down]
    #[arg(long, value_name = "down|up")]
    rounding: Option<String>,
}

/// The options of a command that answers one question, or a table of them.
#[derive(Args)]
pub struct Sweep {
    #[command(flatten)]
    pub models: ModelOptions,
    /// Print a table as CSV
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    #[command(flatten)]
    pub splitting: Splitting,
}

/// The counts that a range, a list or a formula in n names.
pub fn counts_at(text: &str, n: usize, what: &str, limit: usize) -> Result<Vec<usize>> {
    if !text.contains(['n', 'N']) {
        return parse_counts(text, what, limit);
    }
    let count = formula::evaluate_count(text, n).map_err(|error| error.at(what))?;
    limits::at_most(what, count, limit).map(|()| vec![count])
}

/// The one item of a command that takes no list.
pub fn only<T>(items: Vec<T>, what: &str) -> Result<T> {
    items
        .into_iter()
        .exactly_one()
        .map_err(|_| Error::input(format!("this command takes one {what}, not several")))
}

/// The rules in lists whose commas stand outside brackets.
pub fn rules(lists: &[String]) -> Result<Vec<Algorithm>> {
    let mut depth = 0_i64;
    let mut is_separator = move |character| {
        depth += i64::from(character == '(') - i64::from(character == ')');
        character == ',' && depth == 0
    };
    lists
        .iter()
        .flat_map(|list| list.split(&mut is_separator).collect_vec())
        .map(|rule| rule.trim().parse())
        .collect()
}

impl ModelOptions {
    pub fn is_given(&self) -> bool {
        !self.model.is_empty()
    }

    fn sizes(&self) -> Result<Vec<usize>> {
        self.n.as_ref().map_or(Ok(Vec::new()), |text| {
            parse_counts(text, "n", limits::PROCESSES)
        })
    }

    pub fn read_options(&self) -> Result<ReadOptions> {
        Ok(ReadOptions {
            n: self.sizes()?.into_iter().exactly_one().ok(),
            first_node: self.first_node,
        })
    }

    /// Each model at each n, with a name that tells it from the others. `default_size` stands in for --n.
    pub fn models(&self, default_size: Option<usize>) -> Result<Vec<(String, Model)>> {
        let lists = self
            .model
            .iter()
            .map(String::as_str)
            .chain(self.model.is_empty().then_some("rooted"));
        let is_list = |text: &str| !Path::new(text).exists();
        let names = lists
            .flat_map(|list| {
                if is_list(list) {
                    list.split(',').collect()
                } else {
                    vec![list]
                }
            })
            .collect_vec();
        let (sizes, mut models) = (self.sizes()?, Vec::new());
        let mut reading = self.read_options()?;
        reading.n = reading.n.or(default_size);
        for name in &names {
            let source = ModelSource::open(name, Path::new(""), &reading)?;
            let sizes = if sizes.is_empty() {
                source.own_size().or(default_size).into_iter().collect()
            } else {
                sizes.clone()
            };
            if sizes.is_empty() {
                return Err(Error::input(
                    "the number of processes is missing; give it as in --n 4",
                ));
            }
            for n in sizes {
                let model = source.at(n, self.closure)?;
                let needs_name = names.len() > 1 && model.listed().is_some();
                models.push((
                    if needs_name {
                        (*name).to_owned()
                    } else {
                        model.to_string()
                    },
                    model,
                ));
            }
        }
        Ok(models)
    }
}

impl AlgorithmOptions {
    /// Each rule with each of its settings, on `n` processes.
    pub fn at(&self, n: usize) -> Result<Vec<Algorithm>> {
        let blocks = match &self.block {
            Some(text) => counts_at(text, n, "the block", limits::BLOCK)?,
            None => vec![if self.amortized { (n - 1).max(1) } else { 1 }],
        };
        let outages = counts_at(&self.outages, n, "the number of outages", limits::BLOCK)?;
        let grids = match &self.quantize {
            Some(text) => counts_at(text, n, "Q", limits::QUANTIZE as usize)?
                .into_iter()
                .map(|q| Some(q as u64))
                .collect(),
            None => vec![None],
        };
        let (rules, rounding) = (
            rules(&self.algorithm)?,
            self.rounding.as_deref().map(str::parse).transpose()?,
        );
        limits::at_most(
            "the number of cells",
            rules.len() * blocks.len() * outages.len() * grids.len(),
            limits::CELLS,
        )?;
        let settings = iproduct!(rules, blocks, outages, grids);
        Ok(settings
            .map(|(rule, block, outages, q)| {
                rule.block(block).outages(outages).with_grid(q, rounding)
            })
            .collect())
    }
}
