//! The JSON types of evidence and reports, as docs/evidence.md specifies them.

pub mod certificates;
mod document;
pub mod json;
mod model_spec;
pub mod report;
pub mod statement;
mod unique_keys;
pub mod witnesses;

use std::path::Path;

use serde::{Deserialize, Serialize};

pub use crate::formats::FORMAT;
use crate::formats::files;
use crate::vocabulary::algorithm::Algorithm;

use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::Graph;
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use certificates::{
    BroadcastBound, Census, GridBound, HullBound, IndexBound, InvariantSet, Safeness, TokenBound,
    ViewTable,
};
pub use document::{Document, embedded};
pub use model_spec::{EmbeddedModel, ModelSpec};
use statement::Statement;
use witnesses::{Chain, Cycle, EmptyAverage, Execution, SlowBroadcast, SplitProduct};

pub type Edges = Vec<(usize, usize)>;

/// A witness or a certificate: self-contained, and checkable without the search that found it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Evidence {
    pub(crate) format: u32,
    pub(crate) n: usize,
    pub(crate) model: ModelSpec,
    #[serde(flatten)]
    pub(crate) body: Body,
    /// The statement that this is a counterexample to.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) breaks: Option<Statement>,
    /// The statement that this establishes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) proves: Option<Statement>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Body {
    Execution(Execution),
    SplitProduct(SplitProduct),
    Chain(Chain),
    Cycle(Cycle),
    SlowBroadcast(SlowBroadcast),
    EmptyAverage(EmptyAverage),
    HullBound(HullBound),
    InvariantSet(InvariantSet),
    GridBound(GridBound),
    IndexBound(IndexBound),
    BroadcastBound(BroadcastBound),
    TokenBound(TokenBound),
    ViewTable(ViewTable),
    Safeness(Safeness),
    Census(Census),
}

impl Evidence {
    pub(crate) fn new(model: &Model, body: Body) -> Self {
        Self {
            format: FORMAT,
            n: model.n(),
            model: ModelSpec::of(model),
            body,
            breaks: None,
            proves: None,
        }
    }

    pub(crate) fn breaking(self, statement: Statement) -> Self {
        Self {
            breaks: Some(statement),
            ..self
        }
    }

    pub(crate) fn proving(self, statement: Statement) -> Self {
        Self {
            proves: Some(statement),
            ..self
        }
    }

    /// Reads evidence from JSON text. That it is valid is for [`check`](crate::check) to say.
    pub fn from_json(text: &str) -> Result<Self> {
        Self::from_value(json::parse(text)?)
    }

    pub(crate) fn from_value(value: serde_json::Value) -> Result<Self> {
        json::check_format(&value)?;
        serde_json::from_value(value)
            .map_err(|error| Error::input(format!("malformed evidence: {error}")))
    }

    /// Reads evidence from a file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::from_json(&files::read_text(path, limits::FILE_BYTES)?)
            .map_err(|error| error.at(path.display()))
    }

    /// The evidence as JSON text, the same bytes for the same evidence.
    pub fn to_json(&self) -> String {
        json::pretty(self)
    }

    /// Writes the evidence to a file, atomically.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        files::write(path.as_ref(), self.to_json().as_bytes())
    }

    /// The `kind` field, such as `execution` or `hull-bound`.
    pub fn kind(&self) -> &'static str {
        match self.body {
            Body::Execution(_) => "execution",
            Body::SplitProduct(_) => "split-product",
            Body::Chain(_) => "chain",
            Body::Cycle(_) => "cycle",
            Body::SlowBroadcast(_) => "slow-broadcast",
            Body::EmptyAverage(_) => "empty-average",
            Body::HullBound(_) => "hull-bound",
            Body::InvariantSet(_) => "invariant-set",
            Body::GridBound(_) => "grid-bound",
            Body::IndexBound(_) => "index-bound",
            Body::BroadcastBound(_) => "broadcast-bound",
            Body::TokenBound(_) => "token-bound",
            Body::ViewTable(_) => "view-table",
            Body::Safeness(_) => "safeness",
            Body::Census(_) => "census",
        }
    }

    /// The graph of each round, if this is an execution, a cycle, a split product or a slow broadcast.
    pub fn pattern(&self) -> Option<Vec<Graph>> {
        let edges: Vec<&Edges> = match &self.body {
            Body::Execution(execution) => {
                execution.rounds.iter().map(|round| &round.edges).collect()
            }
            Body::Cycle(cycle) => cycle.rounds.iter().map(|round| &round.edges).collect(),
            Body::SplitProduct(SplitProduct { rounds, .. })
            | Body::SlowBroadcast(SlowBroadcast { rounds, .. }) => {
                rounds.iter().map(|round| &round.edges).collect()
            }
            _ => return None,
        };
        edges
            .into_iter()
            .map(|edges| Graph::from_edges(self.n, edges).ok())
            .collect()
    }

    /// The inputs and then the values after each round, if this is an execution.
    pub fn values(&self) -> Option<Vec<&[Ratio]>> {
        let execution = self.execution()?;
        Some(
            std::iter::once(&execution.initial[..])
                .chain(execution.rounds.iter().map(|round| &round.values[..]))
                .collect(),
        )
    }

    /// Whether this shows that something can happen, as opposed to a certificate that it cannot.
    pub(crate) fn is_witness(&self) -> bool {
        matches!(
            self.body,
            Body::Execution(_)
                | Body::SplitProduct(_)
                | Body::Chain(_)
                | Body::Cycle(_)
                | Body::SlowBroadcast(_)
                | Body::EmptyAverage(_)
        )
    }

    pub(crate) fn execution(&self) -> Option<&Execution> {
        match &self.body {
            Body::Execution(execution) => Some(execution),
            _ => None,
        }
    }

    /// The upper bound on the spread, if this is a certificate of one.
    pub(crate) fn certified_spread(&self) -> Option<&Ratio> {
        match &self.body {
            Body::HullBound(HullBound { spread, .. })
            | Body::GridBound(GridBound { spread, .. }) => Some(spread),
            _ => None,
        }
    }

    /// The algorithm that the evidence is about, if it is about one.
    pub(crate) fn algorithm(&self) -> Option<&Algorithm> {
        match &self.body {
            Body::Execution(Execution { algorithm, .. })
            | Body::Cycle(Cycle { algorithm, .. })
            | Body::HullBound(HullBound { algorithm, .. })
            | Body::InvariantSet(InvariantSet { algorithm, .. })
            | Body::GridBound(GridBound { algorithm, .. })
            | Body::Safeness(Safeness { algorithm, .. }) => Some(algorithm),
            _ => None,
        }
    }
}
