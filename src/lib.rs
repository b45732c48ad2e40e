//! Exact worst cases of approximate consensus in dynamic networks.
//!
//! n processes hold numbers in [0, 1] and average what they hear, while an adversary picks each round's
//! communication graph. This crate finds how far apart the adversary can keep them. Every answer comes with
//! [`Evidence`], which [`check`] validates without the search that found it.
//!
//! # A worst case
//!
//! A [`Model`] is the set of graphs that the adversary picks from, an [`Algorithm`] is what the processes do, and a
//! [`Budget`] is what a search may spend. Numbers are exact [`Ratio`]s.
//!
//! ```
//! use nonsplit::{Algorithm, Budget, Model, check, worst};
//!
//! let rooted = Model::named("rooted", 4)?;
//! let budget = Budget::default();
//! let midpoint: Algorithm = "midpoint".parse()?;
//!
//! let answer = worst(&rooted, &midpoint, 3, &budget)?;
//! assert_eq!(answer.lower, "7/8".parse()?);
//! assert_eq!(answer.upper, answer.lower); // They differ only if the budget ran out.
//!
//! check(&answer.witness, &budget)?; // An execution that ends 7/8 apart.
//! check(&answer.certificate, &budget)?; // A proof that none ends further apart.
//! # Ok::<(), nonsplit::Error>(())
//! ```
//!
//! # Your own rule
//!
//! A rule is an expression in the values that a process heard. [`rate`] and [`decision_time`] say how it does in
//! the long run, and [`optimal`] how well any algorithm can do.
//!
//! ```
//! use nonsplit::{Algorithm, Budget, Model, Processes, decision_time, optimal, safeness, worst};
//!
//! let rooted = Model::named("rooted", 3)?;
//! let budget = Budget::default();
//! let skewed: Algorithm = "(min + 2*max) / 3".parse()?;
//! assert_eq!(safeness(&skewed, 3)?, "1/3".parse()?);
//! assert_eq!(worst(&rooted, &skewed, 2, &budget)?.upper, "8/9".parse()?);
//! assert_eq!(optimal(&rooted, 2, Processes::Named, &budget)?.upper, "1/2".parse()?);
//!
//! // Relaying for two rounds before each step makes it much faster.
//! let epsilon = "1/100".parse()?;
//! let plain = decision_time(&rooted, &skewed, &epsilon, &budget)?.rounds;
//! let amortized = decision_time(&rooted, &skewed.block(2), &epsilon, &budget)?.rounds;
//! assert!(amortized < plain);
//! # Ok::<(), nonsplit::Error>(())
//! ```
//!
//! # Your own model
//!
//! A model is a name, a list of graphs, a file ([`Model::read`]) or a closure over graphs. A [`Graph`] converts from
//! petgraph's graphs, and petgraph's algorithms run on it directly.
//!
//! ```
//! use nonsplit::{Budget, Graph, Model, nonsplit_index, petgraph};
//!
//! let ring = petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 0)]);
//! let rings = Model::from_graphs([Graph::from_petgraph(&ring)?])?.closure()?;
//! assert_eq!(nonsplit_index(&rings, &Budget::default())?.rounds, Some(2));
//!
//! let strong = Model::named("all", 4)?.filter(|graph| petgraph::algo::kosaraju_scc(graph).len() == 1)?;
//! assert!(strong.contains(&Graph::from_petgraph(&ring)?));
//! # Ok::<(), nonsplit::Error>(())
//! ```
//!
//! # Claims as tests
//!
//! [`verify`] takes the paper's claims ([`Claim::paper`]) or those of a claims file, and its [`Verdict`] makes a gate.
//!
//! ```
//! use nonsplit::{Budget, Claim, Verdict, verify};
//!
//! let claims = Claim::parse(
//!     r#"
//!     [[claim]]
//!     id = "equal-neighbor-contracts"
//!     n = "3..4"
//!     model = "nonsplit"
//!     algorithm = "equal-neighbor"
//!     rounds = 2
//!     spread-at-most = "(1 - 1/n)^2"
//!     "#,
//! )?;
//! let report = verify(&claims, &[], &Budget::default())?;
//! assert_eq!(report.verdict(), Verdict::Holds);
//! # Ok::<(), nonsplit::Error>(())
//! ```
//!
//! # Large n
//!
//! Complete searches end at about six processes. [`mine`] goes up to 64 and gives a lower bound with its witness,
//! which [`render`] draws.
//!
//! ```
//! use nonsplit::{Budget, Mining, Model, Picture, mine, render};
//!
//! let mined = mine(&Model::named("rooted", 7)?, &"midpoint".parse()?, &Mining::new(6).seed(1), &Budget::default())?;
//! assert!(mined.lower >= "31/32".parse()?);
//! assert!(render(&mined.finds[0].witness, Picture::Svg)?.contains("<svg"));
//! # Ok::<(), nonsplit::Error>(())
//! ```
//!
//! # Studies
//!
//! [`study`] does all that the `nonsplit` command does: gates, sweeps with formulas in n, the atlas, shards and
//! checkpoints. Its answers are typed, and serialise as the command's JSON.
//!
//! ```
//! use nonsplit::Verdict;
//! use nonsplit::study::{Findings, ModelOptions, Sweep, Workspace, WorstOptions};
//!
//! let mut options = WorstOptions::new("n - 1");
//! options.at_most = Some("1/2".into());
//! let sweep = Sweep::new(&ModelOptions::new("rooted", "2..3"), |n| options.at(n))?;
//! let table = sweep.run(&Workspace::default())?.into_result()?;
//! assert_eq!(table.verdict(), Some(Verdict::Violated));
//!
//! let Some(Findings::Worst(at_three)) = &table.answers()[1].findings else { panic!() };
//! assert_eq!(at_three.lower, "3/4".parse()?);
//! assert!(table.to_csv().starts_with("model,n,algorithm,"));
//! # Ok::<(), nonsplit::Error>(())
//! ```
//!
//! The command itself is the default feature `cli`, which a library's users can turn off.
//!
//! Searches run on rayon's current thread pool, and give the same answer on any number of threads.

mod checker;
mod claims;
#[cfg(feature = "cli")]
mod cli;
mod engine;
mod evidence;
mod formats;
mod picture;
pub mod study;
mod vocabulary;

pub use checker::{Rejection, check, find_fault};
pub use claims::{Claim, Report, verify};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::command_line;
pub use engine::{
    DecisionTime, Find, Mined, Mining, Optimal, Processes, Rate, Selection, Threshold, Worst,
    broadcast_time, count_graphs, decision_time, for_each_graph, mine, nonsplit_index, optimal,
    optimal_table, rate, safeness, simulate, worst,
};
pub use evidence::Evidence;
pub use evidence::report::{ClaimResult, Outcome};
/// The version of petgraph whose traits [`Graph`] implements.
pub use petgraph;
pub use picture::{Picture, render};
pub use vocabulary::algorithm::{Algorithm, Rounding};
pub use vocabulary::budget::{Budget, Stop};
pub use vocabulary::error::{Error, Result};
pub use vocabulary::graph::Graph;
pub use vocabulary::method_names::{MethodName, MethodsUsed};
pub use vocabulary::model::Model;
pub use vocabulary::ratio::Ratio;
pub use vocabulary::verdict::Verdict;
