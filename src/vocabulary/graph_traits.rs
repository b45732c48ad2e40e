//! [`Graph`] and petgraph: reading its graphs, and its visit traits. Nodes are process numbers, and
//! the loops are left out.

use std::ops::Range;
use std::vec::IntoIter;

use petgraph::visit::{
    self, EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable,
};
use petgraph::{Directed, Direction};

use super::error::Result;
use super::graph::{Graph, Set, check_size, has, only, without};

/// Source, target and weight: the form of an edge that petgraph's `EdgeRef` takes.
type PetgraphEdge = (usize, usize, &'static ());

impl Graph {
    /// The graph with the edges of a petgraph graph, its nodes numbered in their order.
    /// An undirected edge is heard both ways.
    pub fn from_petgraph<G>(graph: G) -> Result<Self>
    where
        G: IntoEdgeReferences + IntoNodeIdentifiers + NodeIndexable + GraphProp,
    {
        // Stable graphs have gaps in their indices.
        let nodes = graph.node_identifiers();
        let indices: Vec<usize> = nodes.map(|node| graph.to_index(node)).collect();
        check_size(indices.len())?;

        // An end that is no node gets a number that `from_edges` refuses.
        let number = |node| {
            let place = indices
                .iter()
                .position(|&index| index == graph.to_index(node));
            place.unwrap_or(usize::MAX)
        };

        let mut edges = Vec::new();
        for edge in graph.edge_references() {
            let p = number(edge.source());
            let q = number(edge.target());
            edges.push((p, q));
            if !graph.is_directed() {
                edges.push((q, p));
            }
        }
        Self::from_edges(indices.len(), &edges)
    }
}

impl visit::GraphBase for Graph {
    type NodeId = usize;
    type EdgeId = (usize, usize);
}

impl GraphProp for Graph {
    type EdgeType = Directed;
}

impl visit::Data for Graph {
    type NodeWeight = ();
    type EdgeWeight = ();
}

impl visit::NodeCount for Graph {
    fn node_count(&self) -> usize {
        self.n()
    }
}

impl visit::EdgeCount for Graph {
    fn edge_count(&self) -> usize {
        self.edges().len()
    }
}

impl NodeIndexable for Graph {
    fn node_bound(&self) -> usize {
        self.n()
    }

    fn to_index(&self, node: usize) -> usize {
        node
    }

    fn from_index(&self, index: usize) -> usize {
        index
    }
}

impl visit::NodeCompactIndexable for Graph {}

impl visit::GetAdjacencyMatrix for Graph {
    type AdjMatrix = ();
    fn adjacency_matrix(&self) {}
    fn is_adjacent(&self, (): &(), p: usize, q: usize) -> bool {
        p != q && self.has_edge(p, q)
    }
}

/// The processes that a traversal has visited.
#[derive(Clone, Debug, Default)]
pub struct Visited(Set);

impl visit::VisitMap<usize> for Visited {
    fn visit(&mut self, node: usize) -> bool {
        let first = !self.is_visited(&node);
        self.0 |= only(node);
        first
    }

    fn is_visited(&self, node: &usize) -> bool {
        has(self.0, *node)
    }

    fn unvisit(&mut self, node: usize) -> bool {
        let was_visited = self.is_visited(&node);
        self.0 = without(self.0, node);
        was_visited
    }
}

impl visit::Visitable for Graph {
    type Map = Visited;
    fn visit_map(&self) -> Visited {
        Visited::default()
    }

    fn reset_map(&self, map: &mut Visited) {
        *map = Visited::default();
    }
}

impl IntoNodeIdentifiers for &Graph {
    type NodeIdentifiers = Range<usize>;
    fn node_identifiers(self) -> Range<usize> {
        0..self.n()
    }
}

impl visit::IntoNodeReferences for &Graph {
    type NodeRef = (usize, ());
    type NodeReferences = std::iter::Map<Range<usize>, fn(usize) -> (usize, ())>;
    fn node_references(self) -> Self::NodeReferences {
        (0..self.n()).map(|node| (node, ()))
    }
}

impl visit::IntoNeighbors for &Graph {
    type Neighbors = IntoIter<usize>;
    fn neighbors(self, node: usize) -> IntoIter<usize> {
        visit::IntoNeighborsDirected::neighbors_directed(self, node, Direction::Outgoing)
    }
}

impl visit::IntoNeighborsDirected for &Graph {
    type NeighborsDirected = IntoIter<usize>;
    fn neighbors_directed(self, node: usize, direction: Direction) -> IntoIter<usize> {
        let linked = |&other: &usize| match direction {
            Direction::Outgoing => self.has_edge(node, other),
            Direction::Incoming => self.has_edge(other, node),
        };

        let others = (0..self.n()).filter(|&other| other != node);
        let neighbors: Vec<usize> = others.filter(linked).collect();
        neighbors.into_iter()
    }
}

fn edges_where(graph: &Graph, keep: impl Fn(usize, usize) -> bool) -> IntoIter<PetgraphEdge> {
    let kept = graph.edges().into_iter().filter(|&(p, q)| keep(p, q));
    let edges: Vec<PetgraphEdge> = kept.map(|(p, q)| (p, q, &())).collect();
    edges.into_iter()
}

impl IntoEdgeReferences for &Graph {
    type EdgeRef = PetgraphEdge;
    type EdgeReferences = IntoIter<PetgraphEdge>;
    fn edge_references(self) -> IntoIter<PetgraphEdge> {
        edges_where(self, |_, _| true)
    }
}

impl visit::IntoEdges for &Graph {
    type Edges = IntoIter<PetgraphEdge>;
    fn edges(self, node: usize) -> IntoIter<PetgraphEdge> {
        edges_where(self, |p, _| p == node)
    }
}

impl visit::IntoEdgesDirected for &Graph {
    type EdgesDirected = IntoIter<PetgraphEdge>;
    fn edges_directed(self, node: usize, direction: Direction) -> IntoIter<PetgraphEdge> {
        match direction {
            Direction::Outgoing => edges_where(self, |p, _| p == node),
            Direction::Incoming => edges_where(self, |_, q| q == node),
        }
    }
}
