//! Each trait that a public type implements, with its associated types.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::{Map, Sum};
use std::ops::{Add, AddAssign, Div, Mul, Neg, Range, Sub};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;
use std::vec::IntoIter;

use nonsplit::*;
// From our own dependency, which shows that the re-export below is the same version.
use ::petgraph::{Directed, visit};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Compiles only if the type meets the bounds.
macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {
        const _: fn() = || {
            fn meets<T: $($bounds)+>() {}
            meets::<$type>();
        };
    };
}

implements!(Algorithm: Clone + Debug + Display + Hash + PartialEq + Eq);
implements!(Algorithm: Serialize + DeserializeOwned + FromStr<Err = Error>);
implements!(Algorithm: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Budget: Clone + Debug + Default);
implements!(Budget: Send + Sync + Unpin);

implements!(Claim: Clone + Debug);
implements!(Claim: Send + Sync + Unpin);

implements!(ClaimResult: Clone + Debug + PartialEq);
implements!(ClaimResult: Serialize + DeserializeOwned);
implements!(ClaimResult: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(DecisionTime: Clone + Debug);
implements!(DecisionTime: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Error: Debug + Display);
implements!(Error: std::error::Error + From<Stop>);
implements!(Error: Send + Sync + Unpin);

implements!(Evidence: Clone + Debug + PartialEq);
implements!(Evidence: Serialize + DeserializeOwned);
implements!(Evidence: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Find: Clone + Debug);
implements!(Find: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Graph: Clone + Debug + Display + Hash + PartialEq + Eq + PartialOrd + Ord);
implements!(Graph: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Mined: Clone + Debug);
implements!(Mined: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Mining: Clone + Debug + PartialEq);
implements!(Mining: Serialize + DeserializeOwned);
implements!(Mining: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Model: Clone + Debug + Display);
implements!(Model: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Optimal: Clone + Debug);
implements!(Optimal: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Outcome: Clone + Copy + Debug + Display + PartialEq + Eq);
implements!(Outcome: Serialize + DeserializeOwned);
implements!(Outcome: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Picture: Clone + Copy + Debug + PartialEq + Eq);
implements!(Picture: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Processes: Clone + Copy + Debug + PartialEq + Eq);
implements!(Processes: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Rate: Clone + Debug);
implements!(Rate: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Ratio: Clone + Debug + Default + Display + Hash + PartialEq + Eq + PartialOrd + Ord);
implements!(Ratio: Serialize + DeserializeOwned + FromStr<Err = Error> + From<i64>);
implements!(Ratio: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Report: Clone + Debug);
implements!(Report: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Rounding: Clone + Copy + Debug + Default + Display + Hash + PartialEq + Eq);
implements!(Rounding: Serialize + DeserializeOwned + FromStr<Err = Error>);
implements!(Rounding: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Selection: Clone + Copy + Debug + Default);
implements!(Selection: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Stop: Clone + Copy + Debug + Display + PartialEq + Eq);
implements!(Stop: Serialize + DeserializeOwned + std::error::Error);
implements!(Stop: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Threshold: Clone + Debug);
implements!(Threshold: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Verdict: Clone + Copy + Debug + Display + PartialEq + Eq + PartialOrd + Ord);
implements!(Verdict: Serialize + DeserializeOwned);
implements!(Verdict: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Worst: Clone + Debug);
implements!(Worst: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

implements!(Ratio: AddAssign + Neg<Output = Ratio> + Sum);

/// Compiles only if the operator takes each side by value, and by a reference of any lifetime.
macro_rules! operates_on_ratios {
    ($operator:ident::$method:ident) => {
        const _: fn(Ratio, Ratio) -> Ratio = |a, b| $operator::$method(a, b);
        const _: fn(Ratio, &Ratio) -> Ratio = |a, b| $operator::$method(a, b);
        const _: fn(&Ratio, Ratio) -> Ratio = |a, b| $operator::$method(a, b);
        const _: fn(&Ratio, &Ratio) -> Ratio = |a, b| $operator::$method(a, b);
    };
}

operates_on_ratios!(Add::add);
operates_on_ratios!(Sub::sub);
operates_on_ratios!(Mul::mul);
operates_on_ratios!(Div::div);

const _: fn(nonsplit::petgraph::Directed) -> Directed = |same| same;

type Edge = (usize, usize, &'static ());
type Nodes = Map<Range<usize>, fn(usize) -> (usize, ())>;
type Visited = <Graph as visit::Visitable>::Map;

implements!(Graph: visit::Data<NodeWeight = (), EdgeWeight = ()>);
implements!(Graph: visit::EdgeCount + visit::NodeCount);
implements!(Graph: visit::GetAdjacencyMatrix<AdjMatrix = ()>);
implements!(Graph: visit::GraphBase<NodeId = usize, EdgeId = (usize, usize)>);
implements!(Graph: visit::GraphProp<EdgeType = Directed>);
implements!(Graph: visit::NodeIndexable + visit::NodeCompactIndexable + visit::Visitable);
implements!(&Graph: visit::IntoEdgeReferences<EdgeRef = Edge, EdgeReferences = IntoIter<Edge>>);
implements!(&Graph: visit::IntoEdges<Edges = IntoIter<Edge>>);
implements!(&Graph: visit::IntoEdgesDirected<EdgesDirected = IntoIter<Edge>>);
implements!(&Graph: visit::IntoNeighbors<Neighbors = IntoIter<usize>>);
implements!(&Graph: visit::IntoNeighborsDirected<NeighborsDirected = IntoIter<usize>>);
implements!(&Graph: visit::IntoNodeIdentifiers<NodeIdentifiers = Range<usize>>);
implements!(&Graph: visit::IntoNodeReferences<NodeRef = (usize, ()), NodeReferences = Nodes>);
implements!(Visited: visit::VisitMap<usize> + Clone + Debug + Default);
implements!(Visited: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
