//! The ways of listing and of sampling graphs, from which each family picks the ones that suit it.

use super::graph::Graph;

/// How the graphs of a family are listed.
#[derive(Clone, Copy, Debug)]
pub enum ListingTechnique {
    /// Tests all graphs, one at a time. It is right for any family.
    Plain,
    /// Tests all graphs, 256 at a time.
    Lanes(LaneTest),
    /// Builds the family's graphs and no others, which pays if they are rare.
    Built(Construction),
}

/// A membership test that is made of AND, OR and NOT on the edges.
#[derive(Clone, Copy, Debug)]
pub enum LaneTest {
    All,
    Rooted,
    Nonsplit,
    Strong,
    /// Connected, and each edge goes both ways. Only such undirected graphs are tried.
    Undirected,
    /// Each process misses at most so many others.
    MissingPerProcess(usize),
    /// At most so many edges are missing.
    MissingInAll(usize),
}

/// A set of graphs that can be built without looking at any other graph.
#[derive(Clone, Copy, Debug)]
pub enum Construction {
    Few(FewGraphs),
    /// The rooted trees.
    Trees,
    /// The processes stand on levels, and each hears its own and all lower ones.
    Levels,
    /// Each process misses at most so many others.
    MissingPerProcess(usize),
    /// At most so many edges are missing.
    MissingInAll(usize),
}

/// How mining draws a graph of a family, and moves from one to another.
#[derive(Clone, Copy, Debug)]
pub enum SamplingTechnique {
    /// Draws edges at random, and asks nothing but membership. It is right for any family.
    Plain,
    /// Takes edges from the complete graph one by one, which suits a family closed under adding edges.
    Thinning,
    /// Picks one of the graphs.
    Few(FewGraphs),
    /// Draws a rooted tree.
    Trees,
    /// Draws a tree, and keeps each edge going both ways.
    Undirected,
    /// Draws a level for each process.
    Levels,
}

/// A handful of different graphs, given by their numbers.
#[derive(Clone, Copy, Debug)]
pub struct FewGraphs {
    pub count: usize,
    /// The graph for n and a number below `count`.
    pub nth: fn(usize, usize) -> Graph,
}

impl FewGraphs {
    /// All of them, on `n` processes.
    pub fn graphs(self, n: usize) -> impl Iterator<Item = Graph> {
        (0..self.count).map(move |number| (self.nth)(n, number))
    }
}
