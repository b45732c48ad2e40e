//! Graphs and models as files carry them.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::formats::{GraphFormat, ReadOptions, parse_graphs};
use crate::vocabulary::counts::counted;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::Graph;
use crate::vocabulary::model::Model;

/// The most graphs of a model that is written as edge lists.
const MOST_EDGE_LISTS: usize = 4096;

/// A graph, without its loops. The edge (p, q) means that q hears p.
pub type Edges = Vec<(usize, usize)>;

/// A model's name, or its graphs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "`model` must be a name, a list of edge lists, or an object with `digraph6`"
)]
pub enum ModelSpec {
    /// A named model, such as `rooted`.
    Name(String),
    /// An edge list for each graph.
    Graphs(Vec<Edges>),
    /// Many graphs, a line each.
    Lines { digraph6: String },
}

impl ModelSpec {
    /// How `model` is written.
    pub fn of(model: &Model) -> Self {
        let Some(graphs) = model.listed() else {
            return Self::Name(model.to_string());
        };
        if let Some(edge_lists) = Self::edge_lists(model) {
            return Self::Graphs(edge_lists);
        }

        let mut lines = Vec::new();
        for graph in graphs {
            GraphFormat::Digraph6.write(graph.rows(), &mut lines);
        }
        let digraph6 = String::from_utf8_lossy(&lines).into_owned();
        Self::Lines { digraph6 }
    }

    /// The graphs of a listed model, if they are so few that it is written as edge lists.
    pub fn edge_lists(model: &Model) -> Option<Vec<Edges>> {
        let graphs = model.listed()?;
        (graphs.len() <= MOST_EDGE_LISTS).then(|| graphs.iter().map(Graph::edges).collect())
    }

    /// The model that [`Self::of`] was given.
    pub fn model(&self, n: usize) -> Result<Model> {
        match self {
            Self::Name(name) => Model::named(name, n),
            Self::Graphs(edge_lists) => {
                let graphs = edge_lists.iter().map(|edges| Graph::from_edges(n, edges));
                Model::from_graphs(graphs.collect::<Result<Vec<_>>>()?)
            }
            Self::Lines { digraph6 } => {
                let options = ReadOptions {
                    n: Some(n),
                    ..ReadOptions::default()
                };
                Model::from_graphs(parse_graphs(digraph6, &options)?)
            }
        }
    }
}

impl fmt::Display for ModelSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = match self {
            Self::Name(name) => return f.write_str(name),
            Self::Graphs(graphs) => graphs.len(),
            Self::Lines { digraph6 } => digraph6.lines().count(),
        };
        f.write_str(&counted(count, "listed graph"))
    }
}

/// A model that is written as a list: its n, its [`ModelSpec`], and its names if it has any.
pub struct EmbeddedModel(pub Model);

#[derive(Serialize, Deserialize)]
struct ModelFields(
    usize,
    ModelSpec,
    #[serde(default, skip_serializing_if = "Vec::is_empty")] Vec<String>,
);

impl Serialize for EmbeddedModel {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(model) = self;
        ModelFields(model.n(), ModelSpec::of(model), model.names().to_vec()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for EmbeddedModel {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let ModelFields(n, spec, names) = ModelFields::deserialize(deserializer)?;
        let model = spec.model(n).and_then(|model| model.with_names(names));
        model.map(Self).map_err(de::Error::custom)
    }
}
