//! Models as files carry them.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Edges;
use crate::formats::{GraphFormat, ReadOptions, parse_graphs};
use crate::vocabulary::counts::counted;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::Graph;
use crate::vocabulary::model::Model;

/// Graphs up to which an embedded model is written as edge lists.
const EDGE_LISTS: usize = 4096;

/// A model's name, or its graphs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "`model` must be a name, a list of edge lists, or an object with `digraph6`"
)]
pub enum ModelSpec {
    Name(String),
    Graphs(Vec<Edges>),
    /// Many graphs, a line each.
    Lines {
        digraph6: String,
    },
}

impl ModelSpec {
    pub fn of(model: &Model) -> Self {
        match model.listed() {
            Some(graphs) if graphs.len() > EDGE_LISTS => {
                let mut lines = Vec::new();
                graphs
                    .iter()
                    .for_each(|graph| GraphFormat::Digraph6.write(graph.rows(), &mut lines));
                Self::Lines {
                    digraph6: String::from_utf8_lossy(&lines).into_owned(),
                }
            }
            Some(graphs) => Self::Graphs(graphs.iter().map(Graph::edges).collect()),
            None => Self::Name(model.to_string()),
        }
    }

    /// The model that [`Self::of`] was given.
    pub fn model(&self, n: usize) -> Result<Model> {
        match self {
            Self::Name(name) => Model::named(name, n),
            Self::Graphs(graphs) => Model::from_graphs(
                graphs
                    .iter()
                    .map(|edges| Graph::from_edges(n, edges))
                    .collect::<Result<Vec<_>>>()?,
            ),
            Self::Lines { digraph6 } => Model::from_graphs(parse_graphs(
                digraph6,
                &ReadOptions {
                    n: Some(n),
                    first_node: None,
                },
            )?),
        }
    }
}

impl std::fmt::Display for ModelSpec {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let count = match self {
            Self::Name(name) => return f.write_str(name),
            Self::Graphs(graphs) => graphs.len(),
            Self::Lines { digraph6 } => digraph6.lines().count(),
        };
        f.write_str(&counted(count, "listed graph"))
    }
}

/// A model that is written as its n and its [`ModelSpec`].
pub struct EmbeddedModel(pub Model);

impl Serialize for EmbeddedModel {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.0.n(), ModelSpec::of(&self.0)).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for EmbeddedModel {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (n, spec) = <(usize, ModelSpec)>::deserialize(deserializer)?;
        spec.model(n).map(Self).map_err(de::Error::custom)
    }
}
