//! The options that name algorithms.

use itertools::iproduct;

use super::formulas::counts_at;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::error::Result;
use crate::vocabulary::limits;
use crate::vocabulary::method_names::MethodName;

/// Some rules, each with some settings. A setting is a number, a range or a formula in n.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AlgorithmOptions {
    /// Rules by name or as expressions, where commas part several. The default is `midpoint`.
    pub algorithm: Vec<String>,
    /// Whether to relay for n−1 rounds before each step. `block` takes precedence.
    pub amortized: bool,
    /// The rounds to relay for before each step.
    pub block: Option<String>,
    /// The rounds of each block that may have any graph.
    pub outages: String,
    /// Q, to keep all values at multiples of 1/Q.
    pub quantize: Option<String>,
    /// The direction in which `quantize` rounds: `down`, the default, or `up`.
    pub rounding: Option<String>,
}

impl Default for AlgorithmOptions {
    fn default() -> Self {
        Self {
            algorithm: vec!["midpoint".to_owned()],
            amortized: false,
            block: None,
            outages: "0".to_owned(),
            quantize: None,
            rounding: None,
        }
    }
}

impl AlgorithmOptions {
    /// Each rule with each of its settings, on `n` processes.
    pub(in crate::study) fn at(&self, n: usize) -> Result<Vec<Algorithm>> {
        let blocks = self.blocks_at(n)?;
        let outages = counts_at(&self.outages, n, "the number of outages", limits::BLOCK)?;
        let grids = self.grids_at(n)?;
        let rules = rules(&self.algorithm)?;
        let rounding = self.rounding.as_deref().map(str::parse).transpose()?;

        let count = rules.len() * blocks.len() * outages.len() * grids.len();
        limits::at_most("the number of cells", count, limits::CELLS)?;

        let mut algorithms = Vec::new();
        for (rule, block, outages, q) in iproduct!(rules, blocks, outages, grids) {
            algorithms.push(rule.block(block).outages(outages).with_grid(q, rounding));
        }
        Ok(algorithms)
    }

    fn blocks_at(&self, n: usize) -> Result<Vec<usize>> {
        match &self.block {
            Some(text) => counts_at(text, n, "the block", limits::BLOCK),
            None if self.amortized => Ok(vec![amortized_block(n)]),
            None => Ok(vec![1]),
        }
    }

    /// Each Q, or a single none for real values.
    fn grids_at(&self, n: usize) -> Result<Vec<Option<u64>>> {
        let Some(text) = &self.quantize else {
            return Ok(vec![None]);
        };
        let counts = counts_at(text, n, "Q", limits::QUANTIZE as usize)?;
        Ok(counts.into_iter().map(|q| Some(q as u64)).collect())
    }
}

/// The method of `--method`, if that is given.
pub fn method_named(name: Option<&str>) -> Result<Option<MethodName>> {
    let method = name.map(str::parse::<MethodName>).transpose();
    method.map_err(|error| error.at("--method"))
}

/// The block of the paper's amortized algorithms.
pub fn amortized_block(n: usize) -> usize {
    n.saturating_sub(1).max(1)
}

/// The rules in lists whose commas stand outside brackets.
pub fn rules(lists: &[String]) -> Result<Vec<Algorithm>> {
    let mut rules = Vec::new();
    for list in lists {
        let mut depth = 0_i64;
        let is_separator = |character| {
            match character {
                '(' => depth += 1,
                ')' => depth -= 1,
                _ => {}
            }
            character == ',' && depth == 0
        };
        for rule in list.split(is_separator) {
            rules.push(rule.trim().parse()?);
        }
    }
    Ok(rules)
}
