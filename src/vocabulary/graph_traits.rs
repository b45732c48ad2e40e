//! petgraph's visit traits for [`Graph`]. Nodes are process numbers, and the loops are left out.

use std::ops::Range;
use std::vec::IntoIter;

use petgraph::visit;
use petgraph::{Directed, Direction};

use super::graph::{Graph, Set};

type Edge = (usize, usize, &'static ());

impl visit::GraphBase for Graph {
    type NodeId = usize;
    type EdgeId = (usize, usize);
}

impl visit::GraphProp for Graph {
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

impl visit::NodeIndexable for Graph {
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
        self.0 |= 1 << node;
        first
    }
    fn is_visited(&self, node: &usize) -> bool {
        self.0 >> node & 1 == 1
    }
    fn unvisit(&mut self, node: usize) -> bool {
        let was_visited = self.is_visited(&node);
        self.0 &= !(1 << node);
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

impl visit::IntoNodeIdentifiers for &Graph {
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
        (0..self.n())
            .filter(|&other| other != node)
            .filter(linked)
            .collect::<Vec<_>>()
            .into_iter()
    }
}

fn edges_where(graph: &Graph, keep: impl Fn(usize, usize) -> bool) -> IntoIter<Edge> {
    graph
        .edges()
        .into_iter()
        .filter(|&(p, q)| keep(p, q))
        .map(|(p, q)| (p, q, &()))
        .collect::<Vec<_>>()
        .into_iter()
}

impl visit::IntoEdgeReferences for &Graph {
    type EdgeRef = Edge;
    type EdgeReferences = IntoIter<Edge>;
    fn edge_references(self) -> IntoIter<Edge> {
        edges_where(self, |_, _| true)
    }
}

impl visit::IntoEdges for &Graph {
    type Edges = IntoIter<Edge>;
    fn edges(self, node: usize) -> IntoIter<Edge> {
        edges_where(self, |p, _| p == node)
    }
}

impl visit::IntoEdgesDirected for &Graph {
    type EdgesDirected = IntoIter<Edge>;
    fn edges_directed(self, node: usize, direction: Direction) -> IntoIter<Edge> {
        edges_where(self, |p, q| {
            node == if direction == Direction::Outgoing {
                p
            } else {
                q
            }
        })
    }
}
